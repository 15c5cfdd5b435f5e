/* The temperatures of a steady state and of a start, and what a run keeps of the heat. */

/* The steady temperatures are looked for in at most this many rounds. */
#define WARMING_ROUNDS 120
/* They have settled once none moves by this many kelvins. */
#define WARMED 1e-8
/* Those that still move by more than this are warned of. */
#define NEARLY_WARMED 0.01

/* Gives each place the make-up that the tracking has just worked out. If the warmth `goes_on`, a place keeps its
 * temperature at the pressures `x`, but a storage keeps its energy. */
static void take_make_up(const Problem *problem, const double *x, int goes_on) {
    const CarryingView c = carrying_of(problem);
    const WarmthView warmth = kept_warmth(problem);
    const double *pressures = warming_of(problem).pressures;
    if (!problem->counts->gases) return;
    find_pressures(problem, x);
    for (int place = 0, i = -SEGMENTS; i < problem->counts->junctions; place++, i++) {
        const int cells = i < 0 ? CELLS : 1;
        const Blend blend = i < 0 ? (Blend){c.local + problem->counts->nodes + place, state_size(problem->counts)}
                                  : (Blend){c.values + i, problem->counts->junctions};
        for (int k = 0; goes_on && storage_of(problem->counts, i) < 0 && k < cells; k++)
            warmth.energy[CELL(k, place)] -= warmth.amount[place] / cells * recomposing(problem, warmth, CELL(k, place), pressures[place], blend);
        EACH_GAS(g) heat_of(problem).shares[g * PLACES + place] = blend.shares[g * blend.stride];
    }
}

/* Begins the search for steady temperatures at the state `x`, and warms the plain signals in the work space. The first
 * guess is the reference temperature, unless an earlier search has left a better one. */
static void guess_temperatures(const Problem *problem, const double *x) {
    const WarmthView warmth = kept_warmth(problem);
    take_make_up(problem, x, 0);
    if (!(warmth.mean[0] > 0 && isfinite(total(heat_of(problem).warmth, (int)warmth_size(problem->counts))))) {
        clear(heat_of(problem).warmth, warmth_size(problem->counts));
        for (int c = 0; c < problem->counts->cells; c++) warmth.temperature[c] = warmth.mean[c % PLACES] = problem->net->reference_temperature;
    }
    copy(warming_of(problem).plain, problem->work.signals, signals_size(problem->counts));
    draw_lines(problem, warmth, x, 1);
    warm_signals(problem, 0);
}

/* Moves the temperatures by that `pace` towards those that the flows of the `stage` would keep up, and warms the signals
 * anew. Returns the largest gap, and names a node there. */
static double settle_temperatures(Problem *problem, double *stage, double pace) {
    const Warming s = warming_to(problem, stage, 0);
    double most = 0;
    inspect(problem, stage);
    solve_enthalpies(problem, &s, *problem->memory.time);
    conclude_heat(problem, &s);
    copy(s.before.temperature, s.after.temperature, problem->counts->cells);
    for (int place = 0; place < SEGMENTS + problem->counts->junctions; place++) {
        const double gap = s.after.mean[place] - s.before.mean[place];
        if (!(fabs(gap) <= most)) most = fabs(gap), problem->failed_node = place < SEGMENTS ? problem->net->b[place] : place - SEGMENTS;
        s.before.mean[place] += pace * gap;
    }
    copy(problem->work.signals, s.w.plain, signals_size(problem->counts));
    draw_lines(problem, s.before, stage, 1);
    warm_signals(problem, 0);
    return most;
}

/* Finds the temperatures for the stage in the memory, whose pressures and flows stay. */
static void start_temperatures(Problem *problem) {
    const MemoryView *memory = &problem->memory;
    const StageView stage = stage_view(problem->counts, memory->stage);
    const SignalsView signals = signals_view(problem->counts, memory->applied);
    double *gains = warming_of(problem).gains;
    copy(problem->work.signals, memory->applied, signals_size(problem->counts));
    guess_temperatures(problem, memory->stage);
    sum_gains(problem, memory->stage + problem->counts->nodes, gains);
    EACH_JUNCTION(i) stage.inflow[i] = signals.injection[i] - signals.demand[i], stage.offtake[i] = 0;
    for (int k = 0; k < problem->net->supply_count; k++) stage.inflow[problem->net->supplies[k]] = -gains[problem->net->supplies[k]];
    for (int round = 0; round < WARMING_ROUNDS && settle_temperatures(problem, memory->stage, 1) > WARMED;) round++;
    copy(heat_of(problem).room, warming_of(problem).room, problem->counts->nodes);
}

/* Completes the start of the heat, once the memory has its levels. */
static void start_heat(Problem *problem) {
    const Network *net = problem->net;
    const Warming s = warming_to(problem, problem->memory.stage, 0);
    double *densities = s.w.gains;
    for (int i = 0; i < net->counts.nodes; i++) densities[i] = problem->work.capacity[i] * (problem->memory.old[i] + net->offset) / net->room[i];
    for (int j = 0; j < SEGMENTS; j++) s.before.amount[j] = net->half[j] * (densities[net->a[j]] + densities[net->b[j]]);
    EACH_JUNCTION(i) s.before.amount[SEGMENTS + i] = net->volume[i] * densities[i];
    solve_enthalpies(problem, &s, *problem->memory.time);
    conclude_heat(problem, &s);
    copy(heat_of(problem).warmth, s.w.warmth, warmth_size(problem->counts));
    *heat_of(problem).initial = *s.stage.heat_stored;
}

/* Keeps the heat of the inner step of length h that stands, and that ends at the `stage`. */
static void accept_heat(const Problem *problem, double h, double *stage) {
    const HeatView heat = heat_of(problem);
    const WarmingView w = warming_of(problem);
    copy(heat.warmth, w.warmth, warmth_size(problem->counts));
    for (int i = 0, n = problem->counts->nodes; i < n; i++) heat.room[i] = w.room[i] + h * w.drift[i] + w.slope[i] * (stage[i] - w.pivot[i]);
    for (int f = 0; f < HEAT_FLOW_SIZE; f++) heat.books[f] += h * stage_view(problem->counts, stage).heat_flows[f];
}

static void watch_temperatures(Problem *problem) {
    const Network *net = problem->net;
    const double *means = kept_warmth(problem).mean, *x = problem->memory.stage;
    for (int i = net->counts.junctions - 1, place = SEGMENTS + i; place >= 0 && !problem->memory.warned[TOPIC_TEMPERATURE]; i--, place--) {
        if (net->coldest[2] <= means[place] && means[place] <= net->hottest) continue;
        const int node = i < 0 ? net->a[place] : i;
        const double within = fitted(net, x[node], means[place]);
        if (fabs(within - means[place]) > 1e-3)
            warn_once(problem, problem->memory.warned + TOPIC_TEMPERATURE,
                      (Finding){TOPIC_TEMPERATURE, 0, node, 0, -1, 0, means[place], round(10 * within) / 10});
    }
}
