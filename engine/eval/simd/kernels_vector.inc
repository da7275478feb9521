// The integer kernels, written once for every vector size. The including file defines KERNEL, the
// type Vector, and the operations on it that are used below.
#define VECTOR_BYTES sizeof(Vector)
#include "eval/simd/kernels_float.inc"

enum { LANES = sizeof(Vector) / sizeof(int16_t), STRIP_VECTORS = 6 };

#define AT(array, index) (*(const Vector *)((array) + (index)))

// Sums wrap around. Through the intrinsics' own type, GCC would keep each in two registers.
typedef uint16_t Words __attribute__((vector_size(sizeof(Vector)), may_alias));
typedef int16_t SignedWords __attribute__((vector_size(sizeof(Vector))));

#define WORDS_AT(array, index) (*(const Words *)((array) + (index)))

KERNEL inline Words high_bytes(Words pairs) {
    return (Words)((SignedWords)pairs >> 8);
}

// Packed words are summed whole, and their high bytes apart. What is left of the first sum once the
// second is taken out is that of the low bytes, so those never need unpacking.
KERNEL inline void add_pairs(int16_t *out, const int16_t *in, int half, Words words, Words highs) {
    *(Words *)out = WORDS_AT(in, 0) + words - (highs << 8);
    *(Words *)(out + half) = WORDS_AT(in, half) + highs;
}

// Keeps the sums of `vectors` words in registers while the rows go by.
KERNEL inline __attribute__((always_inline)) void sum_strip(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows, int count, int half, int vectors) {
    Words words[STRIP_VECTORS], highs[STRIP_VECTORS];
    for (int v = 0; v < vectors; v++) {
        highs[v] = (Words){0};
        words[v] = highs[v] - (uint16_t)(PAIR_BIAS * count);
    }
    for (int row = 0; row < count; row++) {
        const Words *pairs = (const Words *)(matrix + (ptrdiff_t)rows[row] * half);
        for (int v = 0; v < vectors; v++) {
            words[v] += pairs[v];
            highs[v] += high_bytes(pairs[v]);
        }
    }
    for (int v = 0; v < vectors; v++)
        add_pairs(out + (ptrdiff_t)v * LANES, in + (ptrdiff_t)v * LANES, half, words[v], highs[v]);
}

KERNEL void sum_rows(int16_t *out, const int16_t *in, const int16_t *matrix, const int32_t *rows, int count, int width) {
    int i = 0, half = width / 2;
    for (; i + STRIP_VECTORS * LANES <= half; i += STRIP_VECTORS * LANES)
        sum_strip(out + i, in + i, matrix + i, rows, count, half, STRIP_VECTORS);
    for (; i + 3 * LANES <= half; i += 3 * LANES)
        sum_strip(out + i, in + i, matrix + i, rows, count, half, 3);
    for (; i + 2 * LANES <= half; i += 2 * LANES)
        sum_strip(out + i, in + i, matrix + i, rows, count, half, 2);
    for (; i < half; i += LANES)
        sum_strip(out + i, in + i, matrix + i, rows, count, half, 1);
}

// The four rows' biases cancel.
KERNEL void shift_rows(int16_t *out, const int16_t *in, const int16_t *const *rows, int width) {
    const int16_t *first = rows[0], *second = rows[1], *third = rows[2], *fourth = rows[3];
    for (int i = 0, half = width / 2; i < half; i += LANES) {
        Words a = WORDS_AT(first, i), b = WORDS_AT(second, i), c = WORDS_AT(third, i), d = WORDS_AT(fourth, i);
        add_pairs(out + i, in + i, half, a + b - c - d, high_bytes(a) + high_bytes(b) - high_bytes(c) - high_bytes(d));
    }
}

KERNEL inline Vector unit(const int16_t *sums, const int16_t *grains, int i) {
    Vector sum = (Vector)(WORDS_AT(sums, i) * WORDS_AT(grains, i));
    return min_16(max_16(sum, splat_16(0)), splat_16(FIXED_ONE));
}

// The high half of a product divides by 2^16; the shifts beforehand make that come to PRODUCT_ONE.
KERNEL inline Vector activate(Vector a, Vector b) {
    return multiply_high_16(shift_left_16(a, 13 - FIXED_BITS), shift_left_16(b, 13 - FIXED_BITS));
}

KERNEL int32_t activate_dot(int16_t *products, const int16_t *first, const int16_t *second, const int16_t *grains, const int16_t *weights, int width) {
    Vector total = splat_16(0);
    for (int i = 0, half = width / 2; i < half; i += LANES) {
        Vector a = *(Vector *)(products + i) = activate(unit(first, grains, i), unit(first, grains, half + i));
        Vector b = *(Vector *)(products + half + i) = activate(unit(second, grains, i), unit(second, grains, half + i));
        total = add_32(total, add_32(multiply_pairs(a, AT(weights, i)), multiply_pairs(b, AT(weights, half + i))));
    }
    return sum_32(total);
}

typedef int32_t Vector32 __attribute__((vector_size(sizeof(Vector))));

KERNEL int32_t hidden_dot(const int16_t *products, const int16_t *matrix, const int16_t *biases, const int16_t *outputs, int width) {
    enum { VECTORS = 2 * HIDDEN_UNITS / LANES };
    Vector32 sums[VECTORS] = {{0}};
    for (int i = 0; i < width; i += 2, matrix += (ptrdiff_t)2 * HIDDEN_UNITS) {
        int32_t pair = 0;
        memcpy(&pair, products + i, sizeof pair);
        for (int v = 0; v < VECTORS; v++)
            sums[v] += (Vector32)multiply_pairs((Vector)((Vector32){0} + pair), ((const Vector *)matrix)[v]);
    }
    int32_t units[HIDDEN_UNITS], total = 0;
    memcpy(units, sums, sizeof units);
    for (int i = 0; i < HIDDEN_UNITS; i++)
        total += clamp_int(units[i] / PRODUCT_ONE + biases[i], 0, HIDDEN_LIMIT * FIXED_ONE) * outputs[i];
    return total;
}

KERNEL void rate_rows(int32_t *ratings, const int16_t *sums, const int16_t *grains, const int16_t *matrix, const int32_t *rows, int count) {
    Vector units[POLICY_HEAD_WIDTH / LANES];
    for (int i = 0; i < POLICY_HEAD_WIDTH; i += LANES)
        units[i / LANES] = unit(sums, grains, i);
    for (int move = 0; move < count; move++, rows += ROWS_OF_A_MOVE) {
        Vector total = splat_16(0);
        for (int i = 0; i < POLICY_HEAD_WIDTH; i += LANES) {
            Vector weights = splat_16(0);
            for (int row = 0; row < ROWS_OF_A_MOVE; row++)
                weights = add_16(weights, AT(matrix + (ptrdiff_t)rows[row] * POLICY_HEAD_WIDTH, i));
            total = add_32(total, multiply_pairs(units[i / LANES], weights));
        }
        ratings[move] = sum_32(total);
    }
}
