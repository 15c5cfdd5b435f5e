/* The inner steps of a network: the twin of solver/integrator.py, which explains them. */

static double *stage_at(const Problem *problem, int number) {
    return number ? problem->work.second_stage : problem->work.first_stage;
}

static double *latest_stage(const Problem *problem) {
    return problem->stages ? stage_at(problem, problem->stages - 1) : problem->memory.stage;
}

static void restart(Problem *problem) {
    copy(problem->work.old, problem->memory.old, state_size(problem->counts));
    problem->stages = problem->switched = 0;
    problem->at = 0;
}

static int switched(const Problem *problem) { return problem->switched; }

static double missed_by(const Problem *problem, const double *p, const double *guess) {
    const MemoryView *memory = &problem->memory;
    const double of_pressure = problem->net->of_pressure, of_swing = problem->net->of_swing;
    const int n = problem->counts->nodes;
    double *restrict misses = problem->work.scratch;
    if (problem->net->fixed_step) return 0;
    for (int i = 0; i < n; i++) {
        const double range = larger(memory->high[i], p[i]) - smaller(memory->low[i], p[i]);
        const double swing = smaller(range, MOST_SWING * p[i]);
        misses[i] = fabs(p[i] - guess[i]) / larger(of_pressure * p[i], of_swing * swing);
    }
    return largest(misses, n);
}

static int solve_stage(Problem *problem, double h, double theta, double at, double *miss) {
    const Network *net = problem->net;
    const size_t size = state_size(problem->counts);
    const double *latest = latest_stage(problem), ahead = at - problem->at, per_second = 1 / ahead;
    const double *trend = problem->stages ? problem->work.trend : problem->memory.trend;
    double *guess = problem->work.guess, *stage = stage_at(problem, problem->stages);
    apply_signals(problem, *problem->memory.time + at);
    for (size_t i = 0; i < size; i++) guess[i] = latest[i] + ahead * trend[i];
    for (int i = 0, n = net->counts.nodes; i < n; i++) guess[i] = larger(guess[i], 0.5 * latest[i]);
    hold_supplies(problem, guess);
    copy(stage, guess, size);
    const int status = solve_network(problem, h, theta, stage);
    if (status != SOLVED) return status;

    for (size_t i = 0; i < size; i++) problem->work.trend[i] = (stage[i] - latest[i]) * per_second;
    problem->durations[problem->stages++] = h;
    problem->at = at;
    *miss = theta < 1 ? 0 : missed_by(problem, stage, guess);
    const int observed = observe_devices(problem, stage);
    EACH_SWITCHING(j) problem->switched |= inspected(problem, j, INSPECTION_MODE) != problem->memory.mode[j];
    return observed;
}

/* Keeps the readings and the modes of the last inspection. */
static void keep_observations(Problem *problem) {
    EACH_SWITCHING(j) {
        problem->memory.reading[j] = inspected(problem, j, INSPECTION_READING);
        problem->memory.mode[j] = inspected(problem, j, INSPECTION_MODE);
    }
}

/* Inspects the state in the memory under the signals that last applied. */
static void observe(Problem *problem) {
    copy(problem->work.signals, problem->memory.applied, signals_size(problem->counts));
    observe_devices(problem, problem->memory.stage);
    keep_observations(problem);
}

static void disturb(Problem *problem, double time) {
    const double *q = state_view(problem->counts, problem->memory.stage).q;
    *problem->memory.disturbed = time;
    copy(problem->memory.undisturbed, q, problem->counts->branches);
}

/* Fills in the memory, which holds the time, the signals and the state to start from. */
static void start_run(Problem *problem) {
    const MemoryView *memory = &problem->memory;
    const int n = problem->counts->nodes;
    observe(problem);

    /* A step of no length gives the inflows and the linepack. */
    problem->x = memory->stage;
    problem->tau = 1;
    take_as_old(problem, memory->stage);
    linearise(problem);
    find_rates(problem);
    problem->tau = 0;
    conclude(problem, 1);
    copy(memory->old, problem->work.old, state_size(problem->counts));

    copy(memory->frozen, memory->stage, n);
    copy(memory->low, memory->stage, n);
    copy(memory->high, memory->stage, n);
    disturb(problem, *memory->time);
    *memory->proposal = problem->net->step;
    *memory->unsettled = problem->net->starts_unsettled;
    *memory->jolted = LONG_AGO;
}

static void notice_disturbance(Problem *problem, double begin) {
    const MemoryView *memory = &problem->memory;
    const double *signals = problem->work.signals;
    const double *pressures = signals_view(problem->counts, problem->work.signals).pressure;
    int jumps = 0;
    apply_signals(problem, *memory->time);
    EACH_SIGNAL(i) {
        if (fabs(signals[i] - memory->applied[i]) <= JUMP * (fabs(memory->applied[i]) + JUMP)) continue;
        jumps = 1;
        if (signals + i >= pressures) *memory->unsettled = 1;
    }
    if (jumps || begin > *memory->disturbed) disturb(problem, larger(*memory->time, begin));
}

