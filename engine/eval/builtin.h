// The weights that are built into the program, and the order in which the engine looks for others.
#pragma once

#include "base/file.h"
#include "eval/weights.h"

// The words that stand for them wherever a weight file can be named. Where only a policy will do,
// the first means the built-in policy too.
#define BUILTIN_NAME "builtin"
#define BUILTIN_POLICY_NAME "builtin-policy"

Weights *weights_builtin(Error *error);

// Unpacked at the first call, and shared by all callers from then on.
const Weights *shared_builtin_policy(void);

// Where `engine learn` writes by default, and the engine looks at start.
Path learned_weights_path(void);
Path learned_policy_path(void);

// Loads the file called `name`; or if that is NULL or empty, the learned weights if there are any,
// and otherwise the built-in ones. A file that cannot be used is an error, never passed over.
// `source`, which may be NULL, receives the path or BUILTIN_NAME.
Weights *weights_open_any(const char *name, Path *source, Error *error);

// The same, but the first refuses a policy and the second anything else.
Weights *weights_open(const char *name, Path *source, Error *error);
Weights *weights_open_policy(const char *name, Path *source, Error *error);
