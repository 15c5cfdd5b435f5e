/* Which nodes the valves and stations leave connected, set-points that contradict each other, and the
 * cause of a failure.
 */

/* The weights in the devices and the pressures at rest are found in turn this often, at most. */
#define WEIGHING_ROUNDS 20

static int group_of(const Problem *problem, int node) {
    int *group = problem->group;
    while (group[node] != node) node = group[node] = group[group[node]];
    return node;
}

/* The first supply in the group of a node, or −1. */
static int supply_of(const Problem *problem, int node) {
    return problem->supply[group_of(problem, node)];
}

/* Groups the nodes that are connected by the branches for which `joining` holds. */
static void form_groups(Problem *problem, int (*joining)(const Problem *, int branch)) {
    const Network *net = problem->net;
    for (int i = 0; i < net->counts.nodes; i++) problem->group[i] = i, problem->supply[i] = -1;
    for (int j = 0; j < net->counts.branches; j++) {
        if (!joining(problem, j)) continue;
        const int a = group_of(problem, net->a[j]), b = group_of(problem, net->b[j]);
        problem->group[b] = a;
    }
    for (int k = problem->held - 1; k >= 0; k--)
        problem->supply[group_of(problem, net->supplies[k])] = net->supplies[k];
}

static int joins(const Problem *problem, int j) { return inspected(problem, j, INSPECTION_JOINS) > 0; }

static int has_reserve(const Problem *problem, int j) {
    const double mode = inspected(problem, j, INSPECTION_MODE);
    return mode < DEVICEMODE_SHUT || (mode >= DEVICEMODE_SURGE && mode <= DEVICEMODE_CHOKE);
}

static int stop_for(Problem *problem, Finding finding) {
    problem->failure = finding;
    return 0;
}

/* Puts each node that is joined to a supply at the pressure that it has at rest, from the first such
 * supply and the weights at the pressures `p`. Returns how far that moves a node at most. */
static double spread_supplies(Problem *problem, double *p) {
    const Network *net = problem->net;
    double *reached = problem->work.rate, moved = 0;
    for (int i = 0; i < net->counts.nodes; i++) reached[i] = supply_of(problem, i) == i;
    int grown = 0;
    EACH_DEVICE(j) grown |= inspected(problem, j, INSPECTION_WEIGHT) != 0;
    while (grown) {
        grown = 0;
        EACH_DEVICE(j) {
            const int a = net->a[j], b = net->b[j], far = reached[a] ? b : a;
            if (!joins(problem, j) || reached[a] == reached[b]) continue;
            const double weight = inspected(problem, j, INSPECTION_WEIGHT);
            const double found = larger(reached[a] ? p[a] - weight : p[b] + weight, LOWEST_PRESSURE);
            moved = larger(moved, fabs(found - p[far]));
            p[far] = found, reached[far] = grown = 1;
        }
    }
    return moved;
}

/* Whether the set-points in the work space can all hold, so that more than tiny resistances limit each
 * flow. If not, `failure` says why. It puts each node at rest with the supply that it is joined
 * to, and asks the devices what they would do then. */
static int set_points_agree(Problem *problem, double time) {
    const Network *net = problem->net;
    const double *held = signals_view(problem->counts, problem->work.signals).pressure;
    double *p = problem->work.guess;
    if (!net->device_count) return 1;
    clear(p, state_size(problem->counts));
    for (int i = 0; i < net->counts.nodes; i++) p[i] = STANDARD_PRESSURE;
    inspect(problem, p);
    form_groups(problem, joins);
    for (int i = 0; i < net->counts.nodes; i++)
        if (supply_of(problem, i) >= 0) p[i] = held[supply_of(problem, i)];
    inspect(problem, p);
    for (int round = 0; round < WEIGHING_ROUNDS && spread_supplies(problem, p) > 1e-3 * CONFLICT; round++) {
        if (time == AT_THE_START && net->is_frozen) freeze(net, problem->constants, p);
        inspect(problem, p);
    }
    for (int k = 0; k < problem->held; k++) {
        const int node = net->supplies[k], first = supply_of(problem, node);
        if (fabs(held[node] - p[node]) > CONFLICT)
            return stop_for(problem, (Finding){TOPIC_JOINED_SUPPLIES, time, first, node, -1, 0,
                                               held[first] / 1e5, held[node] / 1e5});
    }
    EACH_DEVICE(j) {
        const int a = net->a[j], b = net->b[j];
        const int inlet = supply_of(problem, a), outlet = supply_of(problem, b);
        const int looped = group_of(problem, a) == group_of(problem, b);
        const int bare = looped || (inlet >= 0 && outlet >= 0);
        const double holds = inspected(problem, j, INSPECTION_HOLDS);
        const int above = !looped && outlet >= 0 && holds > p[b] + CONFLICT;
        if (!above && !(bare && inspected(problem, j, looped ? INSPECTION_LIFTS : INSPECTION_PUSHES))) continue;
        const int topic = above ? TOPIC_ABOVE_SUPPLY : looped ? TOPIC_JOINED_ENDS : TOPIC_UNLIMITED;
        return stop_for(problem, (Finding){topic, time, inlet < 0 ? 0 : inlet, outlet < 0 ? 0 : outlet,
                                           j, 0, (above ? holds : p[a]) / 1e5, p[b] / 1e5});
    }
    return 1;
}

