// The vector loops under every model. Each set of kernels gives the same results to the bit, so
// the choice among them, made at run time, changes speed and nothing else.
#pragma once

#include "base/error.h"

enum {
    INTEGER_LANES = 64, // integer arrays are 64-byte aligned, and a multiple of this in length
    DOT_LANES = 32,     // a dot product keeps this many partial sums, whatever the vector size
    MIX_LANES = 32,     // float rows are a multiple of this in length
    FIXED_BITS = 9,     // integers stand for multiples of 1/512
    FIXED_ONE = 1 << FIXED_BITS,
    PRODUCT_ONE = 1024, // and the product of two units for multiples of 1/1024
    RATING_ONE = FIXED_ONE * FIXED_ONE,
    POLICY_HEAD_WIDTH = 64,
    ROWS_OF_A_MOVE = 3,
    HIDDEN_UNITS = 32,
    HIDDEN_LIMIT = 8, // a hidden unit is clipped to between 0 and this
};

// A packed row has a word for each two units: one from the first half of its width, in the low
// byte, and its partner from the second half. The low byte is raised by PAIR_BIAS, so that it never
// borrows from the high one.
enum { PAIR_BIAS = 128 };

static inline int16_t pack_pair(int low, int high) {
    ASSERT(low >= INT8_MIN && low <= INT8_MAX && high >= INT8_MIN && high <= INT8_MAX);
    return (int16_t)(high * 256 + low + PAIR_BIAS);
}

typedef struct {
    float rate; // the step size, with Adam's correction for early steps
    float mean_decay, square_decay, epsilon;
    float shrink; // every parameter is multiplied by this
    float limit;  // and kept within plus or minus this
} AdamStep;

typedef struct {
    const char *name;
    bool (*supported)(void);

    // out = in + the listed rows of the packed matrix
    void (*sum_rows)(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows,
                     int count, int width);
    // out = in + rows[0] + rows[1] - rows[2] - rows[3], which are packed
    void (*shift_rows)(int16_t *out, const int16_t *in, const int16_t *const *rows, int width);
    // Clips `first` and `second`, times their grains, to [0, 1], and multiplies the halves of each
    // together into `products`. Gives their dot product with `weights`, times PRODUCT_ONE *
    // FIXED_ONE.
    int32_t (*activate_dot)(int16_t *products, const int16_t *first, const int16_t *second,
                            const int16_t *grains, const int16_t *weights, int width);
    // The hidden layer's output, times FIXED_ONE * FIXED_ONE. For each two products, the matrix
    // holds each unit's two weights side by side.
    int32_t (*hidden_dot)(const int16_t *products, const int16_t *matrix, const int16_t *biases,
                          const int16_t *outputs, int width);
    // Clips POLICY_HEAD_WIDTH sums, times their grains, to [0, 1]. Each rating is their dot product
    // with the sum of the next ROWS_OF_A_MOVE listed rows, times RATING_ONE.
    void (*rate_rows)(int32_t *ratings, const int16_t *sums, const int16_t *grains,
                      const int16_t *matrix, const int32_t *rows, int count);

    // out += factor * in
    void (*add_scaled)(float *out, const float *in, float factor, size_t count);
    float (*dot)(const float *a, const float *b, size_t count);
    // Moves the parameters along `ascent`.
    void (*adam)(float *parameters, float *mean, float *square, const float *ascent,
                 const AdamStep *step, size_t count);
    // out += each factor times its row of the matrix, in order. `width` is a multiple of MIX_LANES.
    void (*mix_rows)(float *out, const float *matrix, const int32_t *rows, const float *factors,
                     int count, size_t width);
    // Each listed row += its factor times `in`; likewise.
    void (*scatter_rows)(float *matrix, const float *in, const int32_t *rows, const float *factors,
                         int count, size_t width);
    // The dot product of `in` with each listed row; likewise.
    void (*dot_rows)(float *out, const float *in, const float *matrix, const int32_t *rows,
                     int count, size_t width);
} Kernels;

// The fastest set that this CPU runs, or the one that GOYO_SIMD names. Set before main starts.
extern const Kernels *kernels;

// False if GOYO_SIMD names a set that is unknown, or that this CPU cannot run.
bool kernels_check_choice(Error *error);

// Every set in this build, fastest first, whether or not the CPU runs it; NULL past the last.
const Kernels *kernels_at(int index);

// For the file of each set, where every kernel goes by its own name.
#define KERNEL_SET(name)                                                                           \
    {                                                                                              \
        name, supported, sum_rows, shift_rows, activate_dot, hidden_dot, rate_rows, add_scaled,    \
            dot, adam, mix_rows, scatter_rows, dot_rows                                            \
    }
