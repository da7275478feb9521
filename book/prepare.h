// Preparing against an opponent whose book is known.
#pragma once

#include "opening/book.h"
#include "shogi/game.h"

// Adds the lines that `rival` can be led into from `root`, with either colour, and counts the moves
// that it plays there.
void book_prepare(Book *book, const Book *rival, const Game *root);
