/* The steady state with tracked gases: the flows for a mix and the mix for those flows, in turn.
 *
 * The mix is in the `settled` shares of the carrying space, which have a value for each junction and pipe.
 */

/* The mix has settled once no share moves by this much. */
#define MIXED 1e-9
/* A mix that still moves by more than this has not settled. */
#define NEARLY_MIXED 1e-6
/* The loads are raised in steps of at least this share of them. */
#define LEAST_LOAD_STEP 0.01
/* A trial run looks at its gas after each of these times in which gas crosses the network. */
#define CROSSINGS_IN_LOOK 2
/* It takes this many looks at most. */
#define MOST_LOOKS 60
/* It is also ended by this effort, in updates of a node. */
#define MOST_TRIAL_EFFORT 2e8
/* It has come to rest if no share moves by more than this over several looks. */
#define AT_REST 0.015
#define CALM_LOOKS 10
/* So many starts are tried, each from where the last trial run came to rest. */
#define MOST_TRIALS 3
/* A balanced pipe is moved by this share of its imbalance, to see whether it stays. */
#define NUDGE 1e-3
/* From the end of a trial run, the shares are brought to rest at this pace. */
#define CAUTIOUS_PACE 1e-3

static size_t settled_size(const Counts *counts) { return (size_t)counts->gases * (counts->junctions + counts->pipes); }

/* Moves the `settled` shares towards those that the flows of `x` keep up, and returns the largest move.
 *
 * Each junction and pipe moves at its own pace, which halves whenever it turns round. So a sloping pipe
 * whose flow each of two gases would reverse comes to rest, with a mix of both whose weight balances the
 * pressures at its ends. */
static double settle_shares(const Problem *problem, CarryingView c, const double *x) {
    const Network *net = problem->net;
    const int junctions = net->counts.junctions;
    double most = 0;
    find_volumes(problem, c, *problem->memory.time, tracking_of(problem).assumed, c.first);
    copy(c.last, c.first, 2 * junctions);
    expect_passage(problem, c, x + net->counts.nodes, 1);
    steady_values(problem, c);
    for (int k = 0; k < junctions + net->counts.pipes; k++) {
        const int first = k < junctions ? 0 : net->first_branch[k - junctions];
        const int is_backward = k >= junctions && x[net->counts.nodes + first] < 0;
        const int source = k < junctions ? k : is_backward ? net->b[net->first_branch[k - junctions + 1] - 1] : net->a[first];
        double product = 0;
        EACH_GAS(g) {
            const double change = OF_GAS(c.values, g, source) - SETTLING(c.settled, g, k);
            product += change * SETTLING(c.changes, g, k);
            SETTLING(c.changes, g, k) = change;
        }
        c.paces[k] = product < 0 ? c.paces[k] / 2 : smaller(QUICKENING * c.paces[k], 1);
        EACH_GAS(g) {
            SETTLING(c.settled, g, k) += c.paces[k] * SETTLING(c.changes, g, k);
            most = larger(most, fabs(c.paces[k] * SETTLING(c.changes, g, k)));
        }
    }
    return most;
}

/* Takes up to so many `rounds` from the guess `x`, with the shares starting at that `pace`. Returns how
 * far they still move, or −1 if there are no flows for some mix. */
static double settle_mix(Problem *problem, double *x, int rounds, double pace) {
    const CarryingView c = carrying_of(problem);
    double *last = c.target, moved = 1; /* the pressures before each round */
    clear(c.changes, settled_size(problem->counts));
    for (int k = 0; k < problem->counts->junctions + problem->counts->pipes; k++) c.paces[k] = pace;
    for (int round = 0; round <= rounds; round++) {
        fill_gases(problem, x, problem->work.signals);
        copy(last, x, problem->counts->nodes);
        if (!find_settled_state(problem, x, round ? LONGEST_STEP : FIRST_SETTLING)) return -1;
        if (round == rounds) break;
        if (larger(moved = settle_shares(problem, c, x), change_between(problem, last, x)) < MIXED) break;
    }
    return moved;
}

static void keep_guess(const Problem *problem, const double *x) {
    const CarryingView c = carrying_of(problem);
    copy(c.kept, x, state_size(problem->counts));
    copy(c.kept + state_size(problem->counts), c.settled, settled_size(problem->counts));
}

static void restore_guess(const Problem *problem, double *x) {
    const CarryingView c = carrying_of(problem);
    copy(x, c.kept, state_size(problem->counts));
    copy(c.settled, c.kept + state_size(problem->counts), settled_size(problem->counts));
}

/* A guess of the mix may be one that the network cannot carry, such as hydrogen where methane will be. So
 * where the full loads fail, the mix is found for smaller ones first. Returns what `settle_mix` does. */
static double settle_by_loads(Problem *problem, double *x) {
    Finding failure = {0};
    for (double reached = 0, tried = 1;;) {
        keep_guess(problem, x);
        problem->load_share = tried;
        const double moved = settle_mix(problem, x, problem->net->mixing_rounds / (tried < 1 ? 10 : 1), 1);
        problem->load_share = 1;
        if (moved >= 0 && tried == 1) return moved;
        if (moved >= 0) {
            reached = tried, tried = 1;
            continue;
        }
        if (tried == 1) failure = problem->failure;
        restore_guess(problem, x);
        if ((tried = (reached + tried) / 2) - reached < LEAST_LOAD_STEP) return problem->failure = failure, -1;
    }
}

