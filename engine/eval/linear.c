// The evaluation of Morioka and Igarashi's PGLeaf paper: a weighted sum of features. Each piece's
// features are seen from its owner's side, and count for the mover or against.
#include "eval/weights.h"

#include <stdlib.h>

enum {
    ROW_OFFSETS = 2 * BOARD_SIZE - 1,
    OFFSETS = ROW_OFFSETS * BOARD_SIZE,
    SLIDERS = 4,
    MOBILITIES = 13, // a horse or dragon reaches up to twelve squares
    KING_ROOMS = 9,

    // Where each group of weights begins.
    MATERIAL = 0,
    HAND = MATERIAL + KINDS,
    PLACEMENT = HAND + HAND_KINDS,
    PAIRS = PLACEMENT + KINDS * SQUARES,
    BLOCKERS = PAIRS + KINDS * PIECES * OFFSETS,
    MOBILITY = BLOCKERS + SLIDERS * PIECES,
    KING_ROOM = MOBILITY + KINDS * MOBILITIES,
    PARAMETERS = KING_ROOM + KING_ROOMS,
};

static const float STARTING_VALUES[KINDS] = {
    [PAWN] = 0.02F,  [SILVER] = 0.08F,          [GOLD] = 0.10F,  [BISHOP] = 0.16F, [ROOK] = 0.20F,
    [TOKIN] = 0.10F, [PROMOTED_SILVER] = 0.10F, [HORSE] = 0.26F, [DRAGON] = 0.30F,
};

// What self-play fits to these values, in centipawns for a value of 1.
static const float STARTING_SCALE = 2500;

// Rank offset and file distance, from the first square to the second as the owner sees them.
static uint8_t offsets[COLORS][SQUARES][SQUARES];

__attribute__((constructor)) static void build_offsets(void) {
    for (Color owner = SENTE; owner < COLORS; owner++)
        for (Square a = 0; a < SQUARES; a++)
            for (Square b = 0; b < SQUARES; b++) {
                int rows = row_of(square_seen_by(owner, b)) - row_of(square_seen_by(owner, a));
                offsets[owner][a][b] = (uint8_t)((rows + BOARD_SIZE - 1) * BOARD_SIZE +
                                                 abs(column_of(a) - column_of(b)));
            }
}

// The piece on a square, with "owner" 0 for the viewer's own.
static int piece_seen_by(Color viewer, const Position *position, Square square) {
    return position->board[square] ^ viewer;
}

static int32_t *list_pairs(const Position *position, Color owner, Square square, int32_t *out) {
    int first = PAIRS + kind_of(position->board[square]) * PIECES * OFFSETS;
    for (Bitboard others = occupied_squares(position) ^ square_bit(square); others;) {
        Square other = pop_square(&others);
        *out++ =
            first + piece_seen_by(owner, position, other) * OFFSETS + offsets[owner][square][other];
    }
    return out;
}

static int32_t *list_reach(const Position *position, Color owner, Square square, int32_t *out) {
    Piece piece = position->board[square];
    Kind kind = kind_of(piece);
    Bitboard attacks = piece_attacks(piece, square, occupied_squares(position));
    *out++ = MOBILITY + kind * MOBILITIES + count_squares(attacks & ~position->owned[owner]);
    int slider = (unpromoted(kind) == ROOK) + 2 * (kind >= TOKIN);
    for (Bitboard stops = attacks & slider_rays(piece, square) & occupied_squares(position); stops;)
        *out++ = BLOCKERS + slider * PIECES + piece_seen_by(owner, position, pop_square(&stops));
    return out;
}

static int king_room(const Position *position, Color owner) {
    Square king = position->king[owner];
    Bitboard room = king_attacks(king) & ~position->owned[owner];
    Bitboard without_king = occupied_squares(position) & ~square_bit(king);
    for (Bitboard enemies = position->owned[opponent(owner)]; enemies;) {
        Square enemy = pop_square(&enemies);
        room &= ~piece_attacks(position->board[enemy], enemy, without_king);
    }
    return count_squares(room);
}

static int32_t *list_features(const Position *position, Color owner, int32_t *out) {
    for (Kind kind = PAWN; kind < HAND_KINDS; kind++)
        for (int held = 0; held < position->hands[owner][kind]; held++)
            *out++ = HAND + kind;
    for (Bitboard pieces = position->owned[owner]; pieces;) {
        Square square = pop_square(&pieces);
        Kind kind = kind_of(position->board[square]);
        *out++ = MATERIAL + kind;
        *out++ = PLACEMENT + kind * SQUARES + square_seen_by(owner, square);
        out = list_pairs(position, owner, square, out);
        out = list_reach(position, owner, square, out);
    }
    *out++ = KING_ROOM + king_room(position, owner);
    return out;
}

// Four sums at once, because each addition would otherwise wait for the last.
static float sum_weights(const float *weights, const int32_t *feature, const int32_t *end) {
    float sums[4] = {0};
    for (; feature + 4 <= end; feature += 4)
        for (int i = 0; i < 4; i++)
            sums[i] += weights[feature[i]];
    for (; feature < end; feature++)
        sums[0] += weights[*feature];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// The trace holds the number of the mover's features, those features, and then the opponent's.
static float forward(const Weights *weights, const Position *position, Trace *trace) {
    int32_t *ours = trace->inputs + 1;
    int32_t *theirs = list_features(position, position->side, ours);
    int32_t *end = list_features(position, opponent(position->side), theirs);
    trace->inputs[0] = (int32_t)(theirs - ours);
    trace->input_count = (int)(end - trace->inputs);
    return sum_weights(weights->parameters, ours, theirs) -
           sum_weights(weights->parameters, theirs, end);
}

static void backward(const Weights *weights, const Trace *trace, float factor, Gradient *gradient) {
    (void)weights;
    float *slopes = gradient_span(gradient, 0, PARAMETERS);
    for (int i = 1; i < trace->input_count; i++)
        slopes[trace->inputs[i]] += i <= trace->inputs[0] ? factor : -factor;
}

static size_t parameter_count(const Shape *shape) {
    return shape->sizes[0] || shape->sizes[1] || shape->sizes[2] || shape->sizes[3] ? 0
                                                                                    : PARAMETERS;
}

static void initialise(Weights *weights, Random *random) {
    float *parameters = weights->parameters;
    weights->scale = STARTING_SCALE;
    for (int i = PLACEMENT; i < PARAMETERS; i++)
        parameters[i] = (float)(1e-4 * random_normal(random));
    for (Kind kind = PAWN; kind < KINDS; kind++)
        parameters[MATERIAL + kind] = STARTING_VALUES[kind];
    for (Kind kind = PAWN; kind < HAND_KINDS; kind++)
        parameters[HAND + kind] = STARTING_VALUES[kind];
}

const Model LINEAR_MODEL = {
    .name = "linear",
    .summary = "the PGLeaf paper's sum of hand-made features",
    .parameter_limit = 100,
    .step_size = 1e-3F,
    .parameter_count = parameter_count,
    .initialise = initialise,
    .forward = forward,
    .backward = backward,
};
