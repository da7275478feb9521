#include "tools/commands/match.h"

#include "base/memory.h"
#include "base/os/interrupt.h"
#include "base/progress.h"
#include "base/words.h"
#include "match/arena.h"
#include "match/journal.h"
#include "match/report.h"
#include "tools/commands/match_flags.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { EXIT_INTERRUPTED = 130, MOST_FAULTS_SHOWN = 20 };

typedef struct {
    MatchPlan plan;
    Openings openings;
    Standings standings;
    Journal journal;
    Progress progress;
    Buffer text;
    int64_t faults;
    int remarks;
    bool warned_of_repeats;
} Event;

static void warn(void *context, const char *text) {
    progress_break(&((Event *)context)->progress);
    complain(0, "%s", text);
}

static void pass_on_remark(void *context, const char *text) {
    ((Event *)context)->remarks++;
    warn(context, text);
}

// Without a clock most engines answer alike each time, so a game played again adds nothing.
static void watch_for_repeats(Event *event, int64_t number) {
    const Match *match = &event->plan.match;
    if (event->warned_of_repeats || fixture_of(match, number).round < event->openings.count)
        return;
    event->warned_of_repeats = true;
    if (has_timed_seat(match))
        return;
    warn(event, "the openings have run out; games without a clock may now repeat, which makes "
                "the interval too narrow");
}

static bool keep_game(void *context, int64_t number, const Record *record, const char *fault,
                      Error *error) {
    Event *event = context;
    if (*fault && event->faults++ < MOST_FAULTS_SHOWN) {
        Error message;
        fail(&message, "game %lld lost by %s: %s", (long long)number + 1,
             cause_name(record->result.cause), fault);
        warn(event, message.text);
    }
    watch_for_repeats(event, number);
    bool first = !event->journal.begun;
    bool ok = journal_add(&event->journal, number, record, fault, error);
    if (first && event->journal.backup.text[0]) {
        Error message;
        fail(&message,
             "this is a new match, added to the same records; the earlier one's journal is kept as "
             "%s",
             event->journal.backup.text);
        warn(event, message.text);
    }
    return ok;
}

// A test is as far along as its ratio is toward a bound, or its games toward their limit.
static double share_done(const Event *event) {
    const SprtState *sprt = &event->standings.sprt;
    double share = (double)event->standings.counted / (double)total_games(&event->plan.match);
    if (!sprt_is_set(&event->plan.match.sprt))
        return share;
    return fmax(share, sprt->llr / (sprt->llr > 0 ? sprt->upper : sprt->lower));
}

static bool show_score(void *context, const Standings *standings) {
    Event *event = context;
    if (progress_due(&event->progress)) {
        buffer_clear(&event->text);
        report_line(&event->plan.match, standings, &event->text);
        progress_show(&event->progress, share_done(event), "%s", event->text.data);
    }
    return true;
}

static bool has_journal(const MatchPlan *plan, bool (*load)(Openings *, uint64_t, Error *)) {
    Openings openings = {0};
    Match match = plan->match;
    match.openings = &openings;
    bool found = load(&openings, match.seed, NULL) && journal_exists(&match, plan->out);
    openings_free(&openings);
    return found;
}

// A match that began when other openings were the default goes on with those.
static bool resumes_v1(const MatchPlan *plan) {
    return plan->resume && !has_journal(plan, openings_builtin) && has_journal(plan, openings_v1);
}

static bool choose_openings(Event *event, Error *error) {
    const char *path = event->plan.openings_path;
    Openings *openings = &event->openings;
    Match *match = &event->plan.match;
    match->openings = openings;
    if (path ? same_word(path, "v1") && !file_exists(path) : resumes_v1(&event->plan))
        return openings_v1(openings, match->seed, error);
    if (!path)
        return openings_builtin(openings, match->seed, error);
    if (same_word(path, "startpos") && !file_exists(path)) {
        openings_add_line(openings, "startpos");
        return true;
    }
    if (!openings_read(openings, path, error))
        return false;
    if (match->seed != 0)
        openings_shuffle(openings, match->seed);
    return true;
}

static bool prepare(Event *event, Error *error) {
    MatchPlan *plan = &event->plan;
    if (!choose_openings(event, error))
        return false;
    plan->match.log = plan->log_path ? file_open(plan->log_path, "ab") : NULL;
    if (plan->log_path && !plan->match.log)
        return fail(error, "cannot write %s: %s", plan->log_path, strerror(errno));
    if (!journal_open(&event->journal, &plan->match, plan->out, plan->style, plan->resume,
                      &event->standings, error))
        return false;
    if (plan->resume)
        fprintf(stderr, "resumed at game %lld\n", (long long)event->standings.counted);
    return true;
}

static int play(Event *event) {
    const MatchPlan *plan = &event->plan;
    Standings *standings = &event->standings;
    Error error;
    interrupt_catch();
    if (!prepare(event, &error))
        return complain(EXIT_BAD_FILE, "%s", error.text);
    event->progress = progress_start(plan->resume ? share_done(event) : 0);
    Spectator spectator = {event, keep_game, show_score, pass_on_remark};
    bool ok = arena_play(&plan->match, &spectator, standings, &error);
    progress_break(&event->progress);
    if (ok || standings->counted > 0) {
        buffer_clear(&event->text);
        (plan->json ? report_json : report_text)(&plan->match, standings, &event->text);
        fputs(event->text.data, stdout);
        fflush(stdout);
        if (event->remarks > 0) // they may have scrolled away long ago
            complain(0,
                     "see the %d remark%s above: an engine may not have played as it was told to",
                     event->remarks, plural(event->remarks));
    }
    if (!ok)
        return complain(EXIT_BAD_FILE, "%s", error.text);
    if (standings->interrupted)
        return complain(EXIT_INTERRUPTED, "interrupted; the same command with --resume goes on");
    if (plan->match.log && ferror(plan->match.log))
        return complain(EXIT_BAD_FILE, "cannot write %s: the log is incomplete", plan->log_path);
    return 0;
}

int match_command(int argc, char **argv) {
    Event *event = memory_get(sizeof *event);
    int status = match_flags_parse(argc, argv, &event->plan);
    if (status == FLAGS_PARSED)
        status = play(event);
    MatchEnd end = status == EXIT_INTERRUPTED ? MATCH_INTERRUPTED : MATCH_FAILED;
    // A result that could not be printed keeps its journal, from which --resume prints it again.
    journal_close(&event->journal, status == 0 && stdout_flush() ? MATCH_FINISHED : end);
    if (event->plan.match.log)
        fclose(event->plan.match.log);
    openings_free(&event->openings);
    buffer_free(&event->text);
    memory_free(event);
    return status;
}