static void ignore_finding(void *context, const Finding *finding) {}

/* Puts the shares of the run in the memory into the `settled` ones. */
static void take_shares(const Problem *problem, CarryingView c) {
    const int junctions = problem->counts->junctions;
    EACH_GAS(g) for (int k = 0; k < junctions + problem->counts->pipes; k++) {
        double share = k < junctions ? OF_GAS(tracking_of(problem).shares, g, k) : 0, whole = 1;
        if (k >= junctions) stretch_means(plugs_of(problem, k - junctions), g, &whole, 1, &share);
        SETTLING(c.settled, g, k) = share;
    }
}

static double distance(const double *x, const double *y, size_t count) {
    double most = 0;
    for (size_t i = 0; i < count; i++) most = larger(most, fabs(x[i] - y[i]));
    return most;
}

typedef enum { STAYS, RESTS_ELSEWHERE, MOVES_ON } Outcome;

/* Lets the network run from `x` and the `settled` shares, with its signals at rest, and takes where it gets
 * to. The memory is cleared, but for its time. */
static Outcome run_to_rest(Problem *problem, double *x) {
    const Problem before = *problem;
    const double begin = *problem->memory.time;
    const CarryingView c = carrying_of(problem);
    const size_t shares = settled_size(problem->counts);
    Network net = *problem->net;
    int calm = 0, works = 1, look = 0;
    problem->net = &net, problem->warn = ignore_finding, problem->tell = NULL;
    problem->is_resting = 1, problem->resting_time = begin, problem->span.begin = problem->span.end = problem->effort = 0;
    net.fixed_step = net.has_tolerance = net.starts_inconsistent = 0, net.minimum_step = MINIMUM_STEP, net.fineness = 1;
    net.rule = NULL;
    net.of_pressure = OF_PRESSURE, net.of_swing = OF_SWING;
    memmove(problem->memory.stage, x, sizeof(double) * state_size(problem->counts));
    read_first_signals(problem);
    start_run(problem);
    copy(c.changes, c.settled, shares); /* for now, where the calm began */
    net.step = larger(smaller(crossing_time(problem) / 20, 86400), 60);
    for (; look < MOST_LOOKS && works && calm < CALM_LOOKS && problem->effort < MOST_TRIAL_EFFORT; look++) {
        const double until = *problem->memory.time + 20 * CROSSINGS_IN_LOOK * net.step;
        while (works && *problem->memory.time < until && problem->effort < MOST_TRIAL_EFFORT) works = take_step(problem, until, 0);
        take_shares(problem, c);
        if (works && *problem->memory.time == until && distance(c.settled, c.changes, shares) < AT_REST) calm++;
        else calm = 0, copy(c.changes, c.settled, shares);
    }
    copy(problem->work.guess, problem->memory.stage, state_size(problem->counts));
    *problem = before;
    clear(problem->vector, memory_size(problem->counts));
    copy(x, problem->work.guess, state_size(problem->counts));
    *problem->memory.time = begin, problem->span.begin = problem->span.end = 0;
    read_first_signals(problem);
    return calm < CALM_LOOKS ? MOVES_ON : look == calm ? STAYS : RESTS_ELSEWHERE;
}

/* Turns the guess `x`, and that in the `settled` shares, into the steady state under the signals in the
 * work space, which tracking changes. Returns 0 if there is none, for the reason in `failure`.
 *
 * Where gases of different weight meet in a hilly mesh, flows and mix may chase each other without end,
 * or find a balance that cannot last. Then the network itself is asked where it comes to rest. */
static int find_held_state(Problem *problem, double *x) {
    freeze(problem->net, problem->constants, x);
    if (!set_points_agree(problem, AT_THE_START)) return 0;
    if (!problem->counts->gases) return find_settled_state(problem, x, FIRST_SETTLING);
    const double moved = settle_by_loads(problem, x);
    if (moved < 0) return 0;

    const CarryingView c = carrying_of(problem);
    const size_t shares = settled_size(problem->counts);
    double imbalance = 0;
    for (size_t k = 0; k < shares; k++) imbalance = larger(imbalance, fabs(c.changes[k]));
    if (moved < NEARLY_MIXED && imbalance < AT_REST) return 1;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        keep_guess(problem, x);
        for (size_t k = 0; k < shares; k++) c.settled[k] += NUDGE * c.changes[k];
        const Outcome outcome = run_to_rest(problem, x);
        if (outcome == STAYS) return restore_guess(problem, x), settle_mix(problem, x, 0, 1) >= 0;
        if (outcome == MOVES_ON) break;
        keep_guess(problem, x);
        const double polished = settle_mix(problem, x, problem->net->mixing_rounds, CAUTIOUS_PACE);
        if (0 <= polished && polished < NEARLY_MIXED) continue;
        restore_guess(problem, x);
        if (settle_mix(problem, x, 0, 1) < 0) return 0;
    }
    warn_once(problem, problem->memory.warned + TOPIC_CIRCLING, (Finding){TOPIC_CIRCLING, 0, 0, 0, -1, 0, 0, 0});
    return settle_mix(problem, x, 0, 1) >= 0;
}

/* The same, with the storages held at their initial pressures meanwhile. */
static int find_steady_state(Problem *problem, double *x) {
    problem->held = problem->net->held_count;
    const int found = find_held_state(problem, x);
    problem->held = problem->net->supply_count;
    return found;
}
