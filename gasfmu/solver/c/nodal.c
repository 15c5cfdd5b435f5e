/* Newton's rounds on the mass balance of all nodes: the twin of solver/nodal.py and of
 * NetworkIteration in solver/engine.py.
 *
 * The matrix has a row for each free node, in elimination order, and a spare row for all supplies.
 * Its pattern is symmetric and holds the fill: row k has the entries start[k] up to start[k + 1], in
 * the later columns column[...], and each has a mirror image below the diagonal.
 */
typedef struct {
    double *diagonal, *right, *entries;
} Matrix;

static Matrix matrix_of(const Problem *problem) {
    double *first = problem->work.signals + work_size(problem->counts);
    const int rows = problem->net->rows + 1;
    const Matrix matrix = {first, first + rows, first + 2 * rows};
    return matrix;
}

static void linearise(Problem *problem) {
    const WorkView *work = &problem->work;
    apply_node_law(problem, problem->x);
    apply_branch_laws(problem, tangent_of, problem->x, work->old, work->tangents, TANGENT_SIZE);
}

static void assemble(const Problem *problem) {
    const Network *net = problem->net;
    const SignalsView signals = signals_view(problem->counts, problem->work.signals);
    const Matrix m = matrix_of(problem);
    const double per_second = 1 / problem->tau, *nodes = problem->work.node_terms;
    const int n = net->counts.nodes, *row = net->row;
    double *rate = problem->work.rate, *capacity = problem->work.capacity;
    clear(m.diagonal, matrix_size(net));
    for (int i = 0; i < n; i++) {
        rate[i] = (nodes[NODE_SIZE * i + NODE_LEVEL] - problem->work.old[i]) * per_second;
        capacity[i] = nodes[NODE_SIZE * i + NODE_CAPACITY];
    }
    for (int j = 0; j < net->counts.branches; j++) {
        const double *t = problem->work.tangents + TANGENT_SIZE * j;
        const double slope_a = t[TANGENT_SLOPE_A], slope_b = t[TANGENT_SLOPE_B];
        const double anchor = problem->anchor * fabs(slope_b);
        const int a = net->a[j], b = net->b[j];
        capacity[a] += t[TANGENT_CAPACITY];
        capacity[b] += t[TANGENT_CAPACITY];
        m.right[row[a]] -= t[TANGENT_FLOW];
        m.right[row[b]] += t[TANGENT_FLOW];
        m.diagonal[row[a]] += rate[a] * t[TANGENT_CAPACITY_SLOPE_A] + slope_a + anchor;
        m.entries[net->entry_ab[j]] += rate[a] * t[TANGENT_CAPACITY_SLOPE_B] + slope_b;
        m.entries[net->entry_ba[j]] += rate[b] * t[TANGENT_CAPACITY_SLOPE_A] - slope_a;
        m.diagonal[row[b]] += rate[b] * t[TANGENT_CAPACITY_SLOPE_B] - slope_b + anchor;
    }
    for (int i = 0; i < n; i++) {
        const double *t = nodes + NODE_SIZE * i;
        m.diagonal[row[i]] +=
            capacity[i] * t[NODE_SLOPE] * per_second + t[NODE_CAPACITY_SLOPE] * rate[i];
        m.right[row[i]] += signals.injection[i] - signals.demand[i] - capacity[i] * rate[i];
    }
}

/* Leaves the pressure corrections in `right`. Each column of the matrix sums to a capacity, so
 * it is diagonally dominant and needs no pivoting. */
static void eliminate(const Problem *problem) {
    const int rows = problem->net->rows, *start = problem->net->start, *column = problem->net->column;
    const Matrix m = matrix_of(problem);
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

static int propose(Problem *problem, double *size) {
    const Network *net = problem->net;
    const StateView x = state_view(problem->counts, problem->x);
    const StateView update = state_view(problem->counts, problem->work.update);
    const double *right = matrix_of(problem).right;
    double fall = 0, rise = 0, highest = 0, largest = 0, excess = 0, sum = 0;
    linearise(problem);
    assemble(problem);
    eliminate(problem);
    for (int i = 0; i < net->counts.nodes; i++) {
        const double change = (update.p[i] = right[net->row[i]]) / x.p[i];
        fall = larger(fall, -change);
        rise = larger(rise, change);
        highest = larger(highest, x.p[i]);
    }
    problem->damping = 1 / larger(1, larger(fall / MAX_FALL, rise / MAX_RISE));
    for (int j = 0; j < net->counts.branches; j++) {
        const double *t = problem->work.tangents + TANGENT_SIZE * j;
        const double flow = t[TANGENT_FLOW] + t[TANGENT_SLOPE_A] * update.p[net->a[j]] +
                            t[TANGENT_SLOPE_B] * update.p[net->b[j]];
        const double noise = ROUNDING * fabs(t[TANGENT_SLOPE_B]) * highest;
        sum += update.q[j] = flow - x.q[j];
        excess = larger(excess, fabs(update.q[j]) - noise - FLOW_TOLERANCE * fabs(flow));
        largest = larger(largest, fabs(flow));
    }
    double lowest = COLLAPSE_PRESSURE;
    problem->failed_node = 0;
    for (int i = 0; i < net->counts.nodes; i++) {
        const double p = x.p[i] + problem->damping * update.p[i];
        if (p >= lowest) continue;
        problem->failed_node = i;
        if (isnan(lowest = p)) return TROUBLE_NOT_FINITE;
    }
    if (!isfinite(sum)) return TROUBLE_NOT_FINITE;
    *size = larger(larger(fall, rise) / PRESSURE_TOLERANCE,
                   excess / (FLOW_TOLERANCE * FLOW_FLOOR * (1 + largest)));
    return lowest < COLLAPSE_PRESSURE ? TROUBLE_COLLAPSED : SOLVED;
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
    double linepack = 0;
    clear(work->outflow, net->counts.nodes);
    for (int j = 0; j < net->counts.branches; j++) {
        work->outflow[net->a[j]] += q[j];
        work->outflow[net->b[j]] -= q[j];
        old.q[j] += (q[j] - old.q[j]) * stretch;
    }
    for (int i = 0; i < net->counts.nodes; i++) {
        stage.inflow[i] = is_supply(net, i) ? work->capacity[i] * work->rate[i] + work->outflow[i]
                                            : signals.injection[i] - signals.demand[i];
        const double gain = problem->tau * (stage.inflow[i] - work->outflow[i]) / work->capacity[i];
        linepack += work->capacity[i] * (old.p[i] + gain + net->offset);
        old.p[i] += gain * stretch;
    }
    *stage.linepack = linepack;
    return isfinite(linepack) ? SOLVED : TROUBLE_NOT_FINITE;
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
    for (int i = 0; i < problem->counts->nodes; i++)
        problem->work.old[i] = problem->work.node_terms[NODE_SIZE * i + NODE_LEVEL];
}
