#include "record/record.h"

#include "base/words.h"

#include <string.h>

void record_start(Record *record, const Position *start) {
    game_start(&record->game, start);
    record->result = (Result){UNFINISHED, NO_COLOR};
    record->names[SENTE][0] = record->names[GOTE][0] = record->event[0] = record->date[0] = '\0';
    buffer_clear(&record->comments);
    record->comment_ends[0] = 0;
}

void record_set_game(Record *record, const Game *game) {
    int length = game->length, first_move_number = game->first_move_number;
    record_start(record, &game->start); // `game` may be the record's own
    record->game.first_move_number = first_move_number;
    for (int ply = 0; ply < length; ply++)
        record_play(record, game->moves[ply]);
    record->result = result_by_rules(&record->game);
}

MoveNote *record_play(Record *record, Move move) {
    MoveNote *note = &record->notes[record->game.length];
    *note = (MoveNote){NOT_NOTED, NOT_NOTED};
    game_play(&record->game, move);
    record->comment_ends[record->game.length] = (uint32_t)record->comments.size;
    return note;
}

void record_add_comment(Record *record, const char *text) {
    char *line = buffer_extend(&record->comments, strlen(text) + 1);
    for (; *text; text++)
        *line++ = (char)((unsigned char)*text < ' ' ? ' ' : *text);
    *line = '\n';
    record->comment_ends[record->game.length] = (uint32_t)record->comments.size;
}

const char *record_comment(const Record *record, int ply, size_t *size) {
    size_t begin = ply == 0 ? 0 : record->comment_ends[ply - 1];
    *size = record->comment_ends[ply] - begin;
    return buffer_text(&record->comments) + begin;
}

void record_free(Record *record) {
    buffer_free(&record->comments);
}

Result result_by_rules(const Game *game) {
    static const Cause CAUSE_OF[] = {[NOT_ENDED] = UNFINISHED,
                                     [ENDED_WITHOUT_MOVE] = BY_MATE,
                                     [ENDED_BY_REPETITION] = BY_REPETITION,
                                     [ENDED_BY_PERPETUAL_CHECK] = BY_PERPETUAL_CHECK};
    Outcome outcome = game_outcome(game);
    return (Result){CAUSE_OF[outcome.ending], outcome.winner};
}

const char *cause_name(Cause cause) {
    static const char *const NAMES[CAUSES] = {
        "unfinished",   "mate",       "resignation", "repetition", "perpetual check",
        "adjudication", "move limit", "impasse",     "time",       "illegal move",
        "crash",        "hang",       "flood"};
    return NAMES[cause];
}

ResultText result_format(Result result) {
    static const char *const VERDICTS[] = {"sente wins", "gote wins", "draw"};
    ResultText out = {"unfinished"};
    if (result.cause != UNFINISHED)
        snprintf(out.text, sizeof out.text, "%s by %s", VERDICTS[result.winner],
                 cause_name(result.cause));
    return out;
}

bool result_parse(const char *text, Result *result) {
    for (int cause = 0; cause < CAUSES; cause++)
        for (Color winner = NO_COLOR; winner >= SENTE; winner--) {
            Result candidate = {(Cause)cause, winner};
            ResultText name = result_format(candidate);
            if (same_word(name.text, text)) {
                *result = candidate;
                return true;
            }
        }
    return false;
}
