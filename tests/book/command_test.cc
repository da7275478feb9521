// `engine book`, and the games that it learns from.
#include "book/books.h"

#include <csignal>

extern "C" {
#include "base/gzip.h"
#include "book/leaf.h"
#include "eval/builtin.h"
}

namespace {

Finished run_book(Strings arguments) {
    arguments.insert(arguments.begin(), "book");
    return run_engine(arguments);
}

} // namespace

TEST(BookCommand, AnyNumberOfThreadsGrowsTheSameBookAndItCanBeResumed) {
    TempFolder folder;
    std::string one = folder.path("one.db"), three = folder.path("three.db.gz");
    run_book({"build", one, "--positions", "40", "--nodes", "200", "--threads", "1"});
    run_book({"build", three, "--positions", "40", "--nodes", "200", "--threads", "3"});
    EXPECT_TRUE(is_gzip(read_file(three).data(), 2));
    EXPECT_EQ(OwnedBook(read_file(three)).text(), read_file(one));

    Finished run = run_book({"build", one, "--positions", "60", "--nodes", "200"});
    EXPECT_CONTAINS(run.out, "60 positions");
    OwnedBook first(read_file(three)), grown(read_file(one));
    for (int entry = 0; entry < first.size; entry++)
        EXPECT_NE(book_find(&grown, first.entries[entry].key), NOT_IN_BOOK);
    for (int entry = 0; entry < grown.size; entry++)
        EXPECT_FALSE(is_open(&grown, entry, 0));
}

TEST(BookCommand, AnAttackedBookAnswersEveryFirstMoveAndIsTheSameOnAnyThreads) {
    TempFolder folder;
    auto attack = [&](const std::string &name, const char *threads, const char *positions) {
        return run_book({"build", folder.path(name), "--attack", "200", "--nodes", "400",
                         "--threads", threads, "--positions", positions});
    };
    EXPECT_CONTAINS(attack("one.db", "1", "80").out, "games against the book");
    attack("three.db", "3", "80");
    EXPECT_EQ(read_file(folder.path("one.db")), read_file(folder.path("three.db")));
    attack("one.db", "2", "140");
    OwnedBook book(read_file(folder.path("one.db")));
    EXPECT_GE(book.size, 140);
    for (Move move : legal_moves(start_position()))
        EXPECT_NE(book_find(&book, after(start_position(), move).key), NOT_IN_BOOK);
    for (int entry = 0; entry < book.size; entry++)
        EXPECT_FALSE(is_open(&book, entry, 0));
}

TEST(BookCommand, RivalsAttackWithTheirOwnWeights) {
    TempFolder folder;
    auto book_against = [&](const std::string &name, const std::string &rival) {
        run_book({"build", folder.path(name), "--attack", "200", "--nodes", "100", "--positions",
                  "60", "--rival", rival});
        return read_file(folder.path(name));
    };
    const std::string own = book_against("own.db", BUILTIN_NAME);
    EXPECT_EQ(book_against("again.db", BUILTIN_NAME), own);
    EXPECT_NE(book_against("other.db", data_path("weights-v1-linear.gz")), own);
}

// The search scores the best of the other first moves between -3000 and 1000.
TEST(BookCommand, AnOutclassedLeafGetsAGlanceUntilItsLinkFalls) {
    TempFolder folder;
    const std::string path = folder.path("book.db");
    auto leaf_depth_beside = [&](int link_value, const Strings &flags) {
        OwnedBook book(file_exists(path.c_str()) ? read_file(path) : "#YANEURAOU-DB2016 1.00\n");
        book.set("startpos", "2e3d", link_value);
        book.set("startpos moves 2e3d", "4a3b", -link_value);
        book_moves(&book, book_find(&book, game_from("startpos moves 2e3d")->now.key))->depth = 50;
        folder.write("book.db", book.text());
        Strings arguments = {"build", path, "--positions", "2", "--nodes", "2000"};
        arguments.insert(arguments.end(), flags.begin(), flags.end());
        run_book(arguments);
        OwnedBook built(read_file(path));
        int root = book_find(&built, start_position().key), depth = 0;
        for (int i = 0; i < built.entries[root].move_count; i++)
            if (text_of(book_moves(&built, root)[i].move) != "2e3d")
                depth = std::max(depth, (int)book_moves(&built, root)[i].depth);
        return depth;
    };
    EXPECT_EQ(leaf_depth_beside(2000, {}), GLANCE_DEPTH);
    EXPECT_EQ(leaf_depth_beside(1900, {}), GLANCE_DEPTH);
    EXPECT_GT(leaf_depth_beside(-3000, {}), GLANCE_DEPTH);
    std::remove(path.c_str());
    EXPECT_GE(leaf_depth_beside(2000, {"--depth", "4"}), 4);
}

