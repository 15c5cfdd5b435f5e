/* The temperatures of a steady state and of a start, and what a run keeps of the heat. */

/* The steady temperatures are looked for in at most this many rounds. */
#define WARMING_ROUNDS 120
/* They have settled once none moves by this many kelvins. */
#define WARMED 1e-8
/* Those that still move by more than this are warned of. */
#define NEARLY_WARMED 0.01

static double mean_potential(const Problem *problem, int place) {
    const Network *net = problem->net;
    return place < SEGMENTS ? (net->potentials[net->a[place]] + net->potentials[net->b[place]]) / 2 : net->potentials[place - SEGMENTS];
}

/* Gives each place the make-up that the tracking has just worked out. Unless the temperatures are found anew, it
 * keeps its temperature at the pressures `x`. */
static void take_make_up(const Problem *problem, const double *x, int keeps) {
    const CarryingView c = carrying_of(problem);
    const WarmthView warmth = latest_warmth(problem, 0);
    const int places = problem->counts->heat_places;
    for (int place = 0; problem->counts->gases && place < places; place++) {
        const int is_segment = place < SEGMENTS, cells = is_segment ? CELLS : 1;
        const Blend blend = is_segment ? (Blend){c.local + problem->counts->nodes + place, state_size(problem->counts)}
                                       : (Blend){c.values + place - SEGMENTS, problem->counts->junctions};
        double *energy = warmth.energy + (is_segment ? CELLS * place : (CELLS - 1) * SEGMENTS + place);
        const double *temperature = warmth.temperature + (energy - warmth.energy);
        for (int k = 0; keeps && k < cells; k++)
            energy[k] -= warmth.amount[place] / cells *
                         recomposing(problem, place, blend, pressure_at(problem, x, place), temperature[k], mean_potential(problem, place));
        EACH_GAS(g) heat_of(problem).shares[(size_t)g * places + place] = blend.shares[g * blend.stride];
    }
}

/* The first guess is the reference temperature, unless an earlier search has left a better one. */
static void guess_temperatures(const Problem *problem, const double *x) {
    const WarmthView warmth = latest_warmth(problem, 1);
    take_make_up(problem, x, 0);
    clear(warmth.trend, problem->counts->heat_places);
    if (warmth.assumed[0] > 0 && isfinite(total(warmth.temperature, problem->counts->cells))) return;
    clear(warming_of(problem).warmth, warmth_size(problem->counts));
    for (int c = 0; c < problem->counts->cells; c++) warmth.temperature[c] = problem->net->reference_temperature;
    for (int k = 0; k < problem->counts->heat_places; k++) warmth.mean[k] = warmth.assumed[k] = problem->net->reference_temperature;
}

/* Moves the assumed temperatures by that `pace` towards those that the flows of the `stage` would keep up. It goes on
 * from `warm_signals`, and ends with it. Returns the largest gap, and names a node there. */
static double settle_temperatures(Problem *problem, double *stage, double pace) {
    const Warming s = warming_for(problem, stage, 0, 1);
    double most = 0;
    inspect(problem, stage);
    solve_enthalpies(problem, &s, *problem->memory.time);
    conclude_heat(problem, &s, 1, 0);
    for (int k = 0; k < problem->counts->heat_places; k++) {
        const double gap = s.now.mean[k] - s.now.assumed[k];
        if (!(fabs(gap) <= most)) most = fabs(gap), problem->failed_node = k < SEGMENTS ? problem->net->b[k] : k - SEGMENTS;
        s.now.assumed[k] += pace * gap;
    }
    copy(problem->work.signals, s.w.plain, problem->counts->heat_signals);
    warm_signals(problem, s.now.assumed, stage, stage);
    return most;
}

/* Finds the temperatures for the stage in the memory, whose pressures and flows stay. The plain signals that apply
 * become those with heat. */
static void start_temperatures(Problem *problem) {
    const MemoryView *memory = &problem->memory;
    const StageView stage = stage_view(problem->counts, memory->stage);
    const SignalsView signals = signals_view(problem->counts, memory->applied);
    double *gains = warming_of(problem).gains;
    guess_temperatures(problem, memory->stage);
    copy(problem->work.signals, memory->applied, problem->counts->heat_signals);
    sum_gains(problem, memory->stage + problem->counts->nodes, gains);
    EACH_JUNCTION(i) stage.inflow[i] = signals.injection[i] - signals.demand[i], stage.offtake[i] = 0;
    for (int k = 0; k < problem->net->supply_count; k++) 
        stage.inflow[problem->net->supplies[k]] = larger(-gains[problem->net->supplies[k]], 0);
    warm_signals(problem, latest_warmth(problem, 1).assumed, memory->stage, memory->stage);
    for (int round = 0; round < WARMING_ROUNDS && settle_temperatures(problem, memory->stage, 1) > WARMED;) round++;
    copy(heat_of(problem).plain, memory->applied, problem->counts->heat_signals);
    copy(memory->applied, problem->work.signals, problem->counts->heat_signals);
}

/* Completes the start of the heat, once the memory has its levels. */
static void start_heat(Problem *problem) {
    const Network *net = problem->net;
    const Warming s = warming_for(problem, problem->memory.stage, 0, 1);
    double *densities = s.w.node_ratios;
    for (int i = 0; i < net->counts.nodes; i++) densities[i] = problem->work.capacity[i] * (problem->memory.old[i] + net->offset) / net->room[i];
    for (int j = 0; j < SEGMENTS; j++) s.now.amount[j] = net->half[j] * (densities[net->a[j]] + densities[net->b[j]]);
    EACH_JUNCTION(i) s.now.amount[SEGMENTS + i] = net->volume[i] * densities[i];
    solve_enthalpies(problem, &s, *problem->memory.time);
    conclude_heat(problem, &s, 1, 0);
    copy(heat_of(problem).warmth, s.w.warmth, warmth_size(problem->counts));
    *heat_of(problem).initial = *s.stage.heat_stored;
}

/* Keeps the heat of the inner step that stands. After a damped one its trend says nothing. */
static void accept_heat(const Problem *problem, const double *first_stage, const double *second_stage) {
    const HeatView heat = heat_of(problem);
    copy(heat.warmth, warming_of(problem).warmth, warmth_size(problem->counts));
    copy(heat.plain, warming_of(problem).plain, problem->counts->heat_signals);
    if (*problem->memory.needs_damping) clear(latest_warmth(problem, 0).trend, problem->counts->heat_places);
    for (int k = 0; k < problem->stages; k++) {
        const double *flows = stage_view(problem->counts, (double *)(k ? second_stage : first_stage)).heat_flows;
        for (int f = 0; f < HEAT_FLOW_SIZE; f++) heat.books[f] += problem->durations[k] * flows[f];
    }
}

static void watch_temperatures(Problem *problem) {
    const Network *net = problem->net;
    const double *means = latest_warmth(problem, 0).mean, *x = problem->memory.stage;
    for (int k = problem->counts->heat_places - 1; k >= 0 && !problem->memory.warned[TOPIC_TEMPERATURE]; k--) {
        if (net->coldest[2] <= means[k] && means[k] <= net->hottest) continue;
        const double within = fitted(net, pressure_at(problem, x, k), means[k]);
        if (fabs(within - means[k]) > 1e-3)
            warn_once(problem, problem->memory.warned + TOPIC_TEMPERATURE,
                      (Finding){TOPIC_TEMPERATURE, 0, k < SEGMENTS ? net->a[k] : k - SEGMENTS, 0, -1, 0, means[k], round(10 * within) / 10});
    }
}
