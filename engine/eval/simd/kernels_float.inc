// The float kernels, which the compiler vectorises for whichever instruction set KERNEL names.
// The order of every sum is spelled out, so the vector size cannot change a result.
#include <math.h>
#include <string.h>

KERNEL void add_scaled(float *restrict out, const float *restrict in, float factor, size_t count) {
    for (size_t i = 0; i < count; i++)
        out[i] += factor * in[i];
}

KERNEL float dot(const float *a, const float *b, size_t count) {
    float lanes[DOT_LANES] = {0};
    size_t whole = count - count % DOT_LANES;
    for (size_t i = 0; i < whole; i += DOT_LANES)
        for (size_t lane = 0; lane < DOT_LANES; lane++)
            lanes[lane] += a[i + lane] * b[i + lane];
    for (size_t lane = 0; lane < 8; lane++)
        lanes[lane] = (lanes[lane] + lanes[lane + 8]) + (lanes[lane + 16] + lanes[lane + 24]);
    float total = ((lanes[0] + lanes[4]) + (lanes[1] + lanes[5])) +
                  ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]));
    for (size_t i = whole; i < count; i++)
        total += a[i] * b[i];
    return total;
}

KERNEL void adam(float *restrict parameters, float *restrict mean, float *restrict square,
                 const float *restrict ascent, const AdamStep *step, size_t count) {
    const AdamStep s = *step;
    // Keeps the running means of an idle parameter from decaying into slow subnormal numbers.
    const float tiny = 1e-15F;
    for (size_t i = 0; i < count; i++) {
        float slope = ascent[i] + tiny;
        mean[i] = s.mean_decay * mean[i] + (1 - s.mean_decay) * slope;
        square[i] = s.square_decay * square[i] + (1 - s.square_decay) * (slope * slope);
        float moved = parameters[i] * s.shrink + s.rate * mean[i] / (sqrtf(square[i]) + s.epsilon);
        moved = moved > s.limit ? s.limit : moved;
        parameters[i] = moved < -s.limit ? -s.limit : moved;
    }
}

// A vector of the including file's size. Rows need not be aligned to it.
typedef float Floats __attribute__((vector_size(VECTOR_BYTES), aligned(4), may_alias));

// Rows are worked on in strips, which stay in registers while the rows go by.
enum { FLOAT_LANES = VECTOR_BYTES / sizeof(float), WIDE_STRIP = 12, NARROW_STRIP = 4, LEAST_STRIP = 2 };
_Static_assert(MIX_LANES % (LEAST_STRIP * FLOAT_LANES) == 0, "strips fill every width");

KERNEL inline __attribute__((always_inline)) void mix_strip(float *out, const float *matrix, const int32_t *rows, const float *factors, int count, size_t width, int vectors) {
    Floats sums[WIDE_STRIP];
    for (int v = 0; v < vectors; v++)
        sums[v] = ((Floats *)out)[v];
    for (int i = 0; i < count; i++) {
        const Floats *row = (const Floats *)(matrix + (size_t)rows[i] * width);
        for (int v = 0; v < vectors; v++)
            sums[v] += factors[i] * row[v];
    }
    for (int v = 0; v < vectors; v++)
        ((Floats *)out)[v] = sums[v];
}

KERNEL void mix_rows(float *out, const float *matrix, const int32_t *rows, const float *factors,
                     int count, size_t width) {
    size_t i = 0;
    for (; i + (size_t)WIDE_STRIP * FLOAT_LANES <= width; i += (size_t)WIDE_STRIP * FLOAT_LANES)
        mix_strip(out + i, matrix + i, rows, factors, count, width, WIDE_STRIP);
    for (; i + (size_t)NARROW_STRIP * FLOAT_LANES <= width; i += (size_t)NARROW_STRIP * FLOAT_LANES)
        mix_strip(out + i, matrix + i, rows, factors, count, width, NARROW_STRIP);
    for (; i < width; i += (size_t)LEAST_STRIP * FLOAT_LANES)
        mix_strip(out + i, matrix + i, rows, factors, count, width, LEAST_STRIP);
}

KERNEL void scatter_rows(float *matrix, const float *in, const int32_t *rows, const float *factors,
                         int count, size_t width) {
    const Floats *from = (const Floats *)in;
    for (int i = 0; i < count; i++) {
        Floats *row = (Floats *)(matrix + (size_t)rows[i] * width);
        const float factor = factors[i];
        for (size_t v = 0; v < width / FLOAT_LANES; v += LEAST_STRIP)
            for (size_t part = 0; part < LEAST_STRIP; part++)
                row[v + part] += factor * from[v + part];
    }
}

typedef float Eight __attribute__((vector_size(8 * sizeof(float)), aligned(4), may_alias));

KERNEL void dot_rows(float *out, const float *in, const float *matrix, const int32_t *rows, int count,
                     size_t width) {
    for (int i = 0; i < count; i++) {
        const Eight *a = (const Eight *)in, *b = (const Eight *)(matrix + (size_t)rows[i] * width);
        Eight sums = {0};
        for (size_t v = 0; v < width / 8; v += 4)
            sums += (a[v] * b[v] + a[v + 1] * b[v + 1]) + (a[v + 2] * b[v + 2] + a[v + 3] * b[v + 3]);
        out[i] = ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
    }
}
