// The positions from which the games of a match start.
#pragma once

#include "base/buffer.h"
#include "shogi/game.h"

enum { MAX_OPENINGS = 1 << 22 };

// Starts as {0}.
typedef struct {
    int count;
    Buffer lines;   // each opening as game_parse reads it, ended by a zero byte
    Buffer offsets; // of each line, as size_t
} Openings;

// Each game of a KIF, CSA, USI or FEN file is an opening. One that is already over is refused.
bool openings_read(Openings *openings, const char *path, Error *error);

// The balanced openings that `engine openings` made, in an order that `seed` decides.
bool openings_builtin(Openings *openings, uint64_t seed, Error *error);

// Those of the first release, which its journals need.
bool openings_v1(Openings *openings, uint64_t seed, Error *error);

// `line` must be one that game_parse accepts.
void openings_add_line(Openings *openings, const char *line);

void openings_shuffle(Openings *openings, uint64_t seed);

// After the last opening comes the first again.
void openings_get(const Openings *openings, int64_t index, Game *game);

void openings_free(Openings *openings);
