// What the parts of the network share: nnue.c and policy_head.c train it in floats, compile.c turns
// it into integers, and inference.c runs those.
//
// Each side has its own view of the position: turned so that it plays upwards, and mirrored so that
// its king is on the left. A view sums one row of weights for each piece, and more for the threats
// on the board, which would be slow to learn from squares alone. Each sum is clipped to [0, 1], its
// two halves are multiplied together, and both views' products go into one output.
//
// The shape may add two things. A hidden layer on the products lets one side's attack be weighed
// against the other's. King buckets give each piece a second row, chosen by the viewer's king.
//
// Beside that stands the policy head, a narrow network on the mover's view that rates quiet moves.
#pragma once

#include "eval/simd/kernels.h"
#include "eval/weights.h"

enum {
    ATTACKER_KINDS = KING + 1, // by how they move
    CONTESTS = 6,              // one attacker or more, against no defender, one or more
    CHECK_SETS = 16, // which of silver, bishop, rook and gold can be dropped with a safe check
    HAND_SETS = 1 << HAND_KINDS,
    FEW = 4, // a count from none to three or more

    // Where each group of inputs begins. The first is pieces on squares.
    HAND_INPUTS = PIECES * SQUARES,
    COLOR_INPUTS = HAND_INPUTS + COLORS * HAND_KINDS * PIECES_OF_A_KIND,
    TARGET_INPUTS = COLOR_INPUTS + COLORS,
    CONTEST_INPUTS = TARGET_INPUTS + PIECES * SQUARES * 2,
    CHECK_INPUTS = CONTEST_INPUTS + PIECES * ATTACKER_KINDS * CONTESTS,
    SIEGE_INPUTS = CHECK_INPUTS + COLORS * CHECK_SETS * FEW,
    MOVER_INPUTS = SIEGE_INPUTS + COLORS * HAND_SETS * FEW,
    // A threat means something else to the side that must wait, so it has its own last three
    // groups.
    WAITER_OFFSET = MOVER_INPUTS - CONTEST_INPUTS,
    INPUTS = MOVER_INPUTS + WAITER_OFFSET,

    MAX_PIECE_INPUTS = PIECES_IN_SET + 1,
    MAX_THREAT_INPUTS = 2 * (PIECES_IN_SET - 1 + COLORS),
    MAX_VIEW_INPUTS = MAX_PIECE_INPUTS + MAX_THREAT_INPUTS,

    KING_BUCKETS = BOARD_SIZE * (BOARD_SIZE / 2 + 1), // the king's squares in a view
    BUCKET_ROWS = TARGET_INPUTS,

    // The output's weights are a row for the sizes of the two hands, plus one that all share.
    SHARED_OUTPUT = FEW * FEW,
    OUTPUTS = SHARED_OUTPUT + 1,

    // A move's rows in the policy head. The first group is what lands where.
    LANDINGS = KINDS + HAND_KINDS,
    ORIGIN_ROWS = LANDINGS * SQUARES,
    TACTIC_ROWS = ORIGIN_ROWS + KINDS * (SQUARES + 1),
    TACTICS = 32, // attackers (4) and support on arrival, check, and escape
    MOVE_ROWS = TACTIC_ROWS + LANDINGS * TACTICS,
};

typedef struct {
    Color viewer;
    uint8_t squares[SQUARES + 1]; // where each square appears; NO_SQUARE stays as it is
} View;

// By viewer, and whether mirrored.
extern View nnue_views[COLORS][2];

static inline const View *nnue_view(const Position *position, Color viewer) {
    const Bitboard right = viewer == SENTE ? LEFT_COLUMN * 0x18 : LEFT_COLUMN * 0x03;
    return &nnue_views[viewer][has_square(right, position->king[viewer])];
}

