/* The energy equation, for the pressures and the flows of a stage that has been solved. For each cell of a pipe
 * and each junction, with the amount m, the enthalpy H, the volume V and the wall's heat capacity C:
 *
 *     d(m H − p V + C T)/dt = Σ inflow × its H − outflow × H + G (ground's T − T)
 *
 * It is taken implicitly, as the mass balance is, and H is a straight line in T around the stage before. So the
 * energy is conserved to rounding. Gas carries the enthalpy of the cell that it comes from. One sweep each way
 * along a pipe gives each cell's H in terms of those at the pipe's ends, which leaves a matrix for the junctions.
 *
 * Tracked gases move by their own method. Gas that enters a place is therefore given that place's make-up at the
 * same temperature, and only what meets at a junction has a heat of mixing.
 */

/* Preheaters and coolers are switched on and off in at most this many rounds. */
#define HOLDING_ROUNDS 8

/* One implicit step of 1/`per_second`, which is 0 for a steady state. */
typedef struct {
    double per_second;
    const double *p, *q;
    StageView stage;
    WarmthView before, now;
    WarmingView w;
    HeatingView given;
} Warming;

/* The flow from a to b at face k of segment j, of which there are CELLS + 1. */
static inline double face_flow(const Warming *s, int j, int k) { return s->w.faces[2 * j] + k * s->w.faces[2 * j + 1]; }

/* A half segment gains its portion of what its node gains. */
static void find_faces(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    double *gains = s->w.gains;
    sum_gains(problem, s->q, gains);
    EACH_JUNCTION(i) gains[i] += s->stage.inflow[i] - s->stage.offtake[i];
    for (int i = 0; i < net->counts.nodes; i++) gains[i] = s->per_second ? gains[i] / net->room[i] : 0;
    for (int j = 0, segments = SEGMENTS; j < segments; j++) {
        s->w.faces[2 * j] = s->q[j] + net->half[j] * gains[net->a[j]];
        s->w.faces[2 * j + 1] = -net->half[j] * (gains[net->a[j]] + gains[net->b[j]]) * (1.0 / CELLS);
    }
}

static void find_surroundings(const Problem *problem, const Warming *s, int place, int wall) {
    const double least = s->per_second ? 0 : LEAST_CONDUCTANCE;
    s->w.conductance[place] = larger(s->given.heat_transfer[wall] * problem->net->surfaces[place], least);
    s->w.ground[place] = s->given.ground_temperature[wall];
}

/* What gas gains in enthalpy at the state of a cell, if it is given the make-up of the cell's `place`. */
static double recomposing(const Problem *problem, int place, Blend from, double p, double temperature, double potential) {
    return enthalpy_of(problem->net, blend_at(problem, place), p, temperature, potential).value -
           enthalpy_of(problem->net, from, p, temperature, potential).value;
}

static inline double cell_potential(const Network *net, int j, int k) {
    return net->potentials[net->a[j]] + (net->potentials[net->b[j]] - net->potentials[net->a[j]]) * ((k + 0.5) / CELLS);
}

/* Leaves  H = known + from_a × (H of the cell before) + from_b × (H of the cell after)  for the cells of a segment,
 * and  T = level + per_capacity × H. */
