#include "book/heap.h"

void push_step(Buffer *heap, Step step) {
    size_t at = heap->size / sizeof step;
    buffer_extend(heap, sizeof step);
    Step *steps = (Step *)heap->data;
    for (; at > 0 && steps[(at - 1) / 2].cost > step.cost; at = (at - 1) / 2)
        steps[at] = steps[(at - 1) / 2];
    steps[at] = step;
}

Step pop_step(Buffer *heap) {
    heap->size -= sizeof(Step);
    size_t count = heap->size / sizeof(Step), at = 0;
    Step *steps = (Step *)heap->data, cheapest = steps[0], last = steps[count];
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && steps[child + 1].cost < steps[child].cost;
        if (steps[child].cost >= last.cost)
            break;
        steps[at] = steps[child];
    }
    steps[at] = last;
    return cheapest;
}
