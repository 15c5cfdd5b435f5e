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
    WarmthView now;
    HeatingView given;
    DriftView d;
    SlopesView v;
    int segments, signals;
    double tau, per_second;
} Heated;

#define AT(part) ((int)(h->d.part - h->lin->matrix))
/* The place of a taped signal. */
#define SIGNAL(entry) (h->signals + (int)(&(entry) - h->taped.signals))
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
    const double tau = *taped.duration * *taped.theta;
    return (Heated){lin, lin->net, at, taped, warmth_view(counts, taped.warmth),
                    heating_view(counts, taped.signals + lin->net->first_heating),
                    drift_view(counts, lin->matrix + change_size(counts)), slopes_view(counts, lin->heat),
                    counts->heat_places - counts->junctions, at.demand, tau, tau ? 1 / tau : 0};
}

static double place_pressure(const Heated *h, int place) {
    const double *p = h->taped.x;
    return place < h->segments ? (p[h->net->a[place]] + p[h->net->b[place]]) / 2 : p[place - h->segments];
}

static Term *pressure_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    for (int j = 0; j < h->segments; j++) SET(AT(pressure) + j, 0.5, net->a[j]), ADD(AT(pressure) + j, 0.5, net->b[j]);
    EACH_NODE_JOINING(i) SET(AT(pressure) + h->segments + i, 1, i);
    return term;
}

/* The room as a line in the pressure, and the viscosity. */
static Ratios line_of(const Network *net, double p, double temperature, int with_viscosity) {
    Ratios found = ratios_of(net, ONE_GAS, p, temperature, with_viscosity);
    found.room -= found.room_slope * p;
    return found;
}

static double exponent_ratio(const Network *net, double pa, double pb, double temperature) {
    return larger(compression_exponent(net, ONE_GAS, pa, pb, temperature), 1.02) / net->gas[GAS_ISENTROPIC_EXPONENT];
}

static int mix_place(const Heated *h, const Block *block, int which, int i) {
    return h->signals + block->first_signal + (block->set_points - block->mixes + which) * block->size + i;
}

/* From the assumed temperatures and the latest pressures to the mix signals. */
static Term *mix_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    const Block *nodes = net->block;
    const double *x = h->taped.x, *signals = h->taped.signals;
    for (int i = 0; i < 2 * net->counts.nodes; i++) SET(mix_place(h, nodes, 0, i), 0, 0);
    for (int k = 0; k < net->counts.heat_places; k++) {
        const int is_segment = k < h->segments, i = k - h->segments;
        const double p = place_pressure(h, k), temperature = h->now.assumed[k];
        const Ratios own = line_of(net, p, temperature, is_segment), denser = line_of(net, p + PRESSURE_NUDGE, temperature, is_segment);
        const Ratios warmer = line_of(net, p, temperature + TEMPERATURE_NUDGE, is_segment);
        const int room = is_segment ? mix_place(h, nodes + 1, 0, k) : AT(room) + i;
        const int slope = is_segment ? mix_place(h, nodes + 1, 1, k) : AT(room_slope) + i;
#define FOLLOW(place, part)                                                      \
    SET(place, (warmer.part - own.part) / TEMPERATURE_NUDGE, AT(assumed) + k), \
        ADD(place, (denser.part - own.part) / PRESSURE_NUDGE, AT(pressure) + k)
        FOLLOW(room, room), FOLLOW(slope, room_slope);
        if (is_segment) FOLLOW(mix_place(h, nodes + 1, MIX_VISCOSITY, k), viscosity);
        for (int end = 0; end <= is_segment; end++)
            for (int which = 0; which < 2; which++) {
                const int node = is_segment ? (end ? net->b : net->a)[k] : i, to = mix_place(h, nodes, which, node);
                const double gap = (which ? own.room_slope : own.room) - signals[to - h->signals];
                ADD_ANY(to, (is_segment ? net->half[k] : net->volume[i]) / net->room[node], which ? slope : room);
                ADD_SIZE(to, (is_segment ? 0.5 : 1) * gap / net->room[node], AT(volumes) + k);
            }
    }
    for (const Block *block = nodes + 1; block < nodes + net->blocks; block++)
        for (int i = 0, j = block->first; block->mixes && j >= h->segments && i < block->size; i++, j++) {
            const int a = net->a[j], b = net->b[j], node = x[net->counts.nodes + j] < 0 ? b : a;
            SET(mix_place(h, block, 0, i), 1, AT(room) + node), SET(mix_place(h, block, 1, i), 1, AT(room_slope) + node);
            if (block->work < 0 || net->offset) continue;
            const int to = mix_place(h, block, MIX_EXPONENT, i);
            const double temperature = h->now.assumed[h->segments + node], own = exponent_ratio(net, x[a], x[b], temperature);
            SET(to, (exponent_ratio(net, x[a], x[b], temperature + TEMPERATURE_NUDGE) - own) / TEMPERATURE_NUDGE, AT(assumed) + h->segments + node);
            ADD(to, (exponent_ratio(net, x[a] + PRESSURE_NUDGE, x[b], temperature) - own) / PRESSURE_NUDGE, a);
            ADD(to, (exponent_ratio(net, x[a], x[b] + PRESSURE_NUDGE, temperature) - own) / PRESSURE_NUDGE, b);
        }
    return term;
}

static Term *assuming_terms(const Heated *h, Term *term) {
    const double ahead = *h->taped.ahead, closing = ahead / (ahead + CATCHING_UP);
    for (int k = 0; k < h->net->counts.heat_places; k++) {
        *term++ = (Term){AT(assumed) + k, AT(mean) + k, 1 - closing, closing};
        if (h->net->place_volumes[k] > 0) ADD(AT(assumed) + k, ahead, AT(trend) + k);
    }
    return mix_terms(h, term);
}
