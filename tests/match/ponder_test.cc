// `engine match --ponder`.
#include "match/match_command.h"

// The scripted sente guesses right and then an illegal move, and gote wrong and then right.
TEST_F(MatchCommand, EnginesPonderOnTheMoveThatTheyExpect) {
    Finished result = play(scripted(), scripted(),
                           words_of("--tc 0/60 --ponder --games 1 --max-plies 6 --log log"));
    EXPECT_EQ(result.err, "");
    auto commands_to = [&](const std::string &label) {
        std::string commands;
        for (const std::string &line : lines_of(file("log"))) {
            Strings words = words_of(line);
            if (words.at(1) == label && words.at(2) == ">")
                commands += words.at(3) == "position"     ? words.back() + " "
                            : contains(line, "go ponder") ? "ponder "
                                                          : words.at(3) + " ";
        }
        return commands;
    };
    EXPECT_CONTAINS(commands_to("A1"),
                    "go 5a5b ponder ponderhit 5b5a go 5a5b ponder stop gameover");
    EXPECT_CONTAINS(commands_to("B1"),
                    "1e1d go 1d1c ponder stop 1d1e go 1e1d ponder ponderhit gameover");
    EXPECT_CONTAINS(file("log"), " A1 > setoption name USI_Ponder value true\n");
    EXPECT_CONTAINS(file("log"), " A1 > go ponder btime 0 wtime 0 byoyomi 60000\n");
}

TEST_F(MatchCommand, OnlyEnginesOnAClockPonderAndOnlyWhenAsked) {
    play(scripted(), scripted(), words_of("--tc 0/60 --log plain"));
    EXPECT_FALSE(contains(file("plain"), "go ponder"));
    play(scripted(), scripted(), words_of("--b-tc 0/60 --ponder --log mixed --out a.usi"));
    EXPECT_FALSE(contains(file("mixed"), "A1 > go ponder"));
    EXPECT_CONTAINS(file("mixed"), "B1 > go ponder");
    EXPECT_CONTAINS(file("a.usi.journal"), "\n2 12 gote wins by repetition\n");
    EXPECT_CONTAINS(play(scripted(), scripted(), words_of("--b-tc 0/60 --out a.usi --resume")).err,
                    "not the journal of a match with");
    Finished refused = play(scripted(), scripted(), {"--ponder"});
    EXPECT_EQ(refused.status, 2);
    EXPECT_CONTAINS(refused.err, "--ponder needs a clock");
}

TEST_F(MatchCommand, ACrashWhilePonderingLosesOnlyAGameThatGoesOn) {
    std::string crashing = scripted("crash-pondering"), flags = "--tc 0/60 --ponder --games 1";
    EXPECT_CONTAINS(play(crashing, scripted(), words_of(flags)).err, "game 1 lost by crash");
    Finished result = play(crashing, scripted("resign"), words_of(flags));
    EXPECT_CONTAINS(result.out, "+1 -0 =0");
    EXPECT_CONTAINS(result.err, "exited with status 3 before bestmove after pondering");
}

TEST_F(MatchCommand, TheEnginePlaysItselfPondering) {
    std::string engine = absolute(engine_path());
    Finished result = play(engine, engine,
                           words_of("--tc movetime=2 --ponder --margin 60000 --max-plies 40 "
                                    "--option USI_OwnBook=false --log log"));
    EXPECT_EQ(result.err, "");
    EXPECT_CONTAINS(file("log"), "> go ponder movetime 2\n");
}
