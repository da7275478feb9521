// The network in integers, as compile.c leaves it for inference.c.
//
// A search waits mostly for rows of weights to come from memory, so the rows for inputs hold a byte
// a weight. Each unit counts its bytes in a grain of its own, the finest that its largest weight
// allows. All else is in 16 bits, as multiples of 1 / FIXED_ONE.
#pragma once

#include "eval/nnue/nnue.h"

typedef struct {
    ALIGNED int16_t policy_grains[POLICY_HEAD_WIDTH];
    int16_t policy_inputs[MOVER_INPUTS * POLICY_HEAD_WIDTH / 2];
    int16_t policy_moves[MOVE_ROWS * POLICY_HEAD_WIDTH];

    // For each two products, each hidden unit's two weights side by side.
    int16_t hidden[MAX_ACCUMULATOR * HIDDEN_UNITS];
    // Each output's rows have taken in the ones that all share.
    int16_t hidden_biases[SHARED_OUTPUT][HIDDEN_UNITS], hidden_outputs[SHARED_OUTPUT][HIDDEN_UNITS];
    int16_t outputs[SHARED_OUTPUT][MAX_ACCUMULATOR];

    int16_t grains[MAX_ACCUMULATOR];
    int16_t no_input[MAX_ACCUMULATOR / 2]; // a row of zeros
    // Numbered as the parameters' rows are. A king bucket's have taken in the pieces' own.
    int16_t inputs[];
} CompiledNetwork;
