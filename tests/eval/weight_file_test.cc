#include "support/weights.h"

extern "C" {
#include "base/gzip.h"
#include "eval/builtin.h"
#include "eval/weight_file.h"
}

#include <unistd.h>

namespace {

// Offsets in the header.
enum { VERSION = 8, SCALE = 12, MODEL = 16, SHAPE = 32, COUNT = 48, GAMES = 56, HEADER = 1088 };

std::string encoded(const Weights *weights) {
    OwnedBuffer plain;
    weights_encode(weights, &plain);
    return plain.text();
}

std::string gzipped(const std::string &plain) {
    OwnedBuffer packed;
    gzip_pack(plain.data(), plain.size(), 1, &packed);
    return packed.text();
}

std::string gunzipped(const std::string &packed) {
    OwnedBuffer plain;
    bool whole = false;
    gzip_unpack(packed.data(), packed.size(), "", SIZE_MAX, &plain, &whole, nullptr);
    return plain.text();
}

OwnedWeights kept_weights(const std::string &model) {
    Error error;
    std::string path = data_path("weights-v1-" + model + ".gz");
    OwnedWeights weights(weights_load(path.c_str(), &error));
    if (!weights)
        throw std::runtime_error(error.text);
    return weights;
}

template <typename Value>
std::string with_field(std::string plain, size_t offset, Value value) {
    memcpy(&plain[offset], &value, sizeof value);
    return gzipped(plain);
}

// Empty if the bytes are accepted.
std::string refusal_of(const std::string &bytes) {
    Error error;
    return OwnedWeights(weights_unpack(bytes.data(), bytes.size(), "NAME", &error)) ? ""
                                                                                    : error.text;
}

} // namespace

TEST(WeightFile, EveryModelRoundTrips) {
    TempFolder folder;
    std::string path = folder.path("five leaves 五葉.gz");
    for (const Weights *original : weights_and_policy()) {
        OwnedWeights saved(weights_copy(original));
        saved->games = 12345;
        saved->scale = 777;
        ASSERT_TRUE(weights_save(saved.get(), path.c_str(), nullptr));
        OwnedWeights loaded(weights_open_any(path.c_str(), nullptr, nullptr));
        ASSERT_TRUE(loaded) << original->model->name;
        EXPECT_TRUE(loaded->games == 12345 && loaded->scale == 777);
        EXPECT_STREQ(loaded->training, original->training);
        EXPECT_TRUE(encoded(loaded.get()) == encoded(saved.get())) << original->model->name;
        EXPECT_EQ(weights_checksum(loaded.get()), weights_checksum(original));
        loaded->parameters[loaded->count - 1] += 1e-3F;
        EXPECT_NE(weights_checksum(loaded.get()), weights_checksum(original));
    }
}

// The values change if the meaning of any parameter does, which needs a new version.
TEST(WeightFile, VersionOneKeepsItsMeaning) {
    Position position = position_from("k2+PS/2G2/+BS3/b2K1/R4 b PRg 1");
    OwnedWeights network = kept_weights("nnue"), linear = kept_weights("linear");
    EXPECT_EQ(weights_checksum(network.get()), 0x257977d00c717afbU);
    EXPECT_NEAR(weights_value(network.get(), &position), 0.474929, 1e-5);
    EXPECT_NEAR(weights_value(linear.get(), &position), 0.888672, 1e-5);
}

TEST(WeightFile, VersionTwoKeepsItsMeaning) {
    OwnedWeights expected = kept_weights("nnue");
    weights_round(expected.get());
    OwnedWeights kept(weights_load(data_path("weights-v2-nnue.gz").c_str(), nullptr));
    ASSERT_TRUE(kept);
    EXPECT_TRUE(encoded(kept.get()) == encoded(expected.get()));
}

TEST(WeightFile, VersionTwoIsWrittenOnlyWhereItLosesNothing) {
    TempFolder folder;
    std::string path = folder.path("weights.gz");
    OwnedWeights weights = kept_weights("nnue");
    weights_round(weights.get());
    const std::pair<float, int> cases[] = {
        {1.625F, 2}, {-1.625F, 2}, {-1.0F / 512, 2}, {1.0F / 1024, 1}, {-0.0F, 1}};
    for (const auto &[parameter, version] : cases) {
        weights->parameters[0] = parameter;
        ASSERT_TRUE(weights_save(weights.get(), path.c_str(), nullptr));
        std::string plain = gunzipped(read_file(path));
        EXPECT_EQ(plain[VERSION], version) << parameter;
        OwnedWeights loaded(weights_load(path.c_str(), nullptr));
        EXPECT_TRUE(loaded && encoded(loaded.get()) == encoded(weights.get())) << parameter;
        EXPECT_CONTAINS(refusal_of(gzipped(plain.substr(0, plain.size() - 1))), "is cut short");
        EXPECT_CONTAINS(refusal_of(gzipped(plain + "x")), "holds more data");
    }
}

