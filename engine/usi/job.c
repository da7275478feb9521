#include "usi/job.h"

#include "base/memory.h"
#include "base/words.h"
#include "search/timer.h"
#include "shogi/notation.h"
#include "usi/output.h"

#include <math.h>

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

static void set_clock(Limits *limits, int64_t *field, int64_t number) {
    *field = number;
    limits->has_clock = true;
}

static void set_limit(Job *job, const char *name, int64_t number) {
    Limits *limits = &job->limits;
    int64_t positive = number > 1 ? number : 1;
    int plies = (int)clamp_real((double)number, 0, MAX_PLY);
    if (same_word(name, "btime") || same_word(name, "wtime"))
        set_clock(limits, &limits->time[same_word(name, "btime") ? SENTE : GOTE], number);
    else if (same_word(name, "binc") || same_word(name, "winc"))
        limits->increment[same_word(name, "binc") ? SENTE : GOTE] = number;
    else if (same_word(name, "byoyomi"))
        set_clock(limits, &limits->byoyomi, number);
    else if (same_word(name, "movestogo"))
        limits->moves_to_go = plies;
    else if (same_word(name, "movetime") || same_word(name, "mate"))
        limits->move_time = positive;
    else if (same_word(name, "nodes"))
        limits->nodes = positive;
    else if (same_word(name, "depth"))
        limits->depth = max_int(plies, 1);
    else if (same_word(name, "perft"))
        limits->depth = plies;
}

static void allow_move(Job *job, const char *text) {
    Move move = move_parse(&job->setting.game.now, text, job->setting.frame);
    if (!move) {
        say("info string searchmoves: skipped %s, which is not a legal move", text);
        return;
    }
    for (int i = 0; i < job->only.count; i++)
        if (job->only.moves[i] == move)
            return;
    job->only.moves[job->only.count++] = move;
}

static bool looks_like_move(const char *text) {
    return text[0] && text[1] && text[2] >= '1' && text[2] <= '9';
}

static bool needs_number(const char *name) {
    static const char *const NAMES[] = {"btime",     "wtime",    "binc",  "winc",  "byoyomi",
                                        "movestogo", "movetime", "nodes", "depth", "perft"};
    for (int i = 0; i < COUNT_OF(NAMES); i++)
        if (same_word(name, NAMES[i]))
            return true;
    return false;
}

static void read_words(Job *job, const char *text) {
    bool listing_moves = false;
    for (Word word; next_word(&text, &word);) {
        int64_t number = 0;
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
        else if (read_number(&text, &number))
            set_limit(job, word.text, number);
        else if (needs_number(word.text))
            say("info string skipped %s, which needs a number", word.text);
    }
}

// Some hosts ponder without naming the clocks, and a person may type a bare `go`.
static void supply_missing_limit(Job *job) {
    Limits *limits = &job->limits;
    if (job->kind == JOB_PERFT || job->infinite || limits->has_clock || limits->move_time ||
        limits->nodes || limits->depth)
        return;
    if (job->signals.pondering && job->setting.last_clock.has_clock)
        *limits = job->setting.last_clock;
    else
        limits->move_time = UNLIMITED_GO_MS;
}

// The clocks as they must at least stand once this move is made.
static Limits clock_after_move(const Limits *limits) {
    Limits after = *limits;
    for (Color side = SENTE; side < COLORS && limits->has_clock; side++) {
        double left = (double)(limits->time[side] - limits->delay) - budget_for(limits, side).most;
        after.time[side] = (int64_t)(fmax(0, left) + fmax(0, (double)limits->increment[side]));
    }
    return after;
}

Job *job_parse(const char *text, Setting *setting) {
    Job *job = memory_get(sizeof *job);
    job->setting = *setting;
    read_words(job, text);
    Limits *limits = &job->limits;
    bool zero_clock = !limits->time[SENTE] && !limits->time[GOTE] && !limits->byoyomi;
    // Hosts send empty clocks beside the limit that they mean.
    if (job->infinite || (zero_clock && (limits->move_time || limits->nodes || limits->depth)))
        limits->has_clock = false;
    // Two empty clocks begin a game that is played on the increment alone.
    for (Color side = SENTE; side < COLORS && zero_clock; side++)
        limits->time[side] = limits->increment[side];
    supply_missing_limit(job);
    limits->delay = setting->options.network_delay;
    setting->last_clock = clock_after_move(limits);
    return job;
}
