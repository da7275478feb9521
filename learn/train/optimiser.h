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
bool optimiser_is_sound(const Optimiser *optimiser, size_t count);

// Adam's state takes this many blocks of an archive, and that of plain steps none.
enum { ADAM_BLOCKS = 4 };
void optimiser_archive(Optimiser *optimiser, size_t count, Archive *archive);

// Once before each step, which may then be taken in parts, on several threads.
void optimiser_begin_step(Optimiser *optimiser);

// `ascent` is for the parameters from `first` on, and only those that it touches move.
void optimiser_step(const Optimiser *optimiser, Weights *weights, size_t first,
                    const Gradient *ascent, double step, double weight_decay);
