#include "base/clock.h"

#include <time.h>

double clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

void clock_sleep_ms(double duration) {
    time_t seconds = (time_t)(duration / 1e3);
    struct timespec span = {seconds, (long)((duration - (double)seconds * 1e3) * 1e6)};
    nanosleep(&span, NULL);
}
