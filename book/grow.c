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
    BookMove found; // NO_MOVE until its search has ended
} Task;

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

    TaskFunction *do_task;
    Task *tasks;
    Bout *bouts;
    uint64_t first_seed; // of the round's games
    int games, upsets;   // in all rounds
    int task_count;
    atomic_int next_task, tasks_done, working;
    atomic_bool pausing; // workers take no further task, so that the book can be saved
};

static void search_task(const Worker *worker, int index) {
    Growth *growth = worker->growth;
    Task *task = &growth->tasks[index];
    task->found =
        search_leaf(growth->book, task->entry, growth->plan, worker->players[0], &growth->signals);
}

static void bout_task(const Worker *worker, int index) {
    Growth *growth = worker->growth;
    const GrowthPlan *plan = growth->plan;
    Sparring sparring = {growth->book, plan->root, plan->weights, plan->attack_nodes,
                         &growth->signals};
    growth->bouts[index] =
        play_bout(&sparring, worker->players, growth->first_seed + (uint64_t)index);
}

static void *work(void *argument) {
    Worker *worker = argument;
    Growth *growth = worker->growth;
    while (!growth->pausing && !signals_stopped(&growth->signals)) {
        int index = growth->next_task++;
        if (index >= growth->task_count)
            break;
        growth->do_task(worker, index);
        growth->tasks_done++;
    }
    growth->working--;
    return NULL;
}

// A position's search leaves out its links. Were the build to stop before those had values, it
// would leave the best of the other moves, however bad, as the book's choice.
static int children_first(const void *a, const void *b) {
    const Task *first = a, *second = b;
    int later =
        (second->move_number > first->move_number) - (second->move_number < first->move_number);
    return later ? later : first->entry - second->entry;
}

static void list_tasks(Growth *growth) {
    Book *book = growth->book;
    link_transpositions(book);
    memory_free(growth->tasks);
    growth->tasks = memory_get((size_t)book->size * sizeof(Task));
    growth->task_count = 0;
    growth->next_task = 0;
    growth->tasks_done = 0;
    for (int entry = 0; entry < book->size; entry++)
        if (is_open(book, entry, (int)growth->plan->depth))
            growth->tasks[growth->task_count++] =
                (Task){entry, book->entries[entry].move_number, {0}};
    qsort(growth->tasks, (size_t)growth->task_count, sizeof(Task), children_first);
}

static void watch(Growth *growth) {
    const GrowthPlan *plan = growth->plan;
    double seconds = (clock_ms() - growth->progress.began_ms) / 1000;
    if (interrupt_requested() || (plan->seconds > 0 && seconds >= plan->seconds))
        signals_stop(&growth->signals);
    growth->pausing = !growth->bouts && clock_ms() - growth->saved_ms >= SAVE_PERIOD_MS;
    if (!progress_due(&growth->progress))
        return;
    double done = growth->settled + (double)(growth->book->size - growth->settled) *
                                        growth->tasks_done / growth->task_count;
    double began = growth->progress.began_share;
    double share = done / fmax((double)plan->positions, growth->book->size);
    if (plan->seconds > 0)
        share = fmax(share, began + (1 - began) * seconds / plan->seconds);
    if (plan->attack_nodes > 0)
        progress_show(&growth->progress, share, "%.0f positions, %d games, %d upsets", done,
                      growth->games + (growth->bouts ? growth->tasks_done : 0), growth->upsets);
    else
        progress_show(&growth->progress, share, "%.0f positions", done);
}

static bool run_workers(Growth *growth, TaskFunction *do_task, Error *error) {
    int started = 0;
    growth->do_task = do_task;
    growth->pausing = false;
    for (; started < growth->plan->threads; started++) {
        growth->working++;
        if (!thread_start(&growth->workers[started].thread, work, &growth->workers[started])) {
            growth->working--;
            break;
        }
    }
    do {
        clock_sleep_ms(1);
        watch(growth);
    } while (growth->working > 0);
    for (int i = 0; i < started; i++)
        pthread_join(growth->workers[i].thread, NULL);
    return started > 0 || fail(error, "cannot start a thread");
}

static bool search_open_positions(Growth *growth, Error *error) {
    bool ok = run_workers(growth, search_task, error);
    for (const Task *task = growth->tasks; task < growth->tasks + growth->task_count; task++)
        if (task->found.move)
            add_leaf(growth->book, task->entry, task->found);
    return ok;
}

// The book's size seeds the games, so a build that resumes plays new ones.
static bool play_bouts(Growth *growth, int count, Error *error) {
    Book *book = growth->book;
    growth->bouts = memory_get((size_t)count * sizeof(Bout));
    growth->first_seed = mix64((uint64_t)book->size);
    growth->task_count = count;
    growth->next_task = growth->tasks_done = 0;
    bool ok = run_workers(growth, bout_task, error);
    for (const Bout *bout = growth->bouts; bout < growth->bouts + count; bout++) {
        add_bout(book, growth->plan->root, bout);
        growth->games += bout->length > 0;
        growth->upsets += bout->length > 0 && bout->is_upset;
    }
    memory_free(growth->bouts);
    growth->bouts = NULL;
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
    extend_frontier(book, root, wanted);
    return true;
}

static bool save(Growth *growth, Error *error) {
    back_up_values(growth->book);
    bool ok = book_save(growth->book, growth->plan->path, error);
    growth->saved_ms = clock_ms();
    return ok;
}

static bool grow_in_rounds(Growth *growth, int root, Error *error) {
    Book *book = growth->book;
    while (!signals_stopped(&growth->signals)) {
        if (growth->task_count > 0 && !search_open_positions(growth, error))
            return false;
        if (growth->pausing && !save(growth, error))
            return false;
        growth->pausing = false;
        if (growth->tasks_done == growth->task_count && !signals_stopped(&growth->signals)) {
            back_up_values(book);
            growth->settled = book->size;
            if (!add_positions(growth, root, error))
                return false;
            if (book->size == growth->settled)
                break;
        } else {
            growth->settled += (int)((int64_t)(book->size - growth->settled) * growth->tasks_done /
                                     max_int(growth->task_count, 1));
        }
        list_tasks(growth);
    }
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
    Growth growth = {.book = book, .plan = plan, .saved_ms = clock_ms()};
    growth.workers = memory_get((size_t)plan->threads * sizeof(Worker));
    list_tasks(&growth);
    growth.settled = book->size - growth.task_count;
    growth.progress = progress_start(growth.settled / fmax((double)plan->positions, book->size));
    bool ok = create_players(&growth, error) && grow_in_rounds(&growth, root, error);
    progress_break(&growth.progress);
    if (growth.games > 0)
        printf("%d game%s against the book brought %d upset%s.\n", growth.games,
               plural(growth.games), growth.upsets, plural(growth.upsets));
    for (int i = 0; i < plan->threads; i++)
        for (int seat = 0; seat < COLORS && growth.workers[i].players[seat]; seat++)
            ALPHABETA_PLAYER.destroy(growth.workers[i].players[seat]);
    memory_free(growth.workers);
    memory_free(growth.tasks);
    return ok;
}
