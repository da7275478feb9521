// A search errs now and then, but a book errs in every game that reaches the place. So a rival's
// moves need no sampling: they are counted outright, and the build then finds which of them lose.
#include "book/prepare.h"

#include "base/memory.h"
#include "opening/book_choice.h"
#include "shogi/moves.h"

#include <math.h>

static const double LEAST_SHARE = 0.1; // of the rival's games, for a move to be prepared against
static const double RIVALS_PART = 0.5; // of a position's counts, at least
static const double LEAST_OTHERS = 4;  // since the traps distrust a move that was seen only once

typedef struct {
    int entry; // in the rival's book
    int move_number;
} Visit;

typedef struct {
    Book *book;
    const Book *rival;
    bool *is_queued;
    Visit *queue;
    int queued;
} Walk;

// How often the rival draws each move, by its counts within the default variety, without traps.
static void shares_of_moves(const Book *rival, int entry, double *shares) {
    const BookMove *moves = book_moves(rival, entry), *best = book_best_move(rival, entry);
    int count = rival->entries[entry].move_count;
    double total = 0;
    for (int i = 0; i < count; i++) {
        bool qualifies = moves[i].value >= best->value - DEFAULT_BOOK_VARIETY;
        shares[i] = qualifies ? fmax(moves[i].count, 1) : 0;
        total += shares[i];
    }
    for (int i = 0; i < count; i++)
        shares[i] = shares[i] < LEAST_SHARE * total ? 0 : shares[i] / total;
}

static void enqueue(Walk *walk, int entry, int move_number) {
    if (entry == NOT_IN_BOOK || walk->is_queued[entry] ||
        walk->rival->entries[entry].move_count == 0)
        return;
    walk->is_queued[entry] = true;
    walk->queue[walk->queued++] = (Visit){entry, move_number};
}

// Our own moves are all those that keep the rival in its book.
static void follow_our_moves(Walk *walk, Visit visit) {
    Position position = position_at(walk->rival, visit.entry);
    MoveList legal;
    generate_moves(&position, &legal);
    for (int i = 0; i < legal.count; i++)
        enqueue(walk, target_of(walk->rival, &position, legal.moves[i]), visit.move_number + 1);
}

// Raising one count lowers the others' parts, so this goes round until all have their due. Doing it
// again then changes nothing.
static void raise_counts(Book *book, int entry, const BookMove *moves, const double *shares,
                         int count) {
    for (bool raised = true; raised;) {
        raised = false;
        for (int i = 0; i < count; i++) {
            if (shares[i] == 0)
                continue;
            BookMove *move = book_add_move(book, entry, moves[i].move);
            double part = RIVALS_PART * shares[i];
            double others = fmax(book_times_played(book, entry) - move->count, LEAST_OTHERS);
            double due = fmin(ceil(others * part / (1 - part)), UINT32_MAX);
            raised |= due > move->count;
            move->count = (uint32_t)fmax(due, move->count);
        }
    }
}

static void count_its_moves(Walk *walk, Visit visit) {
    Position position = position_at(walk->rival, visit.entry), next;
    const BookMove *moves = book_moves(walk->rival, visit.entry);
    int count = walk->rival->entries[visit.entry].move_count;
    double shares[MAX_MOVES];
    shares_of_moves(walk->rival, visit.entry, shares);
    raise_counts(walk->book, book_add_position(walk->book, &position, visit.move_number), moves,
                 shares, count);
    for (int i = 0; i < count; i++) {
        if (shares[i] == 0)
            continue;
        position_play(&next, &position, moves[i].move);
        if (has_legal_move(&next))
            book_add_position(walk->book, &next, visit.move_number + 1);
        enqueue(walk, book_find(walk->rival, next.key), visit.move_number + 1);
    }
}

static void prepare_against(Book *book, const Book *rival, const Game *root, Color its_side) {
    Walk walk = {book, rival, memory_get((size_t)rival->size * sizeof(bool)),
                 memory_get((size_t)rival->size * sizeof(Visit)), 0};
    enqueue(&walk, book_find(rival, root->now.key), root->first_move_number + root->length);
    for (int i = 0; i < walk.queued; i++) {
        bool is_its_turn = rival->entries[walk.queue[i].entry].packed.side == its_side;
        (is_its_turn ? count_its_moves : follow_our_moves)(&walk, walk.queue[i]);
    }
    memory_free(walk.is_queued);
    memory_free(walk.queue);
}

void book_prepare(Book *book, const Book *rival, const Game *root) {
    for (Color its_side = SENTE; its_side < COLORS; its_side++)
        prepare_against(book, rival, root, its_side);
}
