// The queue of a search for shortest paths through a book.
#pragma once

#include "base/buffer.h"
#include "shogi/position.h"

enum { WHOLE_POSITION = -1 };

typedef struct {
    double cost;
    Color owner; // the side that plays by the book
    int entry;
    int leaf;   // the index of one of its moves, or WHOLE_POSITION
    Move first; // of the path
} Step;

// A binary heap, cheapest first.
void push_step(Buffer *heap, Step step);
Step pop_step(Buffer *heap);
