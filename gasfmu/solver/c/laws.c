/* Applies the generated laws, which solver/laws.py describes, to batches of LANES instances. The last
 * batch of a block repeats its last instance.
 */

/* Works out the constants of the gas and of every instance, for a start from the state `x`. */
static void freeze(const Network *net, double *constants, const double *x) {
    gas_constants(net->gas, constants);
    for (int k = 0; k < net->blocks; k++) {
        const Block *block = net->block + k;
        const int *columns = net->parameter_columns + 2 * block->first_parameter;
        Lanes *batch = (Lanes *)(constants + block->first_constant);
        for (int i = 0; i < block->size; i += LANES, batch += block->width) {
            EACH_LANE {
                const int own = i + l < block->size ? i + l : block->size - 1, j = block->first + own;
                const double start[] = {x[k ? net->a[j] : j], x[k ? net->b[j] : j]};
                double parameters[MOST_CONSTANTS], found[MOST_CONSTANTS];
                for (int p = 0; p < block->parameters; p++)
                    parameters[p] = net->parameters[columns[2 * p] + columns[2 * p + 1] * own];
                net->law[k].constants(parameters, start, found);
                for (int c = 0; c < block->width; c++) batch[c][l] = found[c];
            }
        }
    }
}

/* The density of the network's own gas. */
static double density_at(const Problem *problem, double p) {
    double density;
    gas_density(problem->constants, &p, &density);
    return density;
}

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

/* Fills in the point of the batch that begins with instance `i` of a block of branches, but for its τ.
 * `set_points` are those of the block. */
static inline void load_branches(const Network *net, const Block *block, int i, const double *x, const double *old,
                                 const double *set_points, Lanes *point) {
    const int j = block->first + i, left = block->size - i, *a = net->a + j, *b = net->b + j;
    if (left >= LANES) EACH_LANE point[POINT_PA][l] = x[a[l]], point[POINT_PB][l] = x[b[l]];
    else EACH_LANE {
        const int own = l < left ? l : left - 1;
        point[POINT_PA][l] = x[a[own]], point[POINT_PB][l] = x[b[own]];
    }
    load_lanes(point[POINT_GUESS], x + net->counts.nodes + j, left);
    load_lanes(point[POINT_OLD], old + net->counts.nodes + j, left);
    for (int s = 0; s < block->set_points; s++) load_lanes(point[POINT_SIZE + s], set_points + s * block->size + i, left);
}

/* Evaluates the tangents of one block at the state `x` or, if `inspecting`, its inspections and readings. */
static inline void apply_branch_law(const Problem *problem, int k, const double *x, int inspecting) {
    const Network *net = problem->net;
    const WorkView *work = &problem->work;
    const Block *block = net->block + k;
    LawFunction *const law = inspecting ? net->law[k].inspection : net->law[k].tangent;
    double *found = (inspecting ? work->inspections : work->tangents) + block->first;
    Lanes point[MOST_POINT], result[MOST_RESULTS];
    Lanes *constants = (Lanes *)(problem->constants + block->first_constant);
    EACH_LANE point[POINT_TAU][l] = problem->tau;
    for (int i = 0; i < block->size; i += LANES, constants += block->width) {
        const int left = block->size - i;
        load_branches(net, block, i, x, inspecting ? x : work->old, work->signals + block->first_signal, point);
        law(constants, point, result, left);
        store_lanes(found + i, net->counts.branches, result, inspecting ? INSPECTION_SIZE : block->terms, left);
        if (inspecting)
            store_lanes(work->readings + block->first_reading + i, block->size, result + INSPECTION_SIZE, block->readings, left);
    }
}

static void apply_node_law(const Problem *problem, const double *p) {
    const Block *block = problem->net->block;
    Lanes *constants = (Lanes *)(problem->constants + block->first_constant), point[1 + MIX_SIZE], result[NODE_SIZE];
    for (int i = 0; i < block->size; i += LANES, constants += block->width) {
        load_lanes(point[0], p + i, block->size - i);
        for (int s = 0; s < block->set_points; s++)
            load_lanes(point[1 + s], problem->work.signals + block->first_signal + s * block->size + i, block->size - i);
        problem->net->law->tangent(constants, point, result, block->size - i);
        store_lanes(problem->work.node_terms + i, block->size, result, block->terms, block->size - i);
    }
}

/* Inspects all branches at the state `x`, under the signals in the work space. */
static void inspect(Problem *problem, const double *x) {
    for (int k = 1; k < problem->net->blocks; k++)
        if (problem->net->law[k].inspection) apply_branch_law(problem, k, x, 1);
}

/* It stays zero for a branch that has nothing to inspect. */
static double inspected(const Problem *problem, int branch, int what) {
    return problem->work.inspections[what * (size_t)problem->counts->branches + branch];
}

static int linearise_laws(Problem *problem) {
    apply_node_law(problem, problem->x);
    for (int k = 1; k < problem->net->blocks; k++) apply_branch_law(problem, k, problem->x, 0);
    return SOLVED;
}

static int observe_laws(Problem *problem, double *x) {
    for (int k = 1; k < problem->net->blocks; k++)
        if (problem->net->block[k].switches) apply_branch_law(problem, k, x, 1);
    return SOLVED;
}

/* The network engine, which evaluates all laws itself. */
static Engine LAW_ENGINE = {linearise_laws, observe_laws, NULL, NULL};
