// A model turns a position into a value, and can say how each parameter bears on that value.
// Every learning method and every player works through this interface alone.
#pragma once

#include "base/random.h"
#include "eval/gradient.h"
#include "shogi/attacks.h"

enum {
    SHAPE_SIZES = 4,
    MAX_TRACE_INPUTS = 640,
    MAX_TRACE_VALUES = 3 * 4096,
    MAX_ACCUMULATOR = 512,
};

// Layer widths and the like. Each model gives them its own meaning; unused ones are zero.
typedef struct {
    int32_t sizes[SHAPE_SIZES];
} Shape;

// The number of sizes, up to the last that is not zero.
static inline int shape_length(const Shape *shape) {
    int length = SHAPE_SIZES;
    while (length > 0 && shape->sizes[length - 1] == 0)
        length--;
    return length;
}

// What a forward pass leaves for the backward pass.
typedef struct {
    ALIGNED float values[MAX_TRACE_VALUES];
    int32_t inputs[MAX_TRACE_INPUTS];
    int input_count;
} Trace;

// One position on a search's path. Frames lie in an array, each right after its parent.
typedef struct {
    const Position *position;
    Attacks attacks;
    Move move; // that led here; NO_MOVE for a pass
    bool is_root;
    bool summed; // whether `sums` is up to date
    ALIGNED int16_t sums[COLORS * MAX_ACCUMULATOR];
} EvalFrame;

typedef struct Weights Weights;

typedef struct {
    const char *name;
    const char *summary;
    const char *size_names[SHAPE_SIZES];
    Shape default_shape;
    float parameter_limit; // no parameter may be larger than this, or smaller than its negative
    double step_size;      // one at which Adam trains this model well
    bool gives_moves;      // in place of a value: it has the passes in policy.h, not those below

    // Zero for a shape that the model cannot take.
    size_t (*parameter_count)(const Shape *shape);
    void (*initialise)(Weights *weights, Random *random);
    // Optional: gives untrained weights all that weights of a smaller shape know, if it can.
    bool (*inherit)(Weights *larger, const Weights *smaller);

    // The value for the side to move. Its tanh is on the scale of the game's result.
    float (*forward)(const Weights *weights, const Position *position, Trace *trace);
    // Adds `factor` times the gradient of the value that `forward` last left in `trace`.
    void (*backward)(const Weights *weights, const Trace *trace, float factor, Gradient *gradient);

    // Optional: a faster form of `forward` for the search, and what builds `compiled` for it.
    void (*compile)(Weights *weights);
    float (*quick_value)(const Weights *weights, EvalFrame *frame);
    float grain;                              // that form sees only multiples of this
    void (*round_coarsely)(Weights *weights); // the parameters of which it sees still less

    // Optional: a policy head to the quiet moves, whose chances are the softmax of its ratings.
    // `learn_move` returns the log of the chance of `best`, and adds that log's gradient.
    float (*learn_move)(const Weights *weights, const Position *position, Move best,
                        Gradient *gradient);
    void (*rate_moves)(const Weights *weights, const EvalFrame *frame, const Move *moves, int count,
                       int32_t *ratings); // in units of 1 / RATING_ONE
} Model;

// NULL past the last model, or for an unknown name.
const Model *model_at(int index);
const Model *model_named(const char *name);
