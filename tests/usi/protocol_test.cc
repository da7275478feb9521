// No test here measures time. A limit that must be ignored is so large that obeying it would hang.
#include "usi/host.h"

#include <filesystem>

extern "C" {
#include "base/random.h"

// Present only in a build with that sanitizer.
__attribute__((weak)) void __asan_init();
__attribute__((weak)) void __tsan_init();
}

#include <sys/stat.h>

namespace {

const std::string MATE_IN_ONE = "position sfen 4k/5/4P/5/K4 b Gs 1\n";
const std::string OUT_OF_BOOK = "sfen 2r1k/3gp/1s3/P2S1/1KGBR w b 18";
const std::string MIDDLE_GAME = "position " + OUT_OF_BOOK + "\n";
const std::string AGES = " 36000000000";

bool is_legal_in(const std::string &game, const std::string &moves) {
    return !moves.empty() && game_parse((game + " " + moves).c_str(),
                                        std::make_unique<Game>().get(), nullptr, nullptr);
}

size_t count_lines(const std::string &text, const std::string &prefix) {
    Strings lines = lines_of(text);
    return std::count_if(lines.begin(), lines.end(),
                         [&](const std::string &line) { return starts_with(line, prefix); });
}

// The word after the last `key`.
std::string last_value(const std::string &text, const std::string &key) {
    Strings words = words_of(text);
    auto found = std::find(words.rbegin(), words.rend(), key);
    return found == words.rend() || found == words.rbegin() ? "" : found[-1];
}

std::string checksum_of(const std::string &name) {
    return last_value(run_engine({"weights", name}).out, "checksum:");
}

bool is_sanitized() {
    return __asan_init || __tsan_init;
}

} // namespace

TEST(Usi, TheGreetingDeclaresOptionsThatItThenAccepts) {
    Host host;
    std::string greeting = host.ask("usi", "usiok"), defaults;
    EXPECT_CONTAINS(greeting, "id name Goyo");
    EXPECT_CONTAINS(greeting, "option name Threads type spin default 1 ");
    for (std::string name :
         {"USI_Hash", "USI_Ponder", "MultiPV", "NetworkDelay", "ResignValue", "EvalFile"})
        EXPECT_CONTAINS(greeting, "option name " + name + " type ");
    for (std::string name : {"EvalFile", "BookFile", "PolicyFile"})
        EXPECT_CONTAINS(greeting, "option name " + name + " type filename ");
    EXPECT_CONTAINS(greeting, "name USI_Variant type combo default minishogi var minishogi\n");
    EXPECT_FALSE(contains(greeting, "UCI_Variant")) << "that would confuse XBoard's adapter";
    for (const std::string &line : lines_of(greeting))
        if (starts_with(line, "option"))
            defaults += "setoption name " + last_value(line, "name") + " value " +
                        last_value(line, "default") + "\n";
    host.sync();
    EXPECT_EQ(host.sync(defaults), "readyok\n");
}

TEST(Usi, EveryHostsQuirksGetALegalMove) {
    const std::pair<std::string, std::string> quirks[] = {
        {"go depth 2", "startpos"},
        {"\xef\xbb\xbfsetoption name USI_Ponder value true\r\nsetoption name USI_Hash value 8\r\n"
         "usinewgame\r\nposition startpos moves 2e3d\r\ngo btime 0 wtime 0 byoyomi 50\r",
         "startpos 2e3d"},
        {"position  sfen\t4k/5/4P/5/K4 b sPG\ngo depth 2", "4k/5/4P/5/K4 b GPs"},
        {"setoption name UCI_Variant value minishogi\nposition startpos\n"
         "go btime -40 wtime -40 movestogo 30",
         "startpos"},
        {"setoption name USI_Variant value minishogi\nsetoption name usi_analysemode value false\n"
         "position startpos moves\ngo btime 50 wtime 50 binc 10 winc 10 byoyomi 10",
         "startpos"},
        {"gameover lose\nusinewgame\nplease position startpos moves 2e3d\ngo depth 2",
         "startpos 2e3d"},
    };
    Host host;
    host.sync();
    for (const auto &[commands, game] : quirks) {
        std::string reply = host.think(commands);
        EXPECT_PRED2(is_legal_in, game, last_value(reply, "bestmove")) << commands;
        EXPECT_FALSE(contains(reply, "skipped")) << reply;
    }
}

