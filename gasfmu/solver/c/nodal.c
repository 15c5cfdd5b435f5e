/* Newton's rounds on the mass balance of all nodes, with the flows of the branches condensed out:
 *
 *     capacity · (level − old level) / τ = injection − offtake − B q,     q = flow + slope_a Δpa + slope_b Δpb
 *
 * The nodes inside a pipe form a chain, and are condensed out in one pass along it. The matrix that
 * is left has a row for each free junction, in elimination order, and a spare row for all supplies.
 * Its pattern is symmetric and holds the fill: row k has the entries start[k] up to start[k + 1], in
 * the later columns column[...], and each has a mirror image below the diagonal.
 */

/* Newton's method stops at these relative updates. The error that is left is about their square. */
#define PRESSURE_TOLERANCE 4e-5
#define FLOW_TOLERANCE 1e-3
/* Over a short step, inertia outweighs friction, and a pipe's equation is nearly linear. Newton's method
 * also stops once the next update of a flow would be this share of the last. */
#define CONTRACTION 1e-3
/* A flow counts as at least this share of the largest one plus 1 m³/s. */
#define FLOW_FLOOR 1e-3
/* The relative noise of a pressure, which a short pipe turns into a noticeable flow. */
#define ROUNDING 1e-15
/* The shares by which one round may lower and raise a pressure. */
#define MAX_FALL 0.5
#define MAX_RISE 4.0
/* A node with this on the diagonal keeps its pressure. */
#define IMMOVABLE 1e60

typedef struct {
    double *diagonal, *right, *entries;
} Matrix;

static Matrix matrix_of(const Problem *problem) {
    double *first = problem->work.signals + work_size(problem->counts);
    const int rows = problem->net->rows + 1;
    const Matrix matrix = {first, first + rows, first + 2 * rows};
    return matrix;
}

/* Each node's capacity, with that of the branches that touch it. */
static void sum_capacities(Problem *problem) {
    const Network *net = problem->net;
    const double *ends = TANGENT(CAPACITY);
    double *capacity = problem->work.capacity;
    copy(capacity, NODE_TERM(CAPACITY), net->counts.nodes);
    for (int j = 0; j < net->counts.branches; j++) capacity[net->a[j]] += ends[j], capacity[net->b[j]] += ends[j];
    problem->has_capacities = !problem->net->varying_capacity;
}

static void find_rates(Problem *problem) {
    const double per_second = 1 / problem->tau, *level = NODE_TERM(LEVEL), *old = problem->work.old;
    double *rate = problem->work.rate;
    if (!problem->has_capacities) sum_capacities(problem);
    for (int i = 0, n = problem->counts->nodes; i < n; i++) rate[i] = (level[i] - old[i]) * per_second;
}

/* A pressure correction in terms of two others: constant + by_start × that at the element's start
 * + by_next × that at the next node, or at the element's end. */
typedef struct {
    double constant, by_start, by_next;
} Link;

/* Far along a chain its start has no weight left, and such tiny numbers are slow. */
static double flushed(double x) { return fabs(x) < 1e-100 ? 0 : x; }

/* What branches draw from the nodes at their ends a, such as the fuel of a compressor. */
static void assemble_offtakes(const Problem *problem, Matrix m) {
    const Network *net = problem->net;
    const double *q = state_view(problem->counts, problem->x).q;
    EACH_BRANCH_THAT(draws, j) {
        const int row = net->row[net->a[j]], element = j - net->counts.branches + net->counts.elements;
        const double by_flow = TANGENT(OFFTAKE_SLOPE_Q)[j];
        m.right[row] -= TANGENT(OFFTAKE)[j] + by_flow * (TANGENT(FLOW)[j] - q[j]);
        m.diagonal[row] += TANGENT(OFFTAKE_SLOPE_A)[j] + by_flow * TANGENT(SLOPE_A)[j];
        m.entries[net->entry_ab[element]] += TANGENT(OFFTAKE_SLOPE_B)[j] + by_flow * TANGENT(SLOPE_B)[j];
    }
}

