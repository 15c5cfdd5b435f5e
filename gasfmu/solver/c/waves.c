/* Tells whether sharp pressure waves may make a run miss its accuracy target.
 *
 * Each junction's pressure is followed by a filter that is about as quick as the segments there. What the
 * filter misses is too sharp for them too, and is the height of a wave front. The error of a run is of the
 * size of the highest front that is left a minute after a jump: later on the computed front is lower than
 * the true one, but the true one does not grow.
 */

/* Fronts count from this share of the settling time after a jump, so that a step which ends there counts. */
#define NEARLY_SETTLED 0.9
/* A front of this share of a node's target is warned of. */
#define HARMFUL_FRONT 0.75
/* The error of a pressure has stayed below this many times the highest front on all random networks tried. */
#define ERROR_IN_FRONTS 5.0

/* Takes in the inner step of length h that has led to the state in the memory. */
static void watch_waves(const Problem *problem, double h) {
    const WavesView waves = waves_view(problem->counts, problem->memory.waves);
    const double *p = problem->memory.stage, time = *problem->memory.time;
    const int counts = time - *waves.last_jump >= NEARLY_SETTLED * SETTLING_TIME;
    for (int i = 0; i < problem->counts->junctions; i++) {
        const double rate = problem->net->filter_rates[i], lag = 1 + h * rate;
        const double front = (p[i] - waves.smooth[i] - h * waves.slope[i]) / (lag * lag);
        waves.smooth[i] = p[i] - front, waves.slope[i] += h * front * rate * rate;
        if (counts && fabs(front) > waves.height[i]) waves.height[i] = fabs(front), waves.time[i] = time;
    }
}

static void start_waves(const Problem *problem) {
    const WavesView waves = waves_view(problem->counts, problem->memory.waves);
    clear(problem->memory.waves, waves_size(problem->counts));
    copy(waves.smooth, problem->memory.stage, problem->counts->junctions);
    *waves.last_jump = *problem->memory.time;
}

/* Returns whether the run so far may have missed its target, and then fills in the `finding`. That can be
 * told only afterwards, since the target depends on how far each pressure swings in the whole run. */
static int judge_waves(const Problem *problem, Finding *finding) {
    const MemoryView *memory = &problem->memory;
    const WavesView waves = waves_view(problem->counts, memory->waves);
    double worst = HARMFUL_FRONT, highest = 0;
    if (problem->net->fixed_step || problem->engine->exchange) return 0;
    for (int i = 0; i < problem->counts->named_nodes; i++) {
        if (problem->net->row[i] == problem->net->rows) continue; /* A supply's pressure is given. */
        const double target = larger(SWING_TARGET * (memory->high[i] - memory->low[i]), PRESSURE_TARGET * memory->low[i]);
        highest = larger(highest, waves.height[i]);
        if (waves.height[i] <= worst * target) continue;
        worst = waves.height[i] / target;
        *finding = (Finding){TOPIC_WAVES, waves.time[i], i, 0, -1, 0, 0, target / 1e5};
    }
    finding->value = ERROR_IN_FRONTS * highest / 1e5;
    return worst > HARMFUL_FRONT;
}

/* The run has reached its end. */
static void conclude_waves(Problem *problem) {
    Finding finding;
    if (problem->memory.warned[TOPIC_WAVES] || !judge_waves(problem, &finding)) return;
    problem->memory.warned[TOPIC_WAVES] = 1;
    problem->warn(problem->context, &finding);
}
