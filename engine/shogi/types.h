// Sides, squares, pieces and moves.
#pragma once

#include "base/common.h"

typedef int Color;
enum { SENTE, GOTE, COLORS, NO_COLOR = COLORS };

// Squares run as a diagram is read: 0 is 5a at the top left, 24 is 1e. Sente moves up, to row 0.
typedef int Square;
enum { BOARD_SIZE = 5, SQUARES = 25, NO_SQUARE = SQUARES };

typedef int Kind;
enum {
    PAWN,
    SILVER,
    BISHOP,
    ROOK,
    GOLD,
    KING,
    TOKIN,
    PROMOTED_SILVER,
    HORSE,
    DRAGON,
    KINDS,
    NO_KIND = KINDS,
    HAND_KINDS = KING,
    PROMOTION = TOKIN - PAWN, // what promoting adds to a kind
    PIECES_OF_A_KIND = 2,     // in the whole set
    PIECES_IN_SET = 12,
};

typedef int Piece;
enum { PIECES = KINDS * COLORS, NO_PIECE = PIECES };

static inline Color opponent(Color color) {
    return color ^ 1;
}

static inline Square square_at(int row, int column) {
    return row * BOARD_SIZE + column;
}

static inline int row_of(Square square) {
    return square / BOARD_SIZE;
}

static inline int column_of(Square square) {
    return square % BOARD_SIZE;
}

// The square as `viewer` sees it from their own side of the board.
static inline Square square_seen_by(Color viewer, Square square) {
    return viewer == SENTE ? square : SQUARES - 1 - square;
}

// Left and right exchanged.
static inline Square square_mirrored(Square square) {
    return square + BOARD_SIZE - 1 - 2 * column_of(square);
}

static inline bool can_promote(Kind kind) {
    return kind <= ROOK;
}

static inline Kind unpromoted(Kind kind) {
    return kind >= TOKIN ? kind - PROMOTION : kind;
}

static inline Piece piece_of(Color owner, Kind kind) {
    return kind * COLORS + owner;
}

static inline Kind kind_of(Piece piece) {
    return piece >> 1;
}

static inline Color owner_of(Piece piece) {
    return piece & 1;
}

// Bits 0-4: the destination. 5-8: the kind that lands there, plus KINDS for a drop.
// 9-13: the origin, NO_SQUARE for a drop. 14: promotion.
typedef uint16_t Move;
enum {
    NO_MOVE = 0,
    MOVE_PROMOTES = 1 << 14,
    ARRIVALS = (KINDS + HAND_KINDS) << 5,
    MAX_MOVES = 256, // more than any position has
};

static inline Move board_move(Square from, Square to, Kind kind) {
    return (Move)(from << 9 | kind << 5 | to);
}

// `kind` is the piece before it promotes.
static inline Move promoting_move(Square from, Square to, Kind kind) {
    return (Move)(board_move(from, to, kind + PROMOTION) | MOVE_PROMOTES);
}

static inline Move drop_move(Kind kind, Square to) {
    return board_move(NO_SQUARE, to, KINDS + kind);
}

static inline Square move_to(Move move) {
    return move & 31;
}

static inline Square move_from(Move move) {
    return move >> 9 & 31;
}

static inline bool is_drop(Move move) {
    return move_from(move) == NO_SQUARE;
}

static inline bool is_promotion(Move move) {
    return move & MOVE_PROMOTES;
}

// The kind that stands on the destination afterwards.
static inline Kind move_kind(Move move) {
    int field = move >> 5 & 15;
    return field >= KINDS ? field - KINDS : field;
}

// The kind that left the origin or the hand.
static inline Kind move_kind_before(Move move) {
    return move_kind(move) - (is_promotion(move) ? PROMOTION : 0);
}

static inline Move move_mirrored(Move move) {
    Square from = is_drop(move) ? NO_SQUARE : square_mirrored(move_from(move));
    return (Move)((move & ~board_move(31, 31, 0)) |
                  board_move(from, square_mirrored(move_to(move)), 0));
}

// What lands where, and whether from the hand: an index below ARRIVALS.
static inline int move_arrival(Move move) {
    return move & 511;
}
