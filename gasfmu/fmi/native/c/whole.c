/* A whole network as a model: the C twin of solver/steady.py and solver/integrator.py.
 *
 * model.c holds the tables. A row of GROUPS is some profiles on the same times, and each output is
 * the mean of two entries of the stage.
 */
enum { SIZE = N_NODES + N_BRANCHES, STAGE = SIZE + N_NODES + 1 };

struct Memory {
    double h, unsettled;
    double stage[STAGE];
    double steps[2 * SIZE];    /* what network_step remembers */
    double applied[N_SIGNALS]; /* the signals at the end of the last step */
    double constants[N_CONSTANTS];
};

/* The scratch space, in this order, and then the solver's own. */
typedef struct {
    double values[N_SIGNALS], slopes[N_SIGNALS], steps[2 * SIZE], out[2 * STAGE + SIZE], work[];
} Scratch;

static size_t model_scratch(void) { return sizeof(Scratch) / sizeof(double) + work_size(&NETWORK); }

static Network network_of(const FmuModel *model) {
    Network net = NETWORK;
    net.constants = model->memory->constants;
    net.work = ((Scratch *)model->scratch)->work;
    return net;
}

/* Fills in the signals and their slopes from `time` on, and returns when those next change. */
static double read_signals(const FmuModel *model, double time, double slack) {
    Scratch *s = (Scratch *)model->scratch;
    double end = INFINITY;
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

/* Works out the constants of every instance, for a start from the state `x`. */
static void freeze(const Network *net, const double *x, double variant) {
    Lanes *batch = (Lanes *)net->constants;
    for (int k = 0; k < net->blocks; k++) {
        const Block *block = net->block + k;
        for (int i = 0; i < block->count; i += LANES, batch += block->width) {
            EACH_LANE {
                const int own = lane_instance(block, i + l), j = block->first + own;
                const double start[] = {variant, x[k ? net->a[j] : j], x[k ? net->b[j] : j]};
                double found[MAX_WIDTH];
                PARTS[k].constants(PARTS[k].parameters + own * PARTS[k].width, start, found);
                for (int c = 0; c < block->width; c++) batch[c][l] = found[c];
            }
        }
    }
}

static int explain(FmuModel *model, int status, const char *when) {
    if (status < COLLAPSED)
        return fail(model, "%s %s", status == NOT_FINITE ? NOT_FINITE_TEXT : NOT_CONVERGED_TEXT, when);
    return fail(model, "the pressure at node \"%s\" collapses %s: more is drawn than reaches it",
                NODE_NAMES[status - COLLAPSED], when);
}

/* Lets the network settle from `x`, in implicit steps that grow. */
static int settle(FmuModel *model, const Network *net, double *x) {
    Scratch *s = (Scratch *)model->scratch;
    double h = FIRST_STEP;
    freeze(net, x, STEADY_VARIANT);
    for (int count = 0; count < MAX_STEPS; count++) {
        memcpy(s->steps, x, sizeof(double) * SIZE);
        memcpy(s->out, x, sizeof(double) * SIZE);
        const int status = network_solve(net, h, 1, s->out, s->steps);
        if (status != SOLVED) {
            if ((h /= 8) < SHORTEST_SETTLING) return explain(model, status, "at the start");
            continue;
        }
        double change = 0;
        for (int i = 0; i < N_NODES; i++) change = larger(change, fabs(s->out[i] / x[i] - 1));
        memcpy(x, s->out, sizeof(double) * SIZE);
        if (h == LONGEST_STEP && change < SETTLED) return 1;
        h = fmin(h * (h < FIRST_STEP ? 4 : 30), LONGEST_STEP);
    }
    return fail(model, "no steady state was found: the pressures keep changing");
}

static int model_start(FmuModel *model) {
    const Network net = network_of(model);
    const Work w = lay_out(&net);
    Memory *memory = model->memory;
    double *x = memory->stage, *old = memory->steps;
    read_signals(model, model->v[0], 0);
    memcpy(w.signals, ((Scratch *)model->scratch)->values, sizeof memory->applied);
    memcpy(memory->applied, w.signals, sizeof memory->applied);
    memcpy(x, START, sizeof(double) * SIZE);
    hold_supplies(&net, &w, x);
    if (STARTS_STEADY && !settle(model, &net, x)) return 0;

    /* A step of no length gives the levels, the inflows and the linepack. */
    freeze(&net, x, VARIANT);
    memset(memory->steps, 0, sizeof memory->steps);
    linearise(&net, &w, x, x, 1);
    for (int i = 0; i < N_NODES; i++) old[i] = w.nodes[NODE_TERMS * i + LEVEL];
    assemble(&net, &w, old, 1);
    conclude(&net, &w, x, old, 0, 1);
    memory->h = STEP;
    memory->unsettled = STARTS_UNSETTLED;
    return 1;
}

static int jumps(const Memory *memory, const double *values) {
    for (int i = 2 * N_NODES; i < N_SIGNALS; i++)
        if (fabs(values[i] - memory->applied[i]) > JUMP * (fabs(memory->applied[i]) + JUMP)) return 1;
    return 0;
}

static int model_step(FmuModel *model, double span) {
    const Network net = network_of(model);
    Scratch *s = (Scratch *)model->scratch;
    Memory *memory = model->memory;
    const Ramp ramp = {s->values, s->slopes, 0};
    const double until = model->v[0] + span, slack = SLACK * STEP + 1e-15 * fabs(until);
    if (span > STEP_LIMIT * STEP) return fail(model, "it would take more than %d steps", STEP_LIMIT);
    for (double time = model->v[0]; until - time > slack;) {
        double end = fmin(read_signals(model, time, slack), (floor(time / STEP + 1e-7) + 1) * STEP);
        if (end >= until - slack || end <= time) end = until;
        const int damped = memory->unsettled || jumps(memory, s->values);
        const double limit = damped ? fmin(memory->h, (end - time) * SETTLING_SHARE) : memory->h;
        const double pieces = fmax(ceil((end - time) / limit - 1e-6), 1), h = (end - time) / pieces;

        memcpy(s->steps, memory->steps, sizeof s->steps);
        const int status = network_step(&net, &ramp, h, damped, memory->stage, s->steps, s->out);
        if (status != SOLVED) {
            char when[48];
            snprintf(when, sizeof when, "at %g s", time);
            if (h <= SHORTEST_STEP * fmin(STEP, 1)) return explain(model, status, when);
            memset(memory->steps + SIZE, 0, sizeof(double) * SIZE);
            memory->h = h / 2;
            continue;
        }
        memcpy(memory->stage, s->out, sizeof memory->stage);
        memcpy(memory->steps, s->steps, sizeof s->steps);
        memcpy(memory->applied, net.work, sizeof memory->applied);
        memory->h = fmin(2 * memory->h, STEP);
        memory->unsettled = 0;
        time = pieces == 1 ? end : time + h;
    }
    return 1;
}

/* An entry of the stage, or beyond that the reading of a branch. */
static double entry(const FmuModel *model, const Work *w, int place) {
    if (place < STAGE) return model->memory->stage[place];
    return w->branches[BRANCH_TERMS * (place - STAGE) + READING];
}

static void model_refresh(FmuModel *model) {
    const Network net = network_of(model);
    const Work w = lay_out(&net);
    if (HAS_READINGS) {
        memcpy(w.signals, model->memory->applied, sizeof model->memory->applied);
        linearise(&net, &w, model->memory->stage, model->memory->stage, 1);
    }
    double *outputs = model->v + N_VARIABLES - N_OUTPUTS;
    for (int i = 0; i < N_OUTPUTS; i++)
        outputs[i] = (entry(model, &w, PLACES[2 * i]) + entry(model, &w, PLACES[2 * i + 1])) / 2;
}
