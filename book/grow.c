// Each round adds the positions after the likeliest leaves, and those of any games against the
// book. It searches every position that this left open, and backs the values up. The book is the
// only state, so any saved one can be resumed.
#include "book/grow.h"

#include "base/memory.h"
#include "base/os/clock.h"
#include "base/os/interrupt.h"
#include "base/os/thread.h"
#include "base/progress.h"
#include "base/words.h"
#include "book/frontier.h"
#include "book/graph.h"
#include "book/leaf.h"
#include "book/prepare.h"
#include "book/sparring.h"
#include "opening/book_file.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    // A round adds this share of the book: little enough that the values which guided it hold.
    ROUND_DIVISOR = 40,
    SMALLEST_ROUND = 4,
    MOST_BOUTS = 32, // in a round
    SAVE_PERIOD_MS = 60000,
    TABLE_BYTES_A_NODE = 8,
};

typedef struct {
    int entry, move_number;
    BookMove found; // NO_MOVE if its search was stopped
    atomic_bool has_ended;
} Search;

typedef struct Growth Growth;

typedef struct {
    Growth *growth;
    Player *players[COLORS]; // the second only for games
    pthread_t thread;
} Worker;

typedef void TaskFunction(const Worker *worker, int index);

struct Growth {
    Book *book;
    const GrowthPlan *plan;
    Worker *workers;
    Signals signals;
    Progress progress;
    double saved_ms;
    int settled; // positions that were not open when the round began

    Search *searches; // whose leaves the book does not have yet
    int search_count;
    Bout *bouts;
    uint64_t first_seed;                // of the round's games
    atomic_int searched, games, upsets; // the first in this round, the others in all

    TaskFunction *do_task;
    int task_count;
    atomic_int next_task, working;
};

static void search_task(const Worker *worker, int index) {
    Growth *growth = worker->growth;
    Search *search = &growth->searches[index];
    search->found = search_leaf(growth->book, search->entry, growth->plan, worker->players[0],
                                &growth->signals);
    search->has_ended = true;
    growth->searched++;
}

static void bout_task(const Worker *worker, int index) {
    Growth *growth = worker->growth;
    Sparring sparring = {growth->book, growth->plan, &growth->signals};
    Bout *bout = &growth->bouts[index];
    *bout = play_bout(&sparring, worker->players, growth->first_seed + (uint64_t)index);
    growth->games += bout->length > 0;
    growth->upsets += bout->length > 0 && bout->is_upset;
}

static void *work(void *argument) {
    Worker *worker = argument;
    Growth *growth = worker->growth;
    while (!signals_stopped(&growth->signals)) {
        int index = growth->next_task++;
        if (index >= growth->task_count)
            break;
        growth->do_task(worker, index);
    }
    growth->working--;
    return NULL;
}

// A position's search leaves out its links. Were the build to stop before those had values, it
// would leave the best of the other moves, however bad, as the book's choice.
static int children_first(const void *a, const void *b) {
    const Search *first = a, *second = b;
    int later =
        (second->move_number > first->move_number) - (second->move_number < first->move_number);
    return later ? later : first->entry - second->entry;
}

static void list_searches(Growth *growth) {
    Book *book = growth->book;
    link_transpositions(book);
    memory_free(growth->searches);
    growth->searches = memory_get((size_t)book->size * sizeof(Search));
    growth->search_count = 0;
    growth->searched = 0;
    for (int entry = 0; entry < book->size; entry++)
        if (is_open(book, entry, (int)growth->plan->depth))
            growth->searches[growth->search_count++] =
                (Search){.entry = entry, .move_number = book->entries[entry].move_number};
    qsort(growth->searches, (size_t)growth->search_count, sizeof(Search), children_first);
}

static void take_in_searches(Book *book, const Growth *growth) {
    for (int i = 0; i < growth->search_count; i++)
        if (growth->searches[i].has_ended && growth->searches[i].found.move)
            add_leaf(book, growth->searches[i].entry, growth->searches[i].found);
    back_up_values(book);
}

// Saves a copy, since the workers read the book, and what they find must not depend on the clock.
static bool save(Growth *growth, Error *error) {
    Book copy = book_copy(growth->book);
    take_in_searches(&copy, growth);
    bool ok = book_save(&copy, growth->plan->path, error);
    book_free(&copy);
    growth->saved_ms = clock_ms();
    return ok;
}

static void show_progress(Growth *growth, double seconds) {
    const GrowthPlan *plan = growth->plan;
    double done = growth->settled + (double)(growth->book->size - growth->settled) *
                                        growth->searched / max_int(growth->search_count, 1);
    double began = growth->progress.began_share;
    double share = done / fmax((double)plan->positions, growth->book->size);
    if (plan->seconds > 0)
        share = fmax(share, began + (1 - began) * seconds / plan->seconds);
    if (plan->attack_nodes > 0)
        progress_show(&growth->progress, share, "%.0f positions, %d games, %d upsets", done,
                      (int)growth->games, (int)growth->upsets);
    else
        progress_show(&growth->progress, share, "%.0f positions", done);
}

