/* The terms by which the temperatures act on the laws, which mirror solver/c/heat_mix.c for one gas. */

/* The slopes of the table are differences over this many pascals, and this many kelvins. */
#define PRESSURE_NUDGE 10.0
#define TEMPERATURE_NUDGE 1e-3
/* A flow below the exchange of gas at rest is the noise of rounding, and its change carries no heat. */
#define IS_FLOWING(flow) (fabs(flow) > STAGNANT_FLOW)
#define ONE_GAS ((Blend){NULL, 0})

/* One stage of the tape. `d` stands for the change, of which it has only the places, and `v` has numbers. */
typedef struct {
    const Linearised *lin;
    const Network *net;
    Places at;
    TapedView taped;
    HeatingView given;
    DriftView d;
    SlopesView v;
    int segments, places, cells, signals, set_points;
    double tau, per_second; /* of the whole step */
} Heated;

#define AT(part) ((int)(h->d.part - h->lin->matrix))
/* The place of a taped signal. */
#define SIGNAL(entry) (h->set_points + (int)(&(entry) - h->taped.set_points))
/* A term for a size, which moves only with a parameter. */
#define ADD_SIZE(to, factor, from) do { if (h->lin->has_parameters) ADD_ANY(to, factor, from); } while (0)
#define EACH_PIPE_SEGMENT(e, j) \
    for (int e = 0; e < net->counts.pipes; e++) for (int j = net->first_branch[e]; j < net->first_branch[e + 1]; j++)
#define EACH_OTHER_ELEMENT(e, j) for (int e = net->counts.pipes, j = h->segments; e < net->counts.elements; e++, j++)
#define EACH_NODE_JOINING(i) for (int i = 0; i < net->counts.junctions; i++)
#define JUNCTION_CELL(i) (CELLS * h->segments + (i))
/* The place of a junction's enthalpy. Until that is solved for, it has the right side of its equation. */
#define FOUND(i) (AT(enthalpy) + JUNCTION_CELL(net->junction_row[i]))

static Heated heated(const Linearised *lin, Places at, TapedView taped) {
    const Counts *counts = &lin->net->counts;
    const int segments = lin->net->first_branch[counts->pipes], loads = signals_size(counts) - counts->set_points;
    const double tau = *taped.at;
    return (Heated){lin, lin->net, at, taped,
                    heating_view(counts, taped.set_points + (lin->net->first_heating - loads)),
                    drift_view(counts, lin->matrix + change_size(counts)), slopes_view(counts, lin->heat),
                    segments, segments + counts->junctions, CELLS * segments + counts->junctions, at.demand, at.demand + loads, tau, tau ? 1 / tau : 0};
}

static double pressure_in(const Heated *h, const double *p, int place) {
    return place < h->segments ? (p[h->net->a[place]] + p[h->net->b[place]]) / 2 : p[place - h->segments];
}

static double place_pressure(const Heated *h, int place) { return pressure_in(h, h->taped.x, place); }

static Term *pressure_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    for (int j = 0; j < h->segments; j++) SET(AT(pressure) + j, 0.5, net->a[j]), ADD(AT(pressure) + j, 0.5, net->b[j]);
    EACH_NODE_JOINING(i) SET(AT(pressure) + h->segments + i, 1, i);
    return term;
}

/* The room as a line in the pressure, the slope that compression adds to it by warming, and the viscosity. */
typedef struct {
    double room, room_slope, warming, viscosity, capacity, specific_heat;
} Factors;

