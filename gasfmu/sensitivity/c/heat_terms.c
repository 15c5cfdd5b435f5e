/* The terms of the energy equation, which mirror solver/c/heat.c and heat_junctions.c for one gas.
 *
 * The solver takes the enthalpy as a straight line around the step before. Here its slopes are those at the
 * step's own temperature, which differs in the second order.
 */

/* An enthalpy, with its slopes against the temperature and the pressure. */
typedef struct {
    double value, capacity, by_pressure;
} Enthalpy;

static Enthalpy enthalpy_at(const Network *net, double p, double temperature, double potential) {
    const Sloped own = enthalpy_of(net, ONE_GAS, p, temperature, potential);
    return (Enthalpy){own.value, own.slope, (enthalpy_of(net, ONE_GAS, p + PRESSURE_NUDGE, temperature, potential).value - own.value) / PRESSURE_NUDGE};
}

/* The solver has the first cell of each place, then the second, and so on. */
static int solver_cell(const Heated *h, int c) {
    return c < JUNCTION_CELL(0) ? c % CELLS * h->net->counts.heat_places + c / CELLS : c - JUNCTION_CELL(0) + h->segments;
}

static void find_enthalpies(const Heated *h) {
    const Network *net = h->net;
    for (int c = 0; c < h->cells; c++) {
        const int i = c - JUNCTION_CELL(0), place = i < 0 ? c / CELLS : h->segments + i;
        const double potential = net->potentials[solver_cell(h, c)];
        const Enthalpy own = enthalpy_at(net, place_pressure(h, place), h->taped.temperature[solver_cell(h, c)], potential);
        h->v.enthalpy[c] = own.value, h->v.capacity[c] = own.capacity, h->v.by_pressure[c] = own.by_pressure;
    }
}

/* The mean flows of a step. The stage before has left its own in their places, and in the row before on the tape. */
static Term *averaging_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    const Linearised *lin = h->lin;
    const double share = *h->taped.theta < 1 ? 0 : *h->taped.share, *q = h->taped.x + net->counts.nodes;
    const double *earlier = share ? q - taped_size(&net->counts) : q;
    for (int j = 0; j < net->counts.branches; j++) {
        h->v.flows[j] = q[j] + share * (earlier[j] - q[j]);
        *term++ = (Term){AT(flows) + j, h->at.q + j, share, 1 - share};
    }
    EACH_NODE_JOINING(i) *term++ = (Term){AT(entering) + i, h->at.inflow + i, share, 1 - share}, SET(AT(offtake) + i, share, AT(offtake) + i);
    EACH_DRAWING(k, i, j)
        if (!net->block[k].curtails) ADD(AT(offtake) + net->a[j], 1 - share, reading_place(lin, h->at, k, lin->offtakes[k], i));
    return term;
}

/* What each node gains for its room, the flows at the faces, and the amount that each place gains. */
static Term *gaining_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    const double *q = h->v.flows, *gains = h->taped.gains;
    for (int i = 0; i < net->counts.nodes; i++) {
        SET(AT(gains) + i, 0, 0);
        if (h->tau && i < net->counts.junctions)
            ADD(AT(gains) + i, 1 / net->room[i], AT(entering) + i), ADD(AT(gains) + i, -1 / net->room[i], AT(offtake) + i);
        ADD_SIZE(AT(gains) + i, -gains[i] / net->room[i], AT(rooms) + i);
    }
    for (int j = 0; h->tau && j < net->counts.branches; j++)
        if (net->a[j] != net->b[j])
            ADD(AT(gains) + net->a[j], -1 / net->room[net->a[j]], AT(flows) + j), ADD(AT(gains) + net->b[j], 1 / net->room[net->b[j]], AT(flows) + j);
    for (int j = 0; j < h->segments; j++) {
        const int a = net->a[j], b = net->b[j], face = AT(face) + j, kept = AT(kept) + j;
        h->v.face[j] = q[j] + net->half[j] * gains[a], h->v.kept[j] = net->half[j] * (gains[a] + gains[b]);
        SET(face, 1, AT(flows) + j), ADD(face, net->half[j], AT(gains) + a);
        SET(kept, net->half[j], AT(gains) + a), ADD(kept, net->half[j], AT(gains) + b);
        ADD_SIZE(face, gains[a] / 2, AT(volumes) + j);
        ADD_SIZE(kept, (gains[a] + gains[b]) / 2, AT(volumes) + j);
    }
    EACH_NODE_JOINING(i) {
        const int place = h->segments + i;
        h->v.kept[place] = net->volume[i] * gains[i];
        SET(AT(kept) + place, net->volume[i], AT(gains) + i);
        ADD_SIZE(AT(kept) + place, gains[i], AT(volumes) + place);
    }
    return term;
}