static void assemble(Problem *problem) {
    const Network *net = problem->net;
    const SignalsView signals = signals_view(problem->counts, problem->work.signals);
    const Matrix m = matrix_of(problem);
    const double per_second = 1 / problem->tau, anchor = problem->anchor;
    const double *rate = problem->work.rate, *capacity = problem->work.capacity;
    const double *flow = TANGENT(FLOW), *slope_a = TANGENT(SLOPE_A), *slope_b = TANGENT(SLOPE_B);
    const int varying_capacity = net->varying_capacity;
    Link *links = (Link *)problem->work.chains;
/* How a node's gain in gas, and a branch's end at a node, change with the pressures. */
#define OWN(i) (capacity[i] * NODE_TERM(SLOPE)[i] * per_second + STORING(NODE_TERM(CAPACITY_SLOPE)[i], i))
#define STORING(slope, i) (varying_capacity ? (slope) * rate[i] : -0.0)
#define A_BY_A(j, i) (slope_a[j] + STORING(TANGENT(CAPACITY_SLOPE_A)[j], i))
#define A_BY_B(j, i) (slope_b[j] + STORING(TANGENT(CAPACITY_SLOPE_B)[j], i))
#define B_BY_A(j, i) (STORING(TANGENT(CAPACITY_SLOPE_A)[j], i) - slope_a[j])
#define B_BY_B(j, i) (STORING(TANGENT(CAPACITY_SLOPE_B)[j], i) - slope_b[j])
    find_rates(problem);
    clear(m.diagonal, matrix_size(net));
    for (int i = 0; i < net->counts.junctions; i++) {
        m.diagonal[net->row[i]] = OWN(i);
        m.right[net->row[i]] = signals.injection[i] - signals.demand[i] - capacity[i] * rate[i];
    }
    for (int e = 0, i = net->counts.junctions; e < net->counts.elements; e++) {
        const int first = net->first_branch[e], last = net->first_branch[e + 1] - 1;
        const int a = net->a[first], b = net->b[last], row_a = net->row[a], row_b = net->row[b];
        if (a == b) continue; /* Its flow is its offtake. */
        Link second = {0, 0, 1}, before = {0, 1, 0}; /* the nodes after the start and before the end */
        for (int j = first; j < last; j++, i++) {
            double own = OWN(i) + B_BY_B(j, i) + A_BY_A(j + 1, i);
            if (anchor) own += anchor * (fabs(slope_b[j]) + fabs(slope_b[j + 1]));
            const double lower = B_BY_A(j, i), pivot = own + lower * before.by_next, inverse = 1 / pivot;
            const double right = flow[j] - flow[j + 1] - capacity[i] * rate[i];
            links[i] = before = (Link){(right - lower * before.constant) * inverse,
                                       flushed(-lower * before.by_start * inverse), -A_BY_B(j + 1, i) / pivot};
            second = (Link){second.constant + second.by_next * before.constant,
                            second.by_start + second.by_next * before.by_start,
                            flushed(second.by_next * before.by_next)};
        }
        const double ab = A_BY_B(first, a), ba = B_BY_A(last, b);
        m.right[row_a] -= flow[first] + ab * second.constant;
        m.right[row_b] += flow[last] - ba * before.constant;
        m.diagonal[row_a] += A_BY_A(first, a) + ab * second.by_start + anchor * fabs(slope_b[first]);
        m.diagonal[row_b] += B_BY_B(last, b) + ba * before.by_next + anchor * fabs(slope_b[last]);
        m.entries[net->entry_ab[e]] += ab * second.by_next;
        m.entries[net->entry_ba[e]] += ba * before.by_start;
    }
    assemble_offtakes(problem, m);
    for (int k = net->supply_count; k < problem->held; k++) m.diagonal[net->row[net->supplies[k]]] = IMMOVABLE;
}

/* Leaves the solution in `right`. The matrix has to be diagonally dominant, as there is no pivoting.
 * That of the pressures is, since each of its columns sums to a capacity. */
static void eliminate(Matrix m, int rows, const int *start, const int *column) {
    double *diagonal = m.diagonal, *right = m.right, *entries = m.entries;
    for (int k = 0; k < rows; k++) {
        const double inverse = diagonal[k] = 1 / diagonal[k];
        for (int e = start[k]; e < start[k + 1]; e++) {
            const int i = column[e];
            const double upper = entries[2 * e] * inverse, lower = entries[2 * e + 1] * inverse;
            diagonal[i] -= lower * entries[2 * e];
            right[i] -= lower * right[k];
            for (int f = e + 1, g = start[i]; f < start[k + 1]; f++) {
                while (column[g] != column[f]) g++;
                entries[2 * g] -= lower * entries[2 * f];
                entries[2 * g + 1] -= upper * entries[2 * f + 1];
            }
        }
    }
    for (int k = rows - 1; k >= 0; k--) {
        double sum = right[k];
        for (int e = start[k]; e < start[k + 1]; e++) sum -= entries[2 * e] * right[column[e]];
        right[k] = sum * diagonal[k];
    }
    right[rows] = 0;
}

