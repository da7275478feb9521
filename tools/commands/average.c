#include "tools/commands/average.h"

#include "base/file.h"
#include "base/flags.h"
#include "eval/builtin.h"
#include "eval/weight_file.h"

#include <math.h>

// Stages of one training are far more alike than this, and networks of two seeds far less.
static const double LEAST_COSINE = 0.5;

typedef struct {
    const char *out;
} AverageFlags;

static const Flag FLAGS[] = {
    {"out", "FILE", FLAG_TEXT, offsetof(AverageFlags, out), "a new file for the mean", 0, 0},
};

static const Usage USAGE = {
    .synopsis = "average FILE FILE... --out FILE",
    .summary =
        "Writes the mean of weights that are stages of one training. It keeps what the later\n"
        "stages forgot, and evens out their noise. \"" BUILTIN_NAME "\" may stand for a file.",
    .example = "engine average first.gz second.gz third.gz --out mean.gz",
    .flags = FLAGS,
    .flag_count = COUNT_OF(FLAGS),
    .min_words = 2,
    .max_words = MAX_LIST_ITEMS,
};

static bool are_related(const Weights *a, const Weights *b) {
    double ab = 0, aa = 0, bb = 0;
    for (size_t i = 0; i < a->count; i++) {
        double x = a->parameters[i], y = b->parameters[i];
        ab += x * y;
        aa += x * x;
        bb += y * y;
    }
    return ab >= LEAST_COSINE * sqrt(aa * bb);
}

// `mean` is that of the files before this one, of which there are `before`.
static bool take_in(Weights *mean, int before, const char *name, Error *error) {
    Weights *next = weights_open_any(name, NULL, error);
    if (!next)
        return false;
    if (!weights_same_form(next, mean)) {
        weights_destroy(next);
        return fail(error,
                    "%s has another model or shape than the first file; \"%s weights\" shows them",
                    name, program_name());
    }
    if (!are_related(mean, next))
        warn_user("%s seems to come from another training, so the mean may play badly", name);
    float count = (float)(before + 1);
    for (size_t i = 0; i < mean->count; i++)
        mean->parameters[i] += (next->parameters[i] - mean->parameters[i]) / count;
    mean->scale += (next->scale - mean->scale) / count;
    mean->games = next->games > mean->games ? next->games : mean->games;
    weights_destroy(next);
    return true;
}

static bool write_mean(const TextList *files, const char *out, Error *error) {
    Weights *mean = weights_open_any(files->items[0], NULL, error);
    bool ok = mean != NULL;
    for (int i = 1; ok && i < files->count; i++)
        ok = take_in(mean, i, files->items[i], error);
    if (ok) {
        weights_round(mean);
        snprintf(mean->training, sizeof mean->training, "the mean of %d stages", files->count);
        ok = weights_save(mean, out, error);
    }
    if (ok)
        printf("Wrote %s (checksum %016llx)\n", out, (unsigned long long)weights_checksum(mean));
    weights_destroy(mean);
    return ok;
}

int average_command(int argc, char **argv) {
    AverageFlags flags = {0};
    TextList files = {0};
    int status = flags_parse(&USAGE, argc, argv, &flags, &files);
    if (status != FLAGS_PARSED)
        return status;
    if (!flags.out)
        return complain(EXIT_BAD_FLAG, "--out must name a file for the mean");
    if (file_exists(flags.out))
        return complain(EXIT_BAD_FILE, "%s exists already; give --out a new name", flags.out);
    Error error;
    return write_mean(&files, flags.out, &error) ? 0 : complain(EXIT_BAD_FILE, "%s", error.text);
}
