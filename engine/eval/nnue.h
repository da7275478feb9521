// What the two halves of the network share: nnue.c trains it in floats, and nnue_quick.c runs it
// in integers.
//
// Each side has its own view of the position: turned so that it plays upwards, and mirrored so that
// its king is on the left. A view sums one row of weights for each piece. The two sums, the mover's
// first, pass through clamp(x, 0, 1)^2 into one output.
//
// With several king zones, a piece's row is a shared one plus one for the zone of the viewer's
// king. The shared rows learn from every position, so a rare zone starts from what the rest know.
#pragma once

#include "eval/weights.h"

enum {
    HAND_INPUTS = PIECES * SQUARES, // the first of them; those before are pieces on squares
    COLOR_INPUTS = HAND_INPUTS + COLORS * HAND_KINDS * PIECES_OF_A_KIND,
    INPUTS = COLOR_INPUTS + COLORS,
    MAX_ACTIVE_INPUTS = PIECES_IN_SET + 1,
    KING_ZONES = 8,
};

typedef struct {
    Color viewer;
    int zone;
    const uint8_t *squares; // where each square appears
} View;

// Sizes, and offsets into the parameters. Input rows come first, shared ones leading.
typedef struct {
    int width, zones;
    size_t output, bias;
} NnueLayout;

// By viewer and king square, for one king zone and for KING_ZONES.
extern View nnue_views[2][COLORS][SQUARES + 1];

static inline NnueLayout nnue_layout(const Shape *shape) {
    int width = shape->sizes[0], zones = shape->sizes[1];
    size_t output = (size_t)(zones > 1 ? 1 + zones : 1) * INPUTS * (size_t)width;
    NnueLayout layout = {width, zones, output, output + COLORS * (size_t)width};
    return layout;
}

static inline const View *nnue_view(const Shape *shape, const Position *position, Color viewer) {
    return &nnue_views[shape->sizes[1] > 1][viewer][position->king[viewer]];
}

static inline int board_input(const View *view, Piece piece, Square square) {
    return (piece ^ view->viewer) * SQUARES + view->squares[square];
}

// For the first piece of a kind in a hand, `nth` is 0.
static inline int hand_input(const View *view, Color owner, Kind kind, int nth) {
    return HAND_INPUTS + ((owner ^ view->viewer) * HAND_KINDS + kind) * PIECES_OF_A_KIND + nth;
}

// Writes up to MAX_ACTIVE_INPUTS inputs, and returns how many.
int nnue_list_inputs(const View *view, const Position *position, int32_t *inputs);

void nnue_compile(Weights *weights);
float nnue_quick_value(const Weights *weights, EvalFrame *frame);
