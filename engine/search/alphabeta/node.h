// The inside of a searcher, and the steps that root.c, alphabeta.c and quiescence.c share.
#pragma once

#include "search/alphabeta/correction.h"
#include "search/alphabeta/picker.h"
#include "search/alphabeta/setup.h"
#include "search/timer.h"

#include <string.h>

enum {
    PLY_FRACTIONS = 64,
    REDUCTION_TABLE = 64,
    SEEN_SLOTS = 4096,
    NODES_BEFORE_ROOT = 2, // so that any node can look two plies back
    INDEPENDENT = MAX_TRAIL,
};

// One position on the path from the root. Nodes lie in an array, each right after its parent.
typedef struct {
    Position position;
    int ply;
    Move move;       // that led here; NO_MOVE after a pass
    int evaluation;  // NO_SCORE in check
    int trail_floor; // no position before this place in the trail can repeat, because of a pass
    // The earliest place in the trail that a repetition behind this node's score goes back to.
    int leans_on;
    int line_length;
    Move line[MAX_PLY];
} Node;

typedef struct {
    Line line;
    int64_t nodes;
} RootMove;

struct Searcher {
    SearchSetup setup;
    SearchParameters parameters;
    Timer timer;
    bool stopped;
    int64_t nodes, next_poll, published_nodes;
    int root_depth, deepest_ply;
    int root_place; // in the trail

    int reductions[REDUCTION_TABLE][REDUCTION_TABLE]; // by depth and moves tried
    uint8_t seen[SEEN_SLOTS]; // trail positions by key; most nodes find 0 and skip the trail
    Node path[NODES_BEFORE_ROOT + MAX_PLY + 2];
    Evaluator evaluator;
    EvalCache cache;
    History history;
    CorrectionHistory corrections;
    Trail trail;

    int root_count, line_count;
    RootMove *ranking[MAX_MOVES];
    RootMove root_moves[MAX_MOVES];
};

// Iterative deepening from the root, until a limit is reached.
Answer deepen(Searcher *searcher);

// Both give the node's score, which is only a bound if it is not strictly inside the window.
int search_node(Searcher *searcher, Node *node, int alpha, int beta, int depth, bool expects_cut);
int quiesce(Searcher *searcher, Node *node, int alpha, int beta, int plies_done);

// Looks at the clock and the signals, and sets `stopped`.
void searcher_poll(Searcher *searcher);

// NO_SCORE unless the node's position has stood before in a way that settles the game.
int repetition_score(const Searcher *searcher, Node *node);

static inline Node *root_node(Searcher *searcher) {
    return &searcher->path[NODES_BEFORE_ROOT];
}

static inline int trail_place(const Searcher *searcher, const Node *node) {
    return searcher->root_place + node->ply;
}

static inline uint8_t *seen_count(Searcher *searcher, uint64_t key) {
    return &searcher->seen[key % SEEN_SLOTS];
}

// Sets up the child that `move` leads to; NO_MOVE passes.
static inline Node *enter_child(Searcher *searcher, Node *node, Move move) {
    ASSERT(node->ply >= 0 && node->ply < MAX_PLY);
    ASSERT(move == NO_MOVE || is_legal(&node->position, move));
    Node *child = node + 1;
    int place = trail_place(searcher, child);
    if (move)
        position_play(&child->position, &node->position, move);
    else
        position_pass(&child->position, &node->position);
    prefetch_node(searcher->setup.table, &searcher->cache, child->position.key);
    child->move = move;
    child->trail_floor = move ? node->trail_floor : place;
    searcher->trail.keys[place] = child->position.key;
    searcher->trail.in_check[place] = in_check(&child->position);
    evaluator_enter(&searcher->evaluator, child->ply, &child->position, move);
    if (++searcher->nodes >= searcher->next_poll)
        searcher_poll(searcher);
    return child;
}

static inline const Attacks *node_attacks(const Searcher *searcher, const Node *node) {
    return &searcher->evaluator.frames[node->ply].attacks;
}

static inline Correction node_correction(Searcher *searcher, const Node *node) {
    return correction_for(searcher->corrections, &node->position, node->move, node[-1].move);
}

// In the positions of real games the network thinks too well of the side to move. Correction
// history would find that out, but only slowly.
static inline int evaluate(Searcher *searcher, const Node *node) {
    int shift = 0;
    if (!searcher->setup.exact_leaves) {
        Correction correction = node_correction(searcher, node);
        shift = correction_of(&correction, &searcher->parameters) - searcher->parameters.mover_bias;
    }
    return cached_score(&searcher->cache, &searcher->evaluator, node->ply) + shift;
}

