/* A network as tables, and the memory and work space of its run.
 *
 * The solver holds no physics. solver/source.py puts the constants and the layouts of the vectors
 * before its files, and the tables point to the generated laws.
 */

/* Something to warn about or to stop for: see solver/findings.py. */
typedef struct {
    int topic;
    double time;
    int node, other, branch, mode;
    double value, second;
    int rule;
} Finding;

/* What a script or a host does to the signals, as in mesh/steering.py. Each array may be NULL. */
typedef struct {
    const double *held; /* replaces a signal, unless it is NaN */
    const double *shift, *slopes;
    double time; /* when `shift` holds */
} Steering;

/* Where the tangents and the modes come from: the laws in laws.c, or FMUs in engines/c/master.c. */
typedef struct {
    /* Puts the tangents of all nodes and branches at the stage `x` into the work space. */
    int (*linearise)(Problem *problem);
    /* Puts the modes and the readings at the state `x` into the work space. */
    int (*observe)(Problem *problem, double *x);
    /* The step of length h stands, with this last stage, which it may correct along with `old`.
     * NULL where there is nothing to do then. */
    int (*commit)(Problem *problem, double h, double *stage);
    /* An explicit coupling fills in the `stage` after a step by itself, from the signals at the step's
     * end and their slopes, or names the `node` at which it fails. NULL for an implicit engine. */
    int (*exchange)(double h, const double *signals, const double *slopes, double *stage, int *node);
} Engine;

/* `Network` is generated from solver/tables.py, which explains its fields. */
struct Problem {
    const Network *net;
    const Counts *counts;
    double *constants, *vector;
    MemoryView memory;
    WorkView work;
    int *group, *supply; /* see `form_groups` */
    int held;            /* how many of the `supplies` hold their pressures just now */
    double load_share;   /* of the case's loads that tracking takes; below 1 on the way to a steady state */
    int is_resting;      /* the signals stay as they are at `resting_time` */
    double resting_time;
    int *placings;       /* see `place_groups`; may be NULL */

    Steering steering;
    struct {
        double begin, end, origin;
    } span; /* within it the signals are values + (time − origin) × slopes, in the work space */

    /* The stage that is being solved, and Newton's update for it. */
    double *x, tau, anchor, damping;
    int failed_node;
    int has_capacities; /* those in the work space still hold */

    /* The inner step that is being tried. */
    int stages, switched;
    double durations[2], at;
    double *tape; /* where its stages note their heat, or NULL */

    void (*warn)(void *context, const Finding *finding);
    /* Is told that a rule has fired or, if that is −1, that a branch has a new mode. May be NULL. */
    void (*tell)(void *context, double time, int rule, int branch, int mode);
    void *context;
    Finding failure;
    Engine *engine;
    double effort; /* Newton's rounds so far, times the size of the network */
};

static int matrix_size(const Network *net) { return 2 * (net->rows + 2 + net->start[net->rows]); }

static int junction_matrix_size(const Network *net) {
    return 2 * (net->counts.junctions + 2 + net->junction_start[net->counts.junctions]);
}

/* How many numbers `open_problem` needs as space. */
static size_t space_size(const Network *net) {
    const Counts *counts = &net->counts;
    const size_t tracking = counts->gases || counts->thermal ? carrying_size(counts) + junction_matrix_size(net) + warming_size(counts) : 0;
    return work_size(&net->counts) + matrix_size(net) + tracking + 2 * (size_t)net->counts.nodes;
}

/* `vector` is the memory of the run. `space` starts as zeros, and is no part of the run's state. */
static Problem open_problem(const Network *net, double *constants, double *vector, double *space, Engine *engine) {
    Problem problem = {0};
    problem.engine = engine;
    problem.load_share = 1;
    problem.held = net->supply_count;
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

/* The largest of some numbers, or 0. With a result for each lane, the compiler can vectorise it. */
static double largest(const double *numbers, int count) {
    double most[8] = {0}, found = 0;
    int i = 0;
    for (; i + 8 <= count; i += 8)
#pragma GCC unroll 1
        for (int l = 0; l < 8; l++) most[l] = larger(numbers[i + l], most[l]);
    for (; i < count; i++) found = larger(numbers[i], found);
    for (int l = 0; l < 8; l++) found = larger(most[l], found);
    return found;
}

static double total(const double *numbers, int count) {
    double sums[8] = {0}, found = 0;
    int i = 0;
    for (; i + 8 <= count; i += 8)
        for (int l = 0; l < 8; l++) sums[l] += numbers[i + l];
    for (; i < count; i++) found += numbers[i];
    for (int l = 0; l < 8; l++) found += sums[l];
    return found;
}

/* The work space has an array for each term of the nodes' laws and of the branches'. */
#define NODE_TERM(term) (problem->work.node_terms + NODE_##term * (size_t)problem->counts->nodes)
#define TANGENT(term) (problem->work.tangents + TANGENT_##term * (size_t)problem->counts->branches)

/* The blocks of branches. The first block is that of the nodes. */
#define EACH_BLOCK(each) \
    for (const Block *each = problem->net->block + 1; each < problem->net->block + problem->net->blocks; each++)
/* The branches of those blocks in which a flag is set. */
#define EACH_BRANCH_THAT(flag, j) \
    EACH_BLOCK(b_) for (int j = b_->first; b_->flag && j < b_->first + b_->size; j++)
#define EACH_DEVICE(j) EACH_BRANCH_THAT(is_device, j)

/* The nodes inside pipes have no signals, so these are the places that can be other than zero. */
#define EACH_SIGNAL(i)                                                                        \
    for (int part_ = 0; part_ < 4; part_++)                                                   \
        for (size_t i = part_ * (size_t)problem->counts->nodes,                               \
                    end_ = i + (part_ < 3 ? problem->counts->junctions : problem->counts->set_points); \
             i < end_; i++)

static void link_signals(const Network *net, double *signals) {
    for (const int *link = net->links; link < net->links + 2 * net->link_count; link += 2) signals[link[0]] = signals[link[1]];
}

/* The number of the storage that a node is, or −1. */
static int storage_of(const Counts *counts, int node) {
    const int k = node - counts->named_nodes;
    return 0 <= k && k < counts->storages ? k : -1;
}

/* Puts the signals of that time into the work space. */
static void apply_signals(Problem *problem, double time) {
    const WorkView *work = &problem->work;
    const double since = time - problem->span.origin;
    EACH_SIGNAL(i) work->signals[i] = work->values[i] + since * work->slopes[i];
    link_signals(problem->net, work->signals);
}

static void hold_supplies(const Problem *problem, double *x) {
    const double *held = signals_view(problem->counts, problem->work.signals).pressure;
    for (int k = 0; k < problem->held; k++)
        x[problem->net->supplies[k]] = held[problem->net->supplies[k]];
}