// The parameters are the policy head's rows for inputs and for moves, then the value's rows for
// inputs and for outputs, the king buckets' rows, the hidden layer, and last the bias.
enum {
    POLICY_HEAD_MOVES_AT = MOVER_INPUTS * POLICY_HEAD_WIDTH,
    VALUE_AT = POLICY_HEAD_MOVES_AT + MOVE_ROWS * POLICY_HEAD_WIDTH,
};

static inline size_t nnue_width(const Weights *weights) {
    return (size_t)weights->shape.sizes[0];
}

static inline size_t nnue_hidden_units(const Weights *weights) {
    return (size_t)weights->shape.sizes[1];
}

static inline int nnue_buckets(const Weights *weights) {
    return weights->shape.sizes[2];
}

static inline size_t input_at(const Weights *weights, int input) {
    ASSERT(input >= 0 && input <= INPUTS + OUTPUTS + nnue_buckets(weights) * BUCKET_ROWS);
    return VALUE_AT + (size_t)input * nnue_width(weights);
}

static inline size_t output_at(const Weights *weights, int output) {
    return input_at(weights, INPUTS + output);
}

// What is added to the number of a piece's input to give its row in the viewer's king bucket.
static inline int bucket_offset(const View *view, const Position *position) {
    Square king = view->squares[position->king[view->viewer]];
    int bucket =
        king == NO_SQUARE ? 0 : king / BOARD_SIZE * (BOARD_SIZE / 2 + 1) + king % BOARD_SIZE;
    ASSERT(bucket < KING_BUCKETS);
    return INPUTS + OUTPUTS + bucket * BUCKET_ROWS;
}

// The hidden layer's rows: one for each product, then the biases and the weights of each output.
static inline size_t hidden_at(const Weights *weights, size_t row) {
    return output_at(weights, OUTPUTS + nnue_buckets(weights) * BUCKET_ROWS) +
           row * nnue_hidden_units(weights);
}

static inline size_t hidden_bias_at(const Weights *weights, int output) {
    return hidden_at(weights, nnue_width(weights) + (size_t)output);
}

static inline size_t hidden_output_at(const Weights *weights, int output) {
    return hidden_bias_at(weights, OUTPUTS + output);
}

static inline int board_input(const View *view, Piece piece, Square square) {
    ASSERT(piece < PIECES && square < SQUARES);
    return (piece ^ view->viewer) * SQUARES + view->squares[square];
}

// For the first piece of a kind in a hand, `nth` is 0.
static inline int hand_input(const View *view, Color owner, Kind kind, int nth) {
    ASSERT(kind < HAND_KINDS && nth >= 0 && nth < PIECES_OF_A_KIND);
    return HAND_INPUTS + ((owner ^ view->viewer) * HAND_KINDS + kind) * PIECES_OF_A_KIND + nth;
}

// Both write inputs, and return how many. The two views of the threats have equally many.
int nnue_list_pieces(const View *view, const Position *position, int32_t *inputs);
int nnue_list_threats(const Position *position, const Attacks *attacks, int32_t *movers,
                      int32_t *waiters);

// The mover's pieces and threats together.
int nnue_list_policy_inputs(const Position *position, const Attacks *attacks, int32_t *inputs);

int nnue_output(const Position *position);

// Writes ROWS_OF_A_MOVE rows for each of the quiet moves.
void nnue_list_move_rows(const Position *position, const Attacks *attacks, const Move *moves,
                         int count, int32_t *rows);

// The listed rows of the matrix, summed and clipped to [0, 1].
void nnue_clipped_sum(const float *matrix, const int32_t *rows, int count, size_t width,
                      float *units);

static inline float clip_slope(float unit) {
    return unit > 0 && unit < 1 ? 1 : 0;
}

// The model's functions.
float nnue_learn_move(const Weights *weights, const Position *position, Move best,
                      Gradient *gradient);
void nnue_compile(Weights *weights);
void nnue_round_inputs(Weights *weights);
float nnue_quick_value(const Weights *weights, EvalFrame *frame);
void nnue_rate_moves(const Weights *weights, const EvalFrame *frame, const Move *moves, int count,
                     int32_t *ratings);
