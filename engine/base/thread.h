// The parts of threading that differ between systems. Locks are plain pthreads.
#pragma once

#include "base/common.h"

#include <pthread.h>

enum { MAX_THREADS = 512 };

// Starts a thread whose stack is deep enough for a search. False if the system has none to give.
bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

// The cores that this process may use.
int core_count(void);
