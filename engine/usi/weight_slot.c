#include "usi/weight_slot.h"

#include "eval/builtin.h"
#include "usi/output.h"

#include <stdlib.h>
#include <string.h>

static bool fill(WeightSlot *slot, const char *name, Error *error) {
    Path source, path = path_here_or_beside(name);
    Weights *weights =
        (slot->is_policy ? weights_open_policy : weights_open)(path.text, &source, error);
    if (!weights)
        return false;
    weights_destroy(slot->weights);
    slot->weights = weights;
    slot->source = source;
    slot->announced = false;
    return true;
}

bool weight_slot_load(WeightSlot *slot, const char *name, Error *error) {
    slot->asked_for = path_format("%s", name);
    slot->missing = !fill(slot, name, error);
    return !slot->missing;
}

bool weight_slot_prepare(WeightSlot *slot, const char *wanted) {
    const char *noun = slot->is_policy ? "policy" : "weights";
    bool stale = !slot->weights || slot->missing || strcmp(wanted, slot->asked_for.text) != 0;
    bool standing_in = slot->weights && slot->missing;
    Error error;
    if (stale && !weight_slot_load(slot, wanted, &error)) {
        say("info string %s; playing with the built-in %s instead", error.text, noun);
        if (!standing_in && !fill(slot, BUILTIN_NAME, &error))
            exit(complain(EXIT_BAD_FILE, "%s", error.text));
    }
    if (slot->announced)
        return false;
    bool builtin = strcmp(slot->source.text, BUILTIN_NAME) == 0;
    say("info string %s: %s (%s, checksum %016llx)", noun, builtin ? "built-in" : slot->source.text,
        slot->weights->model->name, (unsigned long long)weights_checksum(slot->weights));
    slot->announced = true;
    return true;
}
