#include "learn/train/learner.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/words.h"
#include "learn/method.h"

#include <math.h>

static const double MIN_SCALE = 100, MAX_SCALE = 50000;
static const double SCALE_MEMORY_GAMES = 2000, MAX_SCALE_CHANGE_PER_GAME = 0.001;
static const double EVIDENCE_PER_GAME = 3;

// Young weights improve too fast for a mean over more than this share of their games.
static const double AVERAGED_SHARE = 0.05;

static Generation *generation_slot(Learner *learner, int64_t index) {
    return &learner->generations[generation_place(learner->settings, index)];
}

// A last, short batch counts as a whole one.
static int64_t batches_done(const Learner *learner) {
    return (learner->games + learner->settings->batch - 1) / learner->settings->batch;
}

// Polyak averaging: large steps learn fast but jitter, and their running mean plays far better.
static void blend_with_latest(const Learner *learner, Weights *weights) {
    const Settings *settings = learner->settings;
    double span = fmin((double)settings->average, AVERAGED_SHARE * (double)weights->games);
    if (span <= (double)settings->batch)
        return;
    const float *mean = learner_latest(learner)->parameters,
                share = (float)((double)settings->batch / span);
    for (size_t i = 0; i < weights->count; i++)
        weights->parameters[i] = mean[i] + share * (weights->parameters[i] - mean[i]);
}

static bool make_generation(Learner *learner, int64_t index, Error *error) {
    Weights *copy = weights_copy(learner->weights);
    if (index > 0)
        blend_with_latest(learner, copy);
    if (!weights_compile(copy, error)) {
        weights_destroy(copy);
        return false;
    }
    Generation *slot = generation_slot(learner, index);
    generation_free(slot);
    *slot = (Generation){.weights = copy, .progress = learner->progress};
    buffer_append(&slot->briefing, learner->briefing.data, learner->briefing.size);
    return true;
}

Learner *learner_create(const Settings *settings, const Weights *start, Error *error) {
    Replay replay;
    if (!replay_create(&replay, settings->replay)) {
        fail(error, "there is not enough memory for --replay %lld", (long long)settings->replay);
        return NULL;
    }
    Learner *learner = memory_get(sizeof *learner);
    learner->settings = settings;
    learner->start = start;
    learner->weights = weights_copy(start);
    learner->optimiser = optimiser_create(start->count, same_word(settings->optimiser, "adam"));
    learner->replay = replay;
    if (!all_play_out(settings)) // so few games tell of the scale that the start's must count
        learner->scale_evidence =
            EVIDENCE_PER_GAME * fmin((double)start->games, SCALE_MEMORY_GAMES);
    learner->ascent = gradient_create(start->count);
    learner->shards = memory_get((size_t)settings->shards * sizeof(Shard));
    for (int i = 0; i < settings->shards; i++)
        learner->shards[i].ascent = i == 0 ? learner->ascent : gradient_create(start->count);
    learner->pool = thread_pool_create(min_int((int)settings->shards, (int)settings->threads));
    make_generation(learner, 0, NULL);
    return learner;
}

void learner_destroy(Learner *learner) {
    for (int i = 0; i < COUNT_OF(learner->generations); i++)
        generation_free(&learner->generations[i]);
    buffer_free(&learner->memory);
    buffer_free(&learner->briefing);
    weights_destroy(learner->weights);
    optimiser_destroy(&learner->optimiser);
    replay_destroy(&learner->replay);
    thread_pool_destroy(learner->pool);
    for (int i = 0; i < learner->settings->shards; i++)
        gradient_destroy(&learner->shards[i].ascent);
    memory_free(learner->shards);
    memory_free(learner);
}

void learner_take_up(Learner *learner, Weights *latest, Weights *mean) {
    ASSERT(learner->games == 0);
    weights_destroy(learner->weights);
    learner->weights = latest;
    generation_free(generation_slot(learner, 0));
    *generation_slot(learner, 0) = (Generation){.weights = mean};
}

static void archive_generations(Learner *learner, Archive *archive) {
    Buffer bytes = {0};
    for (int64_t i = 0; i <= learner->settings->lag && i <= batches_done(learner); i++) {
        buffer_clear(&bytes);
        if (archive->writing)
            generation_encode(&learner->generations[i], &bytes);
        archive_buffer(archive, &bytes);
        if (!archive->writing)
            archive->failed |=
                !generation_decode(&learner->generations[i],
                                   (Cursor){bytes.data, bytes.size, false}) ||
                !weights_same_form(learner->generations[i].weights, learner->weights);
    }
    buffer_free(&bytes);
}

void learner_archive(Learner *learner, Archive *archive) {
    archive_block(archive, &learner->games, sizeof learner->games);
    archive_block(archive, &learner->progress, sizeof learner->progress);
    archive->failed |= learner->games < 0 || learner->games > INT64_MAX / 2;
    if (archive->failed)
        return;
    archive_generations(learner, archive);
    if (!archive->writing && !archive->failed) {
        weights_destroy(learner->weights);
        learner->weights = weights_copy(learner_latest(learner));
    }
    if (learner->progress >= 1)
        return;
    archive_block(archive, &learner->scale_evidence, sizeof learner->scale_evidence);
    optimiser_archive(&learner->optimiser, learner->weights->count, archive);
    replay_archive(&learner->replay, archive);
    archive_buffer(archive, &learner->memory);
    archive_buffer(archive, &learner->briefing);
    if (learner->settings->average > 0) // the generations hold only the mean
        archive_block(archive, learner->weights->parameters,
                      learner->weights->count * sizeof(float));
}