static double face_at(const Heated *h, int j, int k) { return h->v.face[j] - h->v.kept[j] * k / CELLS; }

static Term *face_terms(const Heated *h, int to, double factor, int j, int k, Term *term) {
    ADD(to, factor, AT(face) + j);
    ADD_ANY(to, -factor * k / CELLS, AT(kept) + j);
    return term;
}

/* Adds a `factor` times the change of the enthalpy that leaves the temperature of a cell as it is. */
static Term *shifting_terms(const Heated *h, int to, double factor, int place, int c, Term *term) {
    const Network *net = h->net;
    const double share = (c % CELLS + 0.5) / CELLS, lift = factor * net->standard_density;
    ADD_ANY(to, factor * h->v.by_pressure[c], AT(pressure) + place);
    if (!h->lin->has_moving_heights) return term;
    if (place >= h->segments) ADD(to, lift, AT(potentials) + place - h->segments);
    else ADD(to, lift * (1 - share), AT(potentials) + net->a[place]), ADD(to, lift * share, AT(potentials) + net->b[place]);
    return term;
}

/* Starts the right side of a cell's equation with what it holds and exchanges with the ground, and gives the
 * `weight` that its own enthalpy has for that. `exchange` is a further conductance. */
static Term *holding_terms(const Heated *h, int to, int place, int c, int wall, double exchange, double *weight, Term *term) {
    const Network *net = h->net;
    const double part = place < h->segments ? 1.0 / CELLS : 1, rate = part * h->per_second, temperature = h->taped.temperature[solver_cell(h, c)];
    const double transfer = h->given.heat_transfer[wall], gap = part * (h->given.ground_temperature[wall] - temperature);
    const double conductance = part * larger(transfer * net->surfaces[place], h->tau ? 0 : least_conductance(net, wall));
    const double by_temperature = (rate * net->walls[place] + conductance + exchange) / h->v.capacity[c];
    *weight = rate * larger(h->taped.first_amount[place], 0) + by_temperature;
    SET(to, h->per_second, AT(energy) + c);
    ADD_ANY(to, -rate * h->v.enthalpy[c], AT(amount) + place);
    ADD_ANY(to, rate * net->place_volumes[place], AT(pressure) + place);
    ADD_ANY(to, conductance, SIGNAL(h->given.ground_temperature[wall]));
    ADD_ANY(to, gap * net->surfaces[place], SIGNAL(h->given.heat_transfer[wall]));
    ADD_SIZE(to, gap * transfer, AT(surfaces) + place);
    ADD_SIZE(to, rate * place_pressure(h, place), AT(volumes) + place);
    ADD_SIZE(to, -rate * temperature, AT(walls) + place);
    return shifting_terms(h, to, by_temperature, place, c, term);
}

/* Leaves each cell of a pipe with its enthalpy for unchanged ones at the ends, whose shares are `from_a` and `from_b`. */
static Term *pipe_terms(const Heated *h, int e, Term *term) {
    const Network *net = h->net;
    const int first = CELLS * net->first_branch[e], last = CELLS * net->first_branch[e + 1] - 1, own = AT(enthalpy);
    const double *enthalpy = h->v.enthalpy;
    double *from_a = h->v.from_a, *from_b = h->v.from_b, weight;
    for (int c = first; c <= last; c++) {
        const int j = c / CELLS, k = c % CELLS;
        const double at_a = larger(face_at(h, j, k), 0), at_b = larger(-face_at(h, j, k + 1), 0);
        Term *const begin = term;
        term = holding_terms(h, own + c, j, c, e, 0, &weight, term);
        if (IS_FLOWING(at_a)) term = face_terms(h, own + c, enthalpy[c > first ? c - 1 : JUNCTION_CELL(net->a[j])] - enthalpy[c], j, k, term);
        if (IS_FLOWING(at_b)) term = face_terms(h, own + c, enthalpy[c] - enthalpy[c < last ? c + 1 : JUNCTION_CELL(net->b[j])], j, k + 1, term);
        const double inverse = 1 / (weight + at_a + at_b);
        for (Term *each = begin; each < term; each++) each->factor *= inverse;
        from_a[c] = at_a * inverse, from_b[c] = at_b * inverse;
        if (c > first && at_a) ADD(own + c, from_a[c], own + c - 1), from_a[c] *= from_a[c - 1];
    }
    for (int c = last - 1; c >= first; c--)
        if (from_b[c]) ADD(own + c, from_b[c], own + c + 1), from_b[c] *= from_b[c + 1];
    return term;
}

