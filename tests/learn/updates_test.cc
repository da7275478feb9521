// What one batch of games does to the weights, against the published formulas.
#include "learn/updates.h"

extern "C" {
#include "learn/report/health.h"
#include "learn/report/piece_values.h"
#include "learn/reward.h"
}

namespace {

struct Trajectory {
    std::vector<const Choice *> turns;
    double reward;
};

std::vector<Trajectory> trajectories_of(const std::vector<Played> &games) {
    std::vector<Trajectory> trajectories;
    for (const Played &game : games)
        for (Color side : {SENTE, GOTE}) {
            trajectories.push_back({{}, game.summary.rewards[side]});
            for (const Choice &turn : game.turns)
                if (turn.position.side == side)
                    trajectories.back().turns.push_back(&turn);
        }
    return trajectories;
}

double squared_eligibility(const Weights *weights, const Trajectory &trajectory,
                           double temperature) {
    static Trace trace;
    Gradient sum = gradient_create(weights->count);
    for (const Choice *turn : trajectory.turns) {
        std::vector<double> chances = policy(weights, *turn, temperature);
        for (int i = 0; i < turn->count; i++) {
            double factor = turn->options[i].sign * ((i == turn->chosen) - chances[i]);
            weights->model->forward(weights, &turn->options[i].leaf, &trace);
            weights->model->backward(weights, &trace, (float)(factor / temperature), &sum);
        }
    }
    double length = gradient_squared_length(&sum);
    gradient_destroy(&sum);
    return length;
}

void check_policy_gradient(Weights *weights, const Settings &settings) {
    std::vector<Played> games = {play(settings, weights, 0), play(settings, weights, 1)};
    std::vector<Trajectory> trajectories = trajectories_of(games);
    double lengths = 0, rewarded_lengths = 0;
    for (Trajectory &trajectory : trajectories) {
        trajectory.reward *= std::pow(settings.gamma, (double)trajectory.turns.size() - 1);
        double length = squared_eligibility(weights, trajectory, settings.temperature);
        lengths += length;
        rewarded_lengths += trajectory.reward * length;
    }
    expect_gradient(weights, update(settings, weights, games), [&] {
        double sum = 0;
        for (const Trajectory &trajectory : trajectories)
            for (const Choice *turn : trajectory.turns)
                sum += (trajectory.reward - rewarded_lengths / lengths) *
                       std::log(policy(weights, *turn, settings.temperature)[turn->chosen]);
        return sum / (double)trajectories.size();
    });
}

void check_temporal_difference(Weights *weights, const Settings &settings) {
    std::vector<Played> games = {play(settings, weights, 0), play(settings, weights, 1)};
    auto value = [&](const Choice *turn) {
        return std::tanh(value_of(weights, *turn, turn->chosen));
    };
    std::vector<std::pair<const Choice *, double>> targets;
    for (const Trajectory &trajectory : trajectories_of(games)) {
        std::vector<double> values;
        std::transform(trajectory.turns.begin(), trajectory.turns.end(), back_inserter(values),
                       value);
        values.push_back(trajectory.reward);
        for (size_t t = 0; t < trajectory.turns.size(); t++) {
            double target = values[t];
            for (size_t j = t; j < trajectory.turns.size(); j++)
                target += std::pow(settings.lambda, j - t) * (values[j + 1] - values[j]);
            targets.emplace_back(trajectory.turns[t], target);
        }
    }
    expect_gradient(weights, update(settings, weights, games), [&] {
        double sum = 0;
        for (const auto &[turn, target] : targets)
            sum -= std::pow(target - value(turn), 2) / 2;
        return sum;
    });
}

void on_both_models(const std::string &flags, void (*check)(Weights *, const Settings &)) {
    for (const char *name : {"linear", "nnue"}) {
        SCOPED_TRACE(flags + " on " + name);
        const Model *model = model_named(name);
        OwnedWeights weights =
            noisy_weights(model, model->learn_move ? Shape{{64}} : model->default_shape);
        check(weights.get(), settings_from(flags + " --max-opening 4 --reward castle"));
    }
}

// A model of one parameter, small enough to follow by hand.
template <float (*feature)(const Position *)>
OwnedWeights toy_weights(double parameter) {
    static Model model = {"toy"};
    model.parameter_limit = 100;
    model.parameter_count = [](const Shape *) { return (size_t)1; };
    model.forward = [](const Weights *weights, const Position *position, Trace *trace) {
        trace->values[0] = feature(position);
        return weights->parameters[0] * trace->values[0];
    };
    model.backward = [](const Weights *, const Trace *trace, float factor, Gradient *gradient) {
        *gradient_span(gradient, 0, 1) += factor * trace->values[0];
    };
    OwnedWeights weights(weights_create(&model, &model.default_shape));
    weights->parameters[0] = (float)parameter;
    return weights;
}

float pawns_ahead(const Position *position) {
    return (float)(position->hands[position->side][PAWN] -
                   position->hands[opponent(position->side)][PAWN]);
}

float having_the_move(const Position *) {
    return 1;
}

double castle_reward(const std::string &game, Color winner, Color side) {
    return reward_named("castle")->value(game_from(game).get(), winner, side);
}

} // namespace

