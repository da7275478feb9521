// The rules that the network learns by unless a preset says otherwise, against their formulas.
#include "learn/updates.h"

#include <set>

extern "C" {
#include "eval/nnue/nnue.h"
}

namespace {

Settings defaults_with(const std::string &flags) {
    return settings_from(flags, "--from zero --shape 64 --nodes 150 --optimiser sgd --step 0.01 "
                                "--weight-decay 0 --max-opening 3");
}

OwnedWeights small_network() {
    OwnedWeights weights = noisy_weights(model_named("nnue"), {{64}}, 0.05F);
    weights->scale = 1500;
    return weights;
}

// Unlike the built-in network, these never change.
OwnedWeights material_weights() {
    const Model *linear = model_named("linear");
    OwnedWeights weights(weights_untrained(linear, &linear->default_shape, 1));
    weights->scale = 12000; // so that a piece decides the game, as it does for a trained network
    return weights;
}

std::vector<Sample> samples_of(const Played &game) {
    std::vector<Sample> samples(game.data.size() / sizeof(Sample));
    memcpy(samples.data(), game.data.data(), game.data.size());
    return samples;
}

Position position_of(const Sample &sample) {
    Position position;
    position_restore(&position, &sample.packed);
    return position;
}

// The winning chance that an option's score stands for, stretched to -1 to 1.
double expectation(const Weights *weights, const Option &option) {
    double score = option.value * (option.sign ? weights->scale : 2.0 * WIN_CHANCE_CENTIPAWNS);
    return 2 / (1 + std::exp(-score / WIN_CHANCE_CENTIPAWNS)) - 1;
}

// G(t) = (1 − λ) Σ_k λ^k V(t + 2k) + λ^n r, over the mover's n remaining turns. Up to a detour or a
// resignation, the last verdict is r.
double lambda_return(const Weights *weights, const Played &game, size_t t, double lambda,
                     bool resigned) {
    auto value = [&](const Choice &turn) {
        return expectation(weights, turn.options[turn.chosen]);
    };
    Color side = game.turns[t].position.side;
    size_t end = t;
    while (end + 1 < game.turns.size() && !game.turns[end].detour)
        end++;
    const Choice &last = game.turns[end];
    double sum = 0, weight = 1;
    for (; t <= end; t += 2) {
        sum += weight * (1 - lambda) * value(game.turns[t]);
        weight *= lambda;
    }
    if (resigned || last.detour)
        return sum + weight * (last.position.side == side ? value(last) : -value(last));
    return sum + weight * game.summary.rewards[side];
}

bool was_resigned(const Played &game) {
    Position end;
    const Choice &last = game.turns.back();
    position_play(&end, &last.position, last.options[last.chosen].move);
    return has_legal_move(&end) && game.summary.winner != NO_COLOR;
}

// The likelihood of the target, which stops rising where the value keeps a bound, and of the move.
double log_likelihood(const Weights *weights, const Sample &sample) {
    static Gradient unused = gradient_create(weights->count);
    Position position = position_of(sample);
    double target = sample.number, value = std::tanh((double)weights_value(weights, &position));
    if ((sample.kind == TARGET_AT_LEAST && value > target) ||
        (sample.kind == TARGET_AT_MOST && value < target))
        value = target;
    double sum = ((1 + target) * std::log1p(value) + (1 - target) * std::log1p(-value)) / 2;
    return (!std::isfinite(sum) ? 0 : sum) +
           (sample.move ? weights->model->learn_move(weights, &position, sample.move, &unused) : 0);
}

} // namespace

TEST(DefaultUpdates, EachQuietRootIsGivenItsLambdaReturnAndItsMove) {
    OwnedWeights weights = small_network();
    for (std::string play_out : {"0", "1"}) {
        Settings settings =
            defaults_with("--inner 0 --noisy 0 --resign 0.8 --explore 0.5 --play-out " + play_out);
        Played game = play(settings, weights.get(), 0);
        ASSERT_EQ(std::any_of(game.turns.begin(), game.turns.end(),
                              [](const Choice &turn) { return turn.detour; }),
                  play_out == "0");
        ASSERT_EQ(was_resigned(game), play_out == "0");
        std::vector<Sample> samples = samples_of(game);
        for (Color side : {SENTE, GOTE})
            for (size_t t = game.turns.size(); t-- > 0;) {
                const Choice &turn = game.turns[t];
                const Option &best = turn.options[turn.chosen];
                Move move = best.sign == 0 && best.value < 0 ? (Move)NO_MOVE : best.move;
                if (turn.position.side != side || in_check(&turn.position) ||
                    (move && is_capture(&turn.position, move)))
                    continue;
                ASSERT_FALSE(samples.empty());
                EXPECT_EQ(position_of(samples[0]).key, turn.position.key);
                EXPECT_EQ(samples[0].move, move);
                EXPECT_NEAR(samples[0].number,
                            lambda_return(weights.get(), game, t, 0.5, play_out == "0"), 1e-5);
                samples.erase(samples.begin());
            }
        EXPECT_TRUE(samples.empty());
    }
}

