#include "eval/simd/kernels.h"

#ifdef __aarch64__
#include <arm_neon.h>

#define KERNEL static
typedef int16x8_t Vector;
#define splat_16 vdupq_n_s16
#define add_16 vaddq_s16
#define min_16 vminq_s16
#define max_16 vmaxq_s16
#define shift_left_16 vshlq_n_s16
#define as_32 vreinterpretq_s32_s16
#define as_16 vreinterpretq_s16_s32

// NEON's own high half is that of twice the product.
KERNEL inline Vector multiply_high_16(Vector a, Vector b) {
    return vshrq_n_s16(vqdmulhq_s16(a, b), 1);
}

KERNEL inline Vector multiply_pairs(Vector a, Vector b) {
    return as_16(vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)));
}

KERNEL inline Vector add_32(Vector a, Vector b) {
    return as_16(vaddq_s32(as_32(a), as_32(b)));
}

KERNEL int32_t sum_32(Vector lanes) {
    return vaddvq_s32(as_32(lanes));
}

#include "eval/simd/kernels_vector.inc"

static bool supported(void) {
    return true;
}

const Kernels NEON_KERNELS = KERNEL_SET("neon");
#endif
