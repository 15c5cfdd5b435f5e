/* How the temperatures act on the pressures and the flows.
 *
 * The laws know one temperature. So the room and the viscosity that the gas has at another one become factors on
 * their local mix, as a change of its make-up does. Before each inner step, the factor on the room of each node
 * and branch is drawn as a *line*:  room + slope × (p − pivot) + drift × time.
 *
 * A node's line has the slope along which compression warms its gas. That part has to be implicit, since any lag
 * in it would feed pressure waves. All else reaches a node through its drift, so that its room never jumps.
 */

static void find_pressures(const Problem *problem, const double *x) {
    const int *a = problem->net->a, *b = problem->net->b, segments = SEGMENTS;
    double *restrict pressures = warming_of(problem).pressures;
    for (int j = 0; j < segments; j++) pressures[j] = (x[a[j]] + x[b[j]]) / 2;
    copy(pressures + segments, x, problem->counts->junctions);
}

/* Works out the factors of the gas at each place. A volume V with the heat capacity C warms by V T (dv/dT)/v / C
 * for each pascal, which gives the `warming_slope`. */
static void find_factors(const Problem *problem, WarmthView warmth, int is_steady) {
    const Network *net = problem->net;
    const WarmingView w = warming_of(problem);
    const double reference = net->reference_temperature, is_gas = !net->offset, moves = !is_steady;
    for (size_t first = 0; first < PLACES; first += LANES) {
        const double *p = w.pressures + first, *volumes = net->place_volumes + first, *capacities = warmth.capacity + first;
        Series rooms, slopes, viscosities;
        Lanes within, found[4];
        find_series(net, PROPERTY_ROOM, blend_at(problem, (int)first), p, LANES, &rooms, &slopes);
        find_series(net, PROPERTY_VISCOSITY, blend_at(problem, (int)first), p, LANES, &viscosities, NULL);
        EACH_LANE within[l] = fitted(net, p[l], warmth.mean[first + l]);
        EACH_LANE {
            const Sloped room = at_temperature(reference, &rooms, l, within[l]);
            const double inverse = 1 / rooms.factors[0][l], ratio = room.value * inverse;
            found[0][l] = ratio;
            found[1][l] = is_gas * per_pascal(net, p[l]) * (at_temperature(reference, &slopes, l, within[l]).value - ratio * slopes.factors[0][l]) * inverse;
            const double warming = volumes[l] * within[l] * room.slope / (room.value * capacities[l] + 1e-100);
            found[2][l] = capacities[l] > 0 ? moves * room.slope * inverse * warming : 0;
            found[3][l] = at_temperature(reference, &viscosities, l, within[l]).value / viscosities.factors[0][l];
        }
        store_lanes(w.own_room + first, PLACES, found, 4, LANES);
    }
}

/* A node has the mean room of its own volume and the half segments beside it. */
static void draw_node_lines(const Problem *problem, const double *x, int is_steady) {
    const Network *net = problem->net;
    const WarmingView w = warming_of(problem);
    const int n = net->counts.nodes, segments = SEGMENTS;
    const double *applied = heat_of(problem).room, rate = 1 / (net->fixed_step ? larger(net->step, HEAT_STEP) : HEAT_STEP / net->fineness);
    double *restrict room = w.room, *restrict slope = w.slope;
    clear(room, n), clear(slope, n), copy(w.pivot, x, n);
    for (int j = 0; j < segments; j++) {
        const int a = net->a[j], b = net->b[j];
        const double rise = w.own_slope[j] * (x[b] - x[a]) / 2, steepness = net->half[j] * (w.own_slope[j] + w.warming_slope[j]);
        room[a] += net->half[j] * (w.own_room[j] - rise), slope[a] += steepness;
        room[b] += net->half[j] * (w.own_room[j] + rise), slope[b] += steepness;
    }
    EACH_JUNCTION(i) {
        room[i] += net->volume[i] * w.own_room[segments + i];
        slope[i] += net->volume[i] * (w.own_slope[segments + i] + w.warming_slope[segments + i]);
    }
    for (int i = 0; i < n; i++) {
        const double inverse = 1 / net->room[i], wanted = room[i] * inverse;
        room[i] = is_steady ? wanted : applied[i], slope[i] *= inverse;
        w.drift[i] = (wanted - room[i]) * rate;
    }
}

/* Draws the lines for a step from the state `x` with that `warmth`. A device has the gas that flows into it. */
static void draw_lines(const Problem *problem, WarmthView warmth, const double *x, int is_steady) {
    const Network *net = problem->net;
    const WarmingView w = warming_of(problem);
    const int n = net->counts.nodes, segments = SEGMENTS;
    find_pressures(problem, x);
    find_factors(problem, warmth, is_steady);
    draw_node_lines(problem, x, is_steady);
    copy(w.pivot + n, w.pressures, segments), copy(w.room + n, w.own_room, segments), copy(w.slope + n, w.own_slope, segments);
    EACH_BLOCK(block) for (int j = block->first; block->mixes && j >= segments && j < block->first + block->size; j++) {
        const int place = segments + upstream_of(problem, x, j);
        w.pivot[n + j] = w.pressures[place], w.room[n + j] = w.own_room[place], w.slope[n + j] = w.own_slope[place];
        if (block->work < 0 || net->offset) continue;
        const double exponent = compression_exponent(net, blend_at(problem, place), x[net->a[j]], x[net->b[j]], warmth.mean[place]);
        w.exponent[j - segments] = larger(exponent, 1.02) / net->gas[GAS_ISENTROPIC_EXPONENT];
    }
}

/* Puts the lines, at that time into the step, onto the plain signals in the work space. */
static void warm_signals(const Problem *problem, double at) {
    const Network *net = problem->net;
    const WarmingView w = warming_of(problem);
    for (const Block *block = net->block; block < net->block + net->blocks; block++) {
        const int size = block->size, first = block->first + (block > net->block ? net->counts.nodes : 0);
        const double *restrict pivot = w.pivot + first, *restrict room = w.room + first, *restrict slope = w.slope + first;
        const double *restrict drift = w.drift + first;
        double *mix = problem->work.signals + block->first_signal + (block->set_points - block->mixes) * size;
        double *restrict ratio = mix + MIX_VOLUME_RATIO * size, *restrict rise = mix + MIX_VOLUME_RATIO_SLOPE * size;
        if (!block->mixes) continue;
        for (int i = 0; i < size; i++) {
            const double plain = ratio[i] + rise[i] * pivot[i], factor = room[i] + at * drift[i];
            rise[i] = plain * slope[i] + rise[i] * factor;
            ratio[i] = plain * factor - rise[i] * pivot[i];
        }
        if (block == net->block) continue;
        if (block->first < SEGMENTS) for (int i = 0; i < size; i++) mix[MIX_VISCOSITY * size + i] *= w.viscosity[i];
        if (block->work >= 0 && !net->offset && block->mixes > MIX_EXPONENT) copy(mix + MIX_EXPONENT * size, w.exponent + block->first - SEGMENTS, size);
    }
}

static WarmthView kept_warmth(const Problem *problem) { return warmth_view(problem->counts, heat_of(problem).warmth); }

/* The same for the state in the memory. */
static void warm_as_kept(const Problem *problem) {
    draw_lines(problem, kept_warmth(problem), problem->memory.stage, 0);
    warm_signals(problem, 0);
}
