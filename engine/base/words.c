#include "base/words.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

const char *skip_spaces(const char *text) {
    while (isspace((unsigned char)*text))
        text++;
    return text;
}

bool next_word(const char **line, Word *word) {
    const char *c = skip_spaces(*line);
    size_t length = 0;
    for (; *c && !isspace((unsigned char)*c); c++)
        if (length + 1 < sizeof word->text)
            word->text[length++] = *c;
    word->text[length] = '\0';
    *line = c;
    return length > 0;
}

bool same_word(const char *a, const char *b) {
    return strcasecmp(a, b) == 0;
}

bool parse_integer(const char *text, int64_t *value) {
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    if (end == text || *end)
        return false;
    *value = number;
    return true;
}

bool parse_real(const char *text, double *value) {
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || *end || !isfinite(number))
        return false;
    *value = number;
    return true;
}
