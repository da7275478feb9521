#include "match/quirks.h"

#include "base/text.h"
#include "shogi/notation.h"

#include <string.h>

static const struct {
    const char *name;
    unsigned quirks;
    const char *meaning;
} QUIRKS[] = {
    {"crlf", QUIRK_CRLF, "wants its lines to end in CRLF"},
    {"cp932", QUIRK_CP932, "wants Shift_JIS text"},
    {"startpos", QUIRK_STARTPOS, "wants startpos, not the SFEN of the start"},
    {"at-drops", QUIRK_AT_DROPS, "reads drops only as G@1b"},
    {"byoyomi", QUIRK_BYOYOMI, "knows neither movetime nor increments"},
    {"no-byoyomi", QUIRK_NO_BYOYOMI, "does not know byoyomi"},
    {"swapped-clocks", QUIRK_SWAPPED_CLOCKS, "takes wtime for sente's clock"},
    {"sync", QUIRK_SYNC, "may be asked isready after usinewgame"},
    {"unlisted-options", QUIRK_UNLISTED_OPTIONS,
     "has options that it does not list, and names unknown ones"},
    {"ssp", QUIRKS_OF_SSP, "crlf, cp932 and byoyomi"},
};

bool quirks_parse(const char *text, unsigned *quirks, Error *error) {
    while (*text) {
        size_t length = strcspn(text, ",");
        unsigned named = 0;
        for (int i = 0; i < COUNT_OF(QUIRKS); i++) {
            const char *rest = text;
            if (skip_prefix(&rest, QUIRKS[i].name) && rest == text + length)
                named = QUIRKS[i].quirks;
        }
        if (named == 0)
            return fail(error, "\"%.*s\" is not a quirk; --help lists them", (int)length, text);
        *quirks |= named;
        text += length + (text[length] == ',');
    }
    return true;
}

void quirks_print_help(void) {
    for (int i = 0; i < COUNT_OF(QUIRKS); i++)
        printf("  %-26s%s\n", QUIRKS[i].name, QUIRKS[i].meaning);
}

unsigned quirks_of_name(const char *name) {
    static const struct {
        const char *name;
        unsigned quirks;
    } KNOWN[] = {
        {"Goyo", QUIRK_SYNC | QUIRK_UNLISTED_OPTIONS},
        {"Fairy-Stockfish 11.", QUIRK_SYNC | QUIRK_SWAPPED_CLOCKS | QUIRK_NO_BYOYOMI},
        {"Fairy-Stockfish", QUIRK_SYNC},
        {"Sjaak", QUIRK_STARTPOS | QUIRK_AT_DROPS | QUIRK_NO_BYOYOMI},
        {"ssp", QUIRKS_OF_SSP},
    };
    for (int i = 0; i < COUNT_OF(KNOWN); i++)
        if (skip_prefix(&name, KNOWN[i].name))
            return KNOWN[i].quirks;
    return 0;
}

// To most engines startpos means 9x9, so the SFEN is spelled out.
void write_position_command(const Game *game, unsigned quirks, Buffer *out) {
    SfenText start = sfen_format(&game->start, UNFRAMED, game->first_move_number);
    if ((quirks & QUIRK_STARTPOS) && game->start.key == start_position().key)
        buffer_append_text(out, "position startpos");
    else
        buffer_printf(out, "position sfen %s", start.text);
    for (int ply = 0; ply < game->length; ply++) {
        MoveText move = move_format(game->moves[ply], UNFRAMED);
        if (is_drop(game->moves[ply]) && (quirks & QUIRK_AT_DROPS))
            move.text[1] = '@';
        buffer_append_text(out, ply == 0 ? " moves " : " ");
        buffer_append_text(out, move.text);
    }
}

// The nearest limits that the engine understands. Keeping to them, it keeps to the true ones.
static Limits understood_limits(Limits limits, Color mover, unsigned quirks) {
    if ((quirks & QUIRK_BYOYOMI) && limits.move_time > 0)
        return (Limits){.has_clock = true, .byoyomi = limits.move_time};
    if ((quirks & QUIRK_BYOYOMI) && limits.increment[mover] > 0) {
        limits.byoyomi = limits.increment[mover];
        limits.increment[mover] = 0;
    }
    if ((quirks & QUIRK_NO_BYOYOMI) && limits.byoyomi > 0) {
        if (limits.time[mover] <= 4 * limits.byoyomi)
            return (Limits){.move_time = limits.byoyomi + limits.time[mover] / 4};
        limits.increment[mover] = limits.byoyomi;
        limits.byoyomi = 0;
    }
    return limits;
}

void write_go_limits(const Limits *true_limits, Color mover, unsigned quirks, Buffer *out) {
    Limits limits = understood_limits(*true_limits, mover, quirks);
    Color b = quirks & QUIRK_SWAPPED_CLOCKS ? GOTE : SENTE, w = opponent(b);
    if (limits.has_clock)
        buffer_printf(out, " btime %lld wtime %lld", (long long)limits.time[b],
                      (long long)limits.time[w]);
    if (limits.increment[mover] > 0)
        buffer_printf(out, " binc %lld winc %lld", (long long)limits.increment[b],
                      (long long)limits.increment[w]);
    else if (limits.has_clock && !(quirks & QUIRK_NO_BYOYOMI))
        buffer_printf(out, " byoyomi %lld", (long long)limits.byoyomi);
    if (limits.move_time > 0)
        buffer_printf(out, " movetime %lld", (long long)limits.move_time);
    if (limits.nodes > 0)
        buffer_printf(out, " nodes %lld", (long long)limits.nodes);
    if (limits.depth > 0)
        buffer_printf(out, " depth %d", limits.depth);
}
