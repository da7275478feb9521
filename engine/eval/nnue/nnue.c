// The network's value in floats, for learning.
#include "eval/nnue/nnue.h"

#include <string.h>

void nnue_clipped_sum(const float *matrix, const int32_t *rows, int count, size_t width,
                      float *units) {
    float ones[MAX_VIEW_INPUTS + MAX_PIECE_INPUTS];
    for (int i = 0; i < COUNT_OF(ones); i++)
        ones[i] = 1;
    memset(units, 0, width * sizeof(float));
    kernels->mix_rows(units, matrix, rows, ones, count, width);
    for (size_t i = 0; i < width; i++) {
        float positive = units[i] > 0 ? units[i] : 0;
        units[i] = positive < 1 ? positive : 1;
    }
}

// A trace's inputs: the output, each view's rows with the mover's first, and the number and places
// of the products that are not zero.
enum {
    LIST_SIZE = MAX_VIEW_INPUTS + MAX_PIECE_INPUTS,
    LISTS_AT = 1,
    LIVE_COUNT_AT = LISTS_AT + COLORS * LIST_SIZE,
    LIVE_AT,
};
_Static_assert(LIVE_AT + MAX_ACCUMULATOR <= MAX_TRACE_INPUTS, "a trace holds them");

// A trace's values, in widths: each view's clipped sums, all products, the output's weights, and
// the hidden units.
enum { PRODUCTS_AT = COLORS, WEIGHTS_AT, HIDDEN_AT };

static int list_piece_rows(const Weights *weights, const Position *position, Color viewer,
                           int32_t *rows) {
    const View *view = nnue_view(position, viewer);
    int count = nnue_list_pieces(view, position, rows);
    if (nnue_buckets(weights) == 0)
        return count;
    for (int i = 0, offset = bucket_offset(view, position); i < count; i++)
        rows[count + i] = rows[i] + offset;
    return 2 * count;
}

static void list_inputs(const Weights *weights, const Position *position, Trace *trace) {
    Attacks attacks = attacks_of(position);
    int32_t *ours = trace->inputs + LISTS_AT, *theirs = ours + LIST_SIZE;
    int count = nnue_list_threats(position, &attacks, ours, theirs);
    list_piece_rows(weights, position, position->side, ours + count);
    trace->input_count =
        count + list_piece_rows(weights, position, opponent(position->side), theirs + count);
    trace->inputs[0] = nnue_output(position);
}

// Most products are zero, and those neither give to the hidden layer nor learn from it.
static float hidden_forward(const Weights *weights, Trace *trace) {
    const float *parameters = weights->parameters;
    size_t width = nnue_width(weights), size = nnue_hidden_units(weights);
    const float *products = trace->values + PRODUCTS_AT * width;
    float *units = trace->values + HIDDEN_AT * width, *output = units + size, live[MAX_ACCUMULATOR];
    int count = 0;
    for (int i = 0; i < (int)width; i++) {
        trace->inputs[LIVE_AT + count] = i;
        live[count] = products[i];
        count += products[i] != 0;
    }
    trace->inputs[LIVE_COUNT_AT] = count;
    const float *biases = parameters + hidden_bias_at(weights, 0);
    const float *outputs = parameters + hidden_output_at(weights, 0);
    size_t own = (size_t)trace->inputs[0] * size, shared = SHARED_OUTPUT * size;
    for (size_t i = 0; i < size; i++) {
        units[i] = biases[own + i] + biases[shared + i];
        output[i] = outputs[own + i] + outputs[shared + i];
    }
    kernels->mix_rows(units, parameters + hidden_at(weights, 0), trace->inputs + LIVE_AT, live,
                      count, size);
    for (size_t i = 0; i < size; i++)
        units[i] = units[i] > 0 ? (units[i] < HIDDEN_LIMIT ? units[i] : HIDDEN_LIMIT) : 0;
    return kernels->dot(units, output, size);
}

