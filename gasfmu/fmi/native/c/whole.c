/* A whole network as a model, over the C solver of the network engine.
 *
 * model.c holds the tables. Each output is one of the result columns.
 */
struct Memory {
    double run[N_REMEMBERED];
    double constants[N_CONSTANTS];
};

/* The scratch space is what the inputs add to the signals, and then the solver's own. */
static size_t model_scratch(void) { return N_SIGNALS + space_size(&NETWORK); }

static void pass_on_warning(void *context, const Finding *finding) {
    FmuModel *model = context;
    describe(finding, model->why, sizeof model->why);
    model->warn(model->instance, model->why);
}

static int explain(FmuModel *model, const Problem *problem) {
    describe(&problem->failure, model->why, sizeof model->why);
    return 0;
}

static Problem problem_of(FmuModel *model) {
    double *shift = model->scratch;
    Problem problem = open_problem(&NETWORK, model->memory->constants, model->memory->run, shift + N_SIGNALS, &LAW_ENGINE);
    clear(shift, N_SIGNALS);
    for (int i = 0; SLOTS[i] >= 0; i++) shift[SLOTS[i]] = model->v[1 + i] - VARIABLES[1 + i].start;
    problem.steering.shift = shift;
    problem.warn = pass_on_warning;
    problem.context = model;
    return problem;
}

static int model_start(FmuModel *model) {
    Problem problem = problem_of(model);
    double *x = problem.memory.stage;
    clear(problem.vector, N_REMEMBERED);
    *problem.memory.time = model->v[0];
    read_first_signals(&problem);
    copy(x, START, state_size(problem.counts));
    hold_supplies(&problem, x);
    if (NETWORK.counts.gases) copy(carrying_of(&problem).settled, START_SHARES, sizeof START_SHARES / sizeof *START_SHARES - 1);
    /* START is the steady state already, unless the host has moved something. */
    int has_moved = model->v[0] != 0 || START_IS_UNSURE;
    for (int i = 0; i < N_SIGNALS; i++) has_moved |= problem.steering.shift[i] != 0;
    if (NETWORK.starts_steady && has_moved && !find_steady_state(&problem, x)) return explain(model, &problem);
    start_run(&problem);
    return 1;
}

static void model_started(FmuModel *model) {
    Problem problem = problem_of(model);
    observe(&problem);
    watch_range(&problem, problem.memory.stage, 1);
}

static int model_step(FmuModel *model, double span) {
    Problem problem = problem_of(model);
    const double until = model->v[0] + span;
    if (span > STEP_LIMIT * NETWORK.step) return fail(model, "it would take more than %d steps", STEP_LIMIT);
    for (*problem.memory.time = model->v[0]; *problem.memory.time < until;)
        if (!take_step(&problem, until, 0)) return explain(model, &problem);
    return 1;
}

static void model_derive(FmuModel *model) {}
static void model_query(FmuModel *model) {}

static void model_refresh(FmuModel *model) {
    double *outputs = model->v + N_VARIABLES - N_OUTPUTS;
    for (int i = 0; i < N_OUTPUTS; i++) outputs[i] = column_value(&NETWORK, model->memory->run, COLUMNS[i]);
}
