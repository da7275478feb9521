// Everything that the flags of `engine learn` decide. settings.c says what each one means.
#pragma once

#include "base/flags.h"
#include "eval/weights.h"

typedef struct Method Method;
typedef struct Reward Reward;

typedef struct {
    // The run.
    const char *method_name, *model_name, *shape_text, *reward_name, *from, *out;
    int64_t games; // negative when the clock ends the run
    double seconds;
    int64_t threads, seed;
    bool no_match;

    // Self-play.
    int64_t nodes, final_nodes, depth, quiescence;
    double temperature;
    int64_t min_opening, max_opening, max_plies;

    // Updates.
    int64_t batch, lag;
    const char *optimiser;
    double step, final_step, weight_decay;
    double lambda, gamma;
    int64_t replay, minibatch;
    double reuse, roots;

    // What the names above stand for.
    const Method *method;
    const Reward *reward;
} Settings;

// Reads the flags, loads the starting weights, and fills in the defaults that suit them. Returns
// FLAGS_PARSED, or the exit status after help or a complaint.
int settings_read(int argc, char **argv, Settings *settings, Weights **start);
