// Command-line flags. One table a subcommand gives both the parser and `--help`.
#pragma once

#include "base/common.h"

enum { MAX_LIST_ITEMS = 4096 };

typedef struct {
    const char *items[MAX_LIST_ITEMS];
    int count;
} TextList;

// Each comment names the type of the field that the flag sets.
typedef enum {
    FLAG_SWITCH,  // bool
    FLAG_INTEGER, // int64_t, from `low` to `high`
    FLAG_REAL,    // double, from `low` to `high`
    FLAG_TEXT,    // const char *
    FLAG_REPEAT,  // TextList: one value each time that the flag is given
    FLAG_LIST,    // TextList: all the words up to the next flag
} FlagType;

typedef struct {
    const char *name;       // without the dashes
    const char *value_name; // for the help; NULL for a switch
    FlagType type;
    size_t offset; // of the field in the command's settings
    const char *help;
    double low, high;
} Flag;

typedef struct {
    const char *synopsis; // what follows "engine", such as "weights FILE"
    const char *summary;
    const char *example;
    const Flag *flags;
    int flag_count;
    int min_words, max_words; // arguments that are not flags
    void (*print_more)(void); // optional: further help, such as a table of names
} Usage;

// Messages call the program what its user does: `engine` as built, and `goyo` once installed.
void program_name_set(const char *command);
const char *program_name(void);

enum { FLAGS_PARSED = -1 };

// Reads argv[1] onwards into `settings`, and other arguments into `words`, which may be NULL when
// the command takes none. Returns FLAGS_PARSED, or the exit status after help or a complaint.
int flags_parse(const Usage *usage, int argc, char **argv, void *settings, TextList *words);