TEST(Usi, TheRightLimitEndsTheSearch) {
    Host host;
    for (const std::string &limits :
         {"wtime 100 btime" + AGES, "btime 100 wtime 100 binc" + AGES + " winc" + AGES,
          "nodes 500 depth 99 movetime" + AGES, "movetime 20 depth 99 nodes" + AGES,
          "depth 2 btime" + AGES + " wtime" + AGES, std::string("depth 0"),
          std::string("nodes -1")})
        EXPECT_PRED2(is_legal_in, OUT_OF_BOOK, host.best_move(MIDDLE_GAME + "go " + limits));
    EXPECT_NE(host.best_move("position startpos\ngo btime 100 wtime" + AGES), "resign");
    EXPECT_EQ(last_value(host.think(MIDDLE_GAME + "go btime 0 wtime 0 depth 6"), "depth"), "6");
}

TEST(Usi, ReportsAreLegalRankedLinesThatEndInTheBestMove) {
    Host host;
    std::string reply =
        host.think("setoption name usi_multipv value 3\n" + MIDDLE_GAME + "go depth 5");
    Strings last;
    for (const std::string &line : lines_of(reply)) {
        if (!starts_with(line, "info depth"))
            continue;
        EXPECT_PRED2(is_legal_in, OUT_OF_BOOK, line.substr(line.find(" pv ") + 4));
        if (starts_with(line, "info depth 5"))
            last.push_back(line);
    }
    ASSERT_EQ(last.size(), 3U) << reply;
    EXPECT_EQ(last_value(last[2], "multipv"), "3");
    EXPECT_GE(stoi(last_value(last[0], "cp")), stoi(last_value(last[2], "cp")));
    EXPECT_EQ(last_value(last[0], "pv"), last_value(reply, "bestmove"));
    EXPECT_PRED2(is_legal_in, OUT_OF_BOOK,
                 last_value(reply, "bestmove") + " " + last_value(reply, "ponder"));
}

TEST(Usi, MatesCountPliesAndALostGameIsResigned) {
    const std::string doomed = "position sfen 4k/5/3G1/5/K4 w G\ngo depth 4";
    Host host;
    EXPECT_CONTAINS(host.think(MATE_IN_ONE + "go depth 3"), "score mate 1 ");
    EXPECT_CONTAINS(host.think(doomed), "score mate -2 ");
    EXPECT_EQ(host.best_move(doomed), "1a2a");
    EXPECT_EQ(host.best_move("setoption name ResignValue value 3000\n" + doomed), "resign");
    EXPECT_EQ(host.best_move("position sfen 4k/4G/4P/5/K4 w - 1\ngo byoyomi" + AGES), "resign");
}

TEST(Usi, SearchmovesNarrowsTheChoice) {
    Host host;
    std::string reply = host.think(MATE_IN_ONE + "go searchmoves 5e4d 5e4d 1a1b depth 3");
    EXPECT_CONTAINS(reply, "bestmove 5e4d");
    EXPECT_CONTAINS(reply, "1a1b");
}

TEST(Usi, PerftListsEachMoveAndDrawShowsThePosition) {
    Host host;
    std::string reply = host.ask("go perft 3", "Nodes searched");
    EXPECT_CONTAINS(reply, "Nodes searched: 2512\n");
    EXPECT_EQ(std::count(reply.begin(), reply.end(), ':'), 14 + 1);
    EXPECT_CONTAINS(host.sync("position startpos moves 2e3d\nd"), "rbsgk/4p/5/P1B2/KGS1R w - 2");
}

