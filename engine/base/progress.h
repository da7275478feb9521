// A status line on standard error: redrawn in place on a terminal, a line now and then in a log.
#pragma once

#include "base/common.h"

typedef struct {
    double began_ms, shown_ms;
    double began_share; // of the work that was done already, for a run that resumes
    int width;          // of the line now on the terminal
    bool terminal;
} Progress;

Progress progress_start(double share_done);

// Whether it is time to show the line again.
bool progress_due(const Progress *progress);

// Shows the text, followed by the time left if `share_done` is between 0 and 1.
PRINTF_LIKE(3) void progress_show(Progress *progress, double share_done, const char *format, ...);

// Ends the line, so that other output can follow. It may be shown again afterwards.
void progress_break(Progress *progress);
