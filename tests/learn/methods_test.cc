// The methods of docs/methods.md, mostly through the real program.
#include "learn/killing.h"
#include "support/weights.h"

extern "C" {
#include "eval/models/move_features.h"
#include "learn/method.h"
#include "learn/options/options.h"
#include "learn/play/inputs.h"
#include "learn/play/selfplay.h"
#include "learn/train/learner.h"
#include "record/writer.h"
}

#include <numeric>
#include <sys/stat.h>
#include <unistd.h>

namespace {

// Quick settings for each method, on a small model.
const std::map<std::string, std::string> QUICK = {
    {"winrate", "--model squares --playouts 1 --max-plies 40 --batch 4"},
    {"tdmc", "--model squares --playouts 1 --max-plies 40 --batch 4"},
    {"triplet", "--model deeppink --shape 32,32,32 --teacher-nodes 1 --reuse 1 --batch 4"},
    {"fragments", "--model giraffe --nodes 10 --batch 4 --minibatch 32"},
    {"imitate", "--shape 32,32 --teacher-nodes 1 --reuse 1 --batch 4"},
    {"policy-gradient",
     "--shape 32,32 --batch 2 --rival-every 2 --max-plies 30 --judge builtin --judge-tc depth=1"},
};

std::string quick(const std::string &method, const std::string &flags) {
    return "--method " + method + " --from zero --no-match --report-games 0 " + QUICK.at(method) +
           " " + flags;
}

Strings learn_words(const TempFolder &folder, const std::string &flags) {
    Strings words = words_of("learn " + flags);
    words.insert(words.end(), {"--out", folder.path("out.gz")});
    return words;
}

Finished learn(const std::string &flags, const Strings &environment = {}) {
    return run_engine(learn_words(TempFolder(), flags), "", environment);
}

std::string checksum_in(const Finished &run) {
    size_t at = run.out.rfind("checksum ");
    if (run.status != 0 || at == std::string::npos)
        throw std::runtime_error(run.out + run.err);
    return run.out.substr(at, 25);
}

// A column of a run's log.
std::vector<double> logged(const TempFolder &folder, const std::string &column) {
    std::vector<Strings> rows;
    for (std::string line : lines_of(read_file(folder.path("out.gz.csv")))) {
        rows.emplace_back();
        std::istringstream cells(line);
        for (std::string cell; std::getline(cells, cell, ',');)
            rows.back().push_back(cell);
    }
    size_t index = std::find(rows[0].begin(), rows[0].end(), column) - rows[0].begin();
    std::vector<double> values;
    for (size_t row = 1; row < rows.size(); row++)
        values.push_back(std::stod(rows[row].at(index)));
    return values;
}

std::string games_as(RecordFormat format, int first, int count) {
    OwnedBuffer text;
    auto record = std::make_unique<Record>();
    for (int seed = first; seed < first + count; seed++) {
        record_set_game(record.get(), random_game(seed, 10).get());
        record_write(record.get(), {format}, seed > first, &text);
    }
    record_free(record.get());
    return text.text();
}

// A run's parts, for looking at single episodes.
struct Classroom {
    explicit Classroom(const std::string &flags) : words(words_of("learn " + flags)) {
        std::vector<char *> argv;
        for (std::string &word : words)
            argv.push_back(word.data());
        Error error = {};
        if (settings_read((int)argv.size(), argv.data(), &settings, &start) != FLAGS_PARSED ||
            !inputs_open(&settings, &error))
            throw std::runtime_error(flags + error.text);
        actor = actor_create(&settings, nullptr);
    }
    ~Classroom() {
        buffer_free(&episode.data);
        actor_destroy(actor);
        weights_destroy(start);
        inputs_close(&settings);
        settings_free(&settings);
    }
    Classroom(const Classroom &) = delete;
    Classroom &operator=(const Classroom &) = delete;

    std::vector<Sample> play(int game) {
        actor_play(actor, game, {start}, &episode);
        const auto *samples = (const Sample *)episode.data.data;
        return {samples, samples + episode.data.size / sizeof(Sample)};
    }

    double value_of(const Sample &sample) const {
        Position position;
        position_restore(&position, &sample.packed);
        return std::tanh(weights_value(start, &position));
    }

    // The method's measure on the last episode, and the weights after learning from it.
    std::pair<double, OwnedWeights> learn() const {
        Learner *learner = learner_create(&settings, start, nullptr);
        double measure = settings.method->learn(learner, &episode, 1);
        OwnedWeights after(weights_copy(learner->weights));
        learner_destroy(learner);
        return {measure, std::move(after)};
    }

    Strings words;
    Settings settings = {};
    Weights *start = nullptr;
    Actor *actor;
    Episode episode = {};
};

} // namespace

