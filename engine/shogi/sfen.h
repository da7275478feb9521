// Positions as SFEN text.
#pragma once

#include "shogi/position.h"

#define START_SFEN "rbsgk/4p/5/P4/KGSBR b - 1"

// A host that knows only 9x9 shogi can show this game in the middle of its own board, where the far
// ranks fall on its promotion zones. The value is the margin around the 5x5 board.
typedef enum { UNFRAMED = 0, FRAMED = 2 } Frame;

// The advice that ends every refusal of a 9x9 game.
extern const char FRAME_ADVICE[];

typedef struct {
    char text[96];
} SfenText;

typedef struct {
    Position position;
    Frame frame;
    int move_number; // 1 if the text has none
} Sfen;

Position start_position(void);

// Reads a 5x5 or framed SFEN from `*text`, and moves past it.
bool sfen_read(const char **text, Sfen *sfen, Error *error);

// The same, for a text that holds nothing else.
bool sfen_parse(const char *text, Sfen *sfen, Error *error);

SfenText sfen_format(const Position *position, Frame frame, int move_number);

// The capital letter of an unpromoted kind, and back; NO_KIND for any other character.
char kind_letter(Kind kind);
Kind kind_from_letter(char letter);
