// A game: a start, the moves since, and the rules that depend on history.
#pragma once

#include "shogi/position.h"

enum {
    MAX_GAME_PLIES = 4096,
    MAX_TRAIL = MAX_GAME_PLIES + 256, // a search adds its own line to the game's
    REPETITIONS_TO_END = 4,           // occurrences of one position
};

// What the repetition rule needs to know of each position so far; the start is entry 0.
typedef struct {
    uint64_t keys[MAX_TRAIL];
    bool in_check[MAX_TRAIL];
} Trail;

typedef enum {
    NOT_ENDED,
    ENDED_WITHOUT_MOVE,
    ENDED_BY_REPETITION,
    ENDED_BY_PERPETUAL_CHECK
} Ending;

typedef struct {
    Ending ending;
    Color winner; // NO_COLOR while the game goes on
} Outcome;

// Who wins if play keeps cycling through the position that stands at both `first` and `last`, with
// `mover` to move: the side that was checked all the way, and otherwise gote.
Outcome repetition_outcome(const Trail *trail, int first, int last, Color mover);

typedef struct {
    Position start, now;
    int first_move_number;
    int length;
    Move moves[MAX_GAME_PLIES];
    Trail trail;
} Game;

void game_start(Game *game, const Position *start);

// `move` must be legal, and the game shorter than MAX_GAME_PLIES.
void game_play(Game *game, Move move);

// Takes back every move after the first `length`.
void game_rewind(Game *game, int length);

// How often the present position has stood, counting this time.
int game_occurrences(const Game *game);

Outcome game_outcome(const Game *game);
