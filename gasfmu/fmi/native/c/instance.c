/* One instance, whatever the FMI version: its modes, values, states and log. Instances share
 * nothing. A call that is refused logs why and changes nothing.
 */

/* Both FMI versions number their statuses like this. */
typedef enum { STATUS_OK, STATUS_WARNING, STATUS_DISCARD, STATUS_ERROR } Status;

typedef enum {
    INSTANTIATED = 1,
    INITIALISING = 2,
    STEPPING = 4,
    IN_EVENT = 8,
    INTEGRATING = 16,
    TERMINATED = 32,
} Mode;
enum {
    EXCHANGING = IN_EVENT | INTEGRATING,
    RUNNING = STEPPING | EXCHANGING,
    READABLE = INITIALISING | RUNNING | TERMINATED,
    ANY_MODE = INSTANTIATED | READABLE,
};

typedef struct {
    int32_t mode, stale, discarded;
    double stop;
    double time, next_event; /* v[0] stays short of the next event until that is handled */
    double v[N_VARIABLES];
    Memory memory;
} State;

typedef struct {
    State state, backup;
    FmuModel model;
    int exchange; /* model exchange, not co-simulation */
    int silenced; /* one bit for each status whose messages are off */
    void *environment;
    Logger logger;
    char *name;
} Instance;

static const char *const CATEGORIES[] = {"", "logStatusWarning", "logStatusDiscard", "logStatusError"};

static void deliver(const Instance *self, Status status, const char *text);

