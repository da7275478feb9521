// Weights as bytes and as gzip files. docs/weights.md gives the format.
#pragma once

#include "base/buffer.h"
#include "eval/weights.h"

enum { MAX_WEIGHT_FILE_BYTES = 256 << 20 };

// The uncompressed form, for checkpoints and messages. Every reader gives compiled weights.
void weights_encode(const Weights *weights, Buffer *out);
Weights *weights_decode(Cursor *cursor, Error *error);

// From the bytes of a file; messages call it `name`.
Weights *weights_unpack(const void *bytes, size_t size, const char *name, Error *error);

Weights *weights_load(const char *path, Error *error);
bool weights_save(const Weights *weights, const char *path, Error *error);
