// A book as a graph. A move that leads to another of its positions is a link; any other is a leaf,
// and has the value that a search gave it.
#pragma once

#include "opening/book.h"
#include "shogi/moves.h"

// Holds until the book gains a position or a move.
typedef struct {
    Book *book;
    int *targets; // for each move in the book's array: the entry that it leads to, or NOT_IN_BOOK
} Graph;

Graph graph_of(Book *book);
void graph_free(Graph *graph);

static inline const int *graph_targets(const Graph *graph, int entry) {
    return graph->targets + graph->book->entries[entry].first_move;
}

// Lists every legal move between two of the book's positions, so that no transposition is missed.
void link_transpositions(Book *book);

// The legal moves that are not links.
void list_leaves(const Book *book, int entry, MoveList *list);

// The best value among the links, or NO_VALUE.
int best_link_value(const Book *book, int entry);

// A leaf far below the best link gets only a glance, and this depth, which no full search has. It
// stands until it comes within so many centipawns of that link.
enum { GLANCE_DEPTH = 1, GLANCE_DOUBTED = 400 };

// A position's value is known once one leaf, searched to this depth, stands for all its leaves.
// Until then the position is open.
bool is_open(const Book *book, int entry, int depth);

// Call before a new search's leaf is added, which then stands alone.
void forget_leaves(Book *book, int entry);

// Gives each link the minimax value, the reply and the depth of the position that it leads to.
void back_up_values(Book *book);
