#include "search/searching.h"

extern "C" {
#include "search/player.h"
#include "search/tactics.h"
}

#include <thread>

namespace {

const std::string CYCLE = " 5e4d 1a2b 4d5e 2b1a";

int evaluation(const Weights *weights, const Position &position) {
    static Evaluator evaluator;
    evaluator.weights = weights;
    evaluator_enter(&evaluator, 0, &position, NO_MOVE);
    return evaluator_score(&evaluator, 0);
}

bool declines_useful_promotion(const Position &position, Move move) {
    Kind kind = move_kind(move);
    return !is_drop(move) && (kind == BISHOP || kind == ROOK) &&
           is_legal(&position, promoting_move(move_from(move), move_to(move), kind));
}

// Minimax without a window, a table or an order. Depth 0 is one ply of quiescence.
int minimax(const Position &position, int depth, int ply) {
    bool quiet = depth == 0 && !in_check(&position);
    if (!quiet && !has_legal_move(&position))
        return ply - SCORE_MATE;
    if (depth < 0)
        return evaluation(TestSearcher::material(), position);
    Attacks attacks = attacks_of(&position);
    if (quiet && mate_in_one(&position, &attacks))
        return SCORE_MATE - ply - 1;
    int best = quiet ? evaluation(TestSearcher::material(), position) : -SCORE_INFINITE;
    for (Move move : legal_moves(position))
        if (!declines_useful_promotion(position, move) &&
            (!quiet || (is_capture(&position, move) && exchange_reaches(&position, move, 0))))
            best = std::max(best, -minimax(after(position, move), depth - 1, ply + 1));
    return best;
}

std::map<Move, int> minimax_scores(const Position &position, int depth) {
    std::map<Move, int> scores;
    for (Move move : legal_moves(position))
        scores[move] = -minimax(after(position, move), depth - 1, 1);
    return scores;
}

// Whether the mover can leave the opponent without a move within an odd number of plies.
bool wins_within(const Position &position, int plies) {
    for (Move move : legal_moves(position)) {
        Position next = after(position, move);
        if (!has_legal_move(&next))
            return true;
        auto loses = [&](Move reply) { return wins_within(after(next, reply), plies - 2); };
        if (plies > 1)
            if (auto replies = legal_moves(next);
                std::all_of(replies.begin(), replies.end(), loses))
                return true;
    }
    return false;
}

// Throws at an illegal move.
Position checked_leaf(const Line &line, Position position) {
    for (int i = 0; i < line.length; i++)
        position = after(position, move_from_text(position, text_of(line.moves[i])));
    return position;
}

std::string summary(const Answer &answer) {
    std::string text = std::to_string(answer.nodes) + " " + std::to_string(answer.line.score);
    for (int i = 0; i < answer.line.length; i++)
        text += " " + text_of(answer.line.moves[i]);
    return text;
}

} // namespace

TEST(Search, FullWidthEqualsMinimaxForAnyLinesAndMargin) {
    TestSearcher search;
    search.setup.full_width = true;
    search.setup.quiescence_plies = 1;
    int round = 0;
    for (const Position &position : random_positions(1, 30)) {
        int depth = 1 + round++ % 3;
        std::map<Move, int> scores = minimax_scores(position, depth);
        std::multiset<int, std::greater<>> ranked;
        for (auto [move, score] : scores)
            ranked.insert(score);
        for (auto [lines, margin] : {std::pair{1, 0}, {3, 0}, {MAX_MOVES, 0}, {8, 100}}) {
            search.request.lines = lines;
            search.setup.margin = margin;
            search.run(sfen_of(position), depth);
            std::vector<int> expected, found;
            for (int score : ranked)
                if ((int)expected.size() < lines && (!margin || score > *ranked.begin() - margin))
                    expected.push_back(score);
            for (const Line &line : search.lines()) {
                found.push_back(line.score);
                ASSERT_EQ(line.score, scores.at(line.moves[0])) << sfen_of(position);
            }
            ASSERT_EQ(found, expected) << sfen_of(position) << " at depth " << depth;
        }
    }
}

TEST(Search, TheLeafOfEachLineGivesItsScoreExactly) {
    for (const OwnedWeights &weights : weights_of_every_model()) {
        TestSearcher search(weights.get());
        search.setup.exact_leaves = true;
        int checked = 0, round = 0;
        for (const Position &position : random_positions(2, 40)) {
            search.request.lines = 1 + round % 3;
            search.request.limits.nodes = 300 + 100 * round++;
            search.run(sfen_of(position), 0);
            for (const Line &line : search.lines()) {
                Position leaf = checked_leaf(line, position);
                ASSERT_EQ(line_leaf(&line, &position).key, leaf.key);
                if (line.bound != BOUND_EXACT || is_decisive(line.score))
                    continue;
                ASSERT_EQ(line.score, evaluation(weights.get(), leaf) * (line.length % 2 ? -1 : 1))
                    << weights->model->name << " in " << sfen_of(position);
                checked++;
            }
        }
        EXPECT_GT(checked, 20);
    }
}

