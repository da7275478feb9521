#include "learn/workers.h"

#include "base/memory.h"
#include "base/thread.h"

#include <time.h>

enum { PATIENCE_NS = 100000000, NS_PER_SECOND = 1000000000 };

typedef struct {
    Lesson lesson;
    bool finished;
} Slot;

struct Workers {
    const Learner *learner;
    Signals signals;
    pthread_t threads[MAX_THREADS];
    int thread_count;

    pthread_mutex_t lock; // over all below
    pthread_cond_t horizon_moved, game_finished;
    int64_t horizon, next_to_play, next_to_take;
    Slot *slots; // a ring, with room for every game between the learner and its horizon
    int64_t slot_count;
};

static Slot *slot_of(Workers *workers, int64_t game) {
    return &workers->slots[game % workers->slot_count];
}

// Waits for a game to play; negative when the run is over.
static int64_t claim_game(Workers *workers) {
    pthread_mutex_lock(&workers->lock);
    while (workers->next_to_play >= workers->horizon && !signals_stopped(&workers->signals))
        pthread_cond_wait(&workers->horizon_moved, &workers->lock);
    int64_t game = signals_stopped(&workers->signals) ? -1 : workers->next_to_play++;
    pthread_mutex_unlock(&workers->lock);
    return game;
}

static void *work(void *argument) {
    Workers *workers = argument;
    Actor *actor = actor_create(workers->learner->settings, &workers->signals);
    for (int64_t game = claim_game(workers); game >= 0; game = claim_game(workers)) {
        Slot *slot = slot_of(workers, game);
        actor_play(actor, game, learner_generation(workers->learner, game), &slot->lesson);
        pthread_mutex_lock(&workers->lock);
        slot->finished = true;
        if (game == workers->next_to_take)
            pthread_cond_signal(&workers->game_finished);
        pthread_mutex_unlock(&workers->lock);
    }
    actor_destroy(actor);
    return NULL;
}

Workers *workers_start(const Learner *learner, Error *error) {
    const Settings *settings = learner->settings;
    Workers *workers = memory_get(sizeof *workers);
    workers->learner = learner;
    workers->horizon = learner_horizon(learner);
    workers->next_to_play = workers->next_to_take = learner->games;
    workers->slot_count = (settings->lag + 1) * settings->batch;
    workers->slots = memory_get((size_t)workers->slot_count * sizeof(Slot));
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->horizon_moved, NULL);
    pthread_cond_init(&workers->game_finished, NULL);
    for (; workers->thread_count < settings->threads; workers->thread_count++)
        if (!thread_start(&workers->threads[workers->thread_count], work, workers)) {
            fail(error, "the system gave only %d of the threads; lower --threads",
                 workers->thread_count);
            workers_stop(workers);
            return NULL;
        }
    return workers;
}

void workers_advance(Workers *workers) {
    pthread_mutex_lock(&workers->lock);
    workers->horizon = learner_horizon(workers->learner);
    pthread_cond_broadcast(&workers->horizon_moved);
    pthread_mutex_unlock(&workers->lock);
}

static void wait_a_moment(Workers *workers) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += (deadline.tv_nsec + PATIENCE_NS) / NS_PER_SECOND;
    deadline.tv_nsec = (deadline.tv_nsec + PATIENCE_NS) % NS_PER_SECOND;
    pthread_cond_timedwait(&workers->game_finished, &workers->lock, &deadline);
}

bool workers_take(Workers *workers, Lesson *lesson) {
    pthread_mutex_lock(&workers->lock);
    Slot *slot = slot_of(workers, workers->next_to_take);
    if (!slot->finished)
        wait_a_moment(workers);
    bool finished = slot->finished;
    if (finished) {
        Lesson spare = *lesson;
        *lesson = slot->lesson;
        *slot = (Slot){spare, false};
        workers->next_to_take++;
    }
    pthread_mutex_unlock(&workers->lock);
    return finished;
}

void workers_stop(Workers *workers) {
    signals_stop(&workers->signals);
    workers_advance(workers);
    for (int i = 0; i < workers->thread_count; i++)
        pthread_join(workers->threads[i], NULL);
    for (int64_t i = 0; i < workers->slot_count; i++)
        buffer_free(&workers->slots[i].lesson.data);
    pthread_mutex_destroy(&workers->lock);
    pthread_cond_destroy(&workers->horizon_moved);
    pthread_cond_destroy(&workers->game_finished);
    memory_free(workers->slots);
    memory_free(workers);
}
