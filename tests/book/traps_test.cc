// What the side that is behind makes of the opponent's usual mistakes.
#include "book/books.h"

extern "C" {
#include "opening/book_traps.h"
#include "search/score.h"
}

namespace {

constexpr int BEHIND = -300, SPRUNG = 450; // for sente

// A lead is worth twice as much to a long search as in self-play.
double chance_of(int value) {
    return winning_chance(2 * value);
}

struct TrapBook : OwnedBook {
    // Sente's winning chance, or -1 for a move that it would not consider.
    double chance(const std::string &text, const std::string &move) const {
        auto game = game_from(text);
        int entry = book_find(this, game->now.key);
        int16_t values[MAX_MOVES];
        book_weigh_traps(this, entry, game.get(), values);
        const BookMove *found = book_find_move(this, entry, move_from_text(game->now, move));
        int value = values[found - book_moves(this, entry)];
        return value == NO_VALUE ? -1 : chance_of(value);
    }
};

// Gote has answered 2e3d soundly so many times, and with a mistake so many.
void add_trap(TrapBook *book, uint32_t sound, uint32_t mistaken) {
    book->add("startpos", "2e3d 4a3b", BEHIND, sound);
    book->add("startpos 2e3d", "1a2b", SPRUNG, mistaken);
}

} // namespace

TEST(BookTraps, AMistakeCountsByItsShareAndByHowOftenItWasSeen) {
    auto chance = [](uint32_t sound, uint32_t mistaken) {
        TrapBook book;
        add_trap(&book, sound, mistaken);
        return book.chance("startpos", "2e3d");
    };
    EXPECT_NEAR(chance(100, 0), chance_of(BEHIND), 0.001);
    EXPECT_NEAR(chance(100, 100), (chance_of(BEHIND) + chance_of(SPRUNG)) / 2, 0.04);
    EXPECT_LT(chance(0, 1), chance(0, 100) - 0.1);
    EXPECT_LT(chance(0, 100), chance_of(SPRUNG) - 0.05) << "some opponents see through it";
}

TEST(BookTraps, ATrapIsSeenAtTheEndOfALongLine) {
    TrapBook book;
    Random random = random_stream(3, 0);
    auto game = game_from("startpos");
    std::string line = "startpos";
    for (int ply = 0; ply < 50; ply++) {
        std::vector<Move> fresh;
        for (Move move : legal_moves(game->now)) {
            Position next = after(game->now, move);
            if (book_find(&book, next.key) == NOT_IN_BOOK && !in_check(&next) &&
                has_legal_move(&next))
                fresh.push_back(move);
        }
        ASSERT_GE(fresh.size(), 2U);
        std::swap(fresh[0], fresh[random_below(&random, (int)fresh.size())]);
        book.add(line, text_of(fresh[0]), BEHIND, ply < 49 ? 1000 : 0);
        if (ply == 49)
            book.add(line, text_of(fresh[1]), SPRUNG, 1000);
        line += " " + text_of(fresh[0]);
        game_play(game.get(), fresh[0]);
    }
    EXPECT_GT(book.chance("startpos", text_of(game->moves[0])), 0.6);
}

TEST(BookTraps, GoingBackGivesNoSecondTry) {
    TrapBook book;
    add_trap(&book, 80, 20);
    book.add("startpos 2e3d 4a3b", "4e4d", BEHIND, 0);
    double once = book.chance("startpos", "2e3d");
    book.add("startpos 2e3d 4a3b", "3d2e 3b4a", BEHIND, 100);
    EXPECT_EQ(book.chance("startpos", "2e3d"), once);
    EXPECT_LT(book.chance("startpos 2e3d 4a3b", "3d2e"), 0.001) << "gote would repeat";
}

TEST(BookTraps, WithLittleLeftToLoseAnyMoveThatIsNotLostIsAffordable) {
    auto chance = [](int best, int other) {
        TrapBook book;
        book.add("startpos", "4e4d", best, 0);
        book.add("startpos", "2e3d", other, 0);
        return book.chance("startpos", "2e3d");
    };
    EXPECT_EQ(chance(-400, -1400), -1);
    EXPECT_GT(chance(-2000, -3000), 0);
    EXPECT_EQ(chance(-2000, -SCORE_REPETITION), -1);
}

TEST(BookTraps, WithNoTrapLeftTheSlowerDefeatIsStillPreferred) {
    TrapBook book;
    book.add("startpos", "2e3d 4a3b", -6000, 1);
    book.add("startpos", "3e3d 4a3b", -9000, 1);
    EXPECT_GT(book.chance("startpos", "2e3d"), book.chance("startpos", "3e3d"));
}
