#include "match/standings.h"

int pairing_count(const Match *match) {
    int others = match->seat_count - 1;
    return match->gauntlet ? others : match->seat_count * others / 2;
}

// The pairings of the first seat come first, so a gauntlet is the beginning of a round robin.
Pairing pairing_at(const Match *match, int index) {
    int first = 0;
    for (; index >= match->seat_count - 1 - first; first++)
        index -= match->seat_count - 1 - first;
    return (Pairing){first, first + 1 + index};
}

int64_t total_games(const Match *match) {
    return match->games * pairing_count(match);
}

Fixture fixture_of(const Match *match, int64_t number) {
    int64_t games_a_round = 2 * (int64_t)pairing_count(match), round = number / games_a_round;
    int place = (int)(number % games_a_round);
    bool single = 2 * round + 1 == match->games; // the last round of an odd number of games
    Fixture fixture = {single ? place : place / 2, round, single ? SENTE : place % 2, {0, 0}};
    Pairing pairing = pairing_at(match, fixture.pairing);
    fixture.seats[fixture.first_plays] = pairing.first;
    fixture.seats[opponent(fixture.first_plays)] = pairing.second;
    return fixture;
}

Rating tally_rating(const Tally *tally) {
    double points = (double)tally->all.of[WIN] + (double)tally->all.of[DRAW] / 2;
    return rating_of(tally->games > 0 ? points / (double)tally->games : 0.5, &tally->pairs);
}

static void merge_outcomes(Outcomes *sum, const Outcomes *more, bool reversed) {
    for (int outcome = LOSS; outcome <= WIN; outcome++)
        sum->of[reversed ? WIN - outcome : outcome] += more->of[outcome];
}

// With `reversed`, the games are added as the other side saw them.
static void merge_tally(Tally *sum, const Tally *more, bool reversed) {
    sum->games += more->games;
    sum->plies += more->plies;
    merge_outcomes(&sum->all, &more->all, reversed);
    for (Color color = SENTE; color < COLORS; color++)
        merge_outcomes(&sum->by_color[reversed ? opponent(color) : color], &more->by_color[color],
                       reversed);
    for (int cause = 0; cause < CAUSES; cause++)
        merge_outcomes(&sum->by_cause[cause], &more->by_cause[cause], reversed);
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        sum->pairs.counts[reversed ? PAIR_OUTCOMES - 1 - i : i] += more->pairs.counts[i];
}

bool standings_has(const Standings *standings, int64_t number) {
    return number < standings->counted ||
           (number < standings->counted + MAX_GAMES_AHEAD &&
            standings->waiting[number % MAX_GAMES_AHEAD].result.cause != UNFINISHED);
}

// Returns whether the game completed a pair.
static bool count_next(Standings *standings, const Match *match, bool previous_was_counted) {
    Fixture fixture = fixture_of(match, standings->counted);
    GameSummary *game = &standings->waiting[standings->counted++ % MAX_GAMES_AHEAD];
    Color winner = game->result.winner;
    int outcome = winner == NO_COLOR ? DRAW : (winner == fixture.first_plays ? WIN : LOSS);
    Tally *tally = &standings->tallies[fixture.pairing];
    tally->games++;
    tally->plies += game->plies;
    tally->all.of[outcome]++;
    tally->by_color[fixture.first_plays].of[outcome]++;
    tally->by_cause[game->result.cause].of[outcome]++;
    bool completes = fixture.first_plays == GOTE && previous_was_counted;
    if (completes)
        tally->pairs.counts[standings->last_outcome + outcome]++;
    standings->last_outcome = outcome;
    game->result.cause = UNFINISHED;
    return completes;
}

void standings_add(Standings *standings, const Match *match, int64_t number, GameSummary game) {
    standings->waiting[number % MAX_GAMES_AHEAD] = game;
    while (standings->sprt.verdict == SPRT_UNDECIDED &&
           standings_has(standings, standings->counted))
        if (count_next(standings, match, true) && sprt_is_set(&match->sprt))
            standings->sprt = sprt_state(&match->sprt, &standings->tallies[0].pairs);
}

void standings_close(Standings *standings, const Match *match) {
    int64_t gaps = 0;
    bool previous_was_counted = false;
    for (int i = 0; i < MAX_GAMES_AHEAD; i++) {
        bool ended = standings_has(standings, standings->counted);
        if (ended)
            count_next(standings, match, previous_was_counted);
        standings->counted += !ended;
        gaps += !ended;
        previous_was_counted = ended;
    }
    standings->counted -= gaps;
}

Tally standings_of_seat(const Standings *standings, const Match *match, int seat) {
    Tally sum = {0};
    for (int i = 0; i < pairing_count(match); i++) {
        Pairing pairing = pairing_at(match, i);
        if (pairing.first == seat || pairing.second == seat)
            merge_tally(&sum, &standings->tallies[i], pairing.second == seat);
    }
    return sum;
}
