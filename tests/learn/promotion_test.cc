// The end of `engine learn`: the closing match, and what the engine loads afterwards.
#include "learn/killing.h"
#include "support/weights.h"

extern "C" {
#include "eval/builtin.h"
#include "eval/weight_file.h"
}

#include <csignal>
#include <filesystem>

namespace {

// A copy of the program in a folder of its own, where it may write its weights.
class Installation {
  public:
    Installation() {
        std::filesystem::copy_file(engine_path(), folder.path("engine"));
    }

    Finished run(const std::string &arguments) {
        Strings words = words_of(arguments);
        words.insert(words.begin(), folder.path("engine"));
        return Process(words).finish();
    }

    std::string checksum(const std::string &name = "") {
        std::string out = run("weights " + name).out;
        return out.substr(out.find("checksum: "));
    }

    // Weights that lose nearly every game.
    const std::string blank = "learn --from zero --model nnue --shape 64 --games 0";
    TempFolder folder;
};

} // namespace

TEST(Promotion, WeakerWeightsAreKeptAsideAndNeverLoaded) {
    Installation goyo;
    Finished run = goyo.run(goyo.blank + " --no-match");
    EXPECT_EQ(run.status, 0) << run.err;
    EXPECT_CONTAINS(run.out, "under 50% against the present ones");
    EXPECT_CONTAINS(run.out, "--weights \"" + goyo.folder.path("weights-new.gz"));
    EXPECT_EQ(goyo.checksum(), goyo.checksum("builtin"));
    EXPECT_NE(goyo.checksum(goyo.folder.path("weights-new.gz")), goyo.checksum());
}

TEST(Promotion, StrongerWeightsReplaceTheOldOnesAndLeaveABackup) {
    Installation goyo;
    goyo.run(goyo.blank + " --out " + goyo.folder.path("weights.gz"));
    std::string before = goyo.checksum();
    Finished run = goyo.run("learn --from builtin --games 0");
    EXPECT_CONTAINS(run.out, "The engine loads them at start");
    EXPECT_EQ(goyo.checksum(), goyo.checksum("builtin"));
    EXPECT_EQ(goyo.checksum(goyo.folder.path("weights.gz.bak")), before);
    EXPECT_FALSE(std::filesystem::exists(goyo.folder.path("weights-new.gz")));
}

TEST(Promotion, WhatOutHeldIsKeptAndTheSameWeightsAgainSpareThatBackup) {
    Installation goyo;
    std::string out = goyo.folder.write("out.gz", "of value");
    for (int i = 0; i < 2; i++) {
        EXPECT_EQ(goyo.run(goyo.blank + " --out " + out).status, 0);
        EXPECT_EQ(read_file(out + ".bak"), "of value");
    }
}

TEST(Promotion, WeightsThatDifferOnlyInScaleAreBackedUp) {
    Installation goyo;
    std::string out = goyo.folder.path("out.gz");
    OwnedWeights rescaled(weights_builtin(nullptr));
    rescaled->scale *= 2;
    ASSERT_TRUE(weights_save(rescaled.get(), out.c_str(), nullptr));
    std::string before = read_file(out);
    goyo.run("learn --from builtin --games 0 --out " + out);
    EXPECT_EQ(goyo.checksum(out), goyo.checksum(out + ".bak"));
    EXPECT_EQ(read_file(out + ".bak"), before);
}

TEST(Promotion, NoBackupIsEverLost) {
    Installation goyo;
    std::string out = goyo.folder.write("out.gz", "of value");
    goyo.run(goyo.blank + " --out " + out);
    std::string between = read_file(out);
    goyo.run(goyo.blank + " --seed 2 --out " + out);
    EXPECT_EQ(read_file(out + ".bak"), between);
    EXPECT_EQ(read_file(out + "-2.bak"), "of value");
}

TEST(Promotion, AnInstalledProgramCallsItselfByItsOwnName) {
    TempFolder folder;
    std::filesystem::copy_file(engine_path(), folder.path("goyo"));
    std::string help = Process({folder.path("goyo"), "help"}).finish().out;
    EXPECT_CONTAINS(help, "Usage: goyo [--weights FILE] | goyo SUBCOMMAND");
    EXPECT_CONTAINS(help, "' | goyo\n");
}

TEST(Promotion, ARunThatLearnedNothingReplacesNothing) {
    Installation goyo;
    std::string earlier = goyo.folder.write("earlier.gz", "of value");
    const std::string hopeless = "learn --batch 10000 --seconds 0.01";
    EXPECT_CONTAINS(goyo.run(hopeless + " --out " + earlier).out, "nothing was learned or written");
    EXPECT_EQ(read_file(earlier), "of value");
    EXPECT_CONTAINS(goyo.run(hopeless).out, "nothing was learned or written");
    EXPECT_FALSE(std::filesystem::exists(goyo.folder.path("weights.gz")));
}

