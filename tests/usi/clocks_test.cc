// Clocks as each kind of host means them. No test here measures time.
#include "usi/host.h"

extern "C" {
#include "base/memory.h"
#include "base/os/thread.h"
#include "search/timer.h"
#include "usi/job.h"
}

namespace {

const std::string AGES = " 36000000000";
const std::string ONE_PLY = "startpos moves 2e3d", TWO_PLIES = ONE_PLY + " 4a3b";

class Clocks : public testing::Test {
  protected:
    Clocks() {
        setting->options = options_default();
    }

    Budget go(const std::string &game, const std::string &words) {
        setting->game = *game_from(game);
        job.reset(job_parse(words.c_str(), setting.get()));
        request = {&job->setting.game, job->limits};
        request.signals = &job->signals;
        timer = timer_start(&request);
        return timer.budget;
    }

    Budget ponderhit(const std::string &words) {
        job_ponderhit(job.get(), words.c_str(), &setting->clocks);
        timer_expired(&timer, 0);
        EXPECT_EQ(timer_start(&request).budget.most, timer.budget.most) << "a search begun late";
        return timer.budget;
    }

    // Whether a move with 250 ms on the clock would take more, given what has been said so far.
    bool spends_increment() {
        return go("startpos", "btime 250 wtime 250 binc 5000 winc 5000").most > 250;
    }

    std::unique_ptr<Setting> setting = std::make_unique<Setting>();
    std::unique_ptr<Job, void (*)(void *)> job{nullptr, memory_free};
    Request request = {};
    Timer timer = {};
};

} // namespace

TEST_F(Clocks, TheIncrementIsSpentOnceAClockShowsThatItMayBe) {
    const std::tuple<std::string, std::string, bool> cases[] = {
        {ONE_PLY, "btime 2000 wtime 0", true},
        {ONE_PLY, "btime 700 wtime 2000", true},
        {TWO_PLIES, "btime 2000 wtime 999", true},
        {"startpos", "btime 0 wtime 0", true},
        {"startpos", "btime 700 wtime 700", false},
        {ONE_PLY, "btime 2000 wtime 700", false},
        {TWO_PLIES, "ponder btime 2000 wtime 700", false},
        {"sfen rbsgk/4p/5/P4/KGSBR w - 1 moves 4a3b", "btime 700 wtime 2000", false},
        {TWO_PLIES, "btime 1000 wtime 1000", false},
        {TWO_PLIES, "btime 2000 wtime -40", false},
        {TWO_PLIES, "btime 2000", false},
        {TWO_PLIES, "btime 0 wtime 0 byoyomi 500", false},
        {TWO_PLIES, "btime 0 wtime 0 depth 5", false},
    };
    for (const auto &[game, clocks, shown] : cases) {
        setting->clocks = {};
        go(game, clocks + " binc 1000 winc 1000");
        EXPECT_EQ(spends_increment(), shown) << game << ": " << clocks;
    }
}

TEST_F(Clocks, AnOptionTellsOutright) {
    options_set(&setting->options, "name SpendIncrement value always");
    EXPECT_TRUE(spends_increment());
    options_set(&setting->options, "name SpendIncrement value never");
    EXPECT_LT(go(ONE_PLY, "btime 700 wtime 0 binc 1000 winc 1000").most, 10);
    EXPECT_GT(go("startpos", "btime 0 wtime 0 binc 5000 winc 5000").most, 1000);
}

TEST_F(Clocks, AGameAtTheCeilingIsNeverLostOnTimeNorPlayedInHaste) {
    for (auto [start, increment_first] :
         {std::pair{0, true}, {1000, true}, {60000, true}, {300, false}, {60000, false}}) {
        setting->clocks = {};
        int64_t clock = start;
        for (int move = 0; move < 100; move++) {
            Budget budget =
                go(move == 0 ? "startpos" : TWO_PLIES,
                   "btime " + std::to_string(clock) + " wtime 9000 binc 1000 winc 1000");
            clock -= (int64_t)budget.most + job->limits.delay;
            ASSERT_GE(clock + (increment_first ? 1000 : 0), 0) << start << ", move " << move;
            ASSERT_GT(budget.target, move > 0 || increment_first ? 500 : 100) << start;
            clock += 1000;
        }
    }
}

// minishogi_server names no clock when it asks to ponder, and after a hit it sends none.
TEST_F(Clocks, TheRememberedOneIsSafeYetDoesNotDwindleAway) {
    double clock = 60000;
    std::string words = "btime 60000 wtime 60000 binc 1000 winc 1000";
    for (int move = 0; move < 30; move++, words = "ponder") {
        Budget budget = go("startpos", words);
        ASSERT_LT(budget.most, clock) << move;
        EXPECT_GT(budget.target, move < 5 ? 1500 : 800) << move;
        clock += 1000 - budget.most;
    }
}

TEST_F(Clocks, PonderhitReplacesThoseThatItNames) {
    go(TWO_PLIES, "ponder");
    EXPECT_EQ(ponderhit("btime 0 wtime 0 byoyomi 5000").least, 4970);
    go(TWO_PLIES, "ponder btime 900000 wtime 900000 byoyomi 1000");
    EXPECT_EQ(ponderhit("btime 0 wtime 0").most, 970);
    EXPECT_EQ(ponderhit("btime 900000 wtime 0").most, 970) << "it is no longer pondering";
    go(TWO_PLIES, "ponder btime 900000 wtime 900000");
    EXPECT_LT(ponderhit("btime 300 wtime 900000").most, 270);
    EXPECT_LT(go(TWO_PLIES, "ponder").most, 270) << "they are remembered";
    EXPECT_GT(ponderhit("btime 0 wtime 900000 binc 1000 winc 1000").most, 500);
}

TEST_F(Clocks, ATimedSearchStartsNoMoreThreadsThanCores) {
    for (const char *timed : {"byoyomi 100", "movetime 100", "ponder"}) {
        go("startpos", timed);
        EXPECT_EQ(threads_for(&request, MAX_THREADS), core_count()) << timed;
    }
    go("startpos", "infinite");
    EXPECT_EQ(threads_for(&request, MAX_THREADS), MAX_THREADS);
}

TEST(HostsClocks, EveryPlayerKeepsToThoseOfPonderhit) {
    Host host;
    host.sync("setoption name USI_OwnBook value false\nposition " + TWO_PLIES);
    for (const std::string player : {"alphabeta", "puct"}) {
        host.ask("setoption name Search value " + player + "\ngo ponder btime" + AGES + " wtime" +
                     AGES,
                 "info depth");
        EXPECT_NE(host.best_move("ponderhit btime 100 wtime" + AGES), "resign");
    }
}

TEST(HostsClocks, ANewGameForgetsWhatTheLastOneShowed) {
    Host host;
    host.think("setoption name USI_OwnBook value false\ngo btime 0 wtime 0 binc 10 winc 10");
    EXPECT_NE(host.best_move("usinewgame\ngo btime 50 wtime 50 binc" + AGES + " winc" + AGES),
              "resign");
}
