// `engine match` as a program, against a scripted engine that misbehaves on request.
#include "match/match_command.h"

TEST_F(MatchCommand, ACrashLosesOneGame) {
    expect_fault("crash", "crash",
                 "exited with status 3 before bestmove (it last said: out of cheese)");
}

TEST_F(MatchCommand, AHangLosesOneGame) {
    // Only the engine's first game may be short of time, so the match ends with it.
    Finished result = play(scripted("hang ids"), scripted(), words_of("--a-tc 0.01 --games 1"));
    EXPECT_CONTAINS(result.err, "game 1 lost by hang: Scripted hang sent no bestmove");
    expect_none_left("ids");
}

// The timeout binds the sound answers too. If a busy machine delays one of those, the match says
// nothing about the silence, and is played again with more patience.
TEST_F(MatchCommand, SilenceBetweenGamesLosesOneGame) {
    const std::string fault = "game 2 lost by hang: Scripted mute sent no readyok";
    bool only_that_game_is_lost = false;
    Finished result;
    for (int timeout = 1; timeout < PATIENCE_SECONDS && !only_that_game_is_lost; timeout *= 5) {
        std::string name = std::to_string(timeout), flags = "--games 3 --timeout " + name;
        result = play(scripted("mute " + name + ".ids"), scripted(),
                      words_of(flags + " --out " + name + ".usi"));
        only_that_game_is_lost =
            contains(result.err, fault) &&
            contains(file(name + ".usi.journal"), "\n3 12 gote wins by repetition\n");
    }
    EXPECT_TRUE(only_that_game_is_lost) << result.err;
}

TEST_F(MatchCommand, AFloodLosesOneGame) {
    for (const char *quirk : {"flood", "flood-one-line", "flood-errors"})
        expect_fault(quirk, "flood", "flooded its output");
}

TEST_F(MatchCommand, AnOverrunLosesOnTime) {
    // A machine so busy that `stop` waits a second for its answer turns the overrun into a hang.
    Finished result;
    for (int tries = 0; tries == 0 || (tries < 5 && contains(result.err, "by hang")); tries++)
        result = play(scripted("overrun"), scripted(), words_of("--a-tc 0/0.02 --games 1"));
    EXPECT_CONTAINS(result.err, "game 1 lost by time");
    EXPECT_CONTAINS(result.err, "with 20 ms to spend");
}

TEST_F(MatchCommand, AMoveMaySpendItsIncrement) {
    Finished result = play(scripted("slow"), scripted(),
                           words_of("--tc 0.01+60 --games 1 --max-plies 3 --margin 0 --log log"));
    EXPECT_EQ(result.err, "");
    std::string log = file("log"), go = " A1 > go btime ";
    EXPECT_LT(std::stoi(log.substr(log.rfind(go) + go.size())), 60010 - 299);
}

TEST_F(MatchCommand, AnEnginesComplaintsAreShownOnce) {
    std::string engine = absolute(engine_path());
    Finished result =
        play(engine, engine,
             words_of("--a-option EvalFile=typo.gz --b-option Nonsense=1 --concurrency 2 --games 4 "
                      "--option Hash=1 --option reduction_base=1 --tc movetime=1 --margin 60000 "
                      "--max-plies 2"));
    ASSERT_EQ(lines_of(result.err).size(), 3U) << result.err;
    EXPECT_CONTAINS(lines_of(result.err)[2], "see the 2 remarks above");
    EXPECT_CONTAINS(result.err, "Goyo (A) says: cannot read typo.gz");
    EXPECT_CONTAINS(result.err, "Goyo (B) says: skipped the unknown option \"Nonsense\"");
    std::string err =
        play(scripted(), scripted("chatty"), words_of("--a-option Odd=1 --a-option X=2")).err;
    for (const char *remark : {"Scripted lists no option Odd", "Scripted lists no option X",
                               "Scripted says: No such option: Odd", "Scripted says: how odd",
                               "chatty says: remark 20\n", "chatty says more"})
        EXPECT_CONTAINS(err, remark);
    EXPECT_FALSE(contains(err, "remark 21"));
}

