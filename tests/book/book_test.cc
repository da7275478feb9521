// The book's format, its values, and the choice of a move.
#include "book/books.h"

extern "C" {
#include "base/gzip.h"
#include "book/builtin.h"
}

namespace {

const std::string START = "sfen " START_SFEN "\n";

std::string gzipped(const std::string &text) {
    OwnedBuffer packed;
    gzip_pack(text.data(), text.size(), 6, &packed);
    return packed.text();
}

// Plain minimax over paths, in which the first return of a position ends the game.
int value_by_paths(const Book *book, Game *game) {
    for (int first = 0; first < game->length; first++)
        if (game->trail.keys[first] == game->now.key) {
            Outcome end = repetition_outcome(&game->trail, first, game->length, game->now.side);
            return end.winner == game->now.side ? SCORE_REPETITION : -SCORE_REPETITION;
        }
    int entry = book_find(book, game->now.key), best = -SCORE_INFINITE, length = game->length;
    for (int i = 0; i < book->entries[entry].move_count; i++) {
        BookMove move = book_moves(book, entry)[i];
        game_play(game, move.move);
        bool is_leaf = book_find(book, game->now.key) == NOT_IN_BOOK;
        best = std::max(best, is_leaf ? move.value : -value_by_paths(book, game));
        game_rewind(game, length);
    }
    return best;
}

// The positions of a walk that likes to check and to go back, each with a leaf of random value.
void add_wandering(Book *book, Position position, Random *random) {
    for (int ply = 0; ply < 40 && book->size < 12 && has_legal_move(&position); ply++) {
        book_add_position(book, &position, 1);
        Position chosen = position;
        int best = -1;
        for (Move move : legal_moves(position)) {
            Position next = after(position, move);
            int appeal = random_below(random, 10) + 6 * in_check(&next);
            for (int entry = 0; entry < book->size; entry++)
                appeal += 2 * (book->entries[entry].packed.board[move_to(move)] != NO_PIECE &&
                               position.board[move_to(move)] == NO_PIECE);
            if (appeal > best)
                std::tie(best, chosen) = std::pair{appeal, next};
        }
        position = chosen;
    }
    link_transpositions(book);
    for (int entry = 0; entry < book->size; entry++) {
        MoveList open;
        list_leaves(book, entry, &open);
        if (open.count > 0)
            book_add_move(book, entry, open.moves[0])->value =
                100 * (random_below(random, 41) - 30);
    }
}

} // namespace

TEST(BookFormat, AFileIsWrittenBackAsItWasWithItsComments) {
    EXPECT_EQ(OwnedBook(clean_book()).text(), clean_book());
    EXPECT_EQ(OwnedBook(gzipped(clean_book())).text(), clean_book());
}

TEST(BookFormat, ACopyIsWholeAndChangesAlone) {
    OwnedBook book(clean_book()), copy;
    static_cast<Book &>(copy) = book_copy(&book);
    EXPECT_EQ(copy.text(), clean_book());
    copy.set("startpos", "2e3d", 777);
    copy.set("startpos moves 1e1d", "4a1d", 900);
    EXPECT_EQ(book.text(), clean_book());
    EXPECT_EQ(book_find(&book, game_from("startpos moves 1e1d")->now.key), NOT_IN_BOOK);
}

TEST(BookFormat, BooksAsPeopleSaveThemReadLikeCleanOnes) {
    const std::string messy = "\xef\xbb\xbf# A small book\r\n# NOE:2\r\n\r\n"
                              "SFEN  rbsgk/4p/5/P4/KGSBR b - 9 // The start\r\n"
                              "\t3E3D none -8 24 31 \r\n2e3d none 99 3 40\r\n"
                              "sfen rbsgk/4p/5/P1B2/KGS1R w - 2\r\n2a2b None none none 2\r\n"
                              "4a3b 4e4d +35 11 7\r\n"
                              "sfen rbsgk/4p/5/P4/KGSBR b -\r\n2e3d 4a3b 12 24 60";
    std::string wide = "\xff\xfe";
    for (char c : clean_book())
        wide += {c, '\0'};
    for (const std::string &bytes : {messy, gzipped(messy), wide})
        EXPECT_EQ(OwnedBook(bytes).text(), clean_book());
    EXPECT_CONTAINS(OwnedBook("sfen 4k/5/5/5/K4 b sPG 7\nG*1b").text(),
                    "sfen 4k/5/5/5/K4 b GPs 7\nG*1b none none 0 0\n");
}

TEST(BookFormat, AFramedBookIsSavedFramed) {
    const std::string framed = "sfen 9/9/2rbsgk2/6p2/9/2P6/2KGSBR2/9/9 b - 1\n4g5f none 12 3 1\n";
    EXPECT_CONTAINS(OwnedBook(framed).text(), framed);
}

TEST(BookFormat, DamageIsNamedAndNothingOfTheBookIsKept) {
    std::string packed = gzipped(clean_book());
    const std::pair<std::string, std::string> cases[] = {
        {"", "no positions"},
        {"2e3d none 0 0 0\n", "it:1:"},
        {START + "2e3d none twelve\n", "it:2: \"twelve\""},
        {START + "2e3d 12 24\n", "it:2: \"12\""},
        {START + "2e3d\nsfen rbsgk/4p/5", "it:3:"},
        {START + std::string("2e\0\0\0 none", 10), "not a text file"},
        {"sfen lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1", "for 9x9"},
        {packed.substr(0, packed.size() - 9), "cut short"},
    };
    for (const auto &[bytes, cause] : cases) {
        OwnedBook book(bytes);
        EXPECT_FALSE(book.ok || book.size > 0) << cause;
        EXPECT_CONTAINS(book.error.text, cause);
    }
}

