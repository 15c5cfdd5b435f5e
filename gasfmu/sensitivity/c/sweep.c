/* Sweeps through a tape: the twin of sensitivity/sweep.py. It follows the solver's own source.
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

/* sensitivity/native.py explains these, and has the same fields. */
typedef struct {
    int first, count, width, first_constant, first_set_point, set_points, effects;
} Piece;

typedef struct {
    Counts counts;
    int piece_count, cause_count, size;
    double offset;
    const Piece *pieces;
    const int *a, *b, *is_supply, *causes, *row, *order, *start, *column, *entry_ab, *entry_ba;
    double *constants, *partials, *effects, *capacity, *rate, *matrix;
    Term *terms;
} Linearised;

typedef struct {
    int stages, feeds, probes;
    double *tape;
    const int *feed_places, *feed_directions, *probe_stages, *probe_places, *probe_sums;
    const double *feed_weights, *probe_weights;
} Stretch;

static LawFunction *partials_of(int piece);

#define OF_NODE(term) (lin->partials + NODE_##term * (size_t)n)
#define OF_BRANCH(term) (lin->partials + NODE_SIZE * (size_t)n + PARTIAL_##term * (size_t)m)
#define OF_CAUSE(term) (lin->effects + EFFECT_##term * (size_t)lin->cause_count)
#define SIZES const int n = lin->counts.nodes, m = lin->counts.branches
/* Each cause is a place, and the node or branch that it acts on, counted as in a state. */
#define EACH_CAUSE(c, place, owner) \
    for (int c = 0, place, owner; c < lin->cause_count && (place = lin->causes[2 * c], owner = lin->causes[2 * c + 1], 1); c++)
#define SET(to, factor, from) (*term++ = (Term){to, from, 0, factor})
#define ADD(to, factor, from) (*term++ = (Term){to, from, 1, factor})
#define ADD_ANY(to, factor, from) do { if (factor) ADD(to, factor, from); } while (0)

/* Where the parts of a change begin. */
typedef struct {
    int q, old, inflow, reading, linepack, demand, injection, pressure;
} Places;

static Places places_of(const Linearised *lin) {
    double *base = lin->matrix; /* Any vector will do, since only the distances count. */
    const ChangeView at = change_view(&lin->counts, base);
    const SignalsView signals = signals_view(&lin->counts, at.signals);
    return (Places){lin->counts.nodes, at.old - base, at.inflow - base, at.reading - base, at.linepack - base,
                    signals.demand - base, signals.injection - base, signals.pressure - base};
}

static void find_partials(const Linearised *lin, TapedView taped, double tau) {
    SIZES;
    const StateView x = state_view(&lin->counts, taped.x);
    Lanes point[4 + MAX_SET_POINTS], result[PARTIAL_SIZE + EFFECT_SIZE * MAX_EFFECTS];
    double *effects = lin->effects;
    EACH_LANE point[3][l] = tau;
    for (int k = 0; k < lin->piece_count; k++) {
        const Piece piece = lin->pieces[k];
        const int own = k ? PARTIAL_SIZE : NODE_SIZE;
        Lanes *constants = (Lanes *)(lin->constants + piece.first_constant);
        for (int i = 0; i < piece.count; i += LANES, constants += piece.width) {
            const int j = piece.first + i, left = piece.count - i;
            if (k) EACH_LANE {
                const int branch = j + (l < left ? l : left - 1);
                point[0][l] = x.p[lin->a[branch]], point[1][l] = x.p[lin->b[branch]];
            }
            load_lanes(point[k ? 2 : 0], (k ? x.q : x.p) + j, left);
            for (int s = 0; s < piece.set_points; s++)
                load_lanes(point[4 + s], taped.set_points + piece.first_set_point + s * piece.count + i, left);
            partials_of(k)(constants, point, result, left);
            store_lanes((k ? OF_BRANCH(SLOPE_A) : OF_NODE(LEVEL)) + j, k ? m : n, result, own, left);
            for (int e = 0; e < piece.effects; e++)
                store_lanes(effects + e * piece.count + i, lin->cause_count, result + own + EFFECT_SIZE * e, EFFECT_SIZE, left);
        }
        effects += piece.effects * piece.count;
    }
}

