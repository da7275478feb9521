// The weights that are built into the program, and the order in which the engine looks for others.
#pragma once

#include "base/file.h"
#include "eval/weights.h"

// The word that stands for them wherever a weight file can be named.
#define BUILTIN_NAME "builtin"

Weights *weights_builtin(Error *error);

// Where `engine learn` writes by default, and the engine looks at start.
Path learned_weights_path(void);

// Loads the file called `name`; or if that is NULL or empty, the learned weights if there are any,
// and otherwise the built-in ones. A file that cannot be used is an error, never passed over.
// `source`, which may be NULL, receives the path or BUILTIN_NAME.
Weights *weights_open(const char *name, Path *source, Error *error);