TEST(Updates, PolicyGradientsFollowTheLogarithmOfThePolicy) {
    for (std::string method : {"pgleaf", "reinforce"})
        on_both_models("--gamma 0.98 --temperature 0.1 --method " + method, check_policy_gradient);
}

TEST(Updates, TemporalDifferencesLowerTheSquaredError) {
    for (std::string method : {"tdleaf", "td"})
        on_both_models("--method " + method, check_temporal_difference);
    on_both_models("--method td --shards 3 --threads 2", check_temporal_difference);
}

// One of sente's 14 first moves takes a pawn. At θ = ln 39 it has π = 39 / (39 + 13), so g is 1/4
// if it is played and -3/4 if not. Rewards of 1 and 0 give a baseline of (1/16) / (1/16 + 9/16).
TEST(Updates, APolicyGradientWorkedByHand) {
    const Reward pawn_taken = {"", "", [](const Game *game, Color, Color side) {
                                   return (double)game->now.hands[side][PAWN];
                               }};
    Settings settings = settings_from("--method reinforce --temperature 1 --max-plies 1 --step 1");
    settings.reward = &pawn_taken;
    OwnedWeights weights = toy_weights<pawns_ahead>(std::log(39));
    std::vector<Played> games(2);
    for (int number = 0; games[0].turns.empty() || games[1].turns.empty(); number++) {
        Played game = play(settings, weights.get(), number);
        games[(size_t)game.summary.rewards[SENTE]] = game;
    }
    EXPECT_NEAR(update(settings, weights.get(), games)[0], (0.9 * 0.25 + 0.1 * 0.75) / 4, 1e-6);
}

// Every V is 1/2, and ∇V is -3/4. Each side moves twice and is surprised only by its reward: sente
// by 1/2 and gote by -3/2. The first move feels λ of that.
TEST(Updates, ATemporalDifferenceWorkedByHand) {
    const Reward sente_wins = {
        "", "", [](const Game *, Color, Color side) { return side == SENTE ? 1.0 : -1.0; }};
    Settings settings = settings_from("--method td --max-plies 4 --step 1");
    settings.reward = &sente_wins;
    OwnedWeights weights = toy_weights<having_the_move>(-std::atanh(0.5));
    EXPECT_NEAR(update(settings, weights.get(), {play(settings, weights.get(), 0)})[0],
                -0.75 * (1 + 0.7) * (0.5 - 1.5), 1e-6);
}

// After slopes of 2 and -1, the corrected moments are 0.08 / 0.19 and 0.004996 / 0.001999.
TEST(Updates, AdamWorkedByHand) {
    OwnedWeights weights = toy_weights<having_the_move>(1);
    Optimiser adam = optimiser_create(1, true);
    Gradient ascent = gradient_create(1);
    *gradient_span(&ascent, 0, 1) = 2;
    optimiser_begin_step(&adam);
    optimiser_step(&adam, weights.get(), 0, &ascent, 0.1, 0);
    EXPECT_NEAR(weights->parameters[0], 1.1, 1e-5);
    ascent.values[0] = -1;
    optimiser_begin_step(&adam);
    optimiser_step(&adam, weights.get(), 0, &ascent, 0.1, 0);
    EXPECT_NEAR(weights->parameters[0], 1.1 + 0.1 * (0.08 / 0.19) / std::sqrt(4.996 / 1.999), 1e-5);
    gradient_destroy(&ascent);
    optimiser_destroy(&adam);
}

TEST(Updates, OnlyASearchedLeafSeesTheRookRecaptured) {
    const Model *model = model_named("linear");
    OwnedWeights weights(weights_untrained(model, &model->default_shape, 1));
    for (auto [method, worth] : {std::pair{"reinforce", 0.04}, {"pgleaf", 0.04 - 0.4}}) {
        Settings settings =
            settings_from(std::string("--max-plies 1 --temperature 1 --method ") + method);
        Choice turn = play(settings, weights.get(), 0).turns.at(0);
        ASSERT_EQ(turn.count, 14);
        const Option *capture = std::find_if(turn.options, turn.options + 13, [](auto &option) {
            return text_of(option.move) == "1e1b";
        });
        EXPECT_NEAR(capture->value, worth, 0.01) << method;
    }
}

