/* What the generated laws and the solver share. solver/laws.py describes the laws. */
#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

/* A function that is compiled anew for each caller, so that a number of lanes is a constant in it. */
#define INLINE static inline __attribute__((always_inline))

/* A law works on LANES instances side by side, which compilers turn into vector instructions. */
#define EACH_LANE for (int l = 0; l < LANES; l++)
typedef double Lanes[LANES];
typedef void LawFunction(Lanes *restrict constants, Lanes *restrict point, Lanes *restrict result, int used);

typedef struct {
    /* The constants of one instance, for a start from the pressures at its two ends. */
    void (*constants)(const double *parameters, const double *start, double *result);
    LawFunction *tangent;
    LawFunction *inspection; /* NULL where there is nothing to inspect */
} Law;

/* The logarithm of a positive number, to rounding. Unlike the C library's, it can be vectorised.
 * With x = 2^e m and m near 1, it is e ln 2 + 2 atanh((m − 1)/(m + 1)). */
static inline double lane_log(double x) {
    const uint64_t one = 0x3ff0000000000000u, root_of_half = 0x3fe6a09e667f3bcdu;
    union { double number; uint64_t bits; } m = {x}, e;
    e.bits = (m.bits + (one - root_of_half)) >> 52;
    m.bits += one - (e.bits << 52);
    e.bits |= 0x4330000000000000u; /* which makes it 2^52 + 1023 + e */
    const double s = (m.number - 1) / (m.number + 1), z = s * s, z2 = z * z, z4 = z2 * z2;
    const double low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
    const double high = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17)) + z4 * (2.0 / 19);
    return (e.number - (0x1p52 + 1023)) * 0.6931471805599453 + s * (2 + z * (low + z4 * high));
}
