#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>

static const struct {
    const char *name;
    size_t unit; // bytes
} ENCODINGS[] = {{"UTF-8", 1},    {"CP932", 1},    {"EUC-JP", 1},  {"UTF-16LE", 2},
                 {"UTF-16BE", 2}, {"UTF-32LE", 4}, {"UTF-32BE", 4}};

static bool convert(Encoding from, Encoding to, const char *bytes, size_t size, Buffer *out) {
    iconv_t converter = iconv_open(ENCODINGS[to].name, ENCODINGS[from].name);
    if ((intptr_t)converter == -1)
        return false;
    char *next = (char *)bytes;
    while (size > 0) {
        char chunk[4096], *end = chunk;
        size_t room = sizeof chunk;
        bool stuck = iconv(converter, &next, &size, &end, &room) == (size_t)-1 && errno != E2BIG;
        buffer_append(out, chunk, sizeof chunk - room);
        if (!stuck)
            continue;
        size_t bad = from == ENCODING_UTF8 ? (size_t)max_int(1, utf8_length(next, size))
                                           : ENCODINGS[from].unit;
        bad = bad < size ? bad : size;
        next += bad;
        size -= bad;
        buffer_append_text(out, "?");
    }
    iconv_close(converter);
    return true;
}

bool encoding_to_utf8(Encoding from, const char *bytes, size_t size, Buffer *out) {
    return convert(from, ENCODING_UTF8, bytes, size, out);
}

bool utf8_to_cp932(const char *text, size_t size, Buffer *out) {
    return convert(ENCODING_UTF8, ENCODING_CP932, text, size, out);
}

int utf8_length(const char *text, size_t size) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (size == 0 || bytes[0] < 0x80)
        return size > 0;
    int length = 1 + (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    if (length == 1 || bytes[0] > 0xf4 || (size_t)length > size)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= SMALLEST[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

bool is_utf8(const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        int length = utf8_length(text + at, size - at);
        if (length == 0)
            return false;
        at += (size_t)length;
    }
    return true;
}
