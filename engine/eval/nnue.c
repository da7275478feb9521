#include "eval/nnue.h"

#include "eval/kernels.h"

#include <string.h>

View nnue_views[2][COLORS][SQUARES + 1];

// For a king on the left half. It mostly stays on its own two ranks, so the zones are finest there.
static const uint8_t ZONES[BOARD_SIZE][3] = {{7, 7, 7}, {7, 7, 7}, {6, 6, 7}, {3, 4, 5}, {0, 1, 2}};

__attribute__((constructor)) static void build_views(void) {
    static uint8_t squares[COLORS][2][SQUARES];
    for (Color viewer = SENTE; viewer < COLORS; viewer++) {
        for (Square square = 0; square < SQUARES; square++) {
            squares[viewer][0][square] = (uint8_t)square_seen_by(viewer, square);
            squares[viewer][1][square] = (uint8_t)square_mirrored(square_seen_by(viewer, square));
        }
        for (Square king = 0; king <= NO_SQUARE; king++) {
            Square seen = king == NO_SQUARE ? square_at(4, 0) : square_seen_by(viewer, king);
            bool mirrored = column_of(seen) > BOARD_SIZE / 2;
            int zone = ZONES[row_of(seen)][column_of(mirrored ? square_mirrored(seen) : seen)];
            nnue_views[0][viewer][king] = (View){viewer, 0, squares[viewer][mirrored]};
            nnue_views[1][viewer][king] = (View){viewer, zone, squares[viewer][mirrored]};
        }
    }
}

int nnue_list_inputs(const View *view, const Position *position, int32_t *inputs) {
    int count = 0;
    // Repetition makes the colours unequal. This input is always on, so it is the bias too.
    inputs[count++] = COLOR_INPUTS + view->viewer;
    for (Bitboard pieces = occupied_squares(position); pieces;) {
        Square square = pop_square(&pieces);
        inputs[count++] = board_input(view, position->board[square], square);
    }
    for (Color owner = SENTE; owner < COLORS; owner++)
        for (Kind kind = PAWN; kind < HAND_KINDS; kind++)
            for (int nth = 0; nth < position->hands[owner][kind]; nth++)
                inputs[count++] = hand_input(view, owner, kind, nth);
    return count;
}

// Appends to the trace the offset of every row in one side's sum. Both sides have equally many.
static void list_rows(const Weights *weights, const Position *position, Color viewer,
                      Trace *trace) {
    NnueLayout layout = nnue_layout(&weights->shape);
    const View *view = nnue_view(&weights->shape, position, viewer);
    int32_t inputs[MAX_ACTIVE_INPUTS];
    int count = nnue_list_inputs(view, position, inputs);
    for (int i = 0; i < count; i++) {
        trace->inputs[trace->input_count++] = inputs[i] * layout.width;
        if (layout.zones > 1)
            trace->inputs[trace->input_count++] =
                ((1 + view->zone) * INPUTS + inputs[i]) * layout.width;
    }
}

// The trace's values are the clipped sums, and then their squares.
static float forward(const Weights *weights, const Position *position, Trace *trace) {
    NnueLayout layout = nnue_layout(&weights->shape);
    size_t width = (size_t)layout.width, units = COLORS * width;
    float *sums = trace->values, *squares = sums + units;
    trace->input_count = 0;
    list_rows(weights, position, position->side, trace);
    list_rows(weights, position, opponent(position->side), trace);
    memset(sums, 0, units * sizeof(float));
    for (int i = 0; i < trace->input_count; i++)
        kernels->add_scaled(sums + (2 * i < trace->input_count ? 0 : width),
                            weights->parameters + trace->inputs[i], 1, width);
    for (size_t i = 0; i < units; i++) {
        float positive = sums[i] > 0 ? sums[i] : 0;
        sums[i] = positive < 1 ? positive : 1;
        squares[i] = sums[i] * sums[i];
    }
    return kernels->dot(squares, weights->parameters + layout.output, units) +
           weights->parameters[layout.bias];
}

static void backward(const Weights *weights, const Trace *trace, float factor, Gradient *gradient) {
    NnueLayout layout = nnue_layout(&weights->shape);
    size_t width = (size_t)layout.width, units = COLORS * width;
    const float *sums = trace->values, *squares = sums + units;
    const float *output = weights->parameters + layout.output;
    *gradient_span(gradient, layout.bias, 1) += factor;
    kernels->add_scaled(gradient_span(gradient, layout.output, units), squares, factor, units);
    __attribute__((aligned(64))) float slopes[COLORS * MAX_ACCUMULATOR];
    for (size_t i = 0; i < units; i++)
        slopes[i] = 2 * (sums[i] == 1 ? 0 : sums[i]) * output[i];
    for (int i = 0; i < trace->input_count; i++)
        kernels->add_scaled(gradient_span(gradient, (size_t)trace->inputs[i], width),
                            slopes + (2 * i < trace->input_count ? 0 : width), factor, width);
}

static size_t parameter_count(const Shape *shape) {
    int width = shape->sizes[0], zones = shape->sizes[1];
    if (width <= 0 || width > MAX_ACCUMULATOR || width % INTEGER_LANES != 0 ||
        (zones != 1 && zones != KING_ZONES) || shape->sizes[2] || shape->sizes[3])
        return 0;
    return nnue_layout(shape).bias + 1;
}

// The outputs start as opposites, so that what one side gains the other loses.
static void initialise(Weights *weights, Random *random) {
    NnueLayout layout = nnue_layout(&weights->shape);
    float *parameters = weights->parameters;
    for (int i = 0; i < INPUTS * layout.width; i++)
        parameters[i] =
            (float)(i < COLOR_INPUTS * layout.width ? 0.04 * random_normal(random) : 0.2);
    float *output = parameters + layout.output;
    for (int i = 0; i < layout.width; i++) {
        output[i] = (float)(0.05 * random_normal(random));
        output[layout.width + i] = -output[i];
    }
}

const Model NNUE_MODEL = {
    .name = "nnue",
    .summary = "a network that the search updates move by move; the strongest",
    .size_names = {"width (32 to 512, in steps of 32)", "king zones (1 or 8)"},
    .default_shape = {{256, 1}},
    // Two such numbers for each of 13 inputs still fit in 16 bits.
    .parameter_limit = 1.23F,
    .step_size = 2e-3F,
    .parameter_count = parameter_count,
    .initialise = initialise,
    .forward = forward,
    .backward = backward,
    .compile = nnue_compile,
    .quick_value = nnue_quick_value,
};