TEST(Usi, AFramedGameIsAnsweredInNineByNineSquares) {
    const std::string framed = "position sfen 9/9/6k2/9/6P2/9/2K6/9/9 b Gs 1";
    Host host;
    EXPECT_CONTAINS(host.think(framed + "\ngo depth 3"), "pv G*3d\nbestmove G*3d");
    EXPECT_EQ(host.best_move(framed + " moves G*3d\ngo depth 3"), "resign");
    EXPECT_EQ(host.best_move(MATE_IN_ONE + "go depth 3"), "G*1b");
}

TEST(Usi, ABadPositionIsNamedAndNeverPlayedFrom) {
    const std::pair<std::string, const char *> cases[] = {
        {"startpos moves 2e3d 2e3d", "2e3d"},
        {"sfen 4k/5/5/5/K4 b 3G 1", "golds"},
        {"", "startpos"},
        {"startpos moves 7g7f", "5x5"},
        {"sfen lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1", "5x5"},
        {"sfen 9/9/6k2/9/6P2/9/2K6/9/9 b Gs 1 moves 7g8g", "7g8g"},
        {"startpos" + std::string(1 << 20, ' ') + "moves 2e3d", "limit"},
    };
    Host host;
    host.sync();
    for (const auto &[position, cause] : cases) {
        std::string reply = host.sync("position " + position);
        EXPECT_PRED2(starts_with, reply, "info string");
        EXPECT_CONTAINS(reply, cause);
        EXPECT_EQ(host.best_move("go depth 2"), "resign");
        EXPECT_EQ(host.best_move(MATE_IN_ONE + "go depth 2"), "G*1b");
    }
}

TEST(Usi, NonsenseIsNamedAndSkipped) {
    Host host;
    for (auto [command, named] : {std::pair{"dance", "dance"},
                                  {"setoption name No Such Option value 3", "No Such Option"},
                                  {"setoption name Threads value many", "many"},
                                  {"setoption name MultiPV value -5", "MultiPV"},
                                  {"setoption name USI_Ponder value 100%s", "100%s"},
                                  {"setoption name Search value oracle", "oracle"},
                                  {"setoption name UCI_Variant value chess", "chess"},
                                  {"go depth abc\nstop", "depth, which needs a number, not \"abc"},
                                  {"go nodes depth 1\nstop", "nodes, which needs a number\n"},
                                  {"go mate soon\nstop", "soon"},
                                  {"go depht 5\nstop", "depht"},
                                  {"go ponder\nponderhit btime x\nstop", "btime"}})
        EXPECT_CONTAINS(host.sync(command), named);
    EXPECT_EQ(last_value(host.think("go quickly depth 2"), "depth"), "2");
    Random random = random_stream(1, 0);
    std::string noise = "setoption\nsetoption name\nsetoption value\n\n";
    for (int i = 0; i < 20000; i++)
        noise += (char)random_bits(&random);
    host.sync(noise);
    EXPECT_EQ(host.best_move(MATE_IN_ONE + "go depth 2"), "G*1b");
}

TEST(Usi, AHashTooLargeFallsBackAndSaysSo) {
    if (is_sanitized())
        GTEST_SKIP() << "a sanitizer cannot run under a memory limit";
    Host host({"sh", "-c", "ulimit -v 200000 && exec \"$0\"", engine_path()});
    EXPECT_CONTAINS(host.sync("setoption name USI_Hash value 1024"), "1024 MB");
    EXPECT_EQ(host.best_move(MATE_IN_ONE + "go depth 2"), "G*1b");
}

TEST(Usi, HoldsUnder32MegabytesBesideItsHash) {
    if (is_sanitized())
        GTEST_SKIP() << "a sanitizer has its own memory";
    Host host;
    host.think("setoption name USI_Hash value 16\n" + MIDDLE_GAME + "go nodes 20000");
    std::string status = read_file("/proc/" + std::to_string(host.id()) + "/status");
    EXPECT_LT(stoi(last_value(status, "VmHWM:")), (16 + 32) * 1024);
}

