#include "search/picker.h"

// A move takes 15 bits, and a rank from -65,536 to 65,535 the rest.
enum { RANK_UNIT = 1 << 15, VICTIM_WEIGHT = 16, MAX_RANK = 65535 };

static inline int32_t ranked_move(int rank, Move move) {
    return clamp_int(rank, -MAX_RANK, MAX_RANK) * RANK_UNIT + move;
}

static inline Move move_of(int32_t ranked) {
    return (Move)(ranked & (RANK_UNIT - 1));
}

// One pass that carries the best move to the end of the list, without a branch to mispredict.
static inline Move take_best(Picker *picker) {
    int32_t *ranked = picker->ranked, best = ranked[--picker->count];
    for (int i = 0; i < picker->count; i++) {
        int32_t other = ranked[i];
        ranked[i] = other < best ? other : best;
        best = other < best ? best : other;
    }
    return move_of(best);
}

static void list_captures(Picker *picker) {
    const Position *position = picker->position;
    Move moves[MAX_MOVES];
    picker->count = (int)(generate_captures(position, picker->coverage, moves) - moves);
    for (int i = 0; i < picker->count; i++) {
        Move move = moves[i];
        int gain = EXCHANGE_VALUES[kind_of(position->board[move_to(move)])] -
                   EXCHANGE_VALUES[move_kind_before(move)] % EXCHANGE_VALUES[KING] / 8;
        int history = *capture_history_of(picker->history, position, move);
        picker->ranked[i] = ranked_move(VICTIM_WEIGHT * gain + history, move);
    }
}

static void find_checking_squares(Picker *picker) {
    const Position *position = picker->position;
    Color them = opponent(position->side);
    Square king = position->king[them];
    Bitboard occupied = occupied_squares(position);
    Bitboard slides = bishop_attacks(king, occupied) | rook_attacks(king, occupied);
    for (Kind kind = PAWN; kind < KINDS; kind++)
        picker->checking_squares[kind] =
            step_attacks(them, kind, king) | (slides & slider_rays(piece_of(them, kind), king));
}

static inline bool checks_directly(const Picker *picker, Move move) {
    return has_square(picker->checking_squares[move_kind(move)], move_to(move));
}

static void drop_all_but_checks(Picker *picker) {
    int kept = 0;
    for (int i = 0; i < picker->count; i++) {
        picker->ranked[kept] = picker->ranked[i];
        kept += checks_directly(picker, move_of(picker->ranked[i]));
    }
    picker->count = kept;
}

static void list_quiets(Picker *picker) {
    const Position *position = picker->position;
    const Coverage *coverage = picker->coverage;
    Move moves[MAX_MOVES];
    picker->count = (int)(generate_quiets(position, coverage, moves) - moves);
    find_checking_squares(picker);
    Bitboard guarded = guarded_squares(position, coverage);
    // A piece on the board attacks its own destination, so it needs a second attacker there.
    const Bitboard hanging[2] = {coverage->theirs & ~coverage->ours_twice,
                                 coverage->theirs & ~coverage->ours};
    for (int i = 0; i < picker->count; i++) {
        Move move = moves[i];
        bool hangs = has_square(hanging[is_drop(move)], move_to(move));
        bool flees = has_square(guarded, move_from(move));
        int rank = (flees & !hangs) * picker->parameters->order_escape +
                   quiet_history_of(&picker->quiet_history, move) -
                   hangs * picker->parameters->order_hanging +
                   (checks_directly(picker, move) & !hangs) * picker->parameters->order_check;
        picker->ranked[i] = ranked_move(rank, move);
    }
    if (picker->quiets == QUIET_CHECKS)
        drop_all_but_checks(picker);
}

void picker_keep_only_checks(Picker *picker) {
    if (picker->quiets == ALL_QUIETS && picker->stage == PICK_QUIETS)
        drop_all_but_checks(picker);
    picker->quiets = QUIET_CHECKS;
}

static Move next_winning_capture(Picker *picker) {
    while (picker->count > 0) {
        Move move = take_best(picker);
        if (move == picker->table_move)
            continue;
        if (exchange_reaches(picker->position, move, 0))
            return move;
        picker->losing[picker->losing_count++] = move;
    }
    return NO_MOVE;
}

static Move next_quiet(Picker *picker) {
    while (picker->count > 0 && picker->quiets != NO_QUIETS) {
        Move move = take_best(picker);
        if (move != picker->table_move)
            return move;
    }
    return NO_MOVE;
}

Move picker_next(Picker *picker) {
    Move move = NO_MOVE;
    switch (picker->stage) {
    case PICK_TABLE_MOVE:
        picker->stage = LIST_CAPTURES;
        if (picker->table_move)
            return picker->table_move;
        // fall through
    case LIST_CAPTURES:
        list_captures(picker);
        picker->stage = PICK_WINNING_CAPTURES;
        // fall through
    case PICK_WINNING_CAPTURES:
        move = next_winning_capture(picker);
        if (move)
            return move;
        if (picker->quiets != NO_QUIETS)
            list_quiets(picker);
        picker->stage = PICK_QUIETS;
        // fall through
    case PICK_QUIETS:
        move = next_quiet(picker);
        if (move)
            return move;
        picker->stage = PICK_LOSING_CAPTURES;
        // fall through
    case PICK_LOSING_CAPTURES:
        if (picker->wants_losing_captures && picker->losing_given < picker->losing_count)
            move = picker->losing[picker->losing_given++];
    }
    return move;
}
