// Elo and the sequential probability ratio test, from pairs of games with colours swapped.
// The two games of a pair share an opening and are not independent, so the pair is the sample.
#pragma once

#include "base/common.h"

enum { PAIR_OUTCOMES = 5 };

// How many pairs brought 0, 1/2, 1, 3/2 and 2 points.
typedef struct {
    int64_t counts[PAIR_OUTCOMES];
} Pairs;

typedef struct {
    double score;          // the share of the points, from 0 to 1
    double elo, low, high; // with its 95% interval; never beyond +-1200
    double superiority;    // the chance that the true difference is above zero
} Rating;

int64_t pair_count(const Pairs *pairs);

// `score` is that of all games, which may include one without its pair.
Rating rating_of(double score, const Pairs *pairs);

// Tests "the difference is elo1" against "it is elo0". No test is run while the two are equal.
typedef struct {
    double elo0, elo1;
    double alpha, beta; // the chances of a false pass and a false failure; zero means 0.05
} Sprt;

typedef enum { SPRT_UNDECIDED, SPRT_PASSED, SPRT_FAILED } SprtVerdict;

typedef struct {
    double llr, lower, upper; // the log-likelihood ratio and the bounds at which it decides
    SprtVerdict verdict;
} SprtState;

static inline bool sprt_is_set(const Sprt *sprt) {
    return sprt->elo0 < sprt->elo1;
}

SprtState sprt_state(const Sprt *sprt, const Pairs *pairs);
