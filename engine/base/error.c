#include "base/error.h"

#include <stdarg.h>

// Messages quote users' text, which must not break the line or steer the terminal.
static Error one_line(const char *format, va_list arguments) {
    Error message;
    vsnprintf(message.text, sizeof message.text, format, arguments);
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
