#include "eval/simd/kernels.h"

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

#define KERNEL static
typedef v128_t Vector;
#define splat_16 wasm_i16x8_splat
#define add_16 wasm_i16x8_add
#define min_16 wasm_i16x8_min
#define max_16 wasm_i16x8_max
#define shift_left_16 wasm_i16x8_shl
#define multiply_pairs wasm_i32x4_dot_i16x8
#define add_32 wasm_i32x4_add

// SIMD128 has only the product over 2^15, rounded to nearest: bit 14 tells whether it was rounded
// up.
KERNEL inline Vector multiply_high_16(Vector a, Vector b) {
    Vector rounded_up = wasm_i16x8_shr(shift_left_16(wasm_i16x8_mul(a, b), 1), 15);
    return wasm_i16x8_shr(add_16(wasm_i16x8_q15mulr_sat(a, b), rounded_up), 1);
}

KERNEL int32_t sum_32(Vector lanes) {
    Vector two = add_32(lanes, wasm_i32x4_shuffle(lanes, lanes, 2, 3, 0, 1));
    return wasm_i32x4_extract_lane(two, 0) + wasm_i32x4_extract_lane(two, 1);
}

#include "eval/simd/kernels_vector.inc"

// A browser without SIMD128 refuses the whole module.
static bool supported(void) {
    return true;
}

const Kernels WASM_KERNELS = KERNEL_SET("simd128");
#endif