TEST(WeightFile, EachRefusalNamesTheFileAndTheCause) {
    const std::string plain = encoded(kept_weights("nnue").get());
    const std::pair<std::string, const char *> cases[] = {
        {"", "NAME is empty"},
        {"<html>Not Found</html>", "NAME is not a gzip file"},
        {gzipped(""), "NAME is not a Goyo weight file"},
        {gzipped(std::string(5000, 'x')), "NAME is not a Goyo weight file"},
        {gzipped(plain.substr(0, 100)), "NAME is cut short"},
        {gzipped(plain.substr(0, plain.size() - 1)), "NAME is cut short"},
        {gzipped(plain + std::string(1 << 20, '\0')), "NAME holds more data"},
        {with_field(plain, VERSION, 99), "version 99"},
        {with_field(plain, MODEL, '?'), "\"?nue\""},
        {with_field(plain, SHAPE, 33), "shape"},
        {with_field(plain, SHAPE, INT32_MIN), "shape"},
        {with_field(plain, SHAPE + 4, INT32_MAX), "shape"},
        {with_field(plain, COUNT, UINT64_MAX), "size"},
        {with_field(plain, SCALE, NAN), "damaged"},
        {with_field(plain, GAMES, int64_t{-1}), "damaged"},
        {with_field(plain, HEADER, NAN), "damaged"},
        {with_field(plain, HEADER, 1e9F), "damaged"},
    };
    EXPECT_EQ(refusal_of(gzipped(plain)), "");
    for (const auto &[bytes, cause] : cases)
        EXPECT_CONTAINS(refusal_of(bytes), cause);
}

TEST(WeightFile, NoCutOrFlippedBitPassesAsOtherWeights) {
    const std::string bytes = read_file(data_path("weights-v1-linear.gz"));
    const std::string plain = encoded(kept_weights("linear").get());
    for (size_t at = 0; at < bytes.size(); at++) {
        ASSERT_NE(refusal_of(bytes.substr(0, at)), "") << at;
        std::string flipped = bytes;
        flipped[at] = (char)(flipped[at] ^ (1 << at % 8));
        OwnedWeights weights(weights_unpack(flipped.data(), flipped.size(), "", nullptr));
        ASSERT_TRUE(!weights || encoded(weights.get()) == plain) << at;
    }
}

TEST(WeightFile, MissingAndOversizedFilesAreNeverPassedOver) {
    TempFolder folder;
    std::string huge = folder.write("huge.gz", "");
    ASSERT_EQ(truncate(huge.c_str(), (off_t)MAX_WEIGHT_FILE_BYTES + 1), 0);
    Error error;
    for (const std::string &path : {folder.path("missing.gz"), folder.path(), huge}) {
        EXPECT_EQ(weights_open(path.c_str(), nullptr, &error), nullptr);
        EXPECT_CONTAINS(error.text, path);
    }
    EXPECT_CONTAINS(error.text, "limit");
}

TEST(WeightFile, PoliciesAndValueModelsAreNotTakenForEachOther) {
    Error error;
    std::string value = data_path("weights-v1-linear.gz"), policy = "engine/eval/policy.gz";
    EXPECT_EQ(weights_open_policy(value.c_str(), nullptr, &error), nullptr);
    EXPECT_CONTAINS(error.text, value + " holds the value model linear, not a policy");
    for (const std::string &name : {policy, std::string(BUILTIN_POLICY_NAME)}) {
        EXPECT_EQ(weights_open(name.c_str(), nullptr, &error), nullptr);
        EXPECT_CONTAINS(error.text, name + " holds a policy, not a value model");
    }
    for (const char *name : {policy.c_str(), BUILTIN_POLICY_NAME, BUILTIN_NAME, ""}) {
        OwnedWeights weights(weights_open_policy(name, nullptr, &error));
        ASSERT_TRUE(weights) << error.text;
        EXPECT_EQ(weights_checksum(weights.get()), weights_checksum(shared_builtin_policy()));
    }
}
