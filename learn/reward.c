#include "learn/reward.h"

#include "base/words.h"

static const double GUARD_REWARD = 0.1;

// Where the pieces that have never left the board stand after the move.
static Bitboard follow(Bitboard originals, Move move) {
    Bitboard from = square_bit(move_from(move)), to = square_bit(move_to(move));
    return originals & from ? originals ^ from ^ to : originals & ~to;
}

static int guards_among(const Position *position, Color side, Bitboard originals) {
    int guards = 0;
    for (Bitboard near = originals & king_attacks(position->king[side]); near;) {
        Kind kind = unpromoted(kind_of(position->board[pop_square(&near)]));
        guards += kind == GOLD || kind == SILVER;
    }
    return guards;
}

int count_guards(const Game *game, Color side) {
    Bitboard originals = game->start.owned[side];
    for (int i = 0; i < game->length; i++)
        originals = follow(originals, game->moves[i]);
    return guards_among(&game->now, side, originals);
}

// Over the positions after each move.
static double mean_guards(const Game *game, Color side) {
    Position position = game->start;
    Bitboard originals = position.owned[side];
    double sum = 0;
    for (int i = 0; i < game->length; i++) {
        Position before = position;
        position_play(&position, &before, game->moves[i]);
        originals = follow(originals, game->moves[i]);
        sum += guards_among(&position, side, originals);
    }
    return sum / max_int(game->length, 1);
}

static double win(const Game *game, Color winner, Color side) {
    (void)game;
    return winner == NO_COLOR ? 0 : (winner == side ? 1 : -1);
}

static double castle(const Game *game, Color winner, Color side) {
    return winner == NO_COLOR ? 0
                              : win(game, winner, side) + GUARD_REWARD * count_guards(game, side);
}

// With two guards a side, no loss is worth more than a win, and all stays within -1 to 1, which
// TD's values can reach.
static double fortress(const Game *game, Color winner, Color side) {
    double lead = mean_guards(game, side) - mean_guards(game, opponent(side));
    return win(game, winner, side) / 2 + lead / 4;
}

static const Reward REWARDS[] = {
    {"win", "+1 for a win, -1 for a loss, 0 for a game cut off", win},
    {"castle", "and 0.1 for each gold or silver that stayed on the board and ends by its king",
     castle},
    {"fortress", "half of win, and 0.25 for each such guard more than the other side's, on average",
     fortress},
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