/* Each node's whole capacity, and the rate of its level, which follows from the flows. */
static void find_storage(const Linearised *lin, TapedView taped) {
    SIZES;
    const double *q = taped.x + n, *ends = OF_BRANCH(CAPACITY);
    double *capacity = lin->capacity, *rate = lin->rate;
    copy(capacity, OF_NODE(CAPACITY), n);
    clear(rate, n);
    copy(rate, taped.inflow, lin->counts.junctions);
    for (int j = 0; j < m; j++) {
        capacity[lin->a[j]] += ends[j], capacity[lin->b[j]] += ends[j];
        rate[lin->a[j]] -= q[j], rate[lin->b[j]] += q[j];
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
        const int a = lin->a[j], b = lin->b[j];
        const double by_a = OF_BRANCH(SLOPE_A)[j], size_a = OF_BRANCH(CAPACITY_SLOPE_A)[j];
        const double by_b = OF_BRANCH(SLOPE_B)[j], size_b = OF_BRANCH(CAPACITY_SLOPE_B)[j];
        if (!lin->is_supply[a]) {
            matrix.diagonal[lin->row[a]] += lin->rate[a] * size_a + by_a;
            matrix.entries[lin->entry_ab[j]] += lin->rate[a] * size_b + by_b;
        }
        if (!lin->is_supply[b]) {
            matrix.entries[lin->entry_ba[j]] += lin->rate[b] * size_a - by_a;
            matrix.diagonal[lin->row[b]] += lin->rate[b] * size_b - by_b;
        }
    }
    eliminate(matrix, n, lin->start, lin->column);
    return matrix;
}

