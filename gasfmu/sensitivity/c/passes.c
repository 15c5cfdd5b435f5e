/* Carries small changes through the stages of a tape. It follows the solver's core.
 *
 * Each stage is written down once, as a list of terms that work on a change. Applying them in order
 * goes forwards, and applying their mirror images from the last to the first goes backwards.
 */
#ifdef __SSE2__
#include <xmmintrin.h>
/* A change fades along a pipe until it is one of those tiny numbers that are very slow. */
#define FLUSH_TINY_NUMBERS const unsigned mode = _mm_getcsr(); _mm_setcsr(mode | 0x8040)
#define RESTORE_NUMBERS _mm_setcsr(mode)
#else
#define FLUSH_TINY_NUMBERS
#define RESTORE_NUMBERS
#endif

/* change[to] = keep × change[to] + factor × change[from] */
typedef struct {
    int to, from;
    double keep, factor;
} Term;

/* sensitivity/passes.py fills these in. The laws of the network are those of sensitivity/partials.py. */
typedef struct {
    const Network *net;
    int cause_count, size;
    int has_totals; /* whether the integrals of the readings are asked for */
    int has_parameters, has_moving_heights;
    const Cause *causes;
    const int *first_result; /* for each block, where the results of its law begin */
    const int *offtakes;     /* for each block, which of its readings is its offtake */
    const int *is_supply, *row, *order, *start, *column, *entry_ab, *entry_ba;
    double *constants, *partials, *results, *capacity, *rate, *matrix, *heat;
    Term *terms;
} Linearised;

typedef struct {
    int stages, seeds, probes;
    double *tape;
    const int *seed_places, *seed_directions, *probe_stages, *probe_places, *probe_sums;
    const double *seed_weights, *probe_weights;
} Stretch;

#define SIZES const int n = lin->net->counts.nodes, m = lin->net->counts.branches
#define OF_NODE(term) (lin->partials + NODE_##term * (size_t)n)
#define OF_BRANCH(term) (lin->partials + NODE_SIZE * (size_t)n + PARTIAL_##term * (size_t)m)
/* One result of the law of block `k`, for all its instances. */
#define RESULT(k, number) (lin->results + lin->first_result[k] + (size_t)(number) * lin->net->block[k].size)
#define OF_READING(k, r, term) RESULT(k, PARTIAL_SIZE + (r) * READING_SIZE + READING_##term)
#define OF_CAUSE(cause, term) RESULT((cause)->part, (cause)->effect + EFFECT_##term)
#define ON_READING(cause, r) RESULT((cause)->part, (cause)->effect + EFFECT_SIZE + (r))
/* Each instance `i` of each cause, which acts on the node or the branch `j`. */
#define EACH_CAUSE(cause, i, j)                                                              \
    for (const Cause *cause = lin->causes; cause < lin->causes + lin->cause_count; cause++) \
        for (int i = 0, j = lin->net->block[cause->part].first; i < lin->net->block[cause->part].size; i++, j++)
/* Each instance `i` of each block `k` that has an offtake. It is the branch `j`. */
#define EACH_DRAWING(k, i, j)                  \
    for (int k = 1; k < lin->net->blocks; k++) \
        for (int i = 0, j = lin->net->block[k].first; lin->net->block[k].draws && i < lin->net->block[k].size; i++, j++)
/* Each node `i` with each cause that moves its level by `lift`. */
#define EACH_LIFT(cause, i, lift)                                                                           \
    for (const Cause *cause = lin->causes; cause < lin->causes + lin->cause_count && !cause->part; cause++) \
        for (int i = 0; i < lin->net->counts.nodes; i++)                                                    \
            for (double lift = OF_CAUSE(cause, FLOW)[i]; lift; lift = 0)
#define SET(to, factor, from) (*term++ = (Term){to, from, 0, factor})
#define ADD(to, factor, from) (*term++ = (Term){to, from, 1, factor})
#define ADD_ANY(to, factor, from) do { if (factor) ADD(to, factor, from); } while (0)

/* Where the parts of a change begin. */
typedef struct {
    int q, old, inflow, reading, linepack, stored, total, demand, injection, pressure;
    int contents; /* where the gas of each node is counted apart, or 0 */
} Places;

static Places places_of(const Linearised *lin) {
    double *base = lin->matrix; /* Any vector will do, since only the distances count. */
    const ChangeView at = change_view(&lin->net->counts, base);
    const SignalsView signals = signals_view(&lin->net->counts, at.signals);
    return (Places){lin->net->counts.nodes, at.old - base, at.inflow - base, at.readings - base, at.linepack - base,
                    at.stored - base, at.totals - base,
                    signals.demand - base, signals.injection - base, signals.pressure - base, 0};
}

