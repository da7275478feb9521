// The kernels in plain C: what the others must equal, and what runs on any other CPU.
#include "eval/kernels.h"

#define KERNEL static
#include "eval/kernels_float.inc"

static void sum_rows(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows,
                     int count, int width) {
    for (int i = 0; i < width; i++) {
        int sum = in[i];
        for (int row = 0; row < count; row++)
            sum += matrix[rows[row] * width + i];
        out[i] = (int16_t)sum;
    }
}

static void shift_rows(int16_t *out, const int16_t *in, const int16_t *const *rows, int width) {
    for (int i = 0; i < width; i++)
        out[i] = (int16_t)(in[i] + rows[0][i] + rows[1][i] - rows[2][i] - rows[3][i]);
}

static int activate(int16_t sum) {
    int clipped = clamp_int(sum, 0, FIXED_ONE);
    return clipped * clipped >> FIXED_BITS;
}

static int32_t activate_dot(const int16_t *first, const int16_t *second, const int16_t *weights,
                            int width) {
    int32_t total = 0;
    for (int i = 0; i < width; i++)
        total += activate(first[i]) * weights[i] + activate(second[i]) * weights[width + i];
    return total;
}

static bool supported(void) {
    return true;
}

const Kernels SCALAR_KERNELS = {"scalar",   supported, sum_rows, shift_rows, activate_dot,
                                add_scaled, dot,       adam,     mix_rows};