/* From the old levels and flows, the signals and the parameters to the new pressures and flows. */
static Term *solving_terms(const Linearised *lin, Places at, double per_second, Term *term) {
    SIZES;
    const int *a = lin->a, *b = lin->b, *order = lin->order, *start = lin->start, *column = lin->column;
    const Matrix matrix = factorised(lin, per_second);
    for (int j = 0; j < m; j++) SET(at.q + j, OF_BRANCH(SLOPE_OLD)[j], at.old + n + j);
    for (int i = 0; i < n; i++) SET(i, lin->capacity[i] * per_second, at.old + i);
    EACH_CAUSE(c, place, owner) {
        const double size = OF_CAUSE(CAPACITY)[c];
        ADD_ANY(owner, OF_CAUSE(FLOW)[c], place);
        for (int end = 0; size && end < (owner < n ? 1 : 2); end++) {
            const int i = owner < n ? owner : (end ? b : a)[owner - n];
            ADD(i, -size * lin->rate[i], place);
        }
    }
    for (int j = 0; j < m; j++) ADD(a[j], -1, at.q + j), ADD(b[j], 1, at.q + j);
    for (int i = 0; i < lin->counts.junctions; i++) {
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

/* Adds the change of each node's capacity to the linepack, or to what enters at a supply. */
static Term *resizing_terms(const Linearised *lin, Places at, int linepack, Term *term) {
    SIZES;
#define RESIZE(i, slope, from) \
    if (linepack || lin->is_supply[i]) \
        ADD_ANY(linepack ? at.linepack : at.inflow + (i), (slope) * (linepack ? OF_NODE(LEVEL)[i] + lin->offset : lin->rate[i]), from)
    for (int i = 0; i < n; i++) RESIZE(i, OF_NODE(CAPACITY_SLOPE)[i], i);
    for (int j = 0; j < m; j++)
        for (int end = 0; end < 2; end++) {
            const int i = (end ? lin->b : lin->a)[j];
            RESIZE(i, OF_BRANCH(CAPACITY_SLOPE_A)[j], lin->a[j]);
            RESIZE(i, OF_BRANCH(CAPACITY_SLOPE_B)[j], lin->b[j]);
        }
    EACH_CAUSE(c, place, owner)
        for (int end = 0; end < (owner < n ? 1 : 2); end++) {
            const int i = owner < n ? owner : (end ? lin->b : lin->a)[owner - n];
            RESIZE(i, OF_CAUSE(CAPACITY)[c], place);
        }
    return term;
}

static Term *inflow_terms(const Linearised *lin, Places at, double per_second, Term *term) {
    SIZES;
    for (int i = 0; i < lin->counts.junctions; i++) {
        const double storing = lin->capacity[i] * per_second;
        if (lin->is_supply[i]) SET(at.inflow + i, storing * OF_NODE(SLOPE)[i], i), ADD(at.inflow + i, -storing, at.old + i);
        else SET(at.inflow + i, 1, at.injection + i), ADD(at.inflow + i, -1, at.demand + i);
    }
    for (int j = 0; j < m; j++) {
        if (lin->is_supply[lin->a[j]]) ADD(at.inflow + lin->a[j], 1, at.q + j);
        if (lin->is_supply[lin->b[j]]) ADD(at.inflow + lin->b[j], -1, at.q + j);
    }
    return resizing_terms(lin, at, 0, term);
}

static Term *reading_terms(const Linearised *lin, Places at, Term *term) {
    SIZES;
    for (int j = 0; j < m; j++) {
        if (OF_BRANCH(CAPACITY)[j]) continue; /* A pipe has no reading. */
        SET(at.reading + j, OF_BRANCH(READING_SLOPE_Q)[j], at.q + j);
        ADD_ANY(at.reading + j, OF_BRANCH(READING_SLOPE_A)[j], lin->a[j]);
        ADD_ANY(at.reading + j, OF_BRANCH(READING_SLOPE_B)[j], lin->b[j]);
    }
    EACH_CAUSE(c, place, owner) ADD_ANY(at.reading + owner - n, OF_CAUSE(READING)[c], place);
    return term;
}

static Term *linepack_terms(const Linearised *lin, Places at, Term *term) {
    const int n = lin->counts.nodes;
    SET(at.linepack, 0, 0);
    for (int i = 0; i < n; i++) ADD(at.linepack, lin->capacity[i] * OF_NODE(SLOPE)[i], i);
    return resizing_terms(lin, at, 1, term);
}

/* Writes the terms of a stage, with only those results that the probes from `first` to `end` read.
 * Returns where the terms end. */
static Term *stage_terms(const Linearised *lin, const Stretch *stretch, int stage, int first, int end) {
    SIZES;
    const Places at = places_of(lin);
    const TapedView taped = taped_view(&lin->counts, stretch->tape + stage * taped_size(&lin->counts));
    const double tau = *taped.duration * *taped.theta, per_second = tau ? 1 / tau : 0, carry = 1 / *taped.theta;
    int inflow = 0, reading = 0, linepack = 0;
    for (const int *place = stretch->probe_places + first; place < stretch->probe_places + end; place++) {
        inflow |= at.inflow <= *place && *place < at.reading;
        reading |= at.reading <= *place && *place < at.linepack;
        linepack |= *place == at.linepack;
    }
    find_partials(lin, taped, tau ? tau : 1);
    find_storage(lin, taped);
    Term *term = tau ? solving_terms(lin, at, per_second, lin->terms) : lin->terms;
    if (inflow) term = inflow_terms(lin, at, per_second, term);
    if (reading) term = reading_terms(lin, at, term);
    if (linepack) term = linepack_terms(lin, at, term);
    for (int i = 0; i < n; i++) *term++ = (Term){at.old + i, i, 1 - carry, carry * OF_NODE(SLOPE)[i]};
    for (int i = n; i < n + m; i++) *term++ = (Term){at.old + i, i, 1 - carry, carry};
    return term;
}

/* The directions are cut into panels of LANES, and `change` holds one panel after the other. A panel
 * is passed over until it is `awake`, which its first feed makes it. */
EXPORTED void gasfmu_forward(const Linearised *lin, const Stretch *stretch, Lanes *change, int panels, int *awake,
                             Lanes *sums) {
    FLUSH_TINY_NUMBERS;
    for (int stage = 0, first = 0, end = 0; stage < stretch->stages; stage++, first = end) {
        while (end < stretch->probes && stretch->probe_stages[end] == stage) end++;
        const Term *last = stage_terms(lin, stretch, stage, first, end);
        for (int f = 0; f < stretch->feeds; f++) {
            const size_t entry = (size_t)stage * stretch->feeds + f, direction = stretch->feed_directions[entry];
            change[direction / LANES * lin->size + stretch->feed_places[f]][direction % LANES] += stretch->feed_weights[entry];
            awake[direction / LANES] |= stretch->feed_weights[entry] != 0;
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
            for (int f = 0; f < stretch->feeds; f++) clear(own[stretch->feed_places[f]], LANES);
        }
    }
    RESTORE_NUMBERS;
}

EXPORTED void gasfmu_backward(const Linearised *lin, const Stretch *stretch, double *pull, double *gradient) {
    FLUSH_TINY_NUMBERS;
    for (int stage = stretch->stages - 1, first = stretch->probes, end = first; stage >= 0; stage--, end = first) {
        while (first > 0 && stretch->probe_stages[first - 1] == stage) first--;
        for (int k = first; k < end; k++) pull[stretch->probe_places[k]] += stretch->probe_weights[k];
        for (const Term *term = stage_terms(lin, stretch, stage, first, end); term-- > lin->terms;) {
            const double own = pull[term->to];
            pull[term->to] = term->keep * own;
            pull[term->from] += term->factor * own;
        }
        for (int f = 0; f < stretch->feeds; f++) {
            const size_t entry = (size_t)stage * stretch->feeds + f;
            gradient[stretch->feed_directions[entry]] += stretch->feed_weights[entry] * pull[stretch->feed_places[f]];
        }
        for (int f = 0; f < stretch->feeds; f++) pull[stretch->feed_places[f]] = 0;
    }
    RESTORE_NUMBERS;
}