TEST(BookValues, AgreeWithMinimaxOverPathsThroughCycles) {
    Random random = random_stream(5, 0);
    for (int round = 0; round < 300; round++) {
        OwnedBook book;
        add_wandering(&book,
                      position_from(round % 2 ? "4k/5/2+r2/5/K4 w - 1" : "4k/5/2+R2/5/K4 b - 1"),
                      &random);
        back_up_values(&book);
        for (int entry = 0; entry < book.size; entry++) {
            auto game = std::make_unique<Game>();
            Position position;
            position_restore(&position, &book.entries[entry].packed);
            game_start(game.get(), &position);
            int truth = value_by_paths(&book, game.get());
            ASSERT_NEAR(book.best_value(entry), truth, 12) << sfen_of(position) << book.text();
        }
    }
}

TEST(BookValues, SenteMustLeaveACycleUnlessGoteChecksAllTheWay) {
    struct Case {
        std::string start;
        Strings cycle, exits;
        int value; // at the start, where every way out is worth -500 to whoever takes it
    };
    for (const Case &test : {
             Case{"startpos",
                  {"5e4d", "1a2b", "4d5e", "2b1a"},
                  {"5d5c", "1b1c", "5d5c", "1b1c"},
                  -500},
             Case{"4k/5/2r2/5/K4 w - 1",
                  {"3c5c", "5e4e", "5c4c", "4e5e", "4c5c"},
                  {"1a1b", "5e4d", "1a1b", "4e3e", "1a1b"},
                  -500},
             Case{"4k/5/2r2/5/K4 w - 1",
                  {"3c2c", "5e4e", "2c3c", "4e5e"},
                  {"1a1b", "5e4d", "1a1b", "4e4d"},
                  500},
         }) {
        OwnedBook book;
        std::string game = test.start;
        for (size_t i = 0; i < test.cycle.size(); game += " " + test.cycle[i++]) {
            book.set(game, test.cycle[i], 0);
            book.set(game, test.exits[i], -500);
        }
        back_up_values(&book);
        EXPECT_EQ(book.best_value(0), test.value) << game;
    }
}

TEST(BookChoice, NeverWalksIntoALosingRepetition) {
    OwnedBook book;
    Random random = {1};
    std::string game = "startpos";
    for (const char *move : {"5e4d", "1a2b", "4d5e", "2b1a"}) {
        book.set(game, move, 100);
        game += std::string(" ") + move;
    }
    book.set("startpos", "2e3d", 50);
    EXPECT_EQ(book.choice("startpos", &random), "5e4d");
    EXPECT_EQ(book.choice("startpos 5e4d 1a2b", &random), "search") << "gote could then go back";
    EXPECT_EQ(book.choice("startpos 5e4d 1a2b 4d5e", &random), "2b1a") << "gote wins by it";
    EXPECT_EQ(book.choice(game, &random), "search");
    EXPECT_EQ(book.choice(game, &random, 50), "2e3d");

    const std::string checks = "4k/5/2r2/5/K4 w - 1 3c5c 5e4e 5c4c 4e5e";
    book.set(checks, "4c5c", 100);
    EXPECT_EQ(book.choice(checks, &random), "search") << "perpetual check loses for gote too";
}

TEST(BookChoice, WithoutValuesMovesArePlayedAsOftenAsTheyWere) {
    OwnedBook book(START + "2e3d none none 0 30\n4e4d none none 0 10\n");
    Random random = {1};
    int common = 0;
    for (int draw = 0; draw < 400; draw++)
        common += book.choice("startpos", &random) == "2e3d";
    EXPECT_NEAR(common, 300, 30);
}

TEST(BookChoice, AMoveThatNobodyPlayedOrSearchedIsLeftOut) {
    OwnedBook book(START + "1e1c none none 0 0\n2e3d none none 0 1\n");
    Random random = random_stream(1, 0);
    for (int i = 0; i < 20; i++)
        EXPECT_EQ(book.choice("startpos", &random), "2e3d");
}

TEST(BookChoice, OnlyTheSideThatIsBehindSetsTrapsAndOnlyAffordableOnes) {
    Random random = random_stream(1, 0);
    auto choice = [&](int sound, int trap, bool traps) {
        std::string after = sfen_of(game_from("startpos moves 4e4d")->now);
        OwnedBook book(START + "2e3d none " + std::to_string(sound) + "\n4e4d none " +
                       std::to_string(trap) + "\nsfen " + after + "\n4a3b none " +
                       std::to_string(-trap) + " 9 0\n2a2b none -900 9 5\n");
        return book.choice("startpos", &random, 0, traps);
    };
    EXPECT_EQ(choice(-300, -500, true), "4e4d");
    EXPECT_EQ(choice(-300, -500, false), "2e3d");
    EXPECT_EQ(choice(-300, -800, true), "2e3d");
    EXPECT_EQ(choice(0, -200, true), "2e3d");
}

TEST(BuiltinBook, IsSmallCleanAndBackedUp) {
    BookBytes bytes = builtin_book();
    OwnedBook book({bytes.data, bytes.size});
    EXPECT_LT(bytes.size, 1000000U);
    EXPECT_STREQ(book.warning.text, "");
    std::string before = book.text();
    back_up_values(&book);
    EXPECT_TRUE(book.text() == before);
    EXPECT_CONTAINS(run_engine({}, "go byoyomi 1000\n").out, "book move");
}
