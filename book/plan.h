// What the flags of `engine book build` decide.
#pragma once

#include "eval/weights.h"
#include "opening/book.h"
#include "shogi/game.h"

enum { MAX_RIVALS = 16 };

typedef struct {
    const char *path; // where the book is saved, now and then and at the end
    const Weights *weights;
    const Game *root;     // the book grows from its last position
    int64_t nodes;        // for each search
    int64_t depth;        // that each search must also reach; shallower leaves are searched again
    int64_t attack_nodes; // a move, for games against the book; 0 plays none
    Weights *rivals[MAX_RIVALS]; // that attack as often as `weights`
    int rival_count;
    int64_t threads;
    int64_t positions; // until the book has this many
    double seconds;    // or until this time has passed, if it is not 0
    Book rival_book;   // empty, or one to prepare against
} GrowthPlan;
