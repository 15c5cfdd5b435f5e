/* Carries the gases through a network on given flows.
 *
 * Gas mixes fully at the junctions, passes devices at once, and moves through pipes as plugs. All the
 * junctions are solved for together, so the amounts may be those of any length of time. Their matrix is
 * laid out as that of nodal.c, but has a row for each supply too.
 *
 * A *passage* is the amounts of one stretch of time, in the carrying space: what has `passed` each branch,
 * the net `inflow` into each junction from outside, what was `fed` in there, and the shares of that `feed`.
 */

/* This share of the flows keeps a junction's values defined where gas stands or only circles. */
#define FAINT 1e-12

static TrackingView tracking_of(const Problem *problem) {
    return tracking_view(problem->counts, problem->memory.tracking);
}

static Matrix junction_matrix(const Problem *problem) {
    const Network *net = problem->net;
    const int rows = net->counts.junctions + 1;
    double *first = problem->work.signals + work_size(&net->counts) + matrix_size(net) + carrying_size(&net->counts);
    return (Matrix){first, first + rows, first + 2 * rows};
}

static CarryingView carrying_of(const Problem *problem) {
    const Counts *counts = problem->counts;
    return carrying_view(counts, problem->work.signals + work_size(counts) + matrix_size(problem->net));
}

/* The plugs of all pipes, one pipe after the other. */
static Plugs all_plugs(const Problem *problem) {
    const TrackingView tracking = tracking_of(problem);
    const Counts *counts = problem->counts;
    const int count = counts->pipes ? (int)tracking.plug_ends[counts->pipes - 1] : 0;
    return (Plugs){tracking.plug_amounts, tracking.plug_blurs, tracking.plug_shares, count, counts->gases, counts->plugs};
}

static Plugs plugs_of(const Problem *problem, int pipe) {
    const double *ends = tracking_of(problem).plug_ends;
    return some_of(all_plugs(problem), pipe ? (int)ends[pipe - 1] : 0, (int)ends[pipe]);
}

/* It has room for all plugs, and two more for each pipe. */
static Plugs spare_plugs(const Problem *problem, CarryingView c) {
    return empty_plugs(c.plugs, problem->counts->spare_plugs, problem->counts->gases);
}

#define EACH_ELEMENT(e, first, last)                                                            \
    for (int e = 0, first, last; e < problem->counts->elements &&                               \
         (first = problem->net->first_branch[e], last = problem->net->first_branch[e + 1] - 1, 1); e++)
#define EACH_JUNCTION(i) for (int i = 0; i < problem->counts->junctions; i++)
#define EACH_GAS(g) for (int g = 0; g < problem->counts->gases; g++)
/* The share of a gas at a junction, in an array that has them gas after gas. */
#define OF_GAS(shares, g, i) (shares)[(size_t)(g) * problem->counts->junctions + (i)]

/* A junction's gas lies in its own volume and in the half segments beside it. Their *portions* of it are those
 * of their volumes, with an excess where their gas is denser. The excesses are those of the ends a of all
 * pipes, of their ends b, and of the junctions' own volumes. */
static double own_amount(const Problem *problem, int i) {
    const TrackingView tracking = tracking_of(problem);
    return tracking.stored[i] * (problem->net->volume[i] / problem->net->room[i] + tracking.excesses[2 * problem->counts->pipes + i]);
}

/* What the half segment `j` at junction `i` gains along with it. Its excess is at `place`. */
static double end_gain(const Problem *problem, CarryingView c, int i, int j, int place) {
    const TrackingView tracking = tracking_of(problem);
    const double next = tracking.next_excesses[place];
    return (problem->net->half[j] / problem->net->room[i] + next) * c.gains[i] + (next - tracking.excesses[place]) * tracking.stored[i];
}

/* Puts what the branches bring each node into `gains`. */
static void sum_gains(const Problem *problem, const double *passed, double *gains) {
    const Network *net = problem->net;
    clear(gains, net->counts.nodes);
    for (int j = 0; j < net->counts.branches; j++) gains[net->a[j]] -= passed[j], gains[net->b[j]] += passed[j];
}

/* Solves for `count` means of means. Row k says that its values are the mean of known gas, whose weight is on the
 * diagonal and whose sums are in `values`, and of other rows' values, whose weights are the entries.
 *
 * Unlike `eliminate`, it subtracts nothing. So each result lies between the known values, even where far
 * more gas circles than enters. */
