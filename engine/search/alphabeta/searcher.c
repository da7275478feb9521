// A searcher's life, and its view of the game so far.
#include "search/alphabeta/searcher.h"

#include "base/maths.h"
#include "base/memory.h"
#include "search/alphabeta/node.h"

enum { NODES_BETWEEN_POLLS = 128 };

Searcher *searcher_create(void) {
    Searcher *searcher = memory_get(sizeof *searcher);
    for (int i = 0; i < COUNT_OF(searcher->path); i++)
        searcher->path[i] = (Node){.ply = i - NODES_BEFORE_ROOT, .evaluation = NO_SCORE};
    return searcher;
}

void searcher_destroy(Searcher *searcher) {
    memory_free(searcher);
}

void searcher_forget(Searcher *searcher) {
    memset(&searcher->history, 0, sizeof searcher->history);
    memset(searcher->corrections, 0, sizeof searcher->corrections);
}

int searcher_line_count(const Searcher *searcher) {
    return searcher->line_count;
}

const Line *searcher_line(const Searcher *searcher, int index) {
    return &searcher->ranking[index]->line;
}

int64_t searcher_nodes(const Searcher *searcher) {
    return __atomic_load_n(&searcher->published_nodes, __ATOMIC_RELAXED);
}

void searcher_reset_nodes(Searcher *searcher) {
    searcher->published_nodes = 0;
}

void searcher_poll(Searcher *searcher) {
    int64_t nodes = searcher->nodes, limit = searcher->timer.request->limits.nodes;
    __atomic_store_n(&searcher->published_nodes, nodes, __ATOMIC_RELAXED);
    searcher->next_poll = nodes + NODES_BETWEEN_POLLS;
    if (limit > nodes && limit < searcher->next_poll)
        searcher->next_poll = limit;
    // The first iteration always ends, so that there is a move to play.
    if (searcher->root_depth > 1 && timer_expired(&searcher->timer, nodes))
        searcher->stopped = true;
}

// The fourth occurrence ends the game. Within the search, the second is as good as the fourth: if
// the loser had a way out, the search finds it the first time round. That does not hold for a
// position from before the root, where the loser may have overlooked one.
int repetition_score(const Searcher *searcher, Node *node) {
    int place = trail_place(searcher, node), first = place, occurrences = 1;
    bool within_search = false;
    for (int earlier = place - 4; earlier >= node->trail_floor; earlier -= 2)
        if (searcher->trail.keys[earlier] == node->position.key) {
            first = earlier;
            occurrences++;
            within_search |= earlier >= searcher->root_place;
        }
    if (occurrences < REPETITIONS_TO_END && !within_search)
        return NO_SCORE;
    node->leans_on = first;
    Color mover = node->position.side;
    int win = (occurrences >= REPETITIONS_TO_END ? SCORE_MATE : SCORE_REPETITION) - node->ply;
    return repetition_outcome(&searcher->trail, first, place, mover).winner == mover ? win : -win;
}

static void adopt_parameters(Searcher *searcher, const SearchParameters *parameters) {
    if (memcmp(&searcher->parameters, parameters, sizeof *parameters) == 0)
        return;
    searcher->parameters = *parameters;
    double logs[REDUCTION_TABLE] = {0};
    for (int i = 1; i < REDUCTION_TABLE; i++)
        logs[i] = portable_log(i);
    for (int depth = 0; depth < REDUCTION_TABLE; depth++)
        for (int tried = 0; tried < REDUCTION_TABLE; tried++)
            searcher->reductions[depth][tried] =
                parameters->reduction_base +
                (int)(parameters->reduction_growth * logs[depth] * logs[tried]);
}

static void adopt_game(Searcher *searcher, const Game *game) {
    size_t positions = (size_t)game->length + 1;
    searcher->root_place = game->length;
    memcpy(searcher->trail.keys, game->trail.keys, positions * sizeof game->trail.keys[0]);
    memcpy(searcher->trail.in_check, game->trail.in_check, positions * sizeof(bool));
    memset(searcher->seen, 0, sizeof searcher->seen);
    // Setting 1, not adding it, leaves room in the byte for the deepest path.
    for (size_t place = 0; place < positions; place++)
        *seen_count(searcher, game->trail.keys[place]) = 1;

    Node *root = root_node(searcher);
    root->position = game->now;
    root->move = game->length > 0 ? game->moves[game->length - 1] : NO_MOVE;
    evaluator_enter(&searcher->evaluator, 0, &root->position, NO_MOVE);
    root->evaluation = in_check(&root->position) ? NO_SCORE : evaluate(searcher, root);
}

Answer searcher_run(Searcher *searcher, const SearchSetup *setup, const Request *request) {
    searcher->timer = timer_start(request);
    searcher->setup = *setup;
    searcher->setup.exact_leaves |= setup->full_width;
    searcher->evaluator.weights = setup->weights;
    searcher->evaluator.noise = setup->noise;
    searcher->evaluator.noise_seed = setup->noise_seed;
    eval_cache_serve(&searcher->cache, &searcher->evaluator);
    searcher->stopped = false;
    searcher->nodes = searcher->root_depth = searcher->deepest_ply = 0;
    adopt_parameters(searcher, setup->parameters ? setup->parameters : &DEFAULT_SEARCH_PARAMETERS);
    adopt_game(searcher, request->game);
    searcher_poll(searcher);
    Answer answer = deepen(searcher);
    searcher_poll(searcher);
    return answer;
}
