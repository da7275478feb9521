#include "search/searching.h"

extern "C" {
#include "eval/builtin.h"
#include "match/arena.h"
#include "match/command.h"
#include "match/quirks.h"
}

namespace {

double mean_score(const Pairs &pairs) {
    double points = 0;
    for (int i = 0; i < PAIR_OUTCOMES; i++)
        points += i * (double)pairs.counts[i];
    return points / 4 / (double)pair_count(&pairs);
}

// Adds a pair from an opening that favours one colour, between players `elo` apart.
void add_simulated_pair(double elo, Random *random, Pairs *pairs) {
    double score = 1 / (1 + std::pow(10, -elo / 400)), bias = 0.3 * random_unit(random);
    int wins = (random_unit(random) < score + bias) + (random_unit(random) < score - bias);
    pairs->counts[(size_t)wins * 2]++;
}

std::string go_command(Limits limits, unsigned quirks) {
    OwnedBuffer out;
    buffer_append_text(&out, "go");
    write_go_limits(&limits, SENTE, quirks, &out);
    return out.text();
}

// The second seat searches less, and both have noise.
struct Duel {
    OwnedWeights weights =
        noisy_weights(model_named("linear"), model_named("linear")->default_shape);
    Seat seats[2] = {};
    Match match = {};

    Duel() {
        for (Seat &seat : seats) {
            seat.setup.weights = weights.get();
            seat.setup.noise = 30;
        }
        seats[0].control.depth = 3;
        seats[1].control.depth = 1;
        match.seats = seats;
        match.seat_count = 2;
        match.games = 30;
    }

