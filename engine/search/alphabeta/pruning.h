// Moves that get no search at all.
#pragma once

#include "search/alphabeta/visit.h"

// Late-move pruning and futility pruning: late quiet moves, and those that cannot lift the
// evaluation to alpha, are not worth a look. Checks are spared: they are how a game of shogi turns.
static inline bool quiets_are_hopeless(const Visit *visit, const Candidate *candidate) {
    const SearchParameters *tuned = visit->tuned;
    int depth = visit->depth;
    int allowance = tuned->late_move_base + tuned->late_move_growth * depth * depth / 16;
    if (visit->moves_seen > (visit->improving ? allowance : allowance / 2))
        return true;
    int reduced = max_int(
        0, depth - 1 - base_reduction(visit->searcher, depth, visit->moves_seen) / PLY_FRACTIONS);
    int hope = tuned->futility_base + tuned->futility_margin * reduced +
               tuned->futility_prior * candidate->prior / PRIOR_ONE;
    return visit->node->evaluation + hope <= visit->alpha;
}

// Capture futility: even with the piece won, the mover stays far below alpha.
static inline bool capture_is_hopeless(const Visit *visit, const Candidate *candidate) {
    const SearchParameters *tuned = visit->tuned;
    const Position *position = &visit->node->position;
    if (!candidate->captures || candidate->checks || in_check(position))
        return false;
    int hope = material_hope(tuned, position, candidate->move) + tuned->capture_futility_base +
               tuned->capture_futility_margin * visit->depth;
    return visit->node->evaluation + hope <= visit->alpha;
}

// Policy pruning: the nearer the horizon, and the further below alpha, the more the policy head is
// trusted to rule a move out.
static inline int least_prior(const Visit *visit) {
    const SearchParameters *tuned = visit->tuned;
    return deficit_of(visit) * tuned->prior_deficit / 256 - tuned->prior_base -
           tuned->prior_margin * (visit->depth - 1);
}

// History pruning: a quiet move that has failed again and again in like positions, unless the
// policy head speaks for it.
static inline bool history_prunes(const Visit *visit, const Candidate *candidate) {
    const SearchParameters *tuned = visit->tuned;
    return !candidate->captures && !in_check(&visit->node->position) &&
           candidate->history + tuned->order_prior * candidate->prior <
               -tuned->history_base - tuned->history_margin * visit->depth;
}

// Those rules, and static exchange (SEE) pruning. Only once some move has avoided a loss, so that
// no mate is claimed against an untried defence.
static inline bool is_pruned(const Visit *visit, Picker *picker, const Candidate *candidate) {
    const Position *position = &visit->node->position;
    int depth = visit->depth;
    if (!visit->selective || is_loss(visit->best_score))
        return false;
    if (history_prunes(visit, candidate) || capture_is_hopeless(visit, candidate))
        return true;
    if (candidate->captures || candidate->checks)
        return !exchange_reaches(position, candidate->move,
                                 -visit->tuned->forcing_loss_margin * depth);
    if (!in_check(position) && quiets_are_hopeless(visit, candidate)) {
        picker_keep_only_checks(picker);
        return true;
    }
    return !exchange_reaches(position, candidate->move,
                             -visit->tuned->quiet_loss_margin * depth * depth);
}