TEST(Methods, ASeedGivesTheSameWeightsOnAnyThreadsAndKernels) {
    for (const auto &[method, flags] : QUICK) {
        // In 12 games the policy gradient leaves its weights as they were.
        std::string games = method == "policy-gradient" ? "--games 24" : "--games 12";
        std::string first = checksum_in(learn(quick(method, games + " --threads 1")));
        EXPECT_EQ(checksum_in(learn(quick(method, games + " --threads 3"), {"GOYO_SIMD=scalar"})),
                  first)
            << method;
        EXPECT_NE(checksum_in(learn(quick(method, "--games 0"))), first) << method;
    }
}

TEST(Methods, AKilledRunResumesToTheSameWeights) {
    for (const char *method : {"imitate", "policy-gradient"}) {
        TempFolder folder;
        std::string flags = quick(method, "--games 200 --checkpoint-every 20 --threads 1");
        Finished resumed =
            resume_after_kill(learn_words(folder, flags), folder.path("out.gz"), 200);
        EXPECT_EQ(checksum_in(resumed), checksum_in(learn(flags))) << method;
    }
}

TEST(Methods, TdmcWithoutLambdaAndGammaIsWinrate) {
    std::string winrate = checksum_in(learn(quick("winrate", "--games 40")));
    EXPECT_EQ(checksum_in(learn(quick("tdmc", "--games 40 --lambda 0 --gamma 0"))), winrate);
    EXPECT_NE(checksum_in(learn(quick("tdmc", "--games 40"))), winrate);
}

TEST(Methods, TdmcTargetsFollowTheFormula) {
    const std::string flags = " --model linear --from zero --playouts 3 --gamma 0.6";
    Classroom rates("--method winrate" + flags), tdmc("--method tdmc --lambda 0.3" + flags);
    std::vector<Sample> r = rates.play(1), targets = tdmc.play(1);
    ASSERT_EQ(targets.size(), r.size());
    ASSERT_NE(tdmc.episode.summary.winner, NO_COLOR);
    auto for_sente = [](const Sample &at, double x) {
        return (at.packed.side ? 1 - x : 1 + x) / 2;
    };
    double g = tdmc.episode.summary.winner == SENTE, v = g;
    for (size_t t = r.size(); t-- > 0;) {
        g = 0.4 * for_sente(r[t], r[t].number) + 0.6 * (0.7 * v + 0.3 * g);
        v = for_sente(r[t], tdmc.value_of(r[t]));
        ASSERT_NEAR(for_sente(r[t], targets[t].number), g, 1e-5) << t;
    }
}

// With λ = 1 every leaf aims at the last value, so all targets are the same but for the sign.
TEST(Methods, AFragmentIsShortAndEndsOnItsLastValue) {
    Classroom room("--method fragments --model linear --from zero --lambda 1 --fragment 6");
    size_t longest = 0;
    for (int game = 0; game < 10; game++) {
        std::vector<Sample> samples = room.play(game);
        longest = std::max(longest, samples.size());
        EXPECT_EQ(room.episode.summary.scale_curvature, 0);
        const Choice &last = room.actor->choice;
        for (const Sample &sample : samples)
            ASSERT_NEAR(sample.packed.side == last.position.side ? sample.number : -sample.number,
                        std::tanh(last.options[last.chosen].value), 1e-5);
    }
    EXPECT_EQ(longest, 5U);
}

// One plain step moves the weights by the gradient, so the loss falls by its squared length.
TEST(Methods, TripletAndImitateDescendTheirOwnLoss) {
    for (const char *method : {"triplet", "imitate"}) {
        Classroom room(quick(method, "--optimiser sgd --step 0.00005 --test-share 0"));
        auto count = (double)room.play(0).size();
        auto [before, moved] = room.learn();
        double squares = 0;
        size_t rollout = moved->model->gives_moves ? MOVE_FEATURES : 0; // has a loss of its own
        for (size_t i = 0; i < moved->count - rollout; i++)
            squares += std::pow(moved->parameters[i] - room.start->parameters[i], 2);
        std::copy_n(moved->parameters, moved->count, room.start->parameters);
        double expected = squares / 0.00005 / count;
        EXPECT_NEAR(before - room.learn().first, expected, 0.05 * expected) << method;
    }
}

TEST(Methods, ImitationLearnsTrainingGamesAndNeverSeesHeldOutOnes) {
    TempFolder folder;
    std::string records = folder.write("random.usi", games_as(FORMAT_USI, 0, 40));
    std::string flags = "--games 800 --batch 16 --step 0.02 --test-share 0.5 --records " + records;
    checksum_in(run_engine(learn_words(folder, quick("imitate", flags))));
    EXPECT_GT(logged(folder, "agreement").back(), 0.6);
    EXPECT_LT(logged(folder, "held_out_agreement").back(), 0.25);
}

