// What a book's moves are worth against an opponent who has not read it.
#pragma once

#include "opening/book.h"
#include "shogi/game.h"

// Gives a value in centipawns for each move of the entry at which the game stands, on the guess
// that the opponent mostly plays by the counts. A move too far below the best, or back into the
// game, gets NO_VALUE. The entry must have a move with a value.
void book_weigh_traps(const Book *book, int entry, const Game *game, int16_t *values);
