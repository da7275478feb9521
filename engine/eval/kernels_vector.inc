// The integer kernels, written once for every vector size. The including file defines KERNEL, the
// type Vector, and the operations on it that are used below.
#include "eval/kernels_float.inc"

enum { LANES = sizeof(Vector) / sizeof(int16_t), STRIP_VECTORS = 8 };

#define AT(array, index) (*(const Vector *)((array) + (index)))

// Keeps `vectors` sums in registers while the rows go by.
KERNEL inline __attribute__((always_inline)) void sum_strip(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows, int count, int width, int vectors) {
    Vector sums[STRIP_VECTORS];
    for (int v = 0; v < vectors; v++)
        sums[v] = ((const Vector *)in)[v];
    for (int row = 0; row < count; row++)
        for (int v = 0; v < vectors; v++)
            sums[v] = add_16(sums[v], ((const Vector *)(matrix + (ptrdiff_t)rows[row] * width))[v]);
    for (int v = 0; v < vectors; v++)
        ((Vector *)out)[v] = sums[v];
}

KERNEL void sum_rows(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows, int count, int width) {
    int i = 0;
    for (; i + STRIP_VECTORS * LANES <= width; i += STRIP_VECTORS * LANES)
        sum_strip(out + i, in + i, matrix + i, rows, count, width, STRIP_VECTORS);
    for (; i < width; i += LANES)
        sum_strip(out + i, in + i, matrix + i, rows, count, width, 1);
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
