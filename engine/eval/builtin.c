#include "eval/builtin.h"

#include "base/embed.h"
#include "eval/weight_file.h"

#include <string.h>

EMBED_FILE(builtin_network, "engine/eval/network.gz");

Weights *weights_builtin(Error *error) {
    size_t size = (uintptr_t)builtin_network_end - (uintptr_t)builtin_network;
    return weights_unpack(builtin_network, size, "the built-in network", error);
}

Path learned_weights_path(void) {
    return path_beside_executable("weights.gz");
}

Weights *weights_open(const char *name, Path *source, Error *error) {
    Path learned = learned_weights_path();
    if (!name || !*name)
        name = file_exists(learned.text) ? learned.text : BUILTIN_NAME;
    if (source)
        *source = path_format("%s", name);
    return strcmp(name, BUILTIN_NAME) == 0 ? weights_builtin(error) : weights_load(name, error);
}