static Factors factors_of(const Heated *h, int place, double p, double temperature) {
    const Network *net = h->net;
    const double reference = net->reference_temperature, within = fitted(net, p, temperature);
    Series rooms, slopes, viscosities;
    find_series(net, PROPERTY_ROOM, ONE_GAS, &p, 1, &rooms, &slopes);
    find_series(net, PROPERTY_VISCOSITY, ONE_GAS, &p, 1, &viscosities, NULL);
    const Sloped room = at_temperature(reference, &rooms, 0, within);
    const double inverse = 1 / rooms.factors[0][0], ratio = room.value * inverse;
    const double slope = net->offset ? 0 : per_pascal(net, p) * (at_temperature(reference, &slopes, 0, within).value - ratio * slopes.factors[0][0]) * inverse;
    const double specific_heat = enthalpy_of(net, ONE_GAS, p, temperature, 0).slope;
    const double capacity = h->taped.first_amount[place] * specific_heat + net->walls[place];
    const double warming = capacity > 0 ? room.slope * inverse * net->place_volumes[place] * within * room.slope / (room.value * capacity) : 0;
    return (Factors){ratio - slope * p, slope, warming, at_temperature(reference, &viscosities, 0, within).value / viscosities.factors[0][0],
                     capacity, specific_heat};
}

static double exponent_ratio(const Network *net, double pa, double pb, double temperature) {
    return larger(compression_exponent(net, ONE_GAS, pa, pb, temperature), 1.02) / net->gas[GAS_ISENTROPIC_EXPONENT];
}

static int mix_place(const Heated *h, const Block *block, int which, int i) {
    return h->signals + block->first_signal + (block->set_points - block->mixes + which) * block->size + i;
}

/* The place of the room at no pressure or, if `which` is 1, of its slope. */
static int line_place(const Heated *h, int place, int which) {
    return place < h->segments ? mix_place(h, h->net->block + 1, which, place) : (which ? AT(room_slope) : AT(room)) + place - h->segments;
}

/* Each node `i` to which place k belongs, with the `share` that the place has in its volume. */
#define EACH_NODE_OF(k, i, share)                                                                                   \
    for (int is_segment_ = k < h->segments, end_ = 0, i; end_ <= is_segment_; end_++)                               \
        for (double share = (i = is_segment_ ? (end_ ? net->b : net->a)[k] : k - h->segments,                       \
                             (is_segment_ ? net->half[k] : net->volume[i]) / net->room[i]); share; share = 0)

/* From the temperatures and the pressures that a step starts with to the factors of each place. */
static Term *factor_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    for (int k = 0; k < h->places; k++) {
        const int is_segment = k < h->segments;
        const double p = pressure_in(h, h->taped.first_p, k), temperature = h->taped.first_mean[k];
        const Factors own = factors_of(h, k, p, temperature), denser = factors_of(h, k, p + PRESSURE_NUDGE, temperature);
        const Factors warmer = factors_of(h, k, p, temperature + TEMPERATURE_NUDGE);
        h->v.own_room[k] = own.room, h->v.own_slope[k] = own.room_slope, h->v.warming[k] = own.warming;
#define FOLLOW(place, part)                                                   \
    SET(place, (warmer.part - own.part) / TEMPERATURE_NUDGE, AT(mean) + k), \
        ADD(place, (denser.part - own.part) / PRESSURE_NUDGE, AT(pressure) + k)
        FOLLOW(line_place(h, k, 0), room), FOLLOW(line_place(h, k, 1), room_slope), FOLLOW(AT(warming) + k, warming);
        if (is_segment) FOLLOW(mix_place(h, net->block + 1, MIX_VISCOSITY, k), viscosity);
        if (!own.warming) continue;
        ADD(AT(warming) + k, -own.warming * own.specific_heat / own.capacity, AT(amount) + k);
        ADD_SIZE(AT(warming) + k, -own.warming / own.capacity, AT(walls) + k);
        ADD_SIZE(AT(warming) + k, own.warming / net->place_volumes[k], AT(volumes) + k);
    }
    return term;
}

