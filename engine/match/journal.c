#include "match/journal.h"

#include "base/random.h"
#include "base/text.h"
#include "base/words.h"

#include <errno.h>
#include <string.h>

enum { MOST_BACKUPS_DELETED = 100 }; // gaps in their numbers that a search looks past
static const char BACKUP_ENDING[] = ".bak";

static uint64_t hash_buffer(uint64_t hash, const Buffer *buffer) {
    for (size_t at = 0; at < buffer->size; at++)
        hash = mix64(hash + (unsigned char)buffer->data[at]);
    return hash;
}

// Of all that decides what the games mean. Their number and the test may change on resuming.
static uint64_t settings_hash(const Match *match) {
    Buffer text = {0};
    buffer_printf(&text, "%d %d %d %d\n", match->gauntlet, match->max_plies, match->decisive_score,
                  match->decisive_moves);
    for (int i = 0; i < match->seat_count; i++) {
        const Seat *seat = &match->seats[i];
        const TimeControl *control = &seat->control;
        buffer_printf(&text, "%s\n%s\n%lld %lld %lld %lld %lld %d\n",
                      seat->command ? seat->command : "", seat->folder ? seat->folder : "",
                      (long long)control->time, (long long)control->increment,
                      (long long)control->byoyomi, (long long)control->move_time,
                      (long long)control->nodes, control->depth);
        for (int option = 0; option < seat->option_count; option++)
            buffer_printf(&text, "%s\n", seat->options[option]);
    }
    if (match->ponder)
        buffer_append_text(&text, "ponder\n");
    // The single games that end a tournament of an odd number cannot later become pairs.
    if (match->seat_count > 2 && match->games % 2 == 1)
        buffer_printf(&text, "%lld\n", (long long)match->games);
    uint64_t hash = hash_buffer(hash_buffer(0, &text), &match->openings->lines);
    buffer_free(&text);
    return hash_buffer(hash, &match->openings->offsets);
}

// "12 38 gote wins by crash; REASON": the game's number from 1, its plies and its result.
static bool restore_game(char *line, const Match *match, Standings *standings) {
    line[strcspn(line, ";")] = '\0';
    const char *text = line;
    Word words[2];
    int64_t number = 0, plies = 0;
    Result result;
    if (!next_word(&text, &words[0]) || !parse_integer(words[0].text, &number) || number < 1 ||
        !next_word(&text, &words[1]) || !parse_integer(words[1].text, &plies) || plies < 0 ||
        plies > MAX_GAME_PLIES || !result_parse(skip_spaces(text), &result))
        return false;
    if (number > total_games(match) || standings->sprt.verdict != SPRT_UNDECIDED)
        return true;
    if (number > standings->counted + MAX_GAMES_AHEAD || standings_has(standings, number - 1))
        return false;
    standings_add(standings, match, number - 1, (GameSummary){result, (int)plies});
    return true;
}

// Gives the lines that are whole: a last one that was cut off, perhaps inside a character, is
// played again. Only an editor saves UTF-16, and that cuts nothing off.
static bool read_whole_lines(const char *path, Buffer *text, Error *error) {
    Buffer bytes = {0};
    Error cause;
    bool ok = file_read(path, MAX_RECORD_FILE_BYTES, &bytes, error);
    bool is_utf16 = (unsigned char)*buffer_text(&bytes) >= 0xfe;
    while (!is_utf16 && bytes.size > 0 && bytes.data[bytes.size - 1] != '\n' &&
           bytes.data[bytes.size - 1] != '\r')
        bytes.size--;
    ok = ok && (text_decode(buffer_text(&bytes), bytes.size, text, &cause) ||
                fail(error, "%s %s", path, cause.text));
    buffer_free(&bytes);
    return ok;
}

static bool skip_heading(Lines *lines, const char *heading) {
    Buffer line = {0};
    lines_next(lines, &line);
    buffer_append_text(&line, "\n");
    bool same = strcmp(line.data, heading) == 0;
    buffer_free(&line);
    return same;
}

static bool has_heading(const char *path, const char *heading) {
    Buffer text = {0};
    bool same = read_whole_lines(path, &text, NULL) &&
                skip_heading(&(Lines){buffer_text(&text), 0}, heading);
    buffer_free(&text);
    return same;
}

// The latest journal of this match: the one under the usual name, or else one that a later match
// moved aside. With none, the usual name.
static Path latest_of_match(const Journal *journal) {
    Path latest = journal->path;
    if (has_heading(latest.text, journal->heading))
        return latest;
    for (int number = 1, missing = 0; missing <= MOST_BACKUPS_DELETED; number++) {
        Path backup = path_numbered(journal->path.text, number, BACKUP_ENDING);
        if (!file_exists(backup.text))
            missing++;
        else if (has_heading(backup.text, journal->heading))
            latest = backup;
    }
    return latest;
}