static Status say(const Instance *self, Status status, const char *format, ...) {
    char text[1200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (self->logger && !(self->silenced & 1 << status)) deliver(self, status, text);
    return status;
}

static int refuses(const Instance *self, int modes, const char *function) {
    static const char *const names[] = {"before initialisation", "during initialisation",
        "in step mode", "in event mode", "in continuous-time mode", "after termination"};
    if (!self) return 1;
    if (self->state.mode & modes) return 0;
    int bit = 0;
    while (!(self->state.mode >> bit & 1)) bit++;
    return say(self, STATUS_ERROR, "%s may not be called %s", function, names[bit]);
}

/* These begin an FMI function, whose first argument is named `instance`. */
#define ENTER(modes)           \
    Instance *self = instance; \
    if (refuses(self, modes, __func__)) return (Result)STATUS_ERROR
#define REQUIRE(condition) \
    if (!(condition)) return (Result)say(self, STATUS_ERROR, "%s needs %s", __func__, #condition)
#define UNSUPPORTED \
    ENTER(ANY_MODE); \
    return (Result)say(self, STATUS_ERROR, "%s is not supported", __func__)

static void log_warning(void *instance, const char *text) { say(instance, STATUS_WARNING, "%s", text); }

static void reset(Instance *self) {
    memset(&self->state, 0, sizeof self->state);
    self->state.mode = INSTANTIATED;
    self->state.stale = 1;
    self->state.stop = INFINITY;
    for (int i = 0; i < N_VARIABLES; i++) self->state.v[i] = VARIABLES[i].start;
}

static void destroy(Instance *self) {
    if (!self) return;
    free(self->model.scratch);
    free(self->name);
    free(self);
}

static Instance *create(const char *name, const char *token, int exchange, int logging,
                        Logger logger, void *environment) {
    Instance *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    self->name = malloc(name ? strlen(name) + 1 : 1);
    self->model.scratch = calloc(model_scratch() + N_VARIABLES, sizeof(double));
    if (self->name && self->model.scratch) {
        strcpy(self->name, name ? name : "");
        self->model.v = self->state.v;
        self->model.memory = &self->state.memory;
        self->model.warn = log_warning;
        self->model.instance = self;
        self->exchange = exchange;
        self->silenced = logging ? 0 : ~0;
        self->logger = logger;
        self->environment = environment;
        reset(self);
        if (!*self->name)
            say(self, STATUS_ERROR, "an instance needs a name");
        else if (!token || strcmp(token, TOKEN))
            say(self, STATUS_ERROR, "the binary does not belong to this model description");
        else if (exchange && !MODEL_EXCHANGE)
            say(self, STATUS_ERROR, "this FMU offers co-simulation only");
        else
            return self;
    }
    destroy(self);
    return NULL;
}

/* Only failures and warnings are ever logged. */
static Status choose_logging(Instance *self, int on, size_t count, const char *const *categories) {
    int chosen = count ? 0 : ~0;
    for (size_t i = 0; i < count; i++) {
        int status = STATUS_ERROR;
        while (status && !(categories && categories[i] && !strcmp(categories[i], CATEGORIES[status])))
            status--;
        if (!status) return say(self, STATUS_ERROR, "a log category is unknown");
        chosen |= 1 << status;
    }
    self->silenced = on ? self->silenced & ~chosen : self->silenced | chosen;
    return STATUS_OK;
}

/* Unrolled, this is a few comparisons with constants. */
static inline int all_fit(const double *v, Role role) {
    int fit = 1;
#pragma GCC unroll 64
    for (int i = 0; i < N_VARIABLES; i++)
        if (VARIABLES[i].role == role) fit &= (VARIABLES[i].min <= v[i]) & (v[i] <= VARIABLES[i].max);
    return fit;
}

static int name_misfit(Instance *self, Role role) {
    for (int i = 0; i < N_VARIABLES; i++) {
        const Variable *row = VARIABLES + i;
        const double value = self->state.v[i];
        if (row->role != role || (row->min <= value && value <= row->max)) continue;
        const char *what = role == PARAMETER ? "parameter" : role == INPUT ? "input" : "variable";
        if (role == OUTPUT && isnan(value))
            return fail(&self->model, "the pressure collapses, or %s is not finite", row->name);
        if (!isfinite(value))
            return fail(&self->model, "the %s %s is %g, but must be finite", what, row->name, value);
        return fail(&self->model, "the %s %s is %g, but must be at %s %g", what, row->name, value,
                    value < row->min ? "least" : "most", value < row->min ? row->min : row->max);
    }
    return 1;
}

#define within_bounds(self, role) (all_fit((self)->state.v, role) || name_misfit(self, role))

/* Refreshes the outputs. Where that fails they keep their last values. */
static int update(Instance *self) {
    State *state = &self->state;
    if (!state->stale) return 1;
    memcpy(self->backup.v, state->v, sizeof state->v);
    const int starting = state->mode == INITIALISING;
    const int solving = state->mode & EXCHANGING; /* then the derivatives count too */
    if (!starting || (within_bounds(self, PARAMETER) && within_bounds(self, INPUT) &&
                      model_start(&self->model))) {
        model_refresh(&self->model);
        if (self->exchange) model_derive(&self->model);
        state->stale = !within_bounds(self, OUTPUT) || (solving && !within_bounds(self, LOCAL));
    }
    if (state->stale) memcpy(state->v, self->backup.v, sizeof state->v);
    return !state->stale;
}

static void set_experiment(Instance *self, double start, double stop) {
    self->state.time = self->state.v[0] = start;
    self->state.stop = stop;
    self->state.stale = 1;
}

static Status exit_initialisation(Instance *self) {
    if (!update(self)) return say(self, STATUS_ERROR, "initialisation fails: %s", self->model.why);
    model_started(&self->model);
    self->state.mode = self->exchange ? IN_EVENT : STEPPING;
    self->state.next_event = INFINITY;
    return STATUS_OK;
}

static Status step(Instance *self, double time, double h) {
    FmuModel *model = &self->model;
    if (!(h > 0 && isfinite(h + time)))
        return say(self, STATUS_ERROR, "the step size must be positive and the time finite");
    if (time + h * (1 - 1e-3) > self->state.stop)
        return say(self, STATUS_ERROR, "the step passes the stop time of %g s", self->state.stop);
    self->state.discarded = 0;
    const volatile size_t size = sizeof(State); /* A size that gcc knows gets a slower copy. */
    memcpy(&self->backup, &self->state, size);
    model->v[0] = time;
    if (within_bounds(self, INPUT) && model_step(model, h)) {
        self->state.time = model->v[0] = time + h;
        model_refresh(model);
        self->state.stale = 0;
        if (within_bounds(self, OUTPUT)) return STATUS_OK;
    }
    self->state = self->backup;
    self->state.discarded = 1;
    return say(self, STATUS_DISCARD, "the step from %g s fails: %s", time, model->why);
}

static int unknown(const Instance *self, uint32_t reference, Kind kind) {
    if (reference < N_VARIABLES && VARIABLES[reference].kind == kind) return 0;
    return say(self, STATUS_ERROR, "no variable of this type has the value reference %lu",
               (unsigned long)reference);
}

/* Checks a request to read, and brings the values up to date. A master may pass through inputs
 * that make no sense while it initialises, and a solver through such states, so neither is fatal. */
static Status prepare_get(Instance *self, const uint32_t *references, size_t count, Kind kind) {
    size_t queries = 0, locals = 0;
    for (size_t i = 0; i < count; i++) {
        if (unknown(self, references[i], kind)) return STATUS_ERROR;
        queries += VARIABLES[references[i]].role == QUERY;
        locals += references[i] >= N_VARIABLES - N_DERIVED;
    }
    if (self->state.mode == INSTANTIATED) return STATUS_OK;
    if ((queries && queries == count && self->state.mode == STEPPING) || update(self)) {
        if (queries) model_query(&self->model);
        if (locals && !self->exchange) model_derive(&self->model);
        return STATUS_OK;
    }
    const Status status = self->state.mode == INTEGRATING ? STATUS_DISCARD : STATUS_WARNING;
    return say(self, status, "the outputs keep their last values: %s", self->model.why);
}

static int is_state(uint32_t reference);

static Status prepare_set(Instance *self, const uint32_t *references, size_t count, Kind kind) {
    for (size_t i = 0; i < count; i++) {
        if (unknown(self, references[i], kind)) return STATUS_ERROR;
        if (self->state.mode & EXCHANGING && is_state(references[i])) continue;
        const Variable *row = VARIABLES + references[i];
        if (row->role != INPUT && (row->role != PARAMETER || self->state.mode & RUNNING))
            return say(self, STATUS_ERROR, "%s cannot be set now", row->name);
    }
    self->state.stale |= count > 0;
    return STATUS_OK;
}

/* The bodies of the getters and setters, whose arguments are `references`, `count` and `values`. */
#define GET(kind, type)                                                                \
    REQUIRE(!count || (references && values));                                         \
    const Status status = prepare_get(self, references, count, kind);                  \
    for (size_t i = 0; i < count && status != STATUS_ERROR; i++)                       \
        values[i] = (type)self->state.v[references[i]];                                \
    return (Result)status
#define SET(kind)                                                                      \
    REQUIRE(!count || (references && values));                                         \
    const Status status = prepare_set(self, references, count, kind);                  \
    for (size_t i = 0; i < count && status != STATUS_ERROR; i++)                       \
        self->state.v[references[i]] = kind == BOOLEAN ? values[i] != 0 : values[i];   \
    return (Result)status
#define NO_SUCH_VARIABLES \
    ENTER(ANY_MODE);      \
    return (Result)(count ? say(self, STATUS_ERROR, "%s: no variable has this type", __func__) : 0)

static Status get_state(Instance *self, void **saved) {
    if (!*saved && !(*saved = malloc(sizeof(State)))) return say(self, STATUS_ERROR, "out of memory");
    memcpy(*saved, &self->state, sizeof(State));
    return STATUS_OK;
}

static Status set_state(Instance *self, const State *saved) {
    if (saved->mode & (self->exchange ? STEPPING : EXCHANGING))
        return say(self, STATUS_ERROR, "the state is from the other interface type");
    self->state = *saved;
    return STATUS_OK;
}

static void free_state(void **saved) {
    if (!saved) return;
    free(*saved);
    *saved = NULL;
}

/* A serialised state is the state and a checksum (FNV-1a) of the token and the state. */
#define SERIAL_SIZE (sizeof(State) + sizeof(uint64_t))

static uint64_t checksum(const unsigned char *bytes) {
    uint64_t sum = 0xcbf29ce484222325u;
    for (const char *c = TOKEN; *c; c++) sum = (sum ^ (unsigned char)*c) * 0x100000001b3u;
    for (size_t i = 0; i < sizeof(State); i++) sum = (sum ^ bytes[i]) * 0x100000001b3u;
    return sum;
}

static Status serialise(Instance *self, const void *saved, void *bytes, size_t size) {
    if (size < SERIAL_SIZE) return say(self, STATUS_ERROR, "the buffer is too small for the state");
    const uint64_t sum = checksum(memcpy(bytes, saved, sizeof(State)));
    memcpy((char *)bytes + sizeof(State), &sum, sizeof sum);
    return STATUS_OK;
}

static Status deserialise(Instance *self, const void *bytes, size_t size, void **saved) {
    uint64_t sum = 0;
    if (size == SERIAL_SIZE) memcpy(&sum, (const char *)bytes + sizeof(State), sizeof sum);
    if (size != SERIAL_SIZE || sum != checksum(bytes))
        return say(self, STATUS_ERROR, "the state is damaged, or from another FMU");
    if (!(*saved = malloc(sizeof(State)))) return say(self, STATUS_ERROR, "out of memory");
    memcpy(*saved, bytes, sizeof(State));
    return STATUS_OK;
}