TEST(BookLeaf, CountsAsPlayedOnlyIfKnownToBeAboutAsGoodAsTheLinks) {
    auto count_beside = [](int link_value) {
        OwnedBook book;
        book.set("startpos", "2e3d", link_value);
        book.set("startpos moves 2e3d", "4a3b", 0);
        Move move = move_from_text(start_position(), "4e4d");
        add_leaf(&book, 0, {move, NO_MOVE, -500, 9, 0});
        return book_find_move(&book, 0, move)->count;
    };
    EXPECT_EQ(count_beside(-450), 1U);
    EXPECT_EQ(count_beside(-300), 0U);
    EXPECT_EQ(count_beside(NO_VALUE), 0U) << "it would pass for a mistake that opponents make";
}

TEST(BookCommand, TheMateSolverClosesALineThatTheSearchCannot) {
    TempFolder folder;
    const std::string path = folder.path("book.db"), weights = data_path("weights-v1-linear.gz"),
                      root = "sfen 4k/3gp/PG3/KB+r2/1B2+s w rs 40";
    std::string searched =
        run_engine({"--weights", weights}, "position " + root + "\ngo nodes 2000\n").out;
    ASSERT_TRUE(contains(searched, "score cp") && !contains(searched, "score mate")) << searched;
    run_book({"build", path, "--root", root, "--positions", "1", "--nodes", "2000", "--weights",
              weights});
    EXPECT_CONTAINS(run_book({"show", path, root}).out, "proven win");
}

TEST(BookCommand, ShowTellsProvenFromEstimatedAndCountsGotesTree) {
    OwnedBook book;
    book.set("startpos", "2e3d", 0);
    book.set("startpos", "1e1c", 0);
    book.set("startpos", "5d5c", -700);
    book.set("startpos moves 2e3d", "4a3b", 300);
    book.set("startpos moves 2e3d", "1b1c", 100); // no part of gote's tree
    book.set("startpos moves 1e1c", "1b1c", SCORE_MATE - 21);
    back_up_values(&book);
    TempFolder folder;
    std::string path = folder.write("book.db", book.text()), out = run_book({"show", path}).out;
    for (const std::string &line : lines_of(out))
        EXPECT_EQ(contains(line, "proven loss"), starts_with(line, "1e1c")) << line;
    EXPECT_CONTAINS(out, "Main line: 2e3d 4a3b\n");
    EXPECT_CONTAINS(out, "3 lines: 1 closed by proof, 2 estimated");
    EXPECT_CONTAINS(run_book({"show", path, "1e1c"}).out, "proven win");
}

TEST(BookCommand, ShowCountsALineThatGoteProvablyLosesAsClosed) {
    OwnedBook book;
    book.set("startpos moves 2e3d", "4a3b", 22 - SCORE_MATE);
    TempFolder folder;
    EXPECT_CONTAINS(run_book({"show", folder.write("book.db", book.text()), "2e3d"}).out,
                    "1 closed by proof, 0 estimated");
}

TEST(BookCommand, AHandicapIsARoot) {
    TempFolder folder;
    std::string path = folder.path("book.db");
    run_book({"build", path, "--handicap", "two", "--positions", "1", "--nodes", "50"});
    EXPECT_CONTAINS(read_file(path), "sfen 2sgk/4p/5/P4/KGSBR w - 1\n");
    EXPECT_EQ(run_book({"build", path, "--handicap", "lance"}).status, 2);
    EXPECT_EQ(run_book({"build", path, "--handicap", "two", "--root", "2e3d"}).status, 2);
}

TEST(BookCommand, ADepthSearchesShallowerValuesAgain) {
    TempFolder folder;
    std::string path = folder.path("book.db");
    auto shallow_positions = [&](Strings flags) {
        flags.insert(flags.begin(), {"build", path, "--positions", "20", "--nodes", "50"});
        run_book(flags);
        OwnedBook book(read_file(path));
        int count = 0;
        for (int entry = 0; entry < book.size; entry++)
            count += is_open(&book, entry, 6);
        return count;
    };
    EXPECT_GT(shallow_positions({}), 10);
    EXPECT_EQ(shallow_positions({"--depth", "6"}), 0);
}

TEST(BookCommand, AnInterruptedBuildIsSavedAndAKilledOneHarmsNothing) {
    TempFolder folder;
    std::string path = folder.write("book.db", clean_book());
    for (int signal : {SIGKILL, SIGINT}) {
        Process build({engine_path(), "book", "build", path, "--positions", "1000000", "--nodes",
                       "2000", "--threads", "1"});
        build.await_text(" positions");
        EXPECT_CONTAINS(run_book({"import", path, data_path("records/game.usi")}).err,
                        "another build");
        build.send_signal(signal);
        Finished run = build.finish();
        EXPECT_EQ(run.status == 0, signal == SIGINT);
        EXPECT_EQ(read_file(path) == clean_book(), signal == SIGKILL);
    }
    EXPECT_GT(OwnedBook(read_file(path)).size, 2);
    EXPECT_CONTAINS(read_file(path), "// The start");
    EXPECT_EQ(folder.names(), Strings{"book.db"});
}

