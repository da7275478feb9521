#include "learn/play/selfplay.h"

#include "base/maths.h"
#include "base/memory.h"
#include "learn/method.h"
#include "learn/reward.h"
#include "search/mcts/playout.h"
#include "shogi/sfen.h"

#include <math.h>
#include <stdlib.h>

enum { TABLE_BYTES_PER_NODE = 256, MIN_TABLE_BYTES = 1 << 16, MAX_TABLE_BYTES = 16 << 20 };

enum { TURNS_TO_RESIGN = 2 }; // so both sides agree

// A move this many temperatures below the best is drawn less than once in a thousand times.
static const double TEMPERATURES_THAT_MATTER = 7;

Actor *actor_create(const Settings *settings, const Signals *signals) {
    Actor *actor = memory_get(sizeof *actor);
    actor->settings = settings;
    actor->signals = signals;
    actor->searcher = searcher_create();
    // The table is cleared for every game, so it is no larger than a game can fill.
    double wanted =
        fmax((double)settings->final_nodes, (double)settings->teacher_nodes) * TABLE_BYTES_PER_NODE;
    size_t bytes = (size_t)clamp_real(wanted, MIN_TABLE_BYTES, MAX_TABLE_BYTES);
    actor->table =
        (Table){.buckets = memory_get(bytes), .bucket_count = bytes / sizeof(TableBucket)};
    return actor;
}

void actor_destroy(Actor *actor) {
    judge_destroy(actor->judge);
    searcher_destroy(actor->searcher);
    table_destroy(&actor->table);
    memory_free(actor);
}

void actor_play(Actor *actor, int64_t number, Generation generation, Episode *episode) {
    actor->number = number;
    actor->generation = generation;
    actor->random = random_stream((uint64_t)actor->settings->seed,
                                  (uint64_t)(actor->settings->first_game + number));
    actor->forecast_count = actor->decided_turns = 0;
    const Settings *settings = actor->settings;
    actor->plays_out = all_play_out(settings) || random_unit(&actor->random) < settings->play_out;
    table_clear(&actor->table);
    searcher_forget(actor->searcher);
    inner_nodes_clear(&actor->inner);
    buffer_clear(&episode->data);
    actor->settings->method->play(actor, episode);
}

// Most random moves lose on the spot, and the few short openings that do not would come up again
// and again. Drawn by how level they leave the game, openings can be long, and so all differ.
static Move level_move(Actor *actor) {
    SearchSetup setup = {.weights = actor->generation.weights, .table = &actor->table};
    Request request = {.game = &actor->game, .limits = {.depth = 1}, .lines = MAX_MOVES};
    searcher_run(actor->searcher, &setup, &request);
    int count = searcher_line_count(actor->searcher);
    float chances[MAX_MOVES];
    for (int i = 0; i < count; i++)
        chances[i] = (float)-abs(searcher_line(actor->searcher, i)->score);
    softmax(chances, count, actor->settings->balance);
    return searcher_line(actor->searcher, random_choice(&actor->random, chances, count))->moves[0];
}

void selfplay_open(Actor *actor) {
    const Settings *settings = actor->settings;
    Position start = start_position();
    game_start(&actor->game, &start);
    int spread = (int)(settings->max_opening - settings->min_opening) + 1;
    int plies = (int)settings->min_opening + random_below(&actor->random, spread);
    while (actor->game.length < plies && game_outcome(&actor->game).ending == NOT_ENDED)
        game_play(&actor->game, settings->balance > 0
                                    ? level_move(actor)
                                    : random_move(&actor->game.now, &actor->random));
}

// A run that learns only at the positions played can search as strongly as the engine plays.
static bool needs_leaves(const Settings *settings) {
    return settings->roots < 1 || settings->critic > 0 || !settings->method->searches;
}

