/* A whole network as a model, over the C solver of the network engine.
 *
 * model.c holds the tables. A row of GROUPS is some profiles on the same times, and each output is
 * one of the result columns.
 */
struct Memory {
    double run[N_REMEMBERED];
    double constants[N_CONSTANTS];
};

/* The scratch space, in this order, and then the solver's own. */
typedef struct {
    double values[N_SIGNALS], slopes[N_SIGNALS], space[];
} Scratch;

static size_t model_scratch(void) { return sizeof(Scratch) / sizeof(double) + space_size(&NETWORK); }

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
    Scratch *s = (Scratch *)model->scratch;
    Problem problem = open_problem(&NETWORK, model->memory->constants, model->memory->run, s->space);
    problem.values = s->values;
    problem.slopes = s->slopes;
    problem.warn = pass_on_warning;
    problem.context = model;
    return problem;
}

/* Fills in the signals at `time` and their slopes. Returns when those next change, and puts when
 * they last did into `begin`. */
static double read_signals(const FmuModel *model, double time, double slack, double *begin) {
    Scratch *s = (Scratch *)model->scratch;
    double end = INFINITY;
    *begin = -INFINITY;
    memcpy(s->values, SIGNALS, sizeof s->values);
    memset(s->slopes, 0, sizeof s->slopes);
    for (const Group *group = GROUPS; group->rows; group++) {
        int ahead = 0;
        for (int beyond = group->rows; ahead < beyond;) {
            const int middle = (ahead + beyond) / 2;
            if (group->times[middle] <= time + slack) ahead = middle + 1;
            else beyond = middle;
        }
        if (ahead < group->rows) end = fmin(end, group->times[ahead]);
        if (ahead) *begin = fmax(*begin, group->times[ahead - 1]);
        const int last = ahead ? ahead - 1 : 0;
        const double *row = group->table + last * group->columns, *times = group->times + last;
        for (int i = 0; i < group->columns; i++) {
            double slope = 0;
            if (!group->stepwise && ahead && ahead < group->rows)
                slope = (row[i + group->columns] - row[i]) / (times[1] - times[0]);
            s->values[group->slots[i]] = row[i] + (time - times[0]) * slope;
            s->slopes[group->slots[i]] = slope;
        }
    }
    for (int i = 0; SLOTS[i] >= 0; i++) s->values[SLOTS[i]] += model->v[1 + i] - VARIABLES[1 + i].start;
    return end;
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
    double *x = memory->stage, begin;
    clear(problem.vector, N_REMEMBERED);
    *memory->time = problem.origin = model->v[0];
    read_signals(model, model->v[0], 0, &begin);
    apply_signals(&problem, model->v[0]);
    copy(memory->applied, problem.work.signals, N_SIGNALS);
    copy(x, START, state_size(problem.counts));
    hold_supplies(&problem, x);
    freeze(&problem, x);
    if (STARTS_STEADY && !(set_points_agree(&problem, AT_THE_START) && find_steady_state(&problem, x)))
        return explain(model, &problem);
    freeze(&problem, x);
    start_run(&problem);
    return 1;
}

static void model_started(FmuModel *model) {
    Problem problem = problem_of(model);
    observe(&problem);
    watch_range(&problem, problem.memory.stage, 1);
}

/* Ends its steps where NetworkRun.next_stop does, in solver/run.py. */
static int model_step(FmuModel *model, double span) {
    Problem problem = problem_of(model);
    const double step = NETWORK.step, until = model->v[0] + span;
    const double slack = SLACK * step + 1e-15 * fabs(until);
    double *time = problem.memory.time, begin;
    if (span > STEP_LIMIT * step) return fail(model, "it would take more than %d steps", STEP_LIMIT);
    for (*time = model->v[0]; until - *time > slack;) {
        double end = read_signals(model, problem.origin = *time, slack, &begin);
        if (!NETWORK.has_tolerance) end = fmin(end, (floor(*time / step + 1e-7) + 1) * step);
        if (end >= until - slack || end <= *time) end = until;
        if (!advance(&problem, begin, end, 0)) return explain(model, &problem);
    }
    return 1;
}

static void model_refresh(FmuModel *model) {
    double *outputs = model->v + N_VARIABLES - N_OUTPUTS;
    for (int i = 0; i < N_OUTPUTS; i++) outputs[i] = column_value(&NETWORK, model->memory->run, COLUMNS[i]);
}
