/* Rules, which set signals when a result crosses a level, and the events of a run. solver/rules.py has the
 * tables and the constants.
 *
 * A step in which a condition begins to hold is tried again with less room, until the crossing lies in a very
 * short one. No FMU has moved by then. What a rule sets stays in force until another rule, a script or a host
 * sets that signal.
 */

/* A rule that is due within this many seconds fires now, so that no step is shorter. */
#define NEARLY_DUE 1e-3
/* A node has not been curtailed yet while less than this many m³ are unserved. */
#define NOTHING_UNSERVED 1e-9

#define EACH_RULE(r) for (int r = 0; problem->net->rule && r < problem->counts->rules; r++)
#define EACH_ACTION_OF(r, k) \
    for (int k = problem->net->rule[r].first_action, end_ = k + problem->net->rule[r].actions; k < end_; k++)

static RulesView rules_of(const Problem *problem) { return rules_view(problem->counts, problem->memory.rules); }

static void tell(const Problem *problem, double time, int rule, int branch, int mode) {
    if (problem->tell) problem->tell(problem->context, time, rule, branch, mode);
}

/* How far a value and its rate are past the threshold of a rule. Its condition holds above zero. */
static double excess_of(const Problem *problem, int r, double value, double rate) {
    const Rule *rule = problem->net->rule + r;
    return rule->sign * ((rule->is_rate ? rate : value) - problem->net->thresholds[r]);
}

static int is_retired(const Problem *problem, int r) {
    return problem->net->rule[r].once && !isnan(rules_of(problem).last_firing[r]);
}

/* Whether a rule waits for its condition to begin to hold. */
static int is_waiting(const Problem *problem, int r) { return isnan(rules_of(problem).since[r]) && !is_retired(problem, r); }

/* When a rule fires if its condition goes on holding. */
static double due_time(const Problem *problem, int r) {
    const RulesView rules = rules_of(problem);
    if (isnan(rules.since[r]) || rules.is_spent[r] || is_retired(problem, r)) return INFINITY;
    const double due = rules.since[r] + problem->net->delays[r];
    return rules.quick_firings[r] >= CHATTER ? larger(due, rules.last_firing[r] + CHATTER_PAUSE) : due;
}

/* Takes in the value and the rate that a rule's column has at the time in the memory. */
static void update_rule(const Problem *problem, int r, double value, double rate) {
    const RulesView rules = rules_of(problem);
    rules.value[r] = value, rules.rate[r] = rate, rules.time[r] = *problem->memory.time;
    if (!(excess_of(problem, r, value, rate) > 0)) rules.since[r] = NAN, rules.is_spent[r] = 0;
    else if (isnan(rules.since[r])) rules.since[r] = rules.time[r];
}

static void start_rules(const Problem *problem) {
    const RulesView rules = rules_of(problem);
    clear(problem->memory.rules, rules_size(problem->counts));
    EACH_RULE(r) {
        rules.since[r] = rules.last_firing[r] = NAN;
        update_rule(problem, r, column_value(problem->net, problem->vector, problem->net->rule[r].column), 0);
        /* Given initial values say nothing of the flows through devices, so the first step has to tell. */
        const int column = problem->net->rule[r].column;
        if (problem->net->starts_inconsistent && column > problem->counts->named_nodes && problem->net->rule[r].quality < 0)
            rules.since[r] = NAN;
    }
}

/* What an entry of the memory would be at that `stage` of the step that is being tried. */
static double tried_entry(const Problem *problem, const double *stage, int place) {
    const MemoryView *memory = &problem->memory;
    const double *entry = problem->vector + place;
    if (entry == memory->time) return *entry + problem->at;
    if (entry < memory->readings) return stage[entry - memory->stage];
    if (entry < memory->totals) return problem->work.readings[entry - memory->readings];
    if (entry < memory->mode) return problem->work.totals[entry - memory->totals];
    return inspected(problem, (int)(entry - memory->mode), INSPECTION_MODE);
}

/* Whether a rule watches a column that is known only once the heat of a step is solved. */
static int watches_heat(const Problem *problem, int r) {
    const StageView stage = stage_view(problem->counts, problem->memory.stage);
    const double *entry = problem->vector + problem->net->places[2 * problem->net->rule[r].column];
    return stage.temperature <= entry && entry < stage.heat_flows;
}

