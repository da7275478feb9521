// Turns a direction of ascent into a change of the weights, by Adam or by a plain step.
#pragma once

#include "base/archive.h"
#include "eval/weights.h"

typedef struct {
    float *mean, *square;          // Adam's running moments; NULL for plain steps
    double mean_fade, square_fade; // the share of each that is still its starting zero
} Optimiser;

Optimiser optimiser_create(size_t count, bool adam);
void optimiser_destroy(Optimiser *optimiser);
void optimiser_archive(Optimiser *optimiser, size_t count, Archive *archive);

// Only the parameters that `ascent` touches move.
void optimiser_step(Optimiser *optimiser, Weights *weights, const Gradient *ascent, double step,
                    double weight_decay);
