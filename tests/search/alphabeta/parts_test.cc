// The parts under the search: tactics, move order, the table and time budgets.
#include "support/weights.h"

extern "C" {
#include "search/alphabeta/picker.h"
#include "search/alphabeta/table.h"
#include "search/timer.h"
}

namespace {

// What the side to move gains by capturing on `target` with its cheapest piece, or by stopping.
int best_recapture(PackedPosition packed, Square target) {
    Position position;
    position_restore(&position, &packed);
    auto value = [&](Square square) { return EXCHANGE_VALUES[kind_of(packed.board[square])]; };
    Bitboard takers = attackers_of(&position, packed.side, target, occupied_squares(&position));
    if (!takers)
        return 0;
    Square from = first_square(takers);
    for (Square square = 0; square < SQUARES; square++)
        if (has_square(takers, square) && value(square) < value(from))
            from = square;
    int won = value(target);
    packed.board[target] = packed.board[from];
    packed.board[from] = NO_PIECE;
    packed.side ^= 1;
    return std::max(0, won - best_recapture(packed, target));
}

Limits clock_of(int64_t time, int64_t increment, int64_t byoyomi, int64_t delay = 30) {
    Limits limits = {};
    limits.has_clock = true;
    limits.time[SENTE] = time;
    limits.time[GOTE] = 1000000;
    limits.increment[SENTE] = increment;
    limits.byoyomi = byoyomi;
    limits.delay = delay;
    return limits;
}

Budget sentes_budget(const Limits &limits) {
    return budget_for(&limits, SENTE);
}

void expect_safe_budget(const Limits &limits) {
    SCOPED_TRACE(testing::Message() << limits.time[SENTE] << "+" << limits.increment[SENTE] << "/"
                                    << limits.byoyomi << " for " << limits.moves_to_go);
    Budget budget = sentes_budget(limits);
    double available = std::max<double>(0, limits.time[SENTE]) + (double)limits.byoyomi;
    EXPECT_TRUE(0 <= budget.least && budget.least <= budget.target && budget.target <= budget.most);
    EXPECT_LE(budget.most, std::max(available - (double)limits.delay, available / 2));
    EXPECT_TRUE(budget.target > 0 || available <= (double)limits.delay);
    EXPECT_GE(budget.least, limits.byoyomi - limits.delay) << "byoyomi is used, not saved";
}

} // namespace

TEST(Tactics, AttacksCountEachSquaresAttackers) {
    for (const Position &position : random_positions(4, 2000)) {
        Attacks attacks = attacks_of(&position);
        Bitboard once[COLORS] = {}, twice[COLORS] = {};
        for (Color side : {SENTE, GOTE})
            for (Square square = 0; square < SQUARES; square++) {
                Bitboard attackers =
                    attackers_of(&position, side, square, occupied_squares(&position));
                once[side ^ position.side] |= attackers ? square_bit(square) : 0;
                twice[side ^ position.side] |= has_several(attackers) ? square_bit(square) : 0;
            }
        ASSERT_TRUE(attacks.ours == once[0] && attacks.ours_twice == twice[0] &&
                    attacks.theirs == once[1] && attacks.theirs_twice == twice[1])
            << sfen_of(position);
    }
}

TEST(Tactics, MateInOneIsNeverWrongAndSeldomBlind) {
    int present = 0, found = 0;
    for (const Position &parent : random_positions(1, 500))
        for (Move last : legal_moves(parent)) {
            Position position = after(parent, last);
            if (in_check(&position))
                continue;
            std::set<Move> mates;
            for (Move move : legal_moves(position))
                if (Position next = after(position, move);
                    in_check(&next) && !has_legal_move(&next))
                    mates.insert(move);
            Attacks attacks = attacks_of(&position);
            Move claimed = mate_in_one(&position, &attacks);
            ASSERT_TRUE(!claimed || mates.count(claimed)) << sfen_of(position);
            present += !mates.empty();
            found += claimed != NO_MOVE;
        }
    EXPECT_GT(found, present * 0.7) << present;
}

TEST(Tactics, ExchangesAgreeWithPlayingThemOut) {
    for (const Position &position : random_positions(2, 400))
        for (Move move : legal_moves(position)) {
            Position next = after(position, move);
            PackedPosition packed = position_pack(&next);
            packed.board[move_to(move)] = piece_of(position.side, move_kind_before(move));
            int gain = EXCHANGE_VALUES[kind_of(position.board[move_to(move)])] -
                       best_recapture(packed, move_to(move));
            ASSERT_TRUE(exchange_reaches(&position, move, gain) &&
                        !exchange_reaches(&position, move, gain + 1))
                << text_of(move) << " gains " << gain << " in " << sfen_of(position);
        }
}

