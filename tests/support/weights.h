// Weights for tests.
#pragma once

#include "support/support.h"

extern "C" {
#include "eval/weights.h"
}

struct WeightsDeleter {
    void operator()(Weights *weights) const {
        weights_destroy(weights);
    }
};
using OwnedWeights = std::unique_ptr<Weights, WeightsDeleter>;

// Untrained weights with noise on every parameter, so that none is idle. Compiled.
inline OwnedWeights noisy_weights(const Model *model, const Shape &shape, float spread = 0.02F) {
    OwnedWeights weights(weights_untrained(model, &shape, 1));
    Random random = random_stream(2, 0);
    for (size_t i = 0; i < weights->count; i++) {
        float moved = weights->parameters[i] + spread * (float)random_normal(&random);
        weights->parameters[i] = std::clamp(moved, -model->parameter_limit, model->parameter_limit);
    }
    weights_compile(weights.get(), nullptr);
    return weights;
}

// One set of noisy weights for each model in the table that gives a value.
inline const std::vector<OwnedWeights> &weights_of_every_model() {
    static std::vector<OwnedWeights> all;
    if (!all.empty())
        return all;
    for (int i = 0; const Model *model = model_at(i); i++)
        if (!model->gives_moves)
            all.push_back(noisy_weights(model, model->default_shape));
    return all;
}

inline Weights *noisy_policy() {
    static const OwnedWeights policy =
        noisy_weights(model_named("policy"), model_named("policy")->default_shape, 0.1F);
    return policy.get();
}

// The value models, and then the policy.
inline std::vector<Weights *> weights_and_policy() {
    std::vector<Weights *> all;
    for (const OwnedWeights &weights : weights_of_every_model())
        all.push_back(weights.get());
    all.push_back(noisy_policy());
    return all;
}
