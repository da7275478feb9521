// A USI engine in another process. Nothing that it does is trusted; after a fault it is ended, and
// started again for its next game.
#include "base/memory.h"
#include "base/os/clock.h"
#include "base/text.h"
#include "base/words.h"
#include "match/command.h"
#include "match/connection.h"
#include "match/contestant.h"
#include "match/quirks.h"
#include "shogi/notation.h"

#include <math.h>
#include <string.h>

enum { GRACE_MS = 1000 }; // after `stop`, to tell an engine that is late from one that hangs

typedef struct {
    Contestant contestant;
    const Match *match;
    Connection connection;
    Buffer declared; // "NAME type TYPE ..." for each of its options, one a line
    Buffer command;
    int score; // the last that it gave for this move
    bool pondering;
    uint64_t pondered_key;
} Engine;

// Set where the engine has them, before the user's own. A pipe needs little allowance for delay.
static const char *const USUAL_OPTIONS[] = {"UCI_Variant=minishogi", "USI_Variant=minishogi",
                                            "NetworkDelay=5", "Move Overhead=5",
                                            "SpendIncrement=always"};

// Ends the engine and puts the fault into words.
static Cause blame(Engine *engine, Cause fault, const char *awaited) {
    Connection *connection = &engine->connection;
    Error ending, *trouble = &engine->contestant.trouble;
    double waited_ms = clock_ms() - connection->asked_ms;
    connection_close(connection, fault, &ending);
    if (fault == BY_CRASH)
        fail(trouble, "%s before %s", ending.text, awaited);
    else if (fault == BY_FLOOD)
        fail(trouble, "flooded its output and sent no %s", awaited);
    else
        fail(trouble, "sent no %s in %.1f s", awaited, waited_ms / 1000);
    if (connection->last_words[0])
        fail(trouble, "%s (it last said: %s)", trouble->text, connection->last_words);
    return fault;
}

static bool skip_word(const char **text, const char *expected) {
    Word word;
    const char *rest = *text;
    if (!next_word(&rest, &word) || strcmp(word.text, expected) != 0)
        return false;
    *text = skip_spaces(rest);
    return true;
}

// Keeps the score of an info line that is about the best move.
static void note_score(Engine *engine, const char *line) {
    Word word, unit, number;
    int64_t value = 0;
    int score = engine->score;
    while (next_word(&line, &word) && !same_word(word.text, "string") &&
           !same_word(word.text, "pv")) {
        if (same_word(word.text, "multipv") && !skip_word(&line, "1"))
            return;
        if (!same_word(word.text, "score") || !next_word(&line, &unit) ||
            !next_word(&line, &number))
            continue;
        bool counted = parse_integer(number.text, &value); // "mate +" gives no distance
        int size = counted ? (int)fmin(fabs((double)value), NOTED_MATE) : 1;
        int sign = number.text[0] == '-' ? -1 : 1;
        if (same_word(unit.text, "mate"))
            score = sign * (NOTED_MATE - min_int(size, MAX_GAME_PLIES));
        else if (counted)
            score = sign * size;
    }
    engine->score = score;
}

static void note_introduction(Engine *engine, const char *line) {
    if (skip_word(&line, "id") && skip_word(&line, "name")) {
        text_copy_line(engine->contestant.name, NAME_BYTES, line);
        engine->connection.quirks |= quirks_of_name(line);
    } else if (skip_word(&line, "option") && skip_word(&line, "name")) {
        buffer_printf(&engine->declared, "%s\n", line);
    }
}

static void pass_on(Engine *engine, const char *said) {
    if (is_routine_remark(said))
        return;
    Error remark;
    fail(&remark, "says: %s", said);
    remarks_add(&engine->contestant.remarks, remark.text);
}

// Before `usiok` an engine may print a banner. Later, a line outside the protocol is most likely
// its answer to an option, such as Stockfish's "No such option".
static void note_line(Engine *engine, const char *line, const char *awaited) {
    if (skip_word(&line, "info")) {
        if (skip_word(&line, "string"))
            pass_on(engine, line);
        else
            note_score(engine, line);
    } else if (strcmp(awaited, "usiok") == 0) {
        note_introduction(engine, line);
    } else if (strcmp(awaited, "readyok") == 0) {
        pass_on(engine, line);
    }
}

// Sends what has been said. On success the connection's line is the one that begins with `answer`.
static Cause await(Engine *engine, const char *answer, double deadline_ms) {
    Connection *connection = &engine->connection;
    Cause fault = connection_flush(connection, deadline_ms);
    while (fault == UNFINISHED &&
           (fault = connection_hear(connection, deadline_ms)) == UNFINISHED) {
        const char *line = buffer_text(&connection->line);
        if (skip_word(&line, answer))
            break;
        note_line(engine, line, answer);
    }
    return fault;
}

static Cause ask(Engine *engine, const char *question, const char *answer) {
    connection_say(&engine->connection, question);
    Cause fault = await(engine, answer, clock_ms() + engine->match->timeout_ms);
    return fault == UNFINISHED ? fault : blame(engine, fault, answer);
}