TEST(DefaultUpdates, CopiesRepeatThePositionsPlayedAndNoInnerNode) {
    OwnedWeights weights = small_network();
    auto samples = [&](const std::string &flags) {
        return samples_of(
            play(defaults_with("--noisy 1 --inner-depth 2 " + flags), weights.get(), 0));
    };
    std::vector<Sample> roots = samples("--copies 1 --inner 0"), once = samples("--copies 1");
    ASSERT_GT(roots.size(), 0U);
    ASSERT_GT(once.size(), roots.size());
    std::vector<Sample> expected(once.begin(), once.end() - (ptrdiff_t)roots.size());
    for (const Sample &root : roots)
        expected.insert(expected.end(), 3, root);
    std::vector<Sample> thrice = samples("--copies 3");
    ASSERT_EQ(thrice.size(), expected.size());
    for (size_t i = 0; i < thrice.size(); i++) {
        EXPECT_EQ(position_of(thrice[i]).key, position_of(expected[i]).key);
        EXPECT_EQ(thrice[i].number, expected[i].number);
    }
}

// A network that never meets them forgets what a capture is worth, which costs 100 Elo in time.
TEST(DefaultUpdates, SomePositionsWhoseBestMoveCapturesAreLearnedFrom) {
    OwnedWeights weights = small_network();
    auto captures = [&](const std::string &flags) {
        int count = 0;
        for (int number = 0; number < 50; number++)
            for (const Sample &sample :
                 samples_of(play(defaults_with("--inner 0 --play-out 1 --nodes 30 " + flags),
                                 weights.get(), number))) {
                Position position = position_of(sample);
                count += sample.move && is_capture(&position, sample.move);
            }
        return count;
    };
    int all = captures("--noisy 1");
    ASSERT_GT(all, 100);
    EXPECT_NEAR(captures(""), 0.4 * all, 0.15 * all);
    EXPECT_EQ(captures("--noisy 0"), 0);
}

TEST(DefaultUpdates, AStepOnTheReplayRaisesTheLikelihoodOfTargetsBoundsAndMoves) {
    OwnedWeights weights = small_network();
    Settings settings = defaults_with("--replay 100000 --minibatch 60 --inner 40 --inner-depth 2");
    Played game = play(settings, weights.get(), 0);
    std::vector<Sample> samples = samples_of(game), drawn(60);
    settings.reuse = 90.0 / (double)samples.size(); // enough for one step
    Replay replay = {samples.data(), (int64_t)samples.size(), (int64_t)samples.size()};
    Random random = random_stream(~(uint64_t)settings.seed, 0);
    replay_draw(&replay, &random, drawn.data(), (int)drawn.size());
    for (int kind = 0; kind < TARGET_KINDS; kind++)
        EXPECT_TRUE(std::any_of(drawn.begin(), drawn.end(), [&](auto &sample) {
            return sample.kind == kind;
        })) << kind;
    weights->parameters[weights->count - 1] = 0.5F; // away from where tanh has a slope of 1
    const std::vector<double> change = update(settings, weights.get(), {game});
    // Each part alone, or the policy head's larger gradient would hide a fault in the value's.
    for (bool of_value : {false, true}) {
        std::vector<double> part = change;
        for (size_t i = 0; i < part.size(); i++)
            part[i] *= (i >= VALUE_AT) == of_value;
        expect_gradient(weights.get(), part, [&] {
            double sum = 0;
            for (const Sample &sample : drawn)
                sum += log_likelihood(weights.get(), sample);
            return sum;
        });
    }
}

