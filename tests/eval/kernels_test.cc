#include "support/support.h"

extern "C" {
#include "eval/model.h"
#include "eval/simd/kernels.h"
}

namespace {

// All that the integer kernels make of seeded inputs.
std::vector<int> integer_results(const Kernels *set) {
    alignas(64) int16_t data[16][2 * MAX_ACCUMULATOR], sums[2][MAX_ACCUMULATOR];
    alignas(64) int16_t packed[16][MAX_ACCUMULATOR / 2], grains[MAX_ACCUMULATOR];
    const int16_t *rows[16];
    Random random = random_stream(1, 0);
    for (int row = 0; row < 16; row++) {
        rows[row] = packed[row];
        for (int16_t &pair : packed[row]) {
            int low = random_below(&random, 256) - 128;
            pair = pack_pair(low, random_below(&random, 256) - 128);
        }
        for (int16_t &value : data[row])
            value = (int16_t)(random_below(&random, 2521) - 1260);
    }
    for (int16_t &grain : grains)
        grain = (int16_t)(1 << random_below(&random, 4));
    std::vector<int> results;
    for (int width = INTEGER_LANES; width <= MAX_ACCUMULATOR; width += INTEGER_LANES) {
        const int32_t listed[] = {3, 0, 7, 7, 12, 1, 9, 4, 2, 11, 5, 8};
        set->sum_rows(sums[0], data[13], packed[0], listed, width / INTEGER_LANES % 13, width);
        set->shift_rows(sums[1], sums[0], rows + 5, width);
        results.insert(results.end(), sums[0], sums[0] + width);
        results.insert(results.end(), sums[1], sums[1] + width);
        alignas(64) int16_t products[MAX_ACCUMULATOR];
        results.push_back(set->activate_dot(products, sums[0], sums[1], grains, data[13], width));
        results.insert(results.end(), products, products + width);
        results.push_back(set->hidden_dot(products, data[0], data[1], data[2], width));
        int32_t ratings[4];
        set->rate_rows(ratings, sums[1], grains, data[0], listed, 4);
        results.insert(results.end(), ratings, ratings + 4);
    }
    return results;
}

// The same for the float kernels, at odd lengths and offsets.
std::vector<float> float_results(const Kernels *set) {
    const AdamStep step = {0.01F, 0.9F, 0.999F, 1e-8F, 0.999F, 1.5F};
    Random random = random_stream(1, 0);
    std::vector<float> results;
    for (size_t count : {0, 1, 7, 31, 32, 33, 100, 256, 1001}) {
        std::vector<float> data(4 * count + 1);
        for (size_t i = 0; i < 2 * count + 1; i++)
            data[i] = (float)random_normal(&random);
        float *a = data.data() + 1, *b = a + count, *mean = b + count, *square = mean + count;
        set->add_scaled(a, b, 0.37F, count);
        results.push_back(set->dot(a, b, count));
        const int32_t rows[] = {2, 0, 1};
        if (size_t width = count / 3 / MIX_LANES * MIX_LANES) {
            set->mix_rows(a, b, rows, b, 3, width);
            set->scatter_rows(a, b, rows, b, 3, width);
            set->dot_rows(data.data() + 1, b, b, rows, 3, width);
        }
        for (int round = 0; round < 3; round++)
            set->adam(a, mean, square, b, &step, count);
        results.insert(results.end(), data.begin(), data.end());
    }
    return results;
}

} // namespace

TEST(Kernels, EverySetEqualsTheScalarOneToTheBit) {
    std::map<std::string, const Kernels *> sets;
    for (int i = 0; kernels_at(i); i++)
        if (kernels_at(i)->supported())
            sets[kernels_at(i)->name] = kernels_at(i);
    for (const auto &[name, set] : sets) {
        EXPECT_TRUE(integer_results(set) == integer_results(sets.at("scalar"))) << name;
        EXPECT_TRUE(float_results(set) == float_results(sets.at("scalar"))) << name;
    }
}

TEST(Kernels, AdamFollowsItsFormulaAndItsLimit) {
    const AdamStep step = {0.1F, 0.9F, 0.99F, 0.5F, 0.5F, 1};
    float parameters[] = {1, 4, -4}, mean[] = {1, 0, 0}, square[] = {4, 0, 0};
    const float ascent[] = {-2, 0, 0};
    kernels->adam(parameters, mean, square, ascent, &step, 3);
    EXPECT_NEAR(parameters[0], 0.5 + 0.1 * (0.9 - 0.2) / (std::sqrt(3.96 + 0.04) + 0.5), 1e-6);
    EXPECT_EQ(parameters[1], 1);
    EXPECT_EQ(parameters[2], -1);
}
