#include "tools/commands/openings.h"

#include "base/flags.h"
#include "base/memory.h"
#include "base/os/interrupt.h"
#include "base/progress.h"
#include "base/words.h"
#include "eval/builtin.h"
#include "search/player.h"
#include "shogi/notation.h"

#include <stdlib.h>

enum {
    MOST_IN_VAIN = 20000, // tries in a row, after which no more openings are to be had
    TABLE_BYTES = 1 << 20,
};

// Few random openings are level, so shorter searches throw most out first. Each look has so many
// times fewer nodes than the last one of all, and allows for its error with a wider window.
static const struct { int fewer, slack; } LOOKS[] = {{512, 600}, {64, 250}, {8, 100}, {1, 0}};

typedef struct {
    int64_t count, plies, nodes, window, seed;
    const char *weights, *out;
} Settings;

#define AT(field) offsetof(Settings, field)
static const Flag FLAGS[] = {
    {"count", "N", FLAG_INTEGER, AT(count), "how many to find (1000)", 1, 1e6},
    {"plies", "N", FLAG_INTEGER, AT(plies), "their length; half of them have one more (4)", 1, 40},
    {"nodes", "N", FLAG_INTEGER, AT(nodes), "the search that judges each (20000)", 100, 1e10},
    {"window", "SCORE", FLAG_INTEGER, AT(window), "the largest lead, in centipawns (200)", 1, 1e4},
    {"seed", "N", FLAG_INTEGER, AT(seed), "for the random moves (0)", 0, 9e15},
    {"weights", "FILE", FLAG_TEXT, AT(weights), "judge with these weights", 0, 0},
    {"out", "FILE", FLAG_TEXT, AT(out), "write this file, and not to standard output", 0, 0},
};

static const Usage USAGE = {
    .synopsis = "openings [flags]",
    .summary = "Makes balanced openings for `engine match --openings`, as USI lines. No two lead\n"
               "to the same position.",
    .example = "engine openings --count 5000 --plies 6 --out openings.usi",
    .flags = FLAGS,
    .flag_count = COUNT_OF(FLAGS),
};

typedef struct {
    Settings settings;
    Player *player;
    PlayerSetup setup;
    Game game;
    uint64_t *found_keys; // a hash table, never more than half full
    Buffer text;
} Finder;

static bool play_at_random(Game *game, int plies, Random *random) {
    Position start = start_position();
    game_start(game, &start);
    while (game->length < plies && game_outcome(game).ending == NOT_ENDED) {
        MoveList list;
        generate_moves(&game->now, &list);
        game_play(game, list.moves[random_below(random, list.count)]);
    }
    return game_outcome(game).ending == NOT_ENDED && !in_check(&game->now);
}

static bool is_level(Finder *finder) {
    const Settings *settings = &finder->settings;
    for (int i = 0; i < COUNT_OF(LOOKS); i++) {
        Request request = {.game = &finder->game,
                           .limits = {.nodes = 1 + (settings->nodes - 1) / LOOKS[i].fewer}};
        Answer answer = finder->player->type->think(finder->player, &finder->setup, &request);
        if (abs(answer.line.score) > settings->window + LOOKS[i].slack)
            return false;
    }
    return true;
}

static uint64_t *slot_for(const Finder *finder, uint64_t key) {
    uint64_t size = 2 * (uint64_t)finder->settings.count, at = key % size;
    while (finder->found_keys[at] != 0 && finder->found_keys[at] != key)
        at = (at + 1) % size;
    return &finder->found_keys[at];
}

static bool try_one(Finder *finder, int plies, Random *random) {
    if (!play_at_random(&finder->game, plies, random))
        return false;
    uint64_t *slot = slot_for(finder, finder->game.now.key);
    if (*slot != 0 || !is_level(finder))
        return false;
    *slot = finder->game.now.key;
    buffer_append_text(&finder->text, "position ");
    game_format(&finder->game, UNFRAMED, &finder->text);
    buffer_append_text(&finder->text, "\n");
    return true;
}

static int64_t find_openings(Finder *finder) {
    const Settings *settings = &finder->settings;
    Random random = random_stream((uint64_t)settings->seed, 0);
    Progress progress = progress_start(0);
    int64_t found = 0;
    for (int in_vain = 0; found < settings->count && in_vain < MOST_IN_VAIN;) {
        if (interrupt_requested())
            break;
        bool kept = try_one(finder, (int)settings->plies + random_below(&random, 2), &random);
        found += kept;
        in_vain = kept ? 0 : in_vain + 1;
        if (progress_due(&progress))
            progress_show(&progress, (double)found / (double)settings->count, "%lld opening%s",
                          (long long)found, plural((double)found));
    }
    progress_break(&progress);
    return found;
}

static int make_openings(Finder *finder) {
    const Settings *settings = &finder->settings;
    Error error;
    if (settings->out && !file_check_writable(settings->out, 1, &error))
        return complain(EXIT_BAD_FILE, "%s", error.text);
    interrupt_catch();
    int64_t found = find_openings(finder);
    if (!settings->out)
        fputs(buffer_text(&finder->text), stdout);
    else if (found > 0 && !file_write(settings->out, finder->text.data, finder->text.size, &error))
        return complain(EXIT_BAD_FILE, "%s", error.text);
    if (found == settings->count)
        return 0;
    return complain(EXIT_FAILURE, "found only %lld opening%s%s", (long long)found,
                    plural((double)found),
                    interrupt_requested() ? "" : "; allow more --plies or a wider --window");
}

int openings_command(int argc, char **argv) {
    Settings settings = {.count = 1000, .plies = 4, .nodes = 20000, .window = 200};
    int status = flags_parse(&USAGE, argc, argv, &settings, NULL);
    if (status != FLAGS_PARSED)
        return status;
    Error error;
    Weights *weights = weights_open(settings.weights, NULL, &error);
    if (!weights)
        return complain(EXIT_BAD_FILE, "%s", error.text);
    Finder *finder = memory_get(sizeof *finder);
    finder->settings = settings;
    finder->setup.weights = weights;
    finder->found_keys = memory_get(2 * (size_t)settings.count * sizeof(uint64_t));
    finder->player = ALPHABETA_PLAYER.create(&(PlayerResources){1, TABLE_BYTES});
    status = finder->player ? make_openings(finder) : complain(EXIT_FAILURE, "out of memory");
    if (finder->player)
        finder->player->type->destroy(finder->player);
    buffer_free(&finder->text);
    memory_free(finder->found_keys);
    memory_free(finder);
    weights_destroy(weights);
    return status;
}
