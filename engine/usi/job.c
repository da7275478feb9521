#include "usi/job.h"

#include "base/memory.h"
#include "base/words.h"
#include "shogi/notation.h"
#include "usi/output.h"

#include <ctype.h>

enum { UNLIMITED_GO_MS = 1000 };

// Far above any real limit, and far below overflow.
static const double LARGEST_NUMBER = 1e15;

static bool read_number(const char **text, int64_t *number) {
    const char *rest = *text;
    Word word;
    double value = 0;
    if (!next_word(&rest, &word) || !parse_real(word.text, &value))
        return false;
    *text = rest;
    *number = (int64_t)clamp_real(value, -LARGEST_NUMBER, LARGEST_NUMBER);
    return true;
}

static void set_limit(StatedLimits *stated, const char *name, int64_t number) {
    Limits *limits = &stated->limits;
    int64_t positive = number > 1 ? number : 1;
    int plies = (int)clamp_real((double)number, 0, MAX_PLY);
    Color side = tolower((unsigned char)name[0]) == 'b' ? SENTE : GOTE;
    if (same_word(name, "btime") || same_word(name, "wtime")) {
        limits->time[side] = number;
        limits->has_clock = stated->names_time[side] = true;
    } else if (same_word(name, "binc") || same_word(name, "winc")) {
        limits->increment[side] = number;
    } else if (same_word(name, "byoyomi")) {
        limits->byoyomi = number;
        limits->has_clock = true;
    } else if (same_word(name, "movestogo")) {
        limits->moves_to_go = plies;
    } else if (same_word(name, "movetime") || same_word(name, "mate")) {
        limits->move_time = positive;
    } else if (same_word(name, "nodes")) {
        limits->nodes = positive;
    } else {
        limits->depth = max_int(plies, same_word(name, "perft") ? 0 : 1);
    }
}

static void allow_move(Job *job, const char *text) {
    Move move = move_parse(&job->setting.game.now, text, job->setting.frame);
    if (!move) {
        say("info string searchmoves: skipped %s, which is not a legal move", text);
        return;
    }
    if (!is_listed(&job->only, move))
        job->only.moves[job->only.count++] = move;
}

static bool looks_like_move(const char *text) {
    return text[0] && text[1] && text[2] >= '1' && text[2] <= '9';
}

static bool is_limit(const char *name) {
    static const char *const NAMES[] = {"btime",   "wtime",     "binc",     "winc",
                                        "byoyomi", "movestogo", "movetime", "nodes",
                                        "depth",   "perft",     "mate"};
    for (int i = 0; i < COUNT_OF(NAMES); i++)
        if (same_word(name, NAMES[i]))
            return true;
    return false;
}

static bool is_keyword(const char *word) {
    return is_limit(word) || same_word(word, "infinite") || same_word(word, "ponder") ||
           same_word(word, "searchmoves");
}

// Reads the limit called `name`, or says why not.
static void read_limit(StatedLimits *stated, const char *name, const char **text) {
    int64_t number = 0;
    bool has_number = read_number(text, &number);
    const char *rest = *text;
    Word value;
    if (!is_limit(name)) {
        say("info string skipped the unknown word \"%s\"", name);
    } else if (has_number) {
        set_limit(stated, name, number);
    } else if (next_word(&rest, &value) && !is_keyword(value.text)) {
        say("info string skipped %s, which needs a number, not \"%s\"", name, value.text);
        *text = rest;
    } else if (!same_word(name, "mate")) {
        say("info string skipped %s, which needs a number", name);
    }
}

static void read_words(Job *job, const char *text) {
    bool listing_moves = false;
    for (Word word; next_word(&text, &word);) {
        if (same_word(word.text, "perft") || same_word(word.text, "mate"))
            job->kind = same_word(word.text, "mate") ? JOB_MATE : JOB_PERFT;
        if (same_word(word.text, "infinite"))
            job->infinite = true;
        else if (same_word(word.text, "ponder"))
            job->signals.pondering = true;
        else if (same_word(word.text, "searchmoves"))
            listing_moves = true;
        else if (listing_moves && looks_like_move(word.text))
            allow_move(job, word.text);
        else
            read_limit(&job->stated, word.text, &text);
    }
}

static bool sets_no_limit(const Limits *limits) {
    return !limits->has_clock && !limits->move_time && !limits->nodes && !limits->depth;
}

// `guessing` says that the position's last move has yet to be made.
static Limits settle_limits(const Job *job, StatedLimits stated, bool guessing,
                            ClockMemory *clocks) {
    const Setting *setting = &job->setting;
    stated.limits.has_clock &= !job->infinite;
    Limits limits =
        clocks_interpret(clocks, &stated, (IncrementRule)setting->options.increment_rule,
                         &setting->game, setting->game.length - guessing);
    // Some hosts ponder without naming the clocks, and a person may type a bare `go`.
    if (job->kind != JOB_PERFT && !job->infinite && sets_no_limit(&limits))
        limits = guessing && clocks->least_left.has_clock ? clocks->least_left
                                                          : (Limits){.move_time = UNLIMITED_GO_MS};
    limits.delay = setting->options.network_delay;
    clocks_remember(clocks, &limits);
    return limits;
}

Job *job_parse(const char *text, Setting *setting) {
    Job *job = memory_get(sizeof *job);
    job->setting = *setting;
    read_words(job, text);
    job->limits = settle_limits(job, job->stated, job->signals.pondering, &setting->clocks);
    return job;
}

void job_ponderhit(Job *job, const char *text, ClockMemory *clocks) {
    if (!signals_pondering(&job->signals))
        return;
    StatedLimits stated = job->stated;
    bool has_words = *skip_spaces(text) != '\0';
    for (Word word; next_word(&text, &word);)
        read_limit(&stated, word.text, &text);
    if (has_words && !sets_no_limit(&stated.limits)) {
        Limits limits = settle_limits(job, stated, false, clocks);
        signals_ponderhit_with(&job->signals, &limits);
    } else {
        signals_ponderhit(&job->signals);
    }
}
