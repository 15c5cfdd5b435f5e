/* The gas in one pipe as a row of plugs, which move without mixing.
 *
 * A plug is an amount of gas with one value of each *tracer*: anything that mixes by amount, such as a
 * gas's share. The plugs run from a to b, and some of them may be empty.
 */

/* Added to an amount that may be zero, before dividing by it. */
#define TINY 1e-300

typedef struct {
    double *amounts, *values; /* the values of one tracer lie `stride` after those of the last */
    int count, tracers;
    size_t stride;
} Plugs;

/* Looks at what makes up `wanted` at end a, if `way` is 1, or else at b. Adds its tracers to `sums`,
 * which lie `stride` apart, and returns its amount. */
static double leaving(Plugs plugs, double wanted, int way, double *sums, size_t stride) {
    double amount = 0;
    for (int k = way > 0 ? 0 : plugs.count - 1; amount < wanted && 0 <= k && k < plugs.count; k += way) {
        const double taken = smaller(wanted - amount, plugs.amounts[k]);
        for (int t = 0; t < plugs.tracers; t++) sums[t * stride] += taken * plugs.values[t * plugs.stride + k];
        amount = taken < plugs.amounts[k] ? wanted : amount + taken;
    }
    return amount;
}

static void take_out(Plugs plugs, double wanted, int way) {
    for (int k = way > 0 ? 0 : plugs.count - 1; wanted > 0 && 0 <= k && k < plugs.count; k += way) {
        const double taken = smaller(wanted, plugs.amounts[k]);
        plugs.amounts[k] -= taken, wanted -= taken;
    }
}

/* The plugs once `at_a` and `at_b` have entered, in `space`, with a new one at each end. */
static Plugs moved(Plugs plugs, double at_a, double at_b, const double *values_a, const double *values_b,
                   size_t stride, double *space) {
    const int count = plugs.count + 2;
    const Plugs found = {space, space + count, count, plugs.tracers, count};
    space[0] = larger(at_a, 0), space[count - 1] = larger(at_b, 0);
    copy(space + 1, plugs.amounts, plugs.count);
    for (int t = 0; t < plugs.tracers; t++) {
        double *values = found.values + t * found.stride;
        values[0] = values_a[t * stride], values[count - 1] = values_b[t * stride];
        copy(values + 1, plugs.values + t * plugs.stride, plugs.count);
    }
    take_out(found, -at_a, 1);
    take_out(found, -at_b, -1);
    return found;
}

/* Makes one plug of the two neighbours whose mixing changes least. Each tracer counts by its scale. */
static void merge(Plugs *plugs, const double *scales) {
    double *amounts = plugs->amounts, least = INFINITY;
    int first = 0;
    for (int k = 0; k < plugs->count - 1 && least > 0; k++) {
        double cost = 0;
        for (int t = 0; t < plugs->tracers; t++) {
            const double *values = plugs->values + t * plugs->stride, jump = (values[k + 1] - values[k]) / scales[t];
            cost += jump * jump;
        }
        cost *= amounts[k] * amounts[k + 1] / (amounts[k] + amounts[k + 1] + TINY);
        if (cost < least) least = cost, first = k;
    }
    const size_t rest = sizeof(double) * (--plugs->count - first - 1);
    const double added = amounts[first + 1];
    amounts[first] += added;
    memmove(amounts + first + 1, amounts + first + 2, rest);
    for (int t = 0; t < plugs->tracers; t++) {
        double *values = plugs->values + t * plugs->stride + first;
        values[0] += (values[1] - values[0]) * added / (amounts[first] + TINY);
        memmove(values + 1, values + 2, rest);
    }
}

/* The means of one tracer over `count` stretches from a to b, which hold gas as their `sizes` say. */
static void stretch_means(Plugs plugs, int tracer, const double *sizes, int count, double *means) {
    const double *values = plugs.values + tracer * plugs.stride;
    const double scale = (total(plugs.amounts, plugs.count) + TINY) / total(sizes, count);
    double left = plugs.amounts[0];
    for (int i = 0, k = 0; i < count; i++) {
        double wanted = sizes[i] * scale, sum = 0;
        while (wanted > left && k < plugs.count - 1) {
            sum += left * values[k], wanted -= left;
            left = plugs.amounts[++k];
        }
        means[i] = (sum + wanted * values[k]) / (sizes[i] * scale);
        left -= wanted;
    }
}