// A leaf's value comes from the model in full precision, not from the search's rounded score.
static void add_option(Actor *actor, const Line *line) {
    const Weights *weights = actor->generation.weights;
    Choice *choice = &actor->choice;
    Option *option = &choice->options[choice->count++];
    option->move = line->moves[0];
    option->leaf = line_leaf(line, &choice->position);
    if (is_decisive(line->score)) {
        option->sign = 0;
        option->value = (float)line->score / (2 * WIN_CHANCE_CENTIPAWNS);
        return;
    }
    option->sign = option->leaf.side == choice->position.side ? 1 : -1;
    option->value = needs_leaves(actor->settings)
                        ? (float)option->sign * weights_value(weights, &option->leaf)
                        : (float)line->score / weights->scale;
}

static Limits search_limits(const Actor *actor) {
    const Settings *settings = actor->settings;
    if (settings->nodes == 0)
        return (Limits){.depth = 1 + (int)settings->depth};
    // An iteration is never cut short, so every line has an exact score and a true leaf.
    double rise = (double)(settings->final_nodes - settings->nodes) * actor->generation.progress;
    return (Limits){.soft_nodes = settings->nodes + (int64_t)rise};
}

// Among `only`, or all moves if that is NULL.
static void search(Actor *actor, const MoveList *only) {
    const Settings *settings = actor->settings;
    const Weights *weights = actor->generation.weights;
    double margin = TEMPERATURES_THAT_MATTER * settings->temperature * weights->scale;
    SearchSetup setup = {.weights = weights,
                         .table = &actor->table,
                         .margin = (int)ceil(fmin(margin, MAX_EVALUATION)),
                         .full_width = settings->nodes == 0,
                         .exact_leaves = needs_leaves(settings),
                         .quiescence_plies = (int)settings->quiescence,
                         .observer = inner_nodes_begin(&actor->inner, settings, &actor->game.now)};
    Request request = {.game = &actor->game,
                       .limits = search_limits(actor),
                       .lines = settings->temperature > 0 ? MAX_MOVES : 1,
                       .only = only,
                       .signals = actor->signals};
    searcher_run(actor->searcher, &setup, &request);
}

static void weigh_by_search(Actor *actor) {
    table_grow_older(&actor->table);
    search(actor, NULL);
    for (int i = 0; i < searcher_line_count(actor->searcher); i++)
        add_option(actor, searcher_line(actor->searcher, i));
}

// No look ahead at all: a move is worth the position after it, unless it mates.
static void weigh_by_evaluation(Actor *actor) {
    MoveList list;
    generate_moves(&actor->game.now, &list);
    for (int i = 0; i < list.count; i++) {
        Position next;
        position_play(&next, &actor->game.now, list.moves[i]);
        Line line = {.score = has_legal_move(&next) ? 0 : SCORE_MATE, .length = 1};
        line.moves[0] = list.moves[i];
        add_option(actor, &line);
    }
}

static int best_option(const Choice *choice) {
    int best = 0;
    for (int i = 1; i < choice->count; i++)
        if (choice->options[i].value > choice->options[best].value)
            best = i;
    return best;
}

static void note_forecast(Actor *actor, float value) {
    if (actor->forecast_count < MAX_SELFPLAY_PLIES)
        actor->forecasts[actor->forecast_count++] = actor->game.now.side == SENTE ? value : -value;
}

void selfplay_forecast(Actor *actor) {
    const Weights *weights = actor->generation.weights;
    if (!weights->model->gives_moves)
        note_forecast(actor, weights_value(weights, &actor->game.now));
}

// Counts up while sente is sure to win, and down while gote is.
static void note_decision(Actor *actor, float value) {
    double chance =
        sigmoid(fabsf(value) * actor->generation.weights->scale / WIN_CHANCE_CENTIPAWNS);
    int leader = (value > 0) == (actor->game.now.side == SENTE) ? 1 : -1;
    double sure = actor->settings->resign;
    if (sure >= 1 || chance < sure || leader * actor->decided_turns < 0)
        actor->decided_turns = 0;
    else
        actor->decided_turns += leader;
}

