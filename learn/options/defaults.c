#include "learn/options/defaults.h"

#include "base/words.h"
#include "learn/method.h"
#include "learn/reward.h"
#include "match/time_control.h"

#include <stdlib.h>

// Zero or less for what the first reading must tell apart as not given.
const Settings COMMON_DEFAULTS = {
    .opponent_tc = "movetime=20",
    .report_games = -1,
    .reward_name = "win",
    .games = -1,
    .seed = 1,
    .depth = -1,
    .max_plies = 256,
    .lag = 1,
    .optimiser = "adam",
    .loss = "squared",
    .gamma = 1,
    .reuse = 1,
    .minibatch = 1024,
    .shards = 1,
    .inner_depth = 3,
    .resign = 1,
    .noisy = 1,
    .copies = 1,
    .play_out = 0.125,
};

static bool unknown_name(const char *flag, const char *name, Error *error) {
    return fail(error, "--%s \"%s\" is unknown; --help lists the choices", flag, name);
}

static bool read_snapshots(Settings *settings, Error *error) {
    const char *rest = settings->snapshot_text ? settings->snapshot_text : "";
    for (int i = 0; *rest; i++) {
        char *end = NULL;
        long long games = strtoll(rest, &end, 10);
        if (games <= 0 || i == MAX_SNAPSHOTS)
            return fail(error, "--snapshots takes up to %d numbers such as 1000,10000, not \"%s\"",
                        MAX_SNAPSHOTS, settings->snapshot_text);
        settings->snapshots[i] = games;
        rest = end + (*end == ',');
    }
    return true;
}

bool resolve_names(Settings *settings, Error *error) {
    if (!settings->method_name)
        settings->method_name = settings->preset ? "pgleaf" : "tdleaf";
    settings->method = method_named(settings->method_name);
    settings->reward = reward_named(settings->reward_name);
    if (!settings->method)
        return unknown_name("method", settings->method_name, error);
    settings->writes_policy = settings->method->trains_policy;
    if (!settings->reward)
        return unknown_name("reward", settings->reward_name, error);
    if (settings->model_name && !model_named(settings->model_name))
        return unknown_name("model", settings->model_name, error);
    if (!same_word(settings->optimiser, "adam") && !same_word(settings->optimiser, "sgd"))
        return unknown_name("optimiser", settings->optimiser, error);
    if (!same_word(settings->loss, "squared") && !same_word(settings->loss, "entropy"))
        return unknown_name("loss", settings->loss, error);
    if (settings->preset && !same_word(settings->preset, "paper"))
        return unknown_name("preset", settings->preset, error);
    settings->method_name = settings->method->name;
    settings->reward_name = settings->reward->name;
    if (settings->model_name)
        settings->model_name = model_named(settings->model_name)->name;
    TimeControl control;
    if (!time_control_parse(settings->opponent_tc, &control, error))
        return fail(error, "--opponent-tc: %s", error->text);
    return read_snapshots(settings, error);
}
