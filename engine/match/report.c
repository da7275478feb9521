#include "match/report.h"

#include "base/text.h"
#include "base/words.h"

static const char *const VERDICTS[] = {"undecided", "passed", "failed"};

// Three counts, for a format that names wins, losses and draws in this order.
#define COUNTS(outcomes)                                                                           \
    (long long)(outcomes).of[WIN], (long long)(outcomes).of[LOSS], (long long)(outcomes).of[DRAW]
#define JSON_COUNTS "\"wins\": %lld, \"losses\": %lld, \"draws\": %lld"

static bool occurred(Outcomes outcomes) {
    return outcomes.of[WIN] + outcomes.of[LOSS] + outcomes.of[DRAW] > 0;
}

void report_line(const Match *match, const Standings *standings, Buffer *out) {
    Tally tally = standings_of_seat(standings, match, 0);
    Rating rating = tally_rating(&tally);
    buffer_printf(out, "%lld game%s: +%lld -%lld =%lld, Elo %+.0f [%+.0f, %+.0f]",
                  (long long)standings->counted, plural((double)standings->counted),
                  COUNTS(tally.all), rating.elo, rating.low, rating.high);
    if (sprt_is_set(&match->sprt))
        buffer_printf(out, ", LLR %.2f", standings->sprt.llr);
}

static void write_breakdown(const Tally *tally, Buffer *out) {
    buffer_printf(out, "%22s%8s%8s%8s\n", "", "wins", "losses", "draws");
    for (Color color = SENTE; color < COLORS; color++)
        buffer_printf(out, "  as %-17s%8lld%8lld%8lld\n", color == SENTE ? "sente" : "gote",
                      COUNTS(tally->by_color[color]));
    for (int cause = 0; cause < CAUSES; cause++)
        if (occurred(tally->by_cause[cause]))
            buffer_printf(out, "  by %-17s%8lld%8lld%8lld\n", cause_name((Cause)cause),
                          COUNTS(tally->by_cause[cause]));
}

static void write_pair_counts(const Pairs *pairs, Buffer *out) {
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        buffer_printf(out, "%s%lld", i == 0 ? "[" : ", ", (long long)pairs->counts[i]);
    buffer_append_text(out, "]");
}

static void write_pairing(const Match *match, const Standings *standings, int index, Buffer *out) {
    Pairing pairing = pairing_at(match, index);
    const Tally *tally = &standings->tallies[index];
    Rating rating = tally_rating(tally);
    buffer_printf(out, "%s against %s: %lld game%s, +%lld -%lld =%lld, score %.1f%%\n",
                  standings->names[pairing.first], standings->names[pairing.second],
                  (long long)tally->games, plural((double)tally->games), COUNTS(tally->all),
                  100 * rating.score);
    write_breakdown(tally, out);
    buffer_append_text(out, "Pairs with 0, 0.5, 1, 1.5 and 2 points: ");
    write_pair_counts(&tally->pairs, out);
    buffer_printf(out, "\nElo %+.1f, 95%% interval %+.1f to %+.1f; stronger with chance %.1f%%\n",
                  rating.elo, rating.low, rating.high, 100 * rating.superiority);
}

// The seats from the best score to the worst.
static void rank_seats(const Match *match, const Standings *standings, int *order) {
    double scores[MAX_SEATS];
    for (int seat = 0; seat < match->seat_count; seat++) {
        Tally tally = standings_of_seat(standings, match, seat);
        scores[seat] = tally_rating(&tally).score;
        int place = seat;
        for (; place > 0 && scores[order[place - 1]] < scores[seat]; place--)
            order[place] = order[place - 1];
        order[place] = seat;
    }
}

static void write_ranking(const Match *match, const Standings *standings, Buffer *out) {
    int order[MAX_SEATS];
    rank_seats(match, standings, order);
    buffer_append_text(out, "rank   games   score     Elo      95% interval  engine\n");
    for (int place = 0; place < match->seat_count; place++) {
        Tally tally = standings_of_seat(standings, match, order[place]);
        Rating rating = tally_rating(&tally);
        buffer_printf(out, "%4d%8lld%7.1f%%%+8.0f%+9.0f to %+5.0f  %s\n", place + 1,
                      (long long)tally.games, 100 * rating.score, rating.elo, rating.low,
                      rating.high, standings->names[order[place]]);
    }
}