static bool watch(Growth *growth, Error *error) {
    double seconds = (clock_ms() - growth->progress.began_ms) / 1000, limit = growth->plan->seconds;
    bool ok = clock_ms() - growth->saved_ms < SAVE_PERIOD_MS || save(growth, error);
    if (!ok || interrupt_requested() || (limit > 0 && seconds >= limit))
        signals_stop(&growth->signals);
    if (progress_due(&growth->progress))
        show_progress(growth, seconds);
    return ok;
}

static bool run_workers(Growth *growth, TaskFunction *do_task, int count, Error *error) {
    int started = 0;
    growth->do_task = do_task;
    growth->task_count = count;
    growth->next_task = 0;
    for (; started < growth->plan->threads; started++) {
        growth->working++;
        if (!thread_start(&growth->workers[started].thread, work, &growth->workers[started])) {
            growth->working--;
            break;
        }
    }
    bool ok = started > 0 || fail(error, "cannot start a thread");
    while (ok && growth->working > 0) {
        clock_sleep_ms(1);
        ok = watch(growth, error);
    }
    for (int i = 0; i < started; i++)
        pthread_join(growth->workers[i].thread, NULL);
    return ok;
}

static bool search_open_positions(Growth *growth, Error *error) {
    bool ok = run_workers(growth, search_task, growth->search_count, error);
    take_in_searches(growth->book, growth);
    growth->search_count = 0;
    growth->settled = growth->book->size;
    return ok;
}

// The book's size seeds the games, so a build that resumes plays new ones.
static bool play_bouts(Growth *growth, int count, Error *error) {
    Book *book = growth->book;
    growth->bouts = memory_get((size_t)count * sizeof(Bout));
    growth->first_seed = mix64((uint64_t)book->size);
    bool ok = run_workers(growth, bout_task, count, error);
    for (int i = 0; i < count; i++)
        add_bout(book, growth->plan->root, &growth->bouts[i]);
    memory_free(growth->bouts);
    return ok;
}

// Games come first, while every position has its value. They may take the book past its size.
static bool add_positions(Growth *growth, int root, Error *error) {
    Book *book = growth->book;
    int room = (int)growth->plan->positions - book->size;
    int wanted = min_int(SMALLEST_ROUND + book->size / ROUND_DIVISOR, room);
    if (wanted > 0 && growth->plan->attack_nodes > 0) {
        wanted = min_int(wanted, MOST_BOUTS);
        if (!play_bouts(growth, wanted, error))
            return false;
    }
    book_prepare(book, &growth->plan->rival_book, growth->plan->root); // games dilute its counts
    extend_frontier(book, root, wanted);
    return true;
}

static bool grow_in_rounds(Growth *growth, int root, Error *error) {
    do {
        if (!search_open_positions(growth, error))
            return false;
        if (signals_stopped(&growth->signals))
            break;
        if (!add_positions(growth, root, error))
            return false;
        list_searches(growth);
    } while (growth->search_count > 0);
    return save(growth, error);
}

static bool create_players(Growth *growth, Error *error) {
    double bytes = clamp_real((double)growth->plan->nodes * TABLE_BYTES_A_NODE, 1 << 16, 1 << 28);
    PlayerResources resources = {1, (size_t)bytes};
    int seats = growth->plan->attack_nodes > 0 ? COLORS : 1;
    for (int i = 0; i < growth->plan->threads; i++) {
        growth->workers[i].growth = growth;
        for (int seat = 0; seat < seats; seat++)
            if (!(growth->workers[i].players[seat] = ALPHABETA_PLAYER.create(&resources)))
                return fail(error, "out of memory for %d hash tables; ask for fewer threads",
                            i * seats + seat + 1);
    }
    return true;
}

bool book_grow(Book *book, const GrowthPlan *plan, Error *error) {
    const Game *game = plan->root;
    int root = book_add_position(book, &game->now, game->first_move_number + game->length);
    if (plan->attack_nodes > 0)
        add_first_moves(book, game);
    book_prepare(book, &plan->rival_book, game);
    Growth growth = {.book = book, .plan = plan, .saved_ms = clock_ms()};
    growth.workers = memory_get((size_t)plan->threads * sizeof(Worker));
    list_searches(&growth);
    growth.settled = book->size - growth.search_count;
    growth.progress = progress_start(growth.settled / fmax((double)plan->positions, book->size));
    bool ok = create_players(&growth, error) && grow_in_rounds(&growth, root, error);
    progress_break(&growth.progress);
    int games = growth.games, upsets = growth.upsets;
    if (games > 0)
        printf("%d game%s against the book brought %d upset%s.\n", games, plural(games), upsets,
               plural(upsets));
    for (int i = 0; i < plan->threads; i++)
        for (int seat = 0; seat < COLORS && growth.workers[i].players[seat]; seat++)
            ALPHABETA_PLAYER.destroy(growth.workers[i].players[seat]);
    memory_free(growth.workers);
    memory_free(growth.searches);
    return ok;
}
