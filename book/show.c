#include "book/show.h"

#include "base/memory.h"
#include "base/words.h"
#include "book/graph.h"
#include "opening/book_choice.h"
#include "record/japanese.h"
#include "shogi/notation.h"

// The search gives a score in these bands only when it has tried every defence.
static bool is_proven(const BookMove *move) {
    return move->value != NO_VALUE && is_decisive(move->value);
}

static const char *verdict_on(const BookMove *move) {
    if (!is_proven(move))
        return "";
    return is_win(move->value) ? "  proven win" : "  proven loss";
}

static void print_moves(Book *book, int entry) {
    BookMove *moves = book_moves(book, entry);
    int count = book->entries[entry].move_count;
    book_sort_moves(moves, count);
    printf("move   reply   value  depth  count\n");
    for (const BookMove *move = moves; move < moves + count; move++) {
        MoveText name = move_format(move->move, UNFRAMED),
                 reply = move_format(move->reply, UNFRAMED);
        JapaneseMove japanese = japanese_move(move->move, NO_MOVE, UNFRAMED);
        char value[16] = "none";
        if (move->value != NO_VALUE)
            snprintf(value, sizeof value, "%d", move->value);
        printf("%-6s %-6s %6s %6d %6lu  %s%s\n", name.text, move->reply ? reply.text : "none",
               value, move->depth, (unsigned long)move->count, japanese.text, verdict_on(move));
    }
}

static void print_main_line(const Book *book, int entry) {
    Position position = position_at(book, entry);
    Line line = {0};
    book_follow_main_line(book, &position, book_best_move(book, entry), &line);
    printf("Main line:");
    for (int i = 0; i < line.length; i++)
        printf(" %s", move_format(line.moves[i], UNFRAMED).text);
    printf("\n");
}

// Where the lines end when gote plays its best moves, and sente any of the book's.
typedef struct {
    int closed; // by a proof
    int open;
} LineEnds;

static LineEnds count_line_ends(Book *book, int root) {
    Graph graph = graph_of(book);
    bool *reached = memory_get((size_t)book->size * sizeof *reached);
    int *waiting = memory_get((size_t)book->size * sizeof *waiting), count = 1;
    LineEnds ends = {0, 0};
    waiting[0] = root;
    reached[root] = true;
    while (count > 0) {
        int entry = waiting[--count];
        Color mover = book->entries[entry].packed.side;
        const BookMove *moves = book_moves(book, entry), *best = book_best_move(book, entry);
        for (int i = 0; i < book->entries[entry].move_count; i++) {
            int target = graph_targets(&graph, entry)[i];
            if (mover == GOTE && &moves[i] != best)
                continue;
            if (is_proven(&moves[i])) {
                ends.closed++;
            } else if (target == NOT_IN_BOOK) {
                ends.open++;
            } else if (!reached[target]) {
                reached[target] = true;
                waiting[count++] = target;
            }
        }
    }
    memory_free(waiting);
    memory_free(reached);
    graph_free(&graph);
    return ends;
}

void book_show(Book *book, int entry) {
    print_moves(book, entry);
    const BookMove *best = book_best_move(book, entry);
    if (!best || best->value == NO_VALUE)
        return;
    print_main_line(book, entry);
    LineEnds ends = count_line_ends(book, entry);
    int all = ends.closed + ends.open;
    printf("Gote's tree from here has %d line%s: %d closed by proof, %d estimated.\n", all,
           plural(all), ends.closed, ends.open);
}