static inline QuietHistory node_history(Searcher *searcher, const Node *node) {
    return quiet_history(&searcher->history, &node->position, node->move, node[-1].move);
}

// In PLY_FRACTIONS, for a move that comes after `tried` others.
static inline int base_reduction(const Searcher *searcher, int depth, int tried) {
    return searcher
        ->reductions[min_int(depth, REDUCTION_TABLE - 1)][min_int(tried + 1, REDUCTION_TABLE - 1)];
}

// In centipawns, what a capture's material is taken to be worth.
static inline int material_hope(const SearchParameters *tuned, const Position *position,
                                Move move) {
    return tuned->quiescence_material * EXCHANGE_VALUES[kind_of(position->board[move_to(move)])] /
           16;
}

static inline bool is_window(int alpha, int beta) {
    return -SCORE_INFINITE <= alpha && alpha < beta && beta <= SCORE_INFINITE;
}

static inline int mated_score(const Node *node) {
    return -SCORE_MATE + node->ply;
}

// Begins any node. Gives NO_SCORE, unless the game or the path ends here.
static inline int open_node(Searcher *searcher, Node *node) {
    node->line_length = 0;
    node->leans_on = INDEPENDENT;
    searcher->deepest_ply = max_int(searcher->deepest_ply, node->ply);
    int score =
        *seen_count(searcher, node->position.key) ? repetition_score(searcher, node) : NO_SCORE;
    return score == NO_SCORE && node->ply >= MAX_PLY - 1 ? evaluate(searcher, node) : score;
}

static inline void adopt_line(Node *node, Move move) {
    const Node *child = node + 1;
    ASSERT(child->line_length < MAX_PLY);
    node->line[0] = move;
    memcpy(node->line + 1, child->line, (size_t)child->line_length * sizeof(Move));
    node->line_length = child->line_length + 1;
}

// NO_SCORE unless the mover mates at once.
static inline int immediate_mate(const Searcher *searcher, Node *node) {
    Move mate = mate_in_one(&node->position, node_attacks(searcher, node));
    if (!mate)
        return NO_SCORE;
    node->line[0] = mate;
    node->line_length = 1;
    return -mated_score(node + 1);
}

static inline TableEntry probe(const Searcher *searcher, const Node *node) {
    return table_probe(searcher->setup.table, node->position.key, node->ply);
}

// Whether the entry puts the true score on the same side of `threshold` as its own.
static inline bool entry_decides(const TableEntry *entry, int threshold) {
    return entry->bound & (entry->score >= threshold ? BOUND_LOWER : BOUND_UPPER);
}

// Graph-history interaction: a score that leans on a position above this node holds for this path
// alone. Another path to the same position must not find it, so then only the move is kept.
static inline void remember(Searcher *searcher, const Node *node, TableEntry entry) {
    if (node->leans_on < trail_place(searcher, node))
        entry.bound = BOUND_NONE;
    table_store(searcher->setup.table, node->position.key, node->ply, entry);
}

// A cut-off rests on one move; any other result rests on all of them.
static inline void inherit_leaning(Node *node, bool cuts_off) {
    node->leans_on = cuts_off ? node[1].leans_on : min_int(node->leans_on, node[1].leans_on);
}

// Readies a picker for all moves.
static inline void start_picking(Picker *picker, Searcher *searcher, const Node *node,
                                 Move table_move) {
    picker->position = &node->position;
    picker->attacks = node_attacks(searcher, node);
    // The policy head never learns in check.
    bool rated = searcher->evaluator.weights->has_policy_head && !in_check(&node->position);
    picker->policy_head = rated ? &searcher->evaluator : NULL;
    picker->table = searcher->setup.table;
    picker->cache = &searcher->cache;
    picker->ply = node->ply;
    picker->parameters = &searcher->parameters;
    picker->history = &searcher->history;
    picker->quiet_history = node_history(searcher, node);
    picker->table_move = table_move && is_legal(&node->position, table_move) ? table_move : NO_MOVE;
    picker->quiets = ALL_QUIETS;
    picker->least_prior = LEAST_PRIOR;
    picker->wants_unlikely = picker->wants_losing_captures = true;
    picker_start(picker);
}