static int highest_node(const Problem *problem, const double *p) {
    int node = 0;
    for (int i = 1; i < problem->counts->nodes; i++)
        if (p[i] > p[node]) node = i;
    return node;
}

/* A pressure runs away only above this, in pascals, even if its gas condenses far lower. */
#define SOARING_PRESSURE 150e5

/* The devices at a limit on the way between a group and a supply. */
typedef struct {
    int near, far; /* the one next to the group and the one next to the supply, or −1 */
} Obstacles;

/* Finds the way past the fewest devices, if they were open, from a supply or a feed to the `group` or,
 * unless `inward`, from the group to a supply or a load. Unless it is `lawful`, it may go against their direction. */
static Obstacles find_obstacles(const Problem *problem, int group, int inward, int lawful) {
    const Network *net = problem->net;
    double *distance = problem->work.rate, *first = problem->work.gains;
    double *is_goal = problem->work.scratch;
    const SignalsView signals = signals_view(problem->counts, problem->work.signals);
    for (int i = 0; i < net->counts.nodes; i++) distance[i] = i == group ? 0 : -1, is_goal[i] = problem->supply[i] >= 0;
    for (int i = 0; i < net->counts.junctions; i++)
        if (inward ? signals.injection[i] > signals.demand[i] : signals.injection[i] < signals.demand[i]) is_goal[group_of(problem, i)] = 1;
    for (int reach = 0, grows = 1; grows; reach++) {
        grows = 0;
        EACH_BLOCK(block) for (int j = block->first; block->is_device && j < block->first + block->size; j++)
            for (int against = 0; against <= (block->is_two_way || !lawful); against++) {
                const int near = group_of(problem, inward != against ? net->b[j] : net->a[j]);
                const int far = group_of(problem, inward != against ? net->a[j] : net->b[j]);
                if (distance[near] != reach || distance[far] >= 0) continue;
                /* A one-way device that merely has nothing to pass is no obstacle. */
                const int counts = lawful ? block->is_two_way : against && !block->is_two_way;
                distance[far] = reach + 1, grows = 1;
                first[far] = reach && first[near] >= 0 ? first[near] : counts ? j : -1;
                if (is_goal[far]) return (Obstacles){(int)first[far], j};
            }
    }
    return (Obstacles){-1, -1};
}

/* The first device between a group and any other, or −1. */
static int border_of(const Problem *problem, int group) {
    const Network *net = problem->net;
    EACH_DEVICE(j) if ((group_of(problem, net->a[j]) == group) != (group_of(problem, net->b[j]) == group)) return j;
    return -1;
}

static Finding starving(const Problem *problem, double time, int node) {
    const int group = group_of(problem, node);
    const Obstacles found = find_obstacles(problem, group, 1, 1);
    const int branch = found.far >= 0 ? found.far : border_of(problem, group);
    const int mode = (int)inspected(problem, branch, INSPECTION_MODE);
    if (found.far < 0) {
        const int opposed = find_obstacles(problem, group, 1, 0).near;
        if (opposed >= 0) return (Finding){TOPIC_TURNED_AWAY, time, node, 0, opposed, mode, 0, 0};
    }
    if (found.near < 0 || problem->net->known_as[found.near] == problem->net->known_as[branch])
        return (Finding){TOPIC_STARVED, time, node, 0, branch, mode, 0, 0};
    return (Finding){TOPIC_STARVED_TWICE, time, node, found.near, branch, mode, 0, 0};
}

/* Puts the cause of the `trouble` after the state `x` into `failure`, and returns 0. The cause is mostly
 * a device at its limit, which parts the failing node from every supply. */
static int diagnose(Problem *problem, int trouble, double time, double *x) {
    const SignalsView signals = signals_view(problem->counts, problem->work.signals);
    const double ceiling = larger(problem->net->ceiling, SOARING_PRESSURE);
    const int top = highest_node(problem, x), soaring = x[top] > ceiling;
    int node = problem->failed_node, collapsed = trouble == TROUBLE_COLLAPSED;
    /* Beyond the range of its gas a pressure may only seem to collapse, unless a load draws it down. */
    const int is_drained = x[node] <= ceiling || signals.demand[node] > signals.injection[node];
    if (soaring && !(collapsed && is_drained)) node = top, collapsed = 0;
    inspect(problem, x);
    form_groups(problem, has_reserve);
    const int group = group_of(problem, node), branch = border_of(problem, group);
    if (supply_of(problem, node) < 0 && branch >= 0) {
        if (collapsed) return stop_for(problem, starving(problem, time, node));
        const int outlet = find_obstacles(problem, group, 0, 1).far;
        double total = 0, most = 0;
        int source = node;
        for (int i = 0; i < problem->counts->nodes; i++) {
            const double injection = signals.injection[i] - signals.demand[i];
            if (group_of(problem, i) != group) continue;
            total += injection;
            if (injection > most) most = injection, source = i;
        }
        const int holder = outlet < 0 ? branch : outlet, mode = (int)inspected(problem, holder, INSPECTION_MODE);
        if (total > 0) return stop_for(problem, (Finding){TOPIC_TRAPPED, time, source, 0, holder, mode, 0, 0});
    }
    const int topic = collapsed ? TOPIC_COLLAPSE : soaring ? TOPIC_RUNAWAY : TOPIC_UNSOLVED;
    return stop_for(problem, (Finding){topic, time, node, 0, -1, 0, x[node] / 1e5, 0});
}
