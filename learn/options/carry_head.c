#include "learn/options/carry_head.h"

#include "eval/weight_file.h"

#include <string.h>

const ArchiveKind CARRY_OVER = {
    {'G', 'O', 'Y', 'O', 'C', 'A', 'R', 'Y'}, 1, "Goyo carry-over file"};

Path carry_path(const char *weights_path) {
    return path_format("%s.carry", weights_path);
}

bool carry_read_head(const char *weights_path, CarryHead *head) {
    Archive archive;
    if (!archive_open(&archive, carry_path(weights_path).text, &CARRY_OVER, NULL))
        return false;
    archive_block(&archive, head, sizeof *head);
    return archive_close(&archive, NULL);
}

Path spare_path(const Settings *settings, int number) {
    Path learned = settings_path(settings, "");
    int stem = (int)(strlen(learned.text) - strlen(".gz"));
    return number > 1 ? path_format("%.*s-new-%d.gz", stem, learned.text, number)
                      : path_format("%.*s-new.gz", stem, learned.text);
}

// Only its carry-over file says that a spare file is a candidate, and users may delete that.
static void warn_if_stranded(const Settings *settings, const Weights *incumbent) {
    int number = MAX_SPARE_FILES;
    while (number > 1 && !file_exists(spare_path(settings, number).text))
        number--;
    Path spare = spare_path(settings, number);
    CarryHead head;
    Weights *newest = carry_read_head(spare.text, &head) ? NULL : weights_load(spare.text, NULL);
    if (newest && weights_same_form(newest, incumbent) && newest->games > incumbent->games)
        warn_user("%s is missing or damaged, so only --from \"%s\" goes on from those weights",
                  carry_path(spare.text).text, spare.text);
    weights_destroy(newest);
}

Weights *carry_find_candidate(const Settings *settings, const Weights *incumbent, Path *path) {
    uint64_t checksum = weights_checksum(incumbent);
    for (int number = 1; number <= MAX_SPARE_FILES; number++) {
        Path spare = spare_path(settings, number);
        CarryHead head;
        if (!carry_read_head(spare.text, &head) || head.incumbent != checksum)
            continue;
        Weights *candidate = weights_load(spare.text, NULL);
        if (candidate && weights_checksum(candidate) == head.checksum) {
            *path = spare;
            return candidate;
        }
        weights_destroy(candidate);
    }
    warn_if_stranded(settings, incumbent);
    return NULL;
}