TEST_F(MatchCommand, RelativePathsMeanWhatTheUserMeant) {
    for (const char *name : {"e", "logs"})
        std::filesystem::create_directory(folder.path(name));
    folder.write("e/e.exe", "echo \"$@\" >arguments; exec " + scripted());
    for (const char *name : {"here.gz", "e/there.gz", "both.gz", "e/both.gz", "1"})
        folder.write(name, "");
    std::string options = "--a-option A=here.gz --a-option B=there.gz --a-option C=both.gz "
                          "--a-option D=logs/new --a-option E=1 --log log";
    std::string here = std::filesystem::canonical(folder.path()).string() + "/";
    play("sh e/e.exe here.gz --file=here.gz there.gz", scripted(), words_of(options));
    EXPECT_EQ(file("e/arguments"), here + "here.gz --file=" + here + "here.gz there.gz\n");
    for (const std::string &sent :
         Strings{"A value " + here + "here.gz", "B value there.gz", "C value " + here + "both.gz",
                 "D value " + here + "logs/new", "E value 1"})
        EXPECT_CONTAINS(file("log"), sent + "\n");
    play(scripted(), scripted(), words_of(options + "2 --a-dir e"));
    EXPECT_CONTAINS(file("log2"), "A value " + here + "here.gz\n");
    EXPECT_CONTAINS(file("log2"), "C value both.gz\n");
}

TEST_F(MatchCommand, ASecondMatchKeepsTheJournalOfTheFirst) {
    play(scripted(), scripted(), words_of("--out a.usi"));
    std::string first = file("a.usi.journal");
    EXPECT_CONTAINS(play(scripted("resign"), scripted(), words_of("--out a.usi")).err,
                    "kept as a.usi.journal.bak\n");
    EXPECT_EQ(file("a.usi.journal.bak"), first);
    EXPECT_CONTAINS(play(scripted("resign"), scripted(), words_of("--out a.usi --games 1")).err,
                    "kept as a.usi.journal-2.bak\n");
    Finished resumed = play(scripted(), scripted(), words_of("--out a.usi --games 4 --resume"));
    EXPECT_CONTAINS(resumed.err, "resumed at game 2");
    EXPECT_CONTAINS(resumed.out, "4 games");
    EXPECT_CONTAINS(
        play(scripted("resign"), scripted(), words_of("--out a.usi --games 1 --resume")).out,
        ": 1 game, ");
}

TEST_F(MatchCommand, ResumesAJournalThatAnEditorSavedAmongDeletedBackups) {
    play(scripted(), scripted(), words_of("--out a.usi"));
    std::string saved = "\xef\xbb\xbf";
    for (const std::string &line : lines_of(file("a.usi.journal")))
        saved += line + " \r\n";
    std::filesystem::remove(folder.path("a.usi.journal"));
    folder.write("a.usi.journal-3.bak", saved + "3 1 gote wins by crash; \xe8\xa1");
    EXPECT_EQ(play(scripted(), scripted(), words_of("--out a.usi --resume")).err,
              "resumed at game 2\n");
}

TEST_F(MatchCommand, ALogThatCannotBeWrittenIsNoSuccess) {
    if (!std::filesystem::exists("/dev/full"))
        GTEST_SKIP() << "this system has no device that is always full";
    Finished result = play(scripted(), scripted(), words_of("--log /dev/full"));
    EXPECT_EQ(result.status, 1);
    EXPECT_CONTAINS(result.out, "2 games");
}

TEST_F(MatchCommand, AnIllegalMoveLosesOneGame) {
    expect_fault("illegal", "illegal move", "played \"1a1a\" in rbsgk/4p/5/P4/KGSBR b - 1");
    expect_fault("declare", "illegal move", "played \"win\"");
}

TEST_F(MatchCommand, AnEngineThatCannotStartStopsTheMatch) {
    const std::pair<std::string, std::string> cases[] = {
        {"./absent", "cannot start \"./absent\": ./absent: No such file"},
        {"sh -c 'echo no licence >&2; exit 9'",
         "status 9 before usiok (it last said: no licence)"}};
    for (const auto &[program, message] : cases) {
        Finished result = play(scripted(), program, words_of("--concurrency 2 --out a.csa"));
        EXPECT_EQ(result.status, 1);
        EXPECT_EQ(lines_of(result.err).size(), 1U);
        EXPECT_CONTAINS(result.err, message);
        EXPECT_EQ(folder.names(), Strings{});
    }
    EXPECT_CONTAINS(play("cat", scripted(), {"--timeout", "0.1"}).err, "sent no usiok");
}

