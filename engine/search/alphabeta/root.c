// The top of the search: iterative deepening, aspiration windows, several lines, and when to stop.
#include "search/alphabeta/node.h"

enum { ASPIRATION_DEPTH = 4, MAX_DEPTH = MAX_PLY - 8, MATE_CONFIRMING_PLIES = 4 };

static int wanted_lines(const Searcher *searcher) {
    return clamp_int(searcher->timer.request->lines, 1, searcher->root_count);
}

static Line *line_at(Searcher *searcher, int rank) {
    return &searcher->ranking[rank]->line;
}

static void add_root_move(Searcher *searcher, Move move) {
    RootMove *root_move = &searcher->root_moves[searcher->root_count];
    root_move->nodes = 0;
    root_move->line.moves[0] = move;
    root_move->line.length = 1;
    root_move->line.score = 0;
    root_move->line.depth = 0;
    root_move->line.bound = BOUND_NONE;
    searcher->ranking[searcher->root_count++] = root_move;
}

// In the picker's order, and then the moves that it leaves out: at the root, all are tried.
static void list_root_moves(Searcher *searcher) {
    Node *root = root_node(searcher);
    MoveList left;
    request_moves(searcher->timer.request, &left);
    Picker picker;
    start_picking(&picker, searcher, root, probe(searcher, root).move);
    searcher->root_count = searcher->line_count = 0;
    for (Move move = picker_next(&picker); move; move = picker_next(&picker))
        for (int i = 0; i < left.count; i++)
            if (left.moves[i] == move) {
                add_root_move(searcher, move);
                left.moves[i] = left.moves[--left.count];
                break;
            }
    for (int i = 0; i < left.count; i++)
        add_root_move(searcher, left.moves[i]);
}

// What a move must beat to earn a line, when `found` moves have earned one in this pass.
static int score_to_beat(Searcher *searcher, int found, int alpha) {
    if (found >= wanted_lines(searcher))
        alpha = max_int(alpha, line_at(searcher, wanted_lines(searcher) - 1)->score);
    if (found > 0 && searcher->setup.margin > 0)
        alpha = max_int(alpha, line_at(searcher, 0)->score - searcher->setup.margin);
    return alpha;
}

// Late-move reductions at the root: most moves fall short, and a reduced search with a null window
// shows that cheaply.
static int search_root_move(Searcher *searcher, int rank, int alpha, int beta, int depth) {
    Node *root = root_node(searcher);
    Move move = line_at(searcher, rank)->moves[0];
    Node *child = enter_child(searcher, root, move);
    if (rank > 0 && alpha > -SCORE_INFINITE && !searcher->setup.full_width) {
        bool forcing = is_capture(&root->position, move) || in_check(&child->position);
        int fractions =
            base_reduction(searcher, depth, rank) - searcher->parameters.reduction_principal;
        int reduction =
            forcing ? 0 : clamp_int(fractions / PLY_FRACTIONS, 0, max_int(0, depth - 2));
        int score = -search_node(searcher, child, -alpha - 1, -alpha, depth - 1 - reduction, true);
        if (score > alpha && reduction > 0)
            score = -search_node(searcher, child, -alpha - 1, -alpha, depth - 1, true);
        if (score <= alpha)
            return score;
    }
    // A window of one would be taken for a null window, which gives no line.
    return -search_node(searcher, child, -max_int(beta, alpha + 2), -alpha, depth - 1, false);
}

static int head_start_of(Searcher *searcher, int rank) {
    const Request *request = searcher->timer.request;
    return line_at(searcher, rank)->moves[0] == request->favourite ? request->head_start : 0;
}

// No head start turns an evaluation into a won game, or saves a lost one.
static int shifted(int score, int centipawns) {
    return is_decisive(score)
               ? score
               : clamp_int(score + centipawns, 1 - SCORE_DECISIVE, SCORE_DECISIVE - 1);
}

// Records the line just searched, and moves it to its place among the first `found`.
static void rank_line(Searcher *searcher, int rank, int found, int score, Bound bound) {
    Node *root = root_node(searcher);
    RootMove *root_move = searcher->ranking[rank];
    Line *line = &root_move->line;
    adopt_line(root, line->moves[0]);
    memcpy(line->moves, root->line, (size_t)root->line_length * sizeof(Move));
    line->length = root->line_length;
    line->score = score;
    line->bound = bound;
    line->depth = searcher->root_depth;
    for (; rank > 0 && (rank > found || line_at(searcher, rank - 1)->score < score); rank--)
        searcher->ranking[rank] = searcher->ranking[rank - 1];
    searcher->ranking[rank] = root_move;
}

static void count_lines(Searcher *searcher, int found) {
    int margin = searcher->setup.margin, count = min_int(found, wanted_lines(searcher));
    while (margin > 0 &&
           line_at(searcher, count - 1)->score <= line_at(searcher, 0)->score - margin)
        count--;
    searcher->line_count = count;
}

