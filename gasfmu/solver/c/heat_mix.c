/* How the temperatures act on the pressures and the flows.
 *
 * The laws know one temperature. So the room and the viscosity that the gas has at another one become factors on
 * their local mix, as a change of its make-up does. Before each stage those are worked out for the temperatures
 * that are *assumed*, which are extrapolated from the stages before. heat.c then finds the true ones.
 */

static double pressure_at(const Problem *problem, const double *x, int place) {
    return place < SEGMENTS ? (x[problem->net->a[place]] + x[problem->net->b[place]]) / 2 : x[place - SEGMENTS];
}

/* Multiplies the volume ratio, which is the line mix[0] + mix[stride] × pressure, by another that is known at p. */
static inline void swell(double *mix, size_t stride, double p, double room, double room_slope) {
    const double plain = mix[0] + mix[stride] * p;
    mix[stride] = plain * room_slope + mix[stride] * room;
    mix[0] = plain * room - mix[stride] * p;
}

static double *mix_of(const Problem *problem, const Block *block) {
    return problem->work.signals + block->first_signal + (block->set_points - block->mixes) * block->size;
}

/* A device has the gas of the junction that it flows from in the state `latest`. */
static void warm_devices(const Problem *problem, const double *assumed, const double *x, const double *latest) {
    const Network *net = problem->net;
    EACH_BLOCK(block) for (int i = 0, j = block->first; block->mixes && j >= SEGMENTS && i < block->size; i++, j++) {
        const int node = net->a[j] == net->b[j] ? net->a[j] : upstream_of(problem, latest, j), place = SEGMENTS + node;
        const Ratios found = ratios_of(net, blend_at(problem, place), x[node], assumed[place], 0);
        double *mix = mix_of(problem, block) + i;
        swell(mix, block->size, x[node], found.room, found.room_slope);
        if (block->work < 0 || net->offset) continue;
        const double exponent = compression_exponent(net, blend_at(problem, place), latest[net->a[j]], latest[net->b[j]], assumed[place]);
        mix[MIX_EXPONENT * block->size] = larger(exponent, 1.02) / net->gas[GAS_ISENTROPIC_EXPONENT];
    }
}

/* Turns the signals in the work space into those for the `assumed` temperatures, near the state `x`. The plain
 * ones are kept. A node has the mean room of its own volume and the half segments beside it. */
static void warm_signals(const Problem *problem, const double *assumed, const double *x, const double *latest) {
    const Network *net = problem->net;
    const WarmingView w = warming_of(problem);
    const int n = net->counts.nodes, segments = SEGMENTS;
    double *rooms = w.node_ratios, *slopes = w.node_ratios + n, *pipes = segments ? mix_of(problem, net->block + 1) : NULL;
    Ratios *ratios = (Ratios *)w.ratios;
    copy(w.plain, problem->work.signals, net->counts.heat_signals);
    clear(w.node_ratios, 2 * (size_t)n);
    for (int j = 0; j < segments; j++) ratios[j] = ratios_of(net, blend_at(problem, j), (x[net->a[j]] + x[net->b[j]]) / 2, assumed[j], 1);
    for (int j = 0; j < segments; j++) {
        const int a = net->a[j], b = net->b[j];
        const double p = (x[a] + x[b]) / 2, room = net->half[j] * ratios[j].room, slope = net->half[j] * ratios[j].room_slope;
        swell(pipes + j, segments, p, ratios[j].room, ratios[j].room_slope);
        pipes[MIX_VISCOSITY * segments + j] *= ratios[j].viscosity;
        rooms[a] += room + slope * (x[a] - p), slopes[a] += slope;
        rooms[b] += room + slope * (x[b] - p), slopes[b] += slope;
    }
    EACH_JUNCTION(i) if (net->volume[i]) {
        const Ratios own = ratios_of(net, blend_at(problem, segments + i), x[i], assumed[segments + i], 0);
        rooms[i] += net->volume[i] * own.room, slopes[i] += net->volume[i] * own.room_slope;
    }
    double *nodes = mix_of(problem, net->block);
    for (int i = 0; i < n; i++) swell(nodes + i, n, x[i], rooms[i] / net->room[i], slopes[i] / net->room[i]);
    warm_devices(problem, assumed, x, latest);
}

/* The warmth that the next stage starts from. */
static WarmthView latest_warmth(const Problem *problem, int stages) {
    return warmth_view(problem->counts, stages ? warming_of(problem).warmth : heat_of(problem).warmth);
}

/* Prepares the stage that lies `ahead` of the `latest` one, and is guessed to be `x`. The temperature of a junction
 * without a volume of its own may jump, so it is not extrapolated. */
static void assume_temperatures(const Problem *problem, double ahead, const double *x, const double *latest) {
    const WarmthView before = latest_warmth(problem, problem->stages), now = latest_warmth(problem, 1);
    const double closing = ahead / (ahead + CATCHING_UP), *volumes = problem->net->place_volumes;
    for (int k = 0; k < problem->counts->heat_places; k++)
        now.assumed[k] = before.assumed[k] + closing * (before.mean[k] - before.assumed[k]) + (volumes[k] > 0 ? ahead : 0) * before.trend[k];
    warm_signals(problem, now.assumed, x, latest);
}
