#include "learn/options/start.h"

#include "eval/builtin.h"
#include "eval/models/policy.h"
#include "learn/method.h"
#include "learn/options/carry_head.h"
#include "learn/options/checkpoint_head.h"
#include "learn/options/pairing.h"

#include <stdlib.h>
#include <string.h>

// The sizes that the text leaves out stay as they are.
static bool read_shape(const char *text, const Model *model, Shape *shape, Error *error) {
    if (!text)
        return true;
    const char *rest = text;
    for (int i = 0; i < SHAPE_SIZES && *rest; i++) {
        char *end = NULL;
        long size = strtol(rest, &end, 10);
        shape->sizes[i] = end > rest && size >= 0 && size <= INT16_MAX ? (int32_t)size : -1;
        rest = end + (*end == ',');
    }
    if (!*rest && model->parameter_count(shape) > 0)
        return true;
    fail(error, "--shape %s does not suit the %s model, which takes %s", text, model->name,
         model->size_names[0] ? model->size_names[0] : "no sizes");
    for (int i = 1; i < SHAPE_SIZES && model->size_names[i]; i++)
        fail(error, "%s, %s", error->text, model->size_names[i]);
    return false;
}

static bool keeps_shape(const Settings *settings, const Weights *weights) {
    Shape shape = weights->shape;
    Error error;
    return read_shape(settings->shape_text, weights->model, &shape, &error) &&
           memcmp(&shape, &weights->shape, sizeof shape) == 0;
}

static int start_untrained(const Settings *settings, const Model *model, Shape shape,
                           Weights **start) {
    Error error;
    if (!read_shape(settings->shape_text, model, &shape, &error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    *start = weights_untrained(model, &shape, (uint64_t)settings->seed);
    return FLAGS_PARSED;
}

static int start_from_zero(const Settings *settings, const Model *model, Weights **start) {
    return start_untrained(settings, model, model->default_shape, start);
}

static int start_from_smaller(const Settings *settings, const Weights *smaller, Weights **start) {
    const Model *model = smaller->model;
    int status = start_untrained(settings, model, smaller->shape, start);
    if (!*start)
        return status;
    if (!model->inherit || !model->inherit(*start, smaller)) {
        weights_destroy(*start);
        *start = NULL;
        return complain(EXIT_BAD_FLAG,
                        "--shape %s needs --from zero: the trained weights cannot grow into it",
                        settings->shape_text);
    }
    (*start)->scale = smaller->scale;
    (*start)->games = smaller->games;
    memcpy((*start)->training, smaller->training, sizeof smaller->training);
    weights_compile(*start, NULL);
    return FLAGS_PARSED;
}

// A plain run goes on from where the last plain run got to, even if that was not yet proven.
static Weights *open_start(Settings *settings, Error *error) {
    if (settings->from && is_checkpoint(settings->from))
        return checkpoint_latest_weights(settings->from, error);
    if (settings->from && archive_is_of_kind(settings->from, &CARRY_OVER)) {
        fail(error, "%s is a carry-over file; give --from the weights that it lies beside",
             settings->from);
        return NULL;
    }
    Path *file = &settings->start_file;
    Weights *loaded = (settings->method->trains_policy ? weights_open_policy
                                                       : weights_open)(settings->from, file, error);
    if (strcmp(file->text, BUILTIN_NAME) == 0)
        *file = (Path){""};
    Weights *candidate =
        loaded && is_plain_run(settings) ? carry_find_candidate(settings, loaded, file) : NULL;
    if (!candidate)
        return loaded;
    weights_destroy(loaded);
    return candidate;
}

int start_open(Settings *settings, Weights **start) {
    const Model *model = settings->model_name ? model_named(settings->model_name) : NULL;
    bool policy = settings->method->trains_policy;
    Error error;
    if (model && !pairing_suits_model(settings->method, model, &error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    if (policy)
        model = &POLICY_MODEL;
    if (settings->from && strcmp(settings->from, "zero") == 0)
        return start_from_zero(settings, model ? model : model_at(0), start);
    Weights *loaded = open_start(settings, &error);
    if (!loaded)
        return complain(EXIT_BAD_FILE, "%s%s", error.text,
                        settings->from ? "" : "; --from builtin starts without it");
    const Model *found = loaded->model;
    if (!pairing_suits_model(settings->method, found, &error)) {
        weights_destroy(loaded);
        return complain(EXIT_BAD_FILE, "%s: %s", settings->from, error.text);
    }
    settings->start_checksum = weights_checksum(loaded);
    if ((!model || model == found) && keeps_shape(settings, loaded)) {
        *start = loaded;
        return FLAGS_PARSED;
    }
    if (!model || model == found) {
        int status = start_from_smaller(settings, loaded, start);
        weights_destroy(loaded);
        return status;
    }
    weights_destroy(loaded);
    settings->start_file = (Path){""};
    if (settings->from)
        return complain(EXIT_BAD_FILE, "%s holds weights for the %s model, not for %s",
                        settings->from, found->name, model->name);
    return start_from_zero(settings, model, start);
}