TEST(DefaultUpdates, APositionTeachesOnceWithItsDeepestVerdictAndTheDeepestAreTaken) {
    Settings settings = defaults_with("--inner 3 --noisy 1");
    const Position root = start_position();
    std::vector<Position> nodes;
    for (Move move : legal_moves(root))
        nodes.push_back(after(root, move));
    auto inner = std::make_unique<InnerNodes>();
    NodeObserver observer = inner_nodes_begin(inner.get(), &settings, &root);
    for (const InnerNode &node : {InnerNode{&nodes[0], 100, 5, BOUND_LOWER},
                                  {&nodes[0], 200, 7, BOUND_UPPER},
                                  {&nodes[0], 300, 6, BOUND_LOWER},
                                  {&nodes[1], 400, 4, BOUND_EXACT},
                                  {&nodes[1], 500, 5, BOUND_LOWER},
                                  {&nodes[2], 600, 3, BOUND_LOWER},
                                  {&nodes[3], 700, 4, BOUND_LOWER},
                                  {&root, 800, 9, BOUND_EXACT}})
        observer.hear(observer.context, &node);
    auto scores = [&] {
        OwnedBuffer taken;
        Random random = {1};
        inner_nodes_append(inner.get(), &settings, &random, &taken);
        std::vector<long> found;
        for (size_t i = 0; i < taken.size / sizeof(Sample); i++)
            found.push_back(std::lround(2 * WIN_CHANCE_CENTIPAWNS *
                                        std::atanh(((const Sample *)taken.data)[i].number)));
        return found;
    };
    EXPECT_EQ(scores(), (std::vector<long>{200, 400, 700}));
    inner_nodes_clear(inner.get());
    inner_nodes_begin(inner.get(), &settings, &root);
    EXPECT_TRUE(scores().empty());
}

TEST(DefaultUpdates, BalancedOpeningsLeaveGamesLevelAndStillAllDiffer) {
    OwnedWeights weights = material_weights();
    auto level_starts = [&](const std::string &flags) {
        Settings settings = defaults_with("--min-opening 8 --max-opening 8 --max-plies 9 " + flags);
        std::set<uint64_t> starts;
        for (int number = 0; number < 100; number++)
            for (const Choice &turn : play(settings, weights.get(), number).turns)
                if (std::abs(expectation(weights.get(), turn.options[turn.chosen])) < 0.8)
                    starts.insert(turn.position.key);
        return starts.size();
    };
    size_t balanced = level_starts(""), plain = level_starts("--balance 0");

    EXPECT_GT(balanced, 60U);
    EXPECT_GT(balanced, 2 * plain);
    EXPECT_LT(plain, 30U);
}

TEST(DefaultUpdates, DetoursSplitGamesFromOneOpeningWithoutThrowingThemAway) {
    OwnedWeights weights = material_weights();
    const std::string flags = "--min-opening 0 --max-opening 0 --max-plies 12 --play-out 0 ";
    Settings plain = defaults_with(flags + "--explore 0"),
             exploring = defaults_with(flags + "--explore 0.25");
    std::set<uint64_t> plain_ends, ends;
    double lost = 0, detours = 0;
    for (int number = 0; number < 30; number++) {
        plain_ends.insert(play(plain, weights.get(), number).turns.back().position.key);
        std::vector<Choice> turns = play(exploring, weights.get(), number).turns;
        ends.insert(turns.back().position.key);
        for (size_t t = 0; t + 1 < turns.size(); t++) {
            if (!turns[t].detour)
                continue;
            EXPECT_NE(turns[t].detour, turns[t].options[0].move);
            EXPECT_EQ(turns[t + 1].position.key, after(turns[t].position, turns[t].detour).key);
            lost += (turns[t].options[0].value + turns[t + 1].options[0].value) * weights->scale;
            detours++;
        }
    }
    EXPECT_EQ(plain_ends.size(), 1U);
    EXPECT_GT(ends.size(), 15U);
    EXPECT_LT(lost / detours, exploring.balance);
}

TEST(DefaultUpdates, DetoursAreTakenWithoutResigningTooAndNeverAfterAWorseMoveWasDrawn) {
    OwnedWeights weights = small_network();
    Settings settings =
        defaults_with("--resign 1 --explore 1 --play-out 0 --temperature 0.05 --max-plies 30");
    int detours = 0, drawn_aside = 0;
    for (int number = 0; number < 5; number++)
        for (const Choice &turn : play(settings, weights.get(), number).turns) {
            EXPECT_FALSE(turn.detour && turn.chosen != 0);
            detours += turn.detour != NO_MOVE;
            drawn_aside += turn.chosen != 0;
        }
    EXPECT_GT(detours, 0);
    EXPECT_GT(drawn_aside, 0);
}