static void find_partials(const Linearised *lin, TapedView taped) {
    SIZES;
    const Network *net = lin->net;
    const double tau = *taped.duration * *taped.theta;
    const size_t node_signals = signals_size(&net->counts) - net->counts.set_points;
    Lanes point[MOST_POINT], result[MOST_RESULTS];
    EACH_LANE point[POINT_TAU][l] = tau ? tau : 1;
    for (int k = 0; k < net->blocks; k++) {
        const Block *block = net->block + k;
        Lanes *constants = (Lanes *)(lin->constants + block->first_constant);
        for (int i = 0; i < block->size; i += LANES, constants += block->width) {
            const int j = block->first + i, left = block->size - i, common = k ? PARTIAL_SIZE : NODE_SIZE;
            const double *set_points = block->set_points ? taped.set_points + (block->first_signal - node_signals) : NULL;
            if (k) load_branches(net, block, i, taped.x, taped.x, set_points, point);
            else load_lanes(point[0], taped.x + j, left);
            for (int s = 0; !k && s < block->set_points; s++) load_lanes(point[1 + s], set_points + s * n + i, left);
            net->law[k].tangent(constants, point, result, left);
            store_lanes((k ? OF_BRANCH(SLOPE_A) : OF_NODE(LEVEL)) + j, k ? m : n, result, common, left);
            store_lanes(RESULT(k, common) + i, block->size, result + common, block->terms - common, left);
        }
    }
}

/* Each node's whole capacity, and the rate of its level, which follows from the flows. */
static void find_storage(const Linearised *lin, TapedView taped) {
    SIZES;
    const double *q = taped.x + n, *ends = OF_BRANCH(CAPACITY);
    double *capacity = lin->capacity, *rate = lin->rate;
    copy(capacity, OF_NODE(CAPACITY), n);
    clear(rate, n);
    copy(rate, taped.inflow, lin->net->counts.junctions);
    for (int j = 0; j < m; j++) {
        capacity[lin->net->a[j]] += ends[j], capacity[lin->net->b[j]] += ends[j];
        rate[lin->net->a[j]] -= q[j], rate[lin->net->b[j]] += q[j];
    }
    for (int i = 0; i < n; i++) rate[i] = *taped.duration ? rate[i] / capacity[i] : 0;
}

/* Newton's matrix for all nodes, factorised. The row of a supply just holds its pressure. */
static Matrix factorised(const Linearised *lin, double per_second) {
    SIZES;
    const Matrix matrix = {lin->matrix, lin->matrix + n + 1, lin->matrix + 2 * (n + 1)};
    clear(matrix.right, n + 3 + 2 * (size_t)lin->start[n]);
    for (int i = 0; i < n; i++) {
        const double own = lin->capacity[i] * OF_NODE(SLOPE)[i] * per_second + OF_NODE(CAPACITY_SLOPE)[i] * lin->rate[i];
        matrix.diagonal[lin->row[i]] = lin->is_supply[i] ? 1 : own;
    }
    for (int j = 0; j < m; j++) {
        const int a = lin->net->a[j], b = lin->net->b[j];
        const double by_a = OF_BRANCH(SLOPE_A)[j], size_a = OF_BRANCH(CAPACITY_SLOPE_A)[j];
        const double by_b = OF_BRANCH(SLOPE_B)[j], size_b = OF_BRANCH(CAPACITY_SLOPE_B)[j];
        if (a == b) continue; /* A tap acts through its offtake alone. */
        if (!lin->is_supply[a]) {
            matrix.diagonal[lin->row[a]] += lin->rate[a] * size_a + by_a;
            matrix.entries[lin->entry_ab[j]] += lin->rate[a] * size_b + by_b;
        }
        if (!lin->is_supply[b]) {
            matrix.entries[lin->entry_ba[j]] += lin->rate[b] * size_a - by_a;
            matrix.diagonal[lin->row[b]] += lin->rate[b] * size_b - by_b;
        }
    }
    EACH_DRAWING(k, i, j) {
        const int a = lin->net->a[j], r = lin->offtakes[k];
        const double by_flow = OF_READING(k, r, SLOPE_Q)[i];
        if (lin->is_supply[a]) continue;
        matrix.diagonal[lin->row[a]] += OF_READING(k, r, SLOPE_A)[i] + by_flow * OF_BRANCH(SLOPE_A)[j];
        matrix.entries[lin->entry_ab[j]] += OF_READING(k, r, SLOPE_B)[i] + by_flow * OF_BRANCH(SLOPE_B)[j];
    }
    eliminate(matrix, n, lin->start, lin->column);
    return matrix;
}

