// A function that can fail returns false or NULL and leaves one line for the user in an Error.
#pragma once

#include "base/common.h"

enum { EXIT_BAD_FILE = 1, EXIT_BAD_FLAG = 2 };

typedef struct {
    char text[1024];
} Error;

// Sets the message, which may quote the old one, and returns false. `error` may be NULL.
PRINTF_LIKE(2) bool fail(Error *error, const char *format, ...);

// Prints one line on standard error and returns `status`, for `return complain(...)` in a command.
PRINTF_LIKE(2) int complain(int status, const char *format, ...);
