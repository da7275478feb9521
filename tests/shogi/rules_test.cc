#include "shogi/mailbox.h"

extern "C" {
#include "base/random.h"
}

namespace {

Strings sorted_texts(const std::vector<Move> &moves) {
    Strings texts(moves.size());
    std::transform(moves.begin(), moves.end(), texts.begin(), text_of);
    std::sort(texts.begin(), texts.end());
    return texts;
}

bool allows(const std::string &sfen, const std::string &move) {
    Strings moves = sorted_texts(legal_moves(position_from(sfen)));
    return std::binary_search(moves.begin(), moves.end(), move);
}

// Whether all that was kept up move by move equals what a fresh start gives.
bool matches_recomputation(const Position &kept) {
    PackedPosition packed = position_pack(&kept);
    Position fresh;
    position_restore(&fresh, &packed);
    return kept.key == fresh.key && kept.checkers == fresh.checkers &&
           kept.pinned == fresh.pinned && !memcmp(kept.king, fresh.king, sizeof kept.king) &&
           !memcmp(kept.owned, fresh.owned, sizeof kept.owned) &&
           !memcmp(kept.moving_as, fresh.moving_as, (KING + 1) * sizeof(Bitboard));
}

void compare_with_mailbox(const Position &position, const Mailbox &box) {
    SCOPED_TRACE(box.sfen());
    std::vector<Move> moves = legal_moves(position);
    ASSERT_EQ(sorted_texts(moves), box.moves());
    ASSERT_EQ(has_legal_move(&position), !moves.empty());
    ASSERT_EQ(in_check(&position), box.checked(box.sente_moves));
    for (Move move : moves) {
        Position next = after(position, move);
        Mailbox expected = box.play(text_of(move));
        ASSERT_EQ(sfen_of(next), expected.sfen()) << text_of(move);
        ASSERT_EQ(gives_check(&position, move), expected.checked(expected.sente_moves))
            << text_of(move);
        ASSERT_EQ(position_key_after(&position, move), next.key) << text_of(move);
        ASSERT_TRUE(matches_recomputation(next)) << text_of(move);
    }
}

std::vector<Position> scattered_positions(int count) {
    std::vector<Position> positions;
    for (uint64_t seed = 0; (int)positions.size() < count; seed++)
        if (Mailbox box = scattered_mailbox(seed); box.possible())
            positions.push_back(position_from(box.sfen()));
    return positions;
}

// The rule as it is written, on the positions so far.
Outcome plain_outcome(const std::vector<Mailbox> &history, const Strings &sfens) {
    if (history.back().moves().empty())
        return {ENDED_WITHOUT_MOVE, history.back().sente_moves ? GOTE : SENTE};
    if (std::count(sfens.begin(), sfens.end(), sfens.back()) < 4)
        return {NOT_ENDED, NO_COLOR};
    bool always_checked[COLORS] = {true, true};
    for (size_t at = sfens.size() - 1, seen = 0; (seen += sfens[at] == sfens.back()) < 4; at--)
        if (!history[at].checked(history[at].sente_moves))
            always_checked[history[at].sente_moves ? SENTE : GOTE] = false;
    if (always_checked[SENTE] == always_checked[GOTE])
        return {ENDED_BY_REPETITION, GOTE};
    return {ENDED_BY_PERPETUAL_CHECK, always_checked[SENTE] ? SENTE : GOTE};
}

// Mostly a move that returns to an earlier position, and otherwise often a check.
Move repetitive_move(const Game &game, Random &random) {
    std::vector<Move> moves = legal_moves(game.now), returning, checking;
    const uint64_t *keys = game.trail.keys;
    for (Move move : moves) {
        if (std::count(keys, keys + game.length, position_key_after(&game.now, move)))
            returning.push_back(move);
        if (gives_check(&game.now, move))
            checking.push_back(move);
    }
    if (!returning.empty() && random_below(&random, 10) > 0)
        moves = returning;
    else if (!checking.empty() && random_below(&random, 4) > 0)
        moves = checking;
    return moves[random_below(&random, (int)moves.size())];
}

Outcome outcome_after_cycles(const std::string &start, const std::string &cycle, int count) {
    std::string text = start;
    for (int i = 0; i < count; i++)
        text += " " + cycle;
    return game_outcome(game_from(text).get());
}

} // namespace

TEST(Rules, PerftGivesTheKnownCounts) {
    const uint64_t from_start[] = {1, 14, 181, 2512, 35401, 533203, 8276188};
    Position start = start_position(), open = position_from("k2+PS/2G2/BS3/b2K1/R4 b PRg 1");
    for (int depth = 0; depth < COUNT_OF(from_start); depth++)
        EXPECT_EQ(perft(&start, depth), from_start[depth]);
    EXPECT_EQ(perft(&open, 4), 301102U);
}

