#include "tools/commands/match_flags.h"

#include "base/memory.h"
#include "base/os/thread.h"
#include "base/words.h"
#include "match/command.h"
#include "match/quirks.h"

#include <string.h>

enum { USUAL_GAMES = 100, MOST_GAMES = 1000000000 };

typedef struct {
    const char *tc, *openings, *sprt, *out, *log;
    int64_t games, concurrency, seed, max_plies, adjudicate, adjudicate_moves, margin;
    double alpha, beta, timeout;
    bool gauntlet, ponder, json, resume, notes;
    TextList options, commands;
    TextList seat_flags; // each flag, such as "--a-tc", followed by its value
    char *other_arguments[MAX_LIST_ITEMS];
} Settings;

#define AT(field) offsetof(Settings, field)
static const Flag FLAGS[] = {
    {"games", "N", FLAG_INTEGER, AT(games),
     "for each two engines that meet (100; with --sprt, no limit)", 1, MOST_GAMES},
    {"tc", "CONTROL", FLAG_TEXT, AT(tc),
     "10+0.1 or 0/1 in seconds, movetime=MS, nodes=N or depth=N (2+0.02)", 0, 0},
    {"option", "NAME=VALUE", FLAG_REPEAT, AT(options), "a USI option for every engine", 0, 0},
    {"ponder", NULL, FLAG_SWITCH, AT(ponder), "engines think on each other's time too", 0, 0},
    {"concurrency", "N", FLAG_INTEGER, AT(concurrency), "games at once (1)", 1, MAX_THREADS},
    {"openings", "FILE", FLAG_TEXT, AT(openings),
     "USI, FEN, KIF, KI2, CSA or JKF; startpos; or v1, an older set (the built-in set)", 0, 0},
    {"seed", "N", FLAG_INTEGER, AT(seed), "shuffles the openings (0, which keeps a file's order)",
     0, 9e15},
    {"sprt", "ELO0,ELO1", FLAG_TEXT, AT(sprt), "stop once A is shown to lead by one or the other",
     0, 0},
    {"alpha", "P", FLAG_REAL, AT(alpha), "the test's chance of a false pass (0.05)", 1e-6, 0.4},
    {"beta", "P", FLAG_REAL, AT(beta), "and of a false failure (0.05)", 1e-6, 0.4},
    {"gauntlet", NULL, FLAG_SWITCH, AT(gauntlet), "only A meets the others; otherwise all meet all",
     0, 0},
    {"max-plies", "N", FLAG_INTEGER, AT(max_plies), "a draw this long after the opening (400)", 1,
     MAX_GAME_PLIES},
    {"adjudicate", "SCORE", FLAG_INTEGER, AT(adjudicate),
     "end a game when both engines see a lead of this many centipawns", 1, NOTED_MATE},
    {"adjudicate-moves", "N", FLAG_INTEGER, AT(adjudicate_moves), "for this many moves each (3)", 1,
     100},
    {"margin", "MS", FLAG_INTEGER, AT(margin), "the overrun that is forgiven (100)", 0, 1e9},
    {"timeout", "SECONDS", FLAG_REAL, AT(timeout), "for any answer that no clock limits (60)", 0.01,
     1e6},
    {"out", "FILE", FLAG_TEXT, AT(out), "add each game to this .kif, .kifu, .csa or .usi file", 0,
     0},
    {"notes", NULL, FLAG_SWITCH, AT(notes), "names, times, scores and results in a .usi file too",
     0, 0},
    {"json", NULL, FLAG_SWITCH, AT(json), "print the result as JSON", 0, 0},
    {"log", "FILE", FLAG_TEXT, AT(log), "add all USI traffic to this file, with times", 0, 0},
    {"resume", NULL, FLAG_SWITCH, AT(resume), "go on with the same match after an interruption", 0,
     0},
};

static void print_seat_help(void) {
    printf("\nFor one engine; likewise --b-option, --c-option and so on:\n"
           "  --a-option NAME=VALUE     a USI option\n"
           "  --a-tc CONTROL            its own time control\n"
           "  --a-name NAME             its name in results and records\n"
           "  --a-dir FOLDER            its working directory (for an .exe, the one it lies in)\n"
           "  --a-quirks LIST           such as crlf,byoyomi; known engines need none\n"
           "  --a-habits LIST           the same\n"
           "\nQuirks:\n");
    quirks_print_help();
}

static const Usage USAGE = {
    .synopsis = "match CMD_A CMD_B [CMD_C...] [flags]",
    .summary = "Plays USI engines against each other, in pairs of games with colours swapped.",
    .example = "engine match build/engine \"wine ssp/ssp.exe\" --tc 0/1 --games 20 --out games.kif",
    .flags = FLAGS,
    .flag_count = COUNT_OF(FLAGS),
    .min_words = 2,
    .max_words = MAX_SEATS,
    .print_more = print_seat_help,
};

static bool is_seat_flag(const char *argument) {
    return strncmp(argument, "--", 2) == 0 && argument[2] >= 'a' && argument[2] <= 'z' &&
           argument[3] == '-';
}

// Sets the flags of single engines aside, and returns the number of other arguments.
static int sort_arguments(int argc, char **argv, Settings *settings) {
    TextList *flags = &settings->seat_flags;
    int count = 0;
    for (int at = 0; at < argc; at++) {
        if (!is_seat_flag(argv[at])) {
            settings->other_arguments[count++] = argv[at];
            continue;
        }
        const char *value = strchr(argv[at], '=');
        flags->items[flags->count++] = argv[at];
        if (value)
            value++;
        else if (at + 1 < argc && strncmp(argv[at + 1], "--", 2) != 0)
            value = argv[++at];
        flags->items[flags->count++] = value;
    }
    return count;
}

