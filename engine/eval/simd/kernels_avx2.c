#include "eval/simd/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2")))
typedef __m256i Vector;
#define splat_16 _mm256_set1_epi16
#define add_16 _mm256_add_epi16
#define min_16 _mm256_min_epi16
#define max_16 _mm256_max_epi16
#define shift_left_16 _mm256_slli_epi16
#define multiply_high_16 _mm256_mulhi_epi16
#define multiply_pairs _mm256_madd_epi16
#define add_32 _mm256_add_epi32

KERNEL int32_t sum_32(Vector lanes) {
    __m128i four = _mm_add_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    __m128i two = _mm_hadd_epi32(four, four);
    return _mm_cvtsi128_si32(_mm_hadd_epi32(two, two));
}

#include "eval/simd/kernels_vector.inc"

static bool supported(void) {
    return __builtin_cpu_supports("avx2");
}

const Kernels AVX2_KERNELS = KERNEL_SET("avx2");
#endif
