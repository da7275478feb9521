// The network in integers, for the search. A move changes at most four of the inputs for
// pieces, so each side's sum comes from the parent position's, unless the move mirrors that side's
// view or changes its king bucket. Threats change too much to follow, and are added afresh.
#include "eval/nnue/compiled.h"

#include <string.h>

static const ALIGNED int16_t NOTHING[MAX_ACCUMULATOR];

static inline const CompiledNetwork *network_of(const Weights *weights) {
    return weights->compiled;
}

static inline const int16_t *row(const Weights *weights, int input) {
    return network_of(weights)->inputs + (size_t)input * (nnue_width(weights) / 2);
}

// Three cache lines are the whole row at the default width, and the start of a wider one.
static inline void prefetch_row(const Weights *weights, int input) {
    for (ptrdiff_t line = 0; line < 3; line++)
        __builtin_prefetch((const char *)row(weights, input) + 64 * line);
}

static inline int16_t *sums_of(const Weights *weights, EvalFrame *frame, Color viewer) {
    return frame->sums + (size_t)viewer * nnue_width(weights);
}

// Where the rows for pieces begin, for this view of the position.
static inline int first_row(const Weights *weights, const Position *position, const View *view) {
    return nnue_buckets(weights) > 0 ? bucket_offset(view, position) : 0;
}

static void sum_afresh(const Weights *weights, EvalFrame *frame, const View *view) {
    int first = first_row(weights, frame->position, view);
    int32_t inputs[MAX_PIECE_INPUTS];
    int count = nnue_list_pieces(view, frame->position, inputs);
    kernels->sum_rows(sums_of(weights, frame, view->viewer), NOTHING, row(weights, first), inputs,
                      count, (int)nnue_width(weights));
}

static inline void sum_from_parent(const Weights *weights, EvalFrame *frame, const View *view) {
    const Position *before = frame[-1].position;
    const int16_t *none = network_of(weights)->no_input, *rows[4] = {none, none, none, none};
    if (frame->move != NO_MOVE) {
        int first = first_row(weights, before, view);
        Color mover = before->side;
        Square from = move_from(frame->move), to = move_to(frame->move);
        Kind kind = kind_of(frame->position->board[to]);
        rows[0] = row(weights, first + board_input(view, piece_of(mover, kind), to));
        rows[2] = row(weights,
                      first + (is_drop(frame->move)
                                   ? hand_input(view, mover, kind, before->hands[mover][kind] - 1)
                                   : board_input(view, before->board[from], from)));
        if (before->board[to] != NO_PIECE) {
            Kind won = unpromoted(kind_of(before->board[to]));
            rows[1] = row(weights, first + hand_input(view, mover, won, before->hands[mover][won]));
            rows[3] = row(weights, first + board_input(view, before->board[to], to));
        }
    }
    kernels->shift_rows(sums_of(weights, frame, view->viewer),
                        sums_of(weights, frame - 1, view->viewer), rows, (int)nnue_width(weights));
}

static inline bool keeps_rows(const Weights *weights, const EvalFrame *frame, const View *view) {
    const Position *before = frame[-1].position;
    return nnue_buckets(weights) > 0
               ? before->king[view->viewer] == frame->position->king[view->viewer]
               : view == nnue_view(before, view->viewer);
}

static inline bool equals_refresh(const Weights *weights, EvalFrame *frame, const View *view) {
    EvalFrame fresh;
    fresh.position = frame->position;
    sum_afresh(weights, &fresh, view);
    return memcmp(sums_of(weights, &fresh, view->viewer), sums_of(weights, frame, view->viewer),
                  nnue_width(weights) * sizeof(int16_t)) == 0;
}

static void bring_up_to_date(const Weights *weights, EvalFrame *frame) {
    if (!frame->is_root && !frame[-1].summed)
        bring_up_to_date(weights, frame - 1);
    for (Color viewer = SENTE; viewer < COLORS; viewer++) {
        const View *view = nnue_view(frame->position, viewer);
        if (!frame->is_root && keeps_rows(weights, frame, view))
            sum_from_parent(weights, frame, view);
        else
            sum_afresh(weights, frame, view);
        ASSERT(equals_refresh(weights, frame, view));
    }
    frame->summed = true;
}

float nnue_quick_value(const Weights *weights, EvalFrame *frame) {
    const CompiledNetwork *network = network_of(weights);
    const Position *position = frame->position;
    int32_t threats[COLORS][MAX_THREAT_INPUTS];
    int count = nnue_list_threats(position, &frame->attacks, threats[0], threats[1]);
    // The threats' rows arrive while those of the move are summed.
    for (int i = 0; i < count; i++) {
        prefetch_row(weights, threats[0][i]);
        prefetch_row(weights, threats[1][i]);
    }
    if (!frame->summed)
        bring_up_to_date(weights, frame);
    int width = (int)nnue_width(weights);
    ALIGNED int16_t sums[COLORS][MAX_ACCUMULATOR];
    for (int turn = 0; turn < COLORS; turn++)
        kernels->sum_rows(sums[turn], sums_of(weights, frame, position->side ^ turn),
                          row(weights, 0), threats[turn], count, width);
    ALIGNED int16_t products[MAX_ACCUMULATOR];
    int output = nnue_output(position);
    int32_t total = kernels->activate_dot(products, sums[0], sums[1], network->grains,
                                          network->outputs[output], width);
    float value =
        (float)total / (PRODUCT_ONE * FIXED_ONE) + weights->parameters[weights->count - 1];
    if (nnue_hidden_units(weights) == 0)
        return value;
    total = kernels->hidden_dot(products, network->hidden, network->hidden_biases[output],
                                network->hidden_outputs[output], width);
    return value + (float)total / (FIXED_ONE * FIXED_ONE);
}

// Few nodes get as far as their quiet moves, so the policy head's sums are made afresh.
void nnue_rate_moves(const Weights *weights, const EvalFrame *frame, const Move *moves, int count,
                     int32_t *ratings) {
    const Position *position = frame->position;
    const CompiledNetwork *network = network_of(weights);
    int32_t inputs[MAX_VIEW_INPUTS], rows[MAX_MOVES * ROWS_OF_A_MOVE];
    int input_count = nnue_list_policy_inputs(position, &frame->attacks, inputs);
    ALIGNED int16_t sums[POLICY_HEAD_WIDTH];
    kernels->sum_rows(sums, NOTHING, network->policy_inputs, inputs, input_count,
                      POLICY_HEAD_WIDTH);
    nnue_list_move_rows(position, &frame->attacks, moves, count, rows);
    kernels->rate_rows(ratings, sums, network->policy_grains, network->policy_moves, rows, count);
}