static void say_command(Engine *engine) {
    connection_say(&engine->connection, engine->command.data);
    buffer_clear(&engine->command);
}

// The type of the option in "NAME=VALUE"; empty if the engine does not list it.
static Word declared_type(const Engine *engine, const char *option) {
    Path name = path_format("%.*s type ", (int)strcspn(option, "="), option);
    Word type = {""};
    for (const char *line = buffer_text(&engine->declared); *line; line = strchr(line, '\n') + 1) {
        const char *rest = line;
        if (skip_prefix(&rest, name.text))
            next_word(&rest, &type);
    }
    return type;
}

static void set_option(Engine *engine, const char *option, const Command *command) {
    int length = (int)strcspn(option, "=");
    buffer_printf(&engine->command, "setoption name %.*s", length, option);
    if (option[length]) {
        const char *value = option + length + 1;
        Word type = declared_type(engine, option);
        bool is_file = same_word(type.text, "filename");
        bool is_text = !type.text[0] || same_word(type.text, "string");
        Path located;
        if ((is_file || is_text) && command_locate(command, value, is_file, &located))
            value = located.text;
        buffer_printf(&engine->command, " value %s", value);
    }
    say_command(engine);
}

static void set_options(Engine *engine, const Command *command) {
    const Seat *seat = engine->contestant.seat;
    for (int i = 0; i < COUNT_OF(USUAL_OPTIONS); i++)
        if (declared_type(engine, USUAL_OPTIONS[i]).text[0])
            set_option(engine, USUAL_OPTIONS[i], command);
    if (engine->match->ponder)
        set_option(engine, "USI_Ponder=true", command);
    for (int i = 0; i < seat->option_count; i++) {
        const char *option = seat->options[i];
        set_option(engine, option, command);
        // Engines need not declare the options that the protocol itself names.
        if (declared_type(engine, option).text[0] || skip_prefix(&option, "USI_") ||
            (engine->connection.quirks & QUIRK_UNLISTED_OPTIONS))
            continue;
        Error remark;
        fail(&remark, "lists no option %.*s; it was sent all the same", (int)strcspn(option, "="),
             option);
        remarks_add(&engine->contestant.remarks, remark.text);
    }
}

static bool launch(Engine *engine) {
    Contestant *contestant = &engine->contestant;
    Connection *connection = &engine->connection;
    const Seat *seat = contestant->seat;
    Command command;
    if (!command_parse(seat->command, seat->folder, &command, &contestant->trouble))
        return false;
    const char *folder = command.folder.text[0] ? command.folder.text : NULL;
    connection->child = child_start(command.words, folder, &contestant->trouble);
    connection->quirks = seat->quirks | command.quirks;
    connection->last_words[0] = '\0';
    text_copy_line(contestant->name, NAME_BYTES, seat->command);
    buffer_clear(&engine->declared);
    if (!connection->child || ask(engine, "usi", "usiok") != UNFINISHED)
        return false;
    set_options(engine, &command);
    return ask(engine, "isready", "readyok") == UNFINISHED;
}

static bool start(Contestant *contestant) {
    Engine *engine = (Engine *)contestant;
    return engine->connection.child || launch(engine) ||
           fail(&contestant->trouble, "cannot start \"%s\": %s", contestant->seat->command,
                contestant->trouble.text);
}

static Cause begin_game(Contestant *contestant, uint64_t seed) {
    (void)seed;
    Engine *engine = (Engine *)contestant;
    Connection *connection = &engine->connection;
    Cause fault = ask(engine, "isready", "readyok");
    if (fault != UNFINISHED)
        return fault;
    // By a second readyok, all that its start wrote to standard error has been read.
    pass_on(engine, connection->last_words);
    connection->last_words[0] = '\0';
    connection_say(connection, "usinewgame");
    // USI has no isready here, but where it is safe it keeps the clearing of tables off the clock.
    if (connection->quirks & QUIRK_SYNC)
        return ask(engine, "isready", "readyok");
    fault = connection_flush(connection, clock_ms() + engine->match->timeout_ms);
    return fault == UNFINISHED ? fault : blame(engine, fault, "readyok");
}

// `rest` follows the move in a bestmove line. A wrong guess is no fault, even an illegal one.
static Move read_expected(const char *rest, const Position *position, Move move) {
    Word word;
    if (!skip_word(&rest, "ponder") || !next_word(&rest, &word))
        return NO_MOVE;
    Position next;
    position_play(&next, position, move);
    return move_parse(&next, word.text, UNFRAMED);
}

