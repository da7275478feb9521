// Quiescence search: captures and answers to check, until the position is quiet enough to evaluate.
#include "search/alphabeta/node.h"

// Delta pruning: the better captures have failed already, or even with the piece won and something
// to spare, the mover stays below alpha.
static inline bool is_futile(const Searcher *searcher, const Position *position, Move move,
                             int tried, int shortfall) {
    const SearchParameters *tuned = &searcher->parameters;
    int hope = tuned->quiescence_margin + material_hope(tuned, position, move);
    return (tried >= tuned->quiescence_captures || hope <= shortfall) &&
           !gives_check(position, move);
}

// `standing` is the stand-pat score: that for making no move, which a side in check may not choose.
static int search_captures(Searcher *searcher, Node *node, Picker *picker, int standing, int alpha,
                           int beta, int plies_done) {
    const Position *position = &node->position;
    bool principal = beta - alpha > 1, selective = !searcher->setup.full_width;
    TableEntry best = {NO_MOVE, standing, 0, BOUND_UPPER};
    int alpha_before = alpha, tried = 0;
    alpha = max_int(alpha, standing);
    for (Move move = picker_next(picker); move; move = picker_next(picker)) {
        if (selective && !in_check(position) &&
            is_futile(searcher, position, move, tried, alpha - standing))
            continue;
        int score =
            -quiesce(searcher, enter_child(searcher, node, move), -beta, -alpha, plies_done + 1);
        if (searcher->stopped)
            return 0;
        inherit_leaning(node, score >= beta);
        best.score = max_int(best.score, score);
        if (score > alpha) {
            alpha = score;
            best.move = move;
            if (principal)
                adopt_line(node, move);
        }
        if (score >= beta)
            break;
        // Once some answer to the check does not lose, a few more opinions are enough.
        if (++tried >= searcher->parameters.quiescence_evasions && selective &&
            !is_loss(best.score) && !is_capture(position, move))
            picker->quiets = NO_QUIETS;
    }
    if (best.score > alpha_before)
        best.bound = best.score >= beta ? BOUND_LOWER : BOUND_EXACT;
    remember(searcher, node, best);
    return best.score;
}

int quiesce(Searcher *searcher, Node *node, int alpha, int beta, int plies_done) {
    const Position *position = &node->position;
    const SearchSetup *setup = &searcher->setup;
    ASSERT(is_window(alpha, beta));
    int score = open_node(searcher, node);
    if (score != NO_SCORE)
        return score;
    if (setup->quiescence_plies > 0 && plies_done >= setup->quiescence_plies)
        return has_legal_move(position) ? evaluate(searcher, node) : mated_score(node);

    int standing = in_check(position) ? mated_score(node) : evaluate(searcher, node);
    // A search of this position knows better than its evaluation, even one that reaches beta.
    TableEntry entry = probe(searcher, node);
    if (beta - alpha == 1 && !setup->full_width && entry_decides(&entry, beta))
        return entry.score;
    if (standing >= beta)
        return standing;
    score = in_check(position) ? NO_SCORE : immediate_mate(searcher, node);
    if (score != NO_SCORE)
        return score;
    if (!in_check(position) &&
        !(node_attacks(searcher, node)->ours & position->owned[opponent(position->side)]))
        return standing;

    Picker picker;
    bool usable = !setup->full_width && (in_check(position) || is_capture(position, entry.move));
    start_picking(&picker, searcher, node, usable ? entry.move : NO_MOVE);
    picker.quiets = in_check(position) ? ALL_QUIETS : NO_QUIETS;
    picker.wants_losing_captures = in_check(position);
    return search_captures(searcher, node, &picker, standing, alpha, beta, plies_done);
}
