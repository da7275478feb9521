#include "support/weights.h"

extern "C" {
#include "eval/evaluator.h"
#include "eval/models/policy.h"
}

namespace {

// Every model, and the network again at its other extremes, with many of its units clipped.
std::vector<Weights *> subjects() {
    static const OwnedWeights extras[] = {
        noisy_weights(model_named("nnue"), {{64}}, 0.1F),
        noisy_weights(model_named("nnue"), {{512}}, 0.1F),
        noisy_weights(model_named("nnue"), {{128, 32, 15}}, 0.05F)};
    std::vector<Weights *> all = {extras[0].get(), extras[1].get(), extras[2].get()};
    for (const OwnedWeights &weights : weights_of_every_model())
        all.push_back(weights.get());
    return all;
}

std::vector<Weights *> subjects_and_policy() {
    std::vector<Weights *> all = subjects();
    all.push_back(noisy_policy());
    return all;
}

PolicyTrace policy_at(const Weights *weights, const Position &position) {
    PolicyTrace trace;
    policy_forward(weights, &position, &trace);
    return trace;
}

// A policy has many outputs, and is tested on one fixed mixture of them.
float share_of_logit(int part, int move) {
    return (float)(mix64(2 * move + part + 1) % 1000 + 100) / (move % 2 ? 2000.0F : -2000.0F);
}

double output_of(const Weights *weights, const Position &position) {
    if (!weights->model->gives_moves)
        return weights_value(weights, &position);
    PolicyTrace trace = policy_at(weights, position);
    double sum = 0;
    for (int part = 0; part < POLICY_PARTS; part++)
        for (int i = 0; i < trace.list.count; i++)
            sum += share_of_logit(part, i) * trace.logits[part][i];
    return sum;
}

void add_gradient(const Weights *weights, const Position &position, float factor, Gradient *sum) {
    if (!weights->model->gives_moves) {
        Trace trace;
        weights->model->forward(weights, &position, &trace);
        weights->model->backward(weights, &trace, factor, sum);
        return;
    }
    PolicyTrace trace = policy_at(weights, position);
    for (PolicyPart part : {NETWORK_POLICY, ROLLOUT_POLICY}) {
        float slopes[MAX_MOVES];
        for (int i = 0; i < trace.list.count; i++)
            slopes[i] = factor * share_of_logit(part, i);
        policy_backward(weights, &trace, part, slopes, sum);
    }
}

// Read through the spans, as a learner reads it, so that an unmarked entry counts as missing.
std::vector<float> gradient_at(const Weights *weights, const Position &position) {
    Gradient gradient = gradient_create(weights->count);
    add_gradient(weights, position, 2, &gradient);
    add_gradient(weights, position, -1, &gradient);
    std::vector<float> slopes(weights->count);
    for (Span span = {}; gradient_next_span(&gradient, &span);)
        std::copy_n(gradient.values + span.first, span.count, &slopes[span.first]);
    gradient_destroy(&gradient);
    return slopes;
}

// A unit's corner may lie within the step, so any slope between the two one-sided ones passes.
void expect_slope(Weights *weights, const Position &position, size_t index, double slope) {
    const float step = 1.0F / 256, original = weights->parameters[index];
    double values[3];
    for (int side = -1; side <= 1; side++) {
        weights->parameters[index] = original + (float)side * step;
        values[side + 1] = output_of(weights, position);
    }
    weights->parameters[index] = original;
    double left = (values[1] - values[0]) / step, right = (values[2] - values[1]) / step;
    double rounding = 3e-4 * std::max(1.0, std::abs(values[1])) + 2e-3 * std::abs(slope);
    EXPECT_NEAR(slope, (left + right) / 2, std::abs(left - right) + rounding)
        << weights->model->name << " parameter " << index << " in " << sfen_of(position);
}

int score_from_scratch(const Weights *weights, const Position &position, float noise = 0) {
    static Evaluator evaluator;
    evaluator.weights = weights;
    evaluator.noise = noise;
    evaluator_enter(&evaluator, 0, &position, NO_MOVE);
    return evaluator_score(&evaluator, 0);
}

// Wanders up and down a tree as a search does, passing now and then, and scoring only some nodes.
void wander(const Weights *weights, const Position &root, Random &random) {
    static Evaluator evaluator;
    Position path[MAX_PLY] = {root};
    evaluator.weights = weights;
    evaluator_enter(&evaluator, 0, path, NO_MOVE);
    for (int step = 0, ply = 0; step < 120; step++) {
        if (!has_legal_move(&path[ply]) || random_below(&random, 12) == 0)
            ply = random_below(&random, std::max(ply, 1));
        std::vector<Move> moves = legal_moves(path[ply]);
        Move move = moves[random_below(&random, (int)moves.size())];
        if (in_check(&path[ply]) || random_below(&random, 10) > 0) {
            position_play(&path[ply + 1], &path[ply], move);
        } else {
            position_pass(&path[ply + 1], &path[ply]);
            move = NO_MOVE;
        }
        ply++;
        evaluator_enter(&evaluator, ply, &path[ply], move);
        if (random_below(&random, 2) == 0)
            continue;
        ASSERT_EQ(evaluator_score(&evaluator, ply), score_from_scratch(weights, path[ply]))
            << weights->model->name << " after " << text_of(move) << ": " << sfen_of(path[ply]);
    }
}

} // namespace