TEST(Search, ShortMatesAgreeWithBruteForce) {
    TestSearcher search;
    int mates[4] = {};
    for (const Position &position : random_positions(3, 150)) {
        int plies = wins_within(position, 1) ? 1 : wins_within(position, 3) ? 3 : 0;
        Line line = search.run(sfen_of(position), plies ? 10 : 4).line;
        if (!plies) {
            ASSERT_LT(line.score, SCORE_MATE - 3) << sfen_of(position);
            continue;
        }
        mates[plies]++;
        ASSERT_EQ(plies_to_mate(line.score), plies) << sfen_of(position);
        Position leaf = checked_leaf(line, position);
        ASSERT_FALSE(has_legal_move(&leaf)) << sfen_of(position);
    }
    EXPECT_TRUE(mates[1] >= 3 && mates[3] >= 3) << mates[1] << " " << mates[3];
}

TEST(Search, KnowsTheRulesAtTheEndOfAGame) {
    TestSearcher search;
    EXPECT_EQ(search.run("4k/4G/4P/5/K4 w -", 3).line.length, 0);
    EXPECT_EQ(search.run("4k/2G2/4G/5/K4 w -", 3).line.length, 0);
    EXPECT_EQ(plies_to_mate(search.run("4k/5/4G/5/K4 b P", 6).line.score), 1) << "by stalemate";
    EXPECT_EQ(plies_to_mate(search.run("4k/5/3G1/5/K4 w G", 6).line.score), -2);
    EXPECT_NE(text_of(search.run("4k/5/3+R1/5/5 b P", 6).line.moves[0]), "P*1b");
}

TEST(Search, GoteRepeatsAndSenteAndPerpetualCheckersDoNot) {
    TestSearcher search;
    Line line = search.run("startpos" + CYCLE + CYCLE + " 5e4d 1a2b 4d5e", 4).line;
    EXPECT_EQ(text_of(line.moves[0]), "2b1a");
    EXPECT_EQ(plies_to_mate(line.score), 1);

    const std::string checks = " 4a5a 5e4e 5a4a 4e5e", back = " 1a2b 4d5e 2b1a 5e4d";
    search.request.lines = MAX_MOVES;
    for (auto [game, losing] :
         {std::pair{"1r2k/5/5/5/K4 w -" + checks + checks + " 4a5a 5e4e", "5a4a"},
          {"rbsgk/4p/5/PK3/1GSBR w -" + back + back + " 1a2b 4d5e 2b1a", "5e4d"}}) {
        EXPECT_FALSE(is_loss(search.run(game, 4).line.score)) << game;
        EXPECT_EQ(text_of(search.lines().back().moves[0]), losing);
        EXPECT_TRUE(is_loss(search.lines().back().score)) << game;
    }
}

TEST(Search, ChoosesOnlyAmongTheMovesItIsGiven) {
    const std::string sfen = "4k/5/4P/5/K4 b Gs";
    MoveList only = {{move_from_text(position_from(sfen), "5e4d")}, 1};
    TestSearcher search;
    search.request.only = &only;
    EXPECT_EQ(text_of(search.run(sfen, 4).line.moves[0]), "5e4d");
}

TEST(Search, ARepetitionsScoreStaysOutOfTheTable) {
    TestSearcher search;
    search.request.lines = MAX_MOVES;
    search.run("startpos" + CYCLE + CYCLE + " 5e4d 1a2b", 6);
    // Gote wins there by returning to the start, but only after this game's history.
    auto poised = game_from("startpos 5e4d 1a2b 4d5e");
    TableEntry entry = table_probe(&search.table, poised->now.key, 0);
    EXPECT_EQ(text_of(entry.move), "2b1a");
    EXPECT_TRUE(entry.bound == BOUND_NONE || !is_decisive(entry.score));
}

TEST(Search, HonoursEachLimit) {
    TestSearcher search;
    EXPECT_EQ(search.run("startpos", 5).line.depth, 5);
    search.request.limits.nodes = 1;
    EXPECT_GT(search.run("startpos", 0).line.length, 0);
    search.request.limits.nodes = 3000;
    EXPECT_NEAR(search.run("startpos", 0).nodes, 3000, 20);
    search.request.limits = {};
    search.request.limits.soft_nodes = 3000;
    Answer answer = search.run("startpos", 0);
    EXPECT_GE(answer.nodes, 3000);
    EXPECT_EQ(answer.line.bound, BOUND_EXACT);
}

TEST(Search, SurvivesTheLongestGameAndTheDeepestSearch) {
    std::string game = "startpos";
    for (int plies = 0; plies < MAX_GAME_PLIES; plies += 4)
        game += CYCLE;
    TestSearcher search;
    EXPECT_GT(search.run(game, 6).line.length, 0);
    EXPECT_EQ(plies_to_mate(search.run("4k/5/4P/5/K4 b Gs", 100000).line.score), 1);
}

