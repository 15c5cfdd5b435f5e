/* Evaluates the table of physics/heat.py. A *place* is a segment of a pipe or a junction, and the segments
 * come first. Enthalpies are per standard m³, and include the energy of the height.
 */
#define PROPERTY_SIZE (PRESSURE_POWERS * THETA_POWERS)
#define SEGMENTS (problem->counts->heat_places - problem->counts->junctions)
/* Each segment `j` of each pipe `e`. */
#define EACH_SEGMENT(e, j) \
    for (int e = 0; e < problem->counts->pipes; e++) for (int j = problem->net->first_branch[e]; j < problem->net->first_branch[e + 1]; j++)
/* Each element `e` that is no pipe, with its branch `j`. */
#define EACH_OTHER(e, j) for (int e = problem->counts->pipes, j = SEGMENTS; e < problem->counts->elements; e++, j++)

static HeatView heat_of(const Problem *problem) { return heat_view(problem->counts, problem->memory.heat); }

static WarmingView warming_of(const Problem *problem) {
    return warming_view(problem->counts, junction_matrix(problem).diagonal + junction_matrix_size(problem->net));
}

static HeatingView heating_of(const Problem *problem) {
    return heating_view(problem->counts, problem->work.signals + problem->net->first_heating);
}

/* The shares of the tracked gases in one mix, which lie `stride` apart. */
typedef struct {
    const double *shares;
    size_t stride;
} Blend;

static Blend blend_at(const Problem *problem, int place) {
    return (Blend){heat_of(problem).shares + place, problem->counts->heat_places};
}

/* A property at one pressure, as the factors of the powers of θ. */
typedef struct {
    double factors[THETA_POWERS];
} Series;

static inline void add_series(const double *restrict table, double x, double weight, Series *restrict value, Series *restrict slope) {
    double sum[THETA_POWERS], rise[THETA_POWERS] = {0};
    for (int j = 0; j < THETA_POWERS; j++) sum[j] = table[(PRESSURE_POWERS - 1) * THETA_POWERS + j];
    for (int k = PRESSURE_POWERS - 2; k >= 0; k--)
        for (int j = 0; j < THETA_POWERS; j++) rise[j] = rise[j] * x + sum[j], sum[j] = sum[j] * x + table[k * THETA_POWERS + j];
    for (int j = 0; j < THETA_POWERS; j++) value->factors[j] += weight * sum[j];
    for (int j = 0; slope && j < THETA_POWERS; j++) slope->factors[j] += weight * (1 / SERIES_UNIT) * rise[j];
}

/* Also gives its `slope` against the pressure, unless that is NULL. */
static inline Series series_of(const Network *net, int property, Blend blend, double p, Series *slope) {
    const double x = smaller(p, net->heat_limit) * (1 / SERIES_UNIT), *table = net->heat_factors + property * PROPERTY_SIZE;
    Series value = {{0}};
    if (slope) *slope = value;
    if (!net->counts.gases) add_series(table, x, 1, &value, slope);
    else {
        double own = 1;
        for (int g = 0; g < net->counts.gases; g++) own -= blend.shares[g * blend.stride];
        for (const int *term = net->heat_terms; term < net->heat_terms + 3 * net->heat_term_count; term += 3, table += 3 * PROPERTY_SIZE) {
            double weight = term[0] ? blend.shares[(term[0] - 1) * blend.stride] : own;
            for (int k = 0; k < term[2]; k++) weight *= term[1] ? blend.shares[(term[1] - 1) * blend.stride] : own;
            if (weight) add_series(table, x, weight, &value, slope);
        }
    }
    if (slope && p > net->heat_limit) *slope = (Series){{0}};
    return value;
}

/* The value of a series at a temperature, and its slope against that. */
typedef struct {
    double value, slope;
} Sloped;

static inline Sloped at_temperature(const Network *net, const Series *series, double temperature) {
    const double ratio = net->reference_temperature / temperature, theta = ratio - 1, per_kelvin = 1 / net->reference_temperature;
    double sum = series->factors[THETA_POWERS - 1], rise = 0;
    for (int j = THETA_POWERS - 2; j >= 0; j--) rise = rise * theta + sum, sum = sum * theta + series->factors[j];
    return (Sloped){sum * temperature * per_kelvin, (sum - ratio * rise) * per_kelvin};
}