TEST(Rules, RandomGamesAgreeWithTheMailboxFromEveryHandicap) {
    Random random = random_stream(1, 0);
    for (const std::string top : {"rbsgk", "r1sgk", "1bsgk", "2sgk", "3gk", "4k"})
        for (int game = 0; game < 4; game++) {
            Mailbox box(top + "/4p/5/P4/KGSBR " + (top == "rbsgk" ? "b" : "w") + " - 1");
            Position position = position_from(box.sfen());
            for (int ply = 0; ply < 60 && has_legal_move(&position); ply++) {
                std::vector<Move> moves = legal_moves(position);
                Move move = moves[random_below(&random, (int)moves.size())];
                position = after(position, move);
                box = box.play(text_of(move));
                ASSERT_NO_FATAL_FAILURE(compare_with_mailbox(position, box));
            }
        }
}

TEST(Rules, ScatteredPositionsAgreeWithTheMailbox) {
    int possible = 0, double_checks = 0, lone_kings = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        Mailbox box = scattered_mailbox(seed);
        Sfen sfen;
        ASSERT_EQ(sfen_parse(box.sfen().c_str(), &sfen, nullptr), box.possible()) << box.sfen();
        if (!box.possible())
            continue;
        ASSERT_NO_FATAL_FAILURE(compare_with_mailbox(sfen.position, box));
        possible++;
        double_checks += has_several(sfen.position.checkers);
        lone_kings += sfen.position.king[sfen.position.side] == NO_SQUARE;
    }
    EXPECT_TRUE(possible > 1000 && double_checks > 20 && lone_kings > 20);
}

TEST(Rules, IsLegalJudgesEverySixteenBits) {
    std::vector<Position> positions = scattered_positions(100);
    positions.push_back(position_from("4k/5/3+R1/5/5 b P 1"));
    for (const Position &position : positions) {
        std::vector<Move> accepted, generated = legal_moves(position);
        for (int bits = 0; bits <= UINT16_MAX; bits++)
            if (is_legal(&position, (Move)bits))
                accepted.push_back((Move)bits);
        std::sort(generated.begin(), generated.end());
        ASSERT_EQ(accepted, generated) << sfen_of(position);
    }
}

TEST(Rules, CapturesAndQuietsOmitOnlyDeclinedPromotionsOfSliders) {
    for (const Position &position : scattered_positions(2000)) {
        std::vector<Move> captures, quiets;
        for (Move move : legal_moves(position)) {
            Kind kind = move_kind(move);
            if (is_drop(move) || (kind != BISHOP && kind != ROOK) ||
                !is_legal(&position, promoting_move(move_from(move), move_to(move), kind)))
                (is_capture(&position, move) ? captures : quiets).push_back(move);
        }
        Attacks attacks = attacks_of(&position);
        Move moves[MAX_MOVES];
        Move *end = generate_captures(&position, &attacks, moves);
        ASSERT_EQ(sorted_texts({moves, end}), sorted_texts(captures)) << sfen_of(position);
        end = generate_quiets(&position, &attacks, moves);
        ASSERT_EQ(sorted_texts({moves, end}), sorted_texts(quiets)) << sfen_of(position);
    }
}

TEST(Rules, KeysTellPositionsApart) {
    std::map<uint64_t, std::string> seen;
    for (const Position &position : random_positions(2, 300))
        for (Move move : legal_moves(position)) {
            Position next = after(position, move), passed = next;
            if (!in_check(&next))
                position_pass(&passed, &next);
            ASSERT_TRUE(matches_recomputation(passed)) << sfen_of(passed);
            for (const Position &each : {next, passed})
                ASSERT_EQ(seen.emplace(each.key, sfen_of(each)).first->second, sfen_of(each));
        }
}

TEST(Rules, MirroringChangesNoCount) {
    for (const Position &position : scattered_positions(100)) {
        PackedPosition packed = position_pack(&position), mirrored = packed_mirrored(&packed);
        Position other;
        ASSERT_TRUE(position_set(&other, &mirrored, nullptr));
        ASSERT_EQ(other.board[square_at(1, 0)], position.board[square_at(1, 4)]);
        ASSERT_EQ(perft(&other, 2), perft(&position, 2)) << sfen_of(position);
    }
}

