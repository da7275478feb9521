// The table of subcommands. Without one, the program is a USI engine.
#include "base/flags.h"
#include "base/os/system.h"
#include "base/version.h"
#include "book/builtin.h"
#include "book/command.h"
#include "eval/simd/kernels.h"
#include "learn/command.h"
#include "tools/commands/analyse.h"
#include "tools/commands/average.h"
#include "tools/commands/bench.h"
#include "tools/commands/convert.h"
#include "tools/commands/match.h"
#include "tools/commands/mate.h"
#include "tools/commands/openings.h"
#include "tools/commands/play.h"
#include "tools/commands/tune.h"
#include "tools/commands/weights.h"
#include "usi/usi.h"

#include <string.h>

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
} SUBCOMMANDS[] = {
    {"play", play_command, "a game against the engine, in the terminal"},
    {"analyse", analyse_command, "mark a game's mistakes, as KIF comments and a web page"},
    {"learn", learn_command, "learn weights by playing against itself"},
    {"weights", weights_command, "describe a weight file"},
    {"average", average_command, "the mean of several stages of a training"},
    {"book", book_command, "grow, add to or look into an opening book"},
    {"mate", mate_command, "solve mate problems"},
    {"match", match_command, "play USI engines against each other"},
    {"openings", openings_command, "make balanced openings for matches"},
    {"convert", convert_command, "rewrite game records as KIF, KI2, CSA, JKF or USI lines"},
    {"tune", tune_command, "tune the search's parameters by self-play"},
    {"bench", bench_command, "a fixed search, for speed and as a fingerprint"},
};

static void print_subcommands(void) {
    printf("\nSubcommands, each with its own --help:\n");
    for (int i = 0; i < COUNT_OF(SUBCOMMANDS); i++)
        printf("  %-10s%s\n", SUBCOMMANDS[i].name, SUBCOMMANDS[i].summary);
}

typedef struct {
    const char *weights;
    bool version;
} EngineFlags;

static int speak_usi(int argc, char **argv) {
    static const Flag FLAGS[] = {
        {"weights", "FILE", FLAG_TEXT, offsetof(EngineFlags, weights), "play with these weights", 0,
         0},
        {"version", NULL, FLAG_SWITCH, offsetof(EngineFlags, version),
         "print the version, and the kernels chosen for this CPU", 0, 0},
    };
    static const Usage USAGE = {
        .synopsis = "[--weights FILE] | engine SUBCOMMAND ...",
        .summary = "Goyo plays 5x5 shogi. Without a subcommand it speaks USI, for a GUI to drive.",
        .example = "echo 'go depth 12' | engine",
        .flags = FLAGS,
        .flag_count = COUNT_OF(FLAGS),
        .print_more = print_subcommands,
    };
    EngineFlags flags = {0};
    int status = flags_parse(&USAGE, argc, argv, &flags, NULL);
    if (status != FLAGS_PARSED)
        return status;
    if (!flags.version)
        return usi_converse(stdin, flags.weights, builtin_book());
    printf("Goyo " GOYO_VERSION " (%s kernels)\n", kernels->name);
    return 0;
}

static int run(int argc, char **argv) {
    Error error;
    if (!kernels_check_choice(&error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    if (argc < 2 || argv[1][0] == '-')
        return speak_usi(argc, argv);
    if (strcmp(argv[1], "help") == 0)
        return speak_usi(2, (char *[]){argv[0], "--help"});
    const char *name = strcmp(argv[1], "analyze") == 0 ? "analyse" : argv[1];
    for (int i = 0; i < COUNT_OF(SUBCOMMANDS); i++)
        if (strcmp(name, SUBCOMMANDS[i].name) == 0)
            return SUBCOMMANDS[i].run(argc - 1, argv + 1);
    return complain(EXIT_BAD_FLAG, "unknown subcommand \"%s\"; --help lists them", argv[1]);
}

int main(int argc, char **argv) {
    system_prepare();
    if (argc > 0)
        program_name_set(argv[0]);
    return final_status(run(argc, argv));
}
