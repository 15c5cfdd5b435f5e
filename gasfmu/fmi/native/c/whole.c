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
    Problem problem = open_problem(&NETWORK, model->memory->constants, model->memory->run, shift + N_SIGNALS);
    clear(shift, N_SIGNALS);
    for (int i = 0; SLOTS[i] >= 0; i++) shift[SLOTS[i]] = model->v[1 + i] - VARIABLES[1 + i].start;
    problem.steering.shift = shift;
    problem.warn = pass_on_warning;
    problem.context = model;
    return problem;
}

static void freeze(Problem *problem, const double *x) {
    const Network *net = problem->net;
    for (int k = 0; k < net->blocks; k++) {
        const Block *block = net->block + k;
        Lanes *batch = (Lanes *)(problem->constants + block->first_constant);
        for (int i = 0; i < block->count; i += LANES, batch += block->width) {
            EACH_LANE {
                const int own = lane_instance(block, i + l), j = block->first + own;
                const double start[] = {x[k ? net->a[j] : j], x[k ? net->b[j] : j]};
                double found[MAX_WIDTH];
                PARTS[k].constants(PARTS[k].parameters + own * PARTS[k].width, start, found);
                for (int c = 0; c < block->width; c++) batch[c][l] = found[c];
            }
        }
    }
}

static int model_start(FmuModel *model) {
    Problem problem = problem_of(model);
    const MemoryView *memory = &problem.memory;
    double *x = memory->stage;
    clear(problem.vector, N_REMEMBERED);
    *memory->time = model->v[0];
    read_signals(&problem, model->v[0]);
    apply_signals(&problem, model->v[0]);
    copy(memory->applied, problem.work.signals, N_SIGNALS);
    copy(x, START, state_size(problem.counts));
    hold_supplies(&problem, x);
#if TRACKS
    copy(carrying_of(&problem).settled, START_SHARES, sizeof START_SHARES / sizeof *START_SHARES - 1);
#endif
    freeze(&problem, x);
    if (STARTS_STEADY && !(set_points_agree(&problem, AT_THE_START) && find_steady_state(&problem, x)))
        return explain(model, &problem);
    freeze(&problem, x);
#if TRACKS
    fill_gases(&problem, x, memory->applied);
#endif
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
