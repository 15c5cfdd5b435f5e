/* Steps the plants and the network together, as a run does: they meet after each inner step, and
 * iterate until they agree. fmi/plants.py explains the board and the torn values, and
 * fmi/python/meetings.py is the twin of this file.
 */
enum { AGREED, FAILED, TOO_LONG };
#define MOST_PENDING 64

typedef struct {
    FmuModel *model;
    Problem *problem;
    int starts, may_shorten, has_moved; /* the last says that the network has taken `fed` */
    double begin, end;
    double first[N_GIVEN + 1], last[N_GIVEN + 1], board[N_BOARD], fed[N_FED + 1], answers[N_TORN + 1];
    int pending; /* The warnings of a trial are given only once it stands. */
    Finding findings[MOST_PENDING];
} Meeting;

static void keep_warning(void *context, const Finding *finding) {
    Meeting *meeting = context;
    if (meeting->pending < MOST_PENDING) meeting->findings[meeting->pending++] = *finding;
}

/* The row of SPANS that holds `time`. */
static const double *span_at(double time) {
    size_t row = 0;
    for (size_t last = N_SPANS - 1; row < last;) {
        const size_t middle = (row + last) / 2;
        if (SPANS[middle * SPAN_SIZE] <= time) row = middle + 1;
        else last = middle;
    }
    return SPANS + row * SPAN_SIZE;
}

static void read_given(const FmuModel *model, const double *span, double time, double *given) {
    for (int i = 0; i < N_GIVEN; i++) given[i] = span[3 + i] + (time - span[2]) * span[3 + N_GIVEN + i];
    for (int i = 0, k = 1 + N_SLOTS; GIVEN[i] >= 0; i++, k++) given[GIVEN[i]] += model->v[k] - VARIABLES[k].start;
}

/* A fed flow adds to the case's. A fed set-point replaces it, unless the host has moved that. */
static void feed(Meeting *meeting, const double *before, const double *after) {
    Scratch *scratch = scratch_of(meeting->model);
    steer(meeting->model, meeting->problem);
    meeting->problem->steering.time = meeting->begin;
    for (int k = 0; k < N_FED; k++) {
        const int place = FED[k], replaces = place >= 2 * NETWORK.counts.nodes;
        const int ramps = RAMPS[k] && meeting->end > meeting->begin;
        if (replaces && scratch->shift[place] != 0) continue;
        if (replaces) scratch->held[place] = 0;
        scratch->shift[place] += ramps ? before[k] : after[k];
        if (ramps) scratch->slopes[place] = (after[k] - before[k]) / (meeting->end - meeting->begin);
    }
}

static void go_back(Meeting *meeting) {
    copy(meeting->problem->vector, scratch_of(meeting->model)->marked, N_REMEMBERED);
    meeting->problem->has_capacities = 0;
}

static int move_network(Meeting *meeting) {
    Problem *problem = meeting->problem;
    meeting->pending = 0;
    feed(meeting, meeting->model->memory->board, meeting->board);
    if (meeting->starts) return start_network(meeting->model, problem) ? AGREED : FAILED;
    go_back(meeting);
    while (*problem->memory.time < meeting->end) {
        if (!take_step(problem, meeting->end, meeting->may_shorten)) return FAILED;
        if (meeting->may_shorten && *problem->memory.time < meeting->end) return TOO_LONG;
    }
    return AGREED;
}

/* Goes round the loop once. The network moves again only if it is fed other values. */
static int try_values(Meeting *meeting, const double *x) {
    Memory *memory = meeting->model->memory;
    double readings[N_READINGS + 1];
    if (meeting->starts) plants_start(x, meeting->last, meeting->board);
    else plants_step(memory->board, x, meeting->first, meeting->last, meeting->end - meeting->begin, meeting->board);
    if (!meeting->has_moved || memcmp(meeting->fed, meeting->board, sizeof(double) * N_FED)) {
        const int status = move_network(meeting);
        copy(meeting->fed, meeting->board, N_FED);
        if (!(meeting->has_moved = status == AGREED)) return status;
    }
    for (int i = 0; i < N_READINGS; i++) readings[i] = (memory->run[READINGS[2 * i]] + memory->run[READINGS[2 * i + 1]]) / 2;
    plants_answers(meeting->board, readings, meeting->answers);
    for (int i = 0; i < N_ITERATED; i++) memory->scales[i] = larger(memory->scales[i], larger(fabs(x[i]), fabs(meeting->answers[i])));
    return AGREED;
}

