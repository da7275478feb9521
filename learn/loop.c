#include "learn/loop.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "base/progress.h"
#include "learn/method.h"
#include "learn/workers.h"

#include <math.h>

// The figures on the progress line are means over about this many of the latest games.
static const double RECENT_GAMES = 2000;

typedef struct {
    Learner *learner;
    Workers *workers;
    Lesson *batch;
    Progress line;
    double measure, plies;
} Loop;

static double seconds_spent(const Loop *loop) {
    return (clock_ms() - loop->line.began_ms) / 1000;
}

static double progress_after(const Loop *loop, int64_t games) {
    const Settings *settings = loop->learner->settings;
    if (settings->games < 0)
        return fmin(1, seconds_spent(loop) / settings->seconds);
    return games < settings->games ? (double)games / (double)settings->games : 1;
}

static void show_progress(Loop *loop) {
    int64_t games = loop->learner->games;
    progress_show(&loop->line, progress_after(loop, games),
                  "%lld games, %.0f games/s, %.0f plies, %s %.4f", (long long)games,
                  (double)games / seconds_spent(loop), loop->plies,
                  loop->learner->settings->method->measure, loop->measure);
}

static bool is_over(const Loop *loop) {
    return interrupt_requested() || progress_after(loop, loop->learner->games) >= 1;
}

// The number of games gathered: none if the run ends first.
static int gather_batch(Loop *loop) {
    const Learner *learner = loop->learner;
    int wanted = (int)fmin((double)learner->settings->batch,
                           (double)(learner_horizon(learner) - learner->games));
    for (int count = 0; count < wanted; count += workers_take(loop->workers, &loop->batch[count])) {
        if (is_over(loop))
            return 0;
        if (progress_due(&loop->line))
            show_progress(loop);
    }
    return wanted;
}

static void note_batch(Loop *loop, int count, double measure) {
    double plies = 0, share = fmin(1, count / fmin(RECENT_GAMES, (double)loop->learner->games));
    for (int i = 0; i < count; i++)
        plies += loop->batch[i].summary.plies;
    loop->plies += share * (plies / count - loop->plies);
    loop->measure += share * (measure - loop->measure);
}

static bool learn_from_batches(Loop *loop, Error *error) {
    Learner *learner = loop->learner;
    for (int count = gather_batch(loop); count > 0; count = gather_batch(loop)) {
        double measure = 0, progress = progress_after(loop, learner->games + count);
        if (!learner_consume(learner, loop->batch, count, progress, &measure, error))
            return false;
        workers_advance(loop->workers);
        note_batch(loop, count, measure);
    }
    return true;
}

bool learning_loop(Learner *learner, Error *error) {
    Loop loop = {
        .learner = learner, .workers = workers_start(learner, error), .line = progress_start(0)};
    if (!loop.workers)
        return false;
    int64_t batch = learner->settings->batch;
    loop.batch = memory_get((size_t)batch * sizeof(Lesson));
    bool ok = learn_from_batches(&loop, error);
    workers_stop(loop.workers);
    if (learner->games > 0)
        show_progress(&loop);
    progress_break(&loop.line);
    for (int64_t i = 0; i < batch; i++)
        buffer_free(&loop.batch[i].data);
    memory_free(loop.batch);
    return ok;
}
