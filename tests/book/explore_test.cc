// Where the underdog looks for new traps.
#include "book/books.h"

#include <set>

extern "C" {
#include "book/explore.h"
}

namespace {

using Moves = std::set<std::string>;

Moves first_moves(const OwnedBook &book, const std::string &game = "startpos") {
    Moves moves;
    for (uint64_t seed = 0; seed < 30; seed++) {
        Line line = explore(&book, game_from(game).get(), seed);
        moves.insert(line.length > 0 ? text_of(line.moves[0]) : "none");
    }
    return moves;
}

} // namespace

TEST(BookExplore, APromisingLeafCountsByHowOftenTheOpponentAllowsIt) {
    auto aims = [](uint32_t sound, uint32_t mistaken) {
        OwnedBook book;
        book.add("startpos", "4e4d", -900, 0);
        book.add("startpos", "2e3d 4a3b 4e4d", -1500, sound);
        book.add("startpos 2e3d", "1a2b 4e4d", -200, mistaken);
        return first_moves(book);
    };
    EXPECT_EQ(aims(10, 10), Moves{"2e3d"});
    EXPECT_EQ(aims(100, 1), Moves{"4e4d"});
    EXPECT_EQ(aims(1, 0), Moves{"4e4d"});
}

TEST(BookExplore, WhereNothingIsCountedTheOpponentPlaysItsBest) {
    OwnedBook book;
    book.add("startpos", "4e4d", -1500, 0);
    book.add("startpos", "2e3d 4a3b 4e4d", -500, 0);
    EXPECT_EQ(first_moves(book), Moves{"2e3d"});
}

TEST(BookExplore, ATrapIsTriedOnlyUntilItsCountsAreKnown) {
    auto aims = [](uint32_t count) {
        OwnedBook book;
        book.add("startpos", "4e4d", -900, 0);
        book.add("startpos", "2e3d 4a3b", -1500, 0);
        book.add("startpos 2e3d", "1a2b 4e4d", SPRUNG + 100, count);
        return first_moves(book);
    };
    EXPECT_EQ(aims(1), Moves{"2e3d"});
    EXPECT_EQ(aims(20), Moves{"4e4d"});
}

TEST(BookExplore, SeedsChooseAmongLeavesThatAreAboutAsGood) {
    OwnedBook book;
    book.add("startpos", "4e4d", -900, 0);
    book.add("startpos", "2e3d", -950, 0);
    book.add("startpos", "3e2d", -1500, 0);
    EXPECT_EQ(first_moves(book), (Moves{"2e3d", "4e4d"}));
}

TEST(BookExplore, NoRouteIsLostOrGoesBackThroughTheGame) {
    OwnedBook book;
    book.add("startpos", "4e4d", -100, 0);
    book.add("startpos", "2e3d 4a3b 3d2e 3b4a", -900, 5);
    book.add("startpos 2e3d 4a3b", "1e1b", -SCORE_REPETITION, 0);
    EXPECT_EQ(first_moves(book, "startpos 2e3d 4a3b"), Moves{"none"});
    book.add("startpos 2e3d 4a3b", "4e4d", -2000, 0);
    EXPECT_EQ(first_moves(book, "startpos 2e3d 4a3b"), Moves{"4e4d"});
    EXPECT_EQ(first_moves(book, "startpos 3e2d"), Moves{"none"});
}
