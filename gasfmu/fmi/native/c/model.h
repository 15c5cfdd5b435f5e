/* What the FMI layer needs of a model.
 *
 * Before this, model.c defines TOKEN and the counts N_VARIABLES, N_STATES, N_INDICATORS and
 * N_DERIVED, which are the derivatives and the kinks at the end of the variables. A model
 * works on `v`, the values by value reference, of which v[0] is the time. It defines the type
 * Memory for what else belongs to its state, without pointers, and these functions.
 */
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { TIME, PARAMETER, INPUT, OUTPUT, FROZEN, LOCAL, PROBE, QUERY } Role;
typedef enum { REAL, INTEGER, BOOLEAN } Kind;

typedef struct {
    const char *name;
    Role role;
    Kind kind;
    double start, min, max;
} Variable;

typedef struct Memory Memory;

/* What a model's functions work on. One that fails returns 0 and leaves its reason in `why`. */
typedef struct {
    double *v;
    Memory *memory;
    double *scratch;
    void (*warn)(void *instance, const char *text);
    void *instance;
    char why[1024];
} FmuModel;

static int fail(FmuModel *model, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(model->why, sizeof model->why, format, arguments);
    va_end(arguments);
    return 0;
}

/* How many numbers of scratch space an instance needs. */
static size_t model_scratch(void);
/* Works out the initial state from the parameters and inputs. */
static int model_start(FmuModel *model);
/* Warns about the initial state, now that it is final. */
static void model_started(FmuModel *model);
/* Moves the state on from the time v[0]. */
static int model_step(FmuModel *model, double h);
/* Brings the outputs up to date. */
static void model_refresh(FmuModel *model);
/* The same for the derivatives and the kinks, which co-simulation needs only if they are read. */
static void model_derive(FmuModel *model);
/* Works out the variables that are worked out only when they are read. */
static void model_query(FmuModel *model);
