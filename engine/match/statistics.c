#include "match/statistics.h"

#include "base/maths.h"

#include <math.h>

static const double ELO_PER_LOGIT = 173.71779276130073; // 400 / ln 10
static const double MOST_ELO = 1200, NORMAL_95 = 1.959963984540054, USUAL_RISK = 0.05;

static double pair_score(int outcome) {
    return outcome / (PAIR_OUTCOMES - 1.0);
}

static double elo_of(double score) {
    score = clamp_real(score, 1e-9, 1 - 1e-9);
    return clamp_real(ELO_PER_LOGIT * portable_log(score / (1 - score)), -MOST_ELO, MOST_ELO);
}

int64_t pair_count(const Pairs *pairs) {
    int64_t count = 0;
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        count += pairs->counts[i];
    return count;
}

// The standard error of the mean score of one or more pairs.
static double standard_error(const Pairs *pairs) {
    double count = (double)pair_count(pairs), mean = 0, squares = 0;
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        mean += pair_score(i) * ((double)pairs->counts[i] / count);
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        squares += (pair_score(i) - mean) * (pair_score(i) - mean) * (double)pairs->counts[i];
    return sqrt(squares) / count;
}

Rating rating_of(double score, const Pairs *pairs) {
    Rating rating = {score, elo_of(score), -MOST_ELO, MOST_ELO, 0.5};
    double count = (double)pair_count(pairs);
    if (count == 0)
        return rating;
    // Pairs that nearly all ended alike show little spread, yet this share of other outcomes could
    // have gone unseen.
    double unseen = 1 - portable_exp(portable_log(USUAL_RISK) / count);
    double spread = NORMAL_95 * standard_error(pairs);
    double below = fmax(spread, unseen * score), above = fmax(spread, unseen * (1 - score));
    double error = fmax(below, above) / NORMAL_95;
    rating.low = elo_of(score - below);
    rating.high = elo_of(score + above);
    rating.superiority = erfc((0.5 - score) / (error * sqrt(2))) / 2;
    return rating;
}

// The log-likelihood, less a constant, of the counts under the distribution that fits them best
// among those with the given mean. That one is count / (1 + tilt * (score - mean)), for the tilt
// at which the mean comes out right.
static double best_log_likelihood(const double *counts, double mean) {
    double low = -1 / (1 - mean), high = 1 / mean, tilt = 0;
    for (int step = 0; step < 44; step++) {
        tilt = (low + high) / 2;
        double excess = 0;
        for (int i = 0; i < PAIR_OUTCOMES; i++)
            excess += counts[i] * (pair_score(i) - mean) / (1 + tilt * (pair_score(i) - mean));
        if (excess > 0)
            low = tilt;
        else
            high = tilt;
    }
    double sum = 0;
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        sum -= counts[i] * portable_log(1 + tilt * (pair_score(i) - mean));
    return sum;
}

SprtState sprt_state(const Sprt *sprt, const Pairs *pairs) {
    double alpha = sprt->alpha > 0 ? sprt->alpha : USUAL_RISK;
    double beta = sprt->beta > 0 ? sprt->beta : USUAL_RISK;
    SprtState state = {0, portable_log(beta / (1 - alpha)), portable_log((1 - beta) / alpha),
                       SPRT_UNDECIDED};
    if (!sprt_is_set(sprt) || pair_count(pairs) == 0)
        return state;
    double counts[PAIR_OUTCOMES];
    for (int i = 0; i < PAIR_OUTCOMES; i++) // a trace of each outcome makes every mean possible
        counts[i] = fmax((double)pairs->counts[i], 1e-3);
    state.llr = best_log_likelihood(counts, sigmoid(sprt->elo1 / ELO_PER_LOGIT)) -
                best_log_likelihood(counts, sigmoid(sprt->elo0 / ELO_PER_LOGIT));
    if (state.llr >= state.upper || state.llr <= state.lower)
        state.verdict = state.llr > 0 ? SPRT_PASSED : SPRT_FAILED;
    return state;
}
