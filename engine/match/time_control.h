// What a player may spend: a clock, or a limit for each move.
#pragma once

#include "base/error.h"

// Zero means none. Times are in milliseconds.
typedef struct {
    int64_t time, increment, byoyomi;
    int64_t move_time, nodes;
    int depth;
} TimeControl;

// "10+0.1" or "60/1" in seconds, "movetime=MS", "nodes=N" or "depth=N".
bool time_control_parse(const char *text, TimeControl *control, Error *error);

static inline bool has_clock(const TimeControl *control) {
    return control->time > 0 || control->increment > 0 || control->byoyomi > 0;
}

static inline bool is_timed(const TimeControl *control) {
    return has_clock(control) || control->move_time > 0;
}