bool learner_is_sound(const Learner *learner) {
    const Settings *settings = learner->settings;
    const Method *method = settings->method;
    bool at_batch_end = learner->games % settings->batch == 0 || learner->games == settings->games;
    return at_batch_end && is_share(learner->progress) && learner->scale_evidence >= 0 &&
           isfinite(learner->scale_evidence) &&
           optimiser_is_sound(&learner->optimiser, learner->weights->count) &&
           replay_is_sound(&learner->replay, settings->reuse, settings->minibatch) &&
           (!method->state_is_sound || method->state_is_sound(learner));
}

int64_t learner_horizon(const Learner *learner) {
    const Settings *settings = learner->settings;
    int64_t horizon = (batches_done(learner) + settings->lag + 1) * settings->batch;
    return settings->games >= 0 && settings->games < horizon ? settings->games : horizon;
}

Generation learner_generation(const Learner *learner, int64_t game) {
    ASSERT(game < learner_horizon(learner));
    const Settings *settings = learner->settings;
    return learner->generations[generation_place(settings, generation_number(settings, game))];
}

const Weights *learner_latest(const Learner *learner) {
    return learner->generations[generation_place(learner->settings, batches_done(learner))].weights;
}

// Methods drift to units of their own, but pruning margins and `score cp` need centipawns. So the
// scale follows, by damped Newton steps, the one under which scores best predict who wins.
static void fit_scale(Learner *learner, const Episode *episodes, int count) {
    const Settings *settings = learner->settings;
    double slope = 0, telling = count * (all_play_out(settings) ? 1 : settings->play_out);
    learner->scale_evidence *= SCALE_MEMORY_GAMES / (SCALE_MEMORY_GAMES + telling);
    for (int i = 0; i < count; i++) {
        slope += episodes[i].summary.scale_slope;
        learner->scale_evidence += episodes[i].summary.scale_curvature;
    }
    double most = fmin(MAX_SCALE_CHANGE_PER_GAME * count, 0.1);
    double change = clamp_real(slope / (learner->scale_evidence + 1), -most, most);
    learner->weights->scale =
        (float)clamp_real(learner->weights->scale * (1 + change), MIN_SCALE, MAX_SCALE);
}

bool learner_consume(Learner *learner, const Episode *episodes, int count, double progress,
                     double *measure, Error *error) {
    const Settings *settings = learner->settings;
    learner->random = random_stream(~(uint64_t)settings->seed, (uint64_t)learner->games);
    for (int i = 0; i < settings->shards; i++)
        learner->shards[i].random =
            i == 0 ? learner->random : random_stream(learner->random.state, (uint64_t)i);
    *measure = settings->method->learn(learner, episodes, count);
    fit_scale(learner, episodes, count);
    learner->weights->games += count;
    learner->progress = progress;
    Error cause;
    if (!make_generation(learner, batches_done(learner) + 1, &cause))
        return fail(error, "learning diverged after %lld game%s: %s; try a smaller --step",
                    (long long)learner->games, plural((double)learner->games), cause.text);
    learner->games += count;
    return true;
}

float learner_forward(Learner *learner, const PackedPosition *packed) {
    Position position;
    position_restore(&position, packed);
    return learner->weights->model->forward(learner->weights, &position, &learner->trace);
}

void learner_backward(Learner *learner, double factor, Gradient *gradient) {
    learner->weights->model->backward(learner->weights, &learner->trace, (float)factor, gradient);
}

static Gradient gradient_part(const Gradient *whole, Span span) {
    return (Gradient){whole->values + span.first, whole->touched + span.first / GRADIENT_BLOCK,
                      span.count};
}

// Sums the shards and takes the step, for one stretch of whole blocks of the parameters.
static void step_part(void *context, int part) {
    Learner *learner = context;
    const Settings *settings = learner->settings;
    size_t count = learner->weights->count;
    size_t length = (count / GRADIENT_BLOCK / (size_t)settings->shards + 1) * GRADIENT_BLOCK;
    size_t first = (size_t)part * length;
    if (first >= count)
        return;
    Span span = {first, count - first < length ? count - first : length};
    Gradient sum = gradient_part(&learner->ascent, span);
    for (int i = 1; i < settings->shards; i++) {
        Gradient term = gradient_part(&learner->shards[i].ascent, span);
        gradient_add(&sum, &term, 1);
        gradient_clear(&term);
    }
    double step = settings->step * (1 - (1 - settings->final_step) * learner->progress);
    optimiser_step(&learner->optimiser, learner->weights, first, &sum, step,
                   settings->weight_decay);
    gradient_clear(&sum);
}

void learner_step(Learner *learner) {
    optimiser_begin_step(&learner->optimiser);
    thread_pool_run(learner->pool, step_part, learner, (int)learner->settings->shards);
}
