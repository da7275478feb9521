// The book, mate search and skill levels, as a host meets them.
#include "usi/host.h"

extern "C" {
#include "base/memory.h"
#include "search/timer.h"
#include "usi/job.h"
}

namespace {

// No search would choose these moves, so whoever plays one has it from the book.
const std::string ODD_BOOK = "#YANEURAOU-DB2016 1.00\n"
                             "sfen rbsgk/4p/5/P4/KGSBR b - 1\n"
                             "1e1c 1b1c 777 9 1\n"
                             "2e5b none 700 12 1\n";
const std::string TIMED = "go btime 0 wtime 0 byoyomi 40";

struct BookHost : Host {
    explicit BookHost(const std::string &book = ODD_BOOK) {
        greeting = sync("setoption name BookFile value " + folder.write("my book.db", book));
    }

    bool uses_book(const std::string &commands) {
        return contains(think(commands), "book move");
    }

    TempFolder folder;
    std::string greeting;
};

} // namespace

TEST(UsiBook, AMoveComesWithItsLineAndAPonderMove) {
    BookHost host;
    std::string reply = host.think(TIMED);
    EXPECT_CONTAINS(reply, "info depth 9 ");
    EXPECT_CONTAINS(reply, "score cp 777 ");
    EXPECT_CONTAINS(reply, "pv 1e1c 1b1c\nbestmove 1e1c ponder 1b1c");
    EXPECT_CONTAINS(host.think("position sfen 9/9/2rbsgk2/6p2/9/2P6/2KGSBR2/9/9 b - 1\n" + TIMED),
                    "bestmove 3g3e ponder 3d3e");
}

// The rook is lost for nothing on 1c.
TEST(UsiBook, AClockThatAllowsADeeperSearchChecksTheMove) {
    const std::string head = ODD_BOOK.substr(0, ODD_BOOK.find("1e1c")), go = "go movetime 300";
    BookHost shallow(head + "1e1c 1b1c 0 2 1\n");
    std::string reply = shallow.think(go);
    EXPECT_CONTAINS(reply, "overrules the book's 1e1c");
    EXPECT_FALSE(contains(reply, "book move") || contains(reply, "bestmove 1e1c")) << reply;
    EXPECT_TRUE(shallow.uses_book(TIMED));
    EXPECT_TRUE(shallow.uses_book("setoption name BookCheck value false\n" + go));
    for (const char *obeyed : {"1e1c 1b1c 0 60 1\n", "1e1c none none 0 1\n"}) {
        reply = BookHost(head + obeyed).think(go);
        EXPECT_CONTAINS(reply, "bestmove 1e1c");
        EXPECT_FALSE(contains(reply, "info depth 1 ")) << reply;
    }
}

TEST(UsiBook, AMoveThatPassesTheCheckIsPlayedAsABookMove) {
    const std::string free_rook = "sfen rbsgk/4p/4R/P4/KGSB1 w - 2\n";
    BookHost host("#YANEURAOU-DB2016 1.00\n" + free_rook + "1b1c none 555 2 1\n");
    std::string reply = host.think("position " + free_rook + "go movetime 300");
    EXPECT_CONTAINS(reply, "info depth 1 ");
    EXPECT_CONTAINS(reply.substr(reply.find("book move")), "score cp 555 ");
    EXPECT_CONTAINS(reply, "bestmove 1b1c");
}

TEST(UsiBook, StaysOutOfAnalysisAndOfFixedSearches) {
    BookHost host;
    for (const char *go : {"go depth 2", "go nodes 100", "go infinite\nstop"})
        EXPECT_FALSE(host.uses_book(go)) << go;
    for (auto [option, off, on] : {std::tuple{"USI_OwnBook", "false", "true"},
                                   {"USI_AnalyseMode", "true", "false"},
                                   {"MultiPV", "2", "1"},
                                   {"Skill_Level", "19", "20"},
                                   {"BookPlies", "0", "1"},
                                   {"BookMinDepth", "10", "9"}}) {
        std::string set = std::string("setoption name ") + option + " value ";
        EXPECT_FALSE(host.uses_book(set + off + "\n" + TIMED)) << option;
        EXPECT_TRUE(host.uses_book(set + on + "\n" + TIMED)) << option;
    }
    EXPECT_FALSE(host.uses_book("setoption name BookFile value no_book\n" + TIMED));
}

TEST(UsiBook, RespectsSearchmovesAndVariety) {
    BookHost host;
    EXPECT_EQ(host.best_move(TIMED + " searchmoves 5d5c"), "5d5c");
    EXPECT_FALSE(host.uses_book(TIMED + " searchmoves 2e5b 5d5c"));
    host.sync("setoption name BookVariety value 77");
    EXPECT_TRUE(host.uses_book(TIMED + " searchmoves 2e5b 5d5c"));
    std::set<std::string> moves;
    for (int game = 0; game < 40; game++)
        moves.insert(host.best_move("usinewgame\n" + TIMED));
    EXPECT_EQ(moves, (std::set<std::string>{"1e1c", "2e5b"}));
}