    Tally play(int threads, const Spectator *spectator = nullptr) {
        Tally tally;
        match.concurrency = threads;
        EXPECT_TRUE(arena_duel(&match, spectator, &tally, nullptr));
        return tally;
    }
};

bool same(const Tally &a, const Tally &b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

} // namespace

// The expected values come from a separate program, which searched for the most likely
// distribution directly and took its normal quantiles from a library.
TEST(Statistics, AgreesWithWorkedValues) {
    const struct {
        Pairs pairs;
        Sprt sprt;
        double elo, low, high, superiority, llr;
    } cases[] = {
        {{{20, 45, 210, 70, 35}}, {0, 10}, 25.1874, 8.9418, 41.5437, 0.99882, 2.88029},
        {{{310, 12, 905, 9, 264}}, {-5, 5}, -11.0058, -21.9431, -0.0902, 0.02407, -3.53832},
        {{{3, 1, 10, 2, 14}}, {0, 50}, 140.3505, 50.6291, 253.0050, 0.99918, 2.33841}};
    for (const auto &worked : cases) {
        Rating rating = rating_of(mean_score(worked.pairs), &worked.pairs);
        EXPECT_NEAR(rating.elo, worked.elo, 1e-3);
        EXPECT_NEAR(rating.low, worked.low, 1e-3);
        EXPECT_NEAR(rating.high, worked.high, 1e-3);
        EXPECT_NEAR(rating.superiority, worked.superiority, 1e-4);
        SprtState state = sprt_state(&worked.sprt, &worked.pairs);
        EXPECT_NEAR(state.llr, worked.llr, 1e-4);
        EXPECT_NEAR(state.upper, std::log(19), 1e-9);
        EXPECT_EQ(state.verdict, worked.llr < -3 ? SPRT_FAILED : SPRT_UNDECIDED);
    }
}

TEST(Statistics, PairsThatAllEndAlikeStillLeaveDoubt) {
    Pairs level = {{0, 0, 5, 0, 0}}, won = {{0, 0, 0, 0, 5}};
    EXPECT_NEAR(rating_of(0.5, &level).high, 168.7, 0.1);
    EXPECT_NEAR(rating_of(1, &won).low, 34.3, 0.1);
    EXPECT_EQ(rating_of(1, &won).elo, 1200);
    Sprt sprt = {0, 10};
    EXPECT_EQ(sprt_state(&sprt, &won).verdict, SPRT_UNDECIDED);
}

TEST(Statistics, DroppingAGameNeverRaisesTheLowerBound) {
    double before = 1200;
    for (int split = 0; split <= 50; split++) {
        Pairs pairs = {{0, 0, split, 0, 50 - split}};
        double low = rating_of(mean_score(pairs), &pairs).low;
        EXPECT_LT(low, before) << split;
        before = low;
    }
}

TEST(Statistics, SimulatedMatchesShowTheStatedErrorRates) {
    const int runs = 1000;
    Random random = random_stream(1, 0);
    Sprt sprt = {0, 50};
    int false_passes = 0, false_failures = 0, missed = 0;
    for (int run = 0; run < runs; run++) {
        for (double truth : {sprt.elo0, sprt.elo1}) {
            Pairs pairs = {};
            SprtVerdict verdict = SPRT_UNDECIDED;
            for (; verdict == SPRT_UNDECIDED; verdict = sprt_state(&sprt, &pairs).verdict)
                add_simulated_pair(truth, &random, &pairs);
            false_passes += truth == sprt.elo0 && verdict == SPRT_PASSED;
            false_failures += truth == sprt.elo1 && verdict == SPRT_FAILED;
        }
        Pairs pairs = {};
        for (int i = 0; i < 200; i++)
            add_simulated_pair(30, &random, &pairs);
        Rating rating = rating_of(mean_score(pairs), &pairs);
        missed += rating.low > 30 || rating.high < 30;
    }
    for (int errors : {false_passes, false_failures, missed})
        EXPECT_NEAR(errors, 0.05 * runs, 21); // three standard deviations
}

TEST(Standings, EveryPairingGetsItsGamesWithBothColours) {
    for (bool gauntlet : {false, true}) {
        Match match = {nullptr, 4, 5, gauntlet};
        std::map<std::pair<int, int>, int> meetings;
        for (int64_t number = 0; number < total_games(&match); number++) {
            Fixture fixture = fixture_of(&match, number);
            meetings[{fixture.seats[SENTE], fixture.seats[GOTE]}]++;
        }
        EXPECT_EQ(meetings.size(), gauntlet ? 6U : 12U);
        for (const auto &[seats, count] : meetings)
            EXPECT_EQ(count, seats.first < seats.second ? 3 : 2);
    }
}

TEST(Standings, GamesThatEndEarlyWaitTheirTurn) {
    Match match = {nullptr, 2, 10};
    auto standings = std::make_unique<Standings>();
    for (int number : {3, 1, 2, 5})
        standings_add(standings.get(), &match, number, {{BY_MATE, GOTE}, 10});
    EXPECT_EQ(standings->counted, 0);
    standings_close(standings.get(), &match);
    EXPECT_EQ(standings->counted, 4);
    Tally second = standings_of_seat(standings.get(), &match, 1);
    EXPECT_EQ(second.by_color[SENTE].of[LOSS], 3);
    EXPECT_EQ(second.by_color[GOTE].of[WIN], 1);
    EXPECT_EQ(pair_count(&second.pairs), 1);
}

TEST(Arena, RepeatsExactlyOnAnyNumberOfThreads) {
    Duel duel;
    Tally tally = duel.play(1);
    EXPECT_EQ(tally.games, 30);
    EXPECT_GT(tally_rating(&tally).low, 0);
    EXPECT_TRUE(same(duel.play(3), tally));
    duel.match.seed = 1;
    EXPECT_FALSE(same(duel.play(1), tally));
}

TEST(Arena, ATestStopsAtTheSameGameOnAnyNumberOfThreads) {
    Duel duel;
    duel.match.games = 1000;
    duel.match.sprt = {0, 100};
    Tally tally = duel.play(1);
    EXPECT_LT(tally.games, 200);
    EXPECT_EQ(sprt_state(&duel.match.sprt, &tally.pairs).verdict, SPRT_PASSED);
    EXPECT_TRUE(same(duel.play(4), tally));
}

TEST(Arena, ASpectatorCanStopThreadsInMidSearch) {
    Duel duel;
    duel.seats[0].control = duel.seats[1].control = {0, 0, 0, 1000000000};
    Spectator impatient = {};
    impatient.progress = [](void *, const Standings *) { return false; };
    EXPECT_EQ(duel.play(2, &impatient).games, 0);
}

TEST(Openings, TheBuiltInOnesAreManyDistinctAndPlayable) {
    Openings openings = {};
    ASSERT_TRUE(openings_builtin(&openings, 0, nullptr));
    std::set<uint64_t> keys;
    auto game = std::make_unique<Game>();
    for (int i = 0; i < openings.count; i++) {
        openings_get(&openings, i, game.get());
        EXPECT_GE(game->length, 4);
        EXPECT_EQ(game_outcome(game.get()).ending, NOT_ENDED);
        keys.insert(game->now.key);
    }
    EXPECT_GE(openings.count, 1000);
    EXPECT_EQ((int)keys.size(), openings.count);
    openings_free(&openings);
}

// A stronger network can find that most are decided. They must then be made again.
TEST(Openings, TheBuiltInNetworkFindsMostOfThemLevel) {
    Openings openings = {};
    ASSERT_TRUE(openings_builtin(&openings, 1, nullptr));
    OwnedWeights weights(weights_builtin(nullptr));
    TestSearcher search(weights.get());
    auto game = std::make_unique<Game>();
    search.request.game = game.get();
    search.request.limits.nodes = 2000;
    int level = 0;
    for (int i = 0; i < 40; i++) {
        openings_get(&openings, i, game.get());
        level +=
            abs(searcher_run(search.searcher, &search.setup, &search.request).line.score) < 600;
    }
    EXPECT_GE(level, 28);
    openings_free(&openings);
}

TEST(Openings, TheCommandRepeatsAndSaysWhenItRunsOut) {
    Strings command = {"openings", "--count", "15", "--nodes", "200", "--window", "10000"};
    Finished made = run_engine(command);
    EXPECT_EQ(lines_of(made.out).size(), 15U);
    EXPECT_EQ(run_engine(command).out, made.out);
    command.insert(command.end(), {"--plies", "1", "--count", "500"});
    EXPECT_CONTAINS(run_engine(command).err, "found only");
}

TEST(Quirks, EachEngineGetsLimitsThatItUnderstands) {
    Limits increment = {true, {1000, 2000}, {10, 20}}, byoyomi = {true, {0, 0}, {0, 0}, 300};
    Limits fixed = {};
    fixed.move_time = 50;
    unsigned old_stockfish = quirks_of_name("Fairy-Stockfish 11.1 LB 64");
    EXPECT_EQ(go_command(increment, quirks_of_name("Fairy-Stockfish 110726")),
              "go btime 1000 wtime 2000 binc 10 winc 20");
    EXPECT_EQ(go_command(increment, old_stockfish), "go btime 2000 wtime 1000 binc 20 winc 10");
    EXPECT_EQ(go_command(increment, QUIRKS_OF_SSP), "go btime 1000 wtime 2000 byoyomi 10");
    EXPECT_EQ(go_command(byoyomi, 0), "go btime 0 wtime 0 byoyomi 300");
    EXPECT_EQ(go_command(byoyomi, old_stockfish), "go movetime 300");
    EXPECT_EQ(go_command(fixed, QUIRKS_OF_SSP), "go btime 0 wtime 0 byoyomi 50");
    OwnedBuffer out;
    write_position_command(game_from("startpos moves 1e1b 1a1b P*4b").get(),
                           quirks_of_name("Sjaak II 1.4.1"), &out);
    EXPECT_EQ(out.text(), "position startpos moves 1e1b 1a1b P@4b");
}

TEST(Command, SplitsAtSpacesOutsideQuotes) {
    Command command;
    ASSERT_TRUE(
        command_parse(R"(wine 'a b'\ c "it's" C:\x\SSP.EXE $HOME)", nullptr, &command, nullptr));
    EXPECT_EQ(Strings(command.words, command.words + 5),
              (Strings{"wine", "a b c", "it's", R"(C:\x\SSP.EXE)", "$HOME"}));
    EXPECT_EQ(command.quirks, QUIRKS_OF_SSP);
    EXPECT_FALSE(command_parse("a 'b", nullptr, &command, nullptr));
    EXPECT_FALSE(command_parse(" ", nullptr, &command, nullptr));
}
