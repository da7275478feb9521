#include "book/builtin.h"

#include "base/embed.h"

EMBED_FILE(shipped_book, "book/book.db.gz");

BookBytes builtin_book(void) {
    return (BookBytes){shipped_book, (uintptr_t)shipped_book_end - (uintptr_t)shipped_book};
}
