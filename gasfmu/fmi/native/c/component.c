/* Integrates one component's generated equations: the C twin of python/component.py.
 *
 * Each list of value references, such as STATES, ends with -1.
 */

struct Memory {
    double k[N_CONSTANTS + 1];
    double old[N_STATES + 1]; /* where the next step starts; after a θ step that is not in `v` */
};

static void assign(double *v, const int *references, const double *values) {
    for (int i = 0; references[i] >= 0; i++) v[references[i]] = values[i];
}

static void collect(const double *v, const int *references, double *values) {
    for (int i = 0; references[i] >= 0; i++) values[i] = v[references[i]];
}

static size_t model_scratch(void) { return N_VARIABLES; }

static int model_start(FmuModel *model) {
    conditions(model->v, model->scratch);
    for (int i = 0; CONDITIONS[i]; i++)
        if (!model->scratch[i]) return fail(model, "%s", CONDITIONS[i]);
    start(model->v, model->scratch);
    assign(model->v, STARTED, model->scratch);
    constants(model->v, model->memory->k);
    collect(model->v, STATES, model->memory->old);
    return 1;
}

static void model_refresh(FmuModel *model) {
    outputs(model->v, model->memory->k, model->scratch);
    assign(model->v, OUTPUTS, model->scratch);
    derivatives(model->v, model->scratch);
    assign(model->v, DERIVATIVES, model->scratch);
}

/* Leaves the stage at θ·h in `v`, and the states at h in `next`. */
static int theta_step(FmuModel *model, const double *old, double h, double theta, double *next) {
    double *v = model->v, *update = model->scratch;
    for (int round = 0; round < 100; round++) {
        int settled = 1;
        newton(v, model->memory->k, old, theta * h, update);
        for (int i = 0; i < N_STATES; i++) {
            v[STATES[i]] += update[i];
            settled &= fabs(update[i]) <= NEWTON_TOLERANCE * (fabs(v[STATES[i]]) + FLOORS[i]);
        }
        if (!settled) continue;
        for (int i = 0; i < N_STATES; i++)
            next[i] = theta == 1 ? v[STATES[i]] : old[i] + (v[STATES[i]] - old[i]) / theta;
        return 1;
    }
    return fail(model, "Newton's method does not converge");
}

/* Two-stage SDIRK steps, their length controlled by a first-order estimate. */
static int integrate(FmuModel *model, double span) {
    double *old = model->memory->old, middle[N_STATES + 1], next[N_STATES + 1];
    for (double left = span, h = span; left > 0;) {
        h = fmin(h, left);
        if (theta_step(model, old, (1 - GAMMA) * h, GAMMA / (1 - GAMMA), middle) &&
            theta_step(model, middle, GAMMA * h, 1, next)) {
            double error = 0;
            for (int i = 0; i < N_STATES; i++) {
                const double gap = next[i] - old[i] - (middle[i] - old[i]) / (1 - GAMMA);
                error = fmax(error, fabs(gap) / (TOLERANCE * (fabs(next[i]) + FLOORS[i])));
            }
            if (error <= 1 || h <= span / MAX_SUBSTEPS) {
                memcpy(old, next, sizeof(double) * N_STATES);
                left -= h;
            }
            h = fmax(h * fmin(0.9 / sqrt(error + 1e-12), 4), span / MAX_SUBSTEPS);
        } else if (h < 1e-9 * span) {
            return fail(model, "the pressure collapses, or the state is not finite");
        } else {
            h /= 4;
        }
        assign(model->v, STATES, old);
    }
    return 1;
}

static int move_states(FmuModel *model, double h) {
    double *v = model->v, *old = model->memory->old;
    const double theta = THETA ? v[THETA] : 0;
    assign(v, STATES, old);
    if (!theta && SOLVED[0] >= 0) {
        solution(v, h, model->scratch);
        assign(v, SOLVED, model->scratch);
        collect(v, STATES, old);
        return 1;
    }
    if (!theta) return !N_STATES || integrate(model, h);
    probes(v, model->memory->k, theta * h, model->scratch);
    assign(v, PROBES, model->scratch);
    return theta_step(model, old, h, theta, old);
}

static void model_latch(FmuModel *model) {
    if (N_INDICATORS) model_refresh(model);
    for (int i = 0; i < N_INDICATORS; i++) {
        double *latch = model->v + LATCHES[i];
        const double indicator = model->v[INDICATORS[i]];
        *latch = *latch ? indicator < 0 : indicator <= 0;
    }
}

static int model_step(FmuModel *model, double h) {
    if (!move_states(model, h)) return 0;
    model_latch(model);
    return 1;
}

/* For model exchange: the change of every variable when the known ones change by `seed`. */
static void model_differentiate(FmuModel *model, int starting, double *seed) {
    if (starting) {
        start_changes(model->v, seed, model->scratch);
        assign(seed, STARTED, model->scratch);
    }
    changes(model->v, seed, model->scratch);
    assign(seed, OUTPUTS, model->scratch);
    assign(seed, DERIVATIVES, model->scratch + N_OUTPUTS);
}

static double model_next_event(FmuModel *model) {
    next_event(model->v, model->scratch);
    return model->scratch[0];
}