TEST(BookCommand, ImportCountsGamesAndABuildGivesThemValues) {
    TempFolder folder;
    std::string book = folder.path("book.db");
    std::string games = folder.write("games.usi", "startpos moves 2e3d 4a3b 4e4d\n"
                                                  "startpos moves 2e3d 2e3d\n"
                                                  "startpos moves 2e3d 2a2b 4e4d\n");
    Finished run = run_book({"import", book, games, "--plies", "2"});
    EXPECT_CONTAINS(run.err, "games.usi:2");
    EXPECT_CONTAINS(run.out, "2 positions, 3 moves");
    EXPECT_CONTAINS(read_file(book), "2e3d 4a3b none 0 2\n");
    EXPECT_CONTAINS(run_book({"show", book, "2e3d"}).out, "2a2b   4e4d     none      0      1");
    EXPECT_CONTAINS(run_book({"show", book, "5d5c"}).out, "does not have");
    run_book({"build", book, "--positions", "20", "--nodes", "200"});
    EXPECT_EQ(words_of(lines_of(run_book({"show", book}).out).at(3)).size(), 6U);
    OwnedBook built(read_file(book));
    Position start = start_position();
    const BookMove *move =
        book_find_move(&built, book_find(&built, start.key), move_from_text(start, "2e3d"));
    EXPECT_NE(move->value, NO_VALUE);
    EXPECT_EQ(move->count, 2U);
}

TEST(BookCommand, ARecountForgetsTheCountsAndKeepsTheValues) {
    TempFolder folder;
    std::string book = folder.write("my.db", "sfen " START_SFEN "\n2e3d none 5 9 700\n");
    Strings build = {"build", book, "--positions", "1", "--nodes", "50", "--attack", "50"};
    ASSERT_EQ(run_book(build).status, 0);
    std::string before = read_file(book);
    size_t count = before.find(" 700\n");
    ASSERT_NE(count, std::string::npos);
    std::string move = before.substr(0, count).substr(before.rfind('\n', count));
    build.emplace_back("--recount");
    ASSERT_EQ(run_book(build).status, 0);
    EXPECT_CONTAINS(read_file(book), move + " 0\n");
}

TEST(BookCommand, ImportCanCountOnePlayersMovesAlone) {
    TempFolder folder;
    std::string book = folder.path("book.db");
    std::string games = folder.write(
        "games.csa",
        "N+first\nN-Second\nPI\n+\n+2534KA\n-4132KA\n/\nN+first\nN-third\nPI\n+\n+4544KI\n");
    EXPECT_CONTAINS(run_book({"import", book, games, "--player", "fourth"}).err,
                    "no game by \"fourth\"; its last is \"first\" against \"third\"");
    EXPECT_CONTAINS(run_book({"import", book, games, "--player", "second"}).out,
                    "2 positions, 2 moves");
    EXPECT_CONTAINS(read_file(book), "2e3d 4a3b none 0 0\n");
    EXPECT_CONTAINS(read_file(book), "4a3b none none 0 1\n");
}

TEST(BookCommand, AMistakeGetsOneLineAndLeavesTheFileAlone) {
    TempFolder folder;
    std::string damaged = folder.write("damaged.db", clean_book() + "2e");
    std::string good = folder.write("good.db", clean_book());
    const std::pair<Strings, int> cases[] = {
        {{"build", damaged}, EXIT_BAD_FILE},
        {{"import", damaged, folder.write("game.usi", "startpos moves 2e3d")}, EXIT_BAD_FILE},
        {{"import", good, folder.path("game.usi"), folder.path("missing")}, EXIT_BAD_FILE},
        {{"build", folder.path("no/folder.db")}, EXIT_BAD_FILE},
        {{"build", good, "--root", "2e3d 2e3d"}, EXIT_BAD_FLAG},
        {{"build", good, "--rival", BUILTIN_NAME}, EXIT_BAD_FLAG},
        {{"build", good, "--attack", "9", "--rival", damaged}, EXIT_BAD_FILE},
        {{"build", good, "--recount"}, EXIT_BAD_FLAG},
        {{"build", good, "--rival-book", damaged}, EXIT_BAD_FILE},
        {{"build", good, "--rival-book", good, "--handicap", "four"}, EXIT_BAD_FILE},
        {{"show", good, "9z"}, EXIT_BAD_FLAG},
        {{"grow"}, EXIT_BAD_FLAG},
    };
    for (const auto &[arguments, status] : cases) {
        Finished run = run_book(arguments);
        EXPECT_EQ(run.status, status) << run.err;
        EXPECT_EQ(lines_of(run.err).size(), 1U) << run.err;
    }
    EXPECT_EQ(read_file(damaged), clean_book() + "2e");
    EXPECT_EQ(read_file(good), clean_book());
}
