// The integer kernels, written once for every vector size. The including file defines KERNEL, the
// type Vector, and the operations on it that are used below.
#include "eval/kernels_float.inc"

enum { LANES = sizeof(Vector) / sizeof(int16_t) };

#define AT(array, index) (*(const Vector *)((array) + (index)))

KERNEL void sum_rows(int16_t *out, const int16_t *const *rows, int count, int width) {
    for (int i = 0; i < width; i += LANES) {
        Vector sum = AT(rows[0], i);
        for (int row = 1; row < count; row++)
            sum = add_16(sum, AT(rows[row], i));
        *(Vector *)(out + i) = sum;
    }
}

KERNEL void shift_rows(int16_t *out, const int16_t *in, const int16_t *const *rows, int width) {
    const int16_t *a = rows[0], *b = rows[1], *c = rows[2], *d = rows[3];
    for (int i = 0; i < width; i += LANES) {
        Vector change = subtract_16(add_16(AT(a, i), AT(b, i)), add_16(AT(c, i), AT(d, i)));
        *(Vector *)(out + i) = add_16(AT(in, i), change);
    }
}

// The high half of a product divides by 2^16; the shift beforehand makes that FIXED_ONE.
KERNEL inline Vector activate(Vector sums) {
    Vector clipped = min_16(max_16(sums, splat_16(0)), splat_16(FIXED_ONE));
    Vector raised = shift_left_16(clipped, (16 - FIXED_BITS) / 2);
    return multiply_high_16(raised, raised);
}

KERNEL int32_t activate_dot(const int16_t *first, const int16_t *second, const int16_t *weights,
                            int width) {
    Vector total = splat_16(0);
    for (int i = 0; i < width; i += LANES) {
        Vector a = multiply_pairs(activate(AT(first, i)), AT(weights, i));
        Vector b = multiply_pairs(activate(AT(second, i)), AT(weights, width + i));
        total = add_32(total, add_32(a, b));
    }
    return sum_32(total);
}
