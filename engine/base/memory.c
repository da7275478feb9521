#include "base/memory.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

// The system promises more than it has, then kills the process that touches it.
static bool exceeds_memory(size_t size) {
    return size / (size_t)sysconf(_SC_PAGESIZE) > (size_t)sysconf(_SC_PHYS_PAGES) / 8 * 7;
}

void *memory_try(size_t size) {
    bool huge = size >= HUGE_PAGE;
    void *block = NULL;
    if (huge && exceeds_memory(size))
        return NULL;
    if (posix_memalign(&block, huge ? HUGE_PAGE : CACHE_LINE, size ? size : 1) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    if (huge)
        madvise(block, size, MADV_HUGEPAGE);
#endif
    return memset(block, 0, size);
}

void *memory_get(size_t size) {
    void *block = memory_try(size);
    if (!block)
        exit(complain(EXIT_FAILURE, "out of memory: %zu more bytes were needed", size));
    return block;
}

void *memory_grow(void *block, size_t used, size_t size) {
    void *larger = memory_get(size);
    if (block)
        memcpy(larger, block, used);
    memory_free(block);
    return larger;
}

void memory_free(void *block) {
    free(block);
}