TEST(Methods, PolicyGradientLearnsToBeatItsFirstCheckpoint) {
    TempFolder folder;
    std::string material = folder.path("material.gz");
    checksum_in(
        run_engine(words_of("learn --model linear --from zero --games 0 --out " + material)));
    std::string flags = "--games 1000 --batch 8 --rival-every 2000 --max-plies 80 --judge none "
                        "--step 0.01 --temperature 1 --lambda 0.5 --baseline ";
    checksum_in(run_engine(learn_words(folder, quick("policy-gradient", flags + material))));
    std::vector<double> results = logged(folder, "result");
    EXPECT_GT(std::accumulate(results.end() - 7, results.end(), 0.0) / 7, 0.12);
}

TEST(Methods, AnyUsiEngineCanJudge) {
    std::string flags =
        quick("policy-gradient", "--games 4 --threads 2 --judge-tc depth=2 --judge ");
    Finished outside = learn(flags + engine_path());
    EXPECT_FALSE(contains(outside.err, "without its judge")) << outside.err;
    EXPECT_NE(checksum_in(outside), checksum_in(learn(flags + "none")));
    Finished missing = learn(flags + "/no/such/engine");
    EXPECT_EQ(missing.status, 1);
    EXPECT_CONTAINS(missing.err, "--judge: cannot start");
}

TEST(Methods, RecordsComeFromFilesAndFoldersAndBadOnesAreCounted) {
    TempFolder folder, other;
    ASSERT_EQ(mkdir(folder.path("below").c_str(), 0700), 0);
    folder.write("a.kifu", games_as(FORMAT_KIF, 0, 2));
    folder.write("below/b.CSA", games_as(FORMAT_CSA, 2, 3));
    folder.write("c.usi", "position startpos moves 1a1e\n" + games_as(FORMAT_USI, 5, 1));
    folder.write("notes.txt", "nothing here\n");
    folder.write("picture.png", "passed over");
    std::string flags = quick("imitate", "--games 12 --records ");
    Finished mixed = learn(flags + folder.path());
    EXPECT_CONTAINS(mixed.out, "Read 6 games");
    EXPECT_CONTAINS(mixed.out, "skipped 1 bad game and 1 bad file; the first: ");
    EXPECT_CONTAINS(mixed.out, "c.usi:1");
    EXPECT_EQ(checksum_in(mixed),
              checksum_in(learn(flags + other.write("one", games_as(FORMAT_USI, 0, 4)) + " " +
                                other.write("two", games_as(FORMAT_USI, 4, 2)))));
    EXPECT_CONTAINS(learn(flags + folder.path("c.usi") + " --test-share 0.9").err, "is held out");
    for (const std::string &path : {folder.path("notes.txt"), folder.path("none"), other.path()}) {
        Finished refused = learn(flags + path);
        EXPECT_EQ(refused.status, 1);
        EXPECT_CONTAINS(refused.err, path);
    }
}

TEST(Methods, WhatDoesNotFitIsRefusedWithWhatDoes) {
    const std::string value = data_path("weights-v1-linear.gz");
    const std::tuple<std::string, int, std::string> cases[] = {
        {"--method imitate --model nnue", 2, "imitate, policy-gradient train policy"},
        {"--model policy", 2, "tdleaf cannot train the policy model: tdleaf, "},
        {"--method imitate --from " + value, 1, "not a policy"},
        {"--from builtin-policy", 1, "not a value model"},
        {"--method triplet --teacher builtin-policy", 1,
         "--teacher: builtin-policy holds a policy"},
        {"--records a.kif", 2, "triplet, imitate, fragments"},
        {"--method policy-gradient --judge-tc 10+1", 2, "--judge-tc takes"},
        {"--method policy-gradient --temperature 0", 2, "--temperature"},
        {"--method imitate --replay 0", 2, "--replay"},
    };
    for (const auto &[flags, status, cause] : cases) {
        Finished refused = learn(flags + " --games 1");
        EXPECT_EQ(refused.status, status) << flags;
        EXPECT_CONTAINS(refused.err, cause);
    }
}

TEST(Methods, ThePublishedSettingsRun) {
    for (const char *flags : {"winrate --playouts 1 --exam 1", "tdmc --playouts 1 --exam 0",
                              "triplet", "fragments", "policy-gradient --judge-tc nodes=10"})
        EXPECT_NO_THROW(checksum_in(
            learn(std::string("--preset paper --games 2 --no-match --method ") + flags)));
}
