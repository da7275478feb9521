// Who meets whom in each game of a match, and the score so far.
#pragma once

#include "match/match.h"
#include "record/record.h"

enum { MAX_PAIRINGS = MAX_SEATS * (MAX_SEATS - 1) / 2, MAX_GAMES_AHEAD = 2048 };

// Two seats that meet. Scores are told from the side of the first.
typedef struct {
    int first, second;
} Pairing;

typedef struct {
    int pairing;
    int64_t round;     // which opening
    Color first_plays; // sente in the first game of a pair, gote in the second
    int seats[COLORS];
} Fixture;

int pairing_count(const Match *match);
Pairing pairing_at(const Match *match, int index);
int64_t total_games(const Match *match);

// Games are numbered from 0.
Fixture fixture_of(const Match *match, int64_t number);

// In half points.
enum { LOSS, DRAW, WIN, GAME_OUTCOMES };

typedef struct {
    int64_t of[GAME_OUTCOMES];
} Outcomes;

typedef struct {
    int64_t games, plies;
    Outcomes all, by_color[COLORS], by_cause[CAUSES];
    Pairs pairs;
} Tally;

Rating tally_rating(const Tally *tally);

typedef struct {
    Result result;
    int plies;
} GameSummary;

// Starts zeroed, and is large. Games are counted in the order of their numbers, whichever ends
// first: so a test stops at the same game on any number of threads, and short games gain nothing.
typedef struct {
    char names[MAX_SEATS][NAME_BYTES];
    Tally tallies[MAX_PAIRINGS];
    SprtState sprt;
    bool interrupted;
    int64_t counted;                      // every game before this one is in the tallies
    int last_outcome;                     // of the game before it, for its pair
    GameSummary waiting[MAX_GAMES_AHEAD]; // later games that have ended, by number
} Standings;

bool standings_has(const Standings *standings, int64_t number);

// `number` must be less than MAX_GAMES_AHEAD past `counted`.
void standings_add(Standings *standings, const Match *match, int64_t number, GameSummary game);

// After an interruption, counts the games that still wait for earlier ones. None may be added then.
void standings_close(Standings *standings, const Match *match);

// All games of one seat.
Tally standings_of_seat(const Standings *standings, const Match *match, int seat);