/* Reads those at the last `stage` of a step of length h. Their rates are means over the step. */
static void watch_heat(const Problem *problem, const double *stage, double h) {
    EACH_RULE(r) if (watches_heat(problem, r)) {
        problem->work.watched[r] = tried_entry(problem, stage, problem->net->places[2 * problem->net->rule[r].column]);
        problem->work.watched_rate[r] = (problem->work.watched[r] - rules_of(problem).value[r]) / h;
    }
}

/* Reads the rules' columns at a stage that has been solved and observed. Their rates are those of the time
 * scheme, so they hold for the end of the step. */
static void watch_stage(const Problem *problem, const double *stage, double h, double theta) {
    const WorkView *work = &problem->work;
    EACH_RULE(r) {
        const int *places = problem->net->places + 2 * problem->net->rule[r].column;
        if (problem->net->rule[r].quality >= 0 || watches_heat(problem, r)) continue;
        if (problem->stages == 1) work->watched_old[r] = rules_of(problem).value[r];
        work->watched[r] = (tried_entry(problem, stage, places[0]) + tried_entry(problem, stage, places[1])) / 2;
        work->watched_rate[r] = (work->watched[r] - work->watched_old[r]) / (theta * h);
        work->watched_old[r] += h * work->watched_rate[r];
    }
}

/* Takes in the inner step that stands. */
static void follow_step(const Problem *problem) {
    EACH_RULE(r) if (problem->net->rule[r].quality < 0) update_rule(problem, r, problem->work.watched[r], problem->work.watched_rate[r]);
}

/* Takes in the gas that has just been carried. */
static void follow_qualities(const Problem *problem) {
    const RulesView rules = rules_of(problem);
    EACH_RULE(r) {
        const int quality = problem->net->rule[r].quality;
        const double h = *problem->memory.time - rules.time[r];
        if (quality < 0 || !(h > 0)) continue;
        const double value = tracking_of(problem).quality[quality];
        update_rule(problem, r, value, (value - rules.value[r]) / h);
    }
}

/* Whether the junctions' `values`, foreseen for that far `ahead`, would make a rule on a quality hold. They
 * are means over that time, so their change counts twice. */
static int quality_would_cross(const Problem *problem, CarryingView c, double ahead) {
    const int junctions = problem->counts->junctions;
    EACH_RULE(r) {
        const int quality = problem->net->rule[r].quality, i = quality % junctions;
        if (quality < 0 || !is_waiting(problem, r)) continue;
        find_qualities(problem->net, c.values + i, junctions, c.qualities + i);
        const double change = c.qualities[quality] - rules_of(problem).value[r];
        if (excess_of(problem, r, c.qualities[quality] + change, change / ahead) > 0) return 1;
    }
    return 0;
}

/* The part of the `room` that the next inner step may fill. */
static double room_for_rules(const Problem *problem, double room) {
    const double to_bracket = *rules_of(problem).bracket - *problem->memory.time;
    double most = NEARLY_DUE < to_bracket && to_bracket < room - NEARLY_DUE ? to_bracket : room;
    EACH_RULE(r) {
        const double left = due_time(problem, r) - *problem->memory.time;
        if (left < room - NEARLY_DUE) most = smaller(most, larger(left, NEARLY_DUE));
        if (!is_retired(problem, r) && !problem->net->fixed_step) most = smaller(most, room / larger(ceil(room / WATCHED_STEP - 1e-6), 1));
    }
    return most;
}

/* After a step of length h has been tried: the room to try again with, or 0 if the step may stand. The first
 * curtailment of each node is looked for as a rule's crossing is, unless steps are fixed: those keep a run smooth
 * in its parameters. */
