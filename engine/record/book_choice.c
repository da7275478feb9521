#include "record/book_choice.h"

#include "base/memory.h"

enum { MAX_LINE_PLIES = 24 };

// Whether the game's last position has stood before, and going round again would lose for `us`.
static bool repeats_to_lose(const Game *game, Color us) {
    for (int first = game->length % 2; first < game->length; first += 2)
        if (game->trail.keys[first] == game->now.key)
            return repetition_outcome(&game->trail, first, game->length, game->now.side).winner !=
                   us;
    return false;
}

// A book's values know nothing of the game so far. So a move is out if it, or any reply to it,
// brings back an earlier position in a cycle that the mover would lose.
static bool risks_repetition(Game *game, Move move) {
    Color us = game->now.side;
    int length = game->length;
    game_play(game, move);
    bool risky = repeats_to_lose(game, us);
    MoveList replies;
    generate_moves(&game->now, &replies);
    for (int i = 0; i < replies.count && !risky; i++) {
        game_play(game, replies.moves[i]);
        risky = repeats_to_lose(game, us);
        game_rewind(game, length + 1);
    }
    game_rewind(game, length);
    return risky;
}

static const BookMove *best_move(const Book *book, int entry) {
    const BookMove *moves = book_moves(book, entry), *best = NULL;
    for (int i = 0; i < book->entries[entry].move_count; i++)
        if (!best || moves[i].value > best->value ||
            (moves[i].value == best->value && moves[i].count > best->count))
            best = &moves[i];
    return best;
}

// Where any move has a value, those without one are far below it.
static bool is_good(const BookMove *move, const BookMove *best, BookPolicy policy) {
    if (move->depth < policy.min_depth || (move->value != NO_VALUE && is_loss(move->value)))
        return false;
    // A transposition that a build has listed but not yet searched was chosen by nobody.
    if (move->value == NO_VALUE && move->count == 0 && best->count > 0)
        return false;
    return move->value >= best->value - (is_win(best->value) ? 0 : policy.variety);
}

// Among the good moves, in proportion to how often each was played.
static const BookMove *draw_move(const Book *book, int entry, const Request *request,
                                 BookPolicy policy, Random *random) {
    const BookMove *best = best_move(book, entry), *chosen = NULL;
    Game *game = memory_get(sizeof *game);
    *game = *request->game;
    MoveList allowed;
    request_moves(request, &allowed);
    double total = 0;
    for (int i = 0; i < allowed.count; i++) {
        const BookMove *move = book_find_move(book, entry, allowed.moves[i]);
        if (!move || !is_good(move, best, policy) || risks_repetition(game, move->move))
            continue;
        double weight = move->count > 0 ? move->count : 1;
        total += weight;
        if (random_unit(random) * total < weight)
            chosen = move;
    }
    memory_free(game);
    return chosen;
}

// Ends where the book does, or where it comes round to a position of the line again.
static void follow_main_line(const Book *book, const Position *start, const BookMove *move,
                             Line *line) {
    uint64_t keys[MAX_LINE_PLIES];
    Position position = *start;
    while (move && line->length < MAX_LINE_PLIES) {
        Position before = position;
        keys[line->length] = before.key;
        line->moves[line->length++] = move->move;
        position_play(&position, &before, move->move);
        for (int i = 0; i < line->length; i++)
            if (keys[i] == position.key)
                return;
        int entry = book_find(book, position.key);
        const BookMove *next = entry == NOT_IN_BOOK ? NULL : best_move(book, entry);
        if (move->reply && (!next || next->value == NO_VALUE)) {
            line->moves[line->length++] = move->reply;
            return;
        }
        move = next;
    }
}

Line book_choose(const Book *book, const Request *request, BookPolicy policy, Random *random) {
    const Game *game = request->game;
    int entry = book_find(book, game->now.key);
    int plies = game->first_move_number - 1 + game->length;
    Line line = {.bound = BOUND_EXACT};
    if (entry == NOT_IN_BOOK || plies >= policy.max_plies || game->length + 2 > MAX_GAME_PLIES)
        return line;
    const BookMove *move = draw_move(book, entry, request, policy, random);
    if (!move)
        return line;
    line.score = move->value == NO_VALUE ? 0 : move->value;
    line.depth = move->depth;
    follow_main_line(book, &game->now, move, &line);
    return line;
}