static float forward(const Weights *weights, const Position *position, Trace *trace) {
    const float *parameters = weights->parameters;
    size_t width = nnue_width(weights), half = width / 2;
    float *products = trace->values + PRODUCTS_AT * width;
    float *output = trace->values + WEIGHTS_AT * width;
    list_inputs(weights, position, trace);
    for (size_t view = 0; view < COLORS; view++) {
        float *units = trace->values + view * width;
        nnue_clipped_sum(parameters + VALUE_AT, trace->inputs + LISTS_AT + view * LIST_SIZE,
                         trace->input_count, width, units);
        for (size_t i = 0; i < half; i++)
            products[view * half + i] = units[i] * units[half + i];
    }
    memcpy(output, parameters + output_at(weights, SHARED_OUTPUT), width * sizeof(float));
    kernels->add_scaled(output, parameters + output_at(weights, trace->inputs[0]), 1, width);
    float value = kernels->dot(products, output, width) + parameters[weights->count - 1];
    return nnue_hidden_units(weights) > 0 ? value + hidden_forward(weights, trace) : value;
}

// Adds to each product's slope what it does through the hidden layer.
static void hidden_backward(const Weights *weights, const Trace *trace, float factor,
                            Gradient *gradient, float *product_slopes) {
    size_t width = nnue_width(weights), size = nnue_hidden_units(weights);
    const float *units = trace->values + HIDDEN_AT * width, *output = units + size;
    float slopes[HIDDEN_UNITS];
    for (size_t i = 0; i < size; i++)
        slopes[i] = units[i] > 0 && units[i] < HIDDEN_LIMIT ? output[i] : 0;
    const int outputs[] = {trace->inputs[0], SHARED_OUTPUT};
    for (int i = 0; i < COUNT_OF(outputs); i++) {
        kernels->add_scaled(gradient_span(gradient, hidden_bias_at(weights, outputs[i]), size),
                            slopes, factor, size);
        kernels->add_scaled(gradient_span(gradient, hidden_output_at(weights, outputs[i]), size),
                            units, factor, size);
    }
    const int32_t *live = trace->inputs + LIVE_AT;
    int count = trace->inputs[LIVE_COUNT_AT];
    float through[MAX_ACCUMULATOR], factors[MAX_ACCUMULATOR];
    kernels->dot_rows(through, slopes, weights->parameters + hidden_at(weights, 0), live, count,
                      size);
    for (int i = 0; i < count; i++) {
        product_slopes[live[i]] += through[i];
        factors[i] = factor * trace->values[PRODUCTS_AT * width + (size_t)live[i]];
    }
    kernels->scatter_rows(gradient_span(gradient, hidden_at(weights, 0), width * size), slopes,
                          live, factors, count, size);
}

static void backward(const Weights *weights, const Trace *trace, float factor, Gradient *gradient) {
    size_t width = nnue_width(weights), half = width / 2;
    const int outputs[] = {trace->inputs[0], SHARED_OUTPUT};
    for (int i = 0; i < COUNT_OF(outputs); i++)
        kernels->add_scaled(gradient_span(gradient, output_at(weights, outputs[i]), width),
                            trace->values + PRODUCTS_AT * width, factor, width);
    *gradient_span(gradient, weights->count - 1, 1) += factor;
    float product_slopes[MAX_ACCUMULATOR];
    memcpy(product_slopes, trace->values + WEIGHTS_AT * width, width * sizeof(float));
    if (nnue_hidden_units(weights) > 0)
        hidden_backward(weights, trace, factor, gradient, product_slopes);

    float factors[LIST_SIZE];
    for (int i = 0; i < LIST_SIZE; i++)
        factors[i] = factor;
    for (size_t view = 0; view < COLORS; view++) {
        const float *units = trace->values + view * width;
        const float *output = product_slopes + view * half;
        const int32_t *inputs = trace->inputs + LISTS_AT + view * LIST_SIZE;
        ALIGNED float slopes[MAX_ACCUMULATOR];
        for (size_t i = 0; i < half; i++) {
            slopes[i] = clip_slope(units[i]) * units[half + i] * output[i];
            slopes[half + i] = clip_slope(units[half + i]) * units[i] * output[i];
        }
        gradient_add_to_rows(gradient, VALUE_AT, slopes, inputs, factors, trace->input_count,
                             width);
    }
}

