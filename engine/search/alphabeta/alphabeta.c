// Principal-variation search. search_node, at the bottom, is the outline; the steps come first.
#include "search/alphabeta/extensions.h"
#include "search/alphabeta/pruning.h"
#include "search/alphabeta/reductions.h"

enum { MAX_HISTORY_DEPTH = 10, USUAL_HAND_TWICE = 3, NEARLY_AS_DEEP = 3 };

// In centipawns: what having the turn is worth, and the most that one move's gain counts for.
enum { TURN_VALUE = 150, MAX_SWING = 400 };

static int search_moves(Visit *visit);

// Mate-distance pruning: no line from here can beat a mate that is already nearer the root.
static inline bool mate_distance_prunes(const Visit *visit) {
    return -mated_score(visit->node + 1) <= visit->alpha;
}

// Transposition-table cut-off. Never on the principal variation, whose leaf must be the position
// that gave the score.
static inline bool table_cuts_off(const Visit *visit) {
    return !visit->principal && visit->selective && visit->entry.depth >= visit->depth &&
           entry_decides(&visit->entry, visit->beta);
}

// ProbCut from the table: a somewhat shallower search got so far above beta that this one would
// reach it too.
static inline int table_probcut(const Visit *visit) {
    const TableEntry *entry = &visit->entry;
    int bar = visit->beta + visit->tuned->table_probcut_margin;
    if (visit->principal || !visit->selective || !(entry->bound & BOUND_LOWER) ||
        entry->depth < visit->depth - NEARLY_AS_DEEP || entry->score < bar ||
        is_decisive(visit->beta))
        return NO_SCORE;
    return is_decisive(entry->score) ? entry->score : bar;
}

static inline void assess(Visit *visit) {
    Node *node = visit->node;
    visit->estimate = node->evaluation;
    visit->improving = node->evaluation > node[-2].evaluation;
    if (entry_decides(&visit->entry, node->evaluation) && !is_decisive(visit->entry.score))
        visit->estimate = visit->entry.score;
}

// Static history: what a quiet move did to the evaluation is a first hint of its worth, long before
// any cut-off.
static inline void learn_from_swing(const Visit *visit) {
    const Node *node = visit->node, *parent = node - 1;
    if (!node->move || parent->evaluation == NO_SCORE || is_capture(&parent->position, node->move))
        return;
    int gain = clamp_int(TURN_VALUE - node->evaluation - parent->evaluation, -MAX_SWING, MAX_SWING);
    QuietHistory history = node_history(visit->searcher, parent);
    quiet_history_nudge_by_kings(&history, node->move, gain * visit->tuned->history_swing / 64);
}

// Reverse futility pruning: so far ahead, so near the horizon, that the opponent will not catch up.
// Catching up is done with drops, so the margin grows with the opponent's hand.
static inline bool reverse_futility_prunes(const Visit *visit) {
    const SearchParameters *tuned = visit->tuned;
    const Position *position = &visit->node->position;
    const uint8_t *hand = position->hands[opponent(position->side)];
    int held = hand[SILVER] + hand[GOLD] + hand[BISHOP] + hand[ROOK];
    int margin = tuned->reverse_futility_margin * (2 * visit->depth - visit->improving) / 2;
    margin += margin * tuned->reverse_futility_hand * (2 * held - USUAL_HAND_TWICE) / 128;
    return visit->depth <= tuned->reverse_futility_depth && visit->estimate - margin >= visit->beta;
}

// Razoring: so far behind that only a capture or a mate could help, and quiescence finds those.
static inline int razor(const Visit *visit) {
    if (visit->estimate + visit->tuned->razor_margin * visit->depth > visit->alpha)
        return NO_SCORE;
    int score = quiesce(visit->searcher, visit->node, visit->alpha, visit->beta, 0);
    return score <= visit->alpha ? score : NO_SCORE;
}

// Null-move pruning: if even passing reaches beta, a real move will. With drops, zugzwang is all
// but unknown.
static inline int try_null_move(const Visit *visit) {
    const SearchParameters *tuned = visit->tuned;
    if (visit->depth < tuned->null_depth || visit->estimate < visit->beta + tuned->null_margin ||
        visit->node->move == NO_MOVE)
        return NO_SCORE;
    int reduction =
        (tuned->null_reduction + tuned->null_depth_reduction * visit->depth) / PLY_FRACTIONS +
        min_int((visit->estimate - visit->beta) / tuned->null_lead_step, 3);
    Node *child = enter_child(visit->searcher, visit->node, NO_MOVE);
    int score = -search_node(visit->searcher, child, -visit->beta, -visit->alpha,
                             visit->depth - reduction, false);
    if (score < visit->beta)
        return NO_SCORE;
    return is_win(score) ? visit->beta : score;
}