/* Adds a `factor` times the change of the enthalpy at junction i of gas whose `temperature` is a signal. */
static Term *given_terms(const Heated *h, int to, double factor, int i, const double *temperature, double *value, Term *term) {
    const Enthalpy own = enthalpy_at(h->net, h->taped.x[i], *temperature, h->net->potentials[h->segments + i]);
    *value = own.value;
    ADD_ANY(to, factor * own.capacity, SIGNAL(*temperature));
    ADD_ANY(to, factor * own.by_pressure, i);
    return term;
}

/* The equations of the junctions, but for what the elements bring. */
static Term *feeding_terms(const Heated *h, Matrix m, Term *term) {
    const Network *net = h->net;
    const Linearised *lin = h->lin;
    const double *injection = h->taped.injection, *demand = h->taped.demand;
    const double *q = h->v.flows, *fed = h->taped.fed;
    double *gaps = h->v.gaps, *pipes = h->v.pipes, *loads = h->v.loads, value;
    EACH_NODE_JOINING(i) loads[i] = larger(injection[i], 0) + larger(-demand[i], 0);
    EACH_DRAWING(k, i, j) if (net->block[k].curtails) loads[net->a[j]] -= larger(q[j], 0);
    clear(pipes, net->counts.junctions);
    for (int e = 0; e < net->counts.pipes; e++) pipes[net->a[net->first_branch[e]]]++, pipes[net->b[net->first_branch[e + 1] - 1]]++;
    EACH_NODE_JOINING(i) {
        const int c = JUNCTION_CELL(i);
        double *weight = m.diagonal + net->junction_row[i];
        term = holding_terms(h, FOUND(i), h->segments + i, c, net->counts.pipes + i, pipes[i] * STAGNANT_FLOW * h->v.capacity[c], weight, term);
        term = given_terms(h, FOUND(i), fed[i], i, h->given.temperature + i, &value, term);
        *weight += fed[i], gaps[i] = value - h->v.enthalpy[c];
        if (lin->is_supply[i] || IS_FLOWING(fed[i] - larger(loads[i], 0))) {
            if (IS_FLOWING(fed[i])) ADD(FOUND(i), gaps[i], AT(entering) + i);
            gaps[i] = 0;
        } else {
            if (injection[i] >= 0) ADD(FOUND(i), gaps[i], h->at.injection + i);
            if (demand[i] < 0) ADD(FOUND(i), -gaps[i], h->at.demand + i);
        }
    }
    EACH_DRAWING(k, i, j) if (net->block[k].curtails && q[j] > 0) ADD(FOUND(net->a[j]), -gaps[net->a[j]], AT(flows) + j);
    for (int k = net->supply_count; !h->tau && k < net->held_count; k++) {
        const int i = net->supplies[k];
        m.diagonal[net->junction_row[i]] += 1 / FAINT;
        term = given_terms(h, FOUND(i), 1 / FAINT, i, h->given.temperature + i, &value, term);
    }
    return term;
}

/* What the end cell of a pipe brings to its junction. */
static Term *joining_terms(const Heated *h, Matrix m, int e, int at_b, Term *term) {
    const Network *net = h->net;
    const int j = net->first_branch[e + at_b] - at_b, c = CELLS * (j + at_b) - at_b, i = (at_b ? net->b : net->a)[j];
    const double sign = at_b ? 1 : -1, flow = larger(sign * face_at(h, j, CELLS * at_b), 0), part = (at_b ? h->v.from_a : h->v.from_b)[c];
    ADD(FOUND(i), STAGNANT_FLOW * h->v.capacity[JUNCTION_CELL(i)], AT(temperature) + c);
    if (!flow) return term;
    m.diagonal[net->junction_row[i]] += flow * (1 - part);
    m.entries[(at_b ? net->junction_ba : net->junction_ab)[e]] += flow * part;
    ADD(FOUND(i), flow, AT(enthalpy) + c);
    if (!IS_FLOWING(flow)) return term;
    return face_terms(h, FOUND(i), sign * (h->v.enthalpy[c] - h->v.enthalpy[JUNCTION_CELL(i)]), j, CELLS * at_b, term);
}

