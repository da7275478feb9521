#include "learn/settings.h"

#include "base/thread.h"
#include "base/words.h"
#include "eval/builtin.h"
#include "learn/method.h"
#include "learn/reward.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_SECONDS = 300 };

#define AT(field) offsetof(Settings, field)
// clang-format off
static const Flag FLAGS[] = {
    {"method", "NAME", FLAG_TEXT, AT(method_name), "how to learn (tdleaf)", 0, 0},
    {"model", "NAME", FLAG_TEXT, AT(model_name), "what to train (that of the starting weights)", 0, 0},
    {"from", "zero|builtin|FILE", FLAG_TEXT, AT(from), "starting weights (those the engine loads)", 0, 0},
    {"games", "N", FLAG_INTEGER, AT(games), "stop after this many games", 0, 1e12},
    {"seconds", "S", FLAG_REAL, AT(seconds), "stop after this long (300)", 0.001, 1e9},
    {"threads", "N", FLAG_INTEGER, AT(threads), "games at once (all cores)", 1, MAX_THREADS},
    {"seed", "N", FLAG_INTEGER, AT(seed), "with --games, a seed gives the same weights (1)", 0, 9.2e18},
    {"reward", "NAME", FLAG_TEXT, AT(reward_name), "what a game is worth (win)", 0, 0},
    {"out", "FILE", FLAG_TEXT, AT(out), "where to write (weights.gz beside the engine)", 0, 0},
    {"no-match", NULL, FLAG_SWITCH, AT(no_match), "skip the closing match against the starting weights", 0, 0},
    {"shape", "N,N...", FLAG_TEXT, AT(shape_text), "layer sizes, when starting from zero", 0, 0},
    {"nodes", "N", FLAG_INTEGER, AT(nodes), "nodes a move at first; 0 searches by --depth", 0, 1e9},
    {"final-nodes", "N", FLAG_INTEGER, AT(final_nodes), "nodes a move at the end", 1, 1e9},
    {"depth", "N", FLAG_INTEGER, AT(depth), "full-width plies after each move, with --nodes 0", 0, 8},
    {"quiescence", "N", FLAG_INTEGER, AT(quiescence), "most plies of quiescence; 0 for no limit", 0, 64},
    {"temperature", "T", FLAG_REAL, AT(temperature), "of the softmax over moves; 0 plays the best", 0, 100},
    {"min-opening", "N", FLAG_INTEGER, AT(min_opening), "fewest random plies that open a game", 0, 100},
    {"max-opening", "N", FLAG_INTEGER, AT(max_opening), "most random plies that open a game", 0, 100},
    {"max-plies", "N", FLAG_INTEGER, AT(max_plies), "cut a game off after this many", 1, MAX_SELFPLAY_PLIES},
    {"batch", "GAMES", FLAG_INTEGER, AT(batch), "games for each generation of weights", 1, 100000},
    {"lag", "N", FLAG_INTEGER, AT(lag), "generations by which play trails learning", 0, MAX_LAG},
    {"optimiser", "adam|sgd", FLAG_TEXT, AT(optimiser), "how a gradient becomes a step", 0, 0},
    {"step", "ALPHA", FLAG_REAL, AT(step), "step size at first", 0, 1e6},
    {"final-step", "SHARE", FLAG_REAL, AT(final_step), "the share of it that is left at the end", 0, 1},
    {"weight-decay", "RATE", FLAG_REAL, AT(weight_decay), "pull towards zero, for each unit of step", 0, 10},
    {"lambda", "L", FLAG_REAL, AT(lambda), "TD: how far back a surprise is felt", 0, 1},
    {"gamma", "G", FLAG_REAL, AT(gamma), "discount on the reward, for each move", 0, 1},
    {"replay", "N", FLAG_INTEGER, AT(replay), "TD: positions kept; 0 learns from each once", 0, 1e9},
    {"reuse", "N", FLAG_REAL, AT(reuse), "TD: times that a kept position is learned from", 0.01, 1000},
    {"minibatch", "N", FLAG_INTEGER, AT(minibatch), "TD: kept positions for each step", 1, 1e6},
    {"roots", "SHARE", FLAG_REAL, AT(roots), "TD: also learn at this share of positions played", 0, 1},
};
// clang-format on

static void print_names(void) {
    printf("\nMethods:\n");
    for (int i = 0; method_at(i); i++)
        printf("  %-16s%s\n", method_at(i)->name, method_at(i)->summary);
    printf("\nModels:\n");
    for (int i = 0; model_at(i); i++)
        printf("  %-16s%s\n", model_at(i)->name, model_at(i)->summary);
    printf("\nRewards:\n");
    for (int i = 0; reward_at(i); i++)
        printf("  %-16s%s\n", reward_at(i)->name, reward_at(i)->summary);
    printf(
        "\nFlags without a default here have one that suits the method; see docs/learning.md.\n");
}

