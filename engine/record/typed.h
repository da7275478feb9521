// One game, as a person names it on a command line.
#pragma once

#include "record/record.h"

// Takes all that USI's `position` does, that word too, and also bare moves from the start.
bool game_from_typed(const char *text, Game *game, Error *error);

// Reads the game of this number, from 1. `more`, unless NULL, tells whether another follows it.
bool record_load(const char *path, int64_t number, Record *record, bool *more, Error *error);
