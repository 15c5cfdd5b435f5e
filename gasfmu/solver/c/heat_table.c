/* Evaluates the table of physics/heat.py, for `count` states side by side. A *place* is a segment of a pipe or a
 * junction, and the segments come first. Enthalpies are per standard m³, and include the energy of the height.
 */
#define PROPERTY_SIZE (PRESSURE_POWERS * THETA_POWERS)
#define SEGMENTS (problem->net->first_branch[problem->counts->pipes])
#define PLACES ((size_t)problem->counts->heat_places)
/* Each element `e` that is no pipe, with its branch `j`. */
#define EACH_OTHER(e, j) for (int e = problem->counts->pipes, j = SEGMENTS; e < problem->counts->elements; e++, j++)
#define EACH_USED(l) for (int l = 0; l < count; l++)

static HeatView heat_of(const Problem *problem) { return heat_view(problem->counts, problem->memory.heat); }

static WarmingView warming_of(const Problem *problem) {
    return warming_view(problem->counts, junction_matrix(problem).diagonal + junction_matrix_size(problem->net));
}

/* The shares of the tracked gases in a mix, which lie `stride` apart. Those of further mixes follow each. */
typedef struct {
    const double *shares;
    size_t stride;
} Blend;

static Blend blend_at(const Problem *problem, int place) { return (Blend){heat_of(problem).shares + place, PLACES}; }

/* A property at a pressure, as the factors of the powers of θ. */
typedef struct {
    Lanes factors[THETA_POWERS];
} Series;

/* Adds a term of the table to the series, or begins them with it if it has no `weights`. */
INLINE void add_term(const double *restrict table, int powers, const double *x, const double *weights, int count,
                     Series *restrict value, Series *restrict slope) {
    for (int j = 0; j < THETA_POWERS; j++) EACH_USED(l) {
        double sum = table[(powers - 1) * THETA_POWERS + j], rise = sum;
        sum = sum * x[l] + table[(powers - 2) * THETA_POWERS + j];
#pragma GCC unroll 8
        for (int k = powers - 3; k >= 0; k--) rise = rise * x[l] + sum, sum = sum * x[l] + table[k * THETA_POWERS + j];
        value->factors[j][l] = weights ? value->factors[j][l] + weights[l] * sum : sum;
        if (slope) slope->factors[j][l] = weights ? slope->factors[j][l] + weights[l] * rise : rise;
    }
}

/* Also gives its `slope` against the pressure in units of SERIES_UNIT, unless that is NULL. */
INLINE void find_series(const Network *net, int property, Blend blend, const double *p, int count, Series *restrict value,
                        Series *restrict slope) {
    const int powers = property == PROPERTY_ROOM ? ROOM_POWERS : property == PROPERTY_VISCOSITY ? VISCOSITY_POWERS : PRESSURE_POWERS;
    const double *table = net->heat_factors + property * PROPERTY_SIZE;
    Lanes x, own, weights;
    EACH_USED(l) x[l] = smaller(p[l], net->heat_limit) * (1 / SERIES_UNIT), own[l] = 1;
    if (!net->counts.gases) {
        add_term(table, powers, x, NULL, count, value, slope);
        return;
    }
    for (int j = 0; j < THETA_POWERS; j++) EACH_USED(l) value->factors[j][l] = 0;
    for (int j = 0; slope && j < THETA_POWERS; j++) EACH_USED(l) slope->factors[j][l] = 0;
    for (int g = 0; g < net->counts.gases; g++) EACH_USED(l) own[l] -= blend.shares[g * blend.stride + l];
    for (const int *term = net->heat_terms; term < net->heat_terms + 3 * net->heat_term_count; term += 3, table += 3 * PROPERTY_SIZE) {
        const double *first = term[0] ? blend.shares + (term[0] - 1) * blend.stride : own;
        const double *second = term[1] ? blend.shares + (term[1] - 1) * blend.stride : own;
        EACH_USED(l) weights[l] = first[l];
        for (int k = 0; k < term[2]; k++) EACH_USED(l) weights[l] *= second[l];
        add_term(table, powers, x, weights, count, value, slope);
    }
}

/* What turns such a slope into one per pascal. Beyond its limit the table is level. */
INLINE double per_pascal(const Network *net, double p) { return p > net->heat_limit ? 0 : 1 / SERIES_UNIT; }

/* The value of a series at a temperature, and its slope against that. */
typedef struct {
    double value, slope;
} Sloped;

INLINE Sloped at_temperature(double reference, const Series *series, int l, double temperature) {
    const double ratio = reference / temperature, theta = ratio - 1, per_kelvin = 1 / reference;
    double sum = series->factors[THETA_POWERS - 1][l], rise = 0;
#pragma GCC unroll 8
    for (int j = THETA_POWERS - 2; j >= 0; j--) rise = rise * theta + sum, sum = sum * theta + series->factors[j][l];
    return (Sloped){sum * temperature * per_kelvin, (sum - ratio * rise) * per_kelvin};
}

/* The nearest temperature at which the table holds. */
INLINE double fitted(const Network *net, double p, double temperature) {
    return smaller(larger(temperature, smaller(net->coldest[0] + net->coldest[1] * p, net->coldest[2])), net->hottest);
}

static double density_of(const Network *net, Blend blend) {
    return net->counts.gases ? mean_of(net, blend.shares, blend.stride, CONSTITUENT_DENSITY) : net->standard_density;
}

/* The slope is the heat capacity. Beyond the table the enthalpy goes on as a straight line. */
static Sloped enthalpy_of(const Network *net, Blend blend, double p, double temperature, double potential) {
    const double within = fitted(net, p, temperature);
    Series series;
    find_series(net, PROPERTY_ENTHALPY, blend, &p, 1, &series, NULL);
    const Sloped found = at_temperature(net->reference_temperature, &series, 0, within);
    return (Sloped){found.value + found.slope * (temperature - within) + density_of(net, blend) * potential, found.slope};
}

/* The temperature that has this enthalpy, by Newton's method from a `guess`. */
static double temperature_of(const Network *net, Blend blend, double p, double enthalpy, double potential, double guess) {
    double change = 1;
    for (int round = 0; round < 8 && fabs(change) > 0.1; round++) {
        const Sloped found = enthalpy_of(net, blend, p, guess, potential);
        guess += change = (enthalpy - found.value) / found.slope;
    }
    return guess;
}

/* −d ln p/d ln v along an isentrope of a gas. Also gives d ln T/d ln p there as its `warming`. */
static double isentropic_exponent(const Network *net, Blend blend, double p, double temperature, double *warming) {
    const double within = fitted(net, p, temperature);
    Series rooms, slopes;
    find_series(net, PROPERTY_ROOM, blend, &p, 1, &rooms, &slopes);
    const Sloped room = at_temperature(net->reference_temperature, &rooms, 0, within);
    const double by_pressure = per_pascal(net, p) * at_temperature(net->reference_temperature, &slopes, 0, within).value;
    *warming = room.slope / enthalpy_of(net, blend, p, within, 0).slope;
    return 1 / (1 - (p * by_pressure + room.slope * *warming * within) / room.value);
}

/* The one exponent that gives the true work of compressing from pa to pb: that at a third of the way. */
static double compression_exponent(const Network *net, Blend blend, double pa, double pb, double temperature) {
    const double third = cbrt(larger(pb / pa, 1));
    double warming;
    isentropic_exponent(net, blend, pa, temperature, &warming);
    return isentropic_exponent(net, blend, pa * third, temperature * pow(third, warming), &warming);
}
