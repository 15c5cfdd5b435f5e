/* Stands in front of pythonfmu's Linux binary, pythonfmu.so in the same folder. It hands that the
 * resource folder as a plain path, and refuses where it would crash. loader.py has the reason.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "fmi2Functions.h"

static void *python_fmu;

static int open_python_fmu(void) {
    char path[PATH_MAX];
    Dl_info own;
    if (python_fmu || !dladdr(&python_fmu, &own)) return python_fmu != NULL;
    const char *slash = strrchr(own.dli_fname, '/');
    const int length = slash ? (int)(slash - own.dli_fname) + 1 : 0;
    snprintf(path, sizeof path, "%.*spythonfmu.so", length, own.dli_fname);
    return (python_fmu = dlopen(path, RTLD_NOW)) != NULL;
}

static int is_utf8(const unsigned char *text) {
    while (*text) {
        const int first = *text++;
        if (first >= 0x80 && (first < 0xc2 || first > 0xf4)) return 0;
        for (int more = (first >= 0xc2) + (first >= 0xe0) + (first >= 0xf0); more; more--)
            if ((*text++ & 0xc0) != 0x80) return 0;
    }
    return 1;
}

/* Writes the path of `uri` into `path`, and says whether the FMU's resources are there. */
static int locate(const char *uri, int unescape, char path[PATH_MAX]) {
    char module[PATH_MAX + 20];
    size_t used = 0;
    if (!strncmp(uri, "file:", 5)) uri += 5;
    if (!strncmp(uri, "//", 2) && !(uri = strchr(uri + 2, '/'))) return 0;
    while (*uri && used < PATH_MAX - 1) {
        unsigned code = 0;
        int length = 0;
        if (unescape) sscanf(uri, "%%%2x%n", &code, &length);
        path[used++] = length == 3 ? (char)code : *uri;
        uri += length == 3 ? 3 : 1;
    }
    path[used] = 0;
    snprintf(module, sizeof module, "%s/slavemodule.txt", path);
    return !access(module, R_OK);
}

static int held_folder = -1;
static char held_path[PATH_MAX];

__attribute__((destructor)) static void release_folder(void) {
    if (held_folder >= 0) close(held_folder);
}

/* pythonfmu reads %20 as a space, so such a `path` is replaced by that of an open descriptor. */
static int avoid_escape(char path[PATH_MAX]) {
    if (!strstr(path, "%20")) return 1;
    char module[64];
    snprintf(module, sizeof module, "/proc/self/fd/%d/slavemodule.txt", held_folder);
    if (strcmp(path, held_path) || access(module, R_OK)) {
        held_folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        strcpy(held_path, path);
    }
    snprintf(path, PATH_MAX, "/proc/self/fd/%d", held_folder);
    return !access(path, R_OK);
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String uri,
                              const fmi2CallbackFunctions *host, fmi2Boolean visible,
                              fmi2Boolean logging) {
    char plain[7 + PATH_MAX] = "file://", *path = plain + 7;
    const char *why;
    if (!uri || !(locate(uri, 1, path) || locate(uri, 0, path))) /* Some hosts escape nothing. */
        why = "the resource location is not the FMU's folder of resources";
    else if (!is_utf8((const unsigned char *)path))
        why = "a Python FMU cannot run in a folder whose name is not UTF-8";
    else if (!avoid_escape(path))
        why = "without /proc, a Python FMU cannot run in a folder whose name has the escape of a space";
    else if (!open_python_fmu())
        why = "this FMU needs a host that runs Python; see its externalDependencies.txt";
    else
        return ((fmi2InstantiateTYPE *)dlsym(python_fmu, "fmi2Instantiate"))(
            name, type, guid, plain, host, visible, logging);
    if (host && host->logger)
        host->logger(host->componentEnvironment, name, fmi2Error, "logStatusError", why);
    return NULL;
}

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }
const char *fmi2GetVersion(void) { return fmi2Version; }

void fmi2FreeInstance(fmi2Component c) {
    if (c) ((fmi2FreeInstanceTYPE *)dlsym(python_fmu, "fmi2FreeInstance"))(c);
}

/* Every other function is passed on as it is. */
#define PASS(name, parameters, ...)                                \
    fmi2Status fmi2##name parameters {                             \
        static fmi2##name##TYPE *function;                         \
        if (!c) return fmi2Error;                                  \
        if (!function) function = dlsym(python_fmu, "fmi2" #name); \
        return function(__VA_ARGS__);                              \
    }
#define SELF fmi2Component c
#define LISTED const fmi2ValueReference r[], size_t n
#define PLAIN(name) PASS(name, (SELF), c)
#define STATUS(name, Type) PASS(name, (SELF, const fmi2StatusKind kind, Type *x), c, kind, x)
#define ACCESSORS(Type)                                         \
    PASS(Get##Type, (SELF, LISTED, fmi2##Type x[]), c, r, n, x) \
    PASS(Set##Type, (SELF, LISTED, const fmi2##Type x[]), c, r, n, x)

PLAIN(EnterInitializationMode)
PLAIN(ExitInitializationMode)
PLAIN(Terminate)
PLAIN(Reset)
PLAIN(CancelStep)
ACCESSORS(Real)
ACCESSORS(Integer)
ACCESSORS(Boolean)
ACCESSORS(String)
STATUS(GetStatus, fmi2Status)
STATUS(GetRealStatus, fmi2Real)
STATUS(GetIntegerStatus, fmi2Integer)
STATUS(GetBooleanStatus, fmi2Boolean)
STATUS(GetStringStatus, fmi2String)
PASS(SetDebugLogging, (SELF, fmi2Boolean on, size_t n, const fmi2String x[]), c, on, n, x)
PASS(SetupExperiment, (SELF, fmi2Boolean a, fmi2Real tolerance, fmi2Real start, fmi2Boolean b, fmi2Real stop),
     c, a, tolerance, start, b, stop)
PASS(DoStep, (SELF, fmi2Real time, fmi2Real h, fmi2Boolean final), c, time, h, final)
PASS(GetFMUstate, (SELF, fmi2FMUstate *state), c, state)
PASS(SetFMUstate, (SELF, fmi2FMUstate state), c, state)
PASS(FreeFMUstate, (SELF, fmi2FMUstate *state), c, state)
PASS(SerializedFMUstateSize, (SELF, fmi2FMUstate state, size_t *n), c, state, n)
PASS(SerializeFMUstate, (SELF, fmi2FMUstate state, fmi2Byte x[], size_t n), c, state, x, n)
PASS(DeSerializeFMUstate, (SELF, const fmi2Byte x[], size_t n, fmi2FMUstate *state), c, x, n, state)
PASS(GetDirectionalDerivative,
     (SELF, LISTED, const fmi2ValueReference k[], size_t m, const fmi2Real seeds[], fmi2Real x[]),
     c, r, n, k, m, seeds, x)
PASS(SetRealInputDerivatives, (SELF, LISTED, const fmi2Integer orders[], const fmi2Real x[]),
     c, r, n, orders, x)
PASS(GetRealOutputDerivatives, (SELF, LISTED, const fmi2Integer orders[], fmi2Real x[]),
     c, r, n, orders, x)
