#include "tools/commands/tune.h"

#include "base/flags.h"
#include "base/os/interrupt.h"
#include "base/os/lock.h"
#include "base/os/thread.h"
#include "base/progress.h"
#include "base/words.h"
#include "eval/builtin.h"
#include "tools/commands/tune_log.h"

#include <math.h>

typedef struct {
    Spsa spsa;
    const char *labels[MOST_PARAMETERS]; // the names that a script asked for, and will look for
    int64_t threads;
    const char *control, *weights, *player, *out;
} Tuner;

#define AT(field) offsetof(Tuner, field)
static const Flag FLAGS[] = {
    {"games", "N", FLAG_INTEGER, AT(spsa.games), "in all (20000)", 2, 1e9},
    {"tc", "CONTROL", FLAG_TEXT, AT(control), "as in a match (nodes=10000)", 0, 0},
    {"adjudicate", "SCORE", FLAG_INTEGER, AT(spsa.decisive_score),
     "end a game when both sides see a lead of this many centipawns", 1, MAX_EVALUATION},
    {"out", "FILE", FLAG_TEXT, AT(out), "keeps the run, to resume; FILE.html plots it", 0, 0},
    {"weights", "FILE", FLAG_TEXT, AT(weights), "in place of the built-in ones", 0, 0},
    {"player", "NAME", FLAG_TEXT, AT(player), "whose parameters, if none is named (alphabeta)", 0,
     0},
    {"nudge", "SHARE", FLAG_REAL, AT(spsa.nudge), "of a parameter's range, each way (0.12)", 0.001,
     0.5},
    {"rate", "R", FLAG_REAL, AT(spsa.rate), "nudges moved for each game won, at first (0.005)", 0,
     1},
    {"batch", "N", FLAG_INTEGER, AT(spsa.batch), "games between steps (128)", 2, MOST_BATCH_GAMES},
    {"threads", "N", FLAG_INTEGER, AT(threads), "games at once (all cores)", 1, MAX_THREADS},
    {"seed", "N", FLAG_INTEGER, AT(spsa.seed), "for the nudges and the openings (1)", 0, 9.2e18},
};

static void print_parameters(void) {
    for (int i = 0; player_type_at(i); i++) {
        const PlayerType *player = player_type_at(i);
        if (player->parameters)
            printf("\nParameters of %s, with value and range; each is also a USI option:\n",
                   player->name);
        for (const ParameterInfo *info = player->parameters; info && info->name; info++)
            printf("  %-26s%5d  %s (%d to %d)\n", info->name, info->value, info->meaning, info->low,
                   info->high);
    }
}

static const Usage USAGE = {
    .synopsis = "tune [PARAMETER...] [FLAGS]",
    .summary = "Tunes the named search parameters, or all, by self-play (SPSA), and prints "
               "NAME=VALUE lines.\nCtrl-C prints the values so far. With --out, the same command "
               "then goes on.",
    .example = "engine tune futility_base futility_margin --games 5000 --out futility.tune",
    .flags = FLAGS,
    .flag_count = COUNT_OF(FLAGS),
    .max_words = MOST_PARAMETERS,
    .print_more = print_parameters,
};

static bool add_parameter(Tuner *tuner, const char *name, Error *error) {
    Spsa *spsa = &tuner->spsa;
    const ParameterInfo *info = parameter_named(name);
    if (!info)
        return fail(error, "unknown parameter \"%s\"; --help lists them", name);
    for (int i = 0; i < spsa->count; i++)
        if (spsa->tuned[i] == info)
            return true;
    tuner->labels[spsa->count] = same_word(name, info->name) ? info->name : name;
    spsa->tuned[spsa->count++] = info;
    return true;
}

// The first of the chosen parameters that the player would not notice, or NULL.
static const ParameterInfo *first_unread(const Spsa *spsa, const PlayerType *player) {
    for (int i = 0; i < spsa->count; i++)
        if (!player_reads(player, spsa->tuned[i]))
            return spsa->tuned[i];
    return NULL;
}

static const PlayerType *first_reader(const ParameterInfo *info) {
    int i = 0;
    while (player_type_at(i + 1) && !player_reads(player_type_at(i), info))
        i++;
    return player_type_at(i);
}

static bool choose_parameters(Tuner *tuner, const TextList *names, Error *error) {
    Spsa *spsa = &tuner->spsa;
    for (int i = 0; i < names->count; i++)
        if (!add_parameter(tuner, names->items[i], error))
            return false;
    const PlayerType *player = names->count > 0 ? first_reader(spsa->tuned[0]) : &ALPHABETA_PLAYER;
    if (tuner->player && !(player = player_type_named(tuner->player)))
        return fail(error, "unknown --player \"%s\"; --help lists them", tuner->player);
    spsa->seat.player = player;
    const ParameterInfo *unread = first_unread(spsa, player);
    if (unread)
        return fail(error, "%s is a parameter of %s, not of %s; a run tunes one player",
                    unread->name, first_reader(unread)->name, player->name);
    if (names->count == 0)
        for (const ParameterInfo *info = player->parameters; info && info->name; info++)
            add_parameter(tuner, info->name, NULL);
    return spsa->count > 0 || fail(error, "%s has no parameters", player->name);
}

