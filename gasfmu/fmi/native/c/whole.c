/* A whole network as a model, over the C solver of the network engine.
 *
 * model.c holds the tables. After the time, the variables are the inputs of the network, those of its
 * plants, the result columns, the plants' outputs and the parameters.
 */
#define FIRST_OUTPUT (1 + N_INPUTS)
#define FIRST_PARAMETER (FIRST_OUTPUT + N_OUTPUTS)
/* A derivative is a difference over this share of its variable's size. */
#define DIFFERENCE_STEP 1e-4

struct Memory {
    double run[N_REMEMBERED];
    double constants[N_CONSTANTS];
    double lead; /* how far the case's time is ahead of the host's */
#if HAS_PLANTS
    double board[N_BOARD], torn[N_TORN + 1], scales[N_TORN + 1], inputs[N_INPUTS + 1], was_unsettled;
#endif
};

/* The solver's own space follows it. */
typedef struct {
    double shift[N_SIGNALS], slopes[N_SIGNALS], held[N_SIGNALS];
    double parameters[sizeof TABLE_parameters / sizeof(double)];
#if HAS_PLANTS
    double marked[N_REMEMBERED], gains[N_ITERATED * N_ITERATED + 1];
#endif
} Scratch;

static size_t model_scratch(void) { return sizeof(Scratch) / sizeof(double) + space_size(&NETWORK); }
static Scratch *scratch_of(const FmuModel *model) { return (Scratch *)model->scratch; }

static void pass_on_warning(void *context, const Finding *finding) {
    FmuModel *model = context;
    describe(finding, model->why, sizeof model->why);
    model->warn(model->instance, model->why);
}

static int explain(FmuModel *model, const Problem *problem) {
    describe(&problem->failure, model->why, sizeof model->why);
    return 0;
}

/* Applies the host's inputs, on top of the values that a snapshot holds. */
static void steer(FmuModel *model, Problem *problem) {
    Scratch *scratch = scratch_of(model);
    EACH_SIGNAL(i) scratch->shift[i] = scratch->slopes[i] = 0, scratch->held[i] = NAN;
    for (int i = 0; HELD[i] >= 0; i++) scratch->held[HELD[i]] = HELD_VALUES[i];
    for (int i = 0; i < N_SLOTS; i++) scratch->shift[SLOTS[i]] = model->v[1 + i] - VARIABLES[1 + i].start;
    problem->steering = (Steering){scratch->held, scratch->shift, scratch->slopes, 0};
    problem->span.begin = problem->span.end = 0;
}

static Problem problem_of(FmuModel *model, const Network *net) {
    double *space = (double *)(scratch_of(model) + 1);
    Problem problem = open_problem(net, model->memory->constants, model->memory->run, space, &LAW_ENGINE);
    steer(model, &problem);
    problem.warn = pass_on_warning;
    problem.context = model;
    return problem;
}

/* Returns 0 if there is no start, for the reason in the problem's `failure`. */
static int start_network(FmuModel *model, Problem *problem) {
    double *x = problem->memory.stage;
    clear(problem->vector, N_REMEMBERED);
    if (IS_RESUMED) {
        freeze(problem->net, problem->constants, START);
        for (int i = 0; SAVED[i] >= 0; i++) problem->vector[SAVED[i]] = SAVED_VALUES[i];
        return 1;
    }
    *problem->memory.time = model->v[0];
    read_first_signals(problem);
    copy(x, START, state_size(problem->counts));
    hold_supplies(problem, x);
    if (NETWORK.counts.gases) copy(carrying_of(problem).settled, START_SHARES, sizeof START_SHARES / sizeof *START_SHARES - 1);
    /* START is the steady state already, unless the host has moved something. */
    int has_moved = model->v[0] != 0 || START_IS_UNSURE || HAS_PLANTS;
    for (int i = 0; i < N_SIGNALS; i++) has_moved |= problem->steering.shift[i] != 0;
    for (int i = FIRST_PARAMETER; i < N_VARIABLES; i++) has_moved |= model->v[i] != VARIABLES[i].start;
    if (NETWORK.starts_steady && has_moved && !find_steady_state(problem, x)) return 0;
    start_run(problem);
    return 1;
}

