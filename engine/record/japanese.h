// Moves, boards and results in Japanese, as KIF writes them.
#pragma once

#include "record/record.h"
#include "shogi/sfen.h"

typedef struct {
    char text[40];
} JapaneseMove;

// "３四角(25)", "同　銀成(32)" or "４二歩打". `previous` is the move before, or NO_MOVE.
JapaneseMove japanese_move(Move move, Move previous, Frame frame);

// The legal move that `text` names, or NO_MOVE with the reason. Digits may be of either width or
// kanji, and the origin may be left out when only one piece fits. `*rest`, unless NULL, is set
// to what follows the move; otherwise nothing may follow. `text` must have been folded.
Move japanese_move_parse(const Position *position, const char *text, Move previous, Frame frame,
                         const char **rest, Error *error);

// Appends the text with full-width letters, digits, signs and spaces as ASCII.
void japanese_fold(const char *text, Buffer *out);

// Appends the hands, the board and, if it is gote's turn, a line that says so.
void japanese_board(const Position *position, Frame frame, Buffer *out);

// These two read one name and move past it; NO_KIND or 0 if there is none.
Kind japanese_read_kind(const char **text);
int japanese_read_digit(const char **text);

// "先手" or "後手".
const char *japanese_side(Color color);