TEST(Models, EveryModelHasItsMembers) {
    for (int i = 0; model_at(i); i++) {
        const Model *model = model_at(i);
        ASSERT_TRUE(model->name) << "row " << i;
        SCOPED_TRACE(model->name);
        EXPECT_TRUE(model->summary && model->parameter_count && model->initialise);
        EXPECT_TRUE(model->gives_moves || (model->forward && model->backward));
        EXPECT_GT(model->parameter_limit, 0);
        EXPECT_GT(model->step_size, 0);
    }
}

TEST(Models, GradientsAgreeWithFiniteDifferences) {
    Random random = random_stream(1, 0);
    for (Weights *weights : subjects_and_policy())
        for (const Position &position : random_positions(1, 5)) {
            std::vector<float> slopes = gradient_at(weights, position);
            std::vector<size_t> active;
            for (size_t i = 0; i < slopes.size(); i++)
                if (slopes[i] != 0)
                    active.push_back(i);
            ASSERT_FALSE(active.empty()) << weights->model->name;
            for (size_t draw = 0; draw < 40; draw++)
                for (size_t index : {active[draw * active.size() / 40], weights->count - 1 - draw,
                                     (size_t)random_below(&random, (int)weights->count)})
                    expect_slope(weights, position, index, slopes[index]);
        }
}

// Sampling could miss a few parameters that the gradient forgot; moving them all cannot.
TEST(Models, ParametersWithoutSlopeDoNotMatter) {
    Position position = position_from("k2+PS/2G2/+BS3/b2K1/R4 b PRg 1");
    for (const Weights *original : subjects_and_policy()) {
        OwnedWeights weights(weights_copy(original));
        std::vector<float> slopes = gradient_at(original, position);
        for (size_t i = 0; i < slopes.size(); i++)
            weights->parameters[i] += slopes[i] == 0 ? 1e-4F : 0;
        EXPECT_NEAR(output_of(weights.get(), position), output_of(original, position), 2e-5)
            << original->model->name;
    }
}

TEST(Models, IncrementalScoresEqualFreshOnes) {
    std::vector<Position> roots = random_positions(2, 5);
    roots.push_back(position_from("4k/5/3+R1/5/5 b 2P2s 1"));
    Random random = random_stream(2, 0);
    for (const Weights *weights : subjects())
        for (const Position &root : roots)
            ASSERT_NO_FATAL_FAILURE(wander(weights, root, random));
}

TEST(Models, SearchScoresFollowTheFloatValue) {
    for (const Weights *original : subjects()) {
        OwnedWeights weights(weights_copy(original));
        weights_round(weights.get());
        ASSERT_TRUE(weights_compile(weights.get(), nullptr));
        for (const Position &position : random_positions(3, 100))
            ASSERT_NEAR(score_from_scratch(weights.get(), position),
                        weights_value(weights.get(), &position) * weights->scale, 10)
                << weights->model->name << " in " << sfen_of(position);
    }
}

TEST(Models, RoundingChangesNoScoreByMoreThanTheBiasMoves) {
    for (const Weights *weights : subjects()) {
        OwnedWeights rounded(weights_copy(weights));
        weights_round(rounded.get());
        ASSERT_TRUE(weights_compile(rounded.get(), nullptr));
        EXPECT_EQ(weights_checksum(rounded.get()) != weights_checksum(weights),
                  weights->model == model_named("nnue"));
        for (const Position &position : random_positions(3, 20))
            ASSERT_NEAR(score_from_scratch(rounded.get(), position),
                        score_from_scratch(weights, position),
                        1 + weights->scale * weights->model->grain / 2);
    }
}