#define EACH_ITERATED(i) for (int i = 0; i < N_ITERATED; i++)

static double scaled_product(const double *a, const double *b, const double *scales) {
    double sum = 0;
    EACH_ITERATED(i) sum += a[i] / scales[i] * b[i] / scales[i];
    return sum;
}

/* Broyden's update of the `gains`, which turn a residual into the move that removes it. */
static void learn(double *gains, const double *moved, const double *removed, const double *scales) {
    double foreseen[N_TORN + 1] = {0}, weights[N_TORN + 1] = {0};
    EACH_ITERATED(i) EACH_ITERATED(k) {
        foreseen[i] += gains[i * N_ITERATED + k] * removed[k];
        weights[k] += moved[i] / (scales[i] * scales[i]) * gains[i * N_ITERATED + k];
    }
    const double overlap = scaled_product(moved, foreseen, scales);
    if (!(fabs(overlap) > LOOP_TOLERANCE * scaled_product(moved, moved, scales))) return;
    EACH_ITERATED(i) EACH_ITERATED(k) gains[i * N_ITERATED + k] += (moved[i] - foreseen[i]) * weights[k] / overlap;
}

/* Broyden's method, within a radius that halves when a trial is no better and doubles when it is. */
static int find_agreement(Meeting *meeting, int *is_settled) {
    Memory *memory = meeting->model->memory;
    const double *scales = memory->scales, tolerance = meeting->starts ? START_TOLERANCE : LOOP_TOLERANCE;
    double x[N_TORN + 1], best[N_TORN + 1], left[N_TORN + 1], residual[N_TORN + 1], moved[N_TORN + 1], removed[N_TORN + 1];
    double *gains = scratch_of(meeting->model)->gains, radius = INFINITY, miss = INFINITY;
    copy(x, memory->torn, N_TORN), copy(best, x, N_TORN);
    meeting->has_moved = 0, *is_settled = 1;
    for (int round = 0, failures = 0, setbacks = 0; round < LOOP_ROUNDS && failures < LOOP_FAILURES; round++) {
        const int status = try_values(meeting, x), has_best = miss < INFINITY;
        double worst = 0;
        if (status == TOO_LONG) return status;
        failures += status == FAILED;
        if (status == FAILED && !has_best) {
            EACH_ITERATED(i) x[i] *= RETREAT;
            continue;
        }
        EACH_ITERATED(i) moved[i] = x[i] - best[i];
        if (status == AGREED) {
            EACH_ITERATED(i) residual[i] = meeting->answers[i] - x[i], worst = larger(worst, fabs(residual[i]) / scales[i]);
            if (worst <= tolerance) return AGREED;
            EACH_ITERATED(i) removed[i] = has_best ? left[i] - residual[i] : 0;
            if (has_best) learn(gains, moved, removed, scales);
        }
        if (status == AGREED && (!has_best || scaled_product(residual, residual, scales) < scaled_product(left, left, scales))) {
            copy(best, x, N_ITERATED), copy(left, residual, N_ITERATED);
            radius *= 2, miss = worst, setbacks = 0;
        } else {
            radius = sqrt(scaled_product(moved, moved, scales)) / 2, setbacks++;
        }
        if (!has_best || (setbacks && setbacks % PATIENT_ROUNDS == 0))
            EACH_ITERATED(i) EACH_ITERATED(k) gains[i * N_ITERATED + k] = i == k;
        EACH_ITERATED(i) {
            moved[i] = 0;
            EACH_ITERATED(k) moved[i] += gains[i * N_ITERATED + k] * left[k];
        }
        const double share = smaller(radius / sqrt(scaled_product(moved, moved, scales)), 1);
        EACH_ITERATED(i) x[i] = best[i] + share * moved[i];
        if (failures == LOOP_FAILURES && miss > LOOP_TOLERANCE) return FAILED;
    }
    *is_settled = miss <= LOOP_TOLERANCE;
    return miss < INFINITY ? try_values(meeting, best) : FAILED;
}

