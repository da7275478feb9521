// Preparing against a rival's book.
#include "book/books.h"

extern "C" {
#include "book/prepare.h"
}

namespace {

// -1 for a move that the book lacks.
int64_t count_of(const Book &book, const std::string &game, const std::string &move) {
    Position position = game_from(game)->now;
    int entry = book_find(&book, position.key);
    const BookMove *found = entry == NOT_IN_BOOK
                                ? nullptr
                                : book_find_move(&book, entry, move_from_text(position, move));
    return found ? (int64_t)found->count : -1;
}

bool has(const Book &book, const std::string &game) {
    return book_find(&book, game_from(game)->now.key) != NOT_IN_BOOK;
}

} // namespace

TEST(BookPrepare, ARivalsMovesComeToHalfOfTheCountsAndStayThere) {
    OwnedBook book, rival;
    book.add("startpos", "2e3d 4a3b", 0, 40);
    rival.add("startpos", "2e3d 2a2b", -100, 300);
    rival.add("startpos 2e3d", "3a2b", -90, 100);
    rival.add("startpos 2e3d", "3a4b", -100, 5);   // too seldom
    rival.add("startpos 2e3d", "1a2b", 200, 1000); // too poor
    for (int times = 0; times < 2; times++) {
        book_prepare(&book, &rival, game_from("startpos").get());
        EXPECT_EQ(count_of(book, "startpos 2e3d", "4a3b"), 40);
        EXPECT_EQ(count_of(book, "startpos 2e3d", "2a2b"), 30);
        EXPECT_EQ(count_of(book, "startpos 2e3d", "3a2b"), 10);
        EXPECT_EQ(count_of(book, "startpos 2e3d", "3a4b"), -1);
        EXPECT_EQ(count_of(book, "startpos 2e3d", "1a2b"), -1);
    }
}

TEST(BookPrepare, AMoveOfTheRivalsIsNotDrownedByAnotherThatEveryonePlays) {
    OwnedBook book, rival;
    book.add("startpos", "2e3d 4a3b", 0, 29);
    rival.add("startpos", "2e3d 4a3b", 0, 1);
    rival.add("startpos 2e3d", "2a2b", 0, 1);
    book_prepare(&book, &rival, game_from("startpos").get());
    EXPECT_EQ(count_of(book, "startpos 2e3d", "4a3b"), 29);
    EXPECT_EQ(count_of(book, "startpos 2e3d", "2a2b"), 10);
}

TEST(BookPrepare, TheRivalIsLedIntoEveryLineThatItWouldFollow) {
    OwnedBook book, rival;
    rival.add("startpos", "2e3d 4a3b 4e4d", 0, 1);
    rival.add("startpos", "3e3d 3a2b", -900, 1); // which only its opponent would choose
    rival.add("startpos 2e3d", "1a2b 3e2d 2b1a", 900, 1);
    rival.add("startpos 2e3d 1a2b", "4e4d 3a4b", 100, 1); // which neither would
    book_prepare(&book, &rival, game_from("startpos").get());
    EXPECT_TRUE(has(book, "startpos 2e3d 4a3b 4e4d"));
    EXPECT_TRUE(has(book, "startpos 3e3d 3a2b"));
    EXPECT_TRUE(has(book, "startpos 2e3d 1a2b 3e2d"));
    EXPECT_FALSE(has(book, "startpos 2e3d 1a2b 4e4d"));
}

TEST(BookPrepare, ABuildFindsTheBlunderInARivalsBookAndPlaysForIt) {
    Random random = random_stream(1, 0);
    for (const std::string first : {"2e3d", "4e4d"}) {
        OwnedBook rival;
        rival.add("startpos", first + " 5a5c", 0, 1); // the rook steps before a pawn
        TempFolder folder;
        Finished run =
            run_engine({"book", "build", folder.path("my.db"), "--positions", "20", "--nodes",
                        "3000", "--rival-book", folder.write("rival.db", rival.text())});
        ASSERT_EQ(run.status, 0) << run.err;
        OwnedBook book(read_file(folder.path("my.db")));
        EXPECT_EQ(book.choice("startpos", &random, 0, true), first);
    }
}