TEST(Usi, TheEndOfInputFinishesBoundedSearchesAndEndsTheRest) {
    Finished run = run_engine({}, MIDDLE_GAME + "go depth 7\n" + MATE_IN_ONE + "go depth 2");
    EXPECT_CONTAINS(run.out, "info depth 7");
    EXPECT_EQ(count_lines(run.out, "bestmove"), 2U);
    EXPECT_EQ(last_value(run.out, "bestmove"), "G*1b");
    for (const std::string &ending : Strings{"go infinite", "go ponder", "go depth 99\nquit",
                                             "go perft 20\nquit", "go infinite\ngo infinite"})
        EXPECT_EQ(run_engine({}, MIDDLE_GAME + ending + "\n").status, 0) << ending;
}

TEST(Ponder, NoAnswerComesBeforeTheHostAsks) {
    Host host;
    for (auto [go, release] : {std::pair{"go infinite", "stop"},
                               {"go ponder btime 0 wtime 0 byoyomi 1", "ponderhit"},
                               {"go ponder", "ponderhit"},
                               {"go ponder depth 9", "gameover win"}}) {
        std::string before = host.ask(MATE_IN_ONE + go, "info depth 9");
        EXPECT_FALSE(contains(before + host.sync(), "bestmove")) << go;
        EXPECT_EQ(host.best_move(release), "G*1b");
    }
}

TEST(Ponder, TheAnswerOfAnEndedGameComesBeforeReadyok) {
    Host host;
    for (int i = 0; i < 5; i++)
        EXPECT_CONTAINS(host.sync(MIDDLE_GAME + "go ponder\ngameover win"), "bestmove");
}

TEST(Ponder, EachGoGetsExactlyOneAnswerHoweverFastCommandsCome) {
    std::string script = "stop\nponderhit\n" + MIDDLE_GAME;
    for (int round = 0; round < 10; round++)
        script += "go ponder byoyomi" + AGES + "\nstop\nstop\nisready\ngo ponder nodes 50\n" +
                  "ponderhit\nusinewgame\nsetoption name USI_Hash value " +
                  std::to_string(1 + round % 2) + "\n";
    Finished run = run_engine({}, script);
    EXPECT_EQ(run.status, 0) << run.err;
    EXPECT_EQ(count_lines(run.out, "bestmove"), 20U);
    EXPECT_EQ(count_lines(run.out, "bestmove resign"), 0U);
}

TEST(Threads, PlayAGameOverUsiAsTheirNumberChanges) {
    Host host;
    std::string game = OUT_OF_BOOK + " moves";
    for (int ply = 0; ply < 12 && game_outcome(game_from(game).get()).ending == NOT_ENDED; ply++) {
        std::string move = host.best_move("setoption name Threads value " +
                                          std::to_string(2 + ply / 4) + "\nposition " + game +
                                          (ply % 2 ? "\ngo nodes 5000" : "\ngo byoyomi 50"));
        ASSERT_PRED2(is_legal_in, game, move);
        game += " " + move;
    }
    Finished run = host.finish();
    EXPECT_EQ(run.status, 0) << run.err;
}

// A helper that got deeper has the last word, which happens in about every other search.
TEST(Threads, TheLastLineTellsHowFullTheTableIs) {
    Host host;
    host.think("setoption name Threads value 4\nsetoption name USI_Hash value 1\ngo depth 1");
    for (int search = 0; search < 8; search++)
        EXPECT_NE(last_value(host.think("usinewgame\ngo nodes 60000"), "hashfull"), "0");
}

