// Zeroed memory, aligned for any vector instruction.
#pragma once

#include "base/common.h"

// For sizes that the user chose: NULL when the memory cannot be had.
void *memory_try(size_t size);

// For sizes that the program chose: ends it with a message when the memory cannot be had.
__attribute__((returns_nonnull)) void *memory_get(size_t size);

// Moves the first `used` bytes of a block, which may be NULL, into a new one of `size` bytes.
__attribute__((returns_nonnull)) void *memory_grow(void *block, size_t used, size_t size);

void memory_free(void *block);
