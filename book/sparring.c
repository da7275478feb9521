#include "book/sparring.h"

#include "base/memory.h"
#include "book/explore.h"
#include "opening/book_choice.h"

enum {
    HANDICAP = 4,             // a weak player has this many times fewer nodes
    GAMES_TO_A_PLAIN_ONE = 4, // in which the underdog owns the book and does not explore
    WELL_KNOWN = 6,           // counts, beyond which a position is seldom searched again
    MOST_NOISE = 1000,        // in centipawns, as are the next three
    WIDE_VARIETY = 120,
    DECIDED = 1800,
    GIVEN_UP = 1200,     // below the book's value
    PLIES_TO_JUDGE = 24, // played beyond the book
    USUAL_GROWTH = 2,    // positions that a game adds
};

// The rise in the underdog's winning chance that makes an upset.
static const double UPSET = 0.15;

typedef struct {
    PlayerSetup setup;
    int64_t nodes;
    BookPolicy policy;
    bool explores;
} Style;

static int64_t nodes_for(const GrowthPlan *plan, bool is_strong) {
    return 1 + (plan->attack_nodes - 1) / (is_strong ? 1 : HANDICAP);
}

// A book that met only one opponent would learn only that one's mistakes.
static Style attacking_style(const GrowthPlan *plan, Random *random) {
    int rival = random_below(random, plan->rival_count + 1);
    Style style = {.setup.weights =
                       rival < plan->rival_count ? plan->rivals[rival] : plan->weights};
    style.setup.noise = (float)random_below(random, MOST_NOISE + 1);
    style.setup.seed = random_bits(random);
    style.nodes = nodes_for(plan, random_below(random, 2));
    if (random_below(random, 3) == 0)
        style.policy = (BookPolicy){WIDE_VARIETY, MAX_BOUT_PLIES, 0, random_below(random, 2)};
    return style;
}

// The favourite is weak, so that the spots show where it needs more of the book. The underdog is
// strong, since a trap is found only by punishing the mistake.
static Style owning_style(const GrowthPlan *plan, bool is_underdog, Random *random) {
    Style style = {.setup = {.weights = plan->weights, .seed = random_bits(random)},
                   .nodes = nodes_for(plan, is_underdog),
                   .policy = {DEFAULT_BOOK_VARIETY, MAX_BOUT_PLIES, 0, true}};
    style.explores = is_underdog && random_below(random, GAMES_TO_A_PLAIN_ONE) > 0;
    return style;
}

// Sente, unless the root is a position in which the book has it ahead.
static Color underdog_of(const Sparring *sparring) {
    const Position *root = &sparring->plan->root->now;
    const BookMove *best = book_best_move(sparring->book, book_find(sparring->book, root->key));
    if (!best || best->value == NO_VALUE)
        return SENTE;
    return best->value < 0 ? root->side : opponent(root->side);
}

// What attackers have played here, in proportion to the counts. The higher those are, the less
// another search would add to them, and the likelier this is to stand in for it.
static Line usual_move(const Book *book, const Game *game, Random *random) {
    int entry = book_find(book, game->now.key);
    if (entry == NOT_IN_BOOK || game_occurrences(game) > 1)
        return (Line){0};
    const BookMove *moves = book_moves(book, entry), *drawn = NULL;
    double total = 0;
    for (int i = 0; i < book->entries[entry].move_count; i++) {
        total += moves[i].count;
        if (random_unit(random) * total < moves[i].count)
            drawn = &moves[i];
    }
    if (!drawn || random_unit(random) * total < WELL_KNOWN)
        return (Line){0};
    return (Line){.moves = {drawn->move}, .length = 1};
}

static bool knows_book(const Style *style) {
    return style->policy.max_plies > 0;
}

// Empty if the move takes a search.
static Line recall(const Book *book, const Request *request, const Style *style, Random *random) {
    if (!knows_book(style))
        return usual_move(book, request->game, random);
    Line line = {0};
    if (style->explores)
        line = explore(book, request->game, style->setup.seed);
    return line.length > 0 ? line : book_choose(book, request, style->policy, random);
}

