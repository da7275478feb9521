// An opening book in memory: positions, each with the moves that are known there.
#pragma once

#include "base/buffer.h"
#include "shogi/position.h"

enum { NO_VALUE = INT16_MIN, NOT_IN_BOOK = -1 };

typedef struct {
    Move move;
    Move reply;     // the expected one, or NO_MOVE
    int16_t value;  // for the side that moves, as the search scores it; or NO_VALUE
    uint16_t depth; // in plies, behind the value
    uint32_t count; // how often it was played
} BookMove;

typedef struct {
    uint64_t key;
    PackedPosition packed;
    int move_number; // the lowest at which the position was met
    int first_move, move_count;
} BookEntry;

// A comment from the book's file, kept so that saving loses nothing.
typedef struct {
    int entry; // that it followed; NOT_IN_BOOK at the head of the file
    Move move; // whose line it ended or followed, or NO_MOVE
    bool ends_line;
    size_t offset; // of its zero-terminated text
} BookComment;

// Starts as {0}. Entries keep their indices, but adding to a book moves its arrays.
typedef struct {
    BookEntry *entries;
    int size, capacity;
    int *slots; // a hash table of twice `capacity`: one more than an entry's index, or 0
    Buffer moves, comments, comment_text;
    bool framed; // its file has 9x9 squares, and is saved with them again
} Book;

// The index of the position with this key, or NOT_IN_BOOK.
int book_find(const Book *book, uint64_t key);

Position position_at(const Book *book, int entry);

// The entry that a move leads to, or NOT_IN_BOOK.
int target_of(const Book *book, const Position *position, Move move);

// These two find what is there already, or else add it: without moves, or without a value.
int book_add_position(Book *book, const Position *position, int move_number);
BookMove *book_add_move(Book *book, int entry, Move move);

static inline BookMove *book_moves(const Book *book, int entry) {
    return book->moves.data ? (BookMove *)book->moves.data + book->entries[entry].first_move : NULL;
}

// NULL if the entry does not list it.
BookMove *book_find_move(const Book *book, int entry, Move move);

// The sum of the counts of an entry's moves.
double book_times_played(const Book *book, int entry);

// By value, then by count. NULL for an entry without moves.
const BookMove *book_best_move(const Book *book, int entry);

// Best first.
void book_sort_moves(BookMove *moves, int count);

// Shares nothing with the original.
Book book_copy(const Book *book);

void book_free(Book *book);
