/* The engine that asks component FMUs, through their FMI 2 functions alone.
 *
 * In each round of Newton's method the branches are told their end pressures, and report the flows that
 * a step would give, with slopes. One sparse solve corrects all pressures. No FMU moves until the whole
 * inner step stands, so none is ever rolled back: then each takes one step. The nodes get the corrected
 * flows, so that no gas is lost.
 *
 * engines/master.py fills in the structs.
 */
enum { FMI_WARNING = 1 };

/* Some variables that are set or read in one call. */
typedef struct {
    int count;
    unsigned references[MOST_POINT];
} Channel;

/* The instances of one block. */
typedef struct {
    void **handles;
    int (*set_real)(void *, const unsigned *, size_t, const double *);
    int (*set_boolean)(void *, const unsigned *, size_t, const int *);
    int (*get_real)(void *, const unsigned *, size_t, double *);
    int (*do_step)(void *, double, double, int);
    Channel point, tangent, capacity, observed, feed, state, set_points;
    uint64_t booleans; /* a bit for each set-point that is a switch */
    int moves;         /* it has a state */
    int linear;        /* one look tells all about its tangent */
    int asked;         /* it has had that look */
    int worst;         /* the worst status so far */
} Instances;

typedef struct {
    Engine engine;
    Instances *blocks;
    double time;
    double *given; /* the set-points that the FMUs have, by their places among the signals */
    double *carry; /* what the stage that is being solved adds to their states */
} Master;

static Master *master_of(const Problem *problem) { return (Master *)problem->engine; }

static int worse(int status, int other) { return other > status ? other : status; }

static int set(const Instances *fmus, int i, const Channel *channel, const double *values) {
    return fmus->set_real(fmus->handles[i], channel->references, channel->count, values);
}

static int get(const Instances *fmus, int i, const Channel *channel, double *values) {
    return channel->count ? fmus->get_real(fmus->handles[i], channel->references, channel->count, values) : 0;
}

static int refused(Problem *problem, Instances *fmus, int status, int node) {
    fmus->worst = worse(fmus->worst, status);
    problem->failed_node = node;
    return TROUBLE_NOT_FINITE;
}

/* Sets the `channel` of instance `i` of a block to `values`, which has room for its set-points too.
 * Those of them that have changed go along in the same call. */
static int set_with_signals(const Problem *problem, int k, int i, Channel channel, double *values) {
    const Master *master = master_of(problem);
    const Instances *fmus = master->blocks + k;
    const Block *block = problem->net->block + k;
    int status = 0;
    for (int s = 0; s < block->set_points; s++) {
        const int place = block->first_signal + s * block->size + i;
        const double value = problem->work.signals[place];
        const unsigned *reference = fmus->set_points.references + s;
        const int on = value != 0;
        if (value == master->given[place]) continue;
        master->given[place] = value;
        if (fmus->booleans >> s & 1) status = worse(status, fmus->set_boolean(fmus->handles[i], reference, 1, &on));
        else values[channel.count] = value, channel.references[channel.count++] = *reference;
    }
    return worse(status, set(fmus, i, &channel, values));
}

/* Gives branch `i` of a block its set-points, and the pressures and the flow of the state `x`. */
static int hold(const Problem *problem, int k, int i, const double *x, double tau) {
    const Master *master = master_of(problem);
    const int j = problem->net->block[k].first + i, q = problem->counts->nodes + j;
    double point[MOST_POINT];
    point[0] = x[problem->net->a[j]], point[1] = x[problem->net->b[j]], point[2] = x[q];
    point[3] = tau, point[4] = master->carry[q];
    if (!problem->net->block[k].set_points) return set(master->blocks + k, i, &master->blocks[k].point, point);
    return set_with_signals(problem, k, i, master->blocks[k].point, point);
}

static int linearise_nodes(Problem *problem, Instances *fmus) {
    const int n = problem->counts->nodes;
    if (fmus->linear && fmus->asked) copy(NODE_TERM(LEVEL), problem->x, n);
    else for (int i = 0; i < n; i++) {
        double point[MOST_POINT], found[NODE_SIZE];
        point[0] = problem->x[i];
        int status = fmus->set_points.count ? set_with_signals(problem, 0, i, fmus->point, point) : set(fmus, i, &fmus->point, point);
        status = worse(status, get(fmus, i, &fmus->tangent, found));
        if (status > FMI_WARNING) return refused(problem, fmus, status, i);
        NODE_TERM(LEVEL)[i] = found[0], NODE_TERM(SLOPE)[i] = found[1], NODE_TERM(CAPACITY)[i] = found[2];
    }
    fmus->asked = 1;
    return SOLVED;
}