static void solve_means(const Problem *problem, Matrix m, double *values, int count) {
    const int rows = problem->counts->junctions, *start = problem->net->junction_start, *column = problem->net->junction_column;
    double *known = m.diagonal, *whole = m.right, *entries = m.entries;
    for (int k = 0; k < rows; k++) {
        whole[k] = known[k];
        for (int e = start[k]; e < start[k + 1]; e++) whole[k] += entries[2 * e];
        for (int e = start[k]; e < start[k + 1]; e++) {
            const int i = column[e];
            const double upper = entries[2 * e] / whole[k], lower = entries[2 * e + 1] / whole[k];
            known[i] += lower * known[k];
            for (int g = 0; g < count; g++) OF_GAS(values, g, i) += lower * OF_GAS(values, g, k);
            for (int f = e + 1, h = start[i]; f < start[k + 1]; f++) {
                while (column[h] != column[f]) h++;
                entries[2 * h] += lower * entries[2 * f];
                entries[2 * h + 1] += upper * entries[2 * f + 1];
            }
        }
    }
    for (int g = 0; g < count; g++) for (int k = rows - 1; k >= 0; k--) {
        double sum = OF_GAS(values, g, k);
        for (int e = start[k]; e < start[k + 1]; e++) sum += entries[2 * e] * OF_GAS(values, g, column[e]);
        OF_GAS(values, g, k) = sum / whole[k];
    }
}

/* Finds the junctions' `values`. Each is the mean of known gas, with its `weights` and `sums`, and of the
 * amounts `to_a` and `to_b` that the elements bring it from their other ends. */
static void mix_junctions(const Problem *problem, CarryingView c, const double *old) {
    const Network *net = problem->net;
    const Matrix m = junction_matrix(problem);
    const int *row = net->junction_row;
    clear(m.diagonal, junction_matrix_size(net));
    EACH_JUNCTION(i) m.diagonal[row[i]] = c.weights[i];
    EACH_ELEMENT(e, first, last) {
        c.weights[net->a[first]] += c.to_a[e], m.entries[net->junction_ab[e]] += c.to_a[e];
        c.weights[net->b[last]] += c.to_b[e], m.entries[net->junction_ba[e]] += c.to_b[e];
    }
    EACH_JUNCTION(i) {
        const double faint = old ? FAINT * (c.weights[i] + FAINT) : 0;
        m.diagonal[row[i]] += faint;
        EACH_GAS(g) OF_GAS(c.values, g, row[i]) = OF_GAS(c.sums, g, i) + (old ? faint * OF_GAS(old, g, i) : 0);
    }
    solve_means(problem, m, c.values, net->counts.gases);
    copy(c.sums, c.values, net->counts.junction_shares);
    EACH_GAS(g) EACH_JUNCTION(i) OF_GAS(c.values, g, i) = OF_GAS(c.sums, g, row[i]);
}

/* Works out `gains`, `at_a`, `at_b` and the junctions' `values` after the passage. */
static void carry_to_junctions(const Problem *problem, CarryingView c) {
    const Network *net = problem->net;
    const double *shares = tracking_of(problem).shares;
    const int junctions = net->counts.junctions;
    sum_gains(problem, c.passed, c.gains);
    EACH_JUNCTION(i) {
        const double own = larger(own_amount(problem, i), 0);
        c.gains[i] += c.inflow[i];
        c.weights[i] = own + c.fed[i];
        EACH_GAS(g) OF_GAS(c.sums, g, i) = own * OF_GAS(shares, g, i) + c.fed[i] * OF_GAS(c.feed, g, i);
    }
    EACH_ELEMENT(e, first, last) {
        const int a = net->a[first], b = net->b[last];
        const int is_pipe = e < net->counts.pipes;
        const double at_a = c.at_a[e] = (is_pipe ? end_gain(problem, c, a, first, e) : 0) + c.passed[first];
        const double at_b = c.at_b[e] = (is_pipe ? end_gain(problem, c, b, last, net->counts.pipes + e) : 0) - c.passed[last];
        const double from_a = is_pipe ? leaving(plugs_of(problem, e), -at_a, 1, c.sums + a, junctions) : 0;
        const double from_b = is_pipe ? leaving(plugs_of(problem, e), -at_b, -1, c.sums + b, junctions) : 0;
        c.weights[a] += from_a, c.to_a[e] = larger(smaller(-at_a - from_a, at_b), 0);
        c.weights[b] += from_b, c.to_b[e] = larger(smaller(-at_b - from_b, at_a), 0);
    }
    mix_junctions(problem, c, shares);
}

