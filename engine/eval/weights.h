// A model together with values for its parameters.
#pragma once

#include "eval/model.h"

// A score of s centipawns means a winning chance of 1 / (1 + exp(-s / WIN_CHANCE_CENTIPAWNS)).
enum { WIN_CHANCE_CENTIPAWNS = 600, TRAINING_NOTE_SIZE = 1024 };

struct Weights {
    const Model *model;
    Shape shape;
    size_t count;
    float *parameters;
    float scale;   // centipawns for each unit of value; methods drift to different units
    int64_t games; // learned from, over all runs
    char training[TRAINING_NOTE_SIZE]; // how, in one line
    void *compiled;                    // the model's own form for searching; see weights_compile
    uint64_t compilation;              // no two calls of weights_compile give the same number
    bool has_policy_head;              // whether the compiled form has learned to rate moves
};

// All parameters zero. The model must take the shape.
Weights *weights_create(const Model *model, const Shape *shape);

// The model's untrained weights, compiled.
Weights *weights_untrained(const Model *model, const Shape *shape, uint64_t seed);

// Not compiled.
Weights *weights_copy(const Weights *weights);

void weights_destroy(Weights *weights);

// Readies the weights for searching, after any change to the parameters. It refuses numbers that
// are not finite, or that integer inference would overflow on.
bool weights_compile(Weights *weights, Error *error);

// Rounds away what the search cannot see of the parameters, which halves the size of their file.
void weights_round(Weights *weights);

// Of the parameters alone.
uint64_t weights_checksum(const Weights *weights);

// Whether they have one model and shape, so that their parameters correspond.
bool weights_same_form(const Weights *one, const Weights *other);

// The scale counts too, because the search's margins are in centipawns.
bool weights_play_alike(const Weights *one, const Weights *other);

// The model's value for the side to move, from scratch and in full precision.
float weights_value(const Weights *weights, const Position *position);
