// A game as it is kept: its moves, who played, times, scores, comments and the result.
#pragma once

#include "base/buffer.h"
#include "shogi/game.h"

// Why a game ended.
typedef enum {
    UNFINISHED,
    BY_MATE, // or any other lack of a legal move
    BY_RESIGNATION,
    BY_REPETITION,
    BY_PERPETUAL_CHECK,
    BY_ADJUDICATION,
    BY_MOVE_LIMIT, // this and the next are draws
    BY_IMPASSE,
    BY_TIME, // this and the rest are faults
    BY_ILLEGAL_MOVE,
    BY_CRASH,
    BY_HANG,
    BY_FLOOD,
    CAUSES
} Cause;

typedef struct {
    Cause cause;
    Color winner; // NO_COLOR for a draw or an unfinished game
} Result;

enum {
    NOT_NOTED = INT32_MIN,
    NOTED_MATE = 32000, // a mate in N plies is noted as this less N
    NAME_BYTES = 128,
};

typedef struct {
    int32_t time_ms; // or NOT_NOTED
    int32_t score;   // in centipawns for sente, or NOT_NOTED
} MoveNote;

// Large, so keep it off small stacks. It starts zeroed, may be used for one game after another,
// and ends with record_free.
typedef struct {
    Game game;
    MoveNote notes[MAX_GAME_PLIES];
    Result result;
    char names[COLORS][NAME_BYTES];
    char event[NAME_BYTES];
    char date[32]; // "2026/01/02 10:00:00", or empty
    Buffer comments;
    uint32_t comment_ends[MAX_GAME_PLIES + 1]; // in `comments`, for each number of moves played
} Record;

// Forgets everything.
void record_start(Record *record, const Position *start);

// Forgets everything, then takes the start and moves of `game`, and its result by the rules.
void record_set_game(Record *record, const Game *game);

// `move` must be legal, and the game shorter than MAX_GAME_PLIES. Returns its note, still empty.
MoveNote *record_play(Record *record, Move move);

// Adds a line of comment on the position now reached.
void record_add_comment(Record *record, const char *text);

// The lines, each ended by \n, that follow the first `ply` moves. The text is not zero-terminated.
const char *record_comment(const Record *record, int ply, size_t *size);

void record_free(Record *record);

// What the rules alone say of the game's last position.
Result result_by_rules(const Game *game);

// "mate", "illegal move" and so on.
const char *cause_name(Cause cause);

static inline bool is_fault(Cause cause) {
    return cause >= BY_TIME;
}

typedef struct {
    char text[48];
} ResultText;

// "gote wins by resignation", "draw by move limit" or "unfinished"; and back.
ResultText result_format(Result result);
bool result_parse(const char *text, Result *result);