static size_t parameter_count(const Shape *shape) {
    const int width = shape->sizes[0], hidden = shape->sizes[1], buckets = shape->sizes[2];
    if (width <= 0 || width > MAX_ACCUMULATOR || width % INTEGER_LANES != 0 ||
        (hidden != 0 && hidden != HIDDEN_UNITS) || (buckets != 0 && buckets != KING_BUCKETS) ||
        shape_length(shape) > 3)
        return 0;
    return hidden_output_at(&(Weights){.shape = *shape}, OUTPUTS) + 1;
}

// The rows for colours are the biases, which start every unit inside its range.
static void initialise_pieces(float *matrix, size_t width, Random *random) {
    for (size_t i = 0; i < TARGET_INPUTS * width; i++)
        matrix[i] = (float)(i < COLOR_INPUTS * width ? 0.04 * random_normal(random) : 0.2);
}

// The outputs start as opposites, so that what one side gains the other loses.
static void initialise(Weights *weights, Random *random) {
    size_t half = nnue_width(weights) / 2;
    float *output = weights->parameters + output_at(weights, SHARED_OUTPUT);
    initialise_pieces(weights->parameters, POLICY_HEAD_WIDTH, random);
    initialise_pieces(weights->parameters + VALUE_AT, nnue_width(weights), random);
    for (size_t i = 0; i < half; i++) {
        output[i] = (float)(0.05 * random_normal(random));
        output[half + i] = -output[i];
    }
    for (size_t i = hidden_at(weights, 0); i < hidden_bias_at(weights, 0); i++)
        weights->parameters[i] = (float)(0.3 * random_normal(random));
}

// Rows of units and of products both come in two halves, and each half grows at its end.
static void copy_halves(float *wider, size_t new_size, const float *narrower, size_t old_size) {
    memcpy(wider, narrower, old_size / 2 * sizeof(float));
    memcpy(wider + new_size / 2, narrower + old_size / 2, old_size / 2 * sizeof(float));
}

static void inherit_hidden_layer(Weights *larger, const Weights *smaller) {
    size_t size = nnue_width(larger) * HIDDEN_UNITS;
    float *matrix = larger->parameters + hidden_at(larger, 0);
    memset(matrix, 0, size * sizeof(float));
    copy_halves(matrix, size, smaller->parameters + hidden_at(smaller, 0),
                nnue_width(smaller) * HIDDEN_UNITS);
    memcpy(matrix + size, smaller->parameters + hidden_bias_at(smaller, 0),
           (size_t)2 * OUTPUTS * HIDDEN_UNITS * sizeof(float));
}

// What is new starts without effect, so the larger network plays as the smaller one did.
static bool inherit(Weights *larger, const Weights *smaller) {
    if (nnue_width(larger) < nnue_width(smaller) || nnue_buckets(larger) < nnue_buckets(smaller) ||
        nnue_hidden_units(larger) < nnue_hidden_units(smaller))
        return false;
    memcpy(larger->parameters, smaller->parameters, VALUE_AT * sizeof(float));
    memset(larger->parameters + output_at(larger, SHARED_OUTPUT), 0,
           nnue_width(larger) * sizeof(float));
    for (int row = 0; row < INPUTS + OUTPUTS + nnue_buckets(smaller) * BUCKET_ROWS; row++)
        copy_halves(larger->parameters + input_at(larger, row), nnue_width(larger),
                    smaller->parameters + input_at(smaller, row), nnue_width(smaller));
    if (nnue_hidden_units(smaller) > 0)
        inherit_hidden_layer(larger, smaller);
    larger->parameters[larger->count - 1] = smaller->parameters[smaller->count - 1];
    return true;
}

const Model NNUE_MODEL = {
    .name = "nnue",
    .summary = "a network that the search updates move by move; the strongest",
    .size_names = {"width (64 to 512, in steps of 64)", "hidden units (0 or 32)",
                   "king buckets (0 or 15)"},
    .default_shape = {{192}},
    // MAX_VIEW_INPUTS of them then still sum within 16 bits.
    .parameter_limit = 1.625F,
    .step_size = 2e-3,
    .parameter_count = parameter_count,
    .initialise = initialise,
    .inherit = inherit,
    .forward = forward,
    .backward = backward,
    .compile = nnue_compile,
    .quick_value = nnue_quick_value,
    .grain = 1.0F / FIXED_ONE,
    .round_coarsely = nnue_round_inputs,
    .learn_move = nnue_learn_move,
    .rate_moves = nnue_rate_moves,
};
