// A large binary file, streamed rather than held in memory. The same calls write it and read it
// back, so one function states a layout for both. After its magic and version come blocks, each
// behind its size, and last a CRC-32 of everything.
#pragma once

#include "base/file.h"

typedef struct {
    char magic[8];
    uint32_t version;
    const char *name; // for messages
} ArchiveKind;

typedef struct {
    FILE *file;
    Path path;
    bool writing;
    bool failed; // every later call does nothing, so the caller checks once, on closing
    int cause;   // the system's error number
    uint32_t crc;
    uint64_t left; // bytes still to read
} Archive;

// Any earlier file stays as it is until the new one is closed. One writer at a time.
bool archive_create(Archive *archive, const char *path, const ArchiveKind *kind, Error *error);

// Checks the whole file first.
bool archive_open(Archive *archive, const char *path, const ArchiveKind *kind, Error *error);

bool archive_is_of_kind(const char *path, const ArchiveKind *kind);

// Reading fails unless the stored block has just this size.
void archive_block(Archive *archive, void *bytes, size_t size);

// Reading replaces the buffer's contents.
void archive_buffer(Archive *archive, Buffer *buffer);

bool archive_close(Archive *archive, Error *error);

// Removes the file, and what a killed writer left of another.
void archive_remove(const char *path);
