#include "tools/commands/weights.h"

#include "base/flags.h"
#include "eval/builtin.h"
#include "learn/options/checkpoint_head.h"

static const Usage USAGE = {
    .synopsis = "weights [FILE]",
    .summary = "Describes a weight file, a checkpoint, \"" BUILTIN_NAME
               "\" or \"" BUILTIN_POLICY_NAME "\"; by default, the weights that the engine loads.",
    .example = "engine weights build/weights.gz",
    .max_words = 1,
};

static void describe(const Weights *weights, const char *source) {
    printf("source: %s\nmodel: %s\n", source, weights->model->name);
    for (int i = 0; i < SHAPE_SIZES && weights->model->size_names[i]; i++)
        printf("%s%d", i == 0 ? "shape: " : ",", weights->shape.sizes[i]);
    if (weights->model->size_names[0])
        printf("\n");
    printf("size: %zu parameters\n", weights->count);
    if (!weights->model->gives_moves)
        printf("scale: %.0f centipawns for a value of 1\n", weights->scale);
    printf("games: %lld\n", (long long)weights->games);
    printf("training: %s\n", weights->training);
    printf("checksum: %016llx\n", (unsigned long long)weights_checksum(weights));
}

int weights_command(int argc, char **argv) {
    TextList files = {0};
    int status = flags_parse(&USAGE, argc, argv, NULL, &files);
    if (status != FLAGS_PARSED)
        return status;
    Error error;
    const char *name = files.items[0];
    Path source = path_format("%s", name ? name : "");
    Weights *weights = name && is_checkpoint(name) ? checkpoint_latest_weights(name, &error)
                                                   : weights_open_any(name, &source, &error);
    if (!weights)
        return complain(EXIT_BAD_FILE, "%s", error.text);
    describe(weights, source.text);
    weights_destroy(weights);
    return 0;
}