static Term *device_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    const double *p = h->taped.first_p;
    for (const Block *block = net->block + 1; block < net->block + net->blocks; block++)
        for (int i = 0, j = block->first; block->mixes && j >= h->segments && i < block->size; i++, j++) {
            const int a = net->a[j], b = net->b[j], place = h->segments + (h->taped.x[net->counts.nodes + j] < 0 ? b : a);
            for (int which = 0; which < 2; which++) SET(mix_place(h, block, which, i), 1, line_place(h, place, which));
            if (block->work < 0 || net->offset || block->mixes <= MIX_EXPONENT) continue;
            const int to = mix_place(h, block, MIX_EXPONENT, i);
            const double temperature = h->taped.first_mean[place], own = exponent_ratio(net, p[a], p[b], temperature);
            SET(to, (exponent_ratio(net, p[a], p[b], temperature + TEMPERATURE_NUDGE) - own) / TEMPERATURE_NUDGE, AT(mean) + place);
            ADD(to, (exponent_ratio(net, p[a] + PRESSURE_NUDGE, p[b], temperature) - own) / PRESSURE_NUDGE, a);
            ADD(to, (exponent_ratio(net, p[a], p[b] + PRESSURE_NUDGE, temperature) - own) / PRESSURE_NUDGE, b);
        }
    return term;
}

/* Adds to each node from `to` on the mean of the places beside it: of their room, its slope or their warming, as
 * `which` is 0, 1 or 2. These have the `values`, whose `means` it leaves. */
static Term *mean_terms(const Heated *h, int to, int which, const double *values, double *means, Term *term) {
    const Network *net = h->net;
    clear(means, net->counts.nodes);
    for (int k = 0; k < h->places; k++) EACH_NODE_OF(k, i, share) means[i] += share * values[k];
    for (int k = 0; k < h->places; k++)
        EACH_NODE_OF(k, i, share) {
            ADD(to + i, share, which < 2 ? line_place(h, k, which) : AT(warming) + k);
            ADD_SIZE(to + i, (k < h->segments ? 0.5 : 1) * (values[k] - means[i]) / net->room[i], AT(volumes) + k);
        }
    return term;
}

/* Gives all mix signals the lines of gas that keeps its temperature, and the `drift` the room that each node wants. */
static Term *mix_terms(const Heated *h, Term *term) {
    const int n = h->net->counts.nodes, line = mix_place(h, h->net->block, 0, 0);
    term = device_terms(h, factor_terms(h, term));
    for (int i = 0; i < 2 * n; i++) SET(line + i, 0, 0);
    term = mean_terms(h, line, 0, h->v.own_room, h->v.room, term);
    term = mean_terms(h, line + n, 1, h->v.own_slope, h->v.slope, term);
    for (int i = 0; i < n; i++)
        SET(AT(drift) + i, 1, line + i), ADD(AT(drift) + i, h->taped.first_p[i], line + n + i), ADD(AT(drift) + i, h->v.slope[i], i);
    return term;
}

/* The slope of the line of a node, with its warming. */
static double node_slope(const Heated *h, int i) {
    return h->taped.set_points[mix_place(h, h->net->block, 1, i) - h->set_points];
}

/* Draws the lines at the first stage of a step, and moves those of the nodes on to the stage. */
static Term *terms_before_flows(const Linearised *lin, Places at, TapedView taped, Term *term) {
    const Heated own = heated(lin, at, taped), *h = &own;
    const Network *net = h->net;
    const int n = net->counts.nodes, line = mix_place(h, net->block, 0, 0);
    const double rate = 1 / (net->fixed_step ? larger(net->step, HEAT_STEP) : HEAT_STEP / net->fineness);
    if (*taped.is_first) term = mean_terms(h, line + n, 2, h->v.warming, h->v.room, mix_terms(h, term));
    for (int i = 0; i < n; i++) {
        if (*taped.is_first) {
            *term++ = (Term){AT(drift) + i, AT(applied) + i, rate, -rate};
            ADD(AT(applied) + i, -taped.first_p[i], line + n + i), ADD(AT(applied) + i, -node_slope(h, i), i);
        }
        SET(line + i, 1, AT(applied) + i), ADD(line + i, *taped.at, AT(drift) + i);
    }
    return term;
}

/* The room that the nodes have at the end of a step. */
static Term *applying_terms(const Heated *h, Term *term) {
    const int n = h->net->counts.nodes, line = mix_place(h, h->net->block, 0, 0);
    for (int i = 0; i < n; i++)
        SET(AT(applied) + i, 1, line + i), ADD(AT(applied) + i, h->taped.x[i], line + n + i), ADD(AT(applied) + i, node_slope(h, i), i);
    return term;
}
