/* The energy equation, for the pressures and the mean flows of an inner step. For each cell of a pipe and each
 * junction, with the amount m, the enthalpy H, the volume V and the wall's heat capacity C:
 *
 *     d(m H − p V + C T)/dt = Σ inflow × its H − outflow × H + G (ground's T − T)
 *
 * It takes one step of implicit Euler, in which H is a straight line in T, and gas has the enthalpy of the cell that
 * it comes from. So the energy is conserved to rounding, and no temperature overshoots. One sweep each way along a
 * pipe gives each cell's H in terms of those at the pipe's ends, which leaves a matrix for the junctions.
 *
 * Tracked gases move by their own method. Gas that enters a place is therefore given that place's make-up at the
 * same temperature, and only what meets at a junction or in a storage has a heat of mixing.
 */

/* Preheaters and coolers are switched on and off in at most this many rounds. */
#define HOLDING_ROUNDS 8
#define CELL(k, place) ((k) * PLACES + (place))

/* A step of 1/`per_second`, which is 0 for a steady state. It ends at the `stage`. */
typedef struct {
    double per_second;
    const double *p;
    StageView stage;
    WarmthView before, after;
    WarmingView w;
    HeatingView given;
} Warming;

/* The flow from a to b at face k of segment j, of which there are CELLS + 1. */
static inline double face_flow(const Warming *s, int j, int k) { return s->w.first_face[j] + k * s->w.face_change[j]; }

/* A half segment gains its portion of what its node gains. */
static void find_faces(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    double *gains = s->w.gains;
    sum_gains(problem, s->w.flows, gains);
    EACH_JUNCTION(i) gains[i] += s->w.entering[i] - s->w.offtake[i];
    for (int i = 0, n = net->counts.nodes; i < n; i++) gains[i] *= (s->per_second > 0) / net->room[i];
    for (int j = 0, segments = SEGMENTS; j < segments; j++) {
        s->w.first_face[j] = s->w.flows[j] + net->half[j] * gains[net->a[j]];
        s->w.face_change[j] = -net->half[j] * (gains[net->a[j]] + gains[net->b[j]]) * (1.0 / CELLS);
    }
}

/* That of a junction is far less, so that its pipes decide its temperature. */
static double least_conductance(const Network *net, int wall) { return wall < net->counts.pipes ? LEAST_CONDUCTANCE : 1e-6 * LEAST_CONDUCTANCE; }

static void find_surroundings(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    for (int wall = 0, place = 0; wall < net->counts.heated_walls; wall++)
        for (const int end = wall < net->counts.pipes ? net->first_branch[wall + 1] : place + 1; place < end; place++) {
            const double least = s->per_second ? 0 : least_conductance(net, wall);
            s->w.conductance[place] = larger(s->given.heat_transfer[wall] * net->surfaces[place], least);
            s->w.ground[place] = s->given.ground_temperature[wall];
        }
}

/* Leaves  T = level + per_capacity × H  for each cell, as the tangent at its last temperature. */
static void linearise_enthalpies(const Problem *problem, const Warming *s) {
    const Network *net = problem->net;
    const double reference = net->reference_temperature;
    for (size_t first = 0; first < PLACES; first += LANES) {
        const double *p = s->w.pressures + first;
        Lanes density, within, found[2];
        Series series;
        find_series(net, PROPERTY_ENTHALPY, blend_at(problem, (int)first), p, LANES, &series, NULL);
        EACH_LANE density[l] = net->standard_density;
        if (net->counts.gases) EACH_LANE density[l] = density_of(net, blend_at(problem, (int)first + l));
        for (size_t cell = first; cell < CELL(first < (size_t)SEGMENTS ? CELLS : 1, 0); cell += PLACES) {
            EACH_LANE within[l] = fitted(net, p[l], s->before.temperature[cell + l]);
            EACH_LANE {
                const Sloped own = at_temperature(reference, &series, l, within[l]);
                found[1][l] = 1 / own.slope;
                found[0][l] = within[l] - (own.value + density[l] * net->potentials[cell + l]) * found[1][l];
            }
            store_lanes(s->w.level + cell, net->counts.cells, found, 2, LANES);
        }
    }
}