bool selfplay_is_resigned(const Actor *actor) {
    return !actor->plays_out && abs(actor->decided_turns) >= TURNS_TO_RESIGN;
}

static void draw_move(Actor *actor) {
    Choice *choice = &actor->choice;
    double temperature = actor->settings->temperature;
    int best = best_option(choice);
    for (int i = 0; i < choice->count; i++)
        choice->probabilities[i] = temperature > 0 ? choice->options[i].value : (float)(i == best);
    if (temperature > 0)
        softmax(choice->probabilities, choice->count, temperature);
    choice->chosen = random_choice(&actor->random, choice->probabilities, choice->count);
    note_forecast(actor, choice->options[best].sign ? choice->options[best].value : 0);
    note_decision(actor, choice->options[best].value);
}

bool selfplay_is_over(const Actor *actor) {
    return actor->game.length >= actor->settings->max_plies || selfplay_is_resigned(actor) ||
           game_outcome(&actor->game).ending != NOT_ENDED || signals_stopped(actor->signals);
}

// Best play from different openings keeps running into the same few lines, and a random move mostly
// ends the game. The games that are played out measure the scores, and are left alone; so is a turn
// that the temperature has already led away from the best move.
static Move find_detour(Actor *actor) {
    const Settings *settings = actor->settings;
    if (settings->explore == 0 || actor->plays_out || actor->decided_turns != 0 ||
        actor->choice.chosen != 0 || random_unit(&actor->random) >= settings->explore)
        return NO_MOVE;
    int best = searcher_line(actor->searcher, 0)->score;
    MoveList legal, others = {.count = 0};
    generate_moves(&actor->game.now, &legal);
    for (int i = 0; i < legal.count; i++)
        if (legal.moves[i] != actor->choice.options[actor->choice.chosen].move)
            others.moves[others.count++] = legal.moves[i];
    if (others.count == 0)
        return NO_MOVE;
    search(actor, &others);
    const Line *rival = searcher_line(actor->searcher, 0);
    return rival->score >= best - settings->balance ? rival->moves[0] : NO_MOVE;
}

const Choice *selfplay_turn(Actor *actor) {
    Game *game = &actor->game;
    if (selfplay_is_over(actor))
        return NULL;
    Choice *choice = &actor->choice;
    choice->position = game->now;
    choice->count = 0;
    if (actor->settings->method->searches)
        weigh_by_search(actor);
    else
        weigh_by_evaluation(actor);
    draw_move(actor);
    choice->detour = find_detour(actor);
    game_play(game, choice->detour ? choice->detour : choice->options[choice->chosen].move);
    return choice;
}

Summary selfplay_summary(const Actor *actor) {
    if (selfplay_is_resigned(actor))
        return selfplay_summary_won_by(actor, actor->decided_turns > 0 ? SENTE : GOTE);
    return selfplay_summary_won_by(actor, game_outcome(&actor->game).winner);
}

Summary selfplay_summary_won_by(const Actor *actor, Color winner) {
    const Game *game = &actor->game;
    Summary summary = {.opening = game->trail.keys[min_int(game->length, OPENING_PLIES)],
                       .plies = game->length,
                       .winner = winner};
    for (Color side = SENTE; side < COLORS; side++) {
        summary.rewards[side] = (float)actor->settings->reward->value(game, winner, side);
        summary.guards[side] = count_guards(game, side);
    }
    // Where the scores may decide who wins, they would only confirm themselves.
    for (int i = 0; i < actor->forecast_count && winner != NO_COLOR && actor->plays_out; i++) {
        double odds =
            actor->forecasts[i] * actor->generation.weights->scale / WIN_CHANCE_CENTIPAWNS;
        double chance = sigmoid(odds);
        summary.scale_slope += (float)(((winner == SENTE) - chance) * odds);
        summary.scale_curvature += (float)(chance * (1 - chance) * odds * odds);
    }
    return summary;
}
