#include "book/command.h"

#include "base/flags.h"
#include "base/memory.h"
#include "base/os/interrupt.h"
#include "base/os/lock.h"
#include "base/os/thread.h"
#include "base/words.h"
#include "book/builtin.h"
#include "book/grow.h"
#include "book/import.h"
#include "book/show.h"
#include "eval/builtin.h"
#include "record/typed.h"
#include "shogi/moves.h"
#include "shogi/notation.h"

#include <string.h>

enum { MAX_POSITIONS = 4000000, DEFAULT_NEW_POSITIONS = 1000, ROOM_TO_GROW = 1 << 20 };

typedef struct {
    GrowthPlan plan;
    const char *from, *root, *handicap, *weights, *player, *rival_book;
    int64_t plies;
    bool recount;
    TextList words, rivals;
    Book book;
    Record record;
    Lock lock;
    bool locked;
} BookJob;

#define AT(field) offsetof(BookJob, field)
static const Flag BUILD_FLAGS[] = {
    {"positions", "N", FLAG_INTEGER, AT(plan.positions),
     "stop when the book has this many (default: 1000 more than now)", 1, MAX_POSITIONS},
    {"seconds", "S", FLAG_REAL, AT(plan.seconds), "stop after this long", 0.001, 1e9},
    {"nodes", "N", FLAG_INTEGER, AT(plan.nodes), "for each search (default 100000)", 1, 1e12},
    {"attack", "N", FLAG_INTEGER, AT(plan.attack_nodes),
     "also learn from games against opponents of up to N nodes a move", 1, 1e12},
    {"rival", "FILE", FLAG_REPEAT, AT(rivals),
     "weights that those opponents also play with; may be repeated", 0, 0},
    {"rival-book", "BOOK", FLAG_TEXT, AT(rival_book),
     "prepare against an opponent who plays from this book", 0, 0},
    {"recount", NULL, FLAG_SWITCH, AT(recount),
     "first forget how often moves were played, as for stronger opponents", 0, 0},
    {"depth", "N", FLAG_INTEGER, AT(plan.depth),
     "search at least this deep, also where the book has a shallower value", 1, 60},
    {"threads", "N", FLAG_INTEGER, AT(plan.threads), "default: all cores", 1, MAX_THREADS},
    {"root", "POSITION", FLAG_TEXT, AT(root), "grow from these moves or this SFEN", 0, 0},
    {"handicap", "NAME", FLAG_TEXT, AT(handicap),
     "or from a handicap: bishop, rook, two, three or four", 0, 0},
    {"from", "BOOK", FLAG_TEXT, AT(from), "begin a new file as a copy of this, or of \"builtin\"",
     0, 0},
    {"weights", "FILE", FLAG_TEXT, AT(weights), "search with these weights", 0, 0},
};

static const Flag IMPORT_FLAGS[] = {
    {"plies", "N", FLAG_INTEGER, AT(plies), "of each game (default 24)", 1, MAX_GAME_PLIES},
    {"player", "NAME", FLAG_TEXT, AT(player),
     "count only this player's moves, to prepare against them", 0, 0},
    {"from", "BOOK", FLAG_TEXT, AT(from), "begin a new file as a copy of this, or of \"builtin\"",
     0, 0},
};

static bool open_book(Book *book, const char *name, Error *error) {
    Error warning;
    if (strcmp(name, BUILTIN_NAME) == 0
            ? !book_decode(book, builtin_book(), "the built-in book", &warning, error)
            : !book_load(book, name, &warning, error))
        return false;
    if (warning.text[0])
        complain(0, "%s", warning.text);
    return true;
}

// A file that is there but cannot be read as a book is never written over.
static bool open_for_change(BookJob *job, Error *error) {
    const char *path = job->words.items[0];
    if (strcmp(path, BUILTIN_NAME) == 0)
        return fail(error, "the built-in book cannot change; name a file, with --from builtin");
    interrupt_catch();
    LockResult result = lock_take(&job->lock, path_format("%s.lock", path).text, error);
    if (result != LOCK_TAKEN)
        return fail(error, "cannot write %s: %s", path,
                    result == LOCK_BUSY ? "another build or import is changing it" : error->text);
    job->locked = true;
    lock_sweep(&job->lock, path);
    const char *source = file_exists(path) ? path : job->from;
    if (job->from && source == path)
        printf("%s exists, so this goes on with it, and not from %s.\n", path, job->from);
    return (!source || open_book(&job->book, source, error)) &&
           file_check_writable(path, job->book.moves.size + ROOM_TO_GROW, error);
}

