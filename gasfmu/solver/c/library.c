/* What solver/native.py calls. It follows the solver and the generated laws in one file. */
#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

EXPORTED size_t gasfmu_problem_size(void) { return sizeof(Problem); }
EXPORTED size_t gasfmu_space_size(const Network *net) { return space_size(net); }

/* `report` is told of each warning, and of the reason for which a run stops. */
EXPORTED void gasfmu_start(Problem *problem, const Network *net, double *constants, double *vector,
                           double *space, void (*report)(void *, const Finding *)) {
    *problem = open_problem(net, constants, vector, space);
    problem->warn = report;
    start_run(problem);
}

EXPORTED void gasfmu_observe(Problem *problem) { observe(problem); }

EXPORTED void gasfmu_look(Problem *problem) {
    observe(problem);
    look(problem, problem->memory.stage, 1);
}

EXPORTED void gasfmu_advance(Problem *problem, const double *values, const double *slopes,
                             double origin, double begin, double end, int single) {
    problem->values = values;
    problem->slopes = slopes;
    problem->origin = origin;
    if (!advance(problem, begin, end, single)) problem->warn(NULL, &problem->failure);
}

/* Copies a stage of the last inner step, and returns its duration, or 0 if it has no such stage. */
EXPORTED double gasfmu_stage(const Problem *problem, int number, double *stage) {
    if (number >= problem->stages) return 0;
    copy(stage, stage_at(problem, number), stage_size(problem->counts));
    return problem->durations[number];
}