static const Usage USAGE = {
    .synopsis = "learn [FLAGS]",
    .summary = "Plays against itself, learns from the games, and writes the weights. Ctrl-C saves.",
    .example = "engine learn --method pgleaf --model linear --from zero --games 10000 --out pg.gz",
    .flags = FLAGS,
    .flag_count = COUNT_OF(FLAGS),
    .print_more = print_names,
};

// Zero for what the first reading must tell apart as not given.
static const Settings COMMON_DEFAULTS = {
    .method_name = "tdleaf",
    .reward_name = "win",
    .games = -1,
    .seed = 1,
    .max_plies = 256,
    .lag = 1,
    .optimiser = "adam",
    .gamma = 1,
    .reuse = 1,
    .minibatch = 1024,
};

static bool unknown_name(const char *flag, const char *name, Error *error) {
    return fail(error, "--%s \"%s\" is unknown; `engine learn --help` lists the choices", flag,
                name);
}

static bool resolve_names(Settings *settings, Error *error) {
    settings->method = method_named(settings->method_name);
    settings->reward = reward_named(settings->reward_name);
    if (!settings->method)
        return unknown_name("method", settings->method_name, error);
    if (!settings->reward)
        return unknown_name("reward", settings->reward_name, error);
    if (settings->model_name && !model_named(settings->model_name))
        return unknown_name("model", settings->model_name, error);
    if (!same_word(settings->optimiser, "adam") && !same_word(settings->optimiser, "sgd"))
        return unknown_name("optimiser", settings->optimiser, error);
    if (settings->games >= 0 && settings->seconds > 0)
        return fail(error, "give --games or --seconds, not both");
    return true;
}

static bool read_shape(const char *text, const Model *model, Shape *shape, Error *error) {
    *shape = model->default_shape;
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

static int start_from_zero(const Settings *settings, const Model *model, Weights **start) {
    Shape shape;
    Error error;
    if (!read_shape(settings->shape_text, model, &shape, &error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    *start = weights_untrained(model, &shape, (uint64_t)settings->seed);
    return FLAGS_PARSED;
}

static int load_start(const Settings *settings, Weights **start) {
    const Model *model = settings->model_name ? model_named(settings->model_name) : NULL;
    if (settings->from && strcmp(settings->from, "zero") == 0)
        return start_from_zero(settings, model ? model : model_at(0), start);
    Error error;
    Weights *loaded = weights_open(settings->from, NULL, &error);
    if (!loaded)
        return complain(EXIT_BAD_FILE, "%s", error.text);
    const Model *found = loaded->model;
    if ((!model || model == found) && !settings->shape_text) {
        *start = loaded;
        return FLAGS_PARSED;
    }
    weights_destroy(loaded);
    if (!model || model == found)
        return complain(EXIT_BAD_FLAG,
                        "--shape needs --from zero: trained weights keep their shape");
    if (settings->from)
        return complain(EXIT_BAD_FILE, "%s holds weights for the %s model, not for %s",
                        settings->from, found->name, model->name);
    return start_from_zero(settings, model, start);
}

// One flag of a pair carries the other's default along, rather than contradict it.
static bool reconcile(Settings *settings, const Settings *given, Error *error) {
    if (given->nodes > 0 && given->final_nodes == 0)
        settings->final_nodes = settings->nodes;
    if (given->depth > 0 && given->nodes == 0)
        settings->nodes = 0;
    if (given->min_opening == 0 && settings->min_opening > settings->max_opening)
        settings->min_opening = settings->max_opening;
    if (given->max_opening == 0 && settings->min_opening > settings->max_opening)
        settings->max_opening = settings->min_opening;
    if (settings->min_opening > settings->max_opening)
        return fail(error, "--min-opening is more than --max-opening");
    if (settings->games < 0 && settings->seconds == 0)
        settings->seconds = DEFAULT_SECONDS;
    return !settings->method->check || settings->method->check(settings, error);
}

// The flags are read twice: first to learn the method and the model, then over their defaults.
int settings_read(int argc, char **argv, Settings *settings, Weights **start) {
    Settings given = COMMON_DEFAULTS;
    given.threads = core_count();
    int status = flags_parse(&USAGE, argc, argv, &given, NULL);
    if (status != FLAGS_PARSED)
        return status;
    Error error;
    if (!resolve_names(&given, &error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    status = load_start(&given, start);
    if (status != FLAGS_PARSED)
        return status;
    *settings = given;
    given.method->set_defaults(settings, *start);
    flags_parse(&USAGE, argc, argv, settings, NULL);
    if (reconcile(settings, &given, &error))
        return FLAGS_PARSED;
    weights_destroy(*start);
    return complain(EXIT_BAD_FLAG, "%s", error.text);
}