TEST(Rewards, CastleCountsGuardsThatNeverLeftTheBoard) {
    EXPECT_DOUBLE_EQ(castle_reward("startpos", SENTE, SENTE), 1.1);
    EXPECT_DOUBLE_EQ(castle_reward("startpos", SENTE, GOTE), -0.9);
    EXPECT_DOUBLE_EQ(castle_reward("startpos", NO_COLOR, SENTE), 0);
    EXPECT_DOUBLE_EQ(castle_reward("startpos moves 3e4d", SENTE, SENTE), 1.2);
    EXPECT_DOUBLE_EQ(castle_reward("startpos moves 4e3d", SENTE, SENTE), 1);
    // Gote takes the gold and loses the one that took it, which sente drops on the same square.
    const std::string exchange = "sfen 4k/5/1g3/1G3/K4 w - 1 moves 4c4d 5e4d 1a1b 4d5e 1b1a G*4d";
    EXPECT_DOUBLE_EQ(castle_reward(exchange, SENTE, SENTE), 1);
    EXPECT_DOUBLE_EQ(castle_reward("sfen 4k/KS3/5/5/5 b - 1 moves 4b4a+", SENTE, SENTE), 1.1);
}

TEST(Rewards, FortressPaysOneSideWhatItTakesFromTheOtherForGuardsAllThroughTheGame) {
    const auto fortress = reward_named("fortress")->value;
    EXPECT_DOUBLE_EQ(fortress(game_from("startpos").get(), SENTE, SENTE), 0.5);
    // The same position by a longer way: sente has a second guard for half of it.
    auto game = game_from("startpos moves 3e4d 4a3b 4d3e 3b4a");
    EXPECT_DOUBLE_EQ(fortress(game.get(), SENTE, SENTE), 0.625);
    EXPECT_DOUBLE_EQ(fortress(game.get(), SENTE, GOTE), -0.625);
    EXPECT_DOUBLE_EQ(fortress(game.get(), GOTE, GOTE), 0.375);
    EXPECT_DOUBLE_EQ(fortress(game.get(), NO_COLOR, SENTE), 0.125);
    // Sente's gold guards for none of these positions, also once it is dropped back.
    game = game_from("sfen 4k/5/1g3/1G3/K4 w - 1 moves 4c4d 5e4d 1a1b 4d5e 1b1a G*4d");
    EXPECT_DOUBLE_EQ(fortress(game.get(), SENTE, SENTE), 0.5);
}

TEST(Report, ThePieceValuesOfUntrainedLinearWeightsAreTheirMaterial) {
    const Model *model = model_named("linear");
    OwnedWeights weights(weights_untrained(model, &model->default_shape, 1));
    weights->scale = 100;
    PieceValues piece_values = piece_values_of(weights.get());
    const double published[KINDS] = {2, 8, 16, 20, 10, 0, 10, 10, 26, 30};
    for (Kind kind = PAWN; kind < KINDS; kind++)
        EXPECT_NEAR(piece_values.on_board[kind], published[kind], 0.2) << KIND_NAMES[kind];
    EXPECT_NEAR(piece_values.in_hand[ROOK], 20, 0.01);
    EXPECT_TRUE(std::isnan(piece_values.on_square[PAWN][0]));
}

TEST(Report, EachAilmentIsToldFromHealthAndFromTheOthers) {
    Settings settings = settings_from("");
    Row healthy = {};
    healthy.games = healthy.scale = healthy.piece_values[ROOK] = 1000;
    healthy.plies = 45;
    healthy.variety = 0.9;
    std::vector<Row> rows(AILMENTS + 1, healthy);
    rows[RUNAWAY_WEIGHTS].piece_values[ROOK] = -9000;
    rows[SAME_OPENINGS].variety = 0.02;
    rows[SHORT_GAMES].plies = 13;
    rows[UNDECIDED_GAMES].cut_off = 0.8;
    for (int row = 0; row <= AILMENTS; row++)
        for (int ailment = 0; ailment < AILMENTS; ailment++)
            EXPECT_EQ(row_shows(&rows[row], &settings, (Ailment)ailment, nullptr), row == ailment);
}