// The ways to settle a node that is not in check without trying its moves; NO_SCORE if none does.
static inline int prune_node(Visit *visit) {
    bool may_guess = !visit->principal && visit->selective && !is_decisive(visit->beta);
    assess(visit);
    learn_from_swing(visit);
    if (may_guess && reverse_futility_prunes(visit))
        return (visit->estimate + visit->beta) / 2;
    __builtin_prefetch(policy_slot(&visit->searcher->cache, visit->node->position.key));
    int score = immediate_mate(visit->searcher, visit->node);
    if (score == NO_SCORE && may_guess)
        score = razor(visit);
    if (score == NO_SCORE && may_guess)
        score = try_null_move(visit);
    return score;
}

static inline bool may_be_singular(const Visit *visit) {
    const TableEntry *entry = &visit->entry;
    return visit->depth >= visit->tuned->singular_depth && (entry->bound & BOUND_LOWER) &&
           entry->depth >= visit->depth - NEARLY_AS_DEEP && !is_decisive(entry->score) &&
           may_extend(visit) && is_legal(&visit->node->position, entry->move);
}

// Singular extension: searches the other moves at half depth, against a bar a little under the
// table move's score. A move that alone holds the position is then searched deeper, and one with
// equal rivals less deep. If a rival reaches beta too, that settles the node (multi-cut); otherwise
// the answer is NO_SCORE.
static int test_singularity(Visit *visit) {
    int bar = visit->entry.score - visit->tuned->singular_margin * visit->depth / 16;
    Visit rest = *visit;
    rest.excluded = visit->entry.move;
    rest.principal = false;
    rest.alpha = bar - 1;
    rest.beta = bar;
    rest.depth = (visit->depth - 1) / 2;
    int rivals = search_moves(&rest);
    if (rivals >= max_int(bar, visit->beta) && !visit->principal && !is_decisive(rivals))
        return rivals;
    visit->node->leans_on = INDEPENDENT;
    visit->tested_move = visit->entry.move;
    if (rivals < bar)
        visit->tested_extension =
            !visit->principal && rivals < bar - visit->tuned->double_extension_margin ? 2 : 1;
    else
        visit->tested_extension = visit->entry.score >= visit->beta ? -2 : -visit->expects_cut;
    return NO_SCORE;
}

// The first move gets the full window. The rest only have to be shown worse, and get a fuller
// search each time that fails.
static inline int search_candidate(const Visit *visit, const Candidate *candidate) {
    Searcher *searcher = visit->searcher;
    int alpha = visit->alpha, depth = visit->depth - 1 + extension_for(visit, candidate);
    Node *child = enter_child(searcher, visit->node, candidate->move);
    if (visit->best_score > -SCORE_INFINITE) {
        int reduced = depth - reduction_for(visit, candidate);
        int score = -search_node(searcher, child, -alpha - 1, -alpha, reduced,
                                 reduced < depth || !visit->expects_cut);
        if (score > alpha && reduced < depth)
            depth = depth_for_surprise(visit, depth, score);
        if (score > alpha && reduced < depth)
            score = -search_node(searcher, child, -alpha - 1, -alpha, depth, !visit->expects_cut);
        if (score <= alpha || !visit->principal)
            return score;
    }
    return -search_node(searcher, child, -visit->beta, -alpha, depth,
                        !visit->principal && !visit->expects_cut);
}

static inline void note_score(Visit *visit, Move move, int score) {
    ASSERT(score > -SCORE_INFINITE && score < SCORE_INFINITE);
    inherit_leaning(visit->node, score >= visit->beta);
    visit->best_score = max_int(visit->best_score, score);
    if (score > visit->alpha) {
        visit->alpha = score;
        visit->best_move = move;
        if (visit->principal)
            adopt_line(visit->node, move);
        // With a good move in hand, the rest are unlikely to beat it.
        if (score < visit->beta && visit->selective && visit->depth > 2 && !is_decisive(score))
            visit->depth -= visit->depth > 4 ? 2 : 1;
    } else if (visit->failed_count < MAX_NOTED_MOVES) {
        visit->failed[visit->failed_count++] = move;
    }
}

// The history heuristic: a bonus for the move that cut off, and a malus for those before it. Not on
// the principal variation, where a move can fall short of the best and still be good.
static inline void update_history(const Visit *visit, const Picker *picker) {
    if (visit->principal)
        return;
    const Position *position = &visit->node->position;
    int weight = min_int(visit->depth, MAX_HISTORY_DEPTH);
    int bonus = visit->tuned->history_bonus * weight, malus = visit->tuned->history_malus * weight;
    bool quiet = !is_capture(position, visit->best_move);
    if (quiet) {
        quiet_history_nudge(&picker->quiet_history, visit->best_move, bonus);
    } else {
        history_nudge(capture_history_of(picker->history, position, visit->best_move), bonus);
    }
    for (int i = 0; i < visit->failed_count; i++) {
        Move move = visit->failed[i];
        if (is_capture(position, move))
            history_nudge(capture_history_of(picker->history, position, move), -malus);
        else if (quiet)
            quiet_history_nudge(&picker->quiet_history, move, -malus);
    }
}

