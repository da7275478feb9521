#include "support/support.h"

extern "C" {
#include "base/random.h"
}

namespace {

const std::string FRAMED_START = "9/9/2rbsgk2/6p2/9/2P6/2KGSBR2/9/9 b - 1";

std::string game_text(const Game &game, Frame frame) {
    OwnedBuffer text;
    game_format(&game, frame, &text);
    return text.text();
}

// Empty if the text is accepted.
std::string complaint_about(const std::string &text) {
    auto game = std::make_unique<Game>();
    Error error = {};
    return game_parse(text.c_str(), game.get(), nullptr, &error) ? "" : error.text;
}

} // namespace

TEST(Notation, GamesRoundTripInBothFrames) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        auto game = random_game(seed), copy = std::make_unique<Game>();
        for (Frame frame : {UNFRAMED, FRAMED}) {
            Frame found = UNFRAMED;
            std::string text = game_text(*game, frame);
            ASSERT_TRUE(game_parse(text.c_str(), copy.get(), &found, nullptr)) << text;
            EXPECT_EQ(found, frame);
            EXPECT_EQ(game_text(*copy, UNFRAMED), game_text(*game, UNFRAMED));
            Sfen sfen;
            ASSERT_TRUE(sfen_parse(sfen_format(&game->now, frame, 77).text, &sfen, nullptr));
            EXPECT_TRUE(sfen.position.key == game->now.key && sfen.move_number == 77) << text;
        }
    }
}

TEST(Notation, TheFrameIsTheMiddleOfANineByNineBoard) {
    auto game = game_from("startpos moves 1e1b 1a1b 2e1d R*1a");
    EXPECT_EQ(game_text(*game, FRAMED), "sfen " + FRAMED_START + " moves 3g3d 3c3d 4g3f R*3c");
}

TEST(Notation, AcceptsWhatHostsAndPeopleWrite) {
    const char *const same[] = {
        "sfen 4k/5/4P/5/K4 b GPs 1 moves G*2c", " SFEN\t4k/5/4P/5/K4  B sPG moves g@2C\r\n",
        "4k/5/4P/5/K4 b 1G1P1s 0 G*2c",         "sfen 4k/5/3GP/5/K4 w Ps 99999999999999 moves",
        "sfen 1111k/23/3GP/5/K4 w sP",
    };
    for (const char *text : same)
        EXPECT_EQ(sfen_of(game_from(text)->now), "4k/5/3GP/5/K4 w Ps 1") << text;
}

TEST(Notation, EachRefusalNamesItsCause) {
    const std::pair<std::string, const char *> cases[] = {
        {"", "startpos or sfen"},
        {"sfen", "five ranks"},
        {"sfen 4k/5/5/K4 b -", "five ranks"},
        {"sfen 4k/6/5/5/K4 b -", "rank b"},
        {"sfen 4k/5/4/5/K4 b -", "rank c"},
        {"sfen 4k/5/5/PSGBRR/K4 b -", "rank d"},
        {"sfen 4k/5/2X2/5/K4 b -", "'X'"},
        {"sfen 4k/5/2+G2/5/K4 b -", "promote"},
        {"sfen 4k/5/5/5/K4+ b -", "promote"},
        {"sfen 4k/5/5/5/K4 x -", "side to move"},
        {"sfen 4k/5/5/5/K4 b", "in hand"},
        {"sfen 4k/5/5/5/K4 b K", "in hand"},
        {"sfen 4k/5/5/5/K4 b 2", "in hand"},
        {"sfen 4k/5/5/5/K4 b 2Gg", "3 golds"},
        {"sfen 4k/5/5/5/K4 b 256P", "pawns"},
        {"sfen 4k/5/+R4/5/K4 b 2r", "3 rooks"},
        {"sfen 4k/5/5/5/K3K b -", "two kings"},
        {"sfen P3k/5/5/5/K4 b -", "far rank"},
        {"sfen 4k/2p2/2p2/5/K4 b -", "one file"},
        {"sfen 4k/5/5/5/K3R b -", "in check"},
        {"sfen 4k/3K1/5/5/5 b -", "in check"},
        {"startpos moves 2e3d 2e3d", "move 2, 2e3d"},
        {"startpos moves 2e3d+", "2e3d+"},
        {"startpos moves P*3c", "P*3c"},
        {"startpos moves 3c3b", "3c3b"},
        {"sfen 4k/P4/5/5/K4 b - moves 5b5a", "5b5a"},
        {"startpos moves 7g7f", "5x5 engine"},
        {"sfen lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1", "5x5 engine"},
        {"sfen 4k4/9/9/9/9/9/9/9/4K4 b - 1", "5x5 engine"},
        {"sfen " + FRAMED_START + " moves 7g8g", "7g8g, leaves the frame"},
    };
    for (const auto &[text, cause] : cases)
        EXPECT_CONTAINS(complaint_about(text), cause) << text;
}

TEST(Notation, AGameHasALimit) {
    std::string text = "startpos moves";
    for (int plies = 0; plies < MAX_GAME_PLIES; plies += 4)
        text += " 5e4d 1a2b 4d5e 2b1a";
    EXPECT_EQ(complaint_about(text), "");
    EXPECT_CONTAINS(complaint_about(text + " 5e4d"), "limit");
}

TEST(Notation, MangledTextIsRefusedOrReadConsistently) {
    const std::string alphabet = "kKpPrRbBgGsSwnx+*@-/ 0123459\xff";
    Random random = random_stream(1, 0);
    int accepted = 0;
    for (int round = 0; round < 3000; round++) {
        auto game = random_game(round % 50, 30);
        std::string text = round % 3 ? "sfen " + sfen_of(game->now) : game_text(*game, FRAMED);
        text.replace(random_below(&random, (int)text.size()), random_below(&random, 3),
                     random_below(&random, 3),
                     alphabet[random_below(&random, (int)alphabet.size())]);
        if (!complaint_about(text).empty())
            continue;
        accepted++;
        game = game_from(text);
        ASSERT_EQ(game_from(game_text(*game, UNFRAMED))->now.key, game->now.key) << text;
    }
    EXPECT_TRUE(accepted > 100 && accepted < 1500) << accepted;
}

TEST(Notation, DrawsBoardAndHands) {
    Position position = position_from("4k/5/2+r2/5/K4 w 2Gp");
    OwnedBuffer picture;
    position_draw(&position, UNFRAMED, &picture);
    EXPECT_EQ(picture.text(), "gote (to move) holds:  p\n"
                              "  5  4  3  2  1\n"
                              "  .  .  .  .  k  a\n"
                              "  .  .  .  .  .  b\n"
                              "  .  . +r  .  .  c\n"
                              "  .  .  .  .  .  d\n"
                              "  K  .  .  .  .  e\n"
                              "sente holds:  G  G\n");
}
