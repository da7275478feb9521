#include "match/openings.h"

#include "base/memory.h"
#include "base/random.h"
#include "record/reader.h"
#include "shogi/notation.h"

static void begin_line(Openings *openings) {
    buffer_append(&openings->offsets, &openings->lines.size, sizeof(size_t));
    openings->count++;
}

void openings_add_line(Openings *openings, const char *line) {
    begin_line(openings);
    buffer_append_text(&openings->lines, line);
    buffer_append(&openings->lines, "", 1);
}

static bool add_games(Openings *openings, RecordReader *reader, Record *record, Error *error) {
    for (ReadStatus status; (status = reader_next(reader, record, error)) != READ_END;) {
        if (status == READ_BAD_GAME)
            return false;
        if (game_outcome(&record->game).ending != NOT_ENDED)
            return fail(error, "%s:%d: this game is over, so it cannot be an opening",
                        reader->name.text, reader->lines.number);
        if (openings->count == MAX_OPENINGS)
            return fail(error, "%s has more than the limit of %d openings", reader->name.text,
                        MAX_OPENINGS);
        begin_line(openings);
        game_format(&record->game, UNFRAMED, &openings->lines);
        buffer_append(&openings->lines, "", 1);
    }
    return openings->count > 0 || fail(error, "%s holds no opening", reader->name.text);
}

bool openings_read(Openings *openings, const char *path, Error *error) {
    RecordReader reader;
    if (!reader_open(&reader, path, error))
        return false;
    Record *record = memory_get(sizeof *record);
    bool ok = add_games(openings, &reader, record, error);
    record_free(record);
    memory_free(record);
    reader_close(&reader);
    return ok;
}

void openings_shuffle(Openings *openings, uint64_t seed) {
    Random random = random_stream(seed, 0);
    size_t *offsets = (size_t *)openings->offsets.data;
    for (int i = openings->count - 1; i > 0; i--) {
        int other = random_below(&random, i + 1);
        size_t kept = offsets[i];
        offsets[i] = offsets[other];
        offsets[other] = kept;
    }
}

void openings_get(const Openings *openings, int64_t index, Game *game) {
    const size_t *offsets = (const size_t *)openings->offsets.data;
    game_parse(openings->lines.data + offsets[index % openings->count], game, NULL, NULL);
}

void openings_free(Openings *openings) {
    buffer_free(&openings->lines);
    buffer_free(&openings->offsets);
    openings->count = 0;
}
