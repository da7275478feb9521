// Splitting a line into words, and reading numbers from them.
#pragma once

#include "base/common.h"

// Longer than any word that means something here; the excess of a longer one is dropped.
typedef struct {
    char text[128];
} Word;

// Takes the next word from `*line` and moves past it. False, with an empty word, at the end.
bool next_word(const char **line, Word *word);

const char *skip_spaces(const char *text);

// Equal but for letter case.
bool same_word(const char *a, const char *b);

// "s" unless the count is one.
static inline const char *plural(double count) {
    return count == 1 ? "" : "s";
}

// True only if all of `text` is a number. Integers too large for the type stop at its edge.
bool parse_integer(const char *text, int64_t *value);
bool parse_real(const char *text, double *value);