static void print_size(const Book *book, const char *name) {
    int positions = 0;
    long long moves = 0;
    for (int entry = 0; entry < book->size; entry++) {
        positions += book->entries[entry].move_count > 0;
        moves += book->entries[entry].move_count;
    }
    printf("%s: %d position%s, %lld move%s\n", name, positions, plural(positions), moves,
           plural((double)moves));
}

static bool open_rivals(BookJob *job, Error *error) {
    GrowthPlan *plan = &job->plan;
    for (; plan->rival_count < job->rivals.count; plan->rival_count++) {
        const char *name = job->rivals.items[plan->rival_count];
        if (!(plan->rivals[plan->rival_count] = weights_open(name, NULL, error)))
            return false;
    }
    return true;
}

static bool open_rival_book(BookJob *job, Error *error) {
    Book *rival = &job->plan.rival_book;
    if (!job->rival_book)
        return true;
    if (!open_book(rival, job->rival_book, error))
        return false;
    return book_find(rival, job->record.game.now.key) != NOT_IN_BOOK ||
           fail(error, "%s does not have the position that the build grows from", job->rival_book);
}

static void forget_counts(Book *book) {
    for (int entry = 0; entry < book->size; entry++)
        for (int i = 0; i < book->entries[entry].move_count; i++)
            book_moves(book, entry)[i].count = 0;
}

static int build(BookJob *job) {
    Error error;
    GrowthPlan *plan = &job->plan;
    Game *root = &job->record.game;
    if (job->root && job->handicap)
        return complain(EXIT_BAD_FLAG, "give only one of --root and --handicap");
    if (job->handicap && !game_from_handicap(job->handicap, root, &error))
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    if (!job->handicap && !game_from_typed(job->root ? job->root : "", root, &error))
        return complain(EXIT_BAD_FLAG, "--root: %s", error.text);
    if (!has_legal_move(&root->now))
        return complain(EXIT_BAD_FLAG, "--root: the game is over in that position");
    if (job->rivals.count > 0 && plan->attack_nodes == 0)
        return complain(EXIT_BAD_FLAG, "--rival plays only in the games that --attack asks for");
    if (job->recount && plan->attack_nodes == 0)
        return complain(EXIT_BAD_FLAG, "--recount needs the games that --attack asks for");
    if (job->rivals.count > MAX_RIVALS)
        return complain(EXIT_BAD_FLAG, "--rival may be given at most %d times", MAX_RIVALS);
    Weights *weights = weights_open(job->weights, NULL, &error);
    bool ok = weights && open_rivals(job, &error) && open_rival_book(job, &error) &&
              open_for_change(job, &error);
    plan->path = job->words.items[0];
    plan->weights = weights;
    plan->root = root;
    if (plan->positions == 0)
        plan->positions =
            plan->seconds > 0 ? MAX_POSITIONS : job->book.size + DEFAULT_NEW_POSITIONS;
    if (ok && plan->positions <= job->book.size)
        printf("--positions is a total, and the book has %d already.\n", job->book.size);
    if (ok && job->recount)
        forget_counts(&job->book);
    ok = ok && book_grow(&job->book, plan, &error);
    weights_destroy(weights);
    for (int i = 0; i < plan->rival_count; i++)
        weights_destroy(plan->rivals[i]);
    if (!ok)
        return complain(EXIT_BAD_FILE, "%s", error.text);
    print_size(&job->book, plan->path);
    if (interrupt_requested())
        printf("Interrupted and saved; the same command%s goes on from here.\n",
               job->recount ? " without --recount" : "");
    return 0;
}