// A move counts once for a game, however often a repetition brings it back.
static Line think(const Sparring *sparring, const Game *game, const Style *style, Player *player,
                  Random *random, bool *is_counted) {
    Request request = {
        .game = game, .limits = {.nodes = style->nodes}, .signals = sparring->signals};
    Line line = recall(sparring->book, &request, style, random);
    *is_counted = line.length == 0 && !knows_book(style) && game_occurrences(game) == 1;
    return line.length > 0 ? line : player->type->think(player, &style->setup, &request).line;
}

// What the game has shown so far.
typedef struct {
    Color underdog;
    int in_book;  // plies, up to the last that was played from one of its positions
    int foretold; // the underdog's value there
    int doubts;   // plies in a row whose search gave the underdog much more than that
} Watch;

// Returns whether the game has told all that it can. Both sides have to see an upset, since one
// side's search may be the one that errs.
static bool watch_move(Watch *watch, const Book *book, const Position *position, int score,
                       Bout *bout) {
    int entry = book_find(book, position->key), sign = position->side == watch->underdog ? 1 : -1;
    const BookMove *best = entry == NOT_IN_BOOK ? NULL : book_best_move(book, entry);
    if (best && best->value != NO_VALUE) {
        *watch = (Watch){watch->underdog, bout->length, sign * best->value, 0};
        return is_decisive(best->value) || watch->foretold > SPRUNG;
    }
    bool doubted = winning_chance(sign * score) > winning_chance(watch->foretold) + UPSET;
    watch->doubts = doubted ? watch->doubts + 1 : 0;
    bout->is_upset = watch->doubts == COLORS;
    // A deep book has the underdog nearly lost in every line, and must still see how those go on.
    bool hopeless = sign * score < min_int(-DECIDED, watch->foretold - GIVEN_UP);
    return bout->is_upset || hopeless || bout->length >= watch->in_book + PLIES_TO_JUDGE;
}

Bout play_bout(const Sparring *sparring, Player *const players[COLORS], uint64_t seed) {
    Random random = random_stream(seed, 0);
    Watch watch = {.underdog = underdog_of(sparring)};
    Color attacker = (Color)random_below(&random, COLORS);
    Bout bout = {0};
    Style styles[COLORS];
    styles[attacker] = attacking_style(sparring->plan, &random);
    styles[opponent(attacker)] = owning_style(sparring->plan, attacker != watch.underdog, &random);
    for (Color side = SENTE; side < COLORS; side++)
        players[side]->type->new_game(players[side]);
    Game *game = memory_get(sizeof *game);
    game_start(game, &sparring->plan->root->now);
    for (bool over = false; !over && !signals_stopped(sparring->signals);) {
        Color side = game->now.side;
        Line line = think(sparring, game, &styles[side], players[side], &random,
                          &bout.is_counted[bout.length]);
        bout.moves[bout.length++] = line.moves[0];
        over = watch_move(&watch, sparring->book, &game->now, line.score, &bout);
        game_play(game, line.moves[0]);
        over |= bout.length == MAX_BOUT_PLIES || game_outcome(game).ending != NOT_ENDED;
    }
    memory_free(game);
    int kept = bout.is_upset ? bout.length : watch.in_book - 1 + USUAL_GROWTH;
    bout.length = signals_stopped(sparring->signals) ? 0 : min_int(bout.length - 1, kept);
    return bout;
}

void add_bout(Book *book, const Game *root, const Bout *bout) {
    Game *game = memory_get(sizeof *game);
    game_start(game, &root->now);
    int move_number = root->first_move_number + root->length;
    for (int ply = 0; ply < bout->length; ply++) {
        BookMove *move = book_add_move(book, book_find(book, game->now.key), bout->moves[ply]);
        move->count += bout->is_counted[ply] && move->count < UINT32_MAX;
        game_play(game, bout->moves[ply]);
        book_add_position(book, &game->now, ++move_number);
    }
    memory_free(game);
}

void add_first_moves(Book *book, const Game *root) {
    MoveList legal;
    generate_moves(&root->now, &legal);
    for (int i = 0; i < legal.count; i++) {
        Position next;
        position_play(&next, &root->now, legal.moves[i]);
        if (has_legal_move(&next))
            book_add_position(book, &next, root->first_move_number + root->length + 1);
    }
}
