// How the underdog looks for new traps in the games that build a book.
#pragma once

#include "opening/book.h"
#include "search/player.h"

// The underdog's value from which a trap needs no more book.
enum { SPRUNG = 700 };

// The first move of the way to what the side to move has most to learn from, or an empty line.
// The seed chooses among aims that are about as good, and so should last for a game.
Line explore(const Book *book, const Game *game, uint64_t seed);
