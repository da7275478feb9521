// Legal moves. Nothing here yields a move that would have to be tested afterwards.
#pragma once

#include "shogi/position.h"

typedef struct {
    Move moves[MAX_MOVES];
    int count;
} MoveList;

void generate_moves(const Position *position, MoveList *list);

// A promoted bishop or rook does all that it did before, so a search can leave out the moves that
// decline. They matter only in the rare case that the weaker piece makes a pawn drop legal.
typedef enum { ALL_PROMOTION_CHOICES, USEFUL_PROMOTION_CHOICES } PromotionChoices;

// These two write at `out` and return the new end.
Move *generate_board_moves(const Position *position, Bitboard targets, PromotionChoices choices,
                           Move *out);
Move *generate_drops(const Position *position, Move *out);

bool has_legal_move(const Position *position);

// Takes any 16 bits, such as a move remembered from another position.
bool is_legal(const Position *position, Move move);

// The number of move sequences of this length; repetition is ignored.
uint64_t perft(const Position *position, int depth);
