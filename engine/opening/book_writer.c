#include "opening/book_file.h"

#include "base/file.h"
#include "base/gzip.h"
#include "base/memory.h"
#include "base/words.h"
#include "shogi/notation.h"

#include <stdlib.h>
#include <string.h>

enum { GZIP_LEVEL = 6 };

typedef struct {
    SfenText sfen;
    int entry;
} Heading;

static Frame frame_of(const Book *book) {
    return book->framed ? FRAMED : UNFRAMED;
}

static int compare_headings(const void *a, const void *b) {
    return strcmp(((const Heading *)a)->sfen.text, ((const Heading *)b)->sfen.text);
}

static int compare_comments(const void *a, const void *b) {
    const BookComment *first = a, *second = b;
    if (first->entry != second->entry)
        return first->entry - second->entry;
    return (first->offset > second->offset) - (first->offset < second->offset);
}

// Those of one entry, in the order of the file.
typedef struct {
    const BookComment *begin, *end;
} Comments;

// `sorted` holds the book's comments in the order of their entries.
static Comments comments_of(const Buffer *sorted, int entry) {
    const BookComment *comments = (const BookComment *)sorted->data;
    size_t count = sorted->size / sizeof *comments, low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (comments[middle].entry < entry)
            low = middle + 1;
        else
            high = middle;
    }
    while (high < count && comments[high].entry == entry)
        high++;
    return (Comments){comments + low, comments + high};
}

// Ends the line of a move or a position, and adds its comments.
static void end_line(const Book *book, Comments comments, Move move, Buffer *out) {
    bool first = true;
    for (const BookComment *comment = comments.begin; comment < comments.end; comment++)
        if (comment->move == move) {
            buffer_printf(out, "%s%s", first && comment->ends_line ? " " : "\n",
                          book->comment_text.data + comment->offset);
            first = false;
        }
    buffer_append_text(out, "\n");
}

static void write_moves(const Book *book, int entry, Comments comments, Buffer *out) {
    BookMove moves[MAX_MOVES];
    int count = book->entries[entry].move_count;
    for (int i = 0; i < count; i++)
        moves[i] = book_moves(book, entry)[i];
    book_sort_moves(moves, count);
    for (const BookMove *move = moves; move < moves + count; move++) {
        MoveText name = move_format(move->move, frame_of(book)),
                 reply = move_format(move->reply, frame_of(book));
        buffer_printf(out, "%s %s ", name.text, move->reply ? reply.text : "none");
        if (move->value == NO_VALUE)
            buffer_append_text(out, "none");
        else
            buffer_printf(out, "%d", move->value);
        buffer_printf(out, " %d %lu", move->depth, (unsigned long)move->count);
        end_line(book, comments, move->move, out);
    }
}

static void write_text(const Book *book, Buffer *out) {
    Heading *headings = memory_get((size_t)book->size * sizeof *headings);
    for (int entry = 0; entry < book->size; entry++) {
        Position position = position_at(book, entry);
        headings[entry] = (Heading){
            sfen_format(&position, frame_of(book), book->entries[entry].move_number), entry};
    }
    qsort(headings, (size_t)book->size, sizeof *headings, compare_headings);
    Buffer comments = {0};
    buffer_append(&comments, buffer_text(&book->comments), book->comments.size);
    qsort(comments.data, comments.size / sizeof(BookComment), sizeof(BookComment),
          compare_comments);

    buffer_append_text(out, "#YANEURAOU-DB2016 1.00");
    end_line(book, comments_of(&comments, NOT_IN_BOOK), NO_MOVE, out);
    for (const Heading *heading = headings; heading < headings + book->size; heading++) {
        Comments own = comments_of(&comments, heading->entry);
        // A build may stop before a position has any move.
        if (book->entries[heading->entry].move_count == 0 && own.begin == own.end)
            continue;
        buffer_printf(out, "sfen %s", heading->sfen.text);
        end_line(book, own, NO_MOVE, out);
        write_moves(book, heading->entry, own, out);
    }
    buffer_free(&comments);
    memory_free(headings);
}

bool book_save(const Book *book, const char *path, Error *error) {
    Buffer text = {0}, packed = {0};
    write_text(book, &text);
    if (text.size > MAX_BOOK_BYTES) {
        buffer_free(&text);
        return fail(error, "%s would pass the limit of %d MB", path, MAX_BOOK_BYTES >> 20);
    }
    const char *ending = strrchr(path, '.');
    if (ending && same_word(ending, ".gz"))
        gzip_pack(text.data, text.size, GZIP_LEVEL, &packed);
    const Buffer *bytes = packed.size > 0 ? &packed : &text;
    bool ok = file_write(path, bytes->data, bytes->size, error);
    buffer_free(&text);
    buffer_free(&packed);
    return ok;
}
