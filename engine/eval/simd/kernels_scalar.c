// The kernels in plain C: what the others must equal, and what runs on any other CPU.
#include "eval/simd/kernels.h"

#define KERNEL static
#define VECTOR_BYTES 16
#include "eval/simd/kernels_float.inc"

static int unpack(const int16_t *row, int i, int width) {
    return i < width / 2 ? (row[i] & 255) - PAIR_BIAS : row[i - width / 2] >> 8;
}

static void sum_rows(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows,
                     int count, int width) {
    for (int i = 0; i < width; i++) {
        int sum = in[i];
        for (int row = 0; row < count; row++)
            sum += unpack(matrix + (ptrdiff_t)rows[row] * (width / 2), i, width);
        out[i] = (int16_t)sum;
    }
}

static void shift_rows(int16_t *out, const int16_t *in, const int16_t *const *rows, int width) {
    for (int i = 0; i < width; i++)
        out[i] = (int16_t)(in[i] + unpack(rows[0], i, width) + unpack(rows[1], i, width) -
                           unpack(rows[2], i, width) - unpack(rows[3], i, width));
}

static int unit(const int16_t *sums, const int16_t *grains, int i) {
    return clamp_int((int16_t)(sums[i] * grains[i]), 0, FIXED_ONE);
}

static int activate(int a, int b) {
    return a * b / (FIXED_ONE * FIXED_ONE / PRODUCT_ONE);
}

static int32_t activate_dot(int16_t *products, const int16_t *first, const int16_t *second,
                            const int16_t *grains, const int16_t *weights, int width) {
    int32_t total = 0;
    for (int i = 0, half = width / 2; i < half; i++) {
        products[i] = (int16_t)activate(unit(first, grains, i), unit(first, grains, half + i));
        products[half + i] =
            (int16_t)activate(unit(second, grains, i), unit(second, grains, half + i));
        total += products[i] * weights[i] + products[half + i] * weights[half + i];
    }
    return total;
}

static int32_t hidden_dot(const int16_t *products, const int16_t *matrix, const int16_t *biases,
                          const int16_t *outputs, int width) {
    int32_t total = 0;
    for (int unit = 0; unit < HIDDEN_UNITS; unit++) {
        int32_t sum = 0;
        for (int i = 0; i < width; i++)
            sum += products[i] * matrix[(i / 2 * HIDDEN_UNITS + unit) * 2 + i % 2];
        total += clamp_int(sum / PRODUCT_ONE + biases[unit], 0, HIDDEN_LIMIT * FIXED_ONE) *
                 outputs[unit];
    }
    return total;
}

static void rate_rows(int32_t *ratings, const int16_t *sums, const int16_t *grains,
                      const int16_t *matrix, const int32_t *rows, int count) {
    for (int move = 0; move < count; move++) {
        ratings[move] = 0;
        for (int row = 0; row < ROWS_OF_A_MOVE; row++, rows++)
            for (int i = 0; i < POLICY_HEAD_WIDTH; i++)
                ratings[move] += unit(sums, grains, i) * matrix[*rows * POLICY_HEAD_WIDTH + i];
    }
}

static bool supported(void) {
    return true;
}

const Kernels SCALAR_KERNELS = KERNEL_SET("scalar");