static double room_to_crossing(const Problem *problem, double h) {
    const RulesView rules = rules_of(problem);
    double share = INFINITY;
    if (h <= CROSSING_TIME) return 0;
    EACH_RULE(r) {
        if (problem->net->rule[r].quality >= 0 || !is_waiting(problem, r)) continue;
        const double before = excess_of(problem, r, rules.value[r], rules.rate[r]);
        const double after = excess_of(problem, r, problem->work.watched[r], problem->work.watched_rate[r]);
        if (after > 0) share = smaller(share, before < 0 ? before / (before - after) : 0);
    }
    const int locates = h > CURTAILING_TIME && !problem->net->fixed_step;
    EACH_BLOCK(block) for (int i = 0, j = block->first; block->curtails && locates && i < block->size; i++, j++)
        if (problem->memory.mode[j] == DEVICEMODE_SHUT && inspected(problem, j, INSPECTION_MODE) != DEVICEMODE_SHUT &&
            fabs(problem->memory.totals[block->first_reading + i]) < NOTHING_UNSERVED)
            share = smaller(share, 0.5);
    if (share == INFINITY) return 0;
    *rules.bracket = *problem->memory.time + h;
    const double ahead = smaller(larger(share, 0.1), 0.9) * h, margin = CROSSING_TIME / 4;
    return ahead > 2 * margin ? ahead - margin : ahead + margin;
}

static void warn_of_rule(Problem *problem, int topic, int r, int other) {
    const Finding finding = {topic, *problem->memory.time, 0, other, -1, 0, 0, 0, r};
    problem->warn(problem->context, &finding);
}

/* Puts action `k` of rule `r` in force, in place of all others on its signal. */
static void act(Problem *problem, int r, int k) {
    const Network *net = problem->net;
    const RulesView rules = rules_of(problem);
    const int place = net->action_places[k], n = net->counts.nodes;
    EACH_RULE(other) EACH_ACTION_OF(other, rival) {
        if (net->action_places[rival] != place || !rules.is_in_force[rival]) continue;
        rules.is_in_force[rival] = 0;
        if (other == r || rules.last_firing[other] != *problem->memory.time || rules.has_clashed[r]) continue;
        if ((rules.has_clashed[r] = net->action_values[rival] != net->action_values[k])) warn_of_rule(problem, TOPIC_CLASH, r, other);
    }
    rules.is_in_force[k] = 1;
    rules.shift[k] = problem->steering.shift ? problem->steering.shift[place] : 0;
    if (net->counts.gases && place < 2 * n)
        (place < n ? tracking_of(problem).demand_basis : tracking_of(problem).injection_basis)[place % n] = net->action_bases[k];
}

static int any_rule_is_due(const Problem *problem) {
    EACH_RULE(r) if (due_time(problem, r) <= *problem->memory.time + NEARLY_DUE) return 1;
    return 0;
}

/* Fires the rules that are due, in the order of the case. The signals then have to be read anew. */
static void fire_rules(Problem *problem) {
    const RulesView rules = rules_of(problem);
    const double time = *problem->memory.time;
    EACH_RULE(r) {
        if (due_time(problem, r) > time + NEARLY_DUE) continue;
        if (rules.quick_firings[r] < CHATTER) {
            rules.quick_firings[r] = time - rules.last_firing[r] < QUICK_FIRING ? rules.quick_firings[r] + 1 : 0;
            if (rules.quick_firings[r] == CHATTER) warn_of_rule(problem, TOPIC_CHATTER, r, 0);
        }
        rules.is_spent[r] = 1, rules.last_firing[r] = time;
        tell(problem, time, r, -1, 0);
        EACH_ACTION_OF(r, k) act(problem, r, k);
        problem->span.begin = problem->span.end = 0;
    }
}

/* Puts what the rules have set into the span in the work space. What a host or an FMU adds to a load stays
 * on top of it. A host that moves any other signal takes it back from the rule. */
static void apply_actions(const Problem *problem, double origin) {
    const Steering *steering = &problem->steering;
    const RulesView rules = rules_of(problem);
    EACH_RULE(r) EACH_ACTION_OF(r, k) {
        const int place = problem->net->action_places[k], is_load = place < 2 * problem->counts->nodes;
        const double shift = steering->shift ? steering->shift[place] : 0;
        const double slope = is_load && steering->slopes ? steering->slopes[place] : 0;
        if (!is_load && shift != rules.shift[k]) rules.is_in_force[k] = 0;
        if (!rules.is_in_force[k]) continue;
        problem->work.values[place] = problem->net->action_values[k] + (is_load ? shift + (origin - steering->time) * slope : 0);
        problem->work.slopes[place] = slope;
    }
}
