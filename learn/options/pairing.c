#include "learn/options/pairing.h"

#include "learn/method.h"
#include "learn/reward.h"

#include <string.h>

static void list_pairings(bool policy, Buffer *out) {
    const char *separator = "";
    for (int i = 0; method_at(i); i++)
        if (method_at(i)->trains_policy == policy) {
            buffer_printf(out, "%s%s", separator, method_at(i)->name);
            separator = ", ";
        }
    separator = " train ";
    for (int i = 0; model_at(i); i++)
        if (model_at(i)->gives_moves == policy) {
            buffer_printf(out, "%s%s", separator, model_at(i)->name);
            separator = ", ";
        }
}

bool pairing_suits_model(const Method *method, const Model *model, Error *error) {
    if (method->trains_policy == model->gives_moves)
        return true;
    Buffer pairings = {0};
    list_pairings(false, &pairings);
    buffer_append_text(&pairings, "; ");
    list_pairings(true, &pairings);
    fail(error, "%s cannot train the %s model: %s", method->name, model->name, pairings.data);
    buffer_free(&pairings);
    return false;
}

static bool lists_flag(const char *list, const char *name) {
    size_t length = strcspn(name, "=");
    for (const char *rest = list ? list : ""; *rest; rest += strspn(rest, " ")) {
        size_t listed = strcspn(rest, " ");
        if (listed == length && strncmp(rest, name, length) == 0)
            return true;
        rest += listed;
    }
    return false;
}

// False if the run reads the flag, or if no method lists it, as all read it then.
static bool is_idle(const Settings *settings, const char *name, Error *complaint) {
    const Method *method = settings->method;
    int length = (int)strcspn(name, "=");
    if (lists_flag(method->critic_flags, name))
        return settings->critic <= 0 &&
               !fail(complaint, "%s has no use for --%.*s without a --critic", method->name, length,
                     name);
    Buffer readers = {0};
    for (int i = 0; method_at(i); i++)
        if (lists_flag(method_at(i)->flags, name) || lists_flag(method_at(i)->critic_flags, name))
            buffer_printf(&readers, "%s%s", readers.size > 0 ? ", " : "", method_at(i)->name);
    bool idle = readers.size > 0 && !lists_flag(method->flags, name);
    if (idle)
        fail(complaint, "%s has no use for --%.*s; choose a --method from: %s", method->name,
             length, name, readers.data);
    buffer_free(&readers);
    return idle;
}

bool pairing_suits_flags(const Settings *settings, const Settings *given, Error *error) {
    const struct {
        bool given;
        const char *flag;
    } TELLING[] = {
        {given->records.count, "records"},
        {given->teacher_nodes, "teacher-nodes"},
        {given->teacher, "teacher"},
        {given->roots != 0, "roots"},
        {given->lambda != 0, "lambda"},
        {given->replay, "replay"},
        {given->reward != reward_at(0), "reward"},
        {given->test_share != 0, "test-share"},
        {given->kappa != 0, "kappa"},
        {given->others, "others"},
        {given->fragment, "fragment"},
        {given->epsilon != 0, "epsilon"},
        {given->playouts, "playouts"},
        {given->exam, "exam"},
        {given->judge, "judge"},
        {given->judge_tc, "judge-tc"},
        {given->judge_threshold != 0, "judge-threshold"},
        {given->baseline, "baseline"},
        {given->rival_every, "rival-every"},
    };
    for (int i = 0; i < COUNT_OF(TELLING); i++)
        if (TELLING[i].given && is_idle(settings, TELLING[i].flag, error))
            return false;
    return true;
}

void pairing_warn_of_idle_flags(const Settings *settings, int argc, char **argv) {
    Error complaint;
    for (int i = 1; i < argc; i++)
        if (strncmp(argv[i], "--", 2) == 0 && is_idle(settings, argv[i] + 2, &complaint))
            fprintf(stderr, "Warning: %s\n", complaint.text);
}