TEST(Models, TheLargestAllowedNetworkDoesNotOverflow) {
    const Model *model = model_named("nnue");
    const Shape shape = {{MAX_ACCUMULATOR}};
    OwnedWeights weights(weights_create(model, &shape));
    weights->scale = 1;
    std::fill_n(weights->parameters, weights->count, model->parameter_limit);
    ASSERT_TRUE(weights_compile(weights.get(), nullptr));
    Position start = start_position();
    EXPECT_NEAR(score_from_scratch(weights.get(), start), weights_value(weights.get(), &start), 2);
    weights->scale = 1e6;
    EXPECT_EQ(score_from_scratch(weights.get(), start), MAX_EVALUATION);
    weights->parameters[0] *= 1.01F;
    EXPECT_FALSE(weights_compile(weights.get(), nullptr));
}

TEST(Models, UntrainedLinearWeightsCountMaterialForTheMover) {
    const Model *model = model_named("linear");
    OwnedWeights weights(weights_untrained(model, &model->default_shape, 1));
    Position ahead = position_from("4k/5/5/5/K4 b R"), behind = position_from("4k/5/5/5/K4 w R");
    EXPECT_NEAR(weights_value(weights.get(), &ahead), 0.2, 0.01);
    EXPECT_NEAR(weights_value(weights.get(), &behind), -0.2, 0.01);
}

TEST(Models, NoiseHasTheAskedSizeAndDependsOnThePosition) {
    const Weights *weights = subjects()[0];
    double squares = 0;
    for (const Position &position : random_positions(4, 400)) {
        int noisy = score_from_scratch(weights, position, 100);
        squares += std::pow(noisy - score_from_scratch(weights, position), 2);
        ASSERT_EQ(score_from_scratch(weights, position, 100), noisy);
    }
    EXPECT_NEAR(std::sqrt(squares / 400), 100, 15);
}

TEST(Models, AMirroredPositionHasTheSameValue) {
    for (const char *name : {"nnue", "kpp", "giraffe", "deeppink"}) {
        OwnedWeights weights = noisy_weights(model_named(name), model_named(name)->default_shape);
        for (const Position &position : random_positions(5, 100)) {
            // A king on the middle file leaves its side's view as it is.
            if (column_of(position.king[SENTE]) == 2 || column_of(position.king[GOTE]) == 2)
                continue;
            PackedPosition packed = position_pack(&position), mirrored = packed_mirrored(&packed);
            Position image;
            position_restore(&image, &mirrored);
            ASSERT_NEAR(weights_value(weights.get(), &image),
                        weights_value(weights.get(), &position), 1e-4)
                << name << " in " << sfen_of(position);
        }
    }
}

// These change if the meaning of any parameter does, which would spoil every file that users keep.
TEST(Models, ParametersKeepTheirMeaning) {
    Position position = position_from("k2+PS/2G2/+BS3/b2K1/R4 b PRg 1");
    auto patterned = [](const char *name) {
        OwnedWeights weights(weights_create(model_named(name), &model_named(name)->default_shape));
        for (size_t i = 0; i < weights->count; i++)
            weights->parameters[i] = (float)(mix64(i) % 201) / 500 - 0.2F;
        return weights;
    };
    EXPECT_NEAR(weights_value(patterned("squares").get(), &position), 1.801999, 1e-5);
    EXPECT_NEAR(weights_value(patterned("kpp").get(), &position), -1.046000, 1e-5);
    EXPECT_NEAR(weights_value(patterned("giraffe").get(), &position), -0.034082, 1e-5);
    EXPECT_NEAR(weights_value(patterned("deeppink").get(), &position), 0.142190, 1e-5);
    PolicyTrace trace = policy_at(patterned("policy").get(), position);
    double sums[POLICY_PARTS] = {};
    for (int part = 0; part < POLICY_PARTS; part++)
        for (int i = 0; i < trace.list.count; i++)
            sums[part] += trace.logits[part][i];
    EXPECT_NEAR(sums[NETWORK_POLICY], 11.383842, 1e-4);
    EXPECT_NEAR(sums[ROLLOUT_POLICY], -3.228001, 1e-4);
}

