// What one alpha-beta search works with, and how exact it has to be.
#pragma once

#include "search/alphabeta/depth_claims.h"
#include "search/alphabeta/table.h"
#include "search/parameters.h"

typedef struct Searcher Searcher;

// What the search found out about a node below the root.
typedef struct {
    const Position *position; // not in check
    int score, depth;
    Bound bound;
    Move best; // NO_MOVE under an upper bound
} InnerNode;

// Hears of the nodes whose moves were searched to `depth` or more. It has no effect on the search.
typedef struct {
    void (*hear)(void *context, const InnerNode *node);
    void *context;
    int depth;
} NodeObserver;

// Zero is the default for all but the first two.
typedef struct {
    const Weights *weights; // compiled
    Table *table;           // the caller clears and ages it
    const SearchParameters *parameters;
    float noise; // added to evaluations: a standard deviation in centipawns
    uint64_t noise_seed;
    // Moves more than this many centipawns below the best get no line, whatever `lines` asks for.
    int margin;
    // Plain alpha-beta: every move to the same depth, and no cut-offs from the table.
    bool full_width;
    // Evaluations go uncorrected, at some cost in strength, so that leaves give their lines'
    // scores.
    bool exact_leaves;
    int quiescence_plies; // at most
    NodeObserver observer;
    DepthClaims *depth_claims; // shared with the other threads on this root
} SearchSetup;