TEST(Picker, GivesEachUsefulMoveOnceWhateverTheHints) {
    auto history = std::make_unique<History>();
    auto policy_head = std::make_unique<Evaluator>();
    auto cache = std::make_unique<EvalCache>();
    OwnedWeights network = noisy_weights(model_named("nnue"), {{64}}, 0.5F);
    policy_head->weights = network.get();
    TableBucket bucket = {};
    const Table table = {&bucket, 1, 0};
    Random random = random_stream(3, 0);
    for (const Position &position : random_positions(3, 500)) {
        evaluator_enter(policy_head.get(), 0, &position, NO_MOVE);
        Move moves[MAX_MOVES];
        Attacks attacks = attacks_of(&position);
        Move *end =
            generate_quiets(&position, &attacks, generate_captures(&position, &attacks, moves));
        auto any_move = [&] { return moves[random_below(&random, (int)(end - moves))]; };
        Picker picker = {};
        picker.position = &position;
        picker.attacks = &attacks;
        picker.policy_head = random_below(&random, 2) ? policy_head.get() : nullptr;
        picker.parameters = &DEFAULT_SEARCH_PARAMETERS;
        picker.history = history.get();
        picker.quiet_history = quiet_history(history.get(), &position, NO_MOVE, NO_MOVE);
        picker.table_move = random_below(&random, 2) ? any_move() : (Move)NO_MOVE;
        picker.quiets = ALL_QUIETS;
        picker.cache = cache.get();
        picker.table = &table;
        picker.least_prior = -random_below(&random, 8 * PRIOR_ONE);
        picker.wants_unlikely = picker.wants_losing_captures = true;
        quiet_history_nudge(&picker.quiet_history, any_move(), random_below(&random, 4001) - 2000);
        picker_start(&picker);
        std::multiset<Move> given;
        while (Move move = picker_next(&picker)) {
            ASSERT_TRUE(!given.empty() || !picker.table_move || move == picker.table_move);
            given.insert(move);
        }
        ASSERT_EQ(given, std::multiset<Move>(moves, end)) << sfen_of(position);
    }
}

TEST(EvalCache, NeverAnswersForOtherWeightsOrOtherNoise) {
    auto evaluator = std::make_unique<Evaluator>();
    auto cache = std::make_unique<EvalCache>();
    OwnedWeights network = noisy_weights(model_named("nnue"), {{64}}, 0.1F);
    evaluator->weights = network.get();
    std::vector<Position> positions = random_positions(4, 30);
    positions.push_back(position_from("4k/5/5/5/K4 b RBGSP")); // too many moves for an entry
    const std::function<void()> changes[] = {[] {},
                                             [] {},
                                             [&] { network->scale *= 2; },
                                             [&] { evaluator->noise = 100; },
                                             [&] { evaluator->noise_seed++; },
                                             [&] {
                                                 for (size_t i = 0; i < network->count; i++)
                                                     network->parameters[i] *= 0.8F;
                                                 weights_compile(network.get(), nullptr);
                                             }};
    for (const auto &change : changes) {
        change();
        eval_cache_serve(cache.get(), evaluator.get());
        for (const Position &position : positions) {
            evaluator_enter(evaluator.get(), 0, &position, NO_MOVE);
            ASSERT_EQ(cached_score(cache.get(), evaluator.get(), 0),
                      evaluator_score(evaluator.get(), 0));
            Move moves[MAX_MOVES];
            int count =
                (int)(generate_quiets(&position, &evaluator->frames[0].attacks, moves) - moves);
            int32_t ratings[MAX_MOVES];
            evaluator_rate_moves(evaluator.get(), 0, moves, count, ratings);
            uint8_t spare[MAX_MOVES];
            const uint8_t *shortfalls =
                cached_shortfalls(cache.get(), evaluator.get(), 0, moves, count, spare);
            for (int i = 0; i < count; i++)
                ASSERT_NEAR((double)shortfalls[i] / SHORTFALL_ONE,
                            (double)(*std::max_element(ratings, ratings + count) - ratings[i]) /
                                RATING_ONE,
                            1.0 / SHORTFALL_ONE);
        }
    }
}

