#include "learn/run/promotion.h"

#include "base/os/interrupt.h"
#include "base/words.h"
#include "eval/builtin.h"
#include "eval/weight_file.h"
#include "learn/method.h"
#include "learn/reward.h"
#include "learn/run/backup.h"
#include "learn/run/carry.h"
#include "learn/run/closing_match.h"

// A candidate that may be within this of the engine's weights is worth training on from.
static const double TOLERATED_ELO = -10;

// A gain takes about one part in this many of the games that the weights have behind them.
enum { TELLING_SHARE = 20 };

typedef struct {
    Learner *learner;
    const Weights *weights; // as written
    const char *path;
    double seconds;
} Trained;

Path promotion_output(const Settings *settings) {
    if (settings->out)
        return path_format("%s", settings->out);
    int number = 1;
    while (file_exists(spare_path(settings, number).text))
        number++;
    return spare_path(settings, number);
}

bool promotion_check(const Settings *settings, const Weights *start, Error *error) {
    Path path = settings_path(settings, ""), backup = settings_path(settings, ".bak");
    size_t size = start->count * sizeof(float);
    if (settings->out && !file_exists(path.text))
        return file_check_writable(path.text, size, error);
    // The new file, the old one and its backup lie side by side for a moment.
    return file_check_writable(path.text, 2 * size, error) &&
           file_check_writable(backup.text, 0, error);
}

// Earlier runs' notes follow this one's for as far as there is room.
static void note_training(const Learner *learner, const Weights *start, Weights *weights) {
    const Settings *settings = learner->settings;
    Buffer note = {0};
    buffer_printf(&note, "%s, %lld game%s, reward %s, seed %lld, from %s%s", settings->method->name,
                  (long long)learner->games, plural((double)learner->games), settings->reward->name,
                  (long long)settings->seed, start->games > 0 ? "weights by " : "zero",
                  start->games > 0 ? start->training : "");
    snprintf(weights->training, sizeof weights->training, "%s", note.data);
    buffer_free(&note);
}

static bool write_weights(const Weights *weights, const char *path, Error *error) {
    if (!weights_save(weights, path, error))
        return false;
    printf("Wrote %s (checksum %016llx)\n", path, (unsigned long long)weights_checksum(weights));
    return true;
}

static void explain_use(const Weights *weights, const char *path) {
    if (weights->model->gives_moves)
        printf("To play with them, set PolicyFile to that file, and Search to puct or policy.\n");
    else
        printf("To play with them, set EvalFile to that file, or run: %s --weights \"%s\"\n",
               program_name(), path);
}

static void carry_over(const Trained *trained, const char *path, uint64_t incumbent) {
    Error error;
    if (!carry_save(trained->learner, trained->weights, path, incumbent, &error))
        fprintf(stderr, "Warning: %s\n", error.text);
}

static bool move_beside(const char *from, const char *to, const char *suffix, Error *error) {
    Path old = path_format("%s%s", from, suffix), moved = path_format("%s%s", to, suffix);
    return !file_exists(old.text) ||
           (backup_file(moved.text, error) && file_rename(old.text, moved.text, error));
}

static bool promote(const Trained *trained, Error *error) {
    const Settings *settings = trained->learner->settings;
    Path learned = settings_path(settings, "");
    if (!backup_weights(learned.text, trained->weights, error) ||
        !file_rename(trained->path, learned.text, error))
        return false;
    if (move_beside(trained->path, learned.text, ".csv", error) &&
        move_beside(trained->path, learned.text, ".html", error))
        printf("Moved the new weights to %s%s\n", learned.text,
               trained->learner->games > 0 ? ", and their report beside them" : "");
    else
        printf("Moved the new weights to %s, but not their report: %s\n", learned.text,
               error->text);
    archive_remove(carry_path(learned.text).text);
    carry_retire_candidates(settings, "");
    carry_over(trained, learned.text, 0);
    printf("The engine loads them at start.\n");
    return true;
}

static void explain_training(const char *path) {
    printf("To train on from them, run: %s learn --from \"%s\"\n", program_name(), path);
}

static void explain_next_run(const Trained *trained, const Weights *incumbent) {
    int64_t lead = trained->weights->games - incumbent->games;
    printf("Run \"%s learn\" again to train on from them. They have %lld game%s more behind them "
           "than the engine's %lld",
           program_name(), (long long)lead, plural((double)lead), (long long)incumbent->games);
    printf(lead < incumbent->games / TELLING_SHARE
               ? ", which is seldom enough to show a gain: try --seconds 3600.\n"
               : ".\n");
}

static void keep_aside(const Trained *trained, const Weights *incumbent, bool promising,
                       const char *reason) {
    const Settings *settings = trained->learner->settings;
    bool goes_on =
        promising && is_plain_run(settings) && trained->weights->model == incumbent->model;
    carry_over(trained, trained->path, goes_on ? weights_checksum(incumbent) : 0);
    goes_on = goes_on && file_exists(carry_path(trained->path).text);
    if (goes_on)
        carry_retire_candidates(settings, trained->path);
    printf("The engine will not load the new weights by itself: %s.\nThey stay in %s\n", reason,
           trained->path);
    explain_use(trained->weights, trained->path);
    if (goes_on)
        explain_next_run(trained, incumbent);
    else
        explain_training(trained->path);
}

