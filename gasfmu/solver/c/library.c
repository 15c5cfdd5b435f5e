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
                           double *space, void (*report)(void *, const Finding *), void *engine) {
    *problem = open_problem(net, constants, vector, space);
    problem->warn = report;
    problem->engine = engine;
    start_run(problem);
}

EXPORTED void gasfmu_observe(Problem *problem) { observe(problem); }

EXPORTED void gasfmu_look(Problem *problem) {
    observe(problem);
    look(problem, problem->memory.stage, 1);
}

EXPORTED void gasfmu_steer(Problem *problem, const double *held, const double *shift,
                           const double *slopes, double time) {
    problem->steering = (Steering){held, shift, slopes, time};
    problem->span.begin = problem->span.end = 0;
}

EXPORTED void gasfmu_step(Problem *problem, double until, int single) {
    if (!take_step(problem, until, single)) problem->warn(NULL, &problem->failure);
}

EXPORTED int gasfmu_rows(Problem *problem, double until, double interval, double stop, double effort,
                         double *rows, int count) {
    if (!take_rows(problem, until, interval, stop, effort, rows, &count)) problem->warn(NULL, &problem->failure);
    return count;
}

/* Copies a stage of the last inner step, and returns its duration, or 0 if it has no such stage. */
EXPORTED double gasfmu_stage(const Problem *problem, int number, double *stage) {
    if (number >= problem->stages) return 0;
    copy(stage, stage_at(problem, number), stage_size(problem->counts));
    return problem->durations[number];
}
