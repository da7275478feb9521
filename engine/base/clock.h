// Time that never runs backwards.
#pragma once

// Milliseconds, with a fraction, since some fixed moment.
double clock_ms(void);

void clock_sleep_ms(double duration);
