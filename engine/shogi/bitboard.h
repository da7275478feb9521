// Sets of squares in one 32-bit word, and the squares that each piece attacks.
#pragma once

#include "shogi/types.h"

typedef uint32_t Bitboard;

enum { ALL_SQUARES = (1 << SQUARES) - 1, TOP_ROW = 0x1f, LEFT_COLUMN = 0x108421 };

// At most six squares can block a slider, and a multiplication gathers them into an index.
enum { BLOCKER_BITS = 6 };

typedef struct {
    Bitboard blockers;
    uint32_t multiplier;
    Bitboard attacks[1 << BLOCKER_BITS];
} SliderTable;

// Each table has an empty entry for NO_SQUARE, so that a missing king needs no special case.
typedef struct {
    Bitboard steps[PIECES][SQUARES + 1];
    Bitboard rays[PIECES][SQUARES + 1]; // where it slides on an empty board
    Bitboard between[SQUARES + 1][SQUARES + 1];
    Bitboard line[SQUARES + 1][SQUARES + 1]; // from the first square through the second to the edge
    SliderTable bishop[SQUARES + 1], rook[SQUARES + 1];
} AttackTables;

// Filled before main starts, and constant from then on.
extern AttackTables attack_tables;

static inline Bitboard square_bit(Square square) {
    return (Bitboard)1 << square;
}

static inline bool has_square(Bitboard set, Square square) {
    return set >> square & 1;
}

static inline Square first_square(Bitboard set) {
    return __builtin_ctz(set);
}

static inline Square pop_square(Bitboard *set) {
    Square square = first_square(*set);
    *set &= *set - 1;
    return square;
}

static inline bool has_several(Bitboard set) {
    return set & (set - 1);
}

// Spelled out because the oldest x86-64 CPUs lack the instruction, and the fallback is a call.
static inline int count_squares(Bitboard set) {
    set -= set >> 1 & 0x55555555;
    set = (set & 0x33333333) + (set >> 2 & 0x33333333);
    return (int)(((set + (set >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24);
}

// The promotion zone.
static inline Bitboard far_row(Color color) {
    return color == SENTE ? TOP_ROW : TOP_ROW << (SQUARES - BOARD_SIZE);
}

// Every square that shares a column with one in the set.
static inline Bitboard whole_columns(Bitboard set) {
    return ((set | set >> 5 | set >> 10 | set >> 15 | set >> 20) & TOP_ROW) * LEFT_COLUMN;
}

static inline unsigned slider_index(const SliderTable *table, Bitboard occupied) {
    return (occupied & table->blockers) * table->multiplier >> (32 - BLOCKER_BITS);
}

static inline Bitboard bishop_attacks(Square from, Bitboard occupied) {
    const SliderTable *table = &attack_tables.bishop[from];
    return table->attacks[slider_index(table, occupied)];
}

static inline Bitboard rook_attacks(Square from, Bitboard occupied) {
    const SliderTable *table = &attack_tables.rook[from];
    return table->attacks[slider_index(table, occupied)];
}

static inline Bitboard step_attacks(Color owner, Kind kind, Square from) {
    return attack_tables.steps[piece_of(owner, kind)][from];
}

static inline Bitboard king_attacks(Square from) {
    return step_attacks(SENTE, KING, from);
}

static inline Bitboard slider_rays(Piece piece, Square from) {
    return attack_tables.rays[piece][from];
}

// Two needless look-ups cost less than a mispredicted branch on the kind.
static inline Bitboard piece_attacks(Piece piece, Square from, Bitboard occupied) {
    Bitboard slides = bishop_attacks(from, occupied) | rook_attacks(from, occupied);
    return attack_tables.steps[piece][from] | (slides & slider_rays(piece, from));
}

static inline Bitboard squares_between(Square a, Square b) {
    return attack_tables.between[a][b];
}

static inline Bitboard line_from(Square origin, Square through) {
    return attack_tables.line[origin][through];
}
