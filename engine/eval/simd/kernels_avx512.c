#include "eval/simd/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx512f,avx512bw")))
typedef __m512i Vector;
#define splat_16 _mm512_set1_epi16
#define add_16 _mm512_add_epi16
#define min_16 _mm512_min_epi16
#define max_16 _mm512_max_epi16
#define shift_left_16 _mm512_slli_epi16
#define multiply_high_16 _mm512_mulhi_epi16
#define multiply_pairs _mm512_madd_epi16
#define add_32 _mm512_add_epi32

KERNEL int32_t sum_32(Vector lanes) {
    return _mm512_reduce_add_epi32(lanes);
}

#include "eval/simd/kernels_vector.inc"

static bool supported(void) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw");
}

const Kernels AVX512_KERNELS = KERNEL_SET("avx512");
#endif
