#include "learn/delivery.h"

#include "eval/builtin.h"
#include "eval/weight_file.h"
#include "learn/method.h"
#include "learn/reward.h"

static Path destination(const Settings *settings) {
    return settings->out ? path_format("%s", settings->out) : learned_weights_path();
}

bool delivery_check(const Settings *settings, const Weights *start, Error *error) {
    Path path = destination(settings);
    return file_check_writable(path.text, start->count * sizeof(float), error);
}

// Earlier runs' notes follow this one's for as far as there is room.
static void note_training(const Learner *learner, const Weights *start, Weights *weights) {
    const Settings *settings = learner->settings;
    Buffer note = {0};
    buffer_printf(&note, "%s, %lld games, reward %s, seed %lld, from %s%s", settings->method->name,
                  (long long)learner->games, settings->reward->name, (long long)settings->seed,
                  start->games > 0 ? "weights by " : "zero",
                  start->games > 0 ? start->training : "");
    snprintf(weights->training, sizeof weights->training, "%s", note.data);
    buffer_free(&note);
}

// A copy, so that the engine's own file is never missing for a moment.
static bool keep_backup(const char *path, Error *error) {
    if (!file_exists(path))
        return true;
    Path backup = path_format("%s.bak", path);
    Buffer bytes = {0};
    bool ok = file_read(path, MAX_WEIGHT_FILE_BYTES, &bytes, error) &&
              file_write(backup.text, bytes.data, bytes.size, error);
    buffer_free(&bytes);
    if (ok)
        printf("Kept the earlier weights as %s\n", backup.text);
    return ok;
}

bool deliver(const Learner *learner, const Weights *start, Error *error) {
    const Settings *settings = learner->settings;
    Path path = destination(settings);
    Weights *weights = weights_copy(learner_latest(learner));
    if (learner->games > 0)
        note_training(learner, start, weights);
    bool ok =
        (settings->out || keep_backup(path.text, error)) && weights_save(weights, path.text, error);
    if (ok) {
        printf("Wrote %s (checksum %016llx)\n", path.text,
               (unsigned long long)weights_checksum(weights));
        if (settings->out)
            printf("To play with it, start the engine with --weights and that file, or set "
                   "EvalFile to it.\n");
        else
            printf("The engine loads it at start, because it lies beside the executable.\n");
    }
    weights_destroy(weights);
    return ok;
}
