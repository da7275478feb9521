// An underdog that always played its best trap would never find a better one. This one aims at the
// leaf with the highest product of its winning chance and the chance of getting there: its own
// moves are free, and the opponent follows the counts. Costs are minus the logarithms of chances,
// so that leaf ends the shortest path.
#include "book/explore.h"

#include "base/maths.h"
#include "base/memory.h"
#include "book/heap.h"

static const double CENTIPAWNS_FOR_A_COST = 300, COST_OF_A_TURN = 0.02, MOST_JITTER = 1;
// Added to that reply, so that a route can pass where no attacker has moved yet.
static const double COUNT_OF_THE_BEST = 0.5;

typedef struct {
    const Book *book;
    uint64_t seed;
    Buffer heap;
} Route;

static double cost_of_leaf(const Route *route, uint64_t key, int value) {
    Random random = random_stream(route->seed, key);
    return MOST_JITTER * random_unit(&random) - min_int(value, 0) / CENTIPAWNS_FOR_A_COST;
}

static void push_moves(Route *route, Step from) {
    const BookEntry *entry = &route->book->entries[from.entry];
    const BookMove *moves = book_moves(route->book, from.entry);
    Position position = position_at(route->book, from.entry);
    bool ours = position.side == from.owner;
    const BookMove *best = book_best_move(route->book, from.entry);
    double played = COUNT_OF_THE_BEST + book_times_played(route->book, from.entry);
    for (int i = 0; i < entry->move_count; i++) {
        int value = ours ? moves[i].value : -moves[i].value;
        double count = moves[i].count + (&moves[i] == best ? COUNT_OF_THE_BEST : 0);
        if (moves[i].value == NO_VALUE || is_loss(value) || (!ours && count == 0))
            continue;
        Step step = {from.cost, from.owner, target_of(route->book, &position, moves[i].move),
                     WHOLE_POSITION, from.first ? from.first : moves[i].move};
        step.cost += ours ? COST_OF_A_TURN : portable_log(played / count);
        if (value > SPRUNG) { // all that is left to learn is how often the opponent falls for it
            step.cost += 2 * portable_log(1 + played);
            step.leaf = i;
        } else if (step.entry == NOT_IN_BOOK) {
            step.cost += cost_of_leaf(route, position_key_after(&position, moves[i].move), value);
            step.leaf = i;
        }
        push_step(&route->heap, step);
    }
}

Line explore(const Book *book, const Game *game, uint64_t seed) {
    int start = book_find(book, game->now.key);
    if (start == NOT_IN_BOOK)
        return (Line){0};
    bool *visited = memory_get((size_t)book->size * sizeof *visited);
    for (int ply = 0; ply <= game->length; ply++) {
        int passed = book_find(book, game->trail.keys[ply]);
        if (passed != NOT_IN_BOOK)
            visited[passed] = true;
    }
    Route route = {book, seed, {0}};
    push_moves(&route, (Step){0, game->now.side, start, WHOLE_POSITION, NO_MOVE});
    Line line = {0};
    while (route.heap.size > 0 && line.length == 0) {
        Step step = pop_step(&route.heap);
        if (step.leaf != WHOLE_POSITION) {
            line = (Line){.moves = {step.first}, .length = 1};
        } else if (!visited[step.entry]) {
            visited[step.entry] = true;
            push_moves(&route, step);
        }
    }
    buffer_free(&route.heap);
    memory_free(visited);
    return line;
}
