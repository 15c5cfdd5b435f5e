/* The engine that evaluates all laws itself: the twin of solver/network.py. */

static int linearise(Problem *problem) {
    const WorkView *work = &problem->work;
    const int width = VARYING_CAPACITY ? TANGENT_SIZE : TANGENT_CAPACITY_SLOPE_A;
    apply_node_law(problem, problem->x);
    for (int k = 1; k < problem->net->blocks; k++)
        apply_branch_law(problem, k, tangent_of(k), problem->x, work->old, work->tangents, width);
    return SOLVED;
}

static int observe_devices(Problem *problem, double *x) {
    inspect_blocks(problem, x, 0);
    return SOLVED;
}

static int commit(Problem *problem, double h, double *stage) { return SOLVED; }
