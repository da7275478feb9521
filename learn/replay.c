#include "learn/replay.h"

#include "base/memory.h"

bool replay_create(Replay *replay, int64_t capacity) {
    *replay =
        (Replay){.samples = memory_try((size_t)capacity * sizeof(Sample)), .capacity = capacity};
    return replay->samples != NULL;
}

void replay_destroy(Replay *replay) {
    memory_free(replay->samples);
}

void replay_add(Replay *replay, const Sample *sample) {
    replay->samples[replay->added++ % replay->capacity] = *sample;
}

void replay_draw(const Replay *replay, Random *random, Sample *out, int count) {
    // The older half of a run was labelled by a much weaker player.
    int64_t window = (replay->added + 1) / 2;
    window = window < replay->capacity ? window : replay->capacity;
    for (int i = 0; i < count; i++)
        out[i] = replay->samples[(replay->added - 1 - random_below(random, (int)window)) %
                                 replay->capacity];
    for (int i = 0; i < count; i += 2)
        out[i].diagram = diagram_mirrored(&out[i].diagram);
}
