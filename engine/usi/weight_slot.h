// Weights that an option names: the value model's, or the policy's.
#pragma once

#include "base/file.h"
#include "eval/weights.h"

// Starts as {0}, but for `is_policy`.
typedef struct {
    bool is_policy;
    Weights *weights;
    Path asked_for, source;
    bool missing; // the built-in ones stand in
    bool announced;
} WeightSlot;

// Keeps the present weights if it fails.
bool weight_slot_load(WeightSlot *slot, const char *name, Error *error);

// Loads `wanted` unless it is there already, and tells the host. True if the weights are new.
// A file that cannot be used is tried again, and named again, at every call.
bool weight_slot_prepare(WeightSlot *slot, const char *wanted);
