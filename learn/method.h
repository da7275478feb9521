// A method is games in, gradient out. Its two halves run on different threads, and nothing but the
// episode passes between them.
#pragma once

#include "learn/episode.h"
#include "learn/settings.h"

typedef struct Actor Actor;     // learn/play/selfplay.h
typedef struct Learner Learner; // learn/train/learner.h

enum { MAX_EXTRA_MEASURES = 4 };

// Groups for a method's `flags`.
#define SEARCH_FLAGS "nodes final-nodes depth quiescence "
#define REPLAY_FLAGS "replay reuse minibatch "
#define TREE_FLAGS "inner inner-depth balance explore resign play-out "
#define TD_FLAGS REPLAY_FLAGS "lambda roots copies noisy loss keep "
#define RECORD_FLAGS "records teacher teacher-nodes "

struct Method {
    const char *name;
    const char *summary;
    const char *measure; // what `learn` returns, for the progress line
    bool searches;       // move values come from a searched leaf, not from just after the move
    bool stays_local;    // its games need files that only rank 0 has, so other ranks play none
    bool trains_policy;  // and no value model

    // The flags that it reads, besides those that every method does, with spaces between them.
    const char *flags;
    const char *critic_flags; // optional: those that it reads only with a --critic
    const char *const *paper; // optional: the flags of --preset paper, and then NULL

    void (*set_defaults)(Settings *settings, const Weights *start);
    bool (*check)(const Settings *settings, Error *error); // optional

    // Plays the game that the actor is set up for.
    void (*play)(Actor *actor, Episode *episode);
    // Changes the learner's weights by one batch of games, and returns the measure.
    double (*learn)(Learner *learner, const Episode *episodes, int count);

    // Optional: whether the memory and replay that came from a checkpoint are fit for `learn`.
    bool (*state_is_sound)(const Learner *learner);

    // Optional: more columns for the log and charts for the report, such as a held-out loss.
    // `assess` gives their values for the newest weights, and must not bear on later learning.
    const char *extra_measures[MAX_EXTRA_MEASURES];
    void (*assess)(Learner *learner, double *values);
};

// NULL past the last method, or for an unknown name.
const Method *method_at(int index);
const Method *method_named(const char *name);