static bool add_option(MatchPlan *plan, int seat, const char *option, Error *error) {
    if (strcspn(option, "=") == 0 || strpbrk(option, "\r\n"))
        return fail(error, "an option is NAME=VALUE on one line, not \"%s\"", option);
    if (plan->seats[seat].option_count == MAX_SEAT_OPTIONS)
        return fail(error, "more than %d options for one engine", MAX_SEAT_OPTIONS);
    plan->options[seat][plan->seats[seat].option_count++] = option;
    return true;
}

static bool apply_seat_flag(MatchPlan *plan, const char *flag, const char *value, Error *error) {
    int index = flag[2] - 'a', length = (int)strcspn(flag, "=");
    char key[16];
    snprintf(key, sizeof key, "%.*s", length - 4, flag + 4);
    if (index >= plan->match.seat_count)
        return fail(error, "%.*s is for engine %d, but there are %d", length, flag, index + 1,
                    plan->match.seat_count);
    if (!value)
        return fail(error, "%s needs a value", flag);
    Seat *seat = &plan->seats[index];
    if (strcmp(key, "option") == 0)
        return add_option(plan, index, value, error);
    if (strcmp(key, "tc") == 0)
        return time_control_parse(value, &seat->control, error);
    if (strcmp(key, "quirks") == 0 || strcmp(key, "habits") == 0)
        return quirks_parse(value, &seat->quirks, error);
    if (strcmp(key, "name") == 0)
        seat->name = value;
    else if (strcmp(key, "dir") == 0)
        seat->folder = value;
    else
        return fail(error, "unknown flag %.*s; --help lists the flags", length, flag);
    return true;
}

static bool plan_seats(const Settings *settings, MatchPlan *plan, Error *error) {
    TimeControl control;
    if (!time_control_parse(settings->tc, &control, error))
        return false;
    for (int seat = 0; seat < settings->commands.count; seat++) {
        plan->seats[seat] = (Seat){.control = control,
                                   .command = settings->commands.items[seat],
                                   .options = plan->options[seat]};
        Command command;
        if (!command_parse(plan->seats[seat].command, NULL, &command, error))
            return false;
        for (int i = 0; i < settings->options.count; i++)
            if (!add_option(plan, seat, settings->options.items[i], error))
                return false;
    }
    const TextList *flags = &settings->seat_flags;
    for (int i = 0; i < flags->count; i += 2)
        if (!apply_seat_flag(plan, flags->items[i], flags->items[i + 1], error))
            return false;
    return true;
}

static bool plan_sprt(const Settings *settings, Match *match, Error *error) {
    const char *text = settings->sprt, *comma = strchr(text, ',');
    char first[32];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, ","), text);
    Sprt *sprt = &match->sprt;
    *sprt = (Sprt){.alpha = settings->alpha, .beta = settings->beta};
    if (!comma || !parse_real(first, &sprt->elo0) || !parse_real(comma + 1, &sprt->elo1) ||
        !sprt_is_set(sprt) || sprt->elo0 < -1000 || sprt->elo1 > 1000)
        return fail(error,
                    "--sprt takes a lower and a higher Elo within 1000, as in 0,10, not \"%s\"",
                    text);
    return match->seat_count == 2 || fail(error, "--sprt is for two engines");
}

static bool may_ponder(const Match *match, Error *error) {
    return has_timed_seat(match) ||
           fail(error, "--ponder needs a clock or a movetime, not a limit of nodes or depth");
}

static bool make_plan(const Settings *settings, MatchPlan *plan, Error *error) {
    int64_t usual_games = settings->sprt ? MOST_GAMES : USUAL_GAMES;
    plan->match = (Match){.seats = plan->seats,
                          .seat_count = settings->commands.count,
                          .games = settings->games > 0 ? settings->games : usual_games,
                          .gauntlet = settings->gauntlet,
                          .ponder = settings->ponder,
                          .concurrency = (int)settings->concurrency,
                          .seed = (uint64_t)settings->seed,
                          .max_plies = (int)settings->max_plies,
                          .decisive_score = (int)settings->adjudicate,
                          .decisive_moves = (int)settings->adjudicate_moves,
                          .margin_ms = (int)settings->margin,
                          .timeout_ms = (int)(1000 * settings->timeout)};
    plan->openings_path = settings->openings;
    plan->out = settings->out;
    plan->log_path = settings->log;
    plan->json = settings->json;
    plan->resume = settings->resume;
    if (plan->out && !record_style_of_path(plan->out, &plan->style, error))
        return false;
    plan->style.usi_notes = settings->notes;
    return plan_seats(settings, plan, error) &&
           (!settings->ponder || may_ponder(&plan->match, error)) &&
           (!settings->sprt || plan_sprt(settings, &plan->match, error));
}

int match_flags_parse(int argc, char **argv, MatchPlan *plan) {
    if (argc > MAX_LIST_ITEMS / 2)
        return complain(EXIT_BAD_FLAG, "more than %d arguments", MAX_LIST_ITEMS / 2);
    Settings *settings = memory_get(sizeof *settings);
    settings->tc = "2+0.02";
    settings->adjudicate_moves = 3;
    settings->margin = 100;
    int count = sort_arguments(argc, argv, settings);
    int status =
        flags_parse(&USAGE, count, settings->other_arguments, settings, &settings->commands);
    Error error;
    if (status == FLAGS_PARSED && !make_plan(settings, plan, &error))
        status = complain(EXIT_BAD_FLAG, "%s", error.text);
    memory_free(settings);
    return status;
}