TEST_F(MatchCommand, AnOldWindowsEngineNeedsNoFlags) {
    std::filesystem::create_directory(folder.path("old engine"));
    folder.write("old engine/ssp.ini", "");
    folder.write("old engine/ssp.exe", "exec " + scripted("old"));
    for (const char *control : {"movetime=60000", "60+1", "0/60"}) {
        Finished result = play("sh 'old engine/ssp.exe'", scripted(),
                               {"--tc", control, "--a-option", "Book=表", "--json"});
        EXPECT_CONTAINS(result.out, R"({"names": ["表ソ", "Scripted"])");
        EXPECT_CONTAINS(result.out, R"({"repetition": {"wins": 1, "losses": 1, "draws": 0}})");
    }
    Strings by_hand = {"--a-dir", "old engine", "--a-habits", "ssp", "--tc", "60+1"};
    EXPECT_EQ(play(scripted("old"), scripted(), by_hand).status, 0);
}

TEST_F(MatchCommand, ANameBreaksNeitherRecordsNorJson) {
    for (const char *out : {"a.kif", "a.csa"}) {
        Finished result = play(scripted("odd-name"), scripted(), {"--json", "--out", out});
        EXPECT_CONTAINS(result.out, R"(["\"a\\ \u003c/b>,%TORYO 1 x", "Scripted"])");
        EXPECT_EQ(lines_of(as_usi(out)).size(), 12U);
    }
}

TEST_F(MatchCommand, AdjudicatesByScoreAndByLength) {
    play(scripted(), scripted(), words_of("--adjudicate 500 --adjudicate-moves 2 --out a.csa"));
    EXPECT_CONTAINS(as_usi("a.csa"), "Scores: 500 500 500 500 500\n# Result: sente wins by adjud");
    Finished result =
        play(scripted(), scripted(), words_of("--adjudicate 501 --max-plies 9 --json"));
    EXPECT_CONTAINS(result.out, R"("games": 2, "plies": 18, "wins": 0, "losses": 0, "draws": 2)");
}

TEST_F(MatchCommand, EachSideHasItsOwnClockAndTheLogShowsIt) {
    play(scripted(), scripted(), words_of("--a-tc 100+2 --b-tc 50/30 --log log --b-option X=1"));
    EXPECT_CONTAINS(file("log"), " A1 > go btime 100000 wtime 50000 binc 2000 winc 0\n");
    EXPECT_CONTAINS(file("log"), " B1 > go btime 50000 wtime 100000 byoyomi 30000\n");
    EXPECT_CONTAINS(file("log"), " B1 > setoption name X value 1\n");
    EXPECT_CONTAINS(file("log"), " B1 < bestmove 5a5b ponder 1d1c\n");
}

TEST_F(MatchCommand, ATestStopsWhenItIsDecided) {
    Finished result = play(scripted(), scripted("resign"), words_of("--sprt 0,50 --games 1000"));
    EXPECT_CONTAINS(result.out, "46 games, +46 -0 =0"); // 23 ln(2 / (1 + 10^(-1/8))) > ln 19
    EXPECT_CONTAINS(result.out, "SPRT of 50 against 0 Elo: passed");
    EXPECT_EQ(folder.names(), Strings{});
}

TEST_F(MatchCommand, RanksATournament) {
    Strings third = {scripted(), "--c-name", "Third", "--concurrency", "3"};
    std::string table = play(scripted("resign"), scripted(), third).out;
    EXPECT_CONTAINS(table, "Scripted against Third: 2 games, +1 -1 =0");
    EXPECT_CONTAINS(table, "   3       4    0.0%");
    third.push_back("--gauntlet");
    EXPECT_FALSE(contains(play(scripted("resign"), scripted(), third).out, "Scripted against"));
}

