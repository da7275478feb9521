// What the two halves of the network share: nnue.c trains it in floats, and nnue_quick.c runs it
// in integers.
//
// Each side has its own view of the position: turned so that it plays upwards, and mirrored so that
// its king is on the left. A view sums one row of weights for each piece. The mover's sum also
// takes rows for the threats on the board, which would be slow to learn from squares alone. The two
// sums, the mover's first, pass through clamp(x, 0, 1)^2 into one output.
#pragma once

#include "eval/weights.h"

enum {
    CONTESTS = 6,      // one attacker or more, against no defender, one or more
    CHECK_SETS = 16,   // which of silver, bishop, rook and gold can be dropped with a safe check
    FLIGHT_COUNTS = 4, // none to three or more

    // Where each group of inputs begins. The first is pieces on squares.
    HAND_INPUTS = PIECES * SQUARES,
    COLOR_INPUTS = HAND_INPUTS + COLORS * HAND_KINDS * PIECES_OF_A_KIND,
    CONTEST_INPUTS = COLOR_INPUTS + COLORS,
    KING_INPUTS = CONTEST_INPUTS + PIECES * CONTESTS,
    INPUTS = KING_INPUTS + COLORS * CHECK_SETS * FLIGHT_COUNTS,

    MAX_PIECE_INPUTS = PIECES_IN_SET + 1,
    MAX_THREAT_INPUTS = PIECES_IN_SET - 1 + COLORS,
};

typedef struct {
    Color viewer;
    uint8_t squares[SQUARES]; // where each square appears
} View;

// By viewer, and whether mirrored.
extern View nnue_views[COLORS][2];

static inline const View *nnue_view(const Position *position, Color viewer) {
    const Bitboard right = viewer == SENTE ? LEFT_COLUMN * 0x18 : LEFT_COLUMN * 0x03;
    return &nnue_views[viewer][has_square(right, position->king[viewer])];
}

// The parameters are a row for each input, two rows of output weights, and the bias.
static inline size_t nnue_width(const Weights *weights) {
    return (size_t)weights->shape.sizes[0];
}

static inline int board_input(const View *view, Piece piece, Square square) {
    return (piece ^ view->viewer) * SQUARES + view->squares[square];
}

// For the first piece of a kind in a hand, `nth` is 0.
static inline int hand_input(const View *view, Color owner, Kind kind, int nth) {
    return HAND_INPUTS + ((owner ^ view->viewer) * HAND_KINDS + kind) * PIECES_OF_A_KIND + nth;
}

// Both write inputs, and return how many.
int nnue_list_pieces(const View *view, const Position *position, int32_t *inputs);
int nnue_list_threats(const Position *position, const Coverage *coverage, int32_t *inputs);

void nnue_compile(Weights *weights);
float nnue_quick_value(const Weights *weights, EvalFrame *frame);
