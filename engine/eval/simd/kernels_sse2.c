#include "eval/simd/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define KERNEL static
typedef __m128i Vector;
#define splat_16 _mm_set1_epi16
#define add_16 _mm_add_epi16
#define min_16 _mm_min_epi16
#define max_16 _mm_max_epi16
#define shift_left_16 _mm_slli_epi16
#define multiply_high_16 _mm_mulhi_epi16
#define multiply_pairs _mm_madd_epi16
#define add_32 _mm_add_epi32

KERNEL int32_t sum_32(Vector lanes) {
    Vector two = add_32(lanes, _mm_srli_si128(lanes, 8));
    return _mm_cvtsi128_si32(add_32(two, _mm_srli_si128(two, 4)));
}

#include "eval/simd/kernels_vector.inc"

static bool supported(void) {
    return true;
}

const Kernels SSE2_KERNELS = KERNEL_SET("sse2");
#endif
