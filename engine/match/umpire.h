// One game between two contestants: the clocks, the rules and adjudication.
#pragma once

#include "match/contestant.h"

// Plays on from the opening in `record` and sets its result, which means nothing if `signals` have
// stopped the game. Both contestants must have been started.
void umpire_game(const Match *match, Contestant *const players[COLORS], uint64_t seed,
                 const Signals *signals, Record *record);
