// The ways in which engines depart from one another, and the commands that suit each.
#pragma once

#include "base/buffer.h"
#include "search/request.h"

enum {
    QUIRK_CRLF = 1 << 0,
    QUIRK_CP932 = 1 << 1,
    QUIRK_STARTPOS = 1 << 2,
    QUIRK_AT_DROPS = 1 << 3,
    QUIRK_BYOYOMI = 1 << 4,
    QUIRK_NO_BYOYOMI = 1 << 5,
    QUIRK_SWAPPED_CLOCKS = 1 << 6,
    QUIRK_SYNC = 1 << 7,
    QUIRK_UNLISTED_OPTIONS = 1 << 8,
    QUIRKS_OF_WINDOWS = QUIRK_CRLF | QUIRK_CP932,
    QUIRKS_OF_SSP = QUIRKS_OF_WINDOWS | QUIRK_BYOYOMI,
};

// Names with commas between them, such as "crlf,byoyomi".
bool quirks_parse(const char *text, unsigned *quirks, Error *error);
void quirks_print_help(void);

// Those of the engine with this `id name`, if it is a known one.
unsigned quirks_of_name(const char *name);

// Appends the command, without its line end.
void write_position_command(const Game *game, unsigned quirks, Buffer *out);

// Appends what follows "go" or "go ponder".
void write_go_limits(const Limits *true_limits, Color mover, unsigned quirks, Buffer *out);
