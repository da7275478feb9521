#include "shogi/bitboard.h"

#include "base/random.h"

#include <string.h>

AttackTables attack_tables;

// Directions as sente sees them, one bit each, clockwise from straight ahead.
enum {
    DIRECTIONS = 8,
    AHEAD = 0x01,
    STRAIGHT = 0x55,
    DIAGONAL = 0xaa,
    AS_SILVER = DIAGONAL | AHEAD,
    AS_GOLD = STRAIGHT | 0x82,
};
static const int ROW_STEP[DIRECTIONS] = {-1, -1, 0, 1, 1, 1, 0, -1};
static const int COLUMN_STEP[DIRECTIONS] = {0, 1, 1, 1, 0, -1, -1, -1};

static const struct {
    int steps, slides;
} MOVEMENT[KINDS] = {
    [PAWN] = {AHEAD, 0},
    [SILVER] = {AS_SILVER, 0},
    [BISHOP] = {0, DIAGONAL},
    [ROOK] = {0, STRAIGHT},
    [GOLD] = {AS_GOLD, 0},
    [KING] = {STRAIGHT | DIAGONAL, 0},
    [TOKIN] = {AS_GOLD, 0},
    [PROMOTED_SILVER] = {AS_GOLD, 0},
    [HORSE] = {STRAIGHT, DIAGONAL},
    [DRAGON] = {DIAGONAL, STRAIGHT},
};

static Square neighbour(Square from, int direction) {
    int row = row_of(from) + ROW_STEP[direction], column = column_of(from) + COLUMN_STEP[direction];
    bool inside = row >= 0 && row < BOARD_SIZE && column >= 0 && column < BOARD_SIZE;
    return inside ? square_at(row, column) : NO_SQUARE;
}

// The squares reached in the given directions, up to and including the first occupied one.
static Bitboard walk(Square from, int directions, Bitboard occupied) {
    Bitboard reached = 0;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        Square at = directions >> direction & 1 ? neighbour(from, direction) : NO_SQUARE;
        for (; at != NO_SQUARE; at = neighbour(at, direction)) {
            reached |= square_bit(at);
            if (has_square(occupied, at))
                break;
        }
    }
    return reached;
}

// False if two sets of blockers with different attacks land on one index.
static bool fill_slider_table(SliderTable *table, Square from, int directions) {
    memset(table->attacks, 0, sizeof table->attacks);
    Bitboard subset = 0;
    do {
        Bitboard *entry = &table->attacks[slider_index(table, subset)];
        Bitboard attacks = walk(from, directions, subset);
        if (*entry && *entry != attacks)
            return false;
        *entry = attacks;
        subset = (subset - table->blockers) & table->blockers;
    } while (subset);
    return true;
}

static void build_slider_table(SliderTable *table, Square from, int directions) {
    Bitboard reach = walk(from, directions, 0);
    for (Bitboard rest = reach; rest;)
        table->blockers |= squares_between(from, pop_square(&rest));
    // Multipliers with few bits set work most often.
    Random random = random_stream(0, (uint64_t)from);
    do {
        uint64_t bits = random_bits(&random);
        table->multiplier = (uint32_t)(bits & bits >> 32 & random_bits(&random));
    } while (!fill_slider_table(table, from, directions));
}

static void build_lines(Square from) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        Bitboard line = walk(from, 1 << direction, 0);
        for (Bitboard rest = line; rest;) {
            Square to = pop_square(&rest);
            attack_tables.line[from][to] = line;
            attack_tables.between[from][to] =
                walk(from, 1 << direction, square_bit(to)) ^ square_bit(to);
        }
    }
}

__attribute__((constructor)) static void build_attack_tables(void) {
    for (Square from = 0; from < SQUARES; from++) {
        for (Piece piece = 0; piece < PIECES; piece++) {
            int steps = MOVEMENT[kind_of(piece)].steps;
            if (owner_of(piece) == GOTE)
                steps = steps << 4 | steps >> 4;
            attack_tables.steps[piece][from] = walk(from, steps, ALL_SQUARES);
            attack_tables.rays[piece][from] = walk(from, MOVEMENT[kind_of(piece)].slides, 0);
        }
        build_lines(from);
        build_slider_table(&attack_tables.bishop[from], from, DIAGONAL);
        build_slider_table(&attack_tables.rook[from], from, STRAIGHT);
    }
}
