#include "match/umpire.h"

#include "base/memory.h"

#include <math.h>

typedef struct {
    const Match *match;
    Contestant *const *players;
    const Signals *signals;
    Record *record;
    int opening_plies;
    double clocks_ms[COLORS];
} Umpire;

static Limits limits_for(const Umpire *umpire, Color mover) {
    const TimeControl *control = &umpire->players[mover]->seat->control;
    Limits limits = {.has_clock = has_clock(control),
                     .byoyomi = control->byoyomi,
                     .move_time = control->move_time,
                     .nodes = control->nodes,
                     .depth = control->depth};
    for (Color side = SENTE; side < COLORS && limits.has_clock; side++) {
        limits.time[side] = (int64_t)umpire->clocks_ms[side];
        limits.increment[side] = umpire->players[side]->seat->control.increment;
    }
    return limits;
}

static double allowed_ms(const Limits *limits, Color mover) {
    if (limits->has_clock)
        return (double)(limits->time[mover] + limits->increment[mover] + limits->byoyomi);
    return limits->move_time > 0 ? (double)limits->move_time : INFINITY;
}

// Whether both sides' recent scores say that the side to move is lost.
static bool mover_is_hopeless(const Umpire *umpire) {
    const Game *game = &umpire->record->game;
    int plies = 2 * max_int(1, umpire->match->decisive_moves);
    if (umpire->match->decisive_score == 0 || game->length < plies)
        return false;
    for (int ply = game->length - plies; ply < game->length; ply++) {
        int score = record_node(umpire->record, umpire->record->path[ply + 1])->note.score;
        if (score == NOT_NOTED ||
            (game->now.side == SENTE ? -score : score) < umpire->match->decisive_score)
            return false;
    }
    return true;
}

static Result judge(const Umpire *umpire) {
    const Game *game = &umpire->record->game;
    Result result = result_by_rules(game);
    if (result.cause != UNFINISHED)
        return result;
    if (mover_is_hopeless(umpire))
        return (Result){BY_ADJUDICATION, opponent(game->now.side)};
    if (game->length >= min_int(umpire->opening_plies + umpire->match->max_plies, MAX_GAME_PLIES))
        return (Result){BY_MOVE_LIMIT, NO_COLOR};
    return result;
}

// A move that ends the game leaves nothing to ponder.
static void let_ponder(const Umpire *umpire, Color side, Move expected) {
    Contestant *player = umpire->players[side];
    if (!umpire->match->ponder || !expected || !is_timed(&player->seat->control))
        return;
    Game *game = memory_get(sizeof *game);
    *game = umpire->record->game;
    game_play(game, expected);
    if (game_outcome(game).ending == NOT_ENDED)
        player->type->ponder(player, &(Request){.game = game, .limits = limits_for(umpire, side)});
    memory_free(game);
}

static Result play_move(Umpire *umpire) {
    const Game *game = &umpire->record->game;
    Color mover = game->now.side;
    Contestant *player = umpire->players[mover];
    Request request = {
        .game = game, .limits = limits_for(umpire, mover), .signals = umpire->signals};
    Reply reply = player->type->think(player, &request, allowed_ms(&request.limits, mover));
    if (reply.cause != UNFINISHED)
        return (Result){reply.cause, opponent(mover)};
    double *clock = &umpire->clocks_ms[mover];
    *clock = fmax(0, *clock + (double)player->seat->control.increment - reply.elapsed_ms);
    MoveNote *note = record_play(umpire->record, reply.move);
    note->time_ms = (int32_t)fmin(reply.elapsed_ms + 0.5, INT32_MAX);
    if (reply.score != NOT_NOTED)
        note->score = mover == SENTE ? reply.score : -reply.score;
    Result result = judge(umpire);
    if (result.cause == UNFINISHED)
        let_ponder(umpire, mover, reply.expected);
    return result;
}

void umpire_game(const Match *match, Contestant *const players[COLORS], uint64_t seed,
                 const Signals *signals, Record *record) {
    Umpire umpire = {match, players, signals, record, record->game.length, {0, 0}};
    Result result = judge(&umpire);
    int seated = 0;
    for (; seated < COLORS && result.cause == UNFINISHED; seated++) {
        Contestant *player = players[seated];
        umpire.clocks_ms[seated] = (double)player->seat->control.time;
        Cause fault = player->type->begin_game(player, seed + (uint64_t)seated);
        if (fault != UNFINISHED)
            result = (Result){fault, opponent(seated)};
    }
    while (result.cause == UNFINISHED && !signals_stopped(signals))
        result = play_move(&umpire);
    for (Color side = SENTE; side < seated && result.cause != UNFINISHED; side++) {
        const char *verdict = result.winner == side ? "win" : "lose";
        players[side]->type->end_game(players[side], result.winner == NO_COLOR ? "draw" : verdict);
    }
    record_end(record, result);
}
