#include "learn/preset.h"

#include "base/words.h"
#include "learn/flag_table.h"
#include "learn/method.h"

enum { MAX_PRESET_FLAGS = 24 };

typedef struct {
    const char *words[1 + MAX_PRESET_FLAGS]; // the method, and then its flags
} Preset;

// Morioka and Igarashi: every game from the start position, and plain steps of one size.
#define PGLEAF_PAPER                                                                               \
    "--model=linear", "--from=zero", "--nodes=0", "--depth=1", "--quiescence=4",                   \
        "--min-opening=0", "--max-opening=0", "--optimiser=sgd", "--step=0.001", "--final-step=1", \
        "--gamma=1", "--lag=0"
#define POLICY_GRADIENT "--temperature=0.05", "--batch=100"
#define TEMPORAL_DIFFERENCE                                                                        \
    "--temperature=0.03", "--batch=1", "--lambda=0.7", "--replay=0", "--roots=0", "--loss=squared"

static const Preset PRESETS[] = {
    {{"pgleaf", PGLEAF_PAPER, POLICY_GRADIENT}},
    {{"reinforce", PGLEAF_PAPER, POLICY_GRADIENT}},
    {{"tdleaf", PGLEAF_PAPER, TEMPORAL_DIFFERENCE}},
    {{"td", PGLEAF_PAPER, TEMPORAL_DIFFERENCE}},
};

bool preset_apply(Settings *settings, Error *error) {
    for (int i = 0; i < COUNT_OF(PRESETS); i++) {
        const char *const *words = PRESETS[i].words;
        int count = 0;
        while (count <= MAX_PRESET_FLAGS && words[count])
            count++;
        if (same_word(words[0], settings->method->name))
            return flags_parse(&LEARN_USAGE, count, (char **)words, settings, NULL) == FLAGS_PARSED;
    }
    return fail(error, "--preset paper has no settings for %s", settings->method->name);
}