static inline Candidate describe(const Picker *picker, Move move) {
    const Position *position = picker->position;
    bool captures = is_capture(position, move);
    return (Candidate){move, captures, gives_check(position, move),
                       captures ? *capture_history_of(picker->history, position, move)
                                : quiet_history_of(&picker->quiet_history, move),
                       picker->prior};
}

static int search_moves(Visit *visit) {
    Searcher *searcher = visit->searcher;
    Picker picker;
    start_picking(&picker, searcher, visit->node, visit->entry.move);
    if (visit->selective)
        picker.least_prior = least_prior(visit);
    visit->best_score = -SCORE_INFINITE;
    visit->best_move = NO_MOVE;
    visit->moves_seen = visit->failed_count = 0;
    for (Move move = picker_next(&picker); move; move = picker_next(&picker)) {
        if (move == visit->excluded)
            continue;
        visit->moves_seen++;
        Candidate candidate = describe(&picker, move);
        if (is_pruned(visit, &picker, &candidate))
            continue;
        int score = search_candidate(visit, &candidate);
        if (searcher->stopped)
            return 0;
        note_score(visit, move, score);
        if (score >= visit->beta) {
            update_history(visit, &picker);
            break;
        }
        picker.wants_unlikely = is_loss(visit->best_score);
    }
    return visit->moves_seen > 0 ? visit->best_score : mated_score(visit->node);
}

static inline Bound bound_of(const Visit *visit) {
    if (visit->best_score >= visit->beta)
        return BOUND_LOWER;
    return visit->best_move ? BOUND_EXACT : BOUND_UPPER;
}

// A capture's gain is no error of the evaluation, and a bound shows one only on its own side.
static inline void update_correction_history(const Visit *visit) {
    const Node *node = visit->node;
    int error = visit->best_score - node->evaluation;
    if (node->evaluation == NO_SCORE || is_decisive(visit->best_score) ||
        (visit->best_move && is_capture(&node->position, visit->best_move)) ||
        !(bound_of(visit) & (error > 0 ? BOUND_LOWER : BOUND_UPPER)))
        return;
    Correction correction = node_correction(visit->searcher, node);
    correction_learn(&correction, visit->tuned, error, visit->depth);
}

// A shallow search overstates how far outside the window the score lies, and a bound nearer to the
// window is no less true.
static inline int tempered_score(const Visit *visit) {
    int score = visit->best_score;
    bool cut_off = score >= visit->beta;
    int edge = cut_off ? visit->beta : visit->alpha, pull = cut_off ? 3 : 1;
    if (is_decisive(score) || is_decisive(edge))
        return score;
    return (score * visit->depth + edge * pull) / (visit->depth + pull);
}

// A score that rests on a repetition says nothing of the position alone.
static inline void tell_observer(const Visit *visit) {
    const NodeObserver *observer = &visit->searcher->setup.observer;
    const Node *node = visit->node;
    if (observer->hear && visit->depth >= observer->depth && node->evaluation != NO_SCORE &&
        node->leans_on == INDEPENDENT)
        observer->hear(observer->context,
                       &(InnerNode){&node->position, visit->best_score, visit->depth,
                                    bound_of(visit), visit->best_move});
}

int search_node(Searcher *searcher, Node *node, int alpha, int beta, int depth, bool expects_cut) {
    ASSERT(is_window(alpha, beta));
    if (depth <= 0)
        return quiesce(searcher, node, alpha, beta, 0);
    int score = open_node(searcher, node);
    if (score != NO_SCORE)
        return score;

    // Evaluating first gives the table's memory time to arrive.
    node->evaluation = in_check(&node->position) ? NO_SCORE : evaluate(searcher, node);
    Visit visit;
    begin_visit(&visit, searcher, node, alpha, beta, depth, expects_cut);
    if (mate_distance_prunes(&visit))
        return alpha;
    if (table_cuts_off(&visit))
        return visit.entry.score;

    score = table_probcut(&visit);
    if (score == NO_SCORE && !in_check(&node->position))
        score = prune_node(&visit);
    if (score == NO_SCORE && may_be_singular(&visit))
        score = test_singularity(&visit);
    if (score != NO_SCORE)
        return score;

    // Internal iterative reduction: without a move from the table the order is poor, and a
    // shallower search now provides one.
    if (!visit.entry.move && depth >= visit.tuned->unknown_depth && visit.selective)
        visit.depth--;

    ++*seen_count(searcher, node->position.key);
    score = search_moves(&visit);
    --*seen_count(searcher, node->position.key);
    if (searcher->stopped || visit.moves_seen == 0)
        return score;
    score = tempered_score(&visit);
    remember(searcher, node, (TableEntry){visit.best_move, score, visit.depth, bound_of(&visit)});
    update_correction_history(&visit);
    tell_observer(&visit);
    return score;
}
