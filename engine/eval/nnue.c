// The network in floats, for learning.
#include "eval/nnue.h"

#include "eval/kernels.h"

#include <string.h>

static void add_rows(const Weights *weights, const int32_t *rows, int count, float *sums) {
    float ones[MAX_PIECE_INPUTS + MAX_THREAT_INPUTS];
    for (int i = 0; i < COUNT_OF(ones); i++)
        ones[i] = 1;
    memset(sums, 0, nnue_width(weights) * sizeof(float));
    kernels->mix_rows(sums, weights->parameters, rows, ones, count, nnue_width(weights));
}

// The trace's inputs are the number of the mover's, those, and then the opponent's. Its values are
// the clipped sums, and then their squares.
static float forward(const Weights *weights, const Position *position, Trace *trace) {
    size_t width = nnue_width(weights), units = COLORS * width;
    Coverage coverage = coverage_of(position);
    int32_t *ours = trace->inputs + 1;
    int our_count = nnue_list_pieces(nnue_view(position, position->side), position, ours);
    our_count += nnue_list_threats(position, &coverage, ours + our_count);
    int32_t *theirs = ours + our_count;
    int their_count =
        nnue_list_pieces(nnue_view(position, opponent(position->side)), position, theirs);
    trace->inputs[0] = our_count;
    trace->input_count = 1 + our_count + their_count;

    float *sums = trace->values, *squares = sums + units;
    add_rows(weights, ours, our_count, sums);
    add_rows(weights, theirs, their_count, sums + width);
    for (size_t i = 0; i < units; i++) {
        float positive = sums[i] > 0 ? sums[i] : 0;
        sums[i] = positive < 1 ? positive : 1;
        squares[i] = sums[i] * sums[i];
    }
    const float *output = weights->parameters + INPUTS * width;
    return kernels->dot(squares, output, units) + output[units];
}

static void backward(const Weights *weights, const Trace *trace, float factor, Gradient *gradient) {
    size_t width = nnue_width(weights), units = COLORS * width;
    const float *sums = trace->values, *squares = sums + units;
    const float *output = weights->parameters + INPUTS * width;
    float *output_slopes = gradient_span(gradient, INPUTS * width, units + 1);
    kernels->add_scaled(output_slopes, squares, factor, units);
    output_slopes[units] += factor;

    __attribute__((aligned(64))) float slopes[COLORS * MAX_ACCUMULATOR];
    for (size_t i = 0; i < units; i++)
        slopes[i] = 2 * (sums[i] == 1 ? 0 : sums[i]) * output[i];
    for (int i = 1; i < trace->input_count; i++)
        kernels->add_scaled(gradient_span(gradient, (size_t)trace->inputs[i] * width, width),
                            slopes + (i <= trace->inputs[0] ? 0 : width), factor, width);
}

static size_t parameter_count(const Shape *shape) {
    int width = shape->sizes[0];
    if (width <= 0 || width > MAX_ACCUMULATOR || width % INTEGER_LANES != 0 || shape->sizes[1] ||
        shape->sizes[2] || shape->sizes[3])
        return 0;
    return (INPUTS + COLORS) * (size_t)width + 1;
}

// The outputs start as opposites, so that what one side gains the other loses.
static void initialise(Weights *weights, Random *random) {
    size_t width = nnue_width(weights);
    float *parameters = weights->parameters, *output = parameters + INPUTS * width;
    for (size_t i = 0; i < CONTEST_INPUTS * width; i++)
        parameters[i] = (float)(i < COLOR_INPUTS * width ? 0.04 * random_normal(random) : 0.2);
    for (size_t i = 0; i < width; i++) {
        output[i] = (float)(0.05 * random_normal(random));
        output[width + i] = -output[i];
    }
}

const Model NNUE_MODEL = {
    .name = "nnue",
    .summary = "a network that the search updates move by move; the strongest",
    .size_names = {"width (32 to 512, in steps of 32)"},
    .default_shape = {{256}},
    // The mover's 26 inputs at most then still sum within 16 bits.
    .parameter_limit = 1.23F,
    .step_size = 2e-3F,
    .parameter_count = parameter_count,
    .initialise = initialise,
    .forward = forward,
    .backward = backward,
    .compile = nnue_compile,
    .quick_value = nnue_quick_value,
};
