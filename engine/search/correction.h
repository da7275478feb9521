// Correction history. Within one game the evaluation errs in the same way again and again, so the
// search remembers how far its results fell from the evaluation in positions of each sort, and
// moves later evaluations of that sort by as much.
#pragma once

#include "search/history.h"
#include "search/parameters.h"

#include <string.h>

enum { CORRECTION_SORTS = 8, CORRECTION_BITS = 12, MAX_CORRECTION_NUDGE = HISTORY_LIMIT / 4 };

typedef int16_t CorrectionHistory[COLORS][CORRECTION_SORTS][1 << CORRECTION_BITS];

// The entries that bear on one position.
typedef struct {
    int16_t *entries[CORRECTION_SORTS];
} Correction;

static inline Correction correction_for(CorrectionHistory history, const Position *position,
                                        Move last, Move before_last) {
    uint64_t hands = 0;
    memcpy(&hands, position->hands, sizeof hands); // the rest follow from these and the board
    Color us = position->side;
    const Bitboard *as = position->moving_as;
    const uint64_t sorts[CORRECTION_SORTS] = {
        hands + (uint64_t)(position->hands[GOTE][ROOK] * 16 + position->hands[GOTE][GOLD] * 4096),
        (uint64_t)position->king[SENTE] << 5 | position->king[GOTE],
        (uint64_t)move_arrival(last),
        (uint64_t)move_arrival(last) << 9 | (uint64_t)move_arrival(before_last),
        position->owned[us],
        position->owned[opponent(us)],
        (uint64_t)as[BISHOP] << SQUARES | as[ROOK],
        (uint64_t)as[SILVER] << SQUARES | as[GOLD],
    };
    Correction correction;
    for (int i = 0; i < CORRECTION_SORTS; i++)
        correction.entries[i] =
            &history[us][i][sorts[i] * 0x9e3779b97f4a7c15U >> (64 - CORRECTION_BITS)];
    return correction;
}

// In centipawns.
static inline int correction_of(const Correction *correction, const SearchParameters *tuned) {
    int16_t *const *entries = correction->entries;
    return (*entries[0] * tuned->correction_hands + *entries[1] * tuned->correction_kings +
            *entries[2] * tuned->correction_move + *entries[3] * tuned->correction_moves +
            *entries[4] * tuned->correction_ours + *entries[5] * tuned->correction_theirs +
            *entries[6] * tuned->correction_sliders + *entries[7] * tuned->correction_generals) /
           1024;
}

// `error` is the search's result less the corrected evaluation; deeper results count for more.
static inline void correction_learn(const Correction *correction, const SearchParameters *tuned,
                                    int error, int depth) {
    int nudge = clamp_int(error * depth / 8 * tuned->correction_rate / 8, -MAX_CORRECTION_NUDGE,
                          MAX_CORRECTION_NUDGE);
    for (int i = 0; i < CORRECTION_SORTS; i++)
        history_nudge(correction->entries[i], nudge);
}
