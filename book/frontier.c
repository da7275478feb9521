// A game is modelled as each side choosing by a softmax over the book's values: sharply for the
// book's owner, and loosely for the opponent. A line's cost is minus the logarithm of its chance,
// so the likeliest leaves are found as shortest paths, once with each colour as the owner.
#include "book/frontier.h"

#include "base/maths.h"
#include "base/memory.h"
#include "book/graph.h"
#include "book/heap.h"
#include "search/score.h"

#include <math.h>

// Temperatures, in centipawns.
static const double OWNER_TEMPERATURE = 50, OPPONENT_TEMPERATURE = 120;
// The opponent has not read the book, and so often plays by the counts, into what it refutes.
static const double QUIRK_SHARE = 0.6;
static const double COST_OF_A_PLY = 0.1, LEAST_CHANCE = 1e-30;
// A game that is as good as decided needs no book.
static const double CENTIPAWNS_FOR_A_COST = 500;

// An imported move that has no value yet is taken to be as good as the best.
static void chances_of_moves(const Book *book, int entry, bool by_owner, float *chances) {
    const BookMove *moves = book_moves(book, entry);
    int count = book->entries[entry].move_count, best = NO_VALUE;
    double played = book_times_played(book, entry);
    for (int i = 0; i < count; i++)
        best = max_int(best, moves[i].value);
    for (int i = 0; i < count; i++)
        chances[i] = (float)(moves[i].value == NO_VALUE ? best : moves[i].value);
    softmax(chances, count, by_owner ? OWNER_TEMPERATURE : OPPONENT_TEMPERATURE);
    for (int i = 0; i < count && !by_owner && played > 0; i++)
        chances[i] += (float)(QUIRK_SHARE * (moves[i].count / played - chances[i]));
}

static void push_moves(const Graph *graph, Step from, Buffer *heap) {
    const BookEntry *entry = &graph->book->entries[from.entry];
    const BookMove *moves = book_moves(graph->book, from.entry);
    float chances[MAX_MOVES];
    if (entry->move_count > 0)
        chances_of_moves(graph->book, from.entry, entry->packed.side == from.owner, chances);
    for (int i = 0; i < entry->move_count; i++) {
        double cost = from.cost - portable_log(fmax(chances[i], LEAST_CHANCE)) + COST_OF_A_PLY;
        int target = graph_targets(graph, from.entry)[i];
        int value = moves[i].value == NO_VALUE ? 0 : moves[i].value;
        if (target != NOT_IN_BOOK)
            push_step(heap, (Step){cost, from.owner, target, WHOLE_POSITION, NO_MOVE});
        else if (!is_decisive(value))
            push_step(heap, (Step){cost + fabs(value / CENTIPAWNS_FOR_A_COST), from.owner,
                                   from.entry, i, NO_MOVE});
    }
}

static void add_position_after(Book *book, int entry, BookMove *leaf) {
    Position before = position_at(book, entry), after;
    position_play(&after, &before, leaf->move);
    if (has_legal_move(&after))
        book_add_position(book, &after, book->entries[entry].move_number + 1);
    else
        leaf->value = SCORE_MATE - 1;
}

int extend_frontier(Book *book, int root, int count) {
    int size = book->size;
    Graph graph = graph_of(book); // the new positions have no moves, and are not visited
    bool(*visited)[COLORS] = memory_get((size_t)size * sizeof *visited);
    Buffer heap = {0};
    for (Color owner = SENTE; owner < COLORS; owner++)
        push_step(&heap, (Step){0, owner, root, WHOLE_POSITION, NO_MOVE});
    while (heap.size > 0 && book->size - size < count) {
        Step step = pop_step(&heap);
        if (step.leaf != WHOLE_POSITION) {
            add_position_after(book, step.entry, &book_moves(book, step.entry)[step.leaf]);
        } else if (!visited[step.entry][step.owner]) {
            visited[step.entry][step.owner] = true;
            push_moves(&graph, step, &heap);
        }
    }
    buffer_free(&heap);
    memory_free(visited);
    graph_free(&graph);
    return book->size - size;
}