/* Goes back along each element from the corrections at its ends, and fills in the whole update. */
static void expand(const Problem *problem, StateView update) {
    const Network *net = problem->net;
    const double *right = matrix_of(problem).right, *q = state_view(problem->counts, problem->x).q;
    const double *flow = TANGENT(FLOW), *slope_a = TANGENT(SLOPE_A), *slope_b = TANGENT(SLOPE_B);
    const Link *links = (const Link *)problem->work.chains;
    for (int i = 0; i < net->counts.junctions; i++) update.p[i] = right[net->row[i]];
    for (int e = net->counts.elements - 1, i = net->counts.nodes - 1; e >= 0; e--) {
        const int first = net->first_branch[e], last = net->first_branch[e + 1] - 1;
        const double start = update.p[net->a[first]];
        double next = update.p[net->b[last]];
        for (int j = last; j > first; j--, i--) {
            const double own = (links[i].constant + links[i].by_start * start) + links[i].by_next * next;
            update.q[j] = flow[j] + slope_a[j] * own + slope_b[j] * next - q[j];
            update.p[i] = next = own;
        }
        update.q[first] = flow[first] + slope_a[first] * start + slope_b[first] * next - q[first];
    }
}

/* The largest update of a flow, in tolerances. */
static double flow_error(const Problem *problem, StateView x, const double *restrict update) {
    const int m = problem->counts->branches, *a = problem->net->a;
    const double *slope_b = TANGENT(SLOPE_B), *bending = problem->net->bending, offset = problem->net->offset;
    const double noise = ROUNDING * largest(x.p, problem->counts->nodes), tau = problem->tau;
    double *sizes = problem->work.scratch, *levels = sizes + m;
    for (int j = 0; j < m; j++) levels[j] = x.p[a[j]] + offset;
    for (int j = 0; j < m; j++) sizes[j] = fabs(x.q[j] + update[j]);
    const double floor = FLOW_FLOOR * (1 + largest(sizes, m));
    for (int j = 0; j < m; j++) {
        const double allowed = larger(FLOW_TOLERANCE * (sizes[j] + floor),
                                      CONTRACTION * levels[j] / (tau * bending[j] + 1e-100));
        sizes[j] = (fabs(update[j]) - noise * fabs(slope_b[j])) / allowed;
    }
    return largest(sizes, m);
}

/* Names the node at which the update fails, if it does. */
static int check_update(Problem *problem, StateView x, StateView update) {
    double lowest = COLLAPSE_PRESSURE;
    problem->failed_node = 0;
    for (int i = 0; i < problem->counts->nodes; i++) {
        const double p = x.p[i] + problem->damping * update.p[i];
        if (p >= lowest) continue;
        problem->failed_node = i;
        if (isnan(lowest = p)) return TROUBLE_NOT_FINITE;
    }
    if (!isfinite(total(update.q, problem->counts->branches))) return TROUBLE_NOT_FINITE;
    return lowest < COLLAPSE_PRESSURE ? TROUBLE_COLLAPSED : SOLVED;
}

static int propose(Problem *problem, double *size) {
    const int n = problem->counts->nodes, status = problem->engine->linearise(problem);
    const StateView x = state_view(problem->counts, problem->x);
    const StateView update = state_view(problem->counts, problem->work.update);
    double *restrict changes = problem->work.scratch;
    if (status != SOLVED) return status;
    problem->effort += n;
    assemble(problem);
    eliminate(matrix_of(problem), problem->net->rows, problem->net->start, problem->net->column);
    expand(problem, update);

    /* A pressure near collapse counts as a large change, which takes the slow way below. */
    for (int i = 0; i < n; i++)
        changes[i] = fabs(update.p[i]) / x.p[i] + (x.p[i] < COLLAPSE_PRESSURE / (1 - MAX_FALL) ? 1.0 : 0.0);
    double change = largest(changes, n), excess = 1;
    const int is_plain = change < MAX_FALL && isfinite(total(update.p, state_size(problem->counts)));
    if (!is_plain) {
        change = 0;
        for (int i = 0; i < n; i++) {
            const double share = update.p[i] / x.p[i];
            change = larger(fabs(share), change);
            excess = larger(larger(-share / MAX_FALL, share / MAX_RISE), excess);
        }
    }
    problem->damping = 1 / excess;
    *size = change / PRESSURE_TOLERANCE;
    if (*size <= 1) *size = flow_error(problem, x, update.q);
    return is_plain ? SOLVED : check_update(problem, x, update);
}

