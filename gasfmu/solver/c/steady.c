/* The steady state. The network settles in implicit steps that grow until they are Newton's method itself.
 *
 * Following the physics needs no good guess, and an overload shows where the pressure gives way. An *idle*
 * part, which nothing flows into or out of, would keep whatever pressure it met on the way, so it is put
 * where the smallest load would take it.
 */

/* The first step, in seconds. */
#define FIRST_SETTLING 1e3
/* A step of this many seconds that still fails means that there is no steady state. */
#define SHORTEST_SETTLING 1e-3
/* The state has settled once no pressure moves by this share. */
#define SETTLED 1e-11
#define MAX_SETTLING_STEPS 300
/* How often idle parts are put in place. One that feeds a live part makes it take several passes. */
#define MAX_PASSES 20
/* The pace of a share or a temperature that comes closer grows by this factor. */
#define QUICKENING 1.1
/* A node gains this share of its branches' slopes on the diagonal. Otherwise a part behind shut devices,
 * whose capacity is lost in rounding beside those slopes, would have no solution. */
#define ANCHOR 1e-14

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
        if (problem->net->is_frozen) freeze(problem->net, problem->constants, x);
        take_as_old(problem, x);
        copy(next, x, size);
        if ((status = solve_network(problem, h, 1, next)) != SOLVED) {
            if ((h /= 8) < SHORTEST_SETTLING) break;
            continue;
        }
        const double change = change_between(problem, x, next);
        copy(x, next, size);
        copy(stage_view(problem->counts, problem->memory.stage).offtake, stage_view(problem->counts, next).offtake, problem->counts->junctions);
        if (h == LONGEST_STEP && change < SETTLED) return 1;
        h = smaller(h * (h < FIRST_SETTLING ? 4 : 30), LONGEST_STEP);
    }
    return diagnose(problem, status, AT_THE_START, x);
}

static int is_not_shut(const Problem *problem, int j) {
    return inspected(problem, j, INSPECTION_MODE) != DEVICEMODE_SHUT;
}

/* How a device gives an idle part its pressure: it feeds the part, or the part just takes the pressure
 * on its other side. A `cautious` guess has no lift from a compressor whose flow is limited, since a load
 * may keep that from its full lift. */
typedef struct {
    int feeds, cautious;
} Reach;

/* Gives a scale to each group without one that a device reaches from a group that had one before.
 * A scale of 0 stands for none. Returns how many groups were reached. */
static int reach_groups(Problem *problem, const double *p, const double *placed, double *scale, Reach reach) {
    const Network *net = problem->net;
    int count = 0;
    for (int forward = 1; forward >= 0; forward--) {
        EACH_DEVICE(j) {
            const int near = forward ? net->a[j] : net->b[j], far = forward ? net->b[j] : net->a[j];
            const int group = group_of(problem, far);
            double idle = inspected(problem, j, forward ? INSPECTION_IDLE_B : INSPECTION_IDLE_A);
            if (!placed[group_of(problem, near)] || placed[group] || scale[group]) continue;
            if (reach.feeds && idle <= 0) continue;
            if (reach.cautious && !inspected(problem, j, INSPECTION_PUSHES)) idle = smaller(idle, p[near]);
            scale[group] = ((reach.feeds ? idle : p[near]) + net->offset) / (p[far] + net->offset);
            if (problem->placings) problem->placings[j] = !reach.feeds ? PLACING_EQUAL : forward ? PLACING_FEEDS_B : PLACING_FEEDS_A;
            count++;
        }
    }
    return count;
}

/* Scales the pressures of each group that has no supply. A group gets the pressure that a device would
 * feed it at or, if none can, that on the other side of a device. `placings` notes which device that was. */
static void place_groups(Problem *problem, double *x, int cautious) {
    const int n = problem->counts->nodes;
    double *placed = problem->work.rate, *scale = problem->work.capacity;
    for (int i = 0; i < n; i++) placed[i] = problem->supply[i] >= 0;
    EACH_BRANCH_THAT(draws, j) /* An open leak or a curtailment sets the pressure of its part. */
        if (!cautious && problem->net->a[j] == problem->net->b[j] && is_not_shut(problem, j)) placed[group_of(problem, problem->net->a[j])] = 1;
    for (;;) {
        inspect(problem, x);
        clear(scale, n);
        if (!reach_groups(problem, x, placed, scale, (Reach){1, cautious}) &&
            !reach_groups(problem, x, placed, scale, (Reach){0, cautious}))
            return;
        for (int i = 0; i < n; i++) {
            const int group = group_of(problem, i);
            if (!scale[group]) continue;
            x[i] += (scale[group] - 1) * (x[i] + problem->net->offset);
            placed[group] = 1;
        }
    }
}

static void place_idle_parts(Problem *problem, double *x) {
    inspect(problem, x);
    form_groups(problem, is_not_shut);
    place_groups(problem, x, 0);
}

static int is_plain(const Problem *problem, int j) {
    EACH_BLOCK(block) if (j < block->first + block->size) return !block->is_device || joins(problem, j);
    return 0;
}

/* Fills in the state with no flow, and with each node at the pressure that reaches it from a supply. */
static inline void rest(Problem *problem, double *x) {
    const double *held = signals_view(problem->counts, problem->work.signals).pressure;
    const int n = problem->counts->nodes;
    clear(x, state_size(problem->counts));
    for (int i = 0; i < n; i++) x[i] = STANDARD_PRESSURE;
    freeze(problem->net, problem->constants, x);
    inspect(problem, x);
    form_groups(problem, is_plain);
    for (int i = 0; i < n; i++) x[i] = supply_of(problem, i) < 0 ? LOWEST_PRESSURE : held[supply_of(problem, i)];
    hold_supplies(problem, x);
    place_groups(problem, x, 1);
}

static int find_settled_flows(Problem *problem, double *x, double h) {
    double *before = problem->work.second_stage;
    problem->anchor = ANCHOR;
    int found = settle(problem, x, h);
    for (int pass = 0; found && problem->net->starts_steady && problem->net->device_count && pass < MAX_PASSES; pass++) {
        copy(before, x, state_size(problem->counts));
        place_idle_parts(problem, x);
        if (change_between(problem, before, x) < SETTLED) break;
        found = settle(problem, x, LONGEST_STEP);
        if (change_between(problem, before, x) < 100 * SETTLED) break;
    }
    problem->anchor = 0;
    return found;
}

/* The same with the temperatures, if heat counts: the flows for some temperatures and the temperatures for those
 * flows, in turn. The pace halves whenever that brings them no closer. */
static int find_settled_state(Problem *problem, double *x, double h) {
    if (!problem->counts->thermal) return find_settled_flows(problem, x, h);
    double gap = INFINITY, pace = 1, *stage = problem->work.first_stage;
    guess_temperatures(problem, x);
    for (int round = 0; round < WARMING_ROUNDS && gap > WARMED; round++) {
        if (!find_settled_flows(problem, x, round ? LONGEST_STEP : h)) return 0;
        copy(stage, x, state_size(problem->counts));
        const double before = gap;
        gap = settle_temperatures(problem, stage, pace);
        if (gap < NEARLY_WARMED * NEARLY_WARMED && gap >= before) break; /* The rest is the noise of gas at rest. */
        pace = gap < before ? smaller(QUICKENING * pace, 1) : pace / 2;
    }
    if (!(gap < NEARLY_WARMED))
        warn_once(problem, problem->memory.warned + TOPIC_RESTLESS, (Finding){TOPIC_RESTLESS, 0, problem->failed_node, 0, -1, 0, 0, 0});
    return find_settled_flows(problem, x, LONGEST_STEP);
}
