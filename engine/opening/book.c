#include "opening/book.h"

#include "base/memory.h"

#include <string.h>

enum { FIRST_CAPACITY = 256 };

static int *slot_for(const Book *book, uint64_t key) {
    size_t mask = 2 * (size_t)book->capacity - 1, at = key & mask;
    while (book->slots[at] && book->entries[book->slots[at] - 1].key != key)
        at = (at + 1) & mask;
    return &book->slots[at];
}

int book_find(const Book *book, uint64_t key) {
    return book->size > 0 ? *slot_for(book, key) - 1 : NOT_IN_BOOK;
}

Position position_at(const Book *book, int entry) {
    Position position;
    position_restore(&position, &book->entries[entry].packed);
    return position;
}

int target_of(const Book *book, const Position *position, Move move) {
    return book_find(book, position_key_after(position, move));
}

static void grow(Book *book) {
    book->capacity = max_int(2 * book->capacity, FIRST_CAPACITY);
    book->entries = memory_grow(book->entries, (size_t)book->size * sizeof(BookEntry),
                                (size_t)book->capacity * sizeof(BookEntry));
    memory_free(book->slots);
    book->slots = memory_get(2 * (size_t)book->capacity * sizeof(int));
    for (int entry = 0; entry < book->size; entry++)
        *slot_for(book, book->entries[entry].key) = entry + 1;
}

int book_add_position(Book *book, const Position *position, int move_number) {
    if (book->size == book->capacity)
        grow(book);
    int *slot = slot_for(book, position->key);
    if (!*slot) {
        book->entries[book->size] = (BookEntry){
            .key = position->key, .packed = position_pack(position), .move_number = move_number};
        *slot = ++book->size;
    }
    BookEntry *entry = &book->entries[*slot - 1];
    entry->move_number = min_int(entry->move_number, move_number);
    return *slot - 1;
}

BookMove *book_find_move(const Book *book, int entry, Move move) {
    BookMove *moves = book_moves(book, entry);
    for (int i = 0; i < book->entries[entry].move_count; i++)
        if (moves[i].move == move)
            return &moves[i];
    return NULL;
}

// An entry's moves stand together, so they go to the end of the array when they need room.
BookMove *book_add_move(Book *book, int entry, Move move) {
    BookMove *found = book_find_move(book, entry, move);
    if (found)
        return found;
    BookEntry *owner = &book->entries[entry];
    int end = (int)(book->moves.size / sizeof(BookMove));
    if (owner->first_move + owner->move_count != end) {
        size_t bytes = (size_t)owner->move_count * sizeof(BookMove);
        void *room = buffer_extend(&book->moves, bytes);
        memcpy(room, book_moves(book, entry), bytes);
        owner->first_move = end;
    }
    owner->move_count++;
    BookMove *added = buffer_extend(&book->moves, sizeof(BookMove));
    *added = (BookMove){.move = move, .value = NO_VALUE};
    return added;
}

double book_times_played(const Book *book, int entry) {
    double played = 0;
    for (int i = 0; i < book->entries[entry].move_count; i++)
        played += book_moves(book, entry)[i].count;
    return played;
}

static bool ranks_before(const BookMove *a, const BookMove *b) {
    if (a->value != b->value)
        return a->value > b->value;
    return a->count != b->count ? a->count > b->count : a->move < b->move;
}

const BookMove *book_best_move(const Book *book, int entry) {
    const BookMove *moves = book_moves(book, entry), *best = NULL;
    for (int i = 0; i < book->entries[entry].move_count; i++)
        best = !best || ranks_before(&moves[i], best) ? &moves[i] : best;
    return best;
}

void book_sort_moves(BookMove *moves, int count) {
    for (int i = 1; i < count; i++) {
        BookMove moving = moves[i];
        int at = i;
        for (; at > 0 && ranks_before(&moving, &moves[at - 1]); at--)
            moves[at] = moves[at - 1];
        moves[at] = moving;
    }
}

static void *copy_of(const void *data, size_t size) {
    return size > 0 ? memcpy(memory_get(size), data, size) : NULL;
}

Book book_copy(const Book *book) {
    Book copy = {.size = book->size, .capacity = book->capacity, .framed = book->framed};
    copy.entries = copy_of(book->entries, (size_t)book->capacity * sizeof(BookEntry));
    copy.slots = copy_of(book->slots, 2 * (size_t)book->capacity * sizeof(int));
    buffer_append(&copy.moves, book->moves.data, book->moves.size);
    buffer_append(&copy.comments, book->comments.data, book->comments.size);
    buffer_append(&copy.comment_text, book->comment_text.data, book->comment_text.size);
    return copy;
}

void book_free(Book *book) {
    memory_free(book->entries);
    memory_free(book->slots);
    buffer_free(&book->moves);
    buffer_free(&book->comments);
    buffer_free(&book->comment_text);
    *book = (Book){0};
}
