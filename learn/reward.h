// What a finished game is worth to one side. A new reward is a function and a row in reward.c.
#pragma once

#include "shogi/game.h"

typedef struct Reward {
    const char *name;
    const char *summary;
    // `winner` is NO_COLOR for a game that was cut off.
    double (*value)(const Game *game, Color winner, Color side);
} Reward;

// NULL past the last reward, or for an unknown name.
const Reward *reward_at(int index);
const Reward *reward_named(const char *name);

// The side's golds and silvers that never left the board and now stand next to its king.
int count_guards(const Game *game, Color side);
