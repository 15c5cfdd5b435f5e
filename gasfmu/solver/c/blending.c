/* Evaluates the table of physics/blending.py, which gives the properties of a mix of any number of gases.
 * The shares of one mix lie `stride` apart. */
static double mean_of(const Network *net, const double *shares, size_t stride, int field) {
    const double *own = net->constituents + field;
    double mean = *own;
    for (int g = 0; g < net->counts.gases; g++) mean += shares[g * stride] * (own[(g + 1) * CONSTITUENT_SIZE] - *own);
    return mean;
}

static double moles_of(const Network *net, int gas) {
    return net->constituents[(gas + 1) * CONSTITUENT_SIZE + CONSTITUENT_MOLES];
}

static void find_mix(const Network *net, const double *shares, size_t stride, double p, int frozen, double *mix) {
    double own = 1, factors[2 * BLEND_POWERS] = {0};
    for (int g = 0; g < net->counts.gases; g++) own -= shares[g * stride];
    for (int t = 0; t < net->term_count; t++) {
        const int *term = net->terms + 3 * t;
        const double second = term[1] ? shares[(term[1] - 1) * stride] : own;
        double weight = term[0] ? shares[(term[0] - 1) * stride] : own;
        for (int k = 0; k < term[2]; k++) weight *= second;
        for (int k = 0; k < 2 * BLEND_POWERS; k++) factors[k] += weight * net->factors[2 * BLEND_POWERS * t + k];
    }
    const double x = smaller(p, net->blend_limit) * (1 / SERIES_UNIT);
    double excess = 0, slope = 0, viscosity = 0;
    for (int k = BLEND_POWERS - 1; k >= 0; k--) {
        slope = slope * x + excess, excess = excess * x + factors[k];
        viscosity = viscosity * x + factors[BLEND_POWERS + k];
    }
    mix[MIX_VOLUME_RATIO_SLOPE] = frozen || p > net->blend_limit ? 0 : slope * (1 / SERIES_UNIT);
    mix[MIX_VOLUME_RATIO] = 1 + excess - mix[MIX_VOLUME_RATIO_SLOPE] * p;
    mix[MIX_DENSITY] = mean_of(net, shares, stride, CONSTITUENT_DENSITY) / net->constituents[CONSTITUENT_DENSITY];
    mix[MIX_HEAT] = mean_of(net, shares, stride, CONSTITUENT_CALORIFIC_VALUE) / larger(net->constituents[CONSTITUENT_CALORIFIC_VALUE], 1);
    mix[MIX_VISCOSITY] = 1 + viscosity;
    mix[MIX_EXPONENT] = (1 + 1 / mean_of(net, shares, stride, CONSTITUENT_HEAT_CAPACITY)) /
                        (1 + 1 / net->constituents[CONSTITUENT_HEAT_CAPACITY]);
}

static void find_shares(const Network *net, const double *mole_fractions, size_t stride, double *shares) {
    double named = 0, volume = 0;
    for (int g = 0; g < net->counts.gases; g++) {
        named += larger(mole_fractions[g * stride], 0);
        volume += shares[g * stride] = larger(mole_fractions[g * stride], 0) / moles_of(net, g);
    }
    volume += (1 - smaller(named, 1)) / moles_of(net, -1);
    for (int g = 0; g < net->counts.gases; g++) shares[g * stride] /= volume;
}

static void find_qualities(const Network *net, const double *shares, size_t stride, double *qualities) {
    const double moles = mean_of(net, shares, stride, CONSTITUENT_MOLES);
    const double heat = mean_of(net, shares, stride, CONSTITUENT_CALORIFIC_VALUE);
    for (int g = 0; g < net->counts.gases; g++, qualities += stride)
        *qualities = smaller(larger(shares[g * stride] * moles_of(net, g) / moles, 0), 1);
    qualities[0] = heat;
    qualities[stride] = heat * sqrt(AIR_DENSITY / mean_of(net, shares, stride, CONSTITUENT_DENSITY));
}

static double gain_of(const Network *net, const double *shares, size_t stride, int basis) {
    if (basis == BASIS_VOLUME) return 1;
    const int field = basis == BASIS_MASS ? CONSTITUENT_DENSITY : CONSTITUENT_CALORIFIC_VALUE;
    return net->constituents[field] / larger(mean_of(net, shares, stride, field), 1e-3 * net->constituents[field]);
}
