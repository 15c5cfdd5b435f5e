/* Newton's method, the time scheme and the choice of steps, for any implicit problem.
 *
 * The network solver and the native component FMUs both step with this file. solver/scheme.py has
 * the constants. The file that follows defines the type Problem and the functions that are declared
 * here. Those that can fail return SOLVED or a TROUBLE.
 */
enum { SOLVED };
typedef struct Problem Problem;

/* Works out Newton's next update, and its `size` in tolerances. */
static int propose(Problem *problem, double *size);
/* Whether that update points against the one for which this was last asked. */
static int reverses(Problem *problem);
/* Applies a share of that update. */
static void move(Problem *problem, double share);
/* Solves implicitly for the stage at θ·h, and carries the states on to h at its rates. The stage lies
 * `at` seconds into the step. `miss` is how far it is from the straight line through the two stages
 * before it, in tolerances. */
static int solve_stage(Problem *problem, double h, double theta, double at, double *miss);
/* Goes back to the beginning of the step. */
static void restart(Problem *problem);
/* Whether something has changed its mode since the beginning of the step. */
static int switched(const Problem *problem);

static double larger(double x, double y) { return x > y ? x : y; }
static double smaller(double x, double y) { return x < y ? x : y; }

/* Updates until an update is within the tolerances. */
static int iterate(Problem *problem) {
    double share = 1, size;
    for (int count = 0; count < MAX_ROUNDS; count++) {
        const int status = propose(problem, &size);
        if (status != SOLVED) return status;
        if (size <= 1) {
            move(problem, 1);
            return SOLVED;
        }
        if (count >= PATIENCE) {
            const int swings = reverses(problem) && count > PATIENCE;
            share = swings ? share / 2 : smaller(RECOVERY * share, 1);
        }
        move(problem, share);
    }
    return TROUBLE_NOT_CONVERGED;
}

/* Tries one step of Alexander's two-stage SDIRK method, which has second order and is L-stable, and
 * finds the error of a first-order method over it, in tolerances.
 *
 * The method extrapolates from its first stage, and so overshoots where something switches. Such a
 * step is taken again as a `damped` one, of implicit Euler, which cannot overshoot. */
static int take(Problem *problem, double h, int damped, double *error) {
    if (damped) {
        const int status = solve_stage(problem, h, 1, h, error);
        *error /= 2;
        return status;
    }
    const int status = solve_stage(problem, (1 - GAMMA) * h, GAMMA / (1 - GAMMA), GAMMA * h, error);
    return status != SOLVED ? status : solve_stage(problem, GAMMA * h, 1, h, error);
}

typedef struct {
    double room;     /* the time to fill with equal steps */
    double floor;    /* a step that is not accurate is shortened, but not below this */
    double shortest; /* a step that fails is halved, but not below this */
    double damping;  /* unless 0: the step is a damped one of this length at most, whatever its error */
} StepLimits;

/* Takes one step, whose length goes into `taken`, and updates the `proposal` for the next. */
static int controlled_step(Problem *problem, StepLimits limits, double *proposal, double *taken) {
    double limit = limits.damping ? limits.damping : *proposal, error = 0;
    for (int damped = limits.damping > 0;;) {
        const double h = *taken = limits.room / larger(ceil(limits.room / limit - 1e-6), 1);
        restart(problem);
        const int status = take(problem, h, damped, &error);
        if (status != SOLVED) {
            if (h <= limits.shortest) return status;
            limit = *proposal = h / 2;
            continue;
        }
        if (limits.damping) return SOLVED;
        const double ideal = larger(SAFETY * h / sqrt(error + 1e-12), limits.floor);
        if (error > 1 && smaller(h, limit) > limits.floor) {
            limit = *proposal = larger(ideal, MOST_SHRINKING * h);
            damped = 0;
        } else if (damped || !switched(problem)) {
            *proposal = smaller(smaller(ideal, MOST_GROWTH * larger(h, *proposal)), LONGEST_STEP);
            return SOLVED;
        } else {
            damped = 1;
        }
    }
}
