/* A network's signals, steps and rows.
 *
 * A *step* ends on the next multiple of the case's `step` or the next point of a profile. It is made of
 * as many *inner steps* as its accuracy needs. With a `tolerance` there are no multiples to end on, and
 * each inner step is a step.
 */

/* Works out the span of the signals that holds `time`; at a profile's point, the one that begins there. */
static void read_signals(Problem *problem, double time) {
    const Network *net = problem->net;
    const Steering *steering = &problem->steering;
    double *values = problem->work.values, *slopes = problem->work.slopes, begin = -INFINITY, end = INFINITY;
    if (problem->span.begin <= time && time < problem->span.end) return;
    if (problem->is_resting) time = problem->resting_time;
    EACH_SIGNAL(i) values[i] = net->signals[i], slopes[i] = 0;
    for (const Group *group = net->group; group < net->group + net->groups; group++) {
        const double *times = net->group_times + group->first_time;
        const int *slots = net->group_slots + group->first_slot;
        int ahead = 0;
        for (int beyond = group->rows; ahead < beyond;) {
            const int middle = (ahead + beyond) / 2;
            if (times[middle] <= time) ahead = middle + 1;
            else beyond = middle;
        }
        if (ahead) begin = larger(begin, times[ahead - 1]);
        if (ahead < group->rows) end = smaller(end, times[ahead]);
        const int last = ahead ? ahead - 1 : 0, ramps = !group->stepwise && ahead && ahead < group->rows;
        const double *row = net->group_values + group->first_value + (size_t)last * group->columns;
        for (int i = 0; i < group->columns; i++) {
            values[slots[i]] = row[i];
            if (ramps) slopes[slots[i]] = (row[i + group->columns] - row[i]) / (times[ahead] - times[last]);
        }
        problem->work.starts[slots[0]] = times[last];
    }
    /* The values count from the start of the span, so that they do not depend on when they are read. */
    const double origin = isfinite(begin) ? begin : 0;
    for (const Group *group = net->group; group < net->group + net->groups; group++) {
        const int *slots = net->group_slots + group->first_slot;
        const double since = origin - problem->work.starts[slots[0]];
        for (int i = 0; since && i < group->columns; i++) values[slots[i]] += since * slopes[slots[i]];
    }
    if (steering->held) EACH_SIGNAL(i) if (!isnan(steering->held[i])) values[i] = steering->held[i], slopes[i] = 0;
    if (steering->shift) EACH_SIGNAL(i) {
        const double slope = steering->slopes ? steering->slopes[i] : 0;
        values[i] += steering->shift[i] + (origin - steering->time) * slope;
        slopes[i] += slope;
    }
    apply_actions(problem, origin);
    problem->span.begin = begin, problem->span.end = end, problem->span.origin = origin;
    if (!problem->is_resting) return;
    EACH_SIGNAL(i) values[i] += (time - origin) * slopes[i], slopes[i] = 0;
    problem->span.begin = -INFINITY, problem->span.end = INFINITY;
}

static double next_multiple(double time, double interval) { return (floor(time / interval + 1e-7) + 1) * interval; }

/* Times that are this close to the present one are the same. */
static double step_slack(const Problem *problem) {
    const double time = fabs(*problem->memory.time);
    return SLACK * problem->net->step + 4 * (nextafter(time, INFINITY) - time);
}

/* Reads the signals of the next step, and returns where that ends, which is `until` at most. */
static double step_end(Problem *problem, double until) {
    const Network *net = problem->net;
    const double time = *problem->memory.time, slack = step_slack(problem);
    read_signals(problem, time + slack);
    const double end = smaller(problem->span.end, net->has_tolerance ? INFINITY : next_multiple(time, net->step));
    return end >= until - slack || end <= time ? until : end;
}

/* Takes one step, or a `single` inner step, to `until` at most. Returns 0 if the run has to stop. */
static int take_step(Problem *problem, double until, int single) {
    const double time = *problem->memory.time, slack = step_slack(problem);
    if (until - time <= slack) {
        *problem->memory.time = until;
        problem->stages = 0;
        return 1;
    }
    fire_rules(problem);
    const double end = step_end(problem, until);
    single |= problem->net->has_tolerance;
    for (;; read_signals(problem, time + slack)) {
        const double planned = problem->counts->gases ? plan_transport(problem, end) : end;
        if (problem->counts->thermal) take_make_up(problem, problem->memory.stage, 1);
        const int advanced = advance(problem, planned, single);
        if (problem->counts->gases) {
            carry_gas(problem);
            note_extremes(problem, 0);
            follow_qualities(problem);
        }
        if (advanced) fire_rules(problem);
        if (!advanced || single || *problem->memory.time == end) return advanced;
    }
}

/* Puts the signals of the time in the memory into the work space and the memory, for a start there. */
static void read_first_signals(Problem *problem) {
    read_signals(problem, *problem->memory.time);
    apply_signals(problem, *problem->memory.time);
    copy(problem->memory.applied, problem->work.signals, signals_size(problem->counts));
}

/* Steps on towards `until`, and writes a row at each multiple of `interval` and at `stop`, followed by
 * what has entered and left, what the storages hold, and the books of the gases and the heat. It returns once `count` rows are written or the
 * `effort` is spent, and leaves in `count` how many there are. Returns 0 if the run has to stop. */
static inline int take_rows(Problem *problem, double until, double interval, double stop, double effort,
                            double *rows, int *count) {
    const double *time = problem->memory.time, slack = SLACK * problem->net->step;
    const size_t width = row_size(problem->counts), books = 3 * problem->counts->gases;
    const size_t heat_books = problem->counts->heat_flows + problem->counts->thermal;
    const int most = *count;
    for (*count = 0, problem->effort = 0; *count < most && *time < until - slack && problem->effort < effort;) {
        double due = next_multiple(*time, interval);
        if (*time < stop && stop < due + slack) due = stop;
        if (!take_step(problem, due > until - slack ? until : due, 0)) return 0;
        if (*time < due - slack) continue;
        double *row = rows + (width + 3 + books + heat_books) * (*count)++;
        for (size_t c = 0; c < width; c++) row[c] = column_value(problem->net, problem->vector, c);
        row[width] = *problem->memory.entered, row[width + 1] = *problem->memory.left;
        row[width + 2] = total(stage_view(problem->counts, problem->memory.stage).stored, problem->counts->storages);
        copy(row + width + 3, tracking_view(problem->counts, problem->memory.tracking).entered, books);
        if (!heat_books) continue;
        copy(row + width + 3 + books, heat_of(problem).books, HEAT_FLOW_SIZE);
        row[width + 3 + books + HEAT_FLOW_SIZE] = *stage_view(problem->counts, problem->memory.stage).heat_stored - *heat_of(problem).initial;
    }
    return 1;
}
