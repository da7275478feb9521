#include "search/skill.h"

#include "base/random.h"

typedef struct {
    int nodes;
    int noise;      // in centipawns
    int overlooked; // the percentage of its moves that the player does not even consider
} Skill;

// docs/play.md gives the measured steps.
static const Skill SKILLS[FULL_SKILL] = {
    {1, 1500, 75}, {1, 1200, 60}, {1, 900, 45},  {1, 700, 30},   {1, 550, 20},
    {40, 450, 12}, {60, 400, 6},  {90, 350, 2},  {130, 300, 0},  {200, 250, 0},
    {300, 200, 0}, {450, 160, 0}, {700, 130, 0}, {1100, 100, 0}, {1800, 80, 0},
    {3000, 60, 0}, {5000, 40, 0}, {9000, 30, 0}, {16000, 20, 0}, {32000, 10, 0},
};

// At least one move is left, if there was one.
static void overlook_moves(MoveList *list, int percentage, Random *random) {
    Move spare = list->count > 0 ? list->moves[random_below(random, list->count)] : NO_MOVE;
    int kept = 0;
    for (int i = 0; i < list->count; i++)
        if (random_below(random, 100) >= percentage)
            list->moves[kept++] = list->moves[i];
    if (kept == 0 && spare)
        list->moves[kept++] = spare;
    list->count = kept;
}

Answer skill_think(Player *player, const PlayerSetup *setup, const Request *request, int level) {
    if (level >= FULL_SKILL)
        return player->type->think(player, setup, request);
    const Skill *skill = &SKILLS[level];
    Random random = random_stream(setup->seed, (uint64_t)request->game->length);
    MoveList seen;
    request_moves(request, &seen);
    overlook_moves(&seen, skill->overlooked, &random);

    PlayerSetup blurred = *setup;
    blurred.noise += (float)skill->noise;
    Request limited = *request;
    limited.only = &seen;
    if (limited.limits.nodes == 0 || limited.limits.nodes > skill->nodes)
        limited.limits.nodes = skill->nodes;
    return player->type->think(player, &blurred, &limited);
}