static Cause read_move(Engine *engine, const Position *position, Reply *reply) {
    const char *line = engine->connection.line.data;
    Word word;
    skip_word(&line, "bestmove");
    next_word(&line, &word);
    if (same_word(word.text, "resign"))
        return BY_RESIGNATION;
    if (strchr(word.text, '@'))
        engine->connection.quirks |= QUIRK_AT_DROPS;
    reply->move = move_parse(position, word.text, UNFRAMED);
    if (reply->move != NO_MOVE) {
        reply->expected = read_expected(line, position, reply->move);
        return UNFINISHED;
    }
    char shown[32];
    text_copy_line(shown, sizeof shown, word.text);
    SfenText sfen = sfen_format(position, UNFRAMED, 1);
    fail(&engine->contestant.trouble, "played \"%s\" in %s", shown, sfen.text);
    connection_close(&engine->connection, BY_ILLEGAL_MOVE, NULL);
    return BY_ILLEGAL_MOVE;
}

static void say_go(Engine *engine, const char *go, const Request *request) {
    unsigned quirks = engine->connection.quirks;
    write_position_command(request->game, quirks, &engine->command);
    say_command(engine);
    buffer_append_text(&engine->command, go);
    write_go_limits(&request->limits, request->game->now.side, quirks, &engine->command);
    say_command(engine);
    engine->score = NOT_NOTED;
}

// A fault from here on shows when the next answer is due.
static void ponder(Contestant *contestant, const Request *request) {
    Engine *engine = (Engine *)contestant;
    say_go(engine, "go ponder", request);
    connection_flush(&engine->connection, clock_ms() + GRACE_MS);
    engine->pondering = true;
    engine->pondered_key = request->game->now.key;
}

// The move that it answers with is of no use.
static Cause stop_pondering(Engine *engine, double deadline_ms) {
    if (!engine->pondering)
        return UNFINISHED;
    engine->pondering = false;
    connection_say(&engine->connection, "stop");
    return await(engine, "bestmove", deadline_ms);
}

static Cause await_move(Engine *engine, const Request *request, double deadline_ms) {
    if (engine->pondering && engine->pondered_key == request->game->now.key) {
        engine->pondering = false;
        connection_say(&engine->connection, "ponderhit");
    } else {
        Cause fault = stop_pondering(engine, deadline_ms);
        if (fault != UNFINISHED)
            return fault;
        say_go(engine, "go", request);
    }
    return await(engine, "bestmove", deadline_ms);
}

static Reply think(Contestant *contestant, const Request *request, double allowed_ms) {
    Engine *engine = (Engine *)contestant;
    Connection *connection = &engine->connection;
    bool timed = isfinite(allowed_ms);
    double limit = timed ? allowed_ms + engine->match->margin_ms : engine->match->timeout_ms;
    double began = clock_ms();
    Reply reply = {.cause = await_move(engine, request, began + limit)};
    if (reply.cause == BY_HANG && timed) {
        connection_say(connection, "stop");
        reply.cause = await(engine, "bestmove", clock_ms() + GRACE_MS);
        connection->asked_ms = began;
    }
    reply.elapsed_ms = clock_ms() - began;
    reply.score = engine->score;
    if (reply.cause != UNFINISHED) {
        blame(engine, reply.cause, "bestmove");
    } else if (timed && reply.elapsed_ms > limit) {
        fail(&contestant->trouble, "took %.0f ms with %.0f ms to spend", reply.elapsed_ms,
             allowed_ms);
        reply.cause = BY_TIME;
        connection_close(connection, BY_TIME, NULL);
    } else {
        reply.cause = read_move(engine, &request->game->now, &reply);
    }
    return reply;
}

static void end_game(Contestant *contestant, const char *verdict) {
    Engine *engine = (Engine *)contestant;
    Cause fault = stop_pondering(engine, clock_ms() + engine->match->timeout_ms);
    // It is too late to lose the game by that. A match that is stopping cuts every wait short.
    if (fault != UNFINISHED && !signals_stopped(engine->connection.signals)) {
        blame(engine, fault, "bestmove after pondering");
        remarks_add(&contestant->remarks, contestant->trouble.text);
    }
    if (!engine->connection.child)
        return;
    buffer_printf(&engine->command, "gameover %s", verdict);
    say_command(engine);
    if (connection_flush(&engine->connection, clock_ms() + GRACE_MS) != UNFINISHED)
        connection_close(&engine->connection, BY_HANG, NULL);
}

static void destroy(Contestant *contestant) {
    Engine *engine = (Engine *)contestant;
    connection_free(&engine->connection);
    buffer_free(&contestant->remarks.lines);
    buffer_free(&engine->declared);
    buffer_free(&engine->command);
    memory_free(engine);
}

Contestant *usi_contestant(const Seat *seat, const Match *match, const char *label,
                           const Signals *signals) {
    static const ContestantType TYPE = {start, begin_game, think, ponder, end_game, destroy};
    Engine *engine = memory_get(sizeof *engine);
    engine->contestant = (Contestant){.type = &TYPE, .seat = seat};
    engine->match = match;
    engine->connection =
        (Connection){.signals = signals, .log = match->log, .opened_ms = clock_ms()};
    snprintf(engine->connection.label, sizeof engine->connection.label, "%s", label);
    return &engine->contestant;
}