TEST(Rules, APawnDropMayCheckOrStalemateButNotMate) {
    EXPECT_FALSE(allows("4k/5/3+R1/5/5 b P", "P*1b"));
    EXPECT_FALSE(allows("5/5/1+r3/5/K4 w p", "P*5d"));
    EXPECT_TRUE(allows("1pkr1/R4/5/5/K4 b P", "P*3b"));
    EXPECT_TRUE(allows("3gk/5/3G1/5/K4 b P", "P*1b")) << "the gold takes it";
    EXPECT_FALSE(allows("R2sk/5/3G1/5/K4 b P", "P*1b")) << "the silver is pinned";
    EXPECT_TRUE(allows("4k/2G2/3GP/5/K4 b -", "1c1b")) << "a pawn on the board may mate";
    Outcome stalemate = game_outcome(game_from("4k/5/4G/5/K4 b P moves P*2b").get());
    EXPECT_EQ(stalemate.ending, ENDED_WITHOUT_MOVE);
    EXPECT_EQ(stalemate.winner, SENTE);
}

TEST(Rules, TheFourthOccurrenceLosesForSenteOrThePerpetualChecker) {
    const struct {
        const char *start, *cycle;
        Ending ending;
        Color winner;
    } cases[] = {
        {"startpos", "5e4d 1a2b 4d5e 2b1a", ENDED_BY_REPETITION, GOTE},
        {"startpos moves 2e3d", "1a2b 5e4d 2b1a 4d5e", ENDED_BY_REPETITION, GOTE},
        {"1r2k/5/5/5/K4 w -", "4a5a 5e4e 5a4a 4e5e", ENDED_BY_PERPETUAL_CHECK, SENTE},
        {"r3k/5/5/5/K4 b -", "5e4e 5a4a 4e5e 4a5a", ENDED_BY_PERPETUAL_CHECK, SENTE},
        {"4k/5/5/5/K2R1 b -", "2e1e 1a2a 1e2e 2a1a", ENDED_BY_PERPETUAL_CHECK, GOTE},
        {"2r1k/5/5/5/K4 w -", "3a5a 5e4e 5a3a 4e5e", ENDED_BY_REPETITION, GOTE},
    };
    for (const auto &each : cases) {
        SCOPED_TRACE(each.start);
        EXPECT_EQ(outcome_after_cycles(each.start, each.cycle, 2).ending, NOT_ENDED);
        Outcome outcome = outcome_after_cycles(each.start, each.cycle, 3);
        EXPECT_EQ(outcome.ending, each.ending);
        EXPECT_EQ(outcome.winner, each.winner);
    }
}

TEST(Rules, RepetitiveGamesEndAsTheWrittenRuleSays) {
    std::set<std::pair<Ending, Color>> endings;
    Random random = random_stream(3, 0);
    for (int round = 0; round < 60; round++) {
        auto game = game_from("2r1k/5/5/5/K2R1 b -");
        std::vector<Mailbox> history = {Mailbox(sfen_of(game->now))};
        Strings sfens = {history[0].sfen()};
        for (Outcome outcome = {}; outcome.ending == NOT_ENDED && game->length < 80;) {
            Move move = repetitive_move(*game, random);
            game_play(game.get(), move);
            history.push_back(history.back().play(text_of(move)));
            sfens.push_back(history.back().sfen());
            outcome = game_outcome(game.get());
            Outcome expected = plain_outcome(history, sfens);
            ASSERT_TRUE(outcome.ending == expected.ending && outcome.winner == expected.winner)
                << "round " << round;
            endings.insert({outcome.ending, outcome.winner});
        }
        int middle = game->length / 2;
        game_rewind(game.get(), middle);
        ASSERT_EQ(sfen_of(game->now), sfens[middle]);
    }
    EXPECT_EQ(endings.count({ENDED_BY_REPETITION, GOTE}), 1U);
    EXPECT_EQ(endings.count({ENDED_BY_PERPETUAL_CHECK, GOTE}), 1U);
    EXPECT_EQ(endings.count({ENDED_BY_PERPETUAL_CHECK, SENTE}), 1U);
}

TEST(Rules, AnyBytesAreRefusedOrMakeASoundPosition) {
    Random random = random_stream(4, 0);
    int accepted = 0;
    for (const Position &original : random_positions(4, 1000)) {
        PackedPosition packed = position_pack(&original);
        int limit = random_below(&random, 2) ? 256 : NO_PIECE + 2;
        ((uint8_t *)&packed)[random_below(&random, sizeof packed)] = random_below(&random, limit);
        Position position;
        if (!position_set(&position, &packed, nullptr))
            continue;
        accepted++;
        Mailbox box(sfen_of(position));
        ASSERT_TRUE(box.possible()) << box.sfen();
        ASSERT_EQ(sorted_texts(legal_moves(position)), box.moves()) << box.sfen();
    }
    EXPECT_TRUE(accepted > 10 && accepted < 300) << accepted;
}