#if HAS_PLANTS
#include "plants.c"
#endif

/* Only the start reads the parameters. It works the constants out from them. */
static int model_start(FmuModel *model) {
    double *parameters = scratch_of(model)->parameters;
    Network net = NETWORK;
    memcpy(parameters, TABLE_parameters, sizeof TABLE_parameters);
    for (const int *row = TUNED; *row >= 0; row += 3)
        for (int i = row[1]; i < row[2]; i++) parameters[i] = model->v[FIRST_PARAMETER + *row];
    net.parameters = parameters;
    Problem problem = problem_of(model, &net);
    model->memory->lead = IS_RESUMED ? RESUMED_AT - model->v[0] : 0;
#if HAS_PLANTS
    return start_plants(model, &problem);
#else
    return start_network(model, &problem) || explain(model, &problem);
#endif
}

static void model_started(FmuModel *model) {
    Problem problem = problem_of(model, &NETWORK);
    for (const int *cap = CAPS; *cap >= 0; cap += 2)
        if (model->v[FIRST_PARAMETER + cap[1]] != VARIABLES[FIRST_PARAMETER + cap[1]].start) problem.memory.warned_capped[*cap] = 1;
    observe(&problem);
    watch_range(&problem, problem.memory.stage, 1);
}

static int model_step(FmuModel *model, double span) {
    Problem problem = problem_of(model, &NETWORK);
    const double until = (*problem.memory.time = model->v[0] + model->memory->lead) + span;
    if (span > STEP_LIMIT * NETWORK.step) return fail(model, "it would take more than %d steps", STEP_LIMIT);
#if HAS_PLANTS
    return step_plants(model, &problem, until);
#else
    while (*problem.memory.time < until)
        if (!take_step(&problem, until, 0)) return explain(model, &problem);
    return 1;
#endif
}

static void model_derive(FmuModel *model) {}
static void model_query(FmuModel *model) {}

static double output_value(const FmuModel *model, int i) {
#if HAS_PLANTS
    if (i >= N_COLUMNS) return model->memory->board[SHOWN[i - N_COLUMNS]];
#endif
    return column_value(&NETWORK, model->memory->run, COLUMNS[i]);
}

static void model_refresh(FmuModel *model) {
    for (int i = 0; i < N_OUTPUTS; i++) model->v[FIRST_OUTPUT + i] = output_value(model, i);
}

static void ignore_warning(void *instance, const char *text) {}

/* Adds to each output's entry of `seed` how it follows the inputs and the parameters. At the start that
 * is a central difference of two starts, which stays within the variable's bounds. Later no output
 * follows an input at once. */
static int model_differentiate(FmuModel *model, int starting, double *seed) {
    FmuModel quiet = *model;
    int works = 1;
    quiet.warn = ignore_warning;
    clear(seed + FIRST_OUTPUT, N_OUTPUTS);
    if (!starting) return 1;
    for (int k = 0; works && k < N_VARIABLES; k++) {
        if (!seed[k] || VARIABLES[k].role == OUTPUT) continue;
        const double value = model->v[k], step = DIFFERENCE_STEP * larger(fabs(value), SIZES[k]);
        const double ends[] = {larger(value - step, VARIABLES[k].min), smaller(value + step, VARIABLES[k].max)};
        for (int side = 0; works && side < 2; side++) {
            const double weight = (side ? seed[k] : -seed[k]) / (ends[1] - ends[0]);
            model->v[k] = ends[side];
            if (!(works = model_start(&quiet))) fail(model, "a start with %s = %.9g fails: %.800s", VARIABLES[k].name, ends[side], quiet.why);
            for (int i = 0; i < N_OUTPUTS; i++) seed[FIRST_OUTPUT + i] += weight * (output_value(model, i) - model->v[FIRST_OUTPUT + i]);
        }
        model->v[k] = value;
    }
    model_start(&quiet);
    return works;
}
