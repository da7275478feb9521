// Scores are centipawns for the side to move, with two bands above any evaluation: wins by a
// repetition that can be forced, and above them games that end within a known number of plies.
#pragma once

#include "base/maths.h"
#include "eval/evaluator.h"

enum {
    SCORE_INFINITE = 32001,
    SCORE_MATE = 32000,       // less the plies to the end of the game
    SCORE_REPETITION = 30000, // less the plies to the first return of a position
    SCORE_DECISIVE = SCORE_REPETITION - 2 * MAX_PLY,
    NO_SCORE = -32002,
};

typedef enum { BOUND_NONE, BOUND_UPPER, BOUND_LOWER, BOUND_EXACT } Bound;

// From 0 to 1.
static inline double winning_chance(int score) {
    return sigmoid((double)score / WIN_CHANCE_CENTIPAWNS);
}

// The way back, for a chance strictly between 0 and 1.
static inline int score_of_chance(double chance) {
    return (int)(WIN_CHANCE_CENTIPAWNS * portable_log(chance / (1 - chance)));
}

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
