// The description of a match: who plays, how many games, and under what conditions.
#pragma once

#include "match/openings.h"
#include "match/statistics.h"
#include "match/time_control.h"
#include "search/player.h"

enum { MAX_SEATS = 16, DEFAULT_MAX_PLIES = 400, DEFAULT_TIMEOUT_MS = 60000 };

// One competitor: a USI program if `command` is set, and otherwise a player in this process.
typedef struct {
    const char *name; // optional
    TimeControl control;

    const char *command;
    const char *folder;         // optional: its working directory
    const char *const *options; // "NAME=VALUE"
    int option_count;
    unsigned quirks; // from match/quirks.h, besides those that are recognised

    const PlayerType *player;  // NULL for alpha-beta
    PlayerSetup setup;         // its seed is mixed with the match's and the game's number
    PlayerResources resources; // zero for one thread and a table that suits the control
} Seat;

// Zero is a good default for all but the first three.
typedef struct {
    const Seat *seats;
    int seat_count;
    int64_t games; // for each two seats that meet; two in a row share an opening
    bool gauntlet; // only the first seat meets the others; otherwise all meet all
    bool ponder;   // programs that have a time limit think on their opponents' time
    int concurrency;

    const Openings *openings; // played in order; NULL for the built-in ones, ordered by the seed
    uint64_t seed;
    Sprt sprt; // for two seats: the match ends when the first has passed or failed

    int max_plies; // a game this long after its opening is drawn
    // A game ends when both sides have seen a lead this large for so many moves each.
    int decisive_score, decisive_moves;
    int margin_ms;  // of overrun that a program is forgiven
    int timeout_ms; // for its answers that no clock limits
    FILE *log;      // for all USI traffic
} Match;

static inline bool has_timed_seat(const Match *match) {
    for (int seat = 0; seat < match->seat_count; seat++)
        if (is_timed(&match->seats[seat].control))
            return true;
    return false;
}