/* Adds a `factor` times the change of the work that branch j does on the gas. */
static Term *work_terms(const Heated *h, int to, double factor, int j, Term *term) {
    int k = 1;
    while (j >= h->net->block[k].first + h->net->block[k].size) k++;
    const Block *block = h->net->block + k;
    if (block->work >= 0) ADD(to, factor, reading_place(h->lin, h->at, k, block->work, j - block->first));
    return term;
}

/* The temperature at which an element that is no tap holds its outlet, or NULL. */
static const double *held_temperature(const Heated *h, int e, int j) {
    const int to = h->v.flows[j] < 0 ? h->net->a[j] : h->net->b[j];
    if (storage_of(&h->net->counts, to) >= 0) return h->given.temperature + to;
    return !h->taped.is_held[e] ? NULL : h->given.preheat_to[e] ? h->given.preheat_to + e : h->given.cool_to + e;
}

static Term *passing_terms(const Heated *h, Matrix m, int e, int j, Term *term) {
    const Network *net = h->net;
    const double q = h->v.flows[j], *held = held_temperature(h, e, j);
    const int from = q < 0 ? net->b[j] : net->a[j], to = q < 0 ? net->a[j] : net->b[j];
    double arriving = h->v.enthalpy[JUNCTION_CELL(from)] + h->taped.work[e];
    if (held) {
        m.diagonal[net->junction_row[to]] += fabs(q);
        term = given_terms(h, FOUND(to), fabs(q), to, held, &arriving, term);
    } else {
        m.entries[(q < 0 ? net->junction_ab : net->junction_ba)[e]] += fabs(q);
        if (q > 0) term = work_terms(h, FOUND(to), q, j, term);
    }
    if (IS_FLOWING(q)) ADD(FOUND(to), (q < 0 ? -1 : 1) * (arriving - h->v.enthalpy[JUNCTION_CELL(to)]), AT(flows) + j);
    return term;
}

static Term *enthalpy_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    const int rows = net->counts.junctions, *start = net->junction_start, *column = net->junction_column, own = AT(enthalpy) + JUNCTION_CELL(0);
    double *space = h->lin->heat + slopes_size(&net->counts);
    const Matrix m = {space, space + rows + 1, space + 2 * (rows + 1)};
    clear(space, junction_matrix_size(net));
    term = feeding_terms(h, m, term);
    for (int e = 0; e < net->counts.pipes; e++) term = joining_terms(h, m, e, 1, joining_terms(h, m, e, 0, pipe_terms(h, e, term)));
    EACH_OTHER_ELEMENT(e, j) if (net->a[j] != net->b[j]) term = passing_terms(h, m, e, j, term);
    solve_means(&(Problem){.net = net, .counts = &net->counts}, m, NULL, 0);
    for (int k = 0; k < rows; k++)
        for (int e = start[k]; e < start[k + 1]; e++) ADD_ANY(own + column[e], m.entries[2 * e + 1] / m.right[k], own + k);
    for (int k = rows - 1; k >= 0; k--) {
        for (int e = start[k]; e < start[k + 1]; e++) ADD_ANY(own + k, m.entries[2 * e], own + column[e]);
        SET(own + k, 1 / m.right[k], own + k);
    }
    EACH_PIPE_SEGMENT(e, j)
        for (int c = CELLS * j; c < CELLS * (j + 1); c++) {
            ADD_ANY(AT(enthalpy) + c, h->v.from_a[c], FOUND(net->a[net->first_branch[e]]));
            ADD_ANY(AT(enthalpy) + c, h->v.from_b[c], FOUND(net->b[net->first_branch[e + 1] - 1]));
        }
    return term;
}

/* The heat of the preheaters and coolers, and the temperature of what leaks. */
static Term *duty_terms(const Heated *h, int e, int j, Term *term) {
    const Network *net = h->net;
    const int a = net->a[j], to = AT(duty) + e;
    const double q = h->taped.x[net->counts.nodes + j], p = h->taped.x[a], duty = h->taped.duty[e];
    SET(to, 0, 0);
    if (net->air[e]) {
        const Enthalpy own = enthalpy_at(net, smaller(net->air[e], p), duty, 0);
        ADD(to, 1 / own.capacity, FOUND(a));
        ADD(to, -own.by_pressure / own.capacity, p < net->air[e] ? a : AT(air) + e);
        ADD_SIZE(to, -net->standard_density / own.capacity, AT(potentials) + a);
    } else if (duty && q > 0) {
        const double flow = h->given.preheat_to[e] ? q : -q;
        double held;
        term = given_terms(h, to, flow, net->b[j], held_temperature(h, e, j), &held, term);
        ADD(to, -flow, FOUND(a)), ADD(to, duty / q, h->at.q + j);
        term = work_terms(h, to, -flow, j, term);
    }
    return term;
}

