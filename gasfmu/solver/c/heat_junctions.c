/* The junctions' part of the energy equation of heat.c, with the stations between them, and the end of its step. */

static void note_inflow(const Problem *problem, const Warming *s, int i, double flow, Blend blend) {
    s->w.inflow[i] += flow;
    EACH_GAS(g) OF_GAS(s->w.inflow_shares, g, i) += flow * blend.shares[g * blend.stride];
}

/* Puts what each junction holds, is fed and exchanges with the ground into its `weights` and `sums`. */
static void junction_equations(const Problem *problem, const Warming *s, double time) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    const SignalsView signals = signals_view(problem->counts, problem->work.signals);
    const CarryingView c = carrying_of(problem);
    clear(w->inflow, net->counts.junctions), clear(w->inflow_shares, net->counts.junction_shares);
    if (net->counts.gases) find_feed(problem, c, time);
    EACH_JUNCTION(i) w->fed[i] = larger(signals.injection[i], 0) + larger(-signals.demand[i], 0);
    EACH_BRANCH_THAT(curtails, j) w->fed[net->a[j]] -= larger(w->flows[j], 0);
    for (int i = 0, place = SEGMENTS; i < net->counts.junctions; i++, place++) {
        const Blend feed = {c.feed + i, net->counts.junctions};
        w->fed[i] = larger(larger(w->fed[i], w->entering[i]), 0);
        w->feed[i] = w->fed[i] ? enthalpy_of(net, feed, s->p[i], s->given.temperature[i], net->potentials[place]).value : 0;
        w->weights[i] = s->per_second * larger(s->before.amount[place], 0) + w->fed[i] + w->conductance[place] * w->per_capacity[place];
        w->sums[i] = s->per_second * (s->before.energy[place] + s->p[i] * net->place_volumes[place]) + w->fed[i] * w->feed[i] +
                     w->conductance[place] * (w->ground[place] - w->level[place]);
        note_inflow(problem, s, i, w->fed[i], feed);
    }
}

/* Adds what the end `cell` of segment j brings to junction i. It has a `part` of the enthalpy at the pipe's other end. */
static void join_pipe(const Problem *problem, const Warming *s, int i, int j, size_t cell, double flow, double part) {
    const int own = SEGMENTS + i;
    s->w.weights[i] += flow * (1 - part) + STAGNANT_FLOW;
    s->w.sums[i] += flow * s->w.known[cell] + STAGNANT_FLOW * (s->before.temperature[cell] - s->w.level[own]) / s->w.per_capacity[own];
    if (problem->counts->gases) note_inflow(problem, s, i, flow, blend_at(problem, j));
}

/* Works out the work of each machine, and the enthalpy that each preheater or cooler would hold. Gas that is put into a
 * storage is brought to the storage's temperature. */
static void find_held_enthalpies(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    const int segments = SEGMENTS;
    clear(s->w.work, net->counts.elements);
    EACH_BLOCK(block) for (int i = 0; block->work >= 0 && i < block->size; i++)
        if (s->w.flows[block->first + i] >= 0)
            s->w.work[block->first + i - segments + net->counts.pipes] = problem->work.readings[block->first_reading + block->work * block->size + i];
    EACH_OTHER(e, j) {
        const int is_backward = s->w.flows[j] < 0, from = is_backward ? net->b[j] : net->a[j], to = is_backward ? net->a[j] : net->b[j];
        const int is_stored = storage_of(problem->counts, to) >= 0;
        const int is_bypassed = is_backward || (net->bypasses[e] >= 0 && problem->work.signals[net->bypasses[e]] > 0.5);
        const double temperature = is_stored ? s->given.temperature[to] : is_bypassed ? 0 : s->given.preheat_to[e] + s->given.cool_to[e];
        s->w.held[e] = temperature ? enthalpy_of(net, blend_at(problem, segments + from), s->p[to], temperature, net->potentials[segments + to]).value : NAN;
        s->w.is_held[e] = is_stored;
        if (net->counts.gases && from != to) note_inflow(problem, s, to, fabs(s->w.flows[j]), blend_at(problem, segments + from));
    }
}

/* Switches the preheaters and coolers by the junctions' enthalpies that were `found`. Returns whether any has changed. */
static int switch_holding(const Problem *problem, const Warming *s) {
    int changed = 0;
    EACH_OTHER(e, j) {
        if (isnan(s->w.held[e]) || s->w.flows[j] < 0) continue;
        const double lack = s->w.held[e] - s->w.found[problem->net->a[j]] - s->w.work[e];
        const int is_held = s->given.preheat_to[e] ? lack > 0 : lack < 0;
        changed |= is_held != s->w.is_held[e];
        s->w.is_held[e] = is_held;
    }
    return changed;
}

