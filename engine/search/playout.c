#include "search/playout.h"

#include "eval/policy.h"

double playout(const Position *start, const Weights *policy, Random *random) {
    Position positions[2] = {*start};
    for (int ply = 0; ply < MAX_PLAYOUT_PLIES; ply++) {
        const Position *position = &positions[ply % 2];
        MoveList list;
        generate_moves(position, &list);
        if (list.count == 0)
            return position->side != start->side;
        Move move = policy ? policy_rollout_move(policy, position, &list, random)
                           : list.moves[random_below(random, list.count)];
        position_play(&positions[1 - ply % 2], position, move);
    }
    return 0.5;
}

double playout_win_rate(const Position *start, int count, Random *random) {
    double wins = 0;
    for (int i = 0; i < count; i++)
        wins += playout(start, NULL, random);
    return wins / count;
}
