/* The engine that asks component FMUs, through their FMI 2 functions alone: the twin of Master in
 * cosim/master.py, which explains it. cosim/native_master.py fills in the structs.
 */
enum { FMI_WARNING = 1, MOST_REFERENCES = 16 };

typedef struct {
    int count;
    unsigned references[MOST_REFERENCES];
} Channel;

/* The instances of one block. */
typedef struct {
    void **handles;
    int (*set_real)(void *, const unsigned *, size_t, const double *);
    int (*set_boolean)(void *, const unsigned *, size_t, const int *);
    int (*get_real)(void *, const unsigned *, size_t, double *);
    int (*do_step)(void *, double, double, int);
    Channel point, tangent, capacity, mode, reading, state, feed, set_points;
    unsigned booleans; /* a bit for each set-point that is a switch */
    int moves;         /* it has a state */
    int linear;        /* one look tells all about its tangent */
    int asked, worst;
} Fleet;

typedef struct {
    Fleet *fleets;
    double time;
    double *given; /* the set-points that the FMUs have, by their places among the signals */
    double *carry; /* what the stage that is being solved adds to their states */
} Fleets;

static int worse(int status, int other) { return other > status ? other : status; }

static int set(const Fleet *fleet, int i, const Channel *channel, const double *values) {
    return fleet->set_real(fleet->handles[i], channel->references, channel->count, values);
}

static int get(const Fleet *fleet, int i, const Channel *channel, double *values) {
    return channel->count ? fleet->get_real(fleet->handles[i], channel->references, channel->count, values) : 0;
}

static int refused(Problem *problem, Fleet *fleet, int status, int node) {
    fleet->worst = worse(fleet->worst, status);
    problem->failed_node = node;
    return TROUBLE_NOT_FINITE;
}

/* Gives instance `i` of a block those of its set-points that have changed. */
static int apply(const Problem *problem, int k, int i) {
    const Fleets *all = problem->engine;
    const Fleet *fleet = all->fleets + k;
    const Block *block = problem->net->block + k;
    Channel changed;
    double values[MOST_REFERENCES];
    int status = changed.count = 0;
    for (int s = 0; s < block->set_points; s++) {
        const int place = block->first_signal + s * block->count + i;
        const double value = problem->work.signals[place];
        const unsigned *reference = fleet->set_points.references + s;
        const int on = value != 0;
        if (value == all->given[place]) continue;
        all->given[place] = value;
        if (fleet->booleans >> s & 1) status = worse(status, fleet->set_boolean(fleet->handles[i], reference, 1, &on));
        else values[changed.count] = value, changed.references[changed.count++] = *reference;
    }
    return changed.count ? worse(status, set(fleet, i, &changed, values)) : status;
}

/* Gives branch `i` of a block its set-points, and the pressures and the flow of the state `x`. */
static int hold(const Problem *problem, int k, int i, const double *x, double tau) {
    const Fleets *all = problem->engine;
    const int j = problem->net->block[k].first + i, q = problem->counts->nodes + j;
    const double point[] = {x[problem->net->a[j]], x[problem->net->b[j]], x[q], tau, all->carry[q]};
    const int status = apply(problem, k, i);
    return worse(status, set(all->fleets + k, i, &all->fleets[k].point, point));
}

static int linearise_nodes(Problem *problem, Fleet *fleet) {
    const int n = problem->counts->nodes;
    if (fleet->linear && fleet->asked) copy(NODE_TERM(LEVEL), problem->x, n);
    else for (int i = 0; i < n; i++) {
        double found[3];
        int status = apply(problem, 0, i);
        status = worse(status, set(fleet, i, &fleet->point, problem->x + i));
        status = worse(status, get(fleet, i, &fleet->tangent, found));
        if (status > FMI_WARNING) return refused(problem, fleet, status, i);
        NODE_TERM(LEVEL)[i] = found[0], NODE_TERM(SLOPE)[i] = found[1], NODE_TERM(CAPACITY)[i] = found[2];
    }
    fleet->asked = 1;
    return SOLVED;
}

