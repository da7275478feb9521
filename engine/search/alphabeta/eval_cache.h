// What the model has said of recent positions. Each iteration walks the last one's tree again, so
// does the next move's search, and drops reach one position by many paths.
#pragma once

#include "base/random.h"
#include "eval/evaluator.h"
#include "eval/simd/kernels.h"
#include "shogi/moves.h"

#include <string.h>

enum { CACHED_SCORES = 1 << 18, CACHED_POLICIES = 1 << 15, CACHED_MOVES = 56 };

// A move that falls this much further short of the best is e times less likely to be it.
enum { SHORTFALL_ONE = 16 };

// One cache line.
typedef struct {
    uint64_t key;                     // salted
    uint8_t shortfalls[CACHED_MOVES]; // of the quiet moves, in the order that they are generated
} CachedPolicy;

typedef struct {
    ALIGNED CachedPolicy policies[CACHED_POLICIES];
    uint64_t scores[CACHED_SCORES]; // a salted key, with the score in place of its last 16 bits
    uint64_t salt;
} EvalCache;

// Another evaluator gets another salt, which disowns every entry more quickly than clearing them.
static inline void eval_cache_serve(EvalCache *cache, const Evaluator *evaluator) {
    uint32_t bits[2];
    memcpy(&bits[0], &evaluator->weights->scale, sizeof bits[0]);
    memcpy(&bits[1], &evaluator->noise, sizeof bits[1]);
    cache->salt = mix64(mix64(mix64(evaluator->weights->compilation) + evaluator->noise_seed) +
                        ((uint64_t)bits[0] << 32 | bits[1]));
}

static inline uint64_t *score_slot(EvalCache *cache, uint64_t key) {
    return &cache->scores[key % CACHED_SCORES];
}

static inline CachedPolicy *policy_slot(EvalCache *cache, uint64_t key) {
    return &cache->policies[key % CACHED_POLICIES];
}

static inline int cached_score(EvalCache *cache, Evaluator *evaluator, int ply) {
    uint64_t key = evaluator->frames[ply].position->key, salted = key ^ cache->salt;
    uint64_t *entry = score_slot(cache, key);
    if ((*entry ^ salted) >> 16 != 0)
        *entry = salted >> 16 << 16 | (uint16_t)evaluator_score(evaluator, ply);
    return (int16_t)*entry;
}

// How far the policy head rates each of the position's quiet moves below the best of them. The
// answer lies in the cache, or in `spare` if it is too long for that.
static inline const uint8_t *cached_shortfalls(EvalCache *cache, const Evaluator *evaluator,
                                               int ply, const Move *quiets, int count,
                                               uint8_t *spare) {
    uint64_t key = evaluator->frames[ply].position->key;
    CachedPolicy *entry = policy_slot(cache, key);
    uint8_t *shortfalls = spare;
    if (count <= CACHED_MOVES) {
        if (entry->key == (key ^ cache->salt))
            return entry->shortfalls;
        entry->key = key ^ cache->salt;
        shortfalls = entry->shortfalls;
    }
    int32_t ratings[MAX_MOVES], best = INT32_MIN;
    evaluator_rate_moves(evaluator, ply, quiets, count, ratings);
    for (int i = 0; i < count; i++)
        best = max_int(best, ratings[i]);
    for (int i = 0; i < count; i++)
        shortfalls[i] =
            (uint8_t)min_int((best - ratings[i]) / (RATING_ONE / SHORTFALL_ONE), UINT8_MAX);
    return shortfalls;
}
