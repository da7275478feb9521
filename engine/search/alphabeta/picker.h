// Hands out a position's moves, likeliest first. Most nodes end after one or two, so each kind of
// move is generated only when its turn comes.
#pragma once

#include "search/alphabeta/eval_cache.h"
#include "search/alphabeta/history.h"
#include "search/alphabeta/table.h"
#include "search/parameters.h"
#include "search/tactics.h"
#include "shogi/moves.h"

// A move whose prior is this much higher is e times as likely to be the best.
enum { PRIOR_ONE = 64, LEAST_PRIOR = -64 * PRIOR_ONE };

enum { PICKER_LANES = 4 }; // ranks that are compared at once

typedef enum {
    PICK_TABLE_MOVE,
    LIST_CAPTURES,
    PICK_WINNING_CAPTURES,
    PICK_QUIETS,
    PICK_UNLIKELY_QUIETS,
    PICK_LOSING_CAPTURES,
} PickerStage;

// The quiet moves that are still wanted. The search may narrow this as it goes.
typedef enum { NO_QUIETS, QUIET_CHECKS, ALL_QUIETS } QuietChoice;

typedef struct {
    const Position *position;
    const Attacks *attacks;
    const Evaluator *policy_head; // rates the quiet moves of the position at `ply`; may be NULL
    EvalCache *cache;             // of its ratings
    const Table *table;           // only to prefetch from
    int ply;
    const SearchParameters *parameters;
    History *history;
    QuietHistory quiet_history;
    Move table_move; // legal, or NO_MOVE
    QuietChoice quiets;
    int least_prior; // quiet moves below this are unlikely, and are ranked only if they are wanted
    bool wants_unlikely, wants_losing_captures;

    PickerStage stage;
    int listed, left, losing_count, losing_given;
    int prior; // how far the policy head rates the last move given above a middling one, or 0
    int quiet_count;
    Move all_quiets[MAX_MOVES], moves[MAX_MOVES]; // the latter are those of this stage
    int32_t all_priors[MAX_MOVES], priors[MAX_MOVES];
    int32_t ranked[MAX_MOVES + PICKER_LANES]; // each move's rank, over its place in the low bits
    Move losing[MAX_MOVES / 2];
} Picker;

// Asks for what a node with this key will read first.
static inline void prefetch_node(const Table *table, EvalCache *cache, uint64_t key) {
    __builtin_prefetch(table_bucket(table, key));
    __builtin_prefetch(score_slot(cache, key));
}

// Call once the fields in the first group are set.
static inline void picker_start(Picker *picker) {
    picker->stage = PICK_TABLE_MOVE;
    picker->losing_count = picker->losing_given = picker->prior = 0;
}

// From now on, the only quiet moves are direct checks.
void picker_keep_only_checks(Picker *picker);

// NO_MOVE after the last.
Move picker_next(Picker *picker);
