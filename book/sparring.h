// Book learning: opponents of many kinds attack the book, and it grows where they did well.
#pragma once

#include "book/plan.h"
#include "opening/book.h"
#include "search/player.h"

enum { MAX_BOUT_PLIES = 240 };

typedef struct {
    const Book *book;
    const GrowthPlan *plan;
    const Signals *signals;
} Sparring;

// One game, as far as the book should have it.
typedef struct {
    bool is_upset; // the underdog did much better than the book foretold
    int length;
    Move moves[MAX_BOUT_PLIES];
    bool is_counted[MAX_BOUT_PLIES]; // a search chose the move, for an attacker without the book
} Bout;

// The seed decides who attacks, and how. The bout has no moves if the signals stopped it.
Bout play_bout(const Sparring *sparring, Player *const players[COLORS], uint64_t seed);

// The new positions are open, and so are those that they branch from.
void add_bout(Book *book, const Game *root, const Bout *bout);

// Adds the position after every legal move from the root.
void add_first_moves(Book *book, const Game *root);