TEST(Search, AfterForgettingItRepeatsExactly) {
    TestSearcher used;
    for (const Position &position : random_positions(4, 15)) {
        table_clear(&used.table);
        searcher_forget(used.searcher);
        ASSERT_EQ(summary(used.run(sfen_of(position), 6)),
                  summary(TestSearcher().run(sfen_of(position), 6)));
    }
}

TEST(Search, NoEvaluationOutlivesAChangeOfWeights) {
    TestSearcher used;
    for (const OwnedWeights &weights : weights_of_every_model()) {
        used.setup.weights = weights.get();
        table_clear(&used.table);
        searcher_forget(used.searcher);
        ASSERT_EQ(summary(used.run("startpos", 5)),
                  summary(TestSearcher(weights.get()).run("startpos", 5)));
    }
}

TEST(Search, EveryParameterMayTakeEitherExtreme) {
    for (const ParameterInfo *info = ALPHABETA_PLAYER.parameters; info->name; info++)
        for (int value : {info->low, info->high}) {
            SearchParameters parameters = DEFAULT_SEARCH_PARAMETERS;
            ASSERT_TRUE(info->low <= info->value && info->value <= info->high) << info->name;
            *parameter_field(&parameters, parameter_named(info->name)) = value;
            TestSearcher search;
            search.setup.parameters = &parameters;
            search.request.limits.nodes = 2000;
            EXPECT_GT(search.run("startpos", 0).line.depth, 1) << info->name << " " << value;
        }
}

TEST(Threads, SeparateSearchersDoNotDisturbEachOther) {
    std::string alone = summary(TestSearcher().run("startpos", 8)), beside;
    std::thread other([&] { beside = summary(TestSearcher().run("startpos", 8)); });
    EXPECT_EQ(summary(TestSearcher().run("startpos", 8)), alone);
    other.join();
    EXPECT_EQ(beside, alone);
}

TEST(Threads, EachDepthTakesHalfOfThemAndTheLastTakesTheRest) {
    for (int threads : {1, 2, 5, 32}) {
        DepthClaims claims = {threads};
        std::map<int, int> takers;
        for (int thread = 0; thread < threads; thread++) {
            EXPECT_EQ(claim_depth(&claims, 1, 20), 1);
            takers[claim_depth(&claims, 10, 20)]++;
            EXPECT_EQ(claim_depth(&claims, 20, 20), 20);
        }
        EXPECT_EQ(takers[10], (threads + 1) / 2);
        EXPECT_EQ(takers[11], threads / 2);
    }
}

TEST(Threads, ASearcherSkipsTheDepthsThatAnotherHasTakenButEndsAtItsLimit) {
    DepthClaims claims = {2};
    for (int depth : {5, 7, 8})
        ASSERT_EQ(claim_depth(&claims, depth, 20), depth);
    std::vector<int> depths;
    TestSearcher search;
    search.setup.depth_claims = &claims;
    search.request.listener = &depths;
    search.request.report = [](void *listener, const Answer *answer) {
        static_cast<std::vector<int> *>(listener)->push_back(answer->line.depth);
    };
    search.run("startpos", 8);
    EXPECT_EQ(depths, (std::vector<int>{1, 2, 3, 4, 6, 8}));
}

TEST(Threads, LazySmpSharesATableAndGivesLegalLines) {
    const PlayerResources resources = {4, 1 << 16};
    Player *player = ALPHABETA_PLAYER.create(&resources);
    const PlayerSetup setup = {weights_of_every_model()[0].get()};
    std::vector<Position> positions = random_positions(5, 8);
    positions.push_back(position_from("4k/5/4P/5/K4 b Gs"));
    Answer answer = {};
    for (const Position &position : positions) {
        auto game = game_from(sfen_of(position));
        Request request = {game.get()};
        request.limits.depth = 7;
        answer = player->type->think(player, &setup, &request);
        EXPECT_GT(answer.line.length, 0);
        EXPECT_NO_THROW(checked_leaf(answer.line, position));
    }
    EXPECT_EQ(plies_to_mate(answer.line.score), 1);
    player->type->destroy(player);
}

TEST(Search, AFavouriteIsKeptUnlessAnotherMoveBeatsItsHeadStart) {
    const std::string game = "startpos moves 1e1c"; // which gives the rook away
    auto search = [&](int head_start, bool alone) {
        TestSearcher searcher;
        searcher.setup.full_width = true;
        MoveList only = {{move_from_text(game_from(game)->now, "2a2b")}, 1};
        searcher.request.only = alone ? &only : nullptr;
        searcher.request.favourite = only.moves[0];
        searcher.request.head_start = head_start;
        return searcher.run(game, 4).line;
    };
    const Line best = search(0, false), favourite = search(0, true);
    const int gap = best.score - favourite.score;
    ASSERT_GT(gap, 100);
    for (auto [head_start, expected] : {std::pair{gap - 5, best}, {gap + 5, favourite}}) {
        Line line = search(head_start, false);
        EXPECT_EQ(line.moves[0], expected.moves[0]);
        EXPECT_EQ(line.score, expected.score);
    }
}
