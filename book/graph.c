#include "book/graph.h"

#include "base/memory.h"
#include "search/score.h"

Graph graph_of(Book *book) {
    Graph graph = {book, memory_get(book->moves.size / sizeof(BookMove) * sizeof(int))};
    for (int entry = 0; entry < book->size; entry++) {
        Position position = position_at(book, entry);
        for (int i = 0; i < book->entries[entry].move_count; i++)
            graph.targets[book->entries[entry].first_move + i] =
                target_of(book, &position, book_moves(book, entry)[i].move);
    }
    return graph;
}

void graph_free(Graph *graph) {
    memory_free(graph->targets);
}

void link_transpositions(Book *book) {
    for (int entry = 0; entry < book->size; entry++) {
        Position position = position_at(book, entry);
        MoveList legal;
        generate_moves(&position, &legal);
        for (int i = 0; i < legal.count; i++)
            if (target_of(book, &position, legal.moves[i]) != NOT_IN_BOOK)
                book_add_move(book, entry, legal.moves[i]);
    }
}

void list_leaves(const Book *book, int entry, MoveList *list) {
    Position position = position_at(book, entry);
    MoveList legal;
    generate_moves(&position, &legal);
    list->count = 0;
    for (int i = 0; i < legal.count; i++)
        if (target_of(book, &position, legal.moves[i]) == NOT_IN_BOOK)
            list->moves[list->count++] = legal.moves[i];
}

int best_link_value(const Book *book, int entry) {
    Position position = position_at(book, entry);
    const BookMove *moves = book_moves(book, entry);
    int best = NO_VALUE;
    for (int i = 0; i < book->entries[entry].move_count; i++)
        if (target_of(book, &position, moves[i].move) != NOT_IN_BOOK)
            best = max_int(best, moves[i].value);
    return best;
}

static bool is_deep_enough(const Book *book, int entry, const BookMove *leaf, int depth) {
    bool doubted =
        leaf->depth == GLANCE_DEPTH && leaf->value > best_link_value(book, entry) - GLANCE_DOUBTED;
    return is_decisive(leaf->value) || (leaf->depth >= depth && !doubted);
}

bool is_open(const Book *book, int entry, int depth) {
    Position position = position_at(book, entry);
    const BookMove *moves = book_moves(book, entry);
    for (int i = 0; i < book->entries[entry].move_count; i++)
        if (moves[i].value != NO_VALUE &&
            target_of(book, &position, moves[i].move) == NOT_IN_BOOK &&
            is_deep_enough(book, entry, &moves[i], depth))
            return false;
    MoveList leaves;
    list_leaves(book, entry, &leaves);
    return leaves.count > 0;
}

void forget_leaves(Book *book, int entry) {
    Position position = position_at(book, entry);
    BookMove *moves = book_moves(book, entry);
    for (int i = 0; i < book->entries[entry].move_count; i++)
        if (target_of(book, &position, moves[i].move) == NOT_IN_BOOK) {
            moves[i].value = NO_VALUE;
            moves[i].depth = 0;
        }
}
