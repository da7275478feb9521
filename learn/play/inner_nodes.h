// Samples from inside the searches of a game (TreeStrap, after Veness and others). They cost no
// search of their own, and they are the kind of position that the model is asked about.
//
// Each iteration and each move meets many of the last one's nodes again. A position teaches once,
// with the deepest verdict that the game gave on it.
#pragma once

#include "base/random.h"
#include "learn/episode.h"
#include "learn/settings.h"
#include "search/alphabeta/setup.h"

enum { MAX_GAME_NODES = 4096 };

typedef struct {
    uint64_t key;
    int worth;     // rises with the depth; 0 for an empty slot
    bool captures; // its best move does
    Sample sample;
} Verdict;

// A hash table, in which the lesser of two verdicts that want one slot is lost.
typedef struct {
    Verdict slots[MAX_GAME_NODES];
    Verdict *used[MAX_GAME_NODES];
    int count, searches;
} InnerNodes;

void inner_nodes_clear(InnerNodes *inner);

// Gives what the search from `root` must report to. The root has a target of its own, so it is no
// inner node, whatever earlier searches said of it.
NodeObserver inner_nodes_begin(InnerNodes *inner, const Settings *settings, const Position *root);

// Once the game is over: its deepest verdicts, at most --inner for each search.
void inner_nodes_append(InnerNodes *inner, const Settings *settings, Random *random,
                        Buffer *samples);

// Of the positions whose best move captures, only the share --noisy is learned from. Quiescence
// wants the position's worth without the capture, and pruning wants it with.
bool is_worth_learning(const Settings *settings, bool captures, Random *random);
