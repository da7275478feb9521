// A seat come to life for one thread of the arena: a program or a player, behind the same calls.
#pragma once

#include "match/match.h"
#include "match/remarks.h"
#include "record/record.h"

typedef struct {
    Move move;   // NO_MOVE unless `cause` is UNFINISHED
    Cause cause; // of giving up the game: resignation or a fault
    int score;   // for the mover, or NOT_NOTED
    double elapsed_ms;
    Move expected; // the legal answer to `move` that it would ponder on, or NO_MOVE
} Reply;

typedef struct Contestant Contestant;

typedef struct {
    // False, with `trouble`, if it cannot be brought to play at all. Does nothing if it is running.
    bool (*start)(Contestant *contestant);
    // UNFINISHED, or the fault that loses it this game.
    Cause (*begin_game)(Contestant *contestant, uint64_t seed);
    // The request's clocks are as USI states them: without the increment, which may be spent too.
    // `allowed_ms` is INFINITY when no clock limits the move.
    Reply (*think)(Contestant *contestant, const Request *request, double allowed_ms);
    // Thinks on until the next call. The request's game ends with the move that it `expected`.
    // NULL for a type that never expects one.
    void (*ponder)(Contestant *contestant, const Request *request);
    void (*end_game)(Contestant *contestant, const char *verdict); // "win", "lose" or "draw"
    void (*destroy)(Contestant *contestant);
} ContestantType;

// The first member of each type's own struct.
struct Contestant {
    const ContestantType *type;
    const Seat *seat;
    char name[NAME_BYTES]; // as it calls itself, once started
    Error trouble;         // the last fault, in words
    Remarks remarks;
};

// `label` marks its lines in the log. `signals` end any wait early.
Contestant *usi_contestant(const Seat *seat, const Match *match, const char *label,
                           const Signals *signals);
Contestant *local_contestant(const Seat *seat);
