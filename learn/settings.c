#include "learn/settings.h"

#include "base/words.h"
#include "eval/builtin.h"

void settings_free(Settings *settings) {
    buffer_free(&settings->recalled);
}

Path settings_path(const Settings *settings, const char *suffix) {
    Path learned = settings->writes_policy ? learned_policy_path() : learned_weights_path();
    return path_format("%s%s", settings->out ? settings->out : learned.text, suffix);
}

bool has_judge(const Settings *settings) {
    return settings->judge && !same_word(settings->judge, "none");
}

bool has_outside_judge(const Settings *settings) {
    return has_judge(settings) && !same_word(settings->judge, BUILTIN_NAME);
}

bool all_play_out(const Settings *settings) {
    return settings->resign >= 1 && settings->explore == 0;
}

bool is_plain_run(const Settings *settings) {
    return !settings->from && !settings->out;
}
