// Legal moves. Nothing here yields a move that would have to be tested afterwards.
#pragma once

#include "shogi/attacks.h"

typedef struct {
    Move moves[MAX_MOVES];
    int count;
} MoveList;

static inline bool is_listed(const MoveList *list, Move move) {
    for (int i = 0; i < list->count; i++)
        if (list->moves[i] == move)
            return true;
    return false;
}

void generate_moves(const Position *position, MoveList *list);

// The moves in two halves, for a search. Both write at `out` and return the new end. A promoted
// bishop or rook does all that it did before, so they leave out the moves that decline: those
// matter only in the rare case that the weaker piece makes a pawn drop legal.
Move *generate_captures(const Position *position, const Attacks *attacks, Move *out);
Move *generate_quiets(const Position *position, const Attacks *attacks, Move *out);

bool has_legal_move(const Position *position);

// Takes any 16 bits, such as a move remembered from another position.
bool is_legal(const Position *position, Move move);

// The number of move sequences of this length; repetition is ignored.
uint64_t perft(const Position *position, int depth);
