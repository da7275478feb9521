// The network in 16-bit integers. A move changes at most four inputs, so each side's sum comes
// from the parent position's, unless the move changes that side's view.
#include "base/memory.h"
#include "eval/kernels.h"
#include "eval/nnue.h"

#include <math.h>

// The compiled form is the output weights, and then each zone's rows with the shared ones added.
static inline const int16_t *zone_rows(const Weights *weights, int zone) {
    return (const int16_t *)weights->compiled +
           (ptrdiff_t)(COLORS + zone * INPUTS) * weights->shape.sizes[0];
}

static int16_t to_fixed(float value) {
    return (int16_t)(int)(value * FIXED_ONE + copysignf(0.5F, value));
}

void nnue_compile(Weights *weights) {
    NnueLayout layout = nnue_layout(&weights->shape);
    size_t units = COLORS * (size_t)layout.width, zone_size = INPUTS * (size_t)layout.width;
    if (!weights->compiled)
        weights->compiled =
            memory_get((units + (size_t)layout.zones * zone_size) * sizeof(int16_t));
    int16_t *out = weights->compiled;
    const float *shared = weights->parameters;
    for (size_t i = 0; i < units; i++)
        *out++ = to_fixed(weights->parameters[layout.output + i]);
    for (size_t zone = 1; zone <= (size_t)layout.zones; zone++)
        for (size_t i = 0; i < zone_size; i++)
            *out++ =
                to_fixed(layout.zones > 1 ? shared[i] + shared[zone * zone_size + i] : shared[i]);
}

static void sum_afresh(const Weights *weights, EvalFrame *frame, const View *view) {
    ptrdiff_t width = weights->shape.sizes[0];
    int32_t inputs[MAX_ACTIVE_INPUTS];
    const int16_t *rows[MAX_ACTIVE_INPUTS], *first_row = zone_rows(weights, view->zone);
    int count = nnue_list_inputs(view, frame->position, inputs);
    for (int i = 0; i < count; i++)
        rows[i] = first_row + inputs[i] * width;
    kernels->sum_rows(frame->sums + view->viewer * width, rows, count, (int)width);
}

static inline void sum_from_parent(const Weights *weights, EvalFrame *frame, const View *view) {
    static const __attribute__((aligned(64))) int16_t NOTHING[MAX_ACCUMULATOR];
    ptrdiff_t width = weights->shape.sizes[0];
    const EvalFrame *parent = frame - 1;
    const Position *before = parent->position;
    const int16_t *first_row = zone_rows(weights, view->zone);
    const int16_t *rows[4] = {NOTHING, NOTHING, NOTHING, NOTHING};
    if (frame->move != NO_MOVE) {
        Color mover = before->side;
        Square from = move_from(frame->move), to = move_to(frame->move);
        Kind kind = kind_of(frame->position->board[to]);
        int left = is_drop(frame->move)
                       ? hand_input(view, mover, kind, before->hands[mover][kind] - 1)
                       : board_input(view, before->board[from], from);
        rows[0] = first_row + board_input(view, piece_of(mover, kind), to) * width;
        rows[2] = first_row + left * width;
        if (before->board[to] != NO_PIECE) {
            Kind won = unpromoted(kind_of(before->board[to]));
            rows[1] = first_row + hand_input(view, mover, won, before->hands[mover][won]) * width;
            rows[3] = first_row + board_input(view, before->board[to], to) * width;
        }
    }
    ptrdiff_t side = view->viewer * width;
    kernels->shift_rows(frame->sums + side, parent->sums + side, rows, (int)width);
}

static inline bool keeps_view(const Weights *weights, const EvalFrame *frame, const View *view) {
    const View *before = nnue_view(&weights->shape, frame[-1].position, view->viewer);
    return before->zone == view->zone && before->squares == view->squares;
}

static void bring_up_to_date(const Weights *weights, EvalFrame *frame) {
    if (!frame->is_root && !frame[-1].summed)
        bring_up_to_date(weights, frame - 1);
    for (Color viewer = SENTE; viewer < COLORS; viewer++) {
        const View *view = nnue_view(&weights->shape, frame->position, viewer);
        if (!frame->is_root && keeps_view(weights, frame, view))
            sum_from_parent(weights, frame, view);
        else
            sum_afresh(weights, frame, view);
    }
    frame->summed = true;
}

float nnue_quick_value(const Weights *weights, EvalFrame *frame) {
    if (!frame->summed)
        bring_up_to_date(weights, frame);
    ptrdiff_t width = weights->shape.sizes[0];
    Color mover = frame->position->side;
    int32_t total =
        kernels->activate_dot(frame->sums + mover * width, frame->sums + opponent(mover) * width,
                              weights->compiled, (int)width);
    return (float)total / (FIXED_ONE * FIXED_ONE) + weights->parameters[weights->count - 1];
}
