#include "learn/run/carry.h"

#include "base/gzip.h"
#include "base/words.h"

#include <string.h>

// Positions go in gzipped chunks, the newest first, and an empty block follows the last.
enum { CHUNK_SAMPLES = 1 << 14, COMPRESSION = 1, MEGABYTE = 1 << 20 };

// After the head come the optimiser, the latest weights and their mean.
enum { BLOCKS_BEFORE_POSITIONS = ADAM_BLOCKS + 2 };

static bool keeps_anything(const Learner *learner) {
    return learner->settings->keep > 0 && learner->settings->replay > 0 && learner->optimiser.mean;
}

// Puts the chunk below those that were read before it, at the top of the replay.
static bool take_chunk(const Buffer *packed, Replay *replay, int64_t *taken) {
    Buffer plain = {0};
    bool whole = false;
    bool ok = gzip_unpack(packed->data, packed->size, CARRY_OVER.name,
                          CHUNK_SAMPLES * sizeof(Sample), &plain, &whole, NULL) &&
              whole && plain.size % sizeof(Sample) == 0 &&
              samples_are_sound((const Sample *)plain.data, plain.size / sizeof(Sample));
    for (size_t i = 0; ok && i < plain.size / sizeof(Sample) && *taken < replay->capacity; i++)
        replay->samples[replay->capacity - ++*taken] = ((const Sample *)plain.data)[i];
    buffer_free(&plain);
    return ok;
}

// Returns how many were read. They lie at the top of the replay, which does not count them yet.
static int64_t read_positions(Replay *replay, Archive *archive) {
    Buffer packed = {0};
    int64_t taken = 0;
    while (!archive->failed && taken < replay->capacity) {
        archive_buffer(archive, &packed);
        if (packed.size == 0)
            break;
        archive->failed |= !take_chunk(&packed, replay, &taken);
    }
    buffer_free(&packed);
    return taken;
}

static void adopt_positions(Learner *learner, int64_t taken, const char *others, const char *path) {
    Replay *replay = &learner->replay;
    memmove(replay->samples, replay->samples + replay->capacity - taken,
            (size_t)taken * sizeof(Sample));
    replay->added = taken;
    replay->drawn = (int64_t)(learner->settings->reuse * (double)taken);
    printf("Going on with %s%lld position%s from %s\n", others, (long long)taken,
           plural((double)taken), path);
}

// For weights that have grown, which the rest of the file no longer fits.
static bool read_only_positions(Learner *learner, Archive *archive, Error *error) {
    Buffer skipped = {0};
    for (int i = 0; i < BLOCKS_BEFORE_POSITIONS; i++)
        archive_buffer(archive, &skipped);
    buffer_free(&skipped);
    int64_t taken = read_positions(&learner->replay, archive);
    if (!archive_close(archive, error))
        return false;
    adopt_positions(learner, taken, "", archive->path.text);
    return true;
}

static Weights *read_weights(const Weights *like, Archive *archive) {
    Weights *weights = weights_copy(like);
    archive_block(archive, weights->parameters, weights->count * sizeof(float));
    archive->failed |= !weights_compile(weights, NULL);
    return weights;
}

// A weight file holds only the mean, and that rounded, which would cost a short run all its gain.
static bool read_state(Learner *learner, Archive *archive, Error *error) {
    size_t count = learner->weights->count;
    Optimiser optimiser = optimiser_create(count, true);
    optimiser_archive(&optimiser, count, archive);
    archive->failed |= !optimiser_is_sound(&optimiser, count);
    Weights *latest = read_weights(learner->start, archive);
    Weights *mean = read_weights(learner->start, archive);
    int64_t taken = read_positions(&learner->replay, archive);
    if (!archive_close(archive, error)) {
        weights_destroy(latest);
        weights_destroy(mean);
        optimiser_destroy(&optimiser);
        return false;
    }
    learner_take_up(learner, latest, mean);
    optimiser_destroy(&learner->optimiser);
    learner->optimiser = optimiser;
    adopt_positions(learner, taken, "the optimiser and ", archive->path.text);
    return true;
}

bool carry_load(Learner *learner, const Weights *start, Error *error) {
    const Settings *settings = learner->settings;
    Path path = carry_path(settings->start_file.text);
    if (!keeps_anything(learner) || !settings->start_file.text[0] || !file_exists(path.text))
        return true;
    Archive archive;
    CarryHead head = {0};
    if (!archive_open(&archive, path.text, &CARRY_OVER, error))
        return false;
    archive_block(&archive, &head, sizeof head);
    if (head.checksum == settings->start_checksum &&
        strncmp(head.reward, settings->reward_name, sizeof head.reward - 1) == 0)
        return head.checksum == weights_checksum(start)
                   ? read_state(learner, &archive, error)
                   : read_only_positions(learner, &archive, error);
    archive_close(&archive, NULL);
    return fail(error, "%s is for other weights or another reward", path.text);
}

// Returns how many fitted, and adds to the bytes that they took.
static int64_t write_positions(const Replay *replay, size_t room, size_t *used, Archive *archive) {
    Buffer plain = {0}, packed = {0};
    int64_t written = 0;
    while (written < replay_held(replay)) {
        int count = min_int(CHUNK_SAMPLES, (int)(replay_held(replay) - written));
        for (int i = 0; i < count; i++)
            buffer_append(&plain,
                          &replay->samples[(replay->added - 1 - written - i) % replay->capacity],
                          sizeof(Sample));
        gzip_pack(plain.data, plain.size, COMPRESSION, &packed);
        if (*used + packed.size > room)
            break;
        archive_buffer(archive, &packed);
        written += count;
        *used += packed.size;
        buffer_clear(&plain);
        buffer_clear(&packed);
    }
    buffer_clear(&packed);
    archive_buffer(archive, &packed);
    buffer_free(&plain);
    buffer_free(&packed);
    return written;
}

bool carry_save(Learner *learner, const Weights *written, const char *path, uint64_t incumbent,
                Error *error) {
    const Settings *settings = learner->settings;
    // A finished run's checkpoint has no positions, so resuming from it has nothing to add.
    if (!keeps_anything(learner) || learner->replay.added == 0)
        return true;
    Archive archive;
    if (!archive_create(&archive, carry_path(path).text, &CARRY_OVER, error))
        return false;
    CarryHead head = {weights_checksum(written), incumbent, {0}};
    snprintf(head.reward, sizeof head.reward, "%s", settings->reward_name);
    archive_block(&archive, &head, sizeof head);
    optimiser_archive(&learner->optimiser, written->count, &archive);
    size_t used = 0, size = written->count * sizeof(float);
    archive_block(&archive, learner->weights->parameters, size);
    archive_block(&archive, learner_latest(learner)->parameters, size);
    int64_t count =
        write_positions(&learner->replay, (size_t)settings->keep * MEGABYTE, &used, &archive);
    if (!archive_close(&archive, error))
        return false;
    printf("Kept %lld position%s (%.1f MB) and the optimiser (%.1f MB) for the next run in %s, "
           "which is safe to delete.\n",
           (long long)count, plural((double)count), (double)used / MEGABYTE,
           (double)(4 * size) / MEGABYTE, archive.path.text);
    return true;
}

void carry_retire_candidates(const Settings *settings, const char *kept) {
    for (int number = 1; number <= MAX_SPARE_FILES; number++) {
        Path spare = spare_path(settings, number);
        CarryHead head;
        if (strcmp(spare.text, kept) != 0 && carry_read_head(spare.text, &head) && head.incumbent)
            archive_remove(carry_path(spare.text).text);
    }
}
