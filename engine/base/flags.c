#include "base/flags.h"

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "base/words.h"

#include <string.h>

#define BUILT_NAME "engine"

static const char *called = BUILT_NAME;

void program_name_set(const char *command) {
    called = path_last_part(command);
}

const char *program_name(void) {
    return called;
}

// Usages are written for the program as built.
static void print_commands(const char *text) {
    for (const char *rest = text; *rest;) {
        bool begins_command = rest == text || (rest - text >= 2 && rest[-2] == '|');
        if (begins_command && skip_prefix(&rest, BUILT_NAME))
            printf("%s", called);
        else
            putchar(*rest++);
    }
    putchar('\n');
}

static void print_help(const Usage *usage) {
    printf("Usage: %s ", called);
    print_commands(usage->synopsis);
    printf("\n%s\n", usage->summary);
    if (usage->flag_count > 0)
        printf("\nFlags:\n");
    for (int i = 0; i < usage->flag_count; i++) {
        const Flag *flag = &usage->flags[i];
        int width = printf("  --%s %s", flag->name, flag->value_name ? flag->value_name : "");
        printf("%*s%s\n", max_int(1, 28 - width), "", flag->help);
    }
    if (usage->print_more)
        usage->print_more();
    printf("\nExample:\n  ");
    print_commands(usage->example);
}

static bool is_flag(const char *argument) {
    return strncmp(argument, "--", 2) == 0;
}

static const Flag *find_flag(const Usage *usage, const char *name, size_t length) {
    for (int i = 0; i < usage->flag_count; i++) {
        const Flag *flag = &usage->flags[i];
        if (strlen(flag->name) == length && strncmp(flag->name, name, length) == 0)
            return flag;
    }
    return NULL;
}

static bool add_item(TextList *list, const char *item, Error *error) {
    if (list->count == MAX_LIST_ITEMS)
        return fail(error, "more than %d arguments in one list", MAX_LIST_ITEMS);
    list->items[list->count++] = item;
    return true;
}

static bool store_number(const Flag *flag, const char *text, void *field, Error *error) {
    bool whole = flag->type == FLAG_INTEGER;
    double value = 0;
    if (parse_real(text, &value) && value >= flag->low && value <= flag->high &&
        (whole ? parse_integer(text, field) : parse_real(text, field)))
        return true;
    return fail(error, "--%s takes a %snumber from %.15g to %.15g, not \"%s\"", flag->name,
                whole ? "whole " : "", flag->low, flag->high, text);
}

static bool store(const Flag *flag, const char *text, void *field, Error *error) {
    switch (flag->type) {
    case FLAG_SWITCH:
        return fail(error, "--%s takes no value", flag->name);
    case FLAG_INTEGER:
    case FLAG_REAL:
        return store_number(flag, text, field, error);
    case FLAG_TEXT:
        *(const char **)field = text;
        return true;
    default:
        return add_item(field, text, error);
    }
}

// Reads the flag at argv[*at] and its values, leaving `*at` on the last argument used.
static bool read_flag(const Usage *usage, int argc, char **argv, int *at, void *settings,
                      Error *error) {
    const char *name = argv[*at] + 2;
    size_t length = strcspn(name, "=");
    const Flag *flag = find_flag(usage, name, length);
    if (!flag)
        return fail(error, "unknown flag --%.*s; --help lists the flags", (int)length, name);
    void *field = (char *)settings + flag->offset;
    if (name[length] == '=')
        return store(flag, name + length + 1, field, error);
    if (flag->type == FLAG_SWITCH) {
        *(bool *)field = true;
        return true;
    }
    if (*at + 1 == argc || is_flag(argv[*at + 1]))
        return fail(error, "--%s needs a value: %s", flag->name, flag->value_name);
    do {
        if (!store(flag, argv[++*at], field, error))
            return false;
    } while (flag->type == FLAG_LIST && *at + 1 < argc && !is_flag(argv[*at + 1]));
    return true;
}

int flags_parse(const Usage *usage, int argc, char **argv, void *settings, TextList *words) {
    for (int at = 1; at < argc; at++)
        if (strcmp(argv[at], "--help") == 0 || strcmp(argv[at], "-h") == 0) {
            print_help(usage);
            return 0;
        }
    Error error;
    int word_count = 0;
    for (int at = 1; at < argc; at++) {
        bool ok = false;
        if (is_flag(argv[at]))
            ok = read_flag(usage, argc, argv, &at, settings, &error);
        else if (word_count++ < usage->max_words)
            ok = add_item(words, argv[at], &error);
        else
            fail(&error, "unexpected argument \"%s\"; --help shows the usage", argv[at]);
        if (!ok)
            return complain(EXIT_BAD_FLAG, "%s", error.text);
    }
    if (word_count < usage->min_words)
        return complain(EXIT_BAD_FLAG, "an argument is missing: %s %s", called, usage->synopsis);
    return FLAGS_PARSED;
}