TEST(Table, KeepsEntriesAndCountsMatesFromTheirOwnPosition) {
    Table table;
    ASSERT_TRUE(table_create(&table, 1 << 16));
    const Move move = promoting_move(24, 4, ROOK);
    const std::pair<int, int> stored_and_read[] = {{-123, -123},
                                                   {SCORE_MATE - 9, SCORE_MATE - 6},
                                                   {9 - SCORE_REPETITION, 6 - SCORE_REPETITION}};
    for (auto [stored, read] : stored_and_read) {
        uint64_t key = mix64(stored);
        EXPECT_EQ(table_probe(&table, key, 2).bound, BOUND_NONE);
        table_store(&table, key, 5, {move, stored, 17, BOUND_LOWER});
        TableEntry entry = table_probe(&table, key, 2);
        EXPECT_TRUE(entry.move == move && entry.depth == 17 && entry.bound == BOUND_LOWER);
        EXPECT_EQ(entry.score, read);
    }
    table_destroy(&table);
}

TEST(Table, DeepEntriesOutlastShallowOnesUntilTheyAge) {
    Table table;
    ASSERT_TRUE(table_create(&table, 1 << 10));
    auto flood = [&](uint64_t stream) {
        Random random = random_stream(1, stream);
        for (int i = 0; i < 2000; i++)
            table_store(&table, random_bits(&random), 0, {NO_MOVE, 0, 1, BOUND_UPPER});
    };
    table_store(&table, mix64(7), 0, {NO_MOVE, 42, 12, BOUND_EXACT});
    flood(0);
    EXPECT_EQ(table_probe(&table, mix64(7), 0).score, 42);
    EXPECT_EQ(table_permille(&table), 1000);
    for (int search = 0; search < 20; search++)
        table_grow_older(&table);
    flood(1);
    EXPECT_EQ(table_probe(&table, mix64(7), 0).bound, BOUND_NONE);
    table_destroy(&table);
}

TEST(Budget, NeverSpendsWhatIsNotOnTheClock) {
    for (int64_t time : {-40, 0, 1, 20, 31, 250, 10000, 36000000})
        for (int64_t increment : {0, 10, 5000})
            for (int64_t byoyomi : {0, 10, 1000})
                for (int moves_to_go : {0, 1, 40}) {
                    Limits limits = clock_of(time, increment, byoyomi);
                    limits.moves_to_go = moves_to_go;
                    expect_safe_budget(limits);
                }
}

TEST(Budget, AGameAtTheCeilingAndWithTheFullDelayStillHasTime) {
    for (auto [increment, byoyomi] : {std::pair{100, 0}, {0, 100}, {1000, 1000}}) {
        double left = 10000;
        for (int move = 0; move < 200; move++) {
            Limits limits = clock_of((int64_t)left, increment, byoyomi);
            left -= sentes_budget(limits).most + (double)limits.delay;
            ASSERT_GE(left + byoyomi, 0) << "move " << move;
            left = std::max(left, 0.0) + increment;
        }
    }
}

TEST(Budget, ASmallIncrementLeavesAReserve) {
    double left = 1000;
    for (int move = 0; move < 200; move++) {
        left += 10 - 1.5 * sentes_budget(clock_of((int64_t)left, 10, 0)).target;
        ASSERT_GT(left, 120) << "move " << move;
    }
    EXPECT_LT(left, 300);
}

TEST(Budget, SuddenDeathLastsALongGame) {
    double left = 60000;
    for (int move = 0; move < 100; move++) {
        left -= sentes_budget(clock_of((int64_t)left, 0, 0)).target + 1;
        ASSERT_GT(left, 0) << "move " << move;
    }
    EXPECT_LT(left, 30000);
}

TEST(Budget, EachSideHasItsOwnClockAndTheTighterLimitWins) {
    Limits limits = clock_of(300, 0, 0);
    EXPECT_GT(budget_for(&limits, GOTE).target, 300);
    limits.move_time = 500;
    EXPECT_EQ(budget_for(&limits, GOTE).most, 500);
    EXPECT_LT(budget_for(&limits, SENTE).most, 300);
    EXPECT_TRUE(std::isinf(sentes_budget({}).most));
}

TEST(Timer, PonderingSuspendsEveryLimitButStop) {
    auto game = game_from("startpos");
    Signals signals = {false, true};
    Request request = {game.get()};
    request.limits.nodes = 10;
    request.limits.move_time = 3600000;
    request.signals = &signals;
    Timer timer = timer_start(&request);
    timer.began_ms = timer.clock_began_ms -= 2 * 3600000;
    EXPECT_FALSE(timer_expired(&timer, 100));
    signals_ponderhit(&signals);
    EXPECT_FALSE(timer_expired(&timer, 0)) << "the clock starts at ponderhit";
    EXPECT_TRUE(timer_expired(&timer, 100));
    signals = {true, true};
    EXPECT_TRUE(timer_expired(&timer, 0));
}