static const char *why_unproven(const ClosingMatch *match) {
    if (!match->finished)
        return "the match against the present ones was not finished";
    return match->rating.high < 0 ? "they scored under 50% against the present ones"
                                  : "they are not yet proven stronger than the present ones";
}

// A test stops on a lucky streak, so its own figure flatters. A second match gives a fair one, and
// catches half of the weights that passed by luck alone.
static ClosingMatch test_against(const Trained *trained, const Weights *incumbent) {
    const Settings *settings = trained->learner->settings;
    Rival rival = {incumbent, "the weights that the engine loads", true};
    ClosingMatch test = closing_match_play(settings, trained->weights, rival, trained->seconds);
    if (!test.proven)
        return test;
    rival = (Rival){incumbent, "those again, to confirm it", false};
    ClosingMatch second = closing_match_play(settings, trained->weights, rival, trained->seconds);
    second.proven = second.finished && second.rating.elo > 0;
    return second;
}

static bool challenge(const Trained *trained, const Weights *incumbent, Error *error) {
    if (trained->learner->games > 0 &&
        weights_checksum(incumbent) == weights_checksum(trained->weights)) {
        keep_aside(trained, incumbent, true, "the run was too short to change them");
        return true;
    }
    if (weights_play_alike(incumbent, trained->weights))
        return promote(trained, error);
    if (interrupt_requested()) {
        interrupt_forget();
        if (interrupt_requested()) {
            keep_aside(trained, incumbent, true, "the run was ended before they could be tested");
            return true;
        }
        printf("Testing the new weights before the engine takes them; Ctrl-C again skips this.\n");
    }
    ClosingMatch match = test_against(trained, incumbent);
    if (!match.proven) {
        keep_aside(trained, incumbent, !match.finished || match.rating.high > TOLERATED_ELO,
                   why_unproven(&match));
        return true;
    }
    if (!promote(trained, error))
        return fail(error, "%s; the new weights stay in %s", error->text, trained->path);
    printf(
        "They are stronger by about %.0f Elo (%+.0f to %+.0f). Run \"%s learn\" again to go on.\n",
        match.rating.elo, match.rating.low, match.rating.high, program_name());
    return true;
}

static Weights *open_incumbent(const Weights *like, Error *error) {
    Weights *(*load)(const char *, Path *, Error *) =
        like->model->gives_moves ? weights_open_policy : weights_open;
    Weights *loaded = load(NULL, NULL, NULL);
    return loaded ? loaded : load(BUILTIN_NAME, NULL, error); // as the engine would
}

// The weights are on disk before any match begins, so nothing that follows can lose them.
static bool hand_over(const Trained *trained, Error *error) {
    const Learner *learner = trained->learner;
    const Settings *settings = learner->settings;
    if (!backup_weights(trained->path, trained->weights, error) ||
        !write_weights(trained->weights, trained->path, error))
        return false;
    if (settings->out)
        carry_over(trained, trained->path, 0);
    // A plain run has only the match for the engine's weights, which tells what all such runs
    // gained.
    if (learner->games > 0 && !settings->no_match && !is_plain_run(settings) &&
        !interrupt_requested())
        closing_match_play(settings, trained->weights,
                           (Rival){learner->start, "the starting weights", false},
                           trained->seconds);
    if (settings->out) {
        explain_use(trained->weights, trained->path);
        explain_training(trained->path);
        return true;
    }
    Weights *incumbent = open_incumbent(trained->weights, error);
    bool ok = incumbent && challenge(trained, incumbent, error);
    weights_destroy(incumbent);
    return ok;
}

// Someone who stops a run at once may just have noticed that its output names a file of value.
static bool is_worth_writing(const Learner *learner) {
    const Settings *settings = learner->settings;
    if (learner->games > 0 || settings->games == 0)
        return true;
    bool harmless = settings->out && !file_exists(settings->out);
    printf("The run ended before its first batch of %lld game%s, so nothing was learned%s.\n",
           (long long)settings->batch, plural((double)settings->batch),
           harmless ? ": these are the starting weights" : " or written");
    if (!interrupt_requested())
        printf("Give it more --seconds, or a smaller --batch.\n");
    return harmless;
}

bool promotion_conclude(Learner *learner, const char *output, double seconds, Error *error) {
    if (!is_worth_writing(learner))
        return true;
    Weights *weights = weights_copy(learner->games > 0 ? learner_latest(learner) : learner->start);
    if (learner->games > 0) {
        note_training(learner, learner->start, weights);
        weights_round(weights);
    }
    bool ok = weights_compile(weights, error) &&
              hand_over(&(Trained){learner, weights, output, seconds}, error);
    weights_destroy(weights);
    return ok;
}