static int linearise_branches(Problem *problem, int k, Fleet *fleet) {
    const Network *net = problem->net;
    const Block *block = net->block + k;
    const double *x = problem->x;
    for (int i = 0, j = block->first; i < block->count; i++, j++) {
        if (fleet->linear && fleet->asked) {
            TANGENT(FLOW)[j] = TANGENT(SLOPE_A)[j] * (x[net->a[j]] - x[net->b[j]]);
            continue;
        }
        double found[3];
        int status = hold(problem, k, i, x, problem->tau);
        status = worse(status, get(fleet, i, &fleet->tangent, found));
        if (VARYING_CAPACITY || !fleet->asked)
            status = worse(status, get(fleet, i, &fleet->capacity, TANGENT(CAPACITY) + j));
        if (status > FMI_WARNING) return refused(problem, fleet, status, net->a[j]);
        TANGENT(FLOW)[j] = found[0], TANGENT(SLOPE_A)[j] = found[1], TANGENT(SLOPE_B)[j] = found[2];
    }
    fleet->asked = 1;
    return SOLVED;
}

static int linearise(Problem *problem) {
    const Fleets *all = problem->engine;
    for (size_t i = 0, size = state_size(problem->counts); i < size; i++)
        all->carry[i] = problem->work.old[i] - problem->memory.old[i];
    int status = linearise_nodes(problem, all->fleets);
    for (int k = 1; k < problem->net->blocks && status == SOLVED; k++)
        status = linearise_branches(problem, k, all->fleets + k);
    return status;
}

static int observe_devices(Problem *problem, double *x) {
    const size_t m = problem->counts->branches;
    inspect_blocks(problem, x, 0); /* for the warnings, which need more than an FMU tells */
    for (int k = 1; k < problem->net->blocks; k++) {
        const Block *block = problem->net->block + k;
        Fleet *fleet = ((Fleets *)problem->engine)->fleets + k;
        for (int i = 0; block->switches && i < block->count; i++) {
            double *found = problem->work.inspections + block->first + i;
            int status = hold(problem, k, i, x, 1);
            status = worse(status, get(fleet, i, &fleet->mode, found + INSPECTION_MODE * m));
            status = worse(status, get(fleet, i, &fleet->reading, found + INSPECTION_READING * m));
            if (status > FMI_WARNING) return refused(problem, fleet, status, problem->net->a[block->first + i]);
        }
    }
    return SOLVED;
}

static int commit(Problem *problem, double h, double *x) {
    Fleets *all = problem->engine;
    const StageView stage = stage_view(problem->counts, x);
    const StateView old = state_view(problem->counts, problem->work.old);
    for (int k = 1; k < problem->net->blocks; k++) {
        const Block *block = problem->net->block + k;
        Fleet *fleet = all->fleets + k;
        for (int i = 0, j = block->first; fleet->moves && i < block->count; i++, j++) {
            int status = hold(problem, k, i, x, problem->tau);
            if (status <= FMI_WARNING) status = fleet->do_step(fleet->handles[i], all->time, h, 1);
            if (status <= FMI_WARNING) status = get(fleet, i, &fleet->state, old.q + j);
            if (status > FMI_WARNING) return refused(problem, fleet, status, problem->net->a[j]);
        }
    }
    Fleet *nodes = all->fleets;
    *stage.linepack = 0;
    for (int i = 0; i < problem->counts->nodes; i++) {
        const double ends = larger(problem->work.capacity[i] - NODE_TERM(CAPACITY)[i], 0);
        const double feed[] = {stage.inflow[i], problem->work.gains[i], ends, problem->tau, all->carry[i]};
        double found[3];
        int status = set(nodes, i, &nodes->feed, feed);
        if (status <= FMI_WARNING) status = nodes->do_step(nodes->handles[i], all->time, h, 1);
        if (status <= FMI_WARNING) status = get(nodes, i, &nodes->state, found);
        if (status > FMI_WARNING) return refused(problem, nodes, status, i);
        x[i] = found[0], old.p[i] = found[1], *stage.linepack += found[2];
    }
    all->time += h;
    return SOLVED;
}
