// Moves that get a deeper search than the rest.
#pragma once

#include "search/alphabeta/visit.h"

// Low-depth singular extension: a move that has reached beta from a poor evaluation is likely to be
// the only one. Deeper nodes test that, and shallow ones assume it.
static inline bool is_rescue(const Visit *visit, Move move) {
    int evaluation = visit->node->evaluation;
    return move == visit->entry.move && visit->entry.bound == BOUND_LOWER && visit->expects_cut &&
           visit->depth < visit->tuned->singular_depth && evaluation != NO_SCORE &&
           evaluation <= visit->alpha - visit->tuned->rescue_deficit;
}

// Check extension: an early check that does not give material away.
static inline bool is_sound_check(const Visit *visit, const Candidate *candidate) {
    return candidate->checks && visit->moves_seen <= visit->tuned->extended_checks &&
           exchange_reaches(&visit->node->position, candidate->move, 0);
}

// One-reply extension: the only answer to a check widens the tree by nothing.
static inline bool is_forced(const Visit *visit) {
    const Position *position = &visit->node->position;
    if (visit->moves_seen > 1 || !in_check(position))
        return false;
    const Attacks *attacks = node_attacks(visit->searcher, visit->node);
    Move moves[MAX_MOVES], *quiets = generate_captures(position, attacks, moves);
    return generate_quiets(position, attacks, quiets) == moves + 1;
}

// The principal variation does not end in quiescence while the table knows how it goes on.
static inline bool continues_known_line(const Visit *visit, Move move) {
    return visit->principal && visit->depth == 1 && move == visit->entry.move &&
           visit->entry.depth > 1;
}

static inline int extension_for(const Visit *visit, const Candidate *candidate) {
    if (candidate->move == visit->tested_move)
        return visit->tested_extension;
    return may_extend(visit) &&
           (is_rescue(visit, candidate->move) || continues_known_line(visit, candidate->move) ||
            is_sound_check(visit, candidate) || is_forced(visit));
}
