#include "eval/weights.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

Weights *weights_create(const Model *model, const Shape *shape) {
    Weights *weights = memory_get(sizeof *weights);
    weights->model = model;
    weights->shape = *shape;
    weights->count = model->parameter_count(shape);
    weights->parameters = memory_get(weights->count * sizeof(float));
    weights->scale = 2 * WIN_CHANCE_CENTIPAWNS; // tanh(v) = 2 sigmoid(2v) - 1
    return weights;
}

Weights *weights_untrained(const Model *model, const Shape *shape, uint64_t seed) {
    Weights *weights = weights_create(model, shape);
    Random random = random_stream(seed, UINT64_MAX);
    model->initialise(weights, &random);
    snprintf(weights->training, sizeof weights->training, "untrained");
    weights_compile(weights, NULL);
    return weights;
}

Weights *weights_copy(const Weights *weights) {
    Weights *copy = memory_get(sizeof *copy);
    size_t size = weights->count * sizeof(float);
    *copy = *weights;
    copy->parameters = memcpy(memory_get(size), weights->parameters, size);
    copy->compiled = NULL;
    return copy;
}

void weights_destroy(Weights *weights) {
    if (!weights)
        return;
    memory_free(weights->parameters);
    memory_free(weights->compiled);
    memory_free(weights);
}

bool weights_compile(Weights *weights, Error *error) {
    const Model *model = weights->model;
    int wild = 0;
    for (size_t i = 0; i < weights->count; i++)
        wild += !(fabsf(weights->parameters[i]) <= model->parameter_limit);
    if (wild > 0)
        return fail(error, "%d of the parameters are not numbers from -%g to %g", wild,
                    model->parameter_limit, model->parameter_limit);
    if (model->compile)
        model->compile(weights);
    static uint64_t compilations;
    weights->compilation = __atomic_add_fetch(&compilations, 1, __ATOMIC_RELAXED);
    return true;
}

void weights_round(Weights *weights) {
    if (weights->model->round_coarsely)
        weights->model->round_coarsely(weights);
    float grain = weights->model->grain;
    // Adding zero turns a negative zero into the positive one.
    for (size_t i = 0; i < weights->count && grain > 0; i++)
        weights->parameters[i] = roundf(weights->parameters[i] / grain) * grain + 0.0F;
}

uint64_t weights_checksum(const Weights *weights) {
    uint64_t hash = weights->count;
    for (size_t i = 0; i < weights->count; i++) {
        uint32_t bits = 0;
        memcpy(&bits, &weights->parameters[i], sizeof bits);
        hash = mix64(hash + bits);
    }
    return hash;
}

bool weights_same_form(const Weights *one, const Weights *other) {
    return one->model == other->model && memcmp(&one->shape, &other->shape, sizeof(Shape)) == 0;
}

bool weights_play_alike(const Weights *one, const Weights *other) {
    return one->model == other->model && one->scale == other->scale &&
           weights_checksum(one) == weights_checksum(other);
}

float weights_value(const Weights *weights, const Position *position) {
    Trace trace;
    return weights->model->forward(weights, position, &trace);
}
