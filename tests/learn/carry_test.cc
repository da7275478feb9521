// What one run leaves to the next, and what a later run must not destroy.
#include "support/weights.h"

extern "C" {
#include "eval/weight_file.h"
}

#include <filesystem>

namespace {

class Runs : public testing::Test {
  protected:
    Finished learn(const std::string &from, const std::string &out, const std::string &flags = "") {
        Strings words = words_of("learn --games 40 --batch 10 --nodes 30 --minibatch 64 --replay "
                                 "100000 --max-plies 40 --no-match --report-games 0 " +
                                 flags);
        words.insert(words.end(), {"--from", from == "zero" ? from : folder.path(from), "--out",
                                   folder.path(out)});
        if (from == "zero")
            words.insert(words.end(), {"--shape", "64"});
        Finished run = run_engine(words);
        EXPECT_EQ(run.status, 0) << run.err;
        return run;
    }

    std::string bytes(const std::string &name) {
        return read_file(folder.path(name));
    }

    TempFolder folder;
};

} // namespace

TEST_F(Runs, TheNextGoesOnWithWhatTheLastKeptOnAnyNumberOfThreads) {
    std::string said = learn("zero", "a").out;
    std::string kept = std::to_string(std::stoi(said.substr(said.find("Kept ") + 5)));
    EXPECT_CONTAINS(learn("a", "b", "--threads 1").out, "optimiser and " + kept + " positions");
    learn("a", "c", "--threads 3 --shape 64"); // the shape that it has already
    EXPECT_TRUE(bytes("b") == bytes("c"));
    std::filesystem::remove(folder.path("a.carry"));
    EXPECT_EQ(learn("a", "d").err.find("Warning"), std::string::npos);
    EXPECT_FALSE(bytes("d") == bytes("b"));
}

TEST_F(Runs, TheSizesThatAShapeLeavesOutAreThoseOfTheStart) {
    auto shape = [&](const char *from, const char *sizes, const char *out) {
        run_engine({"learn", "--games", "0", "--from", from, "--shape", sizes, "--out", out});
        return run_engine({"weights", out}).out;
    };
    const std::string a = folder.path("a"), b = folder.path("b"), c = folder.path("c");
    EXPECT_CONTAINS(shape("zero", "64,0,15", a.c_str()), "shape: 64,0,15\n");
    EXPECT_CONTAINS(shape(a.c_str(), "64", b.c_str()), "shape: 64,0,15\n");
    EXPECT_CONTAINS(shape(a.c_str(), "128", c.c_str()), "shape: 128,0,15\n");
}

TEST_F(Runs, ANetworkThatGrowsKeepsThePositions) {
    std::string said = learn("zero", "a").out;
    std::string kept = std::to_string(std::stoi(said.substr(said.find("Kept ") + 5)));
    Finished grown = learn("a", "b", "--shape 128,0,15");
    EXPECT_CONTAINS(grown.out, "Going on with " + kept + " positions");
    EXPECT_EQ(grown.err.find("Warning"), std::string::npos) << grown.err;
}

TEST_F(Runs, ACarryOverFileThatDoesNotFitIsWarnedOfAndHasNoEffect) {
    learn("zero", "a");
    learn("zero", "other", "--seed 2");
    learn("a", "without", "--keep 0");
    EXPECT_FALSE(std::filesystem::exists(folder.path("without.carry")));
    const std::pair<std::string, std::string> cases[] = {
        {bytes("other.carry"), "for other weights"},
        {bytes("a.carry").substr(0, 5000), "damaged or cut short"},
        {"notes", "is not a Goyo carry-over file"}};
    for (const auto &[contents, cause] : cases) {
        folder.write("a.carry", contents);
        EXPECT_CONTAINS(learn("a", "b").err, cause);
        EXPECT_TRUE(bytes("b") == bytes("without")) << cause;
    }
}

TEST_F(Runs, ACarryOverFileGivenAsTheStartIsNamedAsOne) {
    Finished run = run_engine({"learn", "--games", "0", "--from", data_path("carry-v1.gz.carry"),
                               "--out", folder.path("a")});
    EXPECT_EQ(run.status, 1);
    EXPECT_CONTAINS(run.err, "is a carry-over file");
}

TEST_F(Runs, ThePositionsKeepWithinTheirCap) {
    const std::string many =
        "--games 500 --inner 200 --inner-depth 1 --nodes 100 --reuse 0.01 --replay 400000 --keep ";
    auto megabytes = [](const std::string &out) {
        return std::stod(out.substr(out.find("positions (") + 11));
    };
    EXPECT_GT(megabytes(learn("zero", "a", many + "100").out), 1.2);
    EXPECT_NEAR(megabytes(learn("zero", "b", many + "1").out), 0.85, 0.16);
    EXPECT_LT(bytes("b.carry").size(), bytes("a.carry").size() - 200000);
}

TEST_F(Runs, ACarryOverFileOfVersionOneIsStillRead) {
    folder.write("a", read_file(data_path("carry-v1.gz")));
    folder.write("a.carry", read_file(data_path("carry-v1.gz.carry")));
    EXPECT_CONTAINS(learn("a", "b", "--keep 1").out, "optimiser and 12 positions");
}

TEST_F(Runs, ANewOneKeepsTheEarlierSnapshotsLogAndReport) {
    learn("zero", "a", "--snapshots 20");
    const Strings names = {"a", "a.20.gz", "a.csv", "a.html"};
    Strings before;
    for (const std::string &name : names)
        before.push_back(bytes(name));
    learn("a.20.gz", "a", "--snapshots 20");
    for (size_t i = 0; i < names.size(); i++) {
        EXPECT_FALSE(bytes(names[i]) == before[i]) << names[i];
        EXPECT_TRUE(bytes(names[i] + ".bak") == before[i]) << names[i];
    }
}

TEST_F(Runs, AFlagWithoutEffectOnTheMethodIsNamed) {
    EXPECT_CONTAINS(learn("zero", "a", "--method td --inner=3").err,
                    "Warning: td has no use for --inner;");
    EXPECT_CONTAINS(
        run_engine(words_of("learn --method pgleaf --model linear --games 0 --loss squared --out " +
                            folder.path("b")))
            .err,
        "Warning: pgleaf has no use for --loss");
    EXPECT_EQ(learn("zero", "c", "--method pgleaf --loss squared").err.find("no use"),
              std::string::npos);
}

TEST_F(Runs, WhatTheMeanHasNotYetTakenInIsNotLost) {
    auto checksum = [](const Finished &run) {
        return run.out.substr(run.out.find("checksum"), 25);
    };
    const std::string averaged = " --batch 1 --average 1000";
    const std::string first = checksum(learn("zero", "a", "--games 100" + averaged));
    EXPECT_EQ(checksum(learn("a", "b", "--step 0 --keep 0" + averaged)), first);
    EXPECT_NE(checksum(learn("a", "c", "--step 0" + averaged)), first);
}

TEST_F(Runs, NoGamesWriteTheStartingWeightsWhateverIsCarriedOver) {
    learn("zero", "a");
    learn("a", "b", "--games 0");
    OwnedWeights start(weights_load(folder.path("a").c_str(), nullptr)),
        written(weights_load(folder.path("b").c_str(), nullptr));
    EXPECT_EQ(weights_checksum(written.get()), weights_checksum(start.get()));
}