void report_text(const Match *match, const Standings *standings, Buffer *out) {
    for (int i = 0; i < pairing_count(match); i++) {
        write_pairing(match, standings, i, out);
        if (match->seat_count > 2)
            buffer_append_text(out, "\n");
    }
    if (match->seat_count > 2)
        write_ranking(match, standings, out);
    const SprtState *sprt = &standings->sprt;
    if (sprt_is_set(&match->sprt))
        buffer_printf(out, "SPRT of %g against %g Elo: %s, LLR %.2f (%.2f, %.2f)\n",
                      match->sprt.elo1, match->sprt.elo0, VERDICTS[sprt->verdict], sprt->llr,
                      sprt->lower, sprt->upper);
}

static void write_json_tally(const Tally *tally, Buffer *out) {
    Rating rating = tally_rating(tally);
    buffer_printf(out, "\"games\": %lld, \"plies\": %lld, " JSON_COUNTS, (long long)tally->games,
                  (long long)tally->plies, COUNTS(tally->all));
    buffer_printf(out,
                  ", \"score\": %.6f, \"elo\": %.2f, \"elo_low\": %.2f, \"elo_high\": %.2f, "
                  "\"superiority\": %.4f, \"pairs\": ",
                  rating.score, rating.elo, rating.low, rating.high, rating.superiority);
    write_pair_counts(&tally->pairs, out);
    buffer_printf(out, ", \"as_sente\": {" JSON_COUNTS "}, \"as_gote\": {" JSON_COUNTS "}",
                  COUNTS(tally->by_color[SENTE]), COUNTS(tally->by_color[GOTE]));
    buffer_append_text(out, ", \"causes\": {");
    for (int cause = 0, written = 0; cause < CAUSES; cause++)
        if (occurred(tally->by_cause[cause]))
            buffer_printf(out, "%s\"%s\": {" JSON_COUNTS "}", written++ > 0 ? ", " : "",
                          cause_name((Cause)cause), COUNTS(tally->by_cause[cause]));
    buffer_append_text(out, "}");
}

static void write_json_tournament(const Match *match, const Standings *standings, Buffer *out) {
    buffer_append_text(out, ", \"pairings\": [");
    for (int i = 0; i < pairing_count(match); i++) {
        Pairing pairing = pairing_at(match, i);
        buffer_printf(out, "%s{\"engines\": [%d, %d], ", i > 0 ? ", " : "", pairing.first,
                      pairing.second);
        write_json_tally(&standings->tallies[i], out);
        buffer_append_text(out, "}");
    }
    int order[MAX_SEATS];
    rank_seats(match, standings, order);
    buffer_append_text(out, "], \"ranking\": [");
    for (int place = 0; place < match->seat_count; place++) {
        Tally tally = standings_of_seat(standings, match, order[place]);
        buffer_printf(out, "%s{\"engine\": %d, ", place > 0 ? ", " : "", order[place]);
        write_json_tally(&tally, out);
        buffer_append_text(out, "}");
    }
    buffer_append_text(out, "]");
}

void report_json(const Match *match, const Standings *standings, Buffer *out) {
    for (int seat = 0; seat < match->seat_count; seat++) {
        buffer_append_text(out, seat == 0 ? "{\"names\": [" : ", ");
        append_json_string(out, standings->names[seat]);
    }
    buffer_printf(out, "], \"interrupted\": %s, ", standings->interrupted ? "true" : "false");
    Tally first = standings_of_seat(standings, match, 0);
    write_json_tally(&first, out);
    const SprtState *sprt = &standings->sprt;
    if (sprt_is_set(&match->sprt))
        buffer_printf(out,
                      ", \"sprt\": {\"elo0\": %g, \"elo1\": %g, \"llr\": %.4f, \"lower\": %.4f, "
                      "\"upper\": %.4f, \"verdict\": \"%s\"}",
                      match->sprt.elo0, match->sprt.elo1, sprt->llr, sprt->lower, sprt->upper,
                      VERDICTS[sprt->verdict]);
    if (match->seat_count > 2)
        write_json_tournament(match, standings, out);
    buffer_append_text(out, "}\n");
}
