#include "book/leaf.h"

#include "base/memory.h"
#include "book/graph.h"
#include "search/mate/mate.h"

enum {
    TEMPTING_CENTIPAWNS = 100,
    WORTH_A_PROOF = 1200,  // centipawns ahead
    SOLVER_NODE_SHARE = 2, // it gets one node in so many
    SOLVER_BYTES = 32 << 20,
};

// The solver sees mates by checks that are far beyond the search's horizon.
static void close_by_proof(Request request, int64_t nodes, BookMove *leaf) {
    request.limits = (Limits){.nodes = 1 + nodes / SOLVER_NODE_SHARE};
    MateAnswer mate = mate_solve(&request, SOLVER_BYTES);
    if (mate.verdict != MATE_FOUND || !is_listed(request.only, mate.line.moves[0]))
        return;
    leaf->move = mate.line.moves[0];
    leaf->reply = mate.line.length > 1 ? mate.line.moves[1] : NO_MOVE;
    leaf->value = (int16_t)(SCORE_MATE - mate.line.length);
}

BookMove search_leaf(const Book *book, int entry, const GrowthPlan *plan, Player *player,
                     const Signals *signals) {
    Position position;
    position_restore(&position, &book->entries[entry].packed);
    Game *game = memory_get(sizeof *game);
    game_start(game, &position);
    MoveList only;
    list_leaves(book, entry, &only);
    Request request = {
        .game = game, .limits = {.nodes = plan->nodes}, .only = &only, .signals = signals};
    PlayerSetup setup = {.weights = plan->weights};
    player->type->new_game(player);
    Line line = player->type->think(player, &setup, &request).line;
    if (line.depth < plan->depth && !is_decisive(line.score)) {
        request.limits = (Limits){.depth = (int)plan->depth};
        line = player->type->think(player, &setup, &request).line;
    }
    BookMove leaf = {line.moves[0], line.length > 1 ? line.moves[1] : NO_MOVE, (int16_t)line.score,
                     (uint16_t)line.depth, 0};
    if (line.score >= WORTH_A_PROOF && !is_win(line.score))
        close_by_proof(request, plan->nodes, &leaf);
    memory_free(game);
    return signals_stopped(signals) ? (BookMove){0} : leaf;
}

// A move that looks about best to the search counts as played once, whatever becomes of its value.
void add_leaf(Book *book, int entry, BookMove leaf) {
    forget_leaves(book, entry);
    int best = NO_VALUE;
    for (int i = 0; i < book->entries[entry].move_count; i++)
        best = max_int(best, book_moves(book, entry)[i].value);
    BookMove *move = book_add_move(book, entry, leaf.move);
    leaf.count = move->count > 0 ? move->count : leaf.value >= best - TEMPTING_CENTIPAWNS;
    *move = leaf;
}