static inline void segment_equations(const Problem *problem, const Warming *s, int e, int j) {
    const Network *net = problem->net;
    const double p = (s->p[net->a[j]] + s->p[net->b[j]]) / 2, density = density_of(net, blend_at(problem, j));
    const Series series = series_of(net, PROPERTY_ENTHALPY, blend_at(problem, j), p, NULL);
    const double conductance = s->w.conductance[j] * (1.0 / CELLS), wall = s->per_second * net->walls[j] * (1.0 / CELLS) + conductance;
    const double amount = s->per_second * s->before.amount[j] * (1.0 / CELLS);
    const double source = s->per_second * p * net->place_volumes[j] * (1.0 / CELLS) + conductance * s->w.ground[j];
    const size_t c = (size_t)CELLS * j;
    const double *restrict temperature = s->before.temperature + c, *restrict energy = s->before.energy + c;
    double level[CELLS], per_capacity[CELLS], known[CELLS], from_a[CELLS], from_b[CELLS];
    for (int k = 0; k < CELLS; k++) {
        const Sloped own = enthalpy_in(net, &series, p, temperature[k]);
        per_capacity[k] = 1 / own.slope;
        level[k] = temperature[k] - (own.value + density * cell_potential(net, j, k)) * per_capacity[k];
        const double at_a = larger(face_flow(s, j, k), 0), at_b = larger(-face_flow(s, j, k + 1), 0);
        const double inverse = 1 / (amount + at_a + at_b + wall * per_capacity[k]);
        known[k] = (s->per_second * energy[k] + source - wall * level[k]) * inverse;
        from_a[k] = at_a * inverse, from_b[k] = at_b * inverse;
    }
    if (net->counts.gases) {
        const int before = j > net->first_branch[e] ? j - 1 : SEGMENTS + net->a[j], last = CELLS - 1;
        const int after = j + 1 < net->first_branch[e + 1] ? j + 1 : SEGMENTS + net->b[j];
        if (from_a[0]) known[0] += from_a[0] * recomposing(problem, j, blend_at(problem, before), p, temperature[0], cell_potential(net, j, 0));
        if (from_b[last])
            known[last] += from_b[last] * recomposing(problem, j, blend_at(problem, after), p, temperature[last], cell_potential(net, j, last));
    }
    copy(s->w.level + c, level, CELLS), copy(s->w.per_capacity + c, per_capacity, CELLS), copy(s->w.known + c, known, CELLS);
    copy(s->w.from_a + c, from_a, CELLS), copy(s->w.from_b + c, from_b, CELLS);
}

/* Afterwards `from_a` and `from_b` refer to the junctions at the ends of the pipe. No two neighbours feed each other,
 * so the two sweeps do not disturb one another. */
static void sweep_pipe(const Warming *s, size_t first, size_t end) {
    double *known = s->w.known, *from_a = s->w.from_a, *from_b = s->w.from_b, value = 0, weight = 1;
    for (size_t c = first; c < end; c++) known[c] = value = known[c] + from_a[c] * value, from_a[c] = weight = flushed(from_a[c] * weight);
    if (!largest(from_b + first, (int)(end - first))) return;
    value = 0, weight = 1;
    for (size_t c = end; c-- > first;) known[c] = value = known[c] + from_b[c] * value, from_b[c] = weight = flushed(from_b[c] * weight);
}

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
    EACH_BRANCH_THAT(curtails, j) w->fed[net->a[j]] -= larger(s->q[j], 0);
    EACH_JUNCTION(i) {
        const int place = SEGMENTS + i;
        const size_t cell = (size_t)CELLS * SEGMENTS + i;
        const Blend feed = {c.feed + i, net->counts.junctions};
        const Sloped own = enthalpy_of(net, blend_at(problem, place), s->p[i], s->before.temperature[cell], net->potentials[i]);
        find_surroundings(problem, s, place, net->counts.pipes + i);
        w->per_capacity[cell] = 1 / own.slope, w->level[cell] = s->before.temperature[cell] - own.value / own.slope;
        w->fed[i] = larger(larger(w->fed[i], s->stage.inflow[i]), 0);
        w->feed[i] = w->fed[i] ? enthalpy_of(net, feed, s->p[i], s->given.temperature[i], net->potentials[i]).value : 0;
        w->weights[i] = s->per_second * larger(s->before.amount[place], 0) + w->fed[i] + w->conductance[place] / own.slope;
        w->sums[i] = s->per_second * (s->before.energy[cell] + s->p[i] * net->place_volumes[place]) + w->fed[i] * w->feed[i] +
                     w->conductance[place] * (w->ground[place] - w->level[cell]);
        note_inflow(problem, s, i, w->fed[i], feed);
    }
}

