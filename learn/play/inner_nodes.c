#include "learn/play/inner_nodes.h"

#include <limits.h>
#include <stdlib.h>

// An exact score says more than a bound from one ply deeper.
enum { WORTH_OF_A_PLY = 2, WORTH_OF_EXACTNESS = 3, WORTH_OF_A_ROOT = INT_MAX };

static const TargetKind KINDS_OF_BOUNDS[] = {
    [BOUND_UPPER] = TARGET_AT_MOST, [BOUND_LOWER] = TARGET_AT_LEAST, [BOUND_EXACT] = TARGET_EXACT};

bool is_worth_learning(const Settings *settings, bool captures, Random *random) {
    return !captures || settings->noisy >= 1 || random_unit(random) < settings->noisy;
}

void inner_nodes_clear(InnerNodes *inner) {
    while (inner->count > 0)
        inner->used[--inner->count]->worth = 0;
    inner->searches = 0;
}

// NULL if the slot holds something better. Of equals the later wins, whose search knew more.
static Verdict *claim_slot(InnerNodes *inner, uint64_t key, int worth) {
    Verdict *slot = &inner->slots[key % MAX_GAME_NODES];
    if (slot->worth > worth)
        return NULL;
    if (slot->worth == 0)
        inner->used[inner->count++] = slot;
    slot->key = key;
    slot->worth = worth;
    return slot;
}

static void hear(void *context, const InnerNode *node) {
    int worth = WORTH_OF_A_PLY * node->depth + WORTH_OF_EXACTNESS * (node->bound == BOUND_EXACT);
    Verdict *slot = claim_slot(context, node->position->key, worth);
    if (!slot)
        return;
    slot->captures = node->best && is_capture(node->position, node->best);
    slot->sample =
        (Sample){position_pack(node->position), (float)(2 * winning_chance(node->score) - 1),
                 node->best, (uint16_t)KINDS_OF_BOUNDS[node->bound]};
}

NodeObserver inner_nodes_begin(InnerNodes *inner, const Settings *settings, const Position *root) {
    inner->searches++;
    claim_slot(inner, root->key, WORTH_OF_A_ROOT);
    return (NodeObserver){settings->inner > 0 ? hear : NULL, inner, (int)settings->inner_depth};
}

// Keys break ties, which is as good as by lot and leaves nothing to the sorting routine.
static int worthiest_first(const void *a, const void *b) {
    const Verdict *first = *(Verdict *const *)a, *second = *(Verdict *const *)b;
    if (first->worth != second->worth)
        return first->worth > second->worth ? -1 : 1;
    return (first->key > second->key) - (first->key < second->key);
}

void inner_nodes_append(InnerNodes *inner, const Settings *settings, Random *random,
                        Buffer *samples) {
    qsort((void *)inner->used, (size_t)inner->count, sizeof(Verdict *), worthiest_first);
    int64_t wanted = settings->inner * inner->searches;
    for (int i = 0; i < inner->count && wanted > 0; i++) {
        const Verdict *verdict = inner->used[i];
        if (verdict->worth != WORTH_OF_A_ROOT &&
            is_worth_learning(settings, verdict->captures, random)) {
            buffer_append(samples, &verdict->sample, sizeof(Sample));
            wanted--;
        }
    }
}