/* Leaves  H = known + from_a × (H of the cell before) + from_b × (H of the cell after)  for cell k of each segment. */
static void cell_equations(const Problem *problem, const Warming *s, int k, double *restrict known, double *restrict from_a,
                           double *restrict from_b) {
    const double *level = s->w.level + CELL(k, 0), *per_capacity = s->w.per_capacity + CELL(k, 0), *energy = s->before.energy + CELL(k, 0);
    const double *walls = problem->net->walls, *volumes = problem->net->place_volumes, per_second = s->per_second;
    const WarmingView w = s->w;
    const double *amount = s->before.amount;
    for (int j = 0, segments = SEGMENTS; j < segments; j++) {
        const double at_a = larger(w.first_face[j] + k * w.face_change[j], 0), at_b = larger(-w.first_face[j] - (k + 1) * w.face_change[j], 0);
        const double wall = (per_second * walls[j] + w.conductance[j]) * (1.0 / CELLS);
        const double source = (per_second * w.pressures[j] * volumes[j] + w.conductance[j] * w.ground[j]) * (1.0 / CELLS);
        const double inverse = 1 / (per_second * amount[j] * (1.0 / CELLS) + at_a + at_b + wall * per_capacity[j]);
        known[j] = (per_second * energy[j] + source - wall * level[j]) * inverse;
        from_a[j] = at_a * inverse, from_b[j] = at_b * inverse;
    }
}

/* What gas gains in enthalpy at the last temperature of a cell, if it is given the make-up of the cell's place. */
static double recomposing(const Problem *problem, WarmthView warmth, size_t cell, double p, Blend from) {
    const double temperature = warmth.temperature[cell], potential = problem->net->potentials[cell];
    const Blend own = blend_at(problem, (int)(cell % PLACES));
    int differs = 0;
    EACH_GAS(g) differs |= fabs(own.shares[g * own.stride] - from.shares[g * from.stride]) > FAINT;
    return differs ? enthalpy_of(problem->net, own, p, temperature, potential).value - enthalpy_of(problem->net, from, p, temperature, potential).value : 0;
}

static void recompose_inflows(const Problem *problem, const Warming *s, int first, int last) {
    for (int j = first; j <= last; j++) {
        const Blend before = blend_at(problem, j > first ? j - 1 : SEGMENTS + problem->net->a[j]);
        const Blend after = blend_at(problem, j < last ? j + 1 : SEGMENTS + problem->net->b[j]);
        const size_t end = CELL(CELLS - 1, j);
        if (s->w.from_a[j]) s->w.known[j] += s->w.from_a[j] * recomposing(problem, s->before, j, s->w.pressures[j], before);
        if (s->w.from_b[end]) s->w.known[end] += s->w.from_b[end] * recomposing(problem, s->before, end, s->w.pressures[j], after);
    }
}

/* Afterwards `from_a` and `from_b` refer to the junctions at the ends of the pipe. No two neighbours feed each other,
 * so the two sweeps do not disturb one another. */
static void sweep_pipe(const Problem *problem, const Warming *s, int first, int last) {
    double *restrict known = s->w.known, *restrict from_a = s->w.from_a, *restrict from_b = s->w.from_b;
    double value = 0, weight = 1, least = 0;
    const size_t places = PLACES;
    for (int j = first; j <= last; j++, weight = flushed(weight)) {
        least = smaller(smaller(face_flow(s, j, 1), face_flow(s, j, CELLS)), least);
        for (size_t c = j; c < CELLS * places; c += places) known[c] = value = known[c] + from_a[c] * value, from_a[c] = weight *= from_a[c];
    }
    value = 0, weight = 1;
    for (int j = last; least < 0 && j >= first; j--, weight = flushed(weight))
        for (int k = CELLS - 1; k >= 0; k--) {
            const size_t c = k * places + j;
            known[c] = value = known[c] + from_b[c] * value, from_b[c] = weight *= from_b[c];
        }
}
