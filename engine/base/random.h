// Seeded random numbers (SplitMix64), the same on every machine.
#pragma once

#include "base/common.h"

typedef struct {
    uint64_t state;
} Random;

// Scrambles all the bits of a word; also serves as a hash.
static inline uint64_t mix64(uint64_t word) {
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31);
}

// One of a seed's many independent streams, such as that of one game.
static inline Random random_stream(uint64_t seed, uint64_t stream) {
    Random random = {mix64(mix64(seed + 1) + stream)};
    return random;
}

static inline uint64_t random_bits(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return mix64(random->state);
}

// In 0 to count - 1.
static inline int random_below(Random *random, int count) {
    return (int)((random_bits(random) >> 32) * (uint64_t)count >> 32);
}

// In [0, 1).
static inline double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

// Close to a standard normal: the sum of four uniform draws, which needs no maths library.
static inline double random_normal(Random *random) {
    uint64_t bits = random_bits(random);
    uint64_t sum = (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
    return ((double)sum / 65535 - 2) * 1.7320508075688772;
}

// An index drawn from probabilities that sum to one.
static inline int random_choice(Random *random, const float *probabilities, int count) {
    double left = random_unit(random);
    int chosen = 0;
    for (int i = 0; i < count && left >= 0; i++) {
        if (probabilities[i] > 0)
            chosen = i;
        left -= probabilities[i];
    }
    return chosen;
}
