// The built-in openings: USI lines, gzipped. docs/matches.md gives the command that made them.
#include "base/embed.h"
#include "base/gzip.h"
#include "base/text.h"
#include "match/openings.h"

EMBED_FILE(builtin_openings, "engine/match/openings.gz");
EMBED_FILE(v1_openings, "engine/match/openings-v1.gz");

static bool unpack(Openings *openings, const char *packed, const char *end, uint64_t seed,
                   Error *error) {
    size_t size = (uintptr_t)end - (uintptr_t)packed;
    Buffer text = {0}, line = {0};
    bool whole = false;
    bool ok = gzip_unpack(packed, size, "openings", 16 << 20, &text, &whole, NULL) && whole;
    for (Lines lines = {buffer_text(&text), 0}; ok && lines_next(&lines, &line);) {
        const char *game = line.data;
        if (skip_prefix(&game, "position "))
            openings_add_line(openings, game);
    }
    buffer_free(&text);
    buffer_free(&line);
    openings_shuffle(openings, seed);
    return openings->count > 0 || fail(error, "the built-in openings are damaged");
}

bool openings_builtin(Openings *openings, uint64_t seed, Error *error) {
    return unpack(openings, builtin_openings, builtin_openings_end, seed, error);
}

bool openings_v1(Openings *openings, uint64_t seed, Error *error) {
    return unpack(openings, v1_openings, v1_openings_end, seed, error);
}
