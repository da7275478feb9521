// Moves and whole games as USI writes them, and a plain picture of the board.
#pragma once

#include "base/buffer.h"
#include "shogi/game.h"
#include "shogi/sfen.h"

typedef struct {
    char text[8];
} MoveText;

// "2e3d", "5b5a+" or "G*1b"; "resign" for NO_MOVE.
MoveText move_format(Move move, Frame frame);

// The legal move that `text` names, in either letter case and with * or @ for a drop; or NO_MOVE.
Move move_parse(const Position *position, const char *text, Frame frame);

// Reads what follows the word "position": "startpos" or "sfen ...", then perhaps "moves ...".
// `frame` may be NULL.
bool game_parse(const char *text, Game *game, Frame *frame, Error *error);

// Appends the same form, with "startpos" where that is right.
void game_format(const Game *game, Frame frame, Buffer *out);

// Appends several lines of ASCII.
void position_draw(const Position *position, Frame frame, Buffer *out);
