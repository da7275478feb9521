#include "learn/regression.h"

#include "base/maths.h"
#include "base/words.h"

enum { DRAWN_AT_ONCE = 64, MEASURED_ONE_IN = 4 };

static double error_of(Learner *learner, const Sample *sample, double *value) {
    *value = portable_tanh(learner_forward(learner, &sample->diagram));
    return sample->number - *value;
}

// Adds (target − V) ∇V to the ascent, and returns the squared error. Under cross-entropy the slope
// of tanh cancels, so a value that is sure and wrong is still corrected.
static double pull_towards_target(Learner *learner, const Sample *sample) {
    double value = 0, error = error_of(learner, sample, &value);
    double slope = same_word(learner->settings->loss, "entropy") ? 1 : 1 - value * value;
    learner_backward(learner, error * slope, &learner->ascent);
    return error * error;
}

static void replay_minibatch(Learner *learner) {
    Sample drawn[DRAWN_AT_ONCE]; // fetched together, so that their cache misses overlap
    for (int left = (int)learner->settings->minibatch; left > 0; left -= DRAWN_AT_ONCE) {
        int count = min_int(left, DRAWN_AT_ONCE);
        replay_draw(&learner->replay, &learner->random, drawn, count);
        for (int i = 0; i < count; i++)
            pull_towards_target(learner, &drawn[i]);
    }
    learner_step(learner);
}

static double regress_at_once(Learner *learner, const Lesson *lessons, int count) {
    double loss = 0, total = 0;
    for (int game = 0; game < count; game++) {
        const Sample *samples = (const Sample *)lessons[game].data.data;
        for (size_t i = 0; i < lessons[game].data.size / sizeof(Sample); i++) {
            loss += pull_towards_target(learner, &samples[i]);
            total++;
        }
    }
    learner_step(learner);
    return total > 0 ? loss / total : 0;
}

static double regress_by_replay(Learner *learner, const Lesson *lessons, int count) {
    const Settings *settings = learner->settings;
    Replay *replay = &learner->replay;
    double loss = 0, measured = 0;
    for (int game = 0; game < count; game++) {
        const Sample *samples = (const Sample *)lessons[game].data.data;
        for (size_t i = 0; i < lessons[game].data.size / sizeof(Sample); i++) {
            if (replay->added % MEASURED_ONE_IN == 0) {
                double value = 0, error = error_of(learner, &samples[i], &value);
                loss += error * error;
                measured++;
            }
            replay_add(replay, &samples[i]);
        }
    }
    while ((double)(replay->drawn + settings->minibatch) <= settings->reuse * (double)replay->added)
        replay_minibatch(learner);
    return measured > 0 ? loss / measured : 0;
}

double regress(Learner *learner, const Lesson *lessons, int count) {
    return learner->settings->replay > 0 ? regress_by_replay(learner, lessons, count)
                                         : regress_at_once(learner, lessons, count);
}
