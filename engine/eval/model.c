#include "eval/model.h"

#include "base/words.h"

extern const Model NNUE_MODEL, LINEAR_MODEL, SQUARES_MODEL, KPP_MODEL, GIRAFFE_MODEL,
    DEEPPINK_MODEL, POLICY_MODEL;

static const Model *const MODELS[] = {
    &NNUE_MODEL,    &LINEAR_MODEL,   &SQUARES_MODEL, &KPP_MODEL,
    &GIRAFFE_MODEL, &DEEPPINK_MODEL, &POLICY_MODEL,
};

const Model *model_at(int index) {
    return index < COUNT_OF(MODELS) ? MODELS[index] : NULL;
}

const Model *model_named(const char *name) {
    for (int i = 0; i < COUNT_OF(MODELS); i++)
        if (same_word(MODELS[i]->name, name))
            return MODELS[i];
    return NULL;
}