TEST(Policy, MovesHaveLabelsOfTheirOwnAndFeaturesInTheirGroups) {
    const int ends[] = {MOVE_LABELS,     ESCAPE_FEATURES, CHECK_FEATURES, THREAT_FEATURES,
                        ATTACK_FEATURES, GUARD_FEATURES,  MOVE_FEATURES};
    std::vector<Position> positions = random_positions(6, 500);
    positions.push_back(position_from("4k/5/3+R1/5/5 b 2P2s 1"));
    for (const Position &position : positions) {
        PolicyTrace trace = policy_at(noisy_policy(), position);
        std::set<int> labels;
        for (int i = 0; i < trace.list.count; i++) {
            const uint16_t *features = trace.features[i].of;
            ASSERT_TRUE(labels.insert(features[0]).second) << sfen_of(position);
            for (int group = 0; group < FEATURE_GROUPS; group++)
                ASSERT_TRUE(features[group] < ends[group] &&
                            (group == 0 || features[group] >= ends[group - 1]));
        }
    }
}

TEST(Policy, RankingAndRolloutsFollowTheSoftmax) {
    Position position = position_from("k2+PS/2G2/+BS3/b2K1/R4 b PRg 1");
    OwnedWeights policy = noisy_weights(&POLICY_MODEL, {{32, 32}}, 0.5F);
    PolicyTrace trace = policy_at(policy.get(), position);
    float chances[POLICY_PARTS][MAX_MOVES], sorted[MAX_MOVES];
    policy_chances(&trace, NETWORK_POLICY, 2, chances[NETWORK_POLICY]);
    policy_chances(&trace, ROLLOUT_POLICY, 1, chances[ROLLOUT_POLICY]);
    MoveList ranked = trace.list;
    policy_rank(policy.get(), &position, 2, &ranked, sorted);
    std::map<Move, double> priors, drawn;
    for (int i = 0; i < ranked.count; i++) {
        priors[ranked.moves[i]] = sorted[i];
        EXPECT_LE(sorted[i], i ? sorted[i - 1] * 1.0001 : 1);
    }
    Random random = random_stream(1, 0);
    for (int i = 0; i < 20000; i++)
        drawn[policy_rollout_move(policy.get(), &position, &random)] += 1.0 / 20000;
    for (int i = 0; i < trace.list.count; i++) {
        EXPECT_EQ(priors.at(trace.list.moves[i]), chances[NETWORK_POLICY][i]);
        double chance = chances[ROLLOUT_POLICY][i];
        EXPECT_NEAR(drawn[trace.list.moves[i]], chance, 4 * std::sqrt(chance / 20000) + 1e-4);
    }
}

TEST(Gradient, SparseSumsEqualDenseOnes) {
    const size_t count = 10 * GRADIENT_BLOCK + 7;
    Gradient sum = gradient_create(count), term = gradient_create(count);
    std::vector<float> dense(count);
    for (size_t first : {size_t{0}, size_t{GRADIENT_BLOCK - 1}, size_t{300}, count - 2}) {
        gradient_clear(&term);
        std::fill_n(gradient_span(&term, first, 2), 2, 1.5F);
        gradient_add(&sum, &term, 2);
        dense[first] = dense[first + 1] = 3;
    }
    EXPECT_EQ(std::vector<float>(sum.values, sum.values + count), dense);
    EXPECT_EQ(gradient_squared_length(&sum), 8 * 9);
    gradient_destroy(&sum);
    gradient_destroy(&term);
}

TEST(Models, AGrownNetworkScoresAsTheSmallerOneDid) {
    const Model *model = model_named("nnue");
    const Shape full = {{128, 32, 15}};
    for (Shape shape : {Shape{{64}}, Shape{{64, 32}}, Shape{{64, 0, 15}}, Shape{{128, 32}}}) {
        OwnedWeights smaller = noisy_weights(model, shape, 0.05F),
                     larger(weights_untrained(model, &full, 3));
        ASSERT_TRUE(model->inherit(larger.get(), smaller.get()));
        ASSERT_TRUE(weights_compile(larger.get(), nullptr));
        for (const Position &position : random_positions(4, 30))
            EXPECT_EQ(score_from_scratch(larger.get(), position),
                      score_from_scratch(smaller.get(), position));
        EXPECT_FALSE(model->inherit(smaller.get(), larger.get()));
    }
}
