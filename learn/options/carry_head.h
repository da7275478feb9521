// The first block of a carry-over file, which lies beside the weights that it belongs to and lets
// the next run go on from them as if there had been no stop. docs/research.md gives the format.
#pragma once

#include "base/archive.h"
#include "learn/settings.h"

// Of the numbered files beside the engine's own, so many are looked at for a candidate.
enum { MAX_SPARE_FILES = 1000 };

typedef struct {
    uint64_t checksum; // of its weights
    // While they are a candidate, that of the engine's weights, which they have yet to beat; else
    // 0.
    uint64_t incumbent;
    char reward[16]; // that its positions' targets stand for
} CarryHead;

extern const ArchiveKind CARRY_OVER;

Path carry_path(const char *weights_path);
bool carry_read_head(const char *weights_path, CarryHead *head);

// weights-new.gz, weights-new-2.gz and so on, from number 1: beside the engine, but never loaded.
Path spare_path(const Settings *settings, int number);

// Weights that earlier runs have trained from the incumbent, but not yet proven. NULL for none.
Weights *carry_find_candidate(const Settings *settings, const Weights *incumbent, Path *path);
