// Minimax on a graph with cycles. Play that never leaves the book is a repetition, which sente
// loses unless gote checks all the way. So a cycle is sente's loss if it holds a position where
// sente is to move and not in check (a free position), and otherwise sente's win. That makes two
// nested fixed points: free positions rise from a loss until nothing changes, and between their
// steps all the others fall from a win until nothing changes.
#include "base/memory.h"
#include "book/graph.h"
#include "search/score.h"

enum {
    WON = SCORE_REPETITION,
    // What a link from a free position costs sente, so that going round is worse than going on.
    TOLL = 1,
    MAX_PLIES_FOLLOWED = 100,
};

typedef struct {
    bool known, is_free, is_sente;
    int value; // for the side to move
    int best;  // the index of a move with that value
} Standing;

// A move's value for its maker, or NO_VALUE.
static int value_of_move(const Graph *graph, const Standing *standings, int entry, int index) {
    int target = graph_targets(graph, entry)[index];
    if (target != NOT_IN_BOOK && standings[target].known)
        return max_int(-WON, -standings[target].value - (standings[entry].is_free ? TOLL : 0));
    return book_moves(graph->book, entry)[index].value;
}

// Returns whether the value changed. A tie goes the same way whatever the order of the moves.
static bool take_best_move(const Graph *graph, Standing *standings, int entry) {
    Standing *standing = &standings[entry];
    const BookMove *moves = book_moves(graph->book, entry);
    int best = NO_VALUE, before = standing->value;
    for (int i = 0; i < graph->book->entries[entry].move_count; i++) {
        int value = value_of_move(graph, standings, entry, i);
        if (value > best || (value == best && moves[i].move < moves[standing->best].move)) {
            best = value;
            standing->best = i;
        }
    }
    standing->value = clamp_int(best, -WON, WON);
    return standing->value != before;
}

static bool sweep(const Graph *graph, Standing *standings, bool free_ones) {
    bool changed = false;
    for (int entry = graph->book->size - 1; entry >= 0; entry--)
        if (standings[entry].known && standings[entry].is_free == free_ones)
            changed |= take_best_move(graph, standings, entry);
    return changed;
}

// An imported position that still waits for its search gets no value from its links alone.
static bool becomes_known(const Graph *graph, const Standing *standings, int entry) {
    bool linked = false;
    for (int i = 0; i < graph->book->entries[entry].move_count; i++) {
        if (book_moves(graph->book, entry)[i].value != NO_VALUE)
            return true;
        linked |= value_of_move(graph, standings, entry, i) != NO_VALUE;
    }
    return linked && !is_open(graph->book, entry, 0);
}

static Standing *first_standings(const Graph *graph) {
    const Book *book = graph->book;
    Standing *standings = memory_get((size_t)book->size * sizeof *standings);
    for (int entry = 0; entry < book->size; entry++) {
        Position position = position_at(book, entry);
        bool is_sente = position.side == SENTE;
        standings[entry] = (Standing){
            .is_free = is_sente && !in_check(&position), .is_sente = is_sente, .value = -WON};
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (int entry = 0; entry < book->size; entry++)
            if (!standings[entry].known && becomes_known(graph, standings, entry))
                changed = standings[entry].known = true;
    }
    return standings;
}

static void find_fixed_point(const Graph *graph, Standing *standings) {
    do {
        for (int entry = 0; entry < graph->book->size; entry++)
            if (!standings[entry].is_free)
                standings[entry].value = standings[entry].is_sente ? WON : -WON;
        while (sweep(graph, standings, false))
            continue;
    } while (sweep(graph, standings, true));
}

// The plies of the best line from an entry, with those that the search saw beyond its leaf.
static int depth_below(const Graph *graph, const Standing *standings, int entry) {
    for (int plies = 0; plies < MAX_PLIES_FOLLOWED; plies++) {
        int best = standings[entry].best, target = graph_targets(graph, entry)[best];
        if (target == NOT_IN_BOOK || !standings[target].known)
            return plies + book_moves(graph->book, entry)[best].depth;
        entry = target;
    }
    return MAX_PLIES_FOLLOWED;
}

void back_up_values(Book *book) {
    Graph graph = graph_of(book);
    Standing *standings = first_standings(&graph);
    find_fixed_point(&graph, standings);
    for (int entry = 0; entry < book->size; entry++)
        for (int i = 0; i < book->entries[entry].move_count && standings[entry].known; i++) {
            int target = graph_targets(&graph, entry)[i];
            if (target == NOT_IN_BOOK || !standings[target].known)
                continue;
            BookMove *link = &book_moves(book, entry)[i];
            link->value = (int16_t)value_of_move(&graph, standings, entry, i);
            link->reply = book_moves(book, target)[standings[target].best].move;
            link->depth = (uint16_t)min_int(1 + depth_below(&graph, standings, target), UINT16_MAX);
        }
    memory_free(standings);
    graph_free(&graph);
}
