// Expectimax over winning chances. Minimax would give up a lost position by its slowest defeat,
// which is often the easiest for the opponent to find. Waiting moves join the book's lines into
// cycles, so the chances come from value iteration: a depth-first walk would judge a position by
// whichever detour met it first.
#include "opening/book_traps.h"

#include "base/memory.h"
#include "search/score.h"

#include <math.h>

enum {
    MOST_RISKED = 400,      // centipawns below the best move, should the opponent see the trap
    MOST_POSITIONS = 20000, // which keeps a move from a huge book quick
    MOST_SWEEPS = 24,
    // Scores give the chances of quick self-play. A longer search throws away far fewer leads.
    SHARPNESS = 2,
};
static const double MOST_CHANCE_RISKED = 0.04; // which allows more where little is left to lose
static const double SEEN_THROUGH = 0.1;        // how often the opponent finds the best reply anyway
static const double UNSEEN_COUNT = 0.5;        // stands for the replies that nobody has played yet
static const double DISCOUNT = 0.99;           // for each turn, so that a nearer trap is better
static const double LEAST_CHANCE = 1e-30, MOST_CHANCE = 1 - 1e-6; // as far as a float can go
static const double SETTLED = 1e-4;

enum { NO_NODE = -1, PASSED = -2 };

// All chances are those of the side that sets the traps.
typedef struct {
    int move;       // its index in the entry
    int next;       // a node, or NO_NODE
    float by_value; // the chance that the book's value gives
    union {
        float chance; // of one of our moves, with the traps behind it
        float share;  // of the games in which the opponent plays this reply
    };
} Edge;

typedef struct {
    int entry;
    int first_edge, end_edge;
    bool repeats; // a move from here brings back a position of the game
} Node;

// The part of the book that our affordable moves and the opponent's likely ones reach.
typedef struct {
    const Book *book;
    Color us;
    int *node_of; // by entry: a node, NO_NODE or PASSED
    Node *nodes;  // the nearest first
    int size;
    Buffer edges;
} Outlook;

static float chance_of(int value) {
    return (float)clamp_real(winning_chance(SHARPNESS * value), LEAST_CHANCE, MOST_CHANCE);
}

static Edge *edge_at(const Outlook *outlook, int index) {
    return (Edge *)outlook->edges.data + index;
}

static bool is_ours(const Outlook *outlook, const Node *node) {
    return outlook->book->entries[node->entry].packed.side == outlook->us;
}

static bool is_affordable(const BookMove *move, const BookMove *best) {
    return move->value >= best->value - MOST_RISKED ||
           (!is_loss(move->value) &&
            chance_of(move->value) >= chance_of(best->value) - MOST_CHANCE_RISKED);
}

// NO_NODE once the outlook is full, and for a position whose moves have no values.
static int node_for(Outlook *outlook, int entry) {
    if (entry == NOT_IN_BOOK || outlook->node_of[entry] == PASSED)
        return NO_NODE;
    if (outlook->node_of[entry] == NO_NODE && outlook->size < MOST_POSITIONS) {
        const BookMove *best = book_best_move(outlook->book, entry);
        if (best && best->value != NO_VALUE) {
            outlook->nodes[outlook->size] = (Node){.entry = entry};
            outlook->node_of[entry] = outlook->size++;
        }
    }
    return outlook->node_of[entry];
}

static void expand(Outlook *outlook, Node *node) {
    const Book *book = outlook->book;
    const BookEntry *entry = &book->entries[node->entry];
    const BookMove *moves = book_moves(book, node->entry),
                   *best = book_best_move(book, node->entry);
    Position position = position_at(book, node->entry);
    double played = UNSEEN_COUNT + book_times_played(book, node->entry);
    bool ours = is_ours(outlook, node);
    node->first_edge = node->end_edge = (int)(outlook->edges.size / sizeof(Edge));
    for (int i = 0; i < entry->move_count; i++) {
        const BookMove *move = &moves[i];
        int target = target_of(book, &position, move->move);
        bool repeats = target != NOT_IN_BOOK && outlook->node_of[target] == PASSED;
        node->repeats |= repeats;
        if (move->value == NO_VALUE ||
            (ours ? repeats || !is_affordable(move, best) : move->count == 0 && move != best))
            continue;
        Edge edge = {.move = i,
                     .next = node_for(outlook, target),
                     .by_value = chance_of(ours ? move->value : -move->value)};
        if (ours)
            edge.chance = edge.by_value;
        else
            edge.share =
                (float)((1 - SEEN_THROUGH) * move->count / played + SEEN_THROUGH * (move == best));
        buffer_append(&outlook->edges, &edge, sizeof edge);
        node->end_edge++;
    }
}

