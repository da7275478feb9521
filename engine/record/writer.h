// Games as KIF, CSA or USI text.
#pragma once

#include "record/reader.h"
#include "shogi/sfen.h"

typedef struct {
    RecordFormat format;
    Frame frame;    // FRAMED puts the game in the middle of a 9x9 board, for any shogi viewer
    bool cp932;     // with CRLF, as Windows programs expect; otherwise UTF-8
    bool usi_notes; // names, times, scores and the result in # lines above each USI line
} RecordStyle;

// By the ending of a file's name: .kif (CP932), .kifu, .csa, or .usi, .sfen and .txt.
bool record_style_of_path(const char *path, RecordStyle *style, Error *error);

// Appends one game. `follows` tells that another stands before it in the same file.
void record_write(const Record *record, RecordStyle style, bool follows, Buffer *out);
