// From the floats that learn to the integers that search.
#include "base/memory.h"
#include "eval/nnue/compiled.h"

#include <math.h>

// Gives a row of weights, which it may make in `scratch`; NULL if no input has that number.
typedef const float *RowReader(const Weights *weights, int row, float *scratch);

static inline int rounded(float value) {
    return (int)(value + copysignf(0.5F, value));
}

static const float *policy_row(const Weights *weights, int row, float *scratch) {
    (void)scratch;
    return weights->parameters + (size_t)row * POLICY_HEAD_WIDTH;
}

static inline int value_rows(const Weights *weights) {
    return INPUTS + OUTPUTS + nnue_buckets(weights) * BUCKET_ROWS;
}

// The piece's own row, for one of a king bucket's.
static inline const float *shared_row(const Weights *weights, int row) {
    return weights->parameters + input_at(weights, (row - INPUTS - OUTPUTS) % BUCKET_ROWS);
}

static inline float within_limit(float value, float limit) {
    float capped = value < limit ? value : limit;
    return capped > -limit ? capped : -limit;
}

// A king bucket's row takes in the piece's own, within the limit that rules out overflow.
static const float *value_row(const Weights *weights, int row, float *scratch) {
    const float *own = weights->parameters + input_at(weights, row);
    if (row < INPUTS + OUTPUTS)
        return row < INPUTS ? own : NULL;
    const float *shared = shared_row(weights, row), limit = weights->model->parameter_limit;
    for (size_t i = 0; i < nnue_width(weights); i++)
        scratch[i] = within_limit(own[i] + shared[i], limit);
    return scratch;
}

static void choose_grains(const Weights *weights, RowReader *read, int rows, int width,
                          int16_t *grains) {
    float scratch[MAX_ACCUMULATOR], largest[MAX_ACCUMULATOR] = {0};
    for (int row = 0; row < rows; row++) {
        const float *values = read(weights, row, scratch);
        for (int i = 0; values && i < width; i++)
            largest[i] = fabsf(values[i]) > largest[i] ? fabsf(values[i]) : largest[i];
    }
    // Powers of two, so that weights which have been rounded to their grains get the same again.
    for (int i = 0; i < width; i++)
        for (grains[i] = 1; largest[i] * FIXED_ONE > (float)(grains[i] * INT8_MAX);)
            grains[i] *= 2;
}

static void pack_rows(const Weights *weights, RowReader *read, int rows, int width, int16_t *grains,
                      int16_t *packed) {
    choose_grains(weights, read, rows, width, grains);
    float scratch[MAX_ACCUMULATOR], factors[MAX_ACCUMULATOR] = {0};
    for (int i = 0; i < width; i++)
        factors[i] = FIXED_ONE / (float)grains[i];
    const int half = width / 2;
    for (int row = 0; row < rows; row++, packed += half) {
        const float *values = read(weights, row, scratch);
        for (int i = 0; values && i < half; i++)
            packed[i] = pack_pair(rounded(values[i] * factors[i]),
                                  rounded(values[half + i] * factors[half + i]));
    }
}

// `rows` has one for each output, and then the one that all share.
static void merge_output_row(int16_t *merged, const float *rows, int output, size_t width) {
    for (size_t i = 0; i < width; i++)
        merged[i] = (int16_t)(rounded(rows[(size_t)output * width + i] * FIXED_ONE) +
                              rounded(rows[SHARED_OUTPUT * width + i] * FIXED_ONE));
}

static void compile_hidden_layer(const Weights *weights, CompiledNetwork *network) {
    const float *parameters = weights->parameters;
    for (size_t row = 0; row < nnue_width(weights); row++)
        for (size_t unit = 0; unit < HIDDEN_UNITS; unit++)
            network->hidden[(row / 2 * HIDDEN_UNITS + unit) * 2 + row % 2] =
                (int16_t)rounded(parameters[hidden_at(weights, row) + unit] * FIXED_ONE);
    for (int output = 0; output < SHARED_OUTPUT; output++) {
        merge_output_row(network->hidden_biases[output], parameters + hidden_bias_at(weights, 0),
                         output, HIDDEN_UNITS);
        merge_output_row(network->hidden_outputs[output], parameters + hidden_output_at(weights, 0),
                         output, HIDDEN_UNITS);
    }
}

// Returns whether it has learned anything.
static bool compile_policy_head(const Weights *weights, CompiledNetwork *network) {
    pack_rows(weights, policy_row, MOVER_INPUTS, POLICY_HEAD_WIDTH, network->policy_grains,
              network->policy_inputs);
    const float *moves = weights->parameters + POLICY_HEAD_MOVES_AT;
    int any = 0;
    for (int i = 0; i < COUNT_OF(network->policy_moves); i++)
        any |= network->policy_moves[i] = (int16_t)rounded(moves[i] * FIXED_ONE);
    return any != 0;
}

void nnue_compile(Weights *weights) {
    const size_t width = nnue_width(weights);
    const int rows = value_rows(weights);
    if (!weights->compiled)
        weights->compiled =
            memory_get(sizeof(CompiledNetwork) + (size_t)rows * width / 2 * sizeof(int16_t));
    CompiledNetwork *network = weights->compiled;
    pack_rows(weights, value_row, rows, (int)width, network->grains, network->inputs);
    for (int i = 0; i < COUNT_OF(network->no_input); i++)
        network->no_input[i] = pack_pair(0, 0);
    for (int output = 0; output < SHARED_OUTPUT; output++)
        merge_output_row(network->outputs[output], weights->parameters + output_at(weights, 0),
                         output, width);
    if (nnue_hidden_units(weights) > 0)
        compile_hidden_layer(weights, network);
    weights->has_policy_head = compile_policy_head(weights, network);
}

static inline float to_grain(float value, int grain) {
    return (float)(rounded(value * FIXED_ONE / (float)grain) * grain) / FIXED_ONE;
}

static void round_rows(float *matrix, size_t rows, size_t width, const int16_t *grains) {
    for (size_t i = 0; i < rows * width; i++)
        matrix[i] = to_grain(matrix[i], grains[i % width]);
}

void nnue_round_inputs(Weights *weights) {
    const size_t width = nnue_width(weights);
    int16_t grains[MAX_ACCUMULATOR] = {0};
    choose_grains(weights, policy_row, MOVER_INPUTS, POLICY_HEAD_WIDTH, grains);
    round_rows(weights->parameters, MOVER_INPUTS, POLICY_HEAD_WIDTH, grains);
    choose_grains(weights, value_row, value_rows(weights), (int)width, grains);
    // Of a king bucket's rows, the search sees only their sums with the pieces' own.
    for (int row = INPUTS + OUTPUTS; row < value_rows(weights); row++) {
        float sums[MAX_ACCUMULATOR] = {0}, *own = weights->parameters + input_at(weights, row);
        const float *shared = shared_row(weights, row);
        value_row(weights, row, sums);
        for (size_t i = 0; i < width; i++)
            own[i] = within_limit(to_grain(sums[i], grains[i]) - to_grain(shared[i], grains[i]),
                                  weights->model->parameter_limit);
    }
    round_rows(weights->parameters + VALUE_AT, INPUTS, width, grains);
}