static bool can_return(const Outlook *outlook, const Edge *move, int home) {
    if (move->next == NO_NODE)
        return false;
    const Node *theirs = &outlook->nodes[move->next];
    for (int i = theirs->first_edge; i < theirs->end_edge; i++)
        if (edge_at(outlook, i)->next == home)
            return true;
    return false;
}

// An opponent who has avoided a trap once will do so again, so no move may lead straight back to
// `home`, our position of a turn ago. Longer ways round are left to the discount.
static double best_chance(const Outlook *outlook, const Node *node, int home) {
    double best = LEAST_CHANCE;
    for (int i = node->first_edge; i < node->end_edge; i++) {
        const Edge *move = edge_at(outlook, i);
        if (move->chance > best && !can_return(outlook, move, home))
            best = move->chance;
    }
    return best;
}

// Replies that the book lacks are taken to be as good as its best, and to lead to no trap.
static double chance_after(const Outlook *outlook, const Edge *move, int home) {
    if (move->next == NO_NODE)
        return move->by_value;
    const Node *theirs = &outlook->nodes[move->next];
    if (theirs->repeats)
        return LEAST_CHANCE;
    double gain = 0;
    for (int i = theirs->first_edge; i < theirs->end_edge; i++) {
        const Edge *reply = edge_at(outlook, i);
        double chance = reply->next == NO_NODE
                            ? reply->by_value
                            : best_chance(outlook, &outlook->nodes[reply->next], home);
        gain += reply->share * (chance - move->by_value);
    }
    return move->by_value + DISCOUNT * gain;
}

// The furthest positions go first, which carries a trap home at once. Returns the largest change.
static double sweep(Outlook *outlook) {
    double largest = 0;
    for (int index = outlook->size - 1; index >= 0; index--) {
        const Node *node = &outlook->nodes[index];
        for (int i = node->first_edge; i < node->end_edge && is_ours(outlook, node); i++) {
            Edge *move = edge_at(outlook, i);
            double chance = chance_after(outlook, move, index);
            largest = fmax(largest, fabs(chance - move->chance));
            move->chance = (float)chance;
        }
    }
    return largest;
}

// Only sente has to keep away from the positions of the game, since it loses a repetition.
static Outlook outlook_from(const Book *book, int entry, const Game *game) {
    Outlook outlook = {.book = book,
                       .us = game->now.side,
                       .node_of = memory_get((size_t)book->size * sizeof(int)),
                       .nodes =
                           memory_get((size_t)min_int(book->size, MOST_POSITIONS) * sizeof(Node))};
    for (int i = 0; i < book->size; i++)
        outlook.node_of[i] = NO_NODE;
    node_for(&outlook, entry);
    for (int ply = 0; ply <= game->length && outlook.us == SENTE; ply++) {
        int passed = book_find(book, game->trail.keys[ply]);
        if (passed != NOT_IN_BOOK)
            outlook.node_of[passed] = PASSED;
    }
    for (int i = 0; i < outlook.size; i++)
        expand(&outlook, &outlook.nodes[i]);
    return outlook;
}

void book_weigh_traps(const Book *book, int entry, const Game *game, int16_t *values) {
    Outlook outlook = outlook_from(book, entry, game);
    ASSERT(outlook.size > 0);
    for (int sweeps = 0; sweeps < MOST_SWEEPS && sweep(&outlook) > SETTLED; sweeps++)
        continue;
    for (int i = 0; i < book->entries[entry].move_count; i++)
        values[i] = NO_VALUE;
    for (int i = 0; i < outlook.nodes[0].end_edge; i++) {
        const Edge *move = edge_at(&outlook, i);
        values[move->move] = (int16_t)(score_of_chance(move->chance) / SHARPNESS);
    }
    memory_free(outlook.node_of);
    memory_free(outlook.nodes);
    buffer_free(&outlook.edges);
}
