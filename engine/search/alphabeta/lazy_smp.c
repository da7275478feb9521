// The alpha-beta player: lazy SMP. Every thread searches the same root, at one of a few depths,
// and they help each other only through the shared table. The first keeps the time and speaks for
// all.
#include "base/memory.h"
#include "base/os/thread.h"
#include "search/alphabeta/searcher.h"
#include "search/player.h"
#include "search/timer.h"

typedef struct LazySmp LazySmp;

typedef struct {
    LazySmp *smp;
    Searcher *searcher;
    pthread_t thread;
    Answer answer;
} Member;

struct LazySmp {
    Player player;
    Table table;
    bool used; // since the last clearing
    int size, running;
    Member *members;

    // For the search in progress.
    const Request *request;
    SearchSetup setup;
    DepthClaims depth_claims;
    Request helpers_request;
    Signals helpers_signals;
};

static void destroy(Player *player) {
    LazySmp *smp = (LazySmp *)player;
    for (int i = 0; i < smp->size; i++)
        searcher_destroy(smp->members[i].searcher);
    table_destroy(&smp->table);
    memory_free(smp->members);
    memory_free(smp);
}

static Player *create(const PlayerResources *resources) {
    Table table;
    if (!table_create(&table, resources->memory_bytes))
        return NULL;
    LazySmp *smp = memory_get(sizeof *smp);
    *smp = (LazySmp){
        .player = {&ALPHABETA_PLAYER}, .table = table, .size = max_int(1, resources->threads)};
    smp->members = memory_get((size_t)smp->size * sizeof(Member));
    for (int i = 0; i < smp->size; i++)
        smp->members[i] = (Member){.smp = smp, .searcher = searcher_create()};
    return &smp->player;
}

static void new_game(Player *player) {
    LazySmp *smp = (LazySmp *)player;
    if (!smp->used)
        return;
    smp->used = false;
    table_clear(&smp->table);
    for (int i = 0; i < smp->size; i++)
        searcher_forget(smp->members[i].searcher);
}

static void *help(void *argument) {
    Member *member = argument;
    member->answer =
        searcher_run(member->searcher, &member->smp->setup, &member->smp->helpers_request);
    return NULL;
}

// If the system has no more threads to give, the search goes on with those that it has.
static void start_helpers(LazySmp *smp) {
    const Request *request = smp->request;
    smp->helpers_signals = (Signals){0};
    smp->helpers_request = (Request){.game = request->game,
                                     .limits = {.depth = request->limits.depth},
                                     .only = request->only,
                                     .lines = request->lines,
                                     .signals = &smp->helpers_signals,
                                     .favourite = request->favourite,
                                     .head_start = request->head_start};
    int threads = threads_for(request, smp->size);
    smp->depth_claims = (DepthClaims){.threads = threads};
    for (smp->running = 1; smp->running < threads; smp->running++) {
        Member *member = &smp->members[smp->running];
        searcher_reset_nodes(member->searcher);
        if (!thread_start(&member->thread, help, member))
            break;
    }
}

static int64_t helpers_nodes(const LazySmp *smp) {
    int64_t nodes = 0;
    for (int i = 1; i < smp->running; i++)
        nodes += searcher_nodes(smp->members[i].searcher);
    return nodes;
}

static void report_for_all(void *listener, const Answer *answer) {
    const LazySmp *smp = listener;
    Answer total = *answer;
    total.nodes += helpers_nodes(smp);
    smp->request->report(smp->request->listener, &total);
}

static bool knows_better(const Line *other, const Line *line) {
    if (is_decisive(other->score) || is_decisive(line->score))
        return other->score > line->score && is_win(other->score);
    return other->depth > line->depth;
}

static Answer gather_helpers(LazySmp *smp, Answer answer) {
    signals_stop(&smp->helpers_signals);
    bool overruled = false;
    for (int i = 1; i < smp->running; i++) {
        pthread_join(smp->members[i].thread, NULL);
        const Line *line = &smp->members[i].answer.line;
        if (smp->request->lines <= 1 && knows_better(line, &answer.line)) {
            answer.line = *line;
            overruled = true;
        }
    }
    answer.nodes += helpers_nodes(smp);
    if (overruled && smp->request->report) {
        answer.table_permille = table_permille(&smp->table);
        smp->request->report(smp->request->listener, &answer);
    }
    return answer;
}

static Answer think(Player *player, const PlayerSetup *setup, const Request *request) {
    LazySmp *smp = (LazySmp *)player;
    smp->used = true;
    smp->request = request;
    smp->setup = (SearchSetup){.weights = setup->weights,
                               .table = &smp->table,
                               .parameters = setup->parameters,
                               .noise = setup->noise,
                               .noise_seed = setup->seed,
                               .depth_claims = &smp->depth_claims};
    table_grow_older(&smp->table);
    start_helpers(smp);
    Request own = *request;
    own.limits.nodes = own.limits.nodes > 0 ? (own.limits.nodes - 1) / smp->running + 1 : 0;
    own.report = request->report ? report_for_all : NULL;
    own.listener = smp;
    return gather_helpers(smp, searcher_run(smp->members[0].searcher, &smp->setup, &own));
}

const PlayerType ALPHABETA_PLAYER = {
    .name = "alphabeta",
    .summary = "principal-variation alpha-beta; the strongest",
    .parameters = PARAMETER_TABLE(SEARCH_PARAMETERS),
    .create = create,
    .destroy = destroy,
    .new_game = new_game,
    .think = think,
};