static int linearise_branches(Problem *problem, int k, Instances *fmus) {
    const Network *net = problem->net;
    const Block *block = net->block + k;
    const size_t m = net->counts.branches;
    const double *x = problem->x;
    for (int i = 0, j = block->first; i < block->size; i++, j++) {
        if (fmus->linear && fmus->asked) {
            TANGENT(FLOW)[j] = TANGENT(SLOPE_A)[j] * (x[net->a[j]] - x[net->b[j]]);
            continue;
        }
        double found[TANGENT_SIZE];
        int status = hold(problem, k, i, x, problem->tau);
        status = worse(status, get(fmus, i, &fmus->tangent, found));
        if (net->varying_capacity || !fmus->asked)
            status = worse(status, get(fmus, i, &fmus->capacity, TANGENT(CAPACITY) + j));
        if (status > FMI_WARNING) return refused(problem, fmus, status, net->a[j]);
        TANGENT(FLOW)[j] = found[0], TANGENT(SLOPE_A)[j] = found[1], TANGENT(SLOPE_B)[j] = found[2];
        for (int t = 3; t < fmus->tangent.count; t++) TANGENT(OFFTAKE)[(t - 3) * m + j] = found[t];
    }
    fmus->asked = 1;
    return SOLVED;
}

static int linearise_fmus(Problem *problem) {
    const Master *master = master_of(problem);
    for (size_t i = 0, size = state_size(problem->counts); i < size; i++)
        master->carry[i] = problem->work.old[i] - problem->memory.old[i];
    int status = linearise_nodes(problem, master->blocks);
    for (int k = 1; k < problem->net->blocks && status == SOLVED; k++)
        status = linearise_branches(problem, k, master->blocks + k);
    return status;
}

static int observe_fmus(Problem *problem, double *x) {
    double *modes = problem->work.inspections + INSPECTION_MODE * (size_t)problem->counts->branches;
    observe_laws(problem, x); /* for the warnings, which need more than an FMU tells */
    for (int k = 1; k < problem->net->blocks; k++) {
        const Block *block = problem->net->block + k;
        Instances *fmus = master_of(problem)->blocks + k;
        for (int i = 0; block->switches && i < block->size; i++) {
            double found[MOST_POINT];
            int status = hold(problem, k, i, x, 1);
            status = worse(status, get(fmus, i, &fmus->observed, found));
            if (status > FMI_WARNING) return refused(problem, fmus, status, problem->net->a[block->first + i]);
            for (int r = 0; r < block->readings; r++) problem->work.readings[block->first_reading + r * block->size + i] = found[r];
            if (fmus->observed.count > block->readings) modes[block->first + i] = found[block->readings];
        }
    }
    return SOLVED;
}

static int step_fmus(Problem *problem, double h, double *x) {
    Master *master = master_of(problem);
    const StageView stage = stage_view(problem->counts, x);
    const StateView old = state_view(problem->counts, problem->work.old);
    for (int k = 1; k < problem->net->blocks; k++) {
        const Block *block = problem->net->block + k;
        Instances *fmus = master->blocks + k;
        for (int i = 0, j = block->first; fmus->moves && i < block->size; i++, j++) {
            int status = hold(problem, k, i, x, problem->tau);
            if (status <= FMI_WARNING) status = fmus->do_step(fmus->handles[i], master->time, h, 1);
            if (status <= FMI_WARNING) status = get(fmus, i, &fmus->state, old.q + j);
            if (status > FMI_WARNING) return refused(problem, fmus, status, problem->net->a[j]);
        }
    }
    Instances *nodes = master->blocks;
    *stage.linepack = 0;
    for (int i = 0; i < problem->counts->nodes; i++) {
        const double ends = larger(problem->work.capacity[i] - NODE_TERM(CAPACITY)[i], 0);
        const double feed[] = {stage.inflow[i], problem->work.gains[i], ends, problem->tau, master->carry[i]};
        double found[3];
        int status = set(nodes, i, &nodes->feed, feed);
        if (status <= FMI_WARNING) status = nodes->do_step(nodes->handles[i], master->time, h, 1);
        if (status <= FMI_WARNING) status = get(nodes, i, &nodes->state, found);
        if (status > FMI_WARNING) return refused(problem, nodes, status, i);
        x[i] = found[0], old.p[i] = found[1];
        if (storage_of(problem->counts, i) < 0) *stage.linepack += found[2];
        else stage.stored[storage_of(problem->counts, i)] = found[2];
    }
    master->time += h;
    return SOLVED;
}

/* Makes the FMUs the engine of a run that has started. With an `exchange` they are coupled explicitly. */
EXPORTED void gasfmu_master(Problem *problem, Master *master,
                            int (*exchange)(double, const double *, const double *, double *, int *)) {
    master->engine = (Engine){linearise_fmus, observe_fmus, exchange ? NULL : step_fmus, exchange};
    problem->engine = &master->engine;
    problem->has_capacities = 0;
    /* What the laws have left in the work space must not stand in for what an FMU does not tell. */
    clear(problem->work.node_terms, NODE_SIZE * (size_t)problem->counts->nodes);
    clear(problem->work.tangents, TANGENT_SIZE * (size_t)problem->counts->branches);
}
