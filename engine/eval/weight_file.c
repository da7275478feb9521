#include "eval/weight_file.h"

#include "base/file.h"
#include "base/gzip.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <string.h>

// Version 1 holds floats. Version 2 holds whole numbers of 1/GRAINS, with the sign in the lowest
// bit: all low bytes, and then all high bytes, which are mostly zero and so pack into almost
// nothing.
enum { FLOAT_VERSION = 1, ROUNDED_VERSION = 2, GRAINS = 512 };

enum { COMPRESSION = 6, MAX_SCALE = 1000000 };
static const char MAGIC[8] = {'G', 'O', 'Y', 'O', 'W', 'G', 'T', 'S'};

typedef struct {
    char magic[8];
    uint32_t version;
    float scale;
    char model[16];
    Shape shape;
    uint64_t parameter_count;
    int64_t games;
    char training[TRAINING_NOTE_SIZE];
} Header;
static_assert(sizeof(Header) == 1088, "the header has no padding");

static size_t body_size(const Header *header) {
    return header->parameter_count *
           (header->version == ROUNDED_VERSION ? sizeof(uint16_t) : sizeof(float));
}

static void append_header(const Weights *weights, uint32_t version, Buffer *out) {
    Header header = {.version = version,
                     .scale = weights->scale,
                     .shape = weights->shape,
                     .parameter_count = weights->count,
                     .games = weights->games};
    memcpy(header.magic, MAGIC, sizeof MAGIC);
    snprintf(header.model, sizeof header.model, "%s", weights->model->name);
    snprintf(header.training, sizeof header.training, "%s", weights->training);
    buffer_append(out, &header, sizeof header);
}

void weights_encode(const Weights *weights, Buffer *out) {
    append_header(weights, FLOAT_VERSION, out);
    buffer_append(out, weights->parameters, weights->count * sizeof(float));
}

// Whether version 2 would give back every parameter to the bit.
static bool is_rounded(const Weights *weights) {
    for (size_t i = 0; i < weights->count; i++) {
        float grains = weights->parameters[i] * GRAINS;
        if (grains != roundf(grains) || fabsf(grains) > INT16_MAX ||
            (grains == 0 && signbit(grains)))
            return false;
    }
    return weights->model->grain > 0;
}

static void encode_rounded(const Weights *weights, Buffer *out) {
    size_t count = weights->count;
    append_header(weights, ROUNDED_VERSION, out);
    uint8_t *planes = buffer_extend(out, 2 * count);
    for (size_t i = 0; i < count; i++) {
        int grains = (int)(weights->parameters[i] * GRAINS);
        int folded = grains < 0 ? -2 * grains - 1 : 2 * grains;
        planes[i] = (uint8_t)folded;
        planes[count + i] = (uint8_t)(folded >> 8);
    }
}

static void decode_rounded(Cursor *cursor, Weights *weights) {
    const uint8_t *planes = (const uint8_t *)cursor->next;
    size_t count = weights->count;
    float *parameters = weights->parameters;
    ASSERT(cursor->left >= 2 * count);
    cursor->next += 2 * count;
    cursor->left -= 2 * count;
    for (size_t i = 0; i < count; i++) {
        int folded = planes[i] | planes[count + i] << 8;
        parameters[i] = (float)((folded >> 1) ^ -(folded & 1)) / GRAINS;
    }
}

static void make_printable(char *text, size_t size) {
    text[size - 1] = '\0';
    for (; *text; text++)
        if (iscntrl((unsigned char)*text))
            *text = ' ';
}

// Checks everything but the parameters themselves.
static bool read_header(Cursor *cursor, Header *header, Error *error) {
    bool has_magic = cursor->left >= sizeof MAGIC && !memcmp(cursor->next, MAGIC, sizeof MAGIC);
    cursor_read(cursor, header, sizeof *header);
    if (!has_magic)
        return fail(error, "is not a Goyo weight file");
    if (cursor->overrun)
        return fail(error, "is cut short");
    if (header->version != FLOAT_VERSION && header->version != ROUNDED_VERSION)
        return fail(error, "has format version %u, and this Goyo reads only versions %d and %d",
                    header->version, FLOAT_VERSION, ROUNDED_VERSION);
    make_printable(header->model, sizeof header->model);
    make_printable(header->training, sizeof header->training);
    const Model *model = model_named(header->model);
    if (!model)
        return fail(error, "holds a model, \"%s\", that this Goyo does not know", header->model);
    size_t count = model->parameter_count(&header->shape);
    if (count == 0 || count != header->parameter_count)
        return fail(error, "has a shape or size that the %s model cannot take", model->name);
    if (!(header->scale > 0 && header->scale <= MAX_SCALE) || header->games < 0 ||
        header->games > INT64_MAX / 2)
        return fail(error, "has a damaged header");
    return true;
}

Weights *weights_decode(Cursor *cursor, Error *error) {
    Header header;
    if (!read_header(cursor, &header, error))
        return NULL;
    if (cursor->left < body_size(&header)) {
        fail(error, "is cut short");
        return NULL;
    }
    Weights *weights = weights_create(model_named(header.model), &header.shape);
    weights->scale = header.scale;
    weights->games = header.games;
    memcpy(weights->training, header.training, sizeof weights->training);
    if (header.version == ROUNDED_VERSION)
        decode_rounded(cursor, weights);
    else
        cursor_read(cursor, weights->parameters, body_size(&header));
    Error cause;
    if (weights_compile(weights, &cause))
        return weights;
    fail(error, "is damaged: %s", cause.text);
    weights_destroy(weights);
    return NULL;
}

// Unpacks the header first, and then no more than it announces.
static bool unpack_announced(const void *bytes, size_t size, const char *name, Buffer *plain,
                             Error *error) {
    bool whole = false;
    if (!gzip_unpack(bytes, size, name, sizeof(Header), plain, &whole, error))
        return false;
    Header header;
    Cursor cursor = {plain->data, plain->size, false};
    if (!read_header(&cursor, &header, error))
        return false;
    buffer_clear(plain);
    size_t announced = sizeof header + body_size(&header);
    if (!gzip_unpack(bytes, size, name, announced, plain, &whole, error))
        return false;
    return whole || fail(error, "holds more data than its header announces");
}

Weights *weights_unpack(const void *bytes, size_t size, const char *name, Error *error) {
    Buffer plain = {0};
    Weights *weights = NULL;
    Error cause;
    if (unpack_announced(bytes, size, name, &plain, &cause))
        weights = weights_decode(&(Cursor){plain.data, plain.size, false}, &cause);
    if (!weights)
        fail(error, "%s %s", name, cause.text);
    buffer_free(&plain);
    return weights;
}

Weights *weights_load(const char *path, Error *error) {
    Buffer bytes = {0};
    Weights *weights = NULL;
    if (file_read(path, MAX_WEIGHT_FILE_BYTES, &bytes, error))
        weights = weights_unpack(bytes.data, bytes.size, path, error);
    buffer_free(&bytes);
    return weights;
}

bool weights_save(const Weights *weights, const char *path, Error *error) {
    Buffer plain = {0}, packed = {0};
    (is_rounded(weights) ? encode_rounded : weights_encode)(weights, &plain);
    gzip_pack(plain.data, plain.size, COMPRESSION, &packed);
    bool ok = file_write(path, packed.data, packed.size, error);
    buffer_free(&plain);
    buffer_free(&packed);
    return ok;
}
