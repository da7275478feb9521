// Bytes or text of any length, and a bounds-checked way to read them back.
#pragma once

#include "base/common.h"

// Starts as {0}. Once anything is appended, a zero byte follows the data.
typedef struct {
    char *data;
    size_t size, capacity;
} Buffer;

// Adds `size` bytes for the caller to fill, and returns the first.
void *buffer_extend(Buffer *buffer, size_t size);
void buffer_append(Buffer *buffer, const void *bytes, size_t size);
void buffer_append_text(Buffer *buffer, const char *text);
PRINTF_LIKE(2) void buffer_printf(Buffer *buffer, const char *format, ...);

// The contents as a string; never NULL.
const char *buffer_text(const Buffer *buffer);
void buffer_clear(Buffer *buffer);
void buffer_free(Buffer *buffer);

// Reading past the end gives zeros and sets `overrun`, so a reader checks once, at its end.
typedef struct {
    const char *next;
    size_t left;
    bool overrun;
} Cursor;

void cursor_read(Cursor *cursor, void *bytes, size_t size);
