// Everything that the flags of `engine learn` decide. flag_table.c says what each one means.
#pragma once

#include "base/file.h"
#include "base/flags.h"
#include "eval/weights.h"

enum {
    MAX_SNAPSHOTS = 64,
    MAX_LAG = 256,
    MAX_SHARDS = 256,
    MAX_INNER_NODES = 256,
    MAX_KEPT_MEGABYTES = 4096,
    MAX_SELFPLAY_PLIES = 1024
};

typedef struct Inputs Inputs;
typedef struct Method Method;
typedef struct Reward Reward;

typedef struct {
    // These have no bearing on the weights, so a resumed run may change them.
    const char *out, *preset, *snapshot_text;
    int64_t threads, checkpoint_every;
    bool resume, no_match;
    const char *opponent, *opponent_tc;
    int64_t report_games; // negative for as many as there is spare time for

    // From `method_name` on, the flags make up the run's recipe.
    const char *method_name, *model_name, *shape_text, *reward_name, *from;
    int64_t games; // negative when the clock ends the run
    double seconds;
    bool cpu_time; // the seconds are those of processor time, summed over the threads
    int64_t seed;

    // Self-play.
    int64_t nodes, final_nodes, depth, quiescence;
    double temperature, balance, explore;
    int64_t min_opening, max_opening, max_plies;

    // Updates.
    int64_t batch, lag;
    const char *optimiser;
    double step, final_step, weight_decay;
    double lambda, gamma;
    int64_t replay, minibatch, shards;
    double reuse, roots;
    const char *loss;
    int64_t inner, inner_depth, copies;
    double resign, play_out, noisy;
    int64_t average, first_game, keep;
    double critic, anchor;

    // For the methods of docs/methods.md.
    TextList records;
    const char *teacher;
    int64_t teacher_nodes;
    double test_share, kappa;
    int64_t others, fragment;
    double epsilon;
    int64_t playouts, exam;
    const char *judge, *judge_tc, *baseline;
    double judge_threshold;
    int64_t rival_every;

    // What the texts above stand for.
    const Method *method;
    bool writes_policy;
    const Reward *reward;
    Path start_file;                  // of the starting weights, if a new run read them from one
    uint64_t start_checksum;          // of that file's weights, which the start may have outgrown
    Inputs *inputs;                   // see inputs_open
    int64_t snapshots[MAX_SNAPSHOTS]; // the rest are 0
    Buffer recalled;                  // a recipe that the texts may point into
} Settings;

void settings_free(Settings *settings);

// The output file's name followed by `suffix`.
Path settings_path(const Settings *settings, const char *suffix);

// Whether they name a judge, and whether that is another program.
bool has_judge(const Settings *settings);
bool has_outside_judge(const Settings *settings);

// Whether no game ends early or takes a detour. Otherwise only the share `play_out` is spared both.
bool all_play_out(const Settings *settings);

// Whether the run takes the engine's own weights further, rather than any that a flag names.
bool is_plain_run(const Settings *settings);
