// The policy head in floats, for learning. A position gives POLICY_HEAD_WIDTH units, a quiet move
// gives as many weights, and the move's rating is their dot product. It shares no parameter with
// the value, whose accuracy would pay for that.
#include "base/maths.h"
#include "eval/nnue/nnue.h"
#include "shogi/moves.h"

#include <string.h>

// Moves share many of their rows, so each row is worked on once.
typedef struct {
    ALIGNED float units[POLICY_HEAD_WIDTH];
    int input_count, move_count, row_count;
    int32_t inputs[MAX_VIEW_INPUTS];
    int32_t rows[MOVE_ROWS];                    // that any move has
    int32_t places[MAX_MOVES * ROWS_OF_A_MOVE]; // of each move's rows among those
    float chances[MAX_MOVES];
} PolicyHeadTrace;

// Turns the moves' rows, which `places` holds at first, into their places in a list without
// repeats.
static void share_rows(PolicyHeadTrace *trace) {
    int16_t numbers[MOVE_ROWS] = {0}; // from 1
    int count = 0;
    for (int i = 0; i < trace->move_count * ROWS_OF_A_MOVE; i++) {
        int32_t row = trace->rows[count] = trace->places[i];
        count += numbers[row] == 0;
        numbers[row] = (int16_t)(numbers[row] ? numbers[row] : count);
        trace->places[i] = numbers[row] - 1;
    }
    trace->row_count = count;
}

static void forward(const Weights *weights, PolicyHeadTrace *trace) {
    nnue_clipped_sum(weights->parameters, trace->inputs, trace->input_count, POLICY_HEAD_WIDTH,
                     trace->units);
    float ratings[MOVE_ROWS];
    kernels->dot_rows(ratings, trace->units, weights->parameters + POLICY_HEAD_MOVES_AT,
                      trace->rows, trace->row_count, POLICY_HEAD_WIDTH);
    const int32_t *place = trace->places;
    for (int move = 0; move < trace->move_count; move++) {
        trace->chances[move] = 0;
        for (int i = 0; i < ROWS_OF_A_MOVE; i++)
            trace->chances[move] += ratings[*place++];
    }
    quick_softmax(trace->chances, trace->move_count);
}

static void backward(const Weights *weights, const PolicyHeadTrace *trace, int best,
                     Gradient *gradient) {
    float errors[MOVE_ROWS], ones[MAX_VIEW_INPUTS];
    memset(errors, 0, (size_t)trace->row_count * sizeof(float));
    const int32_t *place = trace->places;
    for (int move = 0; move < trace->move_count; move++)
        for (int i = 0; i < ROWS_OF_A_MOVE; i++)
            errors[*place++] += (float)(move == best) - trace->chances[move];
    gradient_add_to_rows(gradient, POLICY_HEAD_MOVES_AT, trace->units, trace->rows, errors,
                         trace->row_count, POLICY_HEAD_WIDTH);
    ALIGNED float slopes[POLICY_HEAD_WIDTH] = {0};
    kernels->mix_rows(slopes, weights->parameters + POLICY_HEAD_MOVES_AT, trace->rows, errors,
                      trace->row_count, POLICY_HEAD_WIDTH);
    for (int i = 0; i < POLICY_HEAD_WIDTH; i++)
        slopes[i] *= clip_slope(trace->units[i]);
    for (int i = 0; i < MAX_VIEW_INPUTS; i++)
        ones[i] = 1;
    gradient_add_to_rows(gradient, 0, slopes, trace->inputs, ones, trace->input_count,
                         POLICY_HEAD_WIDTH);
}

// A capture, or a move that the search never tries, teaches nothing.
float nnue_learn_move(const Weights *weights, const Position *position, Move best,
                      Gradient *gradient) {
    if (is_capture(position, best))
        return 0;
    Attacks attacks = attacks_of(position);
    Move moves[MAX_MOVES];
    PolicyHeadTrace trace;
    trace.move_count = (int)(generate_quiets(position, &attacks, moves) - moves);
    int place = 0;
    while (place < trace.move_count && moves[place] != best)
        place++;
    if (place == trace.move_count)
        return 0;
    trace.input_count = nnue_list_policy_inputs(position, &attacks, trace.inputs);
    nnue_list_move_rows(position, &attacks, moves, trace.move_count, trace.places);
    share_rows(&trace);
    forward(weights, &trace);
    backward(weights, &trace, place, gradient);
    return (float)portable_log(trace.chances[place]);
}