/* Adds what the end `cell` of segment j brings to junction i. It has a `part` of the enthalpy at the pipe's other end. */
static void join_pipe(const Problem *problem, const Warming *s, int i, int j, size_t cell, double flow, double part) {
    const size_t own = (size_t)CELLS * SEGMENTS + i;
    s->w.weights[i] += flow * (1 - part) + STAGNANT_FLOW;
    s->w.sums[i] += flow * s->w.known[cell] + STAGNANT_FLOW * (s->before.temperature[cell] - s->w.level[own]) / s->w.per_capacity[own];
    note_inflow(problem, s, i, flow, blend_at(problem, j));
}

/* Works out the enthalpy that each preheater or cooler would hold. Gas that is put into a storage is brought to the
 * storage's temperature. */
static void find_held_enthalpies(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    clear(s->w.work, net->counts.elements);
    EACH_BLOCK(block) for (int i = 0; block->work >= 0 && i < block->size; i++)
        s->w.work[block->first + i - SEGMENTS + net->counts.pipes] = problem->work.readings[block->first_reading + block->work * block->size + i];
    EACH_OTHER(e, j) {
        const int from = s->q[j] < 0 ? net->b[j] : net->a[j], to = s->q[j] < 0 ? net->a[j] : net->b[j];
        const int is_stored = storage_of(problem->counts, to) >= 0;
        const int is_bypassed = s->q[j] < 0 || (net->bypasses[e] >= 0 && problem->work.signals[net->bypasses[e]] > 0.5);
        const double temperature = is_stored ? s->given.temperature[to] : is_bypassed ? 0 : s->given.preheat_to[e] + s->given.cool_to[e];
        if (s->q[j] < 0) s->w.work[e] = 0;
        s->w.held[e] = temperature ? enthalpy_of(net, blend_at(problem, SEGMENTS + from), s->p[to], temperature, net->potentials[to]).value : NAN;
        s->w.is_held[e] = is_stored;
        if (from != to) note_inflow(problem, s, to, fabs(s->q[j]), blend_at(problem, SEGMENTS + from));
    }
}

/* Switches the preheaters and coolers by the junctions' enthalpies that were `found`. Returns whether any has changed. */
static int switch_holding(const Problem *problem, const Warming *s) {
    int changed = 0;
    EACH_OTHER(e, j) {
        if (isnan(s->w.held[e]) || s->q[j] < 0) continue;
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
        m.entries[net->junction_ab[e]] += larger(-face_flow(s, first, 0), 0) * s->w.from_b[(size_t)CELLS * first];
        m.entries[net->junction_ba[e]] += larger(face_flow(s, last, CELLS), 0) * s->w.from_a[(size_t)CELLS * last + CELLS - 1];
    }
    EACH_OTHER(e, j) {
        const int to = row[s->q[j] < 0 ? net->a[j] : net->b[j]];
        const double flow = net->a[j] == net->b[j] ? 0 : fabs(s->q[j]);
        if (s->w.is_held[e]) m.diagonal[to] += flow, values[to] += flow * s->w.held[e];
        else m.entries[(s->q[j] < 0 ? net->junction_ab : net->junction_ba)[e]] += flow, values[to] += flow * s->w.work[e];
    }
    solve_means(problem, m, values, 1);
    EACH_JUNCTION(i) s->w.found[i] = values[row[i]];
}

