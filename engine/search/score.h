// Scores are centipawns for the side to move, with two bands above any evaluation: wins by a
// repetition that can be forced, and above them games that end within a known number of plies.
#pragma once

#include "eval/evaluator.h"

enum {
    SCORE_INFINITE = 32001,
    SCORE_MATE = 32000,       // less the plies to the end of the game
    SCORE_REPETITION = 30000, // less the plies to the first return of a position
    SCORE_DECISIVE = SCORE_REPETITION - 2 * MAX_PLY,
    NO_SCORE = -32002,
};

typedef enum { BOUND_NONE, BOUND_UPPER, BOUND_LOWER, BOUND_EXACT } Bound;

static inline bool is_win(int score) {
    return score >= SCORE_DECISIVE;
}

static inline bool is_loss(int score) {
    return score <= -SCORE_DECISIVE;
}

static inline bool is_decisive(int score) {
    return is_win(score) || is_loss(score);
}

static inline bool is_mate(int score) {
    return score > SCORE_REPETITION + MAX_PLY || score < -SCORE_REPETITION - MAX_PLY;
}

// Negative when the side to move is the one mated.
static inline int plies_to_mate(int score) {
    return score > 0 ? SCORE_MATE - score : -SCORE_MATE - score;
}
