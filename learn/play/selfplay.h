// One thread's games against itself. Every move is drawn from a softmax over the moves' values.
#pragma once

#include "learn/episode.h"
#include "learn/play/generation.h"
#include "learn/play/inner_nodes.h"
#include "learn/play/judge.h"
#include "search/alphabeta/searcher.h"

// One move that could be played.
typedef struct {
    Move move;
    Position leaf; // of its principal variation
    float value;   // for the side that chooses
    // What turns the leaf's own value into `value`: +1 or -1. It is 0 when the game is decided
    // there, for a mate has no gradient.
    int sign;
} Option;

// One turn. Moves so far below the best that they have no real chance are left out.
typedef struct {
    Position position;
    int count, chosen;
    Option options[MAX_MOVES];
    float probabilities[MAX_MOVES];
    Move detour; // played in place of the chosen move, to explore; usually NO_MOVE
} Choice;

typedef struct Actor {
    const Settings *settings;
    const Signals *signals; // abandons the game when stopped
    Searcher *searcher;
    Table table;
    Judge *judge; // made by the method that needs one

    // For the game in hand.
    int64_t number;
    Generation generation;
    Random random;
    Game game;
    Choice choice;
    InnerNodes inner;
    bool plays_out;                      // to the end, and without a detour
    int decided_turns;                   // in a row, at which the same side was as good as lost
    float forecasts[MAX_SELFPLAY_PLIES]; // the best value at each turn for sente; 0 once decided
    int forecast_count;
} Actor;

// `signals` may be NULL.
Actor *actor_create(const Settings *settings, const Signals *signals);
void actor_destroy(Actor *actor);

// Plays game `number` by the settings' method. The episode depends on nothing but the settings,
// the number and the generation.
void actor_play(Actor *actor, int64_t number, Generation generation, Episode *episode);

// For methods. Starts the game with some random plies.
void selfplay_open(Actor *actor);

// Whether the game has ended, or is cut off or abandoned.
bool selfplay_is_over(const Actor *actor);

// Whether it has ended early, because the scores leave little doubt.
bool selfplay_is_resigned(const Actor *actor);

// Weighs the moves and plays one. NULL when the game is over or cut off.
const Choice *selfplay_turn(Actor *actor);

// In a game that someone else played, notes the model's value of the position for the scale's fit.
void selfplay_forecast(Actor *actor);

Summary selfplay_summary(const Actor *actor);

// For a game that was decided by more than the rules.
Summary selfplay_summary_won_by(const Actor *actor, Color winner);