/* Solves for all enthalpies, and leaves those of the junctions in `found`. */
static void solve_enthalpies(const Problem *problem, const Warming *s, double time) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    const size_t cells = (size_t)CELLS * SEGMENTS;
    find_faces(problem, s);
    junction_equations(problem, s, time);
    EACH_SEGMENT(e, j) find_surroundings(problem, s, j, e), segment_equations(problem, s, e, j);
    for (int e = 0; e < net->counts.pipes; e++) {
        const int first = net->first_branch[e], last = net->first_branch[e + 1] - 1;
        const size_t start = (size_t)CELLS * first, end = (size_t)CELLS * (last + 1);
        sweep_pipe(s, start, end);
        join_pipe(problem, s, net->a[first], first, start, larger(-face_flow(s, first, 0), 0), w->from_b[start]);
        join_pipe(problem, s, net->b[last], last, end - 1, larger(face_flow(s, last, CELLS), 0), w->from_a[end - 1]);
    }
    find_held_enthalpies(problem, s);
    EACH_JUNCTION(i) {
        w->found[i] = (s->before.temperature[cells + i] - w->level[cells + i]) / w->per_capacity[cells + i];
        if (!net->counts.gases || !(w->inflow[i] > 0)) continue;
        EACH_GAS(g) OF_GAS(w->inflow_shares, g, i) /= w->inflow[i];
        const Blend met = {w->inflow_shares + i, net->counts.junctions};
        w->sums[i] += w->inflow[i] * recomposing(problem, SEGMENTS + i, met, s->p[i], s->before.temperature[cells + i], net->potentials[i]);
    }
    for (int k = net->supply_count; !s->per_second && k < net->held_count; k++) { /* A storage starts as the case says. */
        const int i = net->supplies[k];
        w->weights[i] = 1 / FAINT;
        w->sums[i] = enthalpy_of(net, blend_at(problem, SEGMENTS + i), s->p[i], s->given.temperature[i], net->potentials[i]).value / FAINT;
    }
    switch_holding(problem, s);
    for (int round = 0; round < HOLDING_ROUNDS && (!round || switch_holding(problem, s)); round++) mix_enthalpies(problem, s);
}

/* Fills in the temperatures of the junctions, the duties and the heat flows of the stage. */
static void conclude_junctions(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    double *flows = s->stage.heat_flows;
    EACH_JUNCTION(i) {
        const size_t cell = (size_t)CELLS * SEGMENTS + i;
        const double linear = w->level[cell] + w->per_capacity[cell] * w->found[i];
        flows[HEAT_FLOW_ENTERED] += w->fed[i] * w->feed[i];
        flows[HEAT_FLOW_LEFT] += (w->fed[i] - s->stage.inflow[i] + s->stage.offtake[i]) * w->found[i];
        flows[HEAT_FLOW_GROUND] += w->conductance[SEGMENTS + i] * (w->ground[SEGMENTS + i] - linear);
        const int is_near = fabs(linear - s->before.temperature[cell]) < 0.01;
        s->stage.temperature[i] = is_near ? linear : temperature_of(net, blend_at(problem, SEGMENTS + i), s->p[i], w->found[i], net->potentials[i], linear);
    }
    EACH_OTHER(e, j) {
        const int from = s->q[j] < 0 ? net->b[j] : net->a[j];
        const double added = w->is_held[e] ? fabs(s->q[j]) * (w->held[e] - w->found[from] - w->work[e]) : 0;
        flows[HEAT_FLOW_STATIONS] += added + s->q[j] * w->work[e];
        s->stage.duty[e] = s->q[j] < 0 ? 0 : fabs(added);
        if (net->air[e])
            s->stage.duty[e] = temperature_of(net, blend_at(problem, SEGMENTS + from), smaller(net->air[e], s->p[from]), w->found[from],
                                              net->potentials[from], s->stage.temperature[from]);
    }
}

/* Completes the stage from the enthalpies, and carries the amounts and the energies on to `stretch` times its length.
 * `ahead` is the time since the stage before. Returns how far a temperature is from its extrapolation at most. */
