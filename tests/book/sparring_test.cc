// The games that attack a book, and what it keeps of them.
#include "book/books.h"

extern "C" {
#include "book/sparring.h"
#include "eval/builtin.h"
}

namespace {

std::vector<Bout> bouts_against(const OwnedBook &book, int count) {
    auto game = game_from("startpos");
    Weights *weights = weights_open(BUILTIN_NAME, nullptr, nullptr);
    PlayerResources resources = {1, 1 << 16};
    Player *players[] = {ALPHABETA_PLAYER.create(&resources), ALPHABETA_PLAYER.create(&resources)};
    GrowthPlan plan = {.weights = weights, .root = game.get(), .attack_nodes = 400};
    Sparring sparring = {&book, &plan, nullptr};
    std::vector<Bout> bouts;
    bouts.reserve(count);
    for (int seed = 0; seed < count; seed++)
        bouts.push_back(play_bout(&sparring, players, seed));
    for (Player *player : players)
        ALPHABETA_PLAYER.destroy(player);
    weights_destroy(weights);
    return bouts;
}

bool begins(const Bout &bout, const std::string &moves) {
    auto game = game_from("startpos moves " + moves);
    return bout.length >= game->length &&
           std::equal(game->moves, game->moves + game->length, bout.moves);
}

BookMove *move_in(OwnedBook *book, const std::string &game, const std::string &move) {
    Position position = game_from(game)->now;
    return book_find_move(book, book_find(book, position.key), move_from_text(position, move));
}

} // namespace

// The book has gote give its rook for a pawn, and values that as a win or as a loss.
TEST(BookSparring, AGameThatBeliesTheBookIsAnUpsetAndAddsMoreOfItsLine) {
    auto upsets_and_growth = [](int promised) {
        OwnedBook book;
        book.set("startpos", "2e3d", -promised);
        book.set("startpos moves 2e3d", "5a5d", promised);
        std::pair<int, int> sums = {0, 0};
        for (const Bout &bout : bouts_against(book, 40))
            if (begins(bout, "2e3d 5a5d"))
                sums = {sums.first + bout.is_upset, std::max(sums.second, bout.length)};
        return sums;
    };
    const auto [upsets, growth] = upsets_and_growth(900);
    const auto [foreseen_upsets, foreseen_growth] = upsets_and_growth(-900);
    EXPECT_GT(upsets, 5);
    EXPECT_EQ(foreseen_upsets, 0);
    EXPECT_GT(foreseen_growth, 0);
    EXPECT_GT(growth, foreseen_growth);
}

// No search would play 1e1b, so only the counts bring it, and they must not feed themselves.
TEST(BookSparring, AWellKnownPositionIsPlayedByItsCountsAndNotCountedAgain) {
    auto replayed_and_searched = [](uint32_t count) {
        OwnedBook book;
        book.set("startpos", "2e3d", -500);
        book.set("startpos", "1e1b", -SCORE_REPETITION);
        move_in(&book, "startpos", "1e1b")->count = count;
        std::pair<int, int> sums = {0, 0};
        for (const Bout &bout : bouts_against(book, 60)) {
            EXPECT_FALSE(begins(bout, "1e1b") && bout.is_counted[0]);
            sums = {sums.first + begins(bout, "1e1b"), sums.second + bout.is_counted[0]};
        }
        return sums;
    };
    EXPECT_EQ(replayed_and_searched(3).first, 0);
    EXPECT_GT(replayed_and_searched(3).second, 10);
    EXPECT_GT(replayed_and_searched(100000).first, 10);
    EXPECT_EQ(replayed_and_searched(100000).second, 0);
}

// Neither a search nor the book would play 1e1b, but the other move has nothing left to try.
TEST(BookSparring, TheUnderdogExploresWhenItOwnsTheBook) {
    OwnedBook book;
    book.set("startpos", "2e3d", -90);
    book.set("startpos moves 2e3d", "4a3b", SCORE_REPETITION);
    book.set("startpos", "1e1b", -2000);
    int tries = 0;
    for (const Bout &bout : bouts_against(book, 80))
        tries += begins(bout, "1e1b");
    EXPECT_NEAR(tries, 30, 12) << "three in four of its 40 games";
}

TEST(BookSparring, AGameEndsWhereTheBookHasTheTrapSprung) {
    OwnedBook book;
    book.set("startpos", "2e3d", -500);
    book.set("startpos moves 2e3d", "4a3b", -1500);
    int longest = 0;
    for (const Bout &bout : bouts_against(book, 20))
        longest = std::max(longest, begins(bout, "2e3d") ? bout.length : 0);
    EXPECT_EQ(longest, 1);
}

TEST(BookSparring, AllOfABoutJoinsTheBookButOnlyItsSearchedMovesCount) {
    auto game = game_from("startpos"), played = game_from("startpos moves 2e3d 4a3b 1e1d");
    OwnedBook book;
    book_add_position(&book, &game->now, 1);
    Bout bout = {.length = played->length};
    std::copy_n(played->moves, played->length, bout.moves);
    add_bout(&book, game.get(), &bout);
    bout.is_counted[1] = true;
    add_bout(&book, game.get(), &bout);
    ASSERT_EQ(book.size, 4);
    for (int ply = 0; ply < played->length; ply++)
        EXPECT_EQ(book_find_move(&book, ply, played->moves[ply])->count, ply == 1 ? 1U : 0U);
}