static int is_shock(const Problem *problem) {
    const Network *net = problem->net;
    const StateView x = state_view(problem->counts, problem->memory.stage);
    for (int j = 0; j < net->counts.branches; j++) {
        const double flux = fabs(x.q[j] - problem->memory.undisturbed[j]) * net->mass_flux[j];
        if (net->sound_speed * flux > SHOCK * smaller(x.p[net->a[j]], x.p[net->b[j]])) return 1;
    }
    return 0;
}

static int inner_step(Problem *problem, double room, double *h) {
    const Network *net = problem->net;
    const MemoryView *memory = &problem->memory;
    const size_t size = state_size(problem->counts);
    const double calm = net->calm_step, age = *memory->time - *memory->disturbed;
    const double floor = smaller(larger(FLOOR_GROWTH * age, FIRST_STEP * calm), calm);
    StepLimits limits = {room, net->has_tolerance ? SHORTEST_STEP * calm : floor, SHORTEST_STEP * calm, 0};
    if (*memory->unsettled) {
        *memory->jolted = *memory->time;
        limits.damping = net->fixed_step ? room : floor;
    } else if (0 < age && age < calm && !net->fixed_step && is_shock(problem)) {
        limits.damping = larger(smaller(SHOCK_GROWTH * age, calm), floor);
    }
    if (limits.damping) clear(memory->trend, size);
    double proposal = *memory->proposal;
    int status = controlled_step(problem, limits, &proposal, h);
    if (status == SOLVED) status = commit(problem, *h, latest_stage(problem));
    if (status != SOLVED) return status;
    *memory->proposal = proposal;
    if (!limits.damping) copy(memory->trend, problem->work.trend, size);
    return SOLVED;
}

static void accept_step(Problem *problem, double time, int last) {
    const MemoryView *memory = &problem->memory;
    const int n = problem->counts->nodes;
    const double *p = latest_stage(problem);
    double *before = problem->work.guess;
    for (int k = 0; k < problem->stages; k++) {
        const double *inflow = stage_view(problem->counts, stage_at(problem, k)).inflow;
        double net = 0, gross = 0;
        for (int i = 0; i < problem->counts->junctions; i++) net += inflow[i], gross += fabs(inflow[i]);
        *memory->entered += problem->durations[k] * (gross + net) / 2;
        *memory->left += problem->durations[k] * (gross - net) / 2;
        if (!TRACKS) continue;
        const TrackingView tracking = tracking_view(problem->counts, memory->tracking);
        const double *q = state_view(problem->counts, stage_at(problem, k)).q;
        for (int j = 0; j < problem->counts->branches; j++) tracking.passed[j] += problem->durations[k] * q[j];
        for (int i = 0; i < problem->counts->junctions; i++) tracking.inflow[i] += problem->durations[k] * inflow[i];
    }
    copy(before, memory->stage, n);
    copy(memory->stage, latest_stage(problem), stage_size(problem->counts));
    copy(memory->old, problem->work.old, state_size(problem->counts));
    EACH_SIGNAL(i) memory->applied[i] = problem->work.signals[i];
    *memory->time = time;
    *memory->unsettled = 0;
    keep_observations(problem);
    for (int i = 0; i < n; i++) {
        memory->low[i] = smaller(memory->low[i], p[i]);
        memory->high[i] = larger(memory->high[i], p[i]);
    }
    look(problem, before, last || time - *memory->jolted > 2 * problem->net->calm_step);
}

/* Whether a supply pressure or a set-point in the work space is not the one that last applied. */
static int setting_differs(const Problem *problem) {
    const double *now = signals_view(problem->counts, problem->work.signals).pressure;
    const size_t first = now - problem->work.signals, count = signals_size(problem->counts) - first;
    return memcmp(now, problem->memory.applied + first, sizeof(double) * count) != 0;
}

/* Takes inner steps to `end`, or a `single` one, within the span of the signals.
 * Returns 0 if the run has to stop, for the reason in `failure`. */
static int advance(Problem *problem, double end, int single) {
    const double *time = problem->memory.time;
    apply_signals(problem, end);
    if ((*problem->memory.unsettled || setting_differs(problem)) && !set_points_agree(problem, *time))
        return 0;
    notice_disturbance(problem, problem->span.begin);
    for (;;) {
        double h;
        const int status = inner_step(problem, end - *time, &h);
        if (status != SOLVED) {
            apply_signals(problem, *time);
            return diagnose(problem, status, *time, problem->memory.stage);
        }
        const int last = h == end - *time;
        accept_step(problem, last ? end : *time + h, last);
        if (last || single) return 1;
    }
}