static bool restore(Journal *journal, const Match *match, Standings *standings, Error *error) {
    const char *path = journal->path.text;
    Buffer *text = &journal->text, line = {0};
    if (!file_exists(path))
        return fail(error, "nothing to resume: there is no %s; give the same flags as before",
                    path);
    if (!read_whole_lines(path, text, error))
        return false;
    if (text->size > 0 && text->data[text->size - 1] != '\n')
        buffer_append_text(text, "\n");
    Lines lines = {buffer_text(text), 0};
    if (!skip_heading(&lines, journal->heading))
        return fail(error, "%s is not the journal of a match with these engines and settings",
                    path);
    bool ok = true;
    while (ok && lines_next(&lines, &line))
        ok = restore_game(line.data, match, standings);
    buffer_free(&line);
    return ok || fail(error, "%s:%d: this line is damaged", path, lines.number);
}

static bool open_for_adding(const char *path, FILE **file, Error *error) {
    *file = file_open(path, "ab");
    if (!*file)
        return fail(error, "cannot write %s: %s", path, strerror(errno));
    setvbuf(*file, NULL, _IONBF, 0); // so that each addition is one write
    return true;
}

static bool add(FILE *file, const char *path, const Buffer *text, Error *error) {
    return fwrite(text->data, 1, text->size, file) == text->size ||
           fail(error, "cannot write %s: %s", path, strerror(errno));
}

// A file that someone edited may lack its last line end, and a new game must not join that line.
static bool open_records(Journal *journal, Error *error) {
    const char *path = journal->records_path;
    journal->made_records = !file_exists(path);
    if (!open_for_adding(path, &journal->records, error))
        return false;
    journal->has_records = fseek(journal->records, 0, SEEK_END) == 0 && ftell(journal->records) > 0;
    FILE *file = journal->has_records ? file_open(path, "rb") : NULL;
    if (!file)
        return true;
    bool is_utf16 = fgetc(file) >= 0xfe;
    if (!is_utf16 && fseek(file, -1, SEEK_END) == 0 && fgetc(file) != '\n')
        fputc('\n', journal->records);
    fclose(file);
    return !is_utf16 || fail(error, "cannot add games to %s: it is in UTF-16", path);
}

static bool begin_file(Journal *journal, const char *contents, Error *error) {
    const char *path = journal->path.text;
    const char *model = journal->backup.text[0] ? journal->backup.text : path;
    journal->begun = true;
    bool ok = file_write_like(path, model, contents, strlen(contents), error) &&
              open_for_adding(path, &journal->file, error);
    // Whoever asked for no file may play in a folder that cannot be written.
    return ok || !journal->records_path;
}

static bool begin_anew(Journal *journal, Error *error) {
    const char *path = journal->path.text;
    if (file_exists(path) && !file_is_folder(path)) {
        Path backup = path_unused(path, BACKUP_ENDING);
        journal->begun = true;
        if (!file_rename(path, backup.text, error))
            return !journal->records_path;
        journal->backup = backup;
    }
    return begin_file(journal, journal->heading, error);
}

static void name_journal(Journal *journal, const Match *match, const char *records_path) {
    unsigned long long hash = settings_hash(match);
    journal->path = records_path ? path_format("%s.journal", records_path)
                                 : path_format("match-%08llx.journal", hash >> 32);
    snprintf(journal->heading, sizeof journal->heading,
             "Goyo match journal, version 1, settings %016llx\n", hash);
}

bool journal_exists(const Match *match, const char *records_path) {
    Journal journal = {0};
    name_journal(&journal, match, records_path);
    return has_heading(latest_of_match(&journal).text, journal.heading);
}

bool journal_open(Journal *journal, const Match *match, const char *records_path, RecordStyle style,
                  bool resume, Standings *standings, Error *error) {
    *journal = (Journal){.records_path = records_path, .style = style};
    name_journal(journal, match, records_path);
    if (resume)
        journal->path = latest_of_match(journal);
    if (resume && !(restore(journal, match, standings, error) &&
                    begin_file(journal, buffer_text(&journal->text), error)))
        return false;
    return !records_path || open_records(journal, error);
}

bool journal_add(Journal *journal, int64_t number, const Record *record, const char *fault,
                 Error *error) {
    Buffer *text = &journal->text;
    if (journal->records) {
        buffer_clear(text);
        record_write(record, journal->style, journal->has_records, text);
        journal->has_records = true;
        if (!add(journal->records, journal->records_path, text, error))
            return false;
    }
    if (!journal->begun && !begin_anew(journal, error))
        return false;
    ResultText result = result_format(record->result);
    buffer_clear(text);
    buffer_printf(text, "%lld %d %s%s%s\n", (long long)number + 1, record->game.length, result.text,
                  *fault ? "; " : "", fault);
    return !journal->file || add(journal->file, journal->path.text, text, error);
}

void journal_close(Journal *journal, MatchEnd end) {
    if (end == MATCH_INTERRUPTED && !journal->begun &&
        !has_heading(journal->path.text, journal->heading))
        begin_anew(journal, NULL);
    if (journal->records)
        fclose(journal->records);
    if (journal->records && journal->made_records && !journal->has_records)
        file_remove(journal->records_path);
    if (journal->file)
        fclose(journal->file);
    if (journal->file && !journal->records && end == MATCH_FINISHED)
        file_remove(journal->path.text);
    buffer_free(&journal->text);
}