/* Leaves the junctions' enthalpies in `found`. */
static void mix_enthalpies(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    const Matrix m = junction_matrix(problem);
    const int *row = net->junction_row;
    double *values = s->w.inflow; /* which has served */
    clear(m.diagonal, junction_matrix_size(net));
    EACH_JUNCTION(i) m.diagonal[row[i]] = s->w.weights[i], values[row[i]] = s->w.sums[i];
    for (int e = 0; e < net->counts.pipes; e++) {
        const int first = net->first_branch[e], last = net->first_branch[e + 1] - 1;
        m.entries[net->junction_ab[e]] += larger(-face_flow(s, first, 0), 0) * s->w.from_b[first];
        m.entries[net->junction_ba[e]] += larger(face_flow(s, last, CELLS), 0) * s->w.from_a[CELL(CELLS - 1, last)];
    }
    EACH_OTHER(e, j) {
        const int is_backward = s->w.flows[j] < 0, to = row[is_backward ? net->a[j] : net->b[j]];
        const double flow = net->a[j] == net->b[j] ? 0 : fabs(s->w.flows[j]);
        if (s->w.is_held[e]) m.diagonal[to] += flow, values[to] += flow * s->w.held[e];
        else m.entries[(is_backward ? net->junction_ab : net->junction_ba)[e]] += flow, values[to] += flow * s->w.work[e];
    }
    solve_means(problem, m, values, 1);
    EACH_JUNCTION(i) s->w.found[i] = values[row[i]];
}

/* Solves for all enthalpies, and leaves those of the junctions in `found`. The feeds are those at that `time`. */
static void solve_enthalpies(const Problem *problem, const Warming *s, double time) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    find_pressures(problem, s->p);
    find_faces(problem, s);
    find_surroundings(problem, s);
    linearise_enthalpies(problem, s);
    junction_equations(problem, s, time);
    for (int k = 0; k < CELLS; k++) cell_equations(problem, s, k, w->known + CELL(k, 0), w->from_a + CELL(k, 0), w->from_b + CELL(k, 0));
    for (int e = 0; e < net->counts.pipes; e++) {
        const int first = net->first_branch[e], last = net->first_branch[e + 1] - 1;
        const size_t end = CELL(CELLS - 1, last);
        if (net->counts.gases) recompose_inflows(problem, s, first, last);
        sweep_pipe(problem, s, first, last);
        join_pipe(problem, s, net->a[first], first, first, larger(-face_flow(s, first, 0), 0), w->from_b[first]);
        join_pipe(problem, s, net->b[last], last, end, larger(face_flow(s, last, CELLS), 0), w->from_a[end]);
    }
    find_held_enthalpies(problem, s);
    for (int i = 0, place = SEGMENTS; i < net->counts.junctions; i++, place++) {
        w->found[i] = (s->before.temperature[place] - w->level[place]) / w->per_capacity[place];
        if (!net->counts.gases || !(w->inflow[i] > 0) || storage_of(problem->counts, i) >= 0) continue;
        EACH_GAS(g) OF_GAS(w->inflow_shares, g, i) /= w->inflow[i];
        w->sums[i] += w->inflow[i] * recomposing(problem, s->before, place, s->p[i], (Blend){w->inflow_shares + i, net->counts.junctions});
    }
    for (int k = net->supply_count; !s->per_second && k < net->held_count; k++) { /* A storage starts as the case says. */
        const int i = net->supplies[k], place = SEGMENTS + i;
        w->weights[i] = 1 / FAINT;
        w->sums[i] = enthalpy_of(net, blend_at(problem, place), s->p[i], s->given.temperature[i], net->potentials[place]).value / FAINT;
    }
    switch_holding(problem, s);
    for (int round = 0; round < HOLDING_ROUNDS && (!round || switch_holding(problem, s)); round++) mix_enthalpies(problem, s);
}

/* Fills in the junctions' warmth, and the temperatures, duties and heat flows of the stage. */
static void conclude_junctions(const Problem *problem, const Warming *s, double h) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    const double *q = s->p + net->counts.nodes;
    double *flows = s->stage.heat_flows;
    for (int i = 0, place = SEGMENTS; i < net->counts.junctions; i++, place++) {
        double temperature = w->level[place] + w->per_capacity[place] * w->found[i];
        flows[HEAT_FLOW_ENTERED] += w->fed[i] * w->feed[i];
        flows[HEAT_FLOW_LEFT] += (w->fed[i] - w->entering[i] + w->offtake[i]) * w->found[i];
        flows[HEAT_FLOW_GROUND] += w->conductance[place] * (w->ground[place] - temperature);
        if (fabs(temperature - s->before.temperature[place]) > 0.5)
            temperature = temperature_of(net, blend_at(problem, place), s->p[i], w->found[i], net->potentials[place], temperature);
        s->stage.temperature[i] = s->after.mean[place] = s->after.temperature[place] = temperature;
        s->after.amount[place] = s->before.amount[place] + h * net->volume[i] * w->gains[i];
        s->after.energy[place] = s->after.amount[place] * w->found[i] - s->p[i] * net->place_volumes[place];
        s->after.capacity[place] = s->after.amount[place] / w->per_capacity[place];
    }
    EACH_OTHER(e, j) {
        const int from = w->flows[j] < 0 ? net->b[j] : net->a[j], place = SEGMENTS + from;
        const double added = w->is_held[e] ? w->held[e] - w->found[from] - w->work[e] : 0;
        flows[HEAT_FLOW_STATIONS] += fabs(w->flows[j]) * (added + w->work[e]);
        s->stage.duty[e] = w->flows[j] < 0 ? 0 : larger(q[j], 0) * fabs(added);
        if (net->air[e])
            s->stage.duty[e] = temperature_of(net, blend_at(problem, place), smaller(net->air[e], s->p[from]), w->found[from],
                                              net->potentials[place], s->stage.temperature[from]);
    }
}

