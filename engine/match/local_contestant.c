// A player in this process. It is trusted: it cannot crash, and is never charged with a fault.
#include "base/memory.h"
#include "base/os/clock.h"
#include "base/random.h"
#include "match/contestant.h"

typedef struct {
    Contestant contestant;
    Player *player;
    PlayerSetup setup;
} Local;

// The table is cleared for every game, which would outlast a quick game if it were large.
static size_t suitable_memory(const TimeControl *control) {
    const double least = 1 << 20, most = 16 << 20, bytes_a_node = 256;
    if (control->nodes == 0)
        return (size_t)most;
    return (size_t)clamp_real((double)control->nodes * bytes_a_node, least, most);
}

static bool start(Contestant *contestant) {
    Local *local = (Local *)contestant;
    const Seat *seat = contestant->seat;
    if (local->player)
        return true;
    const PlayerType *type = seat->player ? seat->player : &ALPHABETA_PLAYER;
    PlayerResources resources = seat->resources;
    resources.threads = max_int(1, resources.threads);
    if (resources.memory_bytes == 0)
        resources.memory_bytes = suitable_memory(&seat->control);
    snprintf(contestant->name, sizeof contestant->name, "%s", type->name);
    local->player = type->create(&resources);
    return local->player || fail(&contestant->trouble, "there is no memory for %s", type->name);
}

static Cause begin_game(Contestant *contestant, uint64_t seed) {
    Local *local = (Local *)contestant;
    local->setup = contestant->seat->setup;
    local->setup.seed = mix64(local->setup.seed + seed);
    local->player->type->new_game(local->player);
    return UNFINISHED;
}

static Reply think(Contestant *contestant, const Request *request, double allowed_ms) {
    (void)allowed_ms;
    Local *local = (Local *)contestant;
    double began = clock_ms();
    Request own = *request;
    own.limits.time[own.game->now.side] += own.limits.increment[own.game->now.side];
    Answer answer = local->player->type->think(local->player, &local->setup, &own);
    if (answer.line.length == 0)
        return (Reply){.cause = BY_RESIGNATION, .score = NOT_NOTED};
    return (Reply){answer.line.moves[0], UNFINISHED, answer.line.score, clock_ms() - began,
                   NO_MOVE};
}

static void end_game(Contestant *contestant, const char *verdict) {
    (void)contestant;
    (void)verdict;
}

static void destroy(Contestant *contestant) {
    Local *local = (Local *)contestant;
    if (local->player)
        local->player->type->destroy(local->player);
    memory_free(local);
}

Contestant *local_contestant(const Seat *seat) {
    static const ContestantType TYPE = {start, begin_game, think, NULL, end_game, destroy};
    Local *local = memory_get(sizeof *local);
    local->contestant = (Contestant){.type = &TYPE, .seat = seat};
    return &local->contestant;
}
