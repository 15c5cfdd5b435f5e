/* Every library tells whether its version for AVX2 can run here. */
#ifdef __x86_64__
#include <cpuid.h>
/* Whether the processor has AVX2, and the operating system keeps its registers. */
EXPORTED int gasfmu_has_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return 0;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && b & bit_AVX2;
}
#else
EXPORTED int gasfmu_has_avx2(void) { return 0; }
#endif
