#include "book/leaf.h"

#include "base/memory.h"
#include "book/graph.h"
#include "search/mate/mate.h"

enum {
    TEMPTING_CENTIPAWNS = 100,
    WORTH_A_PROOF = 1200,  // centipawns ahead
    SOLVER_NODE_SHARE = 2, // it gets one node in so many
    SOLVER_BYTES = 32 << 20,
    GLANCE_NODE_SHARE = 16,
    OUTCLASSED = 700, // centipawns below the best link
};
_Static_assert((int)OUTCLASSED > GLANCE_DOUBTED, "a glance that suffices leaves nothing open");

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

static BookMove search_within(Limits limits, Request request, const GrowthPlan *plan,
                              Player *player) {
    PlayerSetup setup = {.weights = plan->weights};
    request.limits = limits;
    Line line = player->type->think(player, &setup, &request).line;
    return (BookMove){line.moves[0], line.length > 1 ? line.moves[1] : NO_MOVE, (int16_t)line.score,
                      (uint16_t)line.depth, 0};
}

// About half of all leaves are far worse than a link, and how much worse decides nothing.
static BookMove glance(Request request, int best_link, const GrowthPlan *plan, Player *player) {
    if (best_link == NO_VALUE || plan->depth > GLANCE_DEPTH)
        return (BookMove){0};
    Limits limits = {.nodes = 1 + plan->nodes / GLANCE_NODE_SHARE};
    BookMove leaf = search_within(limits, request, plan, player);
    leaf.depth = GLANCE_DEPTH;
    return leaf.value < best_link - OUTCLASSED ? leaf : (BookMove){0};
}

static BookMove search_fully(Request request, const GrowthPlan *plan, Player *player) {
    int depth = max_int((int)plan->depth, GLANCE_DEPTH + 1);
    BookMove leaf = search_within((Limits){.nodes = plan->nodes}, request, plan, player);
    if (leaf.depth < depth && !is_decisive(leaf.value))
        leaf = search_within((Limits){.depth = depth}, request, plan, player);
    if (leaf.value >= WORTH_A_PROOF && !is_win(leaf.value))
        close_by_proof(request, plan->nodes, &leaf);
    return leaf;
}

BookMove search_leaf(const Book *book, int entry, const GrowthPlan *plan, Player *player,
                     const Signals *signals) {
    Position position = position_at(book, entry);
    Game *game = memory_get(sizeof *game);
    game_start(game, &position);
    MoveList only;
    list_leaves(book, entry, &only);
    Request request = {.game = game, .only = &only, .signals = signals};
    player->type->new_game(player);
    BookMove leaf = glance(request, best_link_value(book, entry), plan, player);
    if (!leaf.move)
        leaf = search_fully(request, plan, player);
    memory_free(game);
    return signals_stopped(signals) ? (BookMove){0} : leaf;
}

// Beside a link that has no value yet, a leaf may be the best of the blunders.
static bool is_tempting(const Book *book, int entry, int value) {
    Position position = position_at(book, entry);
    for (int i = 0; i < book->entries[entry].move_count; i++) {
        const BookMove *other = &book_moves(book, entry)[i];
        if (other->value == NO_VALUE ? target_of(book, &position, other->move) != NOT_IN_BOOK
                                     : other->value > value + TEMPTING_CENTIPAWNS)
            return false;
    }
    return true;
}

// A move that looks about best to the search counts as played once, whatever becomes of its value.
void add_leaf(Book *book, int entry, BookMove leaf) {
    forget_leaves(book, entry);
    bool tempting = is_tempting(book, entry, leaf.value);
    BookMove *move = book_add_move(book, entry, leaf.move);
    leaf.count = move->count > 0 ? move->count : tempting;
    *move = leaf;
}
