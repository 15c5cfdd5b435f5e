/* An FMI 3 FMU with small integers, an enumeration and arrays, which ends the simulation itself.
 * It aborts the process at a call that the standard forbids. Every other function is a stub. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK, WARNING, ERROR = 3 };
typedef void (*Logger)(void *, int, const char *, const char *);
typedef struct {
    double reals[8][4]; /* by value reference: see the test's model description */
    uint8_t level;
    int64_t gear;
    uint64_t n;
    int running, configuring, set_since_step;
    void *environment;
    Logger log;
} Meter;

void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources, _Bool visible,
                                  _Bool logging, _Bool events, _Bool early, const void *required, size_t n,
                                  void *environment, Logger log) {
    Meter *self = calloc(1, sizeof *self);
    self->environment = environment, self->log = log;
    self->reals[4][0] = 1e9;
    self->gear = self->n = 1;
    return self;
}
void fmi3FreeInstance(Meter *self) { free(self); }
int fmi3EnterInitializationMode(Meter *self) { return OK; }
int fmi3ExitInitializationMode(Meter *self) { return (self->running = self->reals[4][0] > 0) ? OK : ERROR; }
int fmi3Terminate(Meter *self) {
    if (!self->running) abort();
    return OK;
}

int fmi3SetFloat64(Meter *self, const uint32_t *r, size_t n, const double *x, size_t count) {
    if (count != (*r == 1 ? 2 : *r == 3 ? 4 : 1)) abort();
    self->set_since_step = self->running;
    memcpy(self->reals[*r], x, count * sizeof *x);
    return OK;
}
int fmi3GetFloat64(Meter *self, const uint32_t *r, size_t n, double *x, size_t count) {
    if (self->set_since_step) abort();
    const double *u = self->reals[1], *gain = self->reals[3];
    for (int i = 0; i < 2; i++) self->reals[2][i] = gain[2 * i] * u[0] + gain[2 * i + 1] * u[1];
    memcpy(x, self->reals[*r], count * sizeof *x);
    return OK;
}
int fmi3SetUInt8(Meter *self, const uint32_t *r, size_t n, const uint8_t *x) {
    self->set_since_step = self->running;
    return self->level = *x, OK;
}
int fmi3GetUInt8(Meter *self, const uint32_t *r, size_t n, uint8_t *x) { return *x = self->level, OK; }
int fmi3SetInt64(Meter *self, const uint32_t *r, size_t n, const int64_t *x) { return self->gear = *x, OK; }
int fmi3GetInt64(Meter *self, const uint32_t *r, size_t n, int64_t *x) { return *x = self->gear, OK; }

int fmi3EnterConfigurationMode(Meter *self) { return self->configuring = 1, OK; }
int fmi3ExitConfigurationMode(Meter *self) { return self->configuring = 0, OK; }
int fmi3SetUInt64(Meter *self, const uint32_t *r, size_t n, const uint64_t *x) {
    if (!self->configuring) abort();
    return self->n = *x, OK;
}
int fmi3GetUInt64(Meter *self, const uint32_t *r, size_t n, uint64_t *x, size_t count) {
    while (count--) x[count] = self->n;
    return OK;
}

int fmi3DoStep(Meter *self, double time, double h, _Bool final, _Bool *event, _Bool *ends, _Bool *early,
               double *reached) {
    self->set_since_step = 0;
    if (self->level == 13) return self->running = 0, ERROR;
    *ends = time + h >= self->reals[4][0];
    *reached = *ends ? self->reals[4][0] : time + h;
    self->reals[5][0] += *reached - time;
    if (self->level == 21) {
        char text[40];
        snprintf(text, sizeof text, "too hot at %g s", time);
        self->log(self->environment, WARNING, "", text);
        self->log(self->environment, WARNING, "", "pump2 is dry");
    }
    return self->level == 21 || self->level == 22 ? WARNING : OK;
}