static inline double coldest_at(const Network *net, double p) { return smaller(net->coldest[0] + net->coldest[1] * p, net->coldest[2]); }

/* The nearest temperature at which the table holds. */
static inline double fitted(const Network *net, double p, double temperature) {
    return smaller(larger(temperature, coldest_at(net, p)), net->hottest);
}

static inline double density_of(const Network *net, Blend blend) {
    return net->counts.gases ? mean_of(net, blend.shares, blend.stride, CONSTITUENT_DENSITY) : net->standard_density;
}

/* Beyond the table the enthalpy goes on as a straight line. The slope is the heat capacity. */
static inline Sloped enthalpy_in(const Network *net, const Series *series, double p, double temperature) {
    const double within = fitted(net, p, temperature);
    const Sloped found = at_temperature(net, series, within);
    return (Sloped){found.value + found.slope * (temperature - within), found.slope};
}

static Sloped enthalpy_of(const Network *net, Blend blend, double p, double temperature, double potential) {
    const Series series = series_of(net, PROPERTY_ENTHALPY, blend, p, NULL);
    const Sloped found = enthalpy_in(net, &series, p, temperature);
    return (Sloped){found.value + density_of(net, blend) * potential, found.slope};
}

/* The temperature that has this enthalpy, by Newton's method from a `guess`. */
static double temperature_of(const Network *net, Blend blend, double p, double enthalpy, double potential, double guess) {
    const Series series = series_of(net, PROPERTY_ENTHALPY, blend, p, NULL);
    for (int round = 0; round < 8; round++) {
        const Sloped found = enthalpy_in(net, &series, p, guess);
        const double change = (enthalpy - density_of(net, blend) * potential - found.value) / found.slope;
        guess += change;
        if (fabs(change) < 1e-4) break;
    }
    return guess;
}

/* How the gas at a temperature differs from that at the reference temperature. */
typedef struct {
    double room, room_slope, viscosity;
} Ratios;

static inline Ratios ratios_of(const Network *net, Blend blend, double p, double temperature, int with_viscosity) {
    Series slope;
    const Series room = series_of(net, PROPERTY_ROOM, blend, p, &slope);
    const double within = fitted(net, p, temperature), inverse = 1 / room.factors[0];
    Ratios found = {at_temperature(net, &room, within).value * inverse, 0, 1};
    if (!net->offset) found.room_slope = (at_temperature(net, &slope, within).value - found.room * slope.factors[0]) * inverse;
    if (!with_viscosity) return found;
    const Series viscosity = series_of(net, PROPERTY_VISCOSITY, blend, p, NULL);
    found.viscosity = at_temperature(net, &viscosity, within).value / viscosity.factors[0];
    return found;
}

/* −d ln p/d ln v along an isentrope of a gas. Also gives d ln T/d ln p there as its `warming`. */
static double isentropic_exponent(const Network *net, Blend blend, double p, double temperature, double *warming) {
    Series room_slope, enthalpy_slope;
    const Series rooms = series_of(net, PROPERTY_ROOM, blend, p, &room_slope);
    const Series enthalpies = series_of(net, PROPERTY_ENTHALPY, blend, p, &enthalpy_slope);
    const double within = fitted(net, p, temperature);
    const Sloped room = at_temperature(net, &rooms, within);
    const double rise = (room.value - p * at_temperature(net, &enthalpy_slope, within).value) / at_temperature(net, &enthalpies, within).slope;
    *warming = rise / within;
    return 1 / (1 - (p * at_temperature(net, &room_slope, within).value + room.slope * rise) / room.value);
}

/* The one exponent that gives the true work of compressing from pa to pb: that at a third of the way. */
static double compression_exponent(const Network *net, Blend blend, double pa, double pb, double temperature) {
    const double third = cbrt(larger(pb / pa, 1));
    double warming;
    isentropic_exponent(net, blend, pa, temperature, &warming);
    return isentropic_exponent(net, blend, pa * third, temperature * pow(third, warming), &warming);
}
