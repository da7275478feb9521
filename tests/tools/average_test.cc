#include "support/support.h"
#include "support/weights.h"

extern "C" {
#include "eval/weight_file.h"
}

#include <filesystem>

namespace {

class Average : public testing::Test {
  protected:
    std::string save(const std::string &name, const Weights *weights) {
        EXPECT_TRUE(weights_save(weights, folder.path(name).c_str(), nullptr));
        return folder.path(name);
    }

    // A stage of one training, whose first parameter, scale and games are the given number's.
    std::string stage(int number) {
        OwnedWeights weights = network(64, 1);
        weights->parameters[0] = (float)number / 512;
        weights->scale = (float)(100 * number);
        weights->games = number;
        return save(std::to_string(number), weights.get());
    }

    static OwnedWeights network(int width, uint64_t seed) {
        Shape shape = {{width}};
        return OwnedWeights(weights_untrained(model_named("nnue"), &shape, seed));
    }

    TempFolder folder;
    std::string out = folder.path("mean.gz");
};

} // namespace

TEST_F(Average, EveryFileCountsAlike) {
    Finished run = run_engine({"average", stage(3), stage(30), stage(12), "--out", out});
    ASSERT_EQ(run.status, 0);
    EXPECT_EQ(run.err, "");
    OwnedWeights mean(weights_load(out.c_str(), nullptr)), expected = network(64, 1);
    expected->parameters[0] = 15.0F / 512;
    weights_round(expected.get());
    EXPECT_EQ(weights_checksum(mean.get()), weights_checksum(expected.get()));
    EXPECT_FLOAT_EQ(mean->scale, 1500);
    EXPECT_EQ(mean->games, 30);
}

TEST_F(Average, RefusalsNameTheFileAndWriteNothing) {
    std::string first = stage(1), before = read_file(first);
    for (const std::string &bad : {save("wide", network(128, 1).get()), folder.path("missing"),
                                   data_path("weights-v1-linear.gz")}) {
        Finished run = run_engine({"average", first, bad, "--out", out});
        EXPECT_EQ(run.status, 1);
        EXPECT_CONTAINS(run.err, bad);
    }
    EXPECT_FALSE(std::filesystem::exists(out));
    EXPECT_CONTAINS(run_engine({"average", first, stage(2), "--out", first}).err, "exists already");
    EXPECT_TRUE(read_file(first) == before);
    EXPECT_EQ(run_engine({"average", first, first}).status, 2);
}

TEST_F(Average, AnotherTrainingIsWarnedOf) {
    std::string other = save("other", network(64, 2).get());
    Finished run = run_engine({"average", stage(1), other, "--out", out});
    EXPECT_EQ(run.status, 0);
    EXPECT_CONTAINS(run.err, other + " seems to come from another training");
}
