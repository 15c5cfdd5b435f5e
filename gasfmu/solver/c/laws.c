/* Applies the generated laws, which solver/laws.py describes, to batches of LANES instances. The last
 * batch of a block repeats its last instance.
 */
static void gas_density(const double *gas, const double *p, double *result);

static int lane_instance(const Block *block, int i) { return i < block->count ? i : block->count - 1; }

static inline void load_lanes(double *lanes, const double *numbers, int count) {
    if (count >= LANES) copy(lanes, numbers, LANES);
    else EACH_LANE lanes[l] = numbers[l < count ? l : count - 1];
}

/* Each of the `width` results goes to its own array, and those lie `stride` apart. */
static inline void store_lanes(double *found, size_t stride, Lanes *result, int width, int count) {
    for (int t = 0; t < width; t++, found += stride) {
        if (count >= LANES) copy(found, result[t], LANES);
        else copy(found, result[t], count);
    }
}

/* Evaluates a tangent or an inspection for one block, under the signals in the work space. */
static inline void apply_branch_law(const Problem *problem, int k, LawFunction *law, double *x, double *old,
                                    double *found, int width) {
    const Network *net = problem->net;
    const Block *block = net->block + k;
    const StateView state = state_view(problem->counts, x);
    const double *old_flow = state_view(problem->counts, old).q;
    const double *signals = problem->work.signals + block->first_signal;
    Lanes point[POINT_SIZE + MAX_SET_POINTS], result[TANGENT_SIZE + INSPECTION_SIZE];
    Lanes *constants = (Lanes *)(problem->constants + block->first_constant);
    EACH_LANE point[POINT_TAU][l] = problem->tau;
    for (int i = 0; i < block->count; i += LANES, constants += block->width) {
        const int j = block->first + i, left = block->count - i, *a = net->a + j, *b = net->b + j;
        if (left >= LANES) EACH_LANE point[POINT_PA][l] = state.p[a[l]], point[POINT_PB][l] = state.p[b[l]];
        else EACH_LANE {
            const int own = l < left ? l : left - 1;
            point[POINT_PA][l] = state.p[a[own]], point[POINT_PB][l] = state.p[b[own]];
        }
        load_lanes(point[POINT_GUESS], state.q + j, left);
        load_lanes(point[POINT_OLD], old_flow + j, left);
        for (int s = 0; s < block->set_points; s++)
            load_lanes(point[POINT_SIZE + s], signals + s * block->count + i, left);
        law(constants, point, result, left);
        store_lanes(found + j, net->counts.branches, result, width, left);
    }
}

static void apply_node_law(const Problem *problem, const double *p) {
    const Block *block = problem->net->block;
    const int width = VARYING_CAPACITY ? NODE_SIZE : NODE_CAPACITY_SLOPE;
    LawFunction *const law = tangent_of(0);
    Lanes *constants = (Lanes *)problem->constants, point[1 + MIX_SIZE], result[NODE_SIZE];
    for (int i = 0; i < block->count; i += LANES, constants += block->width) {
        load_lanes(point[0], p + i, block->count - i);
        for (int s = 0; TRACKS && s < block->set_points; s++)
            load_lanes(point[1 + s], problem->work.signals + block->first_signal + s * block->count + i, block->count - i);
        law(constants, point, result, block->count - i);
        store_lanes(problem->work.node_terms + i, block->count, result, width, block->count - i);
    }
}

/* Inspects the branches at the state `x`: all of them, or those that switch. */
static void inspect_blocks(Problem *problem, double *x, int all) {
    for (int k = 1; k < problem->net->blocks; k++)
        if (all ? inspection_of(k) != NULL : problem->net->block[k].switches)
            apply_branch_law(problem, k, inspection_of(k), x, x, problem->work.inspections, INSPECTION_SIZE);
}