/* Brings all to the end of the meeting, or to an earlier time if the network cannot follow. */
static int meet(Meeting *meeting, const double *span) {
    FmuModel *model = meeting->model;
    Memory *memory = model->memory;
    int status, is_settled;
    meeting->problem->warn = keep_warning, meeting->problem->context = meeting;
    read_given(model, span, meeting->begin, meeting->first);
    for (;; meeting->end = (meeting->begin + meeting->end) / 2) {
        meeting->may_shorten = !NETWORK.fixed_step && meeting->end - meeting->begin > MINIMUM_STEP;
        read_given(model, span, meeting->end, meeting->last);
        if ((status = find_agreement(meeting, &is_settled)) != TOO_LONG) break;
    }
    const int fault = (int)meeting->board[N_FED];
    if (fault) return fail(model, "a connection sets %s: it is %g at %g s", FAULTS[fault - 1], meeting->board[N_FED + 1], meeting->end);
    for (int i = 0; i < meeting->pending; i++) pass_on_warning(model, meeting->findings + i);
    if (status == FAILED) return explain(model, meeting->problem);
    if (!is_settled && !memory->was_unsettled) {
        memory->was_unsettled = 1;
        snprintf(model->why, sizeof model->why, UNSETTLED, meeting->end);
        model->warn(model->instance, model->why);
    }
    copy(memory->board, meeting->board, N_BOARD), copy(memory->torn, meeting->answers, N_TORN);
    return 1;
}

static int start_plants(FmuModel *model, Problem *problem) {
    Memory *memory = model->memory;
    const double time = model->v[0];
    copy(memory->board, START_BOARD, N_BOARD), copy(memory->torn, START_TORN, N_TORN);
    for (int i = 0; i < N_TORN; i++) memory->scales[i] = larger(fabs(START_TORN[i]), LEAST_SCALE);
    for (int i = 0; i < N_INPUTS; i++) memory->inputs[i] = IS_RESUMED ? VARIABLES[1 + i].start : model->v[1 + i];
    memory->was_unsettled = 0;
    if (IS_RESUMED) return start_network(model, problem);
    Meeting meeting = {model, problem, .starts = 1, .begin = time, .end = time};
    if (!meet(&meeting, span_at(time))) return 0;
    /* The switches that the first meeting has found count from the start. */
    return N_TORN == N_ITERATED || meet(&meeting, span_at(time));
}

static int step_plants(FmuModel *model, Problem *problem, double until) {
    Memory *memory = model->memory;
    /* After a jump they meet again at once, or the network would take it for a ramp. */
    int jumps = memcmp(memory->inputs, model->v + 1, sizeof(double) * N_INPUTS) || (IS_RESUMED && *problem->memory.time == RESUMED_AT);
    copy(memory->inputs, model->v + 1, N_INPUTS);
    for (double time; (time = *problem->memory.time) < until; jumps = 0) {
        const double slack = step_slack(problem), *span = span_at(time + slack);
        Meeting meeting = {model, problem, .begin = time, .end = time};
        double end = smaller(span[0], next_multiple(time, NETWORK.step));
        end = end >= until - slack ? until : end;
        problem->warn = keep_warning, problem->context = &meeting;
        copy(scratch_of(model)->marked, problem->vector, N_REMEMBERED);
        feed(&meeting, memory->board, memory->board);
        const double soon = jumps || span[1] >= time - slack ? smaller(end, time + MINIMUM_STEP) : end;
        meeting.end = NETWORK.fixed_step ? step_end(problem, end) : take_step(problem, soon, 1) ? *problem->memory.time : soon;
        if (meeting.end >= end - slack) meeting.end = end;
        if (!meet(&meeting, span)) return 0;
    }
    return 1;
}
