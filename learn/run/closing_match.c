#include "learn/run/closing_match.h"

#include "base/os/clock.h"
#include "base/os/interrupt.h"
#include "base/progress.h"
#include "base/words.h"
#include "learn/play/inputs.h"
#include "match/arena.h"

#include <math.h>

enum { GAMES = 600, NODES = 2000, MOVE_TIME_MS = 2, LEAST_MS = 20000 };

// A lopsided match says all that it has to say early.
enum { FEWEST_GAMES = 100, PLAIN_ELO = 150 };

// Weights that are no stronger pass the test at most one time in twenty. Small gains take many
// games to show, so those are quicker, and end once both sides agree on the winner.
enum {
    TEST_GAMES = 6000,
    TEST_NODES = 1000,
    TEST_ELO = 15,
    DECISIVE_SCORE = 2500,
    DECISIVE_MOVES = 2
};
static const double TEST_RISK = 0.04, TEST_SHARE_OF_RUN = 0.3;

typedef struct {
    const Match *match;
    double most_ms;
    Progress line;
} Watch;

static bool watch(void *context, const Standings *standings) {
    Watch *watch = context;
    const Tally *tally = &standings->tallies[0];
    double done = fmax((double)tally->games / (double)watch->match->games,
                       (clock_ms() - watch->line.began_ms) / watch->most_ms);
    if (progress_due(&watch->line))
        progress_show(&watch->line, done, "match: %lld game%s", (long long)tally->games,
                      plural((double)tally->games));
    if (tally->games < FEWEST_GAMES || sprt_is_set(&watch->match->sprt))
        return done < 1 || tally->games < 2;
    Rating rating = tally_rating(tally);
    return done < 1 && rating.low < PLAIN_ELO && rating.high > -PLAIN_ELO;
}

// One game of a pair tells more of its opening than of its players, so only whole pairs count.
static Rating rating_of_pairs(const Pairs *pairs) {
    double half_points = 0;
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        half_points += (double)(i * pairs->counts[i]);
    return rating_of(half_points / (double)((PAIR_OUTCOMES - 1) * pair_count(pairs)), pairs);
}

static Seat seat_for(const Settings *settings, const Weights *weights, TimeControl control) {
    if (weights->model->gives_moves)
        return (Seat){.control = control,
                      .player = &POLICY_PLAYER,
                      .setup = {.weights = settings->inputs->teacher, .policy = weights}};
    return (Seat){.control = control, .setup = {.weights = weights}};
}

// Nodes are a fair limit only between weights that cost the same to evaluate.
static TimeControl control_for(const Weights *fresh, const Rival *rival) {
    if (!weights_same_form(fresh, rival->weights))
        return (TimeControl){.move_time = MOVE_TIME_MS};
    return (TimeControl){.nodes = rival->defends_title ? TEST_NODES : NODES};
}

ClosingMatch closing_match_play(const Settings *settings, const Weights *fresh, Rival rival,
                                double seconds) {
    TimeControl control = control_for(fresh, &rival);
    Seat seats[] = {seat_for(settings, fresh, control), seat_for(settings, rival.weights, control)};
    Match match = {
        .seats = seats, .seat_count = 2, .games = GAMES, .concurrency = (int)settings->threads};
    Watch watching = {&match, LEAST_MS, progress_start(0)};
    if (rival.defends_title) {
        match.games = TEST_GAMES;
        match.sprt = (Sprt){0, TEST_ELO, TEST_RISK, TEST_RISK};
        match.seed = weights_checksum(fresh); // or luck with the openings would carry over too
        match.decisive_score = DECISIVE_SCORE;
        match.decisive_moves = DECISIVE_MOVES;
        watching.most_ms = fmax(LEAST_MS, 1000 * TEST_SHARE_OF_RUN * seconds);
    }
    fflush(stdout);
    Tally tally = {0};
    Error error;
    bool played =
        arena_duel(&match, &(Spectator){.context = &watching, .progress = watch}, &tally, &error);
    progress_break(&watching.line);
    if (!played)
        printf("The match against %s failed: %s\n", rival.name, error.text);
    if (!played || interrupt_requested())
        return (ClosingMatch){.finished = false};
    Rating rating = rating_of_pairs(&tally.pairs);
    printf("Against %s: %+.0f Elo (%+.0f to %+.0f) over %lld games at %d %s a move\n", rival.name,
           rating.elo, rating.low, rating.high, 2 * (long long)pair_count(&tally.pairs),
           (int)(control.nodes ? control.nodes : control.move_time),
           control.nodes ? "nodes" : "ms");
    return (ClosingMatch){true, sprt_state(&match.sprt, &tally.pairs).verdict == SPRT_PASSED,
                          rating};
}
