// What the alpha-beta knows of a node while it searches it, and of the move in turn.
#pragma once

#include "search/alphabeta/node.h"

enum { MAX_NOTED_MOVES = 32 };
enum { MAX_DEFICIT = 600 }; // centipawns

// One visit to a node. A node can be visited within its own visit, to test a move for singularity.
typedef struct {
    Searcher *searcher;
    const SearchParameters *tuned;
    Node *node;
    int alpha, beta, depth;
    bool principal;   // the window is open, so this node may be on the principal variation
    bool expects_cut; // some move is expected to reach beta
    bool selective;   // pruning, reductions and extensions are allowed
    bool improving;   // the evaluation has risen since the mover's last turn
    Move excluded, tested_move; // the table's move, during and after its test for singularity
    int tested_extension;
    TableEntry entry;
    int estimate; // the evaluation, or the table's score if that knows better

    int best_score, moves_seen;
    Move best_move;
    int failed_count;
    Move failed[MAX_NOTED_MOVES]; // searched without raising alpha
} Visit;

// What is known of one move before it is searched.
typedef struct {
    Move move;
    bool captures, checks;
    int history, prior;
} Candidate;

// Field by field, because clearing the whole struct would show in a profile.
static inline void begin_visit(Visit *visit, Searcher *searcher, Node *node, int alpha, int beta,
                               int depth, bool expects_cut) {
    visit->searcher = searcher;
    visit->tuned = &searcher->parameters;
    visit->node = node;
    visit->alpha = alpha;
    visit->beta = beta;
    visit->depth = depth;
    visit->principal = beta - alpha > 1;
    visit->expects_cut = expects_cut;
    visit->selective = !searcher->setup.full_width;
    visit->improving = false;
    visit->excluded = visit->tested_move = NO_MOVE;
    visit->tested_extension = 0;
    visit->entry = probe(searcher, node);
}

// Extensions end at twice the root's depth, or a line of checks could go on for ever.
static inline bool may_extend(const Visit *visit) {
    return visit->selective && visit->node->ply < 2 * visit->searcher->root_depth;
}

// How far the evaluation falls short of alpha; negative if it is above.
static inline int deficit_of(const Visit *visit) {
    int evaluation = visit->node->evaluation;
    return evaluation == NO_SCORE ? 0
                                  : clamp_int(visit->alpha - evaluation, -MAX_DEFICIT, MAX_DEFICIT);
}