// One pass over the root moves. Cut short, it leaves the best that is known at the front.
static int search_root(Searcher *searcher, int alpha, int beta, int depth) {
    int best = -SCORE_INFINITE, found = 0;
    for (int rank = 0; rank < searcher->root_count && best < beta; rank++) {
        int to_beat = score_to_beat(searcher, found, alpha);
        int64_t nodes_before = searcher->nodes;
        int lead = head_start_of(searcher, rank);
        int score =
            search_root_move(searcher, rank, shifted(to_beat, -lead), shifted(beta, -lead), depth);
        score = shifted(score, lead);
        searcher->ranking[rank]->nodes += searcher->nodes - nodes_before;
        if (searcher->stopped)
            return best;
        best = max_int(best, score);
        if (score > to_beat)
            rank_line(searcher, rank, found++, score, score < beta ? BOUND_EXACT : BOUND_LOWER);
    }
    if (found > 0)
        count_lines(searcher, found);
    return best;
}

// The score seldom moves far, and a narrow window prunes more. It widens when the guess fails.
static void search_iteration(Searcher *searcher) {
    int guess = line_at(searcher, 0)->score, reach = searcher->parameters.aspiration_window;
    int alpha = -SCORE_INFINITE, beta = SCORE_INFINITE, depth = searcher->root_depth;
    if (depth >= ASPIRATION_DEPTH && wanted_lines(searcher) == 1 && !is_decisive(guess)) {
        reach += abs(guess) / 16;
        alpha = guess - reach;
        beta = guess + reach;
    }
    for (;; reach *= 2) {
        int score = search_root(searcher, alpha, beta, depth);
        if (searcher->stopped || (score > alpha && score < beta))
            return;
        if (score <= alpha)
            alpha = max_int(score - reach, -SCORE_INFINITE);
        else
            beta = min_int(score + reach, SCORE_INFINITE);
    }
}

static Answer answer_for(Searcher *searcher, int rank) {
    Line line = *line_at(searcher, rank);
    line.score = shifted(line.score, -head_start_of(searcher, rank));
    return (Answer){.line = line,
                    .rank = rank + 1,
                    .deepest_ply = searcher->deepest_ply,
                    .nodes = searcher->nodes,
                    .elapsed_ms = timer_elapsed_ms(&searcher->timer)};
}

static void report_lines(Searcher *searcher) {
    const Request *request = searcher->timer.request;
    for (int rank = 0; request->report && rank < searcher->line_count; rank++) {
        Answer answer = answer_for(searcher, rank);
        answer.table_permille = table_permille(searcher->setup.table);
        request->report(request->listener, &answer);
    }
}

// A move deserves more time when its rivals were hard to refute, when it is new, and when its
// score is falling.
static double effort_deserved(Searcher *searcher, int stable_iterations, int score_before) {
    double share = (double)searcher->ranking[0]->nodes / (double)searcher->nodes;
    double fall = clamp_real((score_before - line_at(searcher, 0)->score) / 400.0, -0.15, 0.5);
    return (1.5 - share) * (0.75 + 0.6 / (1 + stable_iterations)) * (1 + fall);
}

static bool needs_no_thought(Searcher *searcher) {
    int score = line_at(searcher, 0)->score;
    return searcher->root_count == 1 ||
           (is_mate(score) &&
            searcher->root_depth >= abs(plies_to_mate(score)) + MATE_CONFIRMING_PLIES);
}

static int next_depth(const Searcher *searcher, int last) {
    DepthClaims *claims = searcher->setup.depth_claims;
    return claims ? claim_depth(claims, searcher->root_depth + 1, last) : searcher->root_depth + 1;
}

Answer deepen(Searcher *searcher) {
    list_root_moves(searcher);
    if (searcher->root_count == 0)
        return (Answer){.line = {.score = -SCORE_MATE, .bound = BOUND_EXACT}, .rank = 1};
    Timer *timer = &searcher->timer;
    int limit = timer->request->limits.depth, stable_iterations = 0;
    int last = limit > 0 ? min_int(limit, MAX_DEPTH) : MAX_DEPTH;
    while (searcher->root_depth < last) {
        const RootMove *best_before = searcher->ranking[0];
        int score_before = best_before->line.score;
        searcher->root_depth = next_depth(searcher, last);
        search_iteration(searcher);
        report_lines(searcher);
        stable_iterations = searcher->ranking[0] == best_before ? stable_iterations + 1 : 0;
        double effort = effort_deserved(searcher, stable_iterations, score_before);
        if (searcher->stopped || timer_satisfied(timer, searcher->nodes, effort) ||
            (timer_allows_haste(timer) && needs_no_thought(searcher)))
            break;
    }
    return answer_for(searcher, 0);
}