// A full disk may have room again by the next batch, so only the last writing has to succeed.
static bool play_batches(const Tuner *tuner, TuneLog *log, Error *error) {
    const Spsa *spsa = &tuner->spsa;
    SpsaPoint point = tune_log_latest(log);
    ThreadPool *pool = thread_pool_create(min_int((int)tuner->threads, (int)spsa->batch / 2));
    Progress line = progress_start((double)point.games / (double)spsa->games);
    bool ok = true, saved = true;
    while (point.games < spsa->games && (ok = spsa_step(spsa, pool, &point, error)) &&
           point.games > tune_log_latest(log).games) {
        tune_log_add(log, spsa, &point);
        bool warned = !saved;
        saved = !tuner->out || tune_log_write(log, spsa, tuner->out, error);
        if (!saved && !warned) {
            progress_break(&line);
            fprintf(stderr, "Warning: %s\n", error->text);
        }
        if (progress_due(&line))
            progress_show(&line, (double)point.games / (double)spsa->games, "%lld of %lld games",
                          (long long)point.games, (long long)spsa->games);
    }
    progress_break(&line);
    thread_pool_destroy(pool);
    return ok && saved;
}

static bool open_log(const Tuner *tuner, TuneLog *log, Error *error) {
    if (file_exists(tuner->out)) {
        if (!tune_log_read(log, &tuner->spsa, tuner->out, error))
            return false;
        fprintf(stderr, "%s: resumed at game %lld\n", tuner->out,
                (long long)tune_log_latest(log).games);
    }
    return tune_log_write(log, &tuner->spsa, tuner->out, error);
}

static void print_values(const Tuner *tuner, const SpsaPoint *point, FILE *out) {
    for (int i = 0; i < tuner->spsa.count; i++)
        fprintf(out, "%s=%ld\n", tuner->labels[i], lround(point->values[i]));
}

// Standard output has the values alone, for scripts.
static bool tune(const Tuner *tuner, TuneLog *log, Error *error) {
    const Spsa *spsa = &tuner->spsa;
    interrupt_catch();
    if (tuner->out && !open_log(tuner, log, error))
        return false;
    fprintf(stderr, "Tuning %d parameter%s of %s over %lld games. ", spsa->count,
            plural(spsa->count), spsa->seat.player->name, (long long)spsa->games);
    if (tuner->out)
        fprintf(stderr, "Follow it in %s.html\n", tuner->out);
    else
        fprintf(stderr, "Without --out, the run cannot be resumed.\n");
    bool ok = play_batches(tuner, log, error);
    SpsaPoint point = tune_log_latest(log);
    print_values(tuner, &point, stdout);
    if (!stdout_flush()) // without --out, they are all that is left of the games
        print_values(tuner, &point, stderr);
    if (ok && point.games < spsa->games)
        fprintf(stderr, "Stopped at game %lld%s.\n", (long long)point.games,
                tuner->out ? "; the same command goes on from there" : "");
    return ok;
}

static bool take_lock(Lock *lock, const char *out, Error *error) {
    LockResult result = lock_take(lock, path_format("%s.lock", out).text, error);
    if (result == LOCK_BUSY)
        return fail(error, "another run is writing %s", out);
    if (result == LOCK_FAILED)
        return fail(error, "cannot write %s: %s", out, error->text);
    lock_sweep(lock, out);
    lock_sweep(lock, path_format("%s.html", out).text);
    return true;
}

static bool tune_alone(const Tuner *tuner, Error *error) {
    Lock lock;
    if (tuner->out && !take_lock(&lock, tuner->out, error))
        return false;
    TuneLog *log = tune_log_create(&tuner->spsa, tuner->control);
    bool ok = tune(tuner, log, error);
    tune_log_destroy(log);
    if (tuner->out)
        lock_release(&lock);
    return ok;
}

int tune_command(int argc, char **argv) {
    Tuner tuner = {.spsa = {.games = 20000, .batch = 128, .seed = 1, .rate = 0.005, .nudge = 0.12},
                   .threads = core_count(),
                   .control = "nodes=10000",
                   .weights = BUILTIN_NAME};
    Spsa *spsa = &tuner.spsa;
    TextList names = {0};
    int status = flags_parse(&USAGE, argc, argv, &tuner, &names);
    if (status != FLAGS_PARSED)
        return status;
    Error error;
    if (!choose_parameters(&tuner, &names, &error) ||
        !time_control_parse(tuner.control, &spsa->seat.control, &error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    spsa->games += spsa->games % 2;
    spsa->batch += spsa->batch % 2;
    Weights *weights = weights_open(tuner.weights, NULL, &error);
    spsa->seat.setup.weights = weights;
    bool ok = weights && openings_builtin(&spsa->openings, (uint64_t)spsa->seed, &error) &&
              tune_alone(&tuner, &error);
    openings_free(&spsa->openings);
    weights_destroy(weights);
    return ok ? 0 : complain(EXIT_BAD_FILE, "%s", error.text);
}
