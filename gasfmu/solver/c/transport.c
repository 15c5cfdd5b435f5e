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

static Matrix junction_matrix(const Problem *problem, int copy_number) {
    const Network *net = problem->net;
    const int rows = net->counts.junctions + 1;
    double *first = problem->work.signals + work_size(&net->counts) + matrix_size(net);
    first += carrying_size(&net->counts) + copy_number * junction_matrix_size(net);
    return (Matrix){first, first + rows, first + 2 * rows};
}

static CarryingView carrying_of(const Problem *problem) {
    const Counts *counts = problem->counts;
    return carrying_view(counts, problem->work.signals + work_size(counts) + matrix_size(problem->net));
}

static Plugs plugs_of(const Problem *problem, int pipe) {
    const TrackingView tracking = tracking_of(problem);
    const Counts *counts = problem->counts;
    const size_t first = (size_t)pipe * counts->plugs_in_pipe;
    return (Plugs){tracking.plug_amounts + first, tracking.plug_shares + first, counts->plugs_in_pipe,
                   counts->gases, counts->plugs};
}

#define EACH_ELEMENT(e, first, last)                                                            \
    for (int e = 0, first, last; e < problem->counts->elements &&                               \
         (first = problem->net->first_branch[e], last = problem->net->first_branch[e + 1] - 1, 1); e++)
#define EACH_JUNCTION(i) for (int i = 0; i < problem->counts->junctions; i++)
#define EACH_GAS(g) for (int g = 0; g < problem->counts->gases; g++)
/* The share of a gas at a junction, in an array that has them gas after gas. */
#define OF_GAS(shares, g, i) (shares)[(size_t)(g) * problem->counts->junctions + (i)]

static double own_amount(const Problem *problem, int i) {
    return tracking_of(problem).stored[i] * problem->net->volume[i] / problem->net->room[i];
}

/* Puts what the branches bring each node into `gains`. */
static void sum_gains(const Problem *problem, const double *passed, double *gains) {
    const Network *net = problem->net;
    clear(gains, net->counts.nodes);
    for (int j = 0; j < net->counts.branches; j++) gains[net->a[j]] -= passed[j], gains[net->b[j]] += passed[j];
}

/* Finds the junctions' `values`. Each is the mean of known gas, with its `weights` and `sums`, and of the
 * amounts `to_a` and `to_b` that the elements bring it from their other ends. */
static void mix_junctions(const Problem *problem, CarryingView c, const double *old) {
    const Network *net = problem->net;
    const Matrix m = junction_matrix(problem, 0), trial = junction_matrix(problem, 1);
    const int *row = net->junction_row;
    clear(m.diagonal, junction_matrix_size(net));
    EACH_ELEMENT(e, first, last) {
        c.weights[net->a[first]] += c.to_a[e], m.entries[net->junction_ab[e]] -= c.to_a[e];
        c.weights[net->b[last]] += c.to_b[e], m.entries[net->junction_ba[e]] -= c.to_b[e];
    }
    EACH_JUNCTION(i) {
        const double faint = old ? FAINT * (c.weights[i] + FAINT) : 0;
        m.diagonal[row[i]] = c.weights[i] + faint;
        if (old) EACH_GAS(g) OF_GAS(c.sums, g, i) += faint * OF_GAS(old, g, i);
    }
    EACH_GAS(g) {
        copy(trial.diagonal, m.diagonal, junction_matrix_size(net));
        EACH_JUNCTION(i) trial.right[row[i]] = OF_GAS(c.sums, g, i);
        eliminate(trial, net->counts.junctions, net->junction_start, net->junction_column);
        EACH_JUNCTION(i) OF_GAS(c.values, g, i) = trial.right[row[i]];
    }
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
        const double at_a = c.at_a[e] = c.passed[first] + net->half[first] * c.gains[a] / net->room[a];
        const double at_b = c.at_b[e] = net->half[last] * c.gains[b] / net->room[b] - c.passed[last];
        const int is_pipe = e < net->counts.pipes;
        const double from_a = is_pipe ? leaving(plugs_of(problem, e), -at_a, 1, c.sums + a, junctions) : 0;
        const double from_b = is_pipe ? leaving(plugs_of(problem, e), -at_b, -1, c.sums + b, junctions) : 0;
        c.weights[a] += from_a, c.to_a[e] = larger(smaller(-at_a - from_a, at_b), 0);
        c.weights[b] += from_b, c.to_b[e] = larger(smaller(-at_b - from_b, at_a), 0);
    }
    mix_junctions(problem, c, shares);
}

static Plugs moved_plugs(const Problem *problem, CarryingView c, int e) {
    const Network *net = problem->net;
    const int a = net->a[net->first_branch[e]], b = net->b[net->first_branch[e + 1] - 1];
    return moved(plugs_of(problem, e), c.at_a[e], c.at_b[e], c.values + a, c.values + b,
                 net->counts.junctions, c.plugs);
}

/* The junctions' `values` if the passage goes on for ever. A part without flow has those of its
 * neighbours, as it would under the smallest load. */
static inline void steady_values(const Problem *problem, CarryingView c) {
    const Network *net = problem->net;
    double most = 0;
    EACH_ELEMENT(e, first, last) most = larger(most, fabs(c.passed[first])), (void)last;
    const double faint = FAINT * (1 + most);
    for (int k = 0; k < net->supply_count; k++) c.fed[net->supplies[k]] += 1e3 * faint;
    EACH_JUNCTION(i) {
        c.weights[i] = c.fed[i] + FAINT * faint;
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
        const Plugs plugs = moved_plugs(problem, c, e);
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