/* From the old levels and flows, the signals and the parameters to the new pressures and flows. */
static Term *solving_terms(const Linearised *lin, Places at, double per_second, Term *term) {
    SIZES;
    const int *a = lin->net->a, *b = lin->net->b, *order = lin->order, *start = lin->start, *column = lin->column;
    const Matrix matrix = factorised(lin, per_second);
    for (int j = 0; j < m; j++) SET(at.q + j, OF_BRANCH(SLOPE_OLD)[j], at.old + n + j);
    for (int i = 0; i < n; i++) SET(i, lin->capacity[i] * per_second, at.old + i);
    EACH_CAUSE(cause, i, j) {
        const double size = OF_CAUSE(cause, CAPACITY)[i];
        const int place = cause->place + i, offtake = lin->offtakes[cause->part];
        if (cause->part) ADD_ANY(at.q + j, OF_CAUSE(cause, FLOW)[i], place);
        if (offtake >= 0) ADD_ANY(a[j], -ON_READING(cause, offtake)[i], place);
        for (int end = 0; size && end < (cause->part ? 2 : 1); end++) {
            const int node = cause->part ? (end ? b : a)[j] : j;
            ADD(node, -size * lin->rate[node], place);
        }
    }
    EACH_LIFT(cause, i, lift) ADD(i, -lift * lin->capacity[i] * per_second, cause->place + i);
    EACH_DRAWING(k, i, j) ADD(a[j], -OF_READING(k, lin->offtakes[k], SLOPE_Q)[i], at.q + j);
    for (int j = 0; j < m; j++) ADD(a[j], -1, at.q + j), ADD(b[j], 1, at.q + j);
    for (int i = 0; i < lin->net->counts.junctions; i++) {
        if (lin->is_supply[i]) SET(i, 1, at.pressure + i);
        else ADD(i, 1, at.injection + i), ADD(i, -1, at.demand + i);
    }
    for (int k = 0; k < n; k++)
        for (int e = start[k]; e < start[k + 1]; e++)
            ADD(order[column[e]], -matrix.entries[2 * e + 1] * matrix.diagonal[k], order[k]);
    for (int k = n - 1; k >= 0; k--) {
        const double inverse = matrix.diagonal[k];
        if (start[k] == start[k + 1]) SET(order[k], inverse, order[k]);
        for (int e = start[k]; e < start[k + 1]; e++)
            *term++ = (Term){order[k], order[column[e]], e == start[k] ? inverse : 1, -matrix.entries[2 * e] * inverse};
    }
    for (int j = 0; j < m; j++) ADD(at.q + j, OF_BRANCH(SLOPE_A)[j], a[j]), ADD(at.q + j, OF_BRANCH(SLOPE_B)[j], b[j]);
    return term;
}

/* Where the gas in a node is counted. */
static int content_place(const Linearised *lin, Places at, int node) {
    const int k = storage_of(&lin->net->counts, node);
    return at.contents ? at.contents + node : k < 0 ? at.linepack : at.stored + k;
}

/* Adds the change of each node's capacity to the linepack, or to what enters at a supply. */
static Term *resizing_terms(const Linearised *lin, Places at, int linepack, Term *term) {
    SIZES;
#define RESIZE(i, slope, from) \
    if (linepack || lin->is_supply[i]) \
        ADD_ANY(linepack ? content_place(lin, at, i) : at.inflow + (i), (slope) * (linepack ? OF_NODE(LEVEL)[i] + lin->net->offset : lin->rate[i]), from)
    for (int i = 0; i < n; i++) RESIZE(i, OF_NODE(CAPACITY_SLOPE)[i], i);
    for (int j = 0; j < m; j++)
        for (int end = 0; end < 2; end++) {
            const int i = (end ? lin->net->b : lin->net->a)[j];
            RESIZE(i, OF_BRANCH(CAPACITY_SLOPE_A)[j], lin->net->a[j]);
            RESIZE(i, OF_BRANCH(CAPACITY_SLOPE_B)[j], lin->net->b[j]);
        }
    EACH_CAUSE(cause, i, j)
        for (int end = 0; end < (cause->part ? 2 : 1); end++) {
            const int node = cause->part ? (end ? lin->net->b : lin->net->a)[j] : j;
            RESIZE(node, OF_CAUSE(cause, CAPACITY)[i], cause->place + i);
        }
    return term;
}

