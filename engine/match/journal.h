// What a match leaves on disk as it goes: its games, and a line for each from which it can resume.
#pragma once

#include "match/standings.h"
#include "record/writer.h"

typedef struct {
    const char *records_path; // or NULL
    RecordStyle style;
    Path path;
    char heading[80];
    FILE *file, *records;
    bool begun;        // whether `file` has been opened, or tried
    bool has_records;  // whether `records` holds a game yet
    bool made_records; // whether that file is new
    Path backup;       // where an older journal went, or empty
    Buffer text;
} Journal;

// Games are added to the file at `records_path`, and the journal lies beside it. With NULL for
// that, the journal has a name made from the match's settings, in the working directory. With
// `resume`, `standings` receives the games of the journal, which must be of this same match;
// otherwise an older journal is moved to a backup once a game has ended. Resuming looks there too.
// The match's openings must be set.
bool journal_open(Journal *journal, const Match *match, const char *records_path, RecordStyle style,
                  bool resume, Standings *standings, Error *error);

// Whether there is one of this very match, which `resume` would find.
bool journal_exists(const Match *match, const char *records_path);

bool journal_add(Journal *journal, int64_t number, const Record *record, const char *fault,
                 Error *error);

typedef enum { MATCH_FINISHED, MATCH_INTERRUPTED, MATCH_FAILED } MatchEnd;

// A journal with no file of games beside it is removed once its match has finished.
void journal_close(Journal *journal, MatchEnd end);