static Plugs moved_plugs(const Problem *problem, CarryingView c, int e, Plugs *pool) {
    const Network *net = problem->net;
    const int a = net->a[net->first_branch[e]], b = net->b[net->first_branch[e + 1] - 1];
    return moved(plugs_of(problem, e), c.at_a[e], c.at_b[e], c.values + a, c.values + b,
                 net->counts.junctions, pool);
}

/* The junctions' `values` if the passage goes on for ever. A part without flow has those of its
 * neighbours, as it would under the smallest load. */
static inline void steady_values(const Problem *problem, CarryingView c) {
    const Network *net = problem->net;
    double most = 0;
    EACH_ELEMENT(e, first, last) most = larger(most, fabs(c.passed[first])), (void)last;
    const double faint = FAINT * (1 + most);
    for (int k = 0; k < problem->held; k++) /* A storage keeps its gas, whatever enters it. */
        c.fed[net->supplies[k]] += k < net->supply_count ? 1e3 * faint : (1 + most) / FAINT;
    EACH_JUNCTION(i) {
        c.weights[i] = c.fed[i] + 1e-100; /* A part that nothing feeds has the network's own gas. */
        EACH_GAS(g) OF_GAS(c.sums, g, i) = c.fed[i] * OF_GAS(c.feed, g, i);
    }
    EACH_ELEMENT(e, first, last) {
        c.to_a[e] = larger(-c.passed[first], 0) + faint, (void)last;
        c.to_b[e] = larger(c.passed[first], 0) + faint;
    }
    mix_junctions(problem, c, NULL);
}

/* Puts the amount in each half segment into `halves`. */
static void find_halves(const Problem *problem, CarryingView c) {
    const Network *net = problem->net;
    const double *stored = tracking_of(problem).stored;
    for (int j = 0; j < net->first_branch[net->counts.pipes]; j++) {
        c.halves[2 * j] = larger(stored[net->a[j]], FAINT) / net->room[net->a[j]] * net->half[j];
        c.halves[2 * j + 1] = larger(stored[net->b[j]], FAINT) / net->room[net->b[j]] * net->half[j];
    }
}

static int upstream_of(const Problem *problem, const double *x, int j) {
    return x[problem->counts->nodes + j] < 0 ? problem->net->b[j] : problem->net->a[j];
}

/* Puts the mean shares after the passage into `local`: for each gas, at all nodes and then in all
 * branches. `x` tells which way the devices pass gas. */
static void find_local_shares(const Problem *problem, CarryingView c, const double *x) {
    const Network *net = problem->net;
    const int n = net->counts.nodes, segments = net->first_branch[net->counts.pipes];
    const size_t size = state_size(problem->counts);
    find_halves(problem, c);
    clear(c.local, size * net->counts.gases);
    for (int e = 0; e < net->counts.pipes; e++) {
        const int first = net->first_branch[e], count = net->first_branch[e + 1] - first;
        Plugs spare = spare_plugs(problem, c);
        const Plugs plugs = moved_plugs(problem, c, e, &spare);
        EACH_GAS(g) {
            double *local = c.local + g * size;
            const double *sizes = c.halves + 2 * first, *means = c.means;
            stretch_means(plugs, g, sizes, 2 * count, c.means);
            for (int j = first; j < first + count; j++, means += 2, sizes += 2) {
                local[net->a[j]] += means[0] * net->half[j], local[net->b[j]] += means[1] * net->half[j];
                local[n + j] = (means[0] * sizes[0] + means[1] * sizes[1]) / (sizes[0] + sizes[1]);
            }
        }
    }
    EACH_GAS(g) {
        double *local = c.local + g * size;
        EACH_JUNCTION(i) local[i] += OF_GAS(c.values, g, i) * net->volume[i];
        for (int i = 0; i < n; i++) local[i] /= net->room[i];
        for (int j = segments; j < net->counts.branches; j++)
            local[n + j] = OF_GAS(c.values, g, upstream_of(problem, x, j));
    }
}