static int reading_place(const Linearised *lin, Places at, int k, int r, int i) {
    return at.reading + lin->net->block[k].first_reading + r * lin->net->block[k].size + i;
}

/* The readings have to be known by then. */
static Term *inflow_terms(const Linearised *lin, Places at, double per_second, Term *term) {
    SIZES;
    for (int i = 0; i < lin->net->counts.junctions; i++) {
        const double storing = lin->capacity[i] * per_second;
        if (lin->is_supply[i]) SET(at.inflow + i, storing * OF_NODE(SLOPE)[i], i), ADD(at.inflow + i, -storing, at.old + i);
        else SET(at.inflow + i, 1, at.injection + i), ADD(at.inflow + i, -1, at.demand + i);
    }
    for (int j = 0; j < m; j++) {
        if (lin->is_supply[lin->net->a[j]]) ADD(at.inflow + lin->net->a[j], 1, at.q + j);
        if (lin->is_supply[lin->net->b[j]]) ADD(at.inflow + lin->net->b[j], -1, at.q + j);
    }
    EACH_DRAWING(k, i, j)
        if (lin->is_supply[lin->net->a[j]] || lin->net->block[k].curtails)
            ADD(at.inflow + lin->net->a[j], lin->net->block[k].curtails ? -1 : 1, reading_place(lin, at, k, lin->offtakes[k], i));
    EACH_LIFT(cause, i, lift) if (lin->is_supply[i]) ADD(at.inflow + i, lift * lin->capacity[i] * per_second, cause->place + i);
    return resizing_terms(lin, at, 0, term);
}

static Term *reading_terms(const Linearised *lin, Places at, Term *term) {
    for (int k = 1; k < lin->net->blocks; k++) {
        const Block *block = lin->net->block + k;
        for (int r = 0; r < block->readings; r++)
            for (int i = 0, j = block->first; i < block->size; i++, j++) {
                const int place = reading_place(lin, at, k, r, i);
                SET(place, OF_READING(k, r, SLOPE_Q)[i], at.q + j);
                ADD_ANY(place, OF_READING(k, r, SLOPE_A)[i], lin->net->a[j]);
                ADD_ANY(place, OF_READING(k, r, SLOPE_B)[i], lin->net->b[j]);
            }
    }
    EACH_CAUSE(cause, i, j)
        for (int r = 0; r < lin->net->block[cause->part].readings; r++)
            ADD_ANY(reading_place(lin, at, cause->part, r, i), ON_READING(cause, r)[i], cause->place + i);
    return term;
}

static Term *content_terms(const Linearised *lin, Places at, Term *term) {
    const int n = lin->net->counts.nodes;
    const int first = at.contents ? at.contents : at.linepack, end = at.contents ? first + n : at.total;
    for (int place = first; place < end; place++) SET(place, 0, 0);
    for (int i = 0; i < n; i++) ADD(content_place(lin, at, i), lin->capacity[i] * OF_NODE(SLOPE)[i], i);
    EACH_LIFT(cause, i, lift) ADD(content_place(lin, at, i), lift * lin->capacity[i], cause->place + i);
    return resizing_terms(lin, at, 1, term);
}

/* heat_terms.c has these. */
static Term *terms_before_flows(const Linearised *lin, Places at, TapedView taped, Term *term);
static Term *terms_after_flows(const Linearised *lin, Places at, TapedView taped, Term *term);

/* Writes the terms of a stage, with only those results that the probes from `first` to `end` read.
 * Returns where the terms end. */
static Term *stage_terms(const Linearised *lin, const Stretch *stretch, int stage, int first, int end) {
    SIZES;
    const Places at = places_of(lin);
    const TapedView taped = taped_view(&lin->net->counts, stretch->tape + stage * taped_size(&lin->net->counts));
    const double tau = *taped.duration * *taped.theta, per_second = tau ? 1 / tau : 0, carry = 1 / *taped.theta;
    const int thermal = lin->net->counts.thermal;
    int inflow = thermal, reading = 0, linepack = 0;
    for (const int *place = stretch->probe_places + first; place < stretch->probe_places + end; place++) {
        inflow |= at.inflow <= *place && *place < at.reading;
        reading |= at.reading <= *place && *place < at.linepack;
        linepack |= at.linepack <= *place && *place < at.total;
    }
    find_partials(lin, taped);
    find_storage(lin, taped);
    Term *term = tau && thermal ? terms_before_flows(lin, at, taped, lin->terms) : lin->terms;
    if (tau) term = solving_terms(lin, at, per_second, term);
    if (reading || inflow || lin->has_totals) term = reading_terms(lin, at, term);
    for (int r = 0; lin->has_totals && r < lin->net->counts.readings; r++) ADD(at.total + r, *taped.duration, at.reading + r);
    if (inflow) term = inflow_terms(lin, at, per_second, term);
    if (thermal) term = terms_after_flows(lin, at, taped, term);
    if (linepack) term = content_terms(lin, at, term);
    for (int i = 0; i < n; i++) *term++ = (Term){at.old + i, i, 1 - carry, carry * OF_NODE(SLOPE)[i]};
    EACH_LIFT(cause, i, lift) ADD(at.old + i, carry * lift, cause->place + i);
    for (int i = n; i < n + m; i++) *term++ = (Term){at.old + i, i, 1 - carry, carry};
    return term;
}