/* Each cell `c` of each `place`, whose enthalpy is at `found`. */
#define EACH_CELL(place, c, found)                                                                             \
    for (int c = 0, place, found; c < h->cells &&                                                     \
         (place = c < JUNCTION_CELL(0) ? c / CELLS : c - JUNCTION_CELL(0) + h->segments,                       \
          found = place < h->segments ? AT(enthalpy) + c : FOUND(place - h->segments), 1); c++)

static Term *temperature_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    for (int k = 0; k < h->places; k++) SET(AT(mean) + k, 0, 0);
    EACH_CELL(place, c, found) {
        SET(AT(temperature) + c, 1 / h->v.capacity[c], found);
        term = shifting_terms(h, AT(temperature) + c, -1 / h->v.capacity[c], place, c, term);
        ADD(AT(mean) + place, place < h->segments ? 1.0 / CELLS : 1, AT(temperature) + c);
    }
    EACH_OTHER_ELEMENT(e, j) term = duty_terms(h, e, j, term);
    return term;
}

/* The energies and the amounts at the end of the step. */
static Term *carrying_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    EACH_CELL(place, c, found) {
        const int to = AT(energy) + c;
        const double part = place < h->segments ? 1.0 / CELLS : 1;
        SET(to, part * (h->taped.first_amount[place] + h->tau * h->v.kept[place]), found);
        ADD(to, part * h->v.enthalpy[c], AT(amount) + place);
        ADD_ANY(to, part * h->v.enthalpy[c] * h->tau, AT(kept) + place);
        ADD_ANY(to, -part * net->place_volumes[place], AT(pressure) + place);
        ADD_ANY(to, part * net->walls[place], AT(temperature) + c);
        ADD_SIZE(to, -part * place_pressure(h, place), AT(volumes) + place);
        ADD_SIZE(to, part * h->taped.temperature[solver_cell(h, c)], AT(walls) + place);
    }
    for (int k = 0; k < h->places; k++) ADD_ANY(AT(amount) + k, h->tau, AT(kept) + k);
    return term;
}

/* At the start each node has the room that it wants. It shares the gas of each node out among the places. */
static Term *starting_terms(const Heated *h, Term *term) {
    const Network *net = h->net;
    const Linearised *lin = h->lin;
    const int n = net->counts.nodes;
    Places at = h->at;
    at.contents = AT(gains);
    for (int k = 0; k < h->places; k++) SET(AT(amount) + k, 0, 0);
    term = content_terms(lin, at, mix_terms(h, term));
    for (int i = 0; i < n; i++) SET(AT(applied) + i, 1, AT(drift) + i);
    for (int k = 0; k < h->places; k++)
        for (int is_segment = k < h->segments, end = 0; end <= is_segment; end++) {
            const int i = is_segment ? (end ? net->b : net->a)[k] : k - h->segments;
            const double share = (is_segment ? net->half[k] : net->volume[i]) / net->room[i];
            const double density = lin->capacity[i] * (OF_NODE(LEVEL)[i] + net->offset) / net->room[i];
            ADD(AT(amount) + k, share, at.contents + i);
            ADD_SIZE(AT(amount) + k, -share * density, AT(rooms) + i);
            ADD_SIZE(AT(amount) + k, is_segment ? density / 2 : density, AT(volumes) + k);
        }
    return term;
}

/* The readings and the inflows have to be known by then. The heat moves at the last stage of a step. */
static Term *terms_after_flows(const Linearised *lin, Places at, TapedView taped, Term *term) {
    const Heated h = heated(lin, at, taped);
    term = averaging_terms(&h, term);
    if (*taped.theta < 1) return term;
    find_enthalpies(&h);
    term = gaining_terms(&h, pressure_terms(&h, term));
    term = temperature_terms(&h, enthalpy_terms(&h, term));
    return carrying_terms(&h, h.tau ? applying_terms(&h, term) : starting_terms(&h, term));
}
