/* The gas in one pipe as a row of plugs, which move without mixing.
 *
 * A plug is an amount of gas with one value of each *tracer*: anything that mixes by amount, such as a
 * gas's share. The plugs run from a to b. Neighbours that are nearly alike are merged, and a plug's *blur*
 * is how far that has moved any of its gas from its true values, with each tracer counted by its scale.
 */

/* Added to an amount that may be zero, before dividing by it. */
#define TINY 1e-300
/* A plug of less than this share of its pipe's gas is a sliver, whose own values are not worth keeping. */
#define SLIVER 1e-7

typedef struct {
    double *amounts, *blurs, *values; /* the values of one tracer lie `stride` after those of the last */
    int count, tracers;
    size_t stride;
} Plugs;

/* Room for `size` plugs in `space`, of which none is used yet. */
static Plugs empty_plugs(double *space, size_t size, int tracers) {
    return (Plugs){space, space + size, space + 2 * size, 0, tracers, size};
}

static Plugs some_of(Plugs plugs, int first, int end) {
    return (Plugs){plugs.amounts + first, plugs.blurs + first, plugs.values + first, end - first, plugs.tracers, plugs.stride};
}

static void append_plugs(Plugs *plugs, Plugs more) {
    copy(plugs->amounts + plugs->count, more.amounts, more.count);
    copy(plugs->blurs + plugs->count, more.blurs, more.count);
    for (int t = 0; t < plugs->tracers; t++)
        copy(plugs->values + t * plugs->stride + plugs->count, more.values + t * more.stride, more.count);
    plugs->count += more.count;
}

/* Its `values` lie `stride` apart. */
static void append_plug(Plugs *plugs, double amount, double *values, size_t stride) {
    double blur = 0;
    append_plugs(plugs, (Plugs){&amount, &blur, values, 1, plugs->tracers, stride});
}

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

/* Appends to `pool` what the plugs become once `at_a` and `at_b` have entered, with a new one at each
 * end, and returns those. Some of them may be empty. */
static Plugs moved(Plugs plugs, double at_a, double at_b, double *values_a, double *values_b, size_t stride, Plugs *pool) {
    const int first = pool->count;
    append_plug(pool, larger(at_a, 0), values_a, stride);
    append_plugs(pool, plugs);
    append_plug(pool, larger(at_b, 0), values_b, stride);
    const Plugs found = some_of(*pool, first, pool->count);
    take_out(found, -at_a, 1);
    take_out(found, -at_b, -1);
    return found;
}

/* Merges plug `k` into the plug `last`, unless that would blur them by more than `allowed`. */
static int try_merge(Plugs plugs, int last, int k, const double *scales, double allowed, double sliver) {
    const double own = plugs.amounts[last], added = plugs.amounts[k], share = added / (own + added + TINY);
    double jump = 0;
    for (int t = 0; t < plugs.tracers; t++)
        jump = larger(jump, fabs(plugs.values[t * plugs.stride + k] - plugs.values[t * plugs.stride + last]) / scales[t]);
    const double blur = larger(own > sliver ? plugs.blurs[last] + share * jump : 0,
                               added > sliver ? plugs.blurs[k] + (1 - share) * jump : 0);
    if (blur > allowed && own > sliver && added > sliver) return 0;
    plugs.amounts[last] += added, plugs.blurs[last] = blur;
    for (double *values = plugs.values; values < plugs.values + plugs.tracers * plugs.stride; values += plugs.stride)
        values[last] += (values[k] - values[last]) * share;
    return 1;
}

/* Merges what can be merged of the plugs from `first` to `end`, which are those of one pipe, and moves
 * them down so that they begin at `to`. Returns where they then end. */
static int merge_plugs(Plugs pool, int first, int end, int to, const double *scales, double allowed) {
    const double sliver = SLIVER * total(pool.amounts + first, end - first);
    for (int k = first; k < end; k++) {
        if (k > first && try_merge(pool, to - 1, k, scales, allowed, sliver)) continue;
        pool.amounts[to] = pool.amounts[k], pool.blurs[to] = pool.blurs[k];
        for (int t = 0; t < pool.tracers; t++) pool.values[t * pool.stride + to] = pool.values[t * pool.stride + k];
        to++;
    }
    return to;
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