TEST(UsiBook, NeverAnswersEarlyWhenPondering) {
    BookHost host;
    std::string before = host.ask("go ponder btime 0 wtime 0 byoyomi 1", "info depth");
    EXPECT_FALSE(contains(before + host.sync(), "bestmove"));
    EXPECT_EQ(host.best_move("ponderhit"), "1e1c");
}

TEST(UsiBook, AnIllegalMoveGetsOneWarning) {
    BookHost host(ODD_BOOK + "1e1a none 999\n5e5a none 999\n");
    EXPECT_CONTAINS(host.greeting, "my book.db:5: skipped the illegal move 1e1a, and 1 more");
    std::string reply = host.think("usinewgame\nisready\n" + TIMED);
    EXPECT_FALSE(contains(reply, "illegal"));
    EXPECT_CONTAINS(reply, "bestmove 1e1c");
}

TEST(UsiBook, OneThatCannotBeUsedIsNamedAndPlayGoesOn) {
    for (auto [book, cause] :
         {std::pair<std::string, std::string>{ODD_BOOK + "1e1", "my book.db:5"},
          {"sfen lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1\n7g7f", "9x9"}}) {
        BookHost host(book);
        EXPECT_CONTAINS(host.greeting, cause);
        EXPECT_CONTAINS(host.greeting, "without a book");
        std::string reply = host.think(TIMED);
        EXPECT_FALSE(contains(reply, "book") || contains(reply, "resign")) << reply;
        host.folder.write("my book.db", ODD_BOOK);
        EXPECT_TRUE(host.uses_book("usinewgame\n" + TIMED)) << "mended between games";
    }
}

TEST(UsiMate, AnswersWithALineOrNomateOrTimeout) {
    Host host;
    auto answer = [&](const std::string &position, const std::string &go = "go mate infinite") {
        return lines_of(host.ask("position " + position + "\n" + go, "checkmate")).back();
    };
    EXPECT_EQ(answer("sfen 4k/5/4P/5/K4 b Gs 1"), "checkmate G*1b");
    EXPECT_EQ(answer("sfen 9/9/6k2/9/6P2/9/2K6/9/9 b Gs 1"), "checkmate G*3d");
    EXPECT_EQ(answer("startpos", "go mate 3600000"), "checkmate nomate");
    EXPECT_EQ(answer("sfen 4k/5/5/5/K4 b 3G 1"), "checkmate timeout");
    EXPECT_PRED2(starts_with, answer("sfen 2k2/5/5/5/5 b 2R2Bsp 1", "go mate infinite\nstop"),
                 "checkmate ");
}

TEST(UsiSkill, ALevelLimitsTheNodesEvenAfterPondering) {
    Host host;
    host.sync("setoption name SkillLevel value 5");
    EXPECT_FALSE(contains(host.sync("go ponder btime 36000000 wtime 36000000"), "info depth"));
    Strings words = words_of(host.think("ponderhit"));
    EXPECT_LT(stoi(std::find(words.rbegin(), words.rend(), "nodes")[-1]), 1000);
    host.ask("go infinite", "info depth 8");
    host.think("stop");
}

TEST(SearchOption, EveryPlayerKeepsToTheClockAndPonders) {
    Host host;
    EXPECT_FALSE(contains(host.sync("setoption name USI_OwnBook value false"), "policy"));
    for (const std::string name : {"montecarlo", "uct", "puct", "policy"}) {
        std::string reply = host.sync("setoption name Search value " + name);
        EXPECT_EQ(contains(reply, "info string policy: built-in"), name == "puct") << reply;
        EXPECT_CONTAINS(host.think("position startpos\n" + TIMED), " score cp ");
        // A player that needs no search may give its line before the readyok or after it.
        std::string pondering = host.sync("go ponder nodes 10");
        EXPECT_FALSE(contains(pondering, "bestmove")) << name;
        EXPECT_CONTAINS(pondering + host.think("ponderhit"), " pv ");
        EXPECT_FALSE(contains(host.think("go infinite\nstop"), "resign")) << name;
    }
}

TEST(SearchOption, APolicyAndAValueModelAreRefusedInEachOthersPlace) {
    const std::string value = data_path("weights-v1-linear.gz"), policy = "engine/eval/policy.gz";
    Host host;
    EXPECT_CONTAINS(host.sync("setoption name PolicyFile value " + value),
                    value + " holds the value model linear, not a policy");
    EXPECT_CONTAINS(host.sync("setoption name PolicyFile value " + policy), "policy: " + policy);
    EXPECT_CONTAINS(host.sync("setoption name EvalFile value " + policy),
                    policy + " holds a policy, not a value model");
    EXPECT_EQ(run_engine({"--weights", policy}).status, 1);
}
