#include "learn/reward.h"

#include "base/words.h"

static const double GUARD_REWARD = 0.1;
enum { COSTLY_PLIES = 100 };

int count_guards(const Game *game, Color side) {
    Bitboard originals = game->start.owned[side];
    for (int i = 0; i < game->length; i++) {
        Bitboard from = square_bit(move_from(game->moves[i])),
                 to = square_bit(move_to(game->moves[i]));
        originals = originals & from ? originals ^ from ^ to : originals & ~to;
    }
    int guards = 0;
    for (Bitboard near = originals & king_attacks(game->now.king[side]); near;) {
        Kind kind = unpromoted(kind_of(game->now.board[pop_square(&near)]));
        guards += kind == GOLD || kind == SILVER;
    }
    return guards;
}

static double win(const Game *game, Color winner, Color side) {
    (void)game;
    return winner == NO_COLOR ? 0 : (winner == side ? 1 : -1);
}

static double castle(const Game *game, Color winner, Color side) {
    return winner == NO_COLOR ? 0
                              : win(game, winner, side) + GUARD_REWARD * count_guards(game, side);
}

// No loss is worth more than a win, and all stays within -1 to 1, which TD's values can reach.
static double brevity(const Game *game, Color winner, Color side) {
    double cost = min_int(game->length, COSTLY_PLIES) / (double)COSTLY_PLIES;
    return (1 + win(game, winner, side)) / 2 - cost;
}

static const Reward REWARDS[] = {
    {"win", "+1 for a win, -1 for a loss, 0 for a game cut off", win},
    {"castle", "and 0.1 for each gold or silver that stayed on the board and ends by its king",
     castle},
    {"brevity", "1 for a win, 0 for a loss, less 0.01 for each of the first 100 plies", brevity},
};

const Reward *reward_at(int index) {
    return index < COUNT_OF(REWARDS) ? &REWARDS[index] : NULL;
}

const Reward *reward_named(const char *name) {
    for (int i = 0; i < COUNT_OF(REWARDS); i++)
        if (same_word(REWARDS[i].name, name))
            return &REWARDS[i];
    return NULL;
}
