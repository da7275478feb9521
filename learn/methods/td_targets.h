// The λ-returns of a game, and the settings that go with them. TDLeaf learns from nothing else, and
// PGLeaf fits its critic to them.
#pragma once

#include "learn/play/selfplay.h"

typedef struct {
    Position root, leaf;
    Move best; // NO_MOVE when all moves lose
    int sign;
    bool ends_line; // what came next says nothing of it, so its value stands in for a result
    double value;   // V
    double target;  // the λ-return at the root, once td_add_targets has been called
} TdTurn;

// A value as V: on the scale of the game's result.
double td_value(const Actor *actor, const Option *option);

TdTurn td_turn(const Actor *actor, const Choice *choice);

// Appends samples to the episode, whose summary must be made.
void td_add_targets(Actor *actor, TdTurn *turns, int count, Episode *episode);

// Whether weights have learned so much that they gain only from better play and smaller steps.
bool is_seasoned(const Weights *weights);

void td_set_defaults(Settings *settings, const Weights *start);
void tdleaf_set_defaults(Settings *settings, const Weights *start);
