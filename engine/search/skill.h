// Weaker play on purpose. A level is defined by nodes and chance, so it is the same on any machine
// that has the time to search them.
#pragma once

#include "search/player.h"

enum { FULL_SKILL = 20 };

// Thinks as `player` does, held to a level from 0 to FULL_SKILL. No limit binds a search while it
// ponders, so a weaker level must not be asked to.
Answer skill_think(Player *player, const PlayerSetup *setup, const Request *request, int level);