TEST(Promotion, ABackupThatCannotBeWrittenIsFoundBeforeTraining) {
    Installation goyo;
    std::filesystem::create_directory(goyo.folder.path("weights.gz.bak"));
    Finished run = goyo.run("learn --seconds 1000");
    EXPECT_EQ(run.status, 1);
    EXPECT_CONTAINS(run.err, "weights.gz.bak");
}

TEST(Promotion, TheClosingMatchReportsWhatARunGained) {
    Installation goyo;
    std::string learn = "learn --from zero --shape 64 --nodes 30 --report-games 0 --out " +
                        goyo.folder.path("out.gz");
    EXPECT_CONTAINS(goyo.run(learn + " --games 400").out, "Against the starting weights: +");
    EXPECT_EQ(goyo.run(learn + " --games 10 --no-match").out.find("Against"), std::string::npos);
}

TEST(Promotion, AReportIsNamedAfterItsWeightsAndMovesWithThem) {
    Installation goyo;
    const std::string quick = " --nodes 30 --inner 4 --report-games 0 --no-match";
    goyo.run("learn --from zero --shape 64 --games 10" + quick);
    EXPECT_EQ(
        goyo.folder.names(),
        words_of(
            "engine weights-new.gz weights-new.gz.carry weights-new.gz.csv weights-new.gz.html"));
    goyo.run(goyo.blank + " --out " + goyo.folder.path("weights.gz"));
    Finished run = goyo.run("learn --games 600" + quick);
    const size_t second = run.out.find("to confirm it: +");
    ASSERT_NE(second, std::string::npos) << run.out;
    const int elo = std::stoi(run.out.substr(run.out.find('+', second)));
    EXPECT_CONTAINS(run.out, "They are stronger by about " + std::to_string(elo) + " Elo");
    EXPECT_CONTAINS(read_file(goyo.folder.path("weights.gz.html")), "600 games");
    EXPECT_CONTAINS(read_file(goyo.folder.path("weights-new.gz.html")), "10 games");
    EXPECT_CONTAINS(goyo.run("learn --games 1" + quick).out,
                    "positions from " + goyo.folder.path("weights.gz.carry"));
}

TEST(Promotion, UnprovenWeightsAreNotLoadedButTheNextPlainRunGoesOnFromThem) {
    Installation goyo;
    const std::string before = goyo.checksum();
    for (int run = 0; run < 2; run++) {
        Process learning({goyo.folder.path("engine"), "learn", "--games", "4", "--nodes", "20",
                          "--replay", "1000", "--minibatch", "1", "--average", "0",
                          "--report-games", "0"});
        learning.await_text("Wrote "); // which is flushed as the test begins
        learning.send_signal(SIGINT);
        learning.await_text("learn\" again to train on from them");
        learning.finish();
    }
    EXPECT_EQ(goyo.checksum(), before);
    OwnedWeights builtin(weights_builtin(nullptr)),
        second(weights_load(goyo.folder.path("weights-new-2.gz").c_str(), nullptr));
    EXPECT_EQ(second->games, builtin->games + 8);
    EXPECT_FALSE(std::filesystem::exists(goyo.folder.path("weights-new.gz.carry")));
}

TEST(Promotion, ARunThatIsTerminatedKeepsItsWeightsAndPlaysNoMatch) {
    Installation goyo;
    Process learning({goyo.folder.path("engine"), "learn", "--seconds", "600", "--batch", "2",
                      "--nodes", "20", "--replay", "1000", "--minibatch", "1", "--average", "0",
                      "--report-games", "0", "--checkpoint-every", "2"});
    await_file(goyo.folder.path("weights.gz.checkpoint"));
    learning.send_signal(SIGTERM);
    std::string said = learning.finish().out;
    EXPECT_CONTAINS(said, "ended before they could be tested");
    EXPECT_CONTAINS(said, "try --seconds 3600");
    EXPECT_TRUE(std::filesystem::exists(goyo.folder.path("weights-new.gz.carry")));
    EXPECT_CONTAINS(goyo.run("weights " + goyo.folder.path("weights.gz.checkpoint")).out,
                    "training: a checkpoint");
}

TEST(Promotion, ACandidateThatLostItsCarryOverFileIsNamed) {
    Installation goyo;
    const std::string learn = "learn --games 2 --nodes 20 --replay 1000";
    EXPECT_FALSE(contains(goyo.run(learn).err, "--from"));
    goyo.folder.write("weights-new.gz.carry", "damaged");
    EXPECT_CONTAINS(goyo.run(learn).err, "only --from \"" + goyo.folder.path("weights-new.gz"));
}

TEST(Promotion, ARunTooShortToChangeTheWeightsSaysSoAndPlaysNoMatch) {
    std::string said = Installation().run("learn --games 2 --nodes 20 --replay 1000").out;
    EXPECT_CONTAINS(said, "too short to change them");
    EXPECT_FALSE(contains(said, "Against"));
}
