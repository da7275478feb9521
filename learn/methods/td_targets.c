#include "learn/methods/td_targets.h"

#include "learn/method.h"
#include "learn/reward.h"

#include <math.h>

enum { SEASONED_GAMES = 50000 };

// A network's age is in units of about one first run. At the oldest, a batch takes seconds.
enum { TRAINED_GAMES = 20000, OLDEST_AGE = 10000 };

enum { BROAD_GAMES = 1000000 };

// Where few targets come from a result, values that learn from each other shrink towards zero. The
// fitted scale stretches them back to winning chances.
double td_value(const Actor *actor, const Option *option) {
    bool stretches =
        option->sign != 0 && (actor->settings->inner > 0 || actor->settings->resign < 1);
    double stretch =
        stretches ? actor->generation.weights->scale / (2.0 * WIN_CHANCE_CENTIPAWNS) : 1;
    return portable_tanh(stretch * option->value);
}

TdTurn td_turn(const Actor *actor, const Choice *choice) {
    const Option *played = &choice->options[choice->chosen];
    bool lost = played->sign == 0 && played->value < 0;
    return (TdTurn){.root = choice->position,
                    .leaf = played->leaf,
                    .best = lost ? NO_MOVE : played->move,
                    .sign = played->sign,
                    .ends_line = choice->detour || selfplay_is_resigned(actor),
                    .value = td_value(actor, played)};
}

static void add_targets(Actor *actor, TdTurn *turns, int count, Color side, Episode *episode) {
    const Settings *settings = actor->settings;
    double target = episode->summary.rewards[side];
    for (TdTurn *turn = turns + count; turn-- > turns;) {
        if (turn->ends_line)
            target = turn->root.side == side ? turn->value : -turn->value;
        if (turn->root.side != side)
            continue;
        bool at_root = random_unit(&actor->random) < settings->roots;
        if (!at_root && turn->sign != 0)
            episode_add_sample(&episode->data, &turn->leaf, turn->sign * target);
        turn->target = target = (1 - settings->lambda) * turn->value + settings->lambda * target;
        bool captures = turn->best && is_capture(&turn->root, turn->best);
        // The search never evaluates a position in check.
        if (at_root && !in_check(&turn->root) &&
            is_worth_learning(settings, captures, &actor->random))
            for (int copy = 0; copy < settings->copies; copy++)
                episode_add_move(&episode->data, &turn->root, target, turn->best);
        target *= settings->gamma;
    }
}

void td_add_targets(Actor *actor, TdTurn *turns, int count, Episode *episode) {
    inner_nodes_append(&actor->inner, actor->settings, &actor->random, &episode->data);
    add_targets(actor, turns, count, SENTE, episode);
    add_targets(actor, turns, count, GOTE, episode);
}

bool is_seasoned(const Weights *weights) {
    return weights->games >= SEASONED_GAMES;
}

void td_set_defaults(Settings *settings, const Weights *start) {
    settings->nodes = 200;
    settings->final_nodes = 800;
    settings->depth = 1;
    settings->temperature = settings->method->searches ? 0 : 0.03;
    settings->min_opening = 2;
    settings->max_opening = 10;
    settings->batch = 32;
    settings->step = start->model->step_size;
    settings->final_step = 0.02;
    settings->lambda = 0.7;
    settings->replay = 1000000;
    settings->reuse = 8;
}

// The more the weights know, the deeper the search that can still teach them, and the more games it
// takes to tell a gain from noise. So every run goes on where the schedule of the last one ended.
static void set_schedule(Settings *settings, const Weights *start) {
    double age = fmin((double)start->games / TRAINED_GAMES, OLDEST_AGE);
    settings->nodes = settings->final_nodes = 50 * lround(11 * sqrt(sqrt(age)));
    settings->inner = settings->nodes / 70;
    settings->inner_depth = 4;
    settings->step = round(start->model->step_size * 0.6 / sqrt(fmax(age / 2, 1)) * 1e5) / 1e5;
    settings->final_step = 0.6;
    settings->average = 1000 * lround(fmax(age, 20));
    settings->batch = 64;
    settings->replay = 8000000;
    settings->minibatch = 4096;
    settings->reuse = 2.2;
    settings->explore = 0.15;
    // Inner nodes mostly follow a bad move and look a few plies ahead. Only the positions played
    // tell what good moves lead to in the end.
    settings->copies = 5;
    settings->lambda = 0.75;
}

static void set_first_schedule(Settings *settings, const Weights *start) {
    settings->nodes = 150;
    settings->final_nodes = 650;
    settings->inner = 7;
    settings->step = start->model->step_size * 1.5;
    settings->final_step = 0.1;
    settings->average = 2500;
    settings->replay = 4000000;
    settings->minibatch = 2048;
    settings->reuse = 3.5;
}

// By now the network knows the level lines well, and has more to learn where one side is ahead.
static void broaden_games(Settings *settings) {
    settings->balance = 1000;
    settings->min_opening = 2;
    settings->max_opening = 12;
    settings->resign = 0.985;
    settings->replay = 24000000;
}

// A model with a policy head learns both from the whole tree.
static void set_tree_defaults(Settings *settings, const Weights *start) {
    (start->games < TRAINED_GAMES ? set_first_schedule : set_schedule)(settings, start);
    settings->balance = 500;
    settings->min_opening = 3;
    settings->max_opening = 14;
    settings->resign = 0.95;
    if (start->games >= BROAD_GAMES)
        broaden_games(settings);
    // With none, the network slowly forgets what a capture is worth, and pruning relies on that.
    settings->noisy = 0.4;
    // The scores foretell only who wins.
    if (settings->reward != reward_at(0))
        settings->resign = 1;
    settings->first_game = start->games;
    settings->keep = 64;
}

// docs/learning.md gives the reason for each departure from the published rule.
void tdleaf_set_defaults(Settings *settings, const Weights *start) {
    td_set_defaults(settings, start);
    settings->roots = 1;
    settings->lambda = 0.5;
    settings->loss = "entropy";
    settings->weight_decay = 0.05;
    if (start->model->learn_move) {
        set_tree_defaults(settings, start);
    } else if (is_seasoned(start)) {
        settings->nodes = settings->final_nodes = 2000;
        settings->step /= 10;
        settings->reuse = 2;
    }
}
