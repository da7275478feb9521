// Depth skipping. Threads on one iteration mostly repeat each other's work, since the tree is so
// narrow. So an iteration takes half of them at most, and the rest go on to deeper ones.
#pragma once

#include "eval/evaluator.h"

// Shallower iterations are over at once, and the deeper ones need their move order.
enum { FIRST_CLAIMED_DEPTH = 4 };

// For one search. The counts start at zero.
typedef struct {
    int threads;
    int claims[MAX_PLY];
} DepthClaims;

// The first depth from `depth` on that still has room, or else `last`. Any thread may call it.
static inline int claim_depth(DepthClaims *shared, int depth, int last) {
    ASSERT(shared->threads > 0 && depth <= last && last < MAX_PLY);
    int room = (shared->threads + 1) / 2;
    while (depth >= FIRST_CLAIMED_DEPTH && depth < last &&
           __atomic_fetch_add(&shared->claims[depth], 1, __ATOMIC_RELAXED) >= room)
        depth++;
    return depth;
}
