#include "base/buffer.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Binary files hold numbers as they lie in memory, and are defined to be little-endian."
#endif

void *buffer_extend(Buffer *buffer, size_t size) {
    size_t needed = buffer->size + size + 1;
    if (needed > buffer->capacity) {
        size_t doubled = 2 * buffer->capacity + 64;
        buffer->capacity = needed > doubled ? needed : doubled;
        buffer->data = memory_grow(buffer->data, buffer->size, buffer->capacity);
    }
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
    return buffer->data + buffer->size - size;
}

void buffer_append(Buffer *buffer, const void *bytes, size_t size) {
    void *space = buffer_extend(buffer, size);
    if (size > 0)
        memcpy(space, bytes, size);
}

void buffer_append_text(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)max_int(0, vsnprintf(NULL, 0, format, arguments));
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf(buffer_extend(buffer, size), size + 1, format, arguments);
    va_end(arguments);
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

void buffer_clear(Buffer *buffer) {
    buffer->size = 0;
    if (buffer->data)
        buffer->data[0] = '\0';
}

void buffer_free(Buffer *buffer) {
    memory_free(buffer->data);
    *buffer = (Buffer){0};
}

void cursor_read(Cursor *cursor, void *bytes, size_t size) {
    if (size == 0)
        return;
    if (size > cursor->left) {
        *cursor = (Cursor){.overrun = true};
        memset(bytes, 0, size);
        return;
    }
    memcpy(bytes, cursor->next, size);
    cursor->next += size;
    cursor->left -= size;
}
