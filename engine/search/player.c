#include "search/player.h"

#include "base/words.h"

static const PlayerType *const PLAYER_TYPES[] = {
    &ALPHABETA_PLAYER,
};

const PlayerType *player_type_at(int index) {
    return index < COUNT_OF(PLAYER_TYPES) ? PLAYER_TYPES[index] : NULL;
}

const PlayerType *player_type_named(const char *name) {
    for (int i = 0; i < COUNT_OF(PLAYER_TYPES); i++)
        if (same_word(PLAYER_TYPES[i]->name, name))
            return PLAYER_TYPES[i];
    return NULL;
}
