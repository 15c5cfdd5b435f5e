/* The steady state: the twin of solver/steady.py, which explains it. The network FMU needs it for
 * the inputs that its host sets, and so starts from the steady state of its case, not from rest.
 */

/* Works out the constants of every instance for a start from the state `x`. */
static void freeze(Problem *problem, const double *x);

/* The largest relative change of a pressure. Its node is noted as the one to blame. */
static double change_between(Problem *problem, const double *before, const double *after) {
    double most = 0;
    for (int i = 0; i < problem->counts->nodes; i++)
        if (fabs(after[i] / before[i] - 1) > most) most = fabs(after[i] / before[i] - 1), problem->failed_node = i;
    return most;
}

/* What `phs` freezes is frozen anew for each step, so that every model settles to the same state. */
static int settle(Problem *problem, double *x, double h) {
    const size_t size = state_size(problem->counts);
    double *next = problem->work.first_stage;
    int status = SOLVED;
    for (int count = 0; count < MAX_SETTLING_STEPS; count++) {
        freeze(problem, x);
        take_as_old(problem, x);
        copy(next, x, size);
        if ((status = solve_network(problem, h, 1, next)) != SOLVED) {
            if ((h /= 8) < SHORTEST_SETTLING) break;
            continue;
        }
        const double change = change_between(problem, x, next);
        copy(x, next, size);
        if (h == LONGEST_STEP && change < SETTLED) return 1;
        h = smaller(h * (h < FIRST_SETTLING ? 4 : 30), LONGEST_STEP);
    }
    return diagnose(problem, status, AT_THE_START, x);
}

static int is_not_shut(const Problem *problem, int j) {
    return inspected(problem, j, INSPECTION_MODE) != DEVICEMODE_SHUT;
}

/* Gives a scale to each group without one that a device reaches from a group that had one before.
 * A scale of 0 stands for none. Returns how many groups were reached. */
static int reach_groups(Problem *problem, const double *p, const double *placed, double *scale, int feeding) {
    const Network *net = problem->net;
    int count = 0;
    for (int forward = 1; forward >= 0; forward--) {
        EACH_DEVICE(j) {
            const int near = forward ? net->a[j] : net->b[j], far = forward ? net->b[j] : net->a[j];
            const int group = group_of(problem, far);
            const double idle = inspected(problem, j, forward ? INSPECTION_IDLE_B : INSPECTION_IDLE_A);
            if (!placed[group_of(problem, near)] || placed[group] || scale[group]) continue;
            if (feeding && idle <= 0) continue;
            scale[group] = ((feeding ? idle : p[near]) + net->offset) / (p[far] + net->offset);
            count++;
        }
    }
    return count;
}

static void place_idle_parts(Problem *problem, double *x) {
    const int n = problem->counts->nodes;
    double *placed = problem->work.rate, *scale = problem->work.capacity;
    inspect(problem, x);
    form_groups(problem, is_not_shut);
    for (int i = 0; i < n; i++) placed[i] = problem->supply[i] >= 0;
    for (;; inspect(problem, x)) {
        clear(scale, n);
        if (!reach_groups(problem, x, placed, scale, 1) && !reach_groups(problem, x, placed, scale, 0))
            return;
        for (int i = 0; i < n; i++) {
            const int group = group_of(problem, i);
            if (!scale[group]) continue;
            x[i] += (scale[group] - 1) * (x[i] + problem->net->offset);
            placed[group] = 1;
        }
    }
}

static int find_settled_state(Problem *problem, double *x, double h) {
    double *before = problem->work.second_stage;
    problem->anchor = ANCHOR;
    int found = settle(problem, x, h);
    for (int pass = 0; found && problem->net->device_count && pass < MAX_PASSES; pass++) {
        copy(before, x, state_size(problem->counts));
        place_idle_parts(problem, x);
        if (change_between(problem, before, x) < SETTLED) break;
        found = settle(problem, x, LONGEST_STEP);
        if (change_between(problem, before, x) < 100 * SETTLED) break;
    }
    problem->anchor = 0;
    return found;
}

/* Turns the guess `x` into the steady state under the signals in the work space, which tracking
 * changes. Returns 0 if there is none, for the reason in `failure`. */
static int find_steady_state(Problem *problem, double *x) {
#if TRACKS
    const CarryingView c = carrying_of(problem);
    const int places = problem->counts->junctions + problem->counts->pipes;
    double *last = c.target; /* the pressures before each round */
    clear(c.changes, (size_t)places * problem->counts->gases);
    for (int k = 0; k < places; k++) c.paces[k] = 1;
    double moved = 1;
    for (int round = 0; round <= MAX_MIXINGS; round++) {
        fill_gases(problem, x, problem->work.signals);
        copy(last, x, problem->counts->nodes);
        if (!find_settled_state(problem, x, round ? LONGEST_STEP : FIRST_SETTLING)) return 0;
        if (round == MAX_MIXINGS) break;
        if (larger(moved = settle_shares(problem, c, x), change_between(problem, last, x)) < MIXED) break;
    }
    if (moved > NEARLY_MIXED)
        warn_once(problem, problem->memory.said + TOPIC_CIRCLING, (Finding){TOPIC_CIRCLING, 0, 0, 0, -1, 0, 0, 0});
    return 1;
#else
    return find_settled_state(problem, x, FIRST_SETTLING);
#endif
}