EXPORTED void gasfmu_freeze(const Linearised *lin, const double *origin) { freeze(lin->net, lin->constants, origin); }

/* Leaves all results of the laws at one row of the tape in `results`. */
EXPORTED void gasfmu_partials(const Linearised *lin, double *row) {
    SIZES;
    find_partials(lin, taped_view(&lin->net->counts, row));
    copy(RESULT(0, 0), OF_NODE(LEVEL), NODE_SIZE * (size_t)n);
    for (int k = 1; k < lin->net->blocks; k++)
        for (int t = 0; t < PARTIAL_SIZE; t++)
            copy(RESULT(k, t), OF_BRANCH(SLOPE_A) + t * (size_t)m + lin->net->block[k].first, lin->net->block[k].size);
}

/* The directions are cut into panels of LANES, and `change` holds one panel after the other. A panel
 * is passed over until it is `awake`, which its first seed makes it. */
EXPORTED void gasfmu_forward(const Linearised *lin, const Stretch *stretch, Lanes *change, int panels, int *awake,
                             Lanes *sums) {
    FLUSH_TINY_NUMBERS;
    for (int stage = 0, first = 0, end = 0; stage < stretch->stages; stage++, first = end) {
        while (end < stretch->probes && stretch->probe_stages[end] == stage) end++;
        const Term *last = stage_terms(lin, stretch, stage, first, end);
        for (int f = 0; f < stretch->seeds; f++) {
            const size_t entry = (size_t)stage * stretch->seeds + f, direction = stretch->seed_directions[entry];
            change[direction / LANES * lin->size + stretch->seed_places[f]][direction % LANES] += stretch->seed_weights[entry];
            awake[direction / LANES] |= stretch->seed_weights[entry] != 0;
        }
        for (int panel = 0; panel < panels; panel++) {
            Lanes *own = change + (size_t)panel * lin->size;
            if (!awake[panel]) continue;
            for (const Term *term = lin->terms; term < last; term++) {
                Lanes sum;
                EACH_LANE sum[l] = term->keep * own[term->to][l] + term->factor * own[term->from][l];
                memcpy(own[term->to], sum, sizeof sum);
            }
            for (int k = first; k < end; k++)
                EACH_LANE sums[(size_t)stretch->probe_sums[k] * panels + panel][l] += stretch->probe_weights[k] * own[stretch->probe_places[k]][l];
            for (int f = 0; f < stretch->seeds; f++) clear(own[stretch->seed_places[f]], LANES);
        }
    }
    RESTORE_NUMBERS;
}

EXPORTED void gasfmu_backward(const Linearised *lin, const Stretch *stretch, double *adjoint, double *gradient) {
    FLUSH_TINY_NUMBERS;
    for (int stage = stretch->stages - 1, first = stretch->probes, end = first; stage >= 0; stage--, end = first) {
        while (first > 0 && stretch->probe_stages[first - 1] == stage) first--;
        for (int k = first; k < end; k++) adjoint[stretch->probe_places[k]] += stretch->probe_weights[k];
        for (const Term *term = stage_terms(lin, stretch, stage, first, end); term-- > lin->terms;) {
            const double own = adjoint[term->to];
            adjoint[term->to] = term->keep * own;
            adjoint[term->from] += term->factor * own;
        }
        for (int f = 0; f < stretch->seeds; f++) {
            const size_t entry = (size_t)stage * stretch->seeds + f;
            gradient[stretch->seed_directions[entry]] += stretch->seed_weights[entry] * adjoint[stretch->seed_places[f]];
        }
        for (int f = 0; f < stretch->seeds; f++) adjoint[stretch->seed_places[f]] = 0;
    }
    RESTORE_NUMBERS;
}
