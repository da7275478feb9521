// How the network's defaults follow the games behind its weights.
#include "learn/updates.h"

extern "C" {
#include "learn/reward.h"
}

namespace {

Settings defaults_at(int64_t games, const char *reward = "win") {
    OwnedWeights weights = noisy_weights(model_named("nnue"), {{64}}, 0.05F);
    Settings settings = settings_from("", "--from zero --shape 64");
    weights->games = games;
    settings.reward = reward_named(reward);
    settings.method->set_defaults(&settings, weights.get());
    return settings;
}

} // namespace

TEST(Schedule, OlderWeightsGetDeeperSearchesAndSmallerSteps) {
    Settings last = {};
    for (int64_t games : {0L, 50000L, 1000000L, 20000000L}) {
        Settings settings = defaults_at(games);
        EXPECT_GT(settings.nodes, last.final_nodes) << games;
        EXPECT_TRUE(settings.step > 0 && (games == 0 || settings.step < last.step)) << games;
        EXPECT_LE(settings.inner, MAX_INNER_NODES);
        last = settings;
    }
}

TEST(Schedule, OldWeightsPlayBroaderGamesInUnderTwoGigabytes) {
    Settings young = defaults_at(999999), old = defaults_at(1000000);

    EXPECT_GT(old.balance, young.balance);
    EXPECT_GT(old.resign, young.resign);
    EXPECT_LT(old.resign, 1);
    EXPECT_EQ(defaults_at(1000000, "castle").resign, 1);
    EXPECT_LT(defaults_at(INT64_MAX).replay * sizeof(Sample), 3U << 29);
}

TEST(Schedule, TheMeanSpansATwentiethOfAnOldNetworksGames) {
    EXPECT_EQ(defaults_at(300000).average, 20000);
    EXPECT_EQ(defaults_at(2000000).average, 100000);
    EXPECT_EQ(defaults_at(20000000).average, 1000000);
}