TEST(ChoiceOfWeights, NamedComeBeforeLearnedAndLearnedBeforeBuiltIn) {
    const std::string linear = data_path("weights-v1-linear.gz");
    const std::string network = data_path("weights-v1-nnue.gz");
    TempFolder folder, elsewhere;
    std::string engine = folder.write("engine", read_file(engine_path()));
    ASSERT_EQ(chmod(engine.c_str(), 0700), 0);
    auto announced = [](Host &&host, const std::string &commands = "") {
        return last_value(host.sync(commands), "checksum");
    };
    elsewhere.write("weights.gz", read_file(network));
    EXPECT_EQ(announced(Host({engine}, elsewhere.path())), checksum_of("builtin") + ")");
    folder.write("weights.gz", read_file(linear));
    EXPECT_EQ(announced(Host({engine}, elsewhere.path())), checksum_of(linear) + ")");
    EXPECT_EQ(announced(Host({engine, "--weights", network})), checksum_of(network) + ")");
    std::string spaced = folder.write("my 五葉  value.gz", read_file(network));
    for (const std::string &value : {spaced + " \r", '"' + spaced + '"'})
        EXPECT_EQ(announced(Host({engine}), "setoption name evalfile value " + value),
                  checksum_of(network) + ")");
    folder.write("weights.gz", "damaged");
    EXPECT_CONTAINS(Host({engine}).sync(), "weights.gz is not");
}

TEST(ChoiceOfWeights, ABareNameIsFoundBesideTheEngine) {
    TempFolder folder;
    std::filesystem::copy_file(engine_path(), folder.path("engine"));
    folder.write("mine.gz", read_file(data_path("weights-v1-nnue.gz")));
    EXPECT_CONTAINS(Host({folder.path("engine")}).sync("setoption name EvalFile value mine.gz"),
                    "weights: " + folder.path("mine.gz"));
}

TEST(ChoiceOfWeights, AFileThatCannotBeUsedIsNamed) {
    TempFolder folder;
    std::string whole = read_file(data_path("weights-v1-nnue.gz"));
    Host host;
    for (const std::string &path : {folder.path("missing"), folder.write("foreign", "text"),
                                    folder.write("cut", whole.substr(0, whole.size() / 2))}) {
        EXPECT_CONTAINS(host.sync("setoption name EvalFile value " + path), path);
        for (const Strings &arguments :
             {Strings{"--weights", path}, {"weights", path}, {"bench", "--weights", path}}) {
            Finished run = run_engine(arguments);
            EXPECT_EQ(run.status, EXIT_BAD_FILE);
            EXPECT_EQ(lines_of(run.err).size(), 1U);
            EXPECT_CONTAINS(run.err, path);
        }
    }
}

TEST(Program, EverySubcommandHasHelpAndRefusesAnUnknownFlag) {
    std::string help = run_engine({"--help"}).out;
    Strings rows = lines_of(help.substr(help.find("Subcommands")));
    size_t row = 1;
    for (; !rows.at(row).empty(); row++) {
        std::string name = words_of(rows[row])[0];
        Finished asked = run_engine({name, "--help"}), mistaken = run_engine({name, "--bogus"});
        EXPECT_EQ(asked.status, 0) << name;
        EXPECT_CONTAINS(asked.out, "Example");
        EXPECT_EQ(mistaken.status, EXIT_BAD_FLAG) << name;
        EXPECT_EQ(lines_of(mistaken.err).size(), 1U) << name;
    }
    EXPECT_GT(row, 3U);
    EXPECT_EQ(run_engine({"bogus"}).status, EXIT_BAD_FLAG);
    EXPECT_CONTAINS(run_engine({}, "", {"GOYO_SIMD=mmx"}).err, "mmx");
}

TEST(Program, BenchCountsTheSameNodesWithTheScalarKernels) {
    auto last_line = [](const std::string &kernels) {
        Finished run = run_engine({"bench", "--depth", "4"}, "", {"GOYO_SIMD=" + kernels});
        return words_of(lines_of("\n" + run.out).back());
    };
    Strings fastest = last_line(""), scalar = last_line("scalar");
    ASSERT_EQ(fastest.size(), 4U);
    EXPECT_EQ(scalar, (Strings{fastest[0], "nodes", scalar.at(2), "nps"}));
}
