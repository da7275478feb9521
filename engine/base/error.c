#include "base/error.h"

#include <stdarg.h>
#include <string.h>

enum { KEPT_AT_EACH_END = 500 };

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

// The cause often follows a long name, so it is the middle that goes.
static Error shortened(const char *text) {
    Error message;
    size_t length = strlen(text);
    if (length < sizeof message.text) {
        memcpy(message.text, text, length + 1);
        return message;
    }
    int head = KEPT_AT_EACH_END;
    const char *tail = text + length - KEPT_AT_EACH_END;
    while (head > 0 && continues_character(text[head]))
        head--;
    while (continues_character(*tail))
        tail++;
    snprintf(message.text, sizeof message.text, "%.*s ... %.*s", head, text, KEPT_AT_EACH_END,
             tail);
    return message;
}

// Messages quote users' text, which must not break the line or steer the terminal.
static Error one_line(const char *format, va_list arguments) {
    char whole[1 << 14];
    vsnprintf(whole, sizeof whole, format, arguments);
    Error message = shortened(whole);
    for (char *c = message.text; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    return message;
}

bool fail(Error *error, const char *format, ...) {
    if (!error)
        return false;
    va_list arguments;
    va_start(arguments, format);
    *error = one_line(format, arguments);
    va_end(arguments);
    return false;
}

int complain(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Error message = one_line(format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprintf(stderr, "goyo: %s\n", message.text);
    return status;
}
