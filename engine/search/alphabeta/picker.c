#include "search/alphabeta/picker.h"

enum { RANK_UNIT = 1 << 10, VICTIM_WEIGHT = 16 };
enum { GONE = INT32_MIN }; // the rank of a move that has been given or dropped
_Static_assert((int)MAX_MOVES <= RANK_UNIT, "a move's place fits under its rank");

// Most moves are refuted sooner than their entries could come from memory, so those are asked for
// while the moves are ranked.
static inline void set_rank(Picker *picker, int place, int rank) {
    picker->ranked[place] = rank * RANK_UNIT + place;
    prefetch_node(picker->table, picker->cache,
                  position_key_after(picker->position, picker->moves[place]));
}

// Begins a stage with the moves up to `end`.
static inline void set_list(Picker *picker, const Move *end) {
    picker->listed = picker->left = (int)(end - picker->moves);
    for (int lane = 0; lane < PICKER_LANES; lane++)
        picker->ranked[picker->listed + lane] = GONE;
}

// Nothing is moved, so the compiler can compare several ranks at once, and without a branch.
static inline int take_best(Picker *picker) {
    int32_t best[PICKER_LANES] = {GONE, GONE, GONE, GONE};
    for (int i = 0; i < picker->listed; i += PICKER_LANES)
        for (int lane = 0; lane < PICKER_LANES; lane++)
            best[lane] = max_int(best[lane], picker->ranked[i + lane]);
    int place = max_int(max_int(best[0], best[1]), max_int(best[2], best[3])) & (RANK_UNIT - 1);
    picker->ranked[place] = GONE;
    picker->left--;
    return place;
}

static inline void drop_if(Picker *picker, int place, bool unwanted) {
    picker->left -= unwanted & (picker->ranked[place] != GONE);
    picker->ranked[place] = unwanted ? GONE : picker->ranked[place];
}

static void list_captures(Picker *picker) {
    const Position *position = picker->position;
    Move *moves = picker->moves;
    set_list(picker, generate_captures(position, picker->attacks, moves));
    for (int i = 0; i < picker->listed; i++) {
        Move move = moves[i];
        int gain = EXCHANGE_VALUES[kind_of(position->board[move_to(move)])] -
                   EXCHANGE_VALUES[move_kind_before(move)] % EXCHANGE_VALUES[KING] / 8;
        int history = *capture_history_of(picker->history, position, move);
        int check = gives_check(position, move) * picker->parameters->order_checking_capture;
        set_rank(picker, i, VICTIM_WEIGHT * gain + history + check);
    }
}

static inline bool checks_directly(const Bitboard *checking, Move move) {
    return has_square(checking[move_kind(move)], move_to(move));
}

static void drop_all_but_checks(Picker *picker) {
    Bitboard checking[KINDS];
    find_checking_squares(picker->position, checking);
    for (int i = 0; i < picker->listed; i++)
        drop_if(picker, i, !checks_directly(checking, picker->moves[i]));
}

static void rate_quiets(Picker *picker) {
    Move *quiets = picker->all_quiets;
    int count = (int)(generate_quiets(picker->position, picker->attacks, quiets) - quiets);
    uint8_t spare[MAX_MOVES];
    const uint8_t *shortfalls =
        cached_shortfalls(picker->cache, picker->policy_head, picker->ply, quiets, count, spare);
    for (int i = 0; i < count; i++)
        picker->all_priors[i] =
            picker->parameters->prior_par - shortfalls[i] * (PRIOR_ONE / SHORTFALL_ONE);
    picker->quiet_count = count;
}

// Lists the likely quiet moves, or the rest. Most are unlikely, and their history is never read.
static void rank_by_policy_head(Picker *picker, bool likely) {
    int count = 0;
    for (int i = 0; i < picker->quiet_count; i++) {
        picker->moves[count] = picker->all_quiets[i];
        picker->priors[count] = picker->all_priors[i];
        count += (picker->all_priors[i] >= picker->least_prior) == likely;
    }
    set_list(picker, picker->moves + count);
    for (int i = 0; i < count; i++)
        set_rank(picker, i,
                 picker->priors[i] * picker->parameters->order_prior +
                     quiet_history_of(&picker->quiet_history, picker->moves[i]));
}

static void rank_by_rules(Picker *picker) {
    const SearchParameters *tuned = picker->parameters;
    const Attacks *attacks = picker->attacks;
    set_list(picker, generate_quiets(picker->position, attacks, picker->moves));
    Bitboard checking[KINDS];
    find_checking_squares(picker->position, checking);
    Bitboard guarded = guarded_squares(picker->position, attacks);
    // A piece on the board attacks its own destination, so it needs a second attacker there.
    const Bitboard hanging[2] = {attacks->theirs & ~attacks->ours_twice,
                                 attacks->theirs & ~attacks->ours};
    for (int i = 0; i < picker->listed; i++) {
        Move move = picker->moves[i];
        bool hangs = has_square(hanging[is_drop(move)], move_to(move));
        bool flees = has_square(guarded, move_from(move));
        set_rank(picker, i,
                 quiet_history_of(&picker->quiet_history, move) - hangs * tuned->order_hanging +
                     (flees & !hangs) * tuned->order_escape +
                     (checks_directly(checking, move) & !hangs) * tuned->order_check);
    }
}

static void list_quiets(Picker *picker, bool likely) {
    if (picker->policy_head && likely)
        rate_quiets(picker);
    if (picker->policy_head)
        rank_by_policy_head(picker, likely);
    else
        rank_by_rules(picker);
    if (picker->quiets == QUIET_CHECKS)
        drop_all_but_checks(picker);
}

void picker_keep_only_checks(Picker *picker) {
    if (picker->quiets == ALL_QUIETS && picker->stage == PICK_QUIETS)
        drop_all_but_checks(picker);
    picker->quiets = QUIET_CHECKS;
}

static Move next_winning_capture(Picker *picker) {
    while (picker->left > 0) {
        Move move = picker->moves[take_best(picker)];
        if (move == picker->table_move)
            continue;
        if (exchange_reaches(picker->position, move, 0))
            return move;
        picker->losing[picker->losing_count++] = move;
    }
    return NO_MOVE;
}

static Move next_quiet(Picker *picker) {
    while (picker->left > 0 && picker->quiets != NO_QUIETS) {
        int place = take_best(picker);
        picker->prior = picker->policy_head ? picker->priors[place] : 0;
        if (picker->moves[place] != picker->table_move)
            return picker->moves[place];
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
            list_quiets(picker, true);
        picker->stage = PICK_QUIETS;
        // fall through
    case PICK_QUIETS:
        move = next_quiet(picker);
        if (move)
            return move;
        if (picker->wants_unlikely && picker->policy_head && picker->quiets != NO_QUIETS)
            list_quiets(picker, false);
        picker->stage = PICK_UNLIKELY_QUIETS;
        // fall through
    case PICK_UNLIKELY_QUIETS:
        move = picker->wants_unlikely ? next_quiet(picker) : NO_MOVE;
        if (move)
            return move;
        picker->prior = 0;
        picker->stage = PICK_LOSING_CAPTURES;
        // fall through
    case PICK_LOSING_CAPTURES:
        if (picker->wants_losing_captures && picker->losing_given < picker->losing_count)
            move = picker->losing[picker->losing_given++];
    }
    return move;
}