// Without pruning a node has one true score, which a search of its own gives.
TEST(DefaultUpdates, WhatTheObserverHearsOfANodeIsTrue) {
    struct Heard {
        Position position;
        InnerNode node;
    };
    static std::vector<Heard> heard;
    OwnedWeights weights = small_network();
    Searcher *searcher = searcher_create();
    auto search = [&](const Position &position, int depth, NodeObserver observer) {
        static Game game;
        Table table;
        table_create(&table, 1 << 16);
        game_start(&game, &position);
        SearchSetup setup = {weights.get(), &table};
        setup.full_width = true;
        setup.observer = observer;
        Request request = {&game};
        request.limits.depth = depth;
        searcher_forget(searcher);
        Answer answer = searcher_run(searcher, &setup, &request);
        table_destroy(&table);
        return answer;
    };
    NodeObserver observer = {[](void *, const InnerNode *node) {
                                 heard.push_back({*node->position, *node});
                             },
                             nullptr, 2};
    Position start = start_position();
    EXPECT_EQ(search(start, 4, observer).nodes, search(start, 4, {}).nodes);
    int bounds = 0;
    for (const auto &[position, node] : heard) {
        int truth = search(position, node.depth, {}).line.score;
        EXPECT_GE(node.depth, 2);
        if (is_decisive(truth))
            continue;
        EXPECT_TRUE(truth == node.score ||
                    node.bound == (truth > node.score ? BOUND_LOWER : BOUND_UPPER))
            << sfen_of(position);
        bounds |= 1 << node.bound;
    }
    EXPECT_EQ(bounds, 1 << BOUND_UPPER | 1 << BOUND_LOWER | 1 << BOUND_EXACT);
    searcher_destroy(searcher);
}

// The critic's step is held apart by a second update, in which the policy has next to no weight.
TEST(DefaultUpdates, PgleafFollowsEachMovesAdvantageAndKeepsNearItsStart) {
    OwnedWeights weights = small_network(),
                 start = noisy_weights(model_named("nnue"), {{64}}, 0.04F);
    const std::string flags = "--method pgleaf --replay 0 --inner 0 --max-plies 14 --temperature "
                              "0.1 --anchor 0.3 --critic ";
    Settings settings = defaults_with(flags + "2");
    Played game = play(settings, weights.get(), 0);
    std::vector<double> change = update(settings, weights.get(), {game}, start.get());
    std::vector<double> critics =
        update(defaults_with(flags + "1e6"), weights.get(), {game}, start.get());
    std::transform(change.begin(), change.end(), critics.begin(), change.begin(), std::minus<>());
    expect_gradient(weights.get(), change, [&] {
        double sum = 0;
        for (size_t t = 0; t < game.turns.size(); t++) {
            const Choice &turn = game.turns[t];
            std::vector<double> chances = policy(weights.get(), turn, 0.1),
                                before = policy(start.get(), turn, 0.1);
            double advantage = lambda_return(weights.get(), game, t, 0.5, was_resigned(game));
            for (int b = 0; b < turn.count; b++) {
                advantage -= turn.probabilities[b] * expectation(weights.get(), turn.options[b]);
                sum += 0.3 * before[b] * std::log(chances[b]);
            }
            sum += advantage * std::log(chances[turn.chosen]);
        }
        return sum / 2;
    });
}

TEST(DefaultUpdates, AGenerationIsTheRunningMeanOfTheWeights) {
    OwnedWeights weights = small_network();
    weights->games = 1000000;
    Settings settings = defaults_with("--replay 0 --batch 1 --average 4");
    Played game = play(settings, weights.get(), 0);
    Episode episode = {game.summary, {game.data.data(), game.data.size()}};
    Learner *learner = learner_create(&settings, weights.get(), nullptr);
    const size_t bias = weights->count - 1;
    double mean = weights->parameters[bias], measure = 0;
    for (int batch = 0; batch < 3; batch++) {
        ASSERT_TRUE(learner_consume(learner, &episode, 1, 0, &measure, nullptr));
        mean = 0.75 * mean + 0.25 * learner->weights->parameters[bias];
        EXPECT_NEAR(learner_latest(learner)->parameters[bias], mean, 1e-6);
        EXPECT_GT(std::abs(learner->weights->parameters[bias] - mean), 1e-4);
    }
    learner_destroy(learner);
}
