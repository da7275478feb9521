// Threads that play the learner's games, in any order, and hand them over in order.
#pragma once

#include "learn/learner.h"

typedef struct Workers Workers;

// They begin at the learner's next game, and play up to its horizon.
Workers *workers_start(const Learner *learner, Error *error);

// Call when the horizon has moved.
void workers_advance(Workers *workers);

// Exchanges `lesson` for that of the next game. False if that is still unfinished after a moment,
// which gives the caller a turn to show progress and to notice Ctrl-C.
bool workers_take(Workers *workers, Lesson *lesson);

// Abandons the games in progress.
void workers_stop(Workers *workers);
