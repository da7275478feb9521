#include "learn/command.h"

#include "base/interrupt.h"
#include "learn/delivery.h"
#include "learn/loop.h"
#include "learn/method.h"

static void announce(const Settings *settings, const Weights *start) {
    printf("Learning by %s on the %s model, from ", settings->method->name, start->model->name);
    if (start->games == 0)
        printf("zero");
    else
        printf("weights with %lld games behind them", (long long)start->games);
    if (settings->games >= 0)
        printf(": %lld games", (long long)settings->games);
    else
        printf(": %g seconds", settings->seconds);
    printf(" on %d thread%s. Ctrl-C saves and stops.\n", (int)settings->threads,
           settings->threads == 1 ? "" : "s");
    fflush(stdout);
}

static bool run(const Settings *settings, const Weights *start, Error *error) {
    if (!delivery_check(settings, start, error))
        return false;
    Learner *learner = learner_create(settings, start, error);
    if (!learner)
        return false;
    announce(settings, start);
    bool ok = learning_loop(learner, error) && deliver(learner, start, error);
    learner_destroy(learner);
    return ok;
}

int learn_command(int argc, char **argv) {
    Settings settings;
    Weights *start = NULL;
    int status = settings_read(argc, argv, &settings, &start);
    if (status != FLAGS_PARSED)
        return status;
    interrupt_catch();
    Error error;
    bool ok = run(&settings, start, &error);
    weights_destroy(start);
    return ok ? 0 : complain(EXIT_BAD_FILE, "%s", error.text);
}