/* Fills in the warmth of cell k of each segment, from the enthalpies at the ends of its pipe. */
static void conclude_cells(const Problem *problem, const Warming *s, int k, const double *at_a, const double *at_b,
                           double *restrict temperature, double *restrict energy, double *restrict mean) {
    const double *known = s->w.known + CELL(k, 0), *from_a = s->w.from_a + CELL(k, 0), *from_b = s->w.from_b + CELL(k, 0);
    const double *level = s->w.level + CELL(k, 0), *per_capacity = s->w.per_capacity + CELL(k, 0), *amount = s->after.amount;
    const double *p = s->w.pressures, *volumes = problem->net->place_volumes, *walls = problem->net->walls;
    for (int j = 0, segments = SEGMENTS; j < segments; j++) {
        const double enthalpy = known[j] + from_a[j] * at_a[j] + from_b[j] * at_b[j], own = level[j] + per_capacity[j] * enthalpy;
        temperature[j] = own, mean[j] += own * (1.0 / CELLS);
        energy[j] = (amount[j] * enthalpy - p[j] * volumes[j] + walls[j] * own) * (1.0 / CELLS);
    }
}

/* Completes the step from the enthalpies. */
static void conclude_heat(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    const double h = s->per_second ? 1 / s->per_second : 0;
    const int segments = SEGMENTS;
    double *at_a = w->at_ends, *at_b = w->at_ends + PLACES;
    clear(s->stage.heat_flows, HEAT_FLOW_SIZE);
    conclude_junctions(problem, s, h);
    for (int e = 0, j = 0; e < net->counts.pipes; e++)
        for (const int a = net->a[j], b = net->b[net->first_branch[e + 1] - 1]; j < net->first_branch[e + 1]; j++) at_a[j] = w->found[a], at_b[j] = w->found[b];
    for (int j = 0; j < segments; j++) s->after.amount[j] = s->before.amount[j] - h * CELLS * w->face_change[j];
    for (int j = 0; j < segments; j++) s->after.capacity[j] = s->after.amount[j] / w->per_capacity[CELL(CELLS / 2, j)] + net->walls[j];
    clear(s->after.mean, segments);
    for (int k = 0; k < CELLS; k++) conclude_cells(problem, s, k, at_a, at_b, s->after.temperature + CELL(k, 0), s->after.energy + CELL(k, 0), s->after.mean);
    for (int j = 0; j < segments; j++) at_a[j] = w->conductance[j] * (w->ground[j] - s->after.mean[j]);
    s->stage.heat_flows[HEAT_FLOW_GROUND] += total(at_a, segments);
    *s->stage.heat_stored = total(s->after.energy, net->counts.cells);
}

/* A step from the warmth in the memory to the `stage`. Its flows are those of the stage. */
static Warming warming_to(const Problem *problem, double *stage, double per_second) {
    const WarmingView w = warming_of(problem);
    const HeatingView given = heating_view(problem->counts, problem->work.signals + problem->net->first_heating);
    const Warming s = {per_second, stage, stage_view(problem->counts, stage), kept_warmth(problem), warmth_view(problem->counts, w.warmth), w, given};
    copy(w.flows, stage + problem->counts->nodes, problem->counts->branches);
    copy(w.entering, s.stage.inflow, problem->counts->junctions), copy(w.offtake, s.stage.offtake, problem->counts->junctions);
    return s;
}

static void move_towards(double *restrict values, const double *restrict others, double share, int count) {
    for (int i = 0; i < count; i++) values[i] += share * (others[i] - values[i]);
}

/* Solves the heat for the inner step of length h that is being tried, whose stages are `first` and `last`. */
static int solve_heat(const Problem *problem, double h, double *first, double *last) {
    const Warming s = warming_to(problem, last, 1 / h);
    const StageView earlier = stage_view(problem->counts, first);
    const double share = problem->durations[0] / h;
    move_towards(s.w.flows, first + problem->counts->nodes, share, problem->counts->branches);
    move_towards(s.w.entering, earlier.inflow, share, problem->counts->junctions);
    move_towards(s.w.offtake, earlier.offtake, share, problem->counts->junctions);
    solve_enthalpies(problem, &s, *problem->memory.time + h / 2);
    conclude_heat(problem, &s);
    return isfinite(*s.stage.heat_stored) ? SOLVED : TROUBLE_NOT_FINITE;
}