static double conclude_heat(const Problem *problem, const Warming *s, double stretch, double ahead) {
    const Network *net = problem->net;
    const WarmingView *w = &s->w;
    const double tau = s->per_second ? 1 / s->per_second : 0, per_ahead = ahead ? 1 / ahead : 0;
    double stored = 0, ground = 0, *means = w->ratios, *misses = w->ratios + net->counts.heat_places;
    clear(s->stage.heat_flows, HEAT_FLOW_SIZE);
    conclude_junctions(problem, s);
    for (int e = 0; e < net->counts.pipes; e++) {
        const double at_a = w->found[net->a[net->first_branch[e]]], at_b = w->found[net->b[net->first_branch[e + 1] - 1]];
        for (int j = net->first_branch[e]; j < net->first_branch[e + 1]; j++) {
            const double gain = -tau * CELLS * w->faces[2 * j + 1], amount = (s->before.amount[j] + gain) * (1.0 / CELLS);
            const double work = (s->p[net->a[j]] + s->p[net->b[j]]) * net->place_volumes[j] * (0.5 / CELLS), wall = net->walls[j] * (1.0 / CELLS);
            const size_t c = (size_t)CELLS * j;
            double temperature[CELLS], energy[CELLS], carried[CELLS];
            for (int k = 0; k < CELLS; k++) {
                const double enthalpy = w->known[c + k] + w->from_a[c + k] * at_a + w->from_b[c + k] * at_b;
                temperature[k] = w->level[c + k] + w->per_capacity[c + k] * enthalpy;
                energy[k] = amount * enthalpy - work + wall * temperature[k];
                carried[k] = s->before.energy[c + k] + (energy[k] - s->before.energy[c + k]) * stretch;
            }
            copy(s->now.temperature + c, temperature, CELLS), copy(s->now.energy + c, carried, CELLS);
            s->now.amount[j] = s->before.amount[j] + gain * stretch;
            means[j] = 0;
            for (int k = 0; k < CELLS; k++) means[j] += temperature[k] * (1.0 / CELLS), stored += energy[k];
            ground += w->conductance[j] * (w->ground[j] - means[j]);
        }
    }
    EACH_JUNCTION(i) {
        const size_t place = SEGMENTS + i, cell = (size_t)CELLS * SEGMENTS + i;
        const double gain = tau * net->volume[i] * w->gains[i];
        const double energy = (s->before.amount[place] + gain) * w->found[i] - s->p[i] * net->place_volumes[place];
        s->now.energy[cell] = s->before.energy[cell] + (energy - s->before.energy[cell]) * stretch;
        s->now.amount[place] = s->before.amount[place] + gain * stretch;
        means[place] = s->now.temperature[cell] = s->stage.temperature[i];
        stored += energy;
    }
    for (int k = 0; k < net->counts.heat_places; k++) {
        const double change = means[k] - s->before.mean[k];
        misses[k] = s->now.amount[k] > 0 ? fabs(change - ahead * s->before.trend[k]) : 0;
        s->now.trend[k] = change * per_ahead, s->now.mean[k] = means[k];
    }
    s->stage.heat_flows[HEAT_FLOW_GROUND] += ground;
    *s->stage.heat_stored = stored;
    return largest(misses, net->counts.heat_places);
}

static Warming warming_for(const Problem *problem, double *stage, double per_second, int stages) {
    return (Warming){per_second, stage, stage + problem->counts->nodes, stage_view(problem->counts, stage), latest_warmth(problem, stages),
                     latest_warmth(problem, 1), warming_of(problem), heating_of(problem)};
}

/* Solves the θ step over h whose `stage` has its pressures, flows and readings, and is the latest of the step's.
 * Raises the `miss` to that of the temperatures. */
static int solve_heat(const Problem *problem, double h, double theta, double ahead, double *stage, double *miss) {
    const Warming s = warming_for(problem, stage, 1 / (theta * h), problem->stages - 1);
    solve_enthalpies(problem, &s, *problem->memory.time + problem->at);
    const double missed = conclude_heat(problem, &s, 1 / theta, ahead);
    if (theta == 1) *miss = larger(*miss, missed / (OF_TEMPERATURE * problem->net->of_pressure));
    return isfinite(*s.stage.heat_stored) ? SOLVED : TROUBLE_NOT_FINITE;
}