static int import(BookJob *job) {
    Error error;
    bool ok = open_for_change(job, &error);
    Import games = {&job->book, &job->record, (int)job->plies, job->player};
    for (int i = 1; ok && i < job->words.count; i++)
        ok = book_import(&games, job->words.items[i], &error);
    if (!ok || !book_save(&job->book, job->words.items[0], &error))
        return complain(EXIT_BAD_FILE, "%s", error.text);
    print_size(&job->book, job->words.items[0]);
    return 0;
}

static int show(BookJob *job) {
    Error error;
    Game *game = &job->record.game;
    Buffer text = {0};
    for (int i = 1; i < job->words.count; i++)
        buffer_printf(&text, "%s ", job->words.items[i]);
    bool understood = game_from_typed(buffer_text(&text), game, &error);
    buffer_free(&text);
    if (!understood)
        return complain(EXIT_BAD_FLAG, "%s", error.text);
    const char *name = job->words.count > 0 ? job->words.items[0] : BUILTIN_NAME;
    if (!open_book(&job->book, name, &error))
        return complain(EXIT_BAD_FILE, "%s", error.text);
    print_size(&job->book, name);
    SfenText sfen = sfen_format(&game->now, UNFRAMED, game->first_move_number + game->length);
    printf("sfen %s\n", sfen.text);
    int entry = book_find(&job->book, game->now.key);
    if (entry == NOT_IN_BOOK)
        printf("The book does not have this position.\n");
    else
        book_show(&job->book, entry);
    return 0;
}

static const struct {
    const char *name;
    int (*run)(BookJob *job);
    Usage usage;
} VERBS[] = {
    {"build",
     build,
     {.synopsis = "book build BOOK",
      .summary = "Grows a book by searching and by playing, or goes on with one that exists.",
      .example = "engine book build my.db.gz --from builtin --seconds 600 --nodes 1000000",
      .flags = BUILD_FLAGS,
      .flag_count = COUNT_OF(BUILD_FLAGS),
      .min_words = 1,
      .max_words = 1}},
    {"import",
     import,
     {.synopsis = "book import BOOK RECORDS...",
      .summary = "Adds the openings of games in files or folders; a build then gives them values.",
      .example = "engine book import my.db games.kif --plies 16",
      .flags = IMPORT_FLAGS,
      .flag_count = COUNT_OF(IMPORT_FLAGS),
      .min_words = 2,
      .max_words = MAX_LIST_ITEMS}},
    {"show",
     show,
     {.synopsis = "book show [BOOK [MOVES... | SFEN]]",
      .summary = "Prints a position's moves; by default, the built-in book's first.",
      .example = "engine book show builtin 2e3d 4a3b",
      .max_words = MAX_LIST_ITEMS}},
};

static void print_verbs(void) {
    printf("\nEach has its own --help:\n");
    for (int i = 0; i < COUNT_OF(VERBS); i++)
        printf("  %-8s%s\n", VERBS[i].name, VERBS[i].usage.summary);
}

static int run_verb(int index, int argc, char **argv) {
    BookJob *job = memory_get(sizeof *job);
    job->plan = (GrowthPlan){.nodes = 100000, .threads = core_count()};
    job->plies = 24;
    int status = flags_parse(&VERBS[index].usage, argc, argv, job, &job->words);
    if (status == FLAGS_PARSED)
        status = VERBS[index].run(job);
    if (job->locked)
        lock_release(&job->lock);
    book_free(&job->book);
    book_free(&job->plan.rival_book);
    record_free(&job->record);
    memory_free(job);
    return status;
}

int book_command(int argc, char **argv) {
    static const Usage USAGE = {
        .synopsis = "book build|import|show ...",
        .summary = "Opening books in YaneuraOu's format, gzipped if the name ends in .gz.",
        .example = "engine book build my.db --positions 500",
        .min_words = 1,
        .max_words = MAX_LIST_ITEMS,
        .print_more = print_verbs,
    };
    for (int i = 0; argc > 1 && i < COUNT_OF(VERBS); i++)
        if (strcmp(argv[1], VERBS[i].name) == 0)
            return run_verb(i, argc - 1, argv + 1);
    TextList words = {0};
    int status = flags_parse(&USAGE, argc, argv, NULL, &words);
    if (status != FLAGS_PARSED)
        return status;
    return complain(EXIT_BAD_FLAG, "book takes build, import or show, not \"%s\"", words.items[0]);
}
