// The way from C++ into the engine. A test includes this first, then any C header it needs:
//
//     extern "C" {
//     #include "shogi/moves.h"
//     }
#pragma once

#include "support/libraries.h"

// Seen here first, so that they are not read inside extern "C".
#include <math.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdlib.h>

#define restrict __restrict