static int reverses(Problem *problem) {
    double product = 0, most = 0, *before = problem->work.last_update;
    for (size_t i = 0; i < state_size(problem->counts); i++) {
        const double x = problem->x[i], update = problem->damping * problem->work.update[i];
        const double relative = update / (fabs(x + update) + fabs(x) + FLOW_FLOOR);
        product += before[i] * relative;
        before[i] = relative;
        if (i < (size_t)problem->counts->nodes && fabs(relative) > most)
            most = fabs(relative), problem->failed_node = (int)i;
    }
    return product < 0;
}

static void move(Problem *problem, double share) {
    double *x = problem->x;
    const double *update = problem->work.update, factor = share * problem->damping;
    for (size_t i = 0, size = state_size(problem->counts); i < size; i++) x[i] += factor * update[i];
}

/* Completes the stage that has been solved, and carries `old` on at its rates. The levels follow
 * from the flows, so that mass is exact whatever error Newton's method leaves. */
static int conclude(Problem *problem, double theta) {
    const Network *net = problem->net;
    const WorkView *work = &problem->work;
    const StageView stage = stage_view(problem->counts, problem->x);
    const StateView old = state_view(problem->counts, work->old);
    const SignalsView signals = signals_view(problem->counts, work->signals);
    const double *q = state_view(problem->counts, stage.x).q, stretch = 1 / theta;
    const double tau = problem->tau, offset = net->offset, *capacity = work->capacity;
    const int n = net->counts.nodes;
    double *restrict gains = work->gains, *restrict stored = work->scratch;
    clear(gains, net->counts.junctions);
    for (int e = 0, i = net->counts.junctions; e < net->counts.elements; e++) {
        const int first = net->first_branch[e], last = net->first_branch[e + 1] - 1;
        if (net->a[first] == net->b[last]) continue;
        gains[net->a[first]] -= q[first];
        gains[net->b[last]] += q[last];
        for (int j = first; j < last; j++) gains[i++] = q[j] - q[j + 1];
    }
    clear(stage.offtake, net->counts.junctions);
    for (int i = 0; i < net->counts.junctions; i++) stage.inflow[i] = signals.injection[i] - signals.demand[i];
    EACH_BLOCK(block) for (int j = block->first; block->draws && j < block->first + block->size; j++) {
        const StateView update = state_view(problem->counts, work->update);
        const double drawn = TANGENT(OFFTAKE)[j] + TANGENT(OFFTAKE_SLOPE_Q)[j] * update.q[j] +
                             TANGENT(OFFTAKE_SLOPE_A)[j] * update.p[net->a[j]] + TANGENT(OFFTAKE_SLOPE_B)[j] * update.p[net->b[j]];
        if (block->curtails) stage.inflow[net->a[j]] -= drawn;
        else stage.offtake[net->a[j]] += drawn, gains[net->a[j]] -= drawn;
    }
    for (int j = 0, m = net->counts.branches; j < m; j++) old.q[j] += (q[j] - old.q[j]) * stretch;
    for (int k = 0; k < problem->held; k++) {
        const int i = net->supplies[k];
        stage.inflow[i] = capacity[i] * work->rate[i] - gains[i];
    }
    for (int i = 0; i < n; i++) {
        const double rise = tau * (stage.inflow[i] + gains[i]) / capacity[i];
        stored[i] = capacity[i] * (old.p[i] + rise + offset);
        old.p[i] += rise * stretch;
    }
    copy(stage.stored, stored + net->counts.named_nodes, net->counts.storages);
    clear(stored + net->counts.named_nodes, net->counts.storages);
    return isfinite(*stage.linepack = total(stored, n)) ? SOLVED : TROUBLE_NOT_FINITE;
}

/* One θ step over h from `old` and under the signals in the work space. `stage` holds the guess. */
static int solve_network(Problem *problem, double h, double theta, double *stage) {
    problem->x = stage;
    problem->tau = theta * h;
    hold_supplies(problem, stage);
    const int status = iterate(problem);
    return status == SOLVED ? conclude(problem, theta) : status;
}

/* Sets `old` in the work space to the levels and flows of the state `x`. */
static void take_as_old(Problem *problem, double *x) {
    copy(problem->work.old, x, state_size(problem->counts));
    apply_node_law(problem, x);
    copy(problem->work.old, NODE_TERM(LEVEL), problem->counts->nodes);
    problem->has_capacities = 0;
}
