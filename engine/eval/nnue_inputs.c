// What the network sees of a position.
#include "eval/nnue.h"

View nnue_views[COLORS][2];

__attribute__((constructor)) static void build_views(void) {
    for (Color viewer = SENTE; viewer < COLORS; viewer++)
        for (int mirrored = 0; mirrored < 2; mirrored++) {
            View *view = &nnue_views[viewer][mirrored];
            view->viewer = viewer;
            for (Square square = 0; square < SQUARES; square++) {
                Square seen = square_seen_by(viewer, square);
                view->squares[square] = (uint8_t)(mirrored ? square_mirrored(seen) : seen);
            }
        }
}

int nnue_list_pieces(const View *view, const Position *position, int32_t *inputs) {
    int count = 0;
    // Repetition makes the colours unequal. This input is always on, so it is the bias too.
    inputs[count++] = COLOR_INPUTS + view->viewer;
    for (Bitboard pieces = occupied_squares(position); pieces;) {
        Square square = pop_square(&pieces);
        inputs[count++] = board_input(view, position->board[square], square);
    }
    for (Color owner = SENTE; owner < COLORS; owner++)
        for (Kind kind = PAWN; kind < HAND_KINDS; kind++)
            for (int nth = 0; nth < position->hands[owner][kind]; nth++)
                inputs[count++] = hand_input(view, owner, kind, nth);
    return count;
}

// Which drops would check this king without being taken for nothing, and how far it can run.
static inline int king_danger(const Position *position, Color owner, Bitboard defended,
                              Bitboard defended_twice, Bitboard attacked) {
    Square king = position->king[owner];
    Bitboard occupied = occupied_squares(position), ring = king_attacks(king);
    Bitboard safe = ~occupied & (~defended | (ring & attacked & ~defended_twice));
    const uint8_t *hand = position->hands[opponent(owner)];
    int checks = ((hand[SILVER] > 0) & ((step_attacks(owner, SILVER, king) & safe) != 0)) |
                 ((hand[BISHOP] > 0) & ((bishop_attacks(king, occupied) & safe) != 0)) << 1 |
                 ((hand[ROOK] > 0) & ((rook_attacks(king, occupied) & safe) != 0)) << 2 |
                 ((hand[GOLD] > 0) & ((step_attacks(owner, GOLD, king) & safe) != 0)) << 3;
    Bitboard flights = ring & ~attacked & ~position->owned[owner];
    return checks * FLIGHT_COUNTS + (flights != 0) + has_several(flights) +
           has_several(flights & (flights - 1));
}

int nnue_list_threats(const Position *position, const Coverage *coverage, int32_t *inputs) {
    Color us = position->side, them = opponent(us);
    Bitboard ours = position->owned[us], theirs = position->owned[them];
    int count = 0;
    inputs[count++] = KING_INPUTS + king_danger(position, us, coverage->ours, coverage->ours_twice,
                                                coverage->theirs);
    inputs[count++] =
        KING_INPUTS + CHECK_SETS * FLIGHT_COUNTS +
        king_danger(position, them, coverage->theirs, coverage->theirs_twice, coverage->ours);
    Bitboard defended = (ours & coverage->ours) | (theirs & coverage->theirs);
    Bitboard defended_twice = (ours & coverage->ours_twice) | (theirs & coverage->theirs_twice);
    Bitboard attacked_twice = (ours & coverage->theirs_twice) | (theirs & coverage->ours_twice);
    for (Bitboard attacked = (ours & coverage->theirs) | (theirs & coverage->ours); attacked;) {
        Square square = pop_square(&attacked);
        int defenders = has_square(defended, square) + has_square(defended_twice, square);
        inputs[count++] = CONTEST_INPUTS + (position->board[square] ^ us) * CONTESTS +
                          2 * defenders + has_square(attacked_twice, square);
    }
    return count;
}
