/* A network as tables, and the memory and work space of its run.
 *
 * The solver holds no physics. solver/source.py puts the constants and the layouts of the vectors
 * before its files and the generated laws after them. solver/laws.py describes the laws.
 */

/* A law works on a batch of LANES instances. The last batch of a block repeats its last one. */
typedef double Lanes[LANES];
typedef void LawFunction(Lanes *restrict constants, Lanes *restrict point, Lanes *restrict result);
#define EACH_LANE for (int l = 0; l < LANES; l++)

static LawFunction *tangent_of(int block);
static LawFunction *inspection_of(int block); /* NULL where there is nothing to inspect */
static void gas_density(const double *gas, const double *p, double *result);

/* Something to warn about or to stop for: see solver/findings.py. */
typedef struct {
    int topic;
    double time;
    int node, other, branch, mode;
    double value, second;
} Finding;

/* `Network` is generated from solver/tables.py, which explains its fields. */
struct Problem {
    const Network *net;
    const Counts *counts;
    double *constants, *vector;
    MemoryView memory;
    WorkView work;
    int *group, *supply; /* see `form_groups` */

    const double *values, *slopes; /* the signals are values + (time − origin) × slopes */
    double origin;

    /* The stage that is being solved, and Newton's update for it. */
    double *x, tau, anchor, damping;
    int failed_node;

    /* The inner step that is being tried. */
    int stages, switched;
    double durations[2], at;

    void (*warn)(void *context, const Finding *finding);
    void *context;
    Finding failure;
};

static int matrix_size(const Network *net) { return 2 * (net->rows + 2 + net->start[net->rows]); }

/* How many numbers `open_problem` needs as space. */
static size_t space_size(const Network *net) {
    return work_size(&net->counts) + matrix_size(net) + 2 * (size_t)net->counts.nodes;
}

/* `vector` is the memory of the run. Nothing in `space` outlives a call of the solver. */
static Problem open_problem(const Network *net, double *constants, double *vector, double *space) {
    Problem problem = {0};
    problem.net = net;
    problem.counts = &net->counts;
    problem.constants = constants;
    problem.vector = vector;
    problem.memory = memory_view(&net->counts, vector);
    problem.work = work_view(&net->counts, space + 2 * net->counts.nodes);
    problem.group = (int *)space;
    problem.supply = (int *)(space + net->counts.nodes);
    return problem;
}

static void copy(double *to, const double *from, size_t count) {
    memcpy(to, from, sizeof(double) * count);
}

static void clear(double *numbers, size_t count) { memset(numbers, 0, sizeof(double) * count); }

static int is_supply(const Network *net, int node) { return net->row[node] == net->rows; }

/* Puts the signals of that time into the work space. */
static void apply_signals(Problem *problem, double time) {
    const double *values = problem->values, *slopes = problem->slopes, since = time - problem->origin;
    double *signals = problem->work.signals;
    for (size_t i = 0, count = signals_size(problem->counts); i < count; i++)
        signals[i] = values[i] + since * slopes[i];
}

static void hold_supplies(const Problem *problem, double *x) {
    const double *held = signals_view(problem->counts, problem->work.signals).pressure;
    for (int k = 0; k < problem->net->supply_count; k++)
        x[problem->net->supplies[k]] = held[problem->net->supplies[k]];
}

static int lane_instance(const Block *block, int i) { return i < block->count ? i : block->count - 1; }

/* Evaluates the tangents or the inspections of the branches under the signals in the work space.
 * Each branch gets `width` numbers in `found`. */
static inline void apply_branch_laws(const Problem *problem, LawFunction *(*law_of)(int), double *x,
                                     double *old, double *found, int width) {
    const Network *net = problem->net;
    const StateView state = state_view(problem->counts, x);
    const double *old_flow = state_view(problem->counts, old).q;
    Lanes point[POINT_SIZE + MAX_SET_POINTS], result[TANGENT_SIZE + INSPECTION_SIZE];
    for (int k = 1; k < net->blocks; k++) {
        const Block *block = net->block + k;
        LawFunction *law = law_of(k);
        Lanes *constants = (Lanes *)(problem->constants + block->first_constant);
        for (int i = 0; law && i < block->count; i += LANES, constants += block->width) {
            EACH_LANE {
                const int own = lane_instance(block, i + l), j = block->first + own;
                point[POINT_PA][l] = state.p[net->a[j]];
                point[POINT_PB][l] = state.p[net->b[j]];
                point[POINT_GUESS][l] = state.q[j];
                point[POINT_OLD][l] = old_flow[j];
                point[POINT_TAU][l] = problem->tau;
                const double *signal = problem->work.signals + block->first_signal + own;
                for (int s = 0; s < block->set_points; s++)
                    point[POINT_SIZE + s][l] = signal[s * block->count];
            }
            law(constants, point, result);
            double *terms = found + width * (size_t)(block->first + i);
            for (int l = 0; l < LANES && i + l < block->count; l++)
                for (int t = 0; t < width; t++) terms[width * l + t] = result[t][l];
        }
    }
}

static void apply_node_law(const Problem *problem, const double *p) {
    const Block *block = problem->net->block;
    Lanes *constants = (Lanes *)problem->constants, point[1], result[NODE_SIZE];
    for (int i = 0; i < block->count; i += LANES, constants += block->width) {
        EACH_LANE point[0][l] = p[lane_instance(block, i + l)];
        tangent_of(0)(constants, point, result);
        double *terms = problem->work.node_terms + NODE_SIZE * (size_t)i;
        for (int l = 0; l < LANES && i + l < block->count; l++)
            for (int t = 0; t < NODE_SIZE; t++) terms[NODE_SIZE * l + t] = result[t][l];
    }
}
