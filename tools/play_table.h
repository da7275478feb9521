// The game between a person and the engine, once the command line has set it up.
#pragma once

#include "base/file.h"
#include "record/book.h"
#include "record/record.h"
#include "search/player.h"

typedef struct {
    Record record;
    Color person;
    bool ascii;
    int level;
    int64_t move_ms;
    Player *player;
    PlayerSetup setup;
    Book book;
    const char *kept_in; // optional: a file that is written after every move

    Path replaceable; // a file that `save` may write over
    bool leaving;
} GameTable;

// Talks on standard input and output until `quit` or the end of input.
void play_at_table(GameTable *table);