TEST_F(MatchCommand, ResumesAfterCtrlCOrAKill) {
    for (int signal : {SIGINT, SIGKILL}) {
        std::string name = std::to_string(signal), hanging = scripted("mute " + name);
        Strings flags = {"--games", "6", "--out", name + ".usi", "--json"};
        Process match(command(hanging, scripted(), flags), {}, folder.path());
        eventually(
            [&] { return std::filesystem::exists(folder.path(name)) && !file(name).empty(); });
        EXPECT_EQ(lines_of(file(name + ".usi")).size(), 1U); // on disk before the second began
        match.send_signal(signal);
        Finished stopped = match.finish();
        EXPECT_EQ(stopped.status, 128 + signal);
        EXPECT_EQ(contains(stopped.out, R"("interrupted": true, "games": 1,)"), signal == SIGINT);
        if (signal == SIGKILL) // a runner that is killed takes only its own children with it
            kill(std::stoi(words_of(file(name)).at(1)), SIGKILL);
        expect_none_left(name);
        flags.push_back("--resume");
        EXPECT_CONTAINS(play(scripted(), scripted(), flags).err, "not the journal of a match with");
        Finished resumed = play(hanging, scripted(), flags);
        EXPECT_CONTAINS(resumed.err, "resumed at game 1");
        EXPECT_CONTAINS(resumed.out, R"("pairs": [0, 0, 3, 0, 0])");
        EXPECT_EQ(lines_of(file(name + ".usi")).size(), 6U);
    }
}

TEST_F(MatchCommand, ResumesAJournalOfVersionOne) {
    std::filesystem::copy("tests/match/scripted.sh", folder.path("e"));
    folder.write("a.usi.journal", read_file(data_path("match-v1.journal")));
    Finished result = play("./e", "./e", words_of("--games 4 --out a.usi --resume --json"));
    EXPECT_CONTAINS(result.out, R"("crash": {"wins": 1, "losses": 0, "draws": 0})");
    EXPECT_EQ(lines_of(file("a.usi")).size(), 2U); // one game was missing, and one line cut off
}

TEST_F(MatchCommand, AJournalOfTheFirstReleaseGoesOnWithItsOpenings) {
    std::filesystem::create_symlink(absolute(engine_path()), folder.path("e"));
    folder.write("a.usi.journal", read_file(data_path("match-v1-openings.journal")));
    auto run = [&](const std::string &flags) {
        std::string usual = "./e match ./e ./e --tc nodes=50 --seed 3 --out a.usi ";
        return Process(words_of(usual + flags), {}, folder.path()).finish().err;
    };
    const std::string second_of_v1 = "moves 2e4c 5a5d 5e5d P*4b ";
    EXPECT_CONTAINS(run("--games 4 --resume"), "resumed at game 2");
    EXPECT_CONTAINS(lines_of(file("a.usi")).at(0), second_of_v1);
    // A new match has today's openings, and is then the one to resume.
    run("--games 2");
    EXPECT_CONTAINS(run("--games 4 --resume"), "resumed at game 2");
    EXPECT_FALSE(contains(lines_of(file("a.usi")).at(4), second_of_v1));
    EXPECT_CONTAINS(run("--games 4 --resume --openings v1"), "resumed at game 4");
}

TEST_F(MatchCommand, TheEnginePlaysItselfFromAFileOfOpenings) {
    folder.write("o.epd", "rbsgk/4p/5/P4/KGSB1[R] b 0 1\n");
    std::string engine = absolute(engine_path());
    Finished result =
        play(engine, engine, words_of("--openings o.epd --out a.kif --option USI_Hash=1"));
    EXPECT_CONTAINS(result.out, "2 games");
    EXPECT_FALSE(contains(result.err, "lost by"));
    EXPECT_CONTAINS(as_usi("a.kif"), "position sfen rbsgk/4p/5/P4/KGSB1 w R 2 moves ");
}

TEST_F(MatchCommand, RefusesBadFlagsAndFilesInOneLine) {
    folder.write("large.usi", "startpos\nstartpos moves 7g7f\n");
    const std::tuple<std::string, int, std::string> cases[] = {
        {"--tc 0", 2, "not a time control"},       {"--b-tc nodes=x", 2, "not a time control"},
        {"--sprt 5,0", 2, "a lower and a higher"}, {"--c-option X=1", 2, "there are 2"},
        {"--a-colour red", 2, "unknown flag"},     {"--a-quirks odd", 2, "not a quirk"},
        {"--a-name", 2, "needs a value"},          {"--out a.pgn", 2, "should end in"},
        {"--out no/a.kif", 1, "cannot write"},     {"--openings large.usi", 1, "large.usi:2:"},
        {"--resume", 1, "nothing to resume"},      {"--a-dir no", 1, "no folder"}};
    for (const auto &[flags, status, message] : cases) {
        Finished result = play(scripted(), scripted(), words_of(flags));
        EXPECT_EQ(result.status, status) << flags;
        EXPECT_EQ(lines_of(result.err).size(), 1U) << flags;
        EXPECT_CONTAINS(result.err, message);
    }
}
