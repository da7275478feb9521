#include "learn/options/flag_table.h"

#include "base/os/thread.h"
#include "learn/method.h"
#include "learn/reward.h"

#define AT(field) offsetof(Settings, field)
// clang-format off
static const Flag FLAGS[] = {
    {"method", "NAME", FLAG_TEXT, AT(method_name), "how to learn (tdleaf)", 0, 0},
    {"model", "NAME", FLAG_TEXT, AT(model_name), "what to train (that of the starting weights)", 0, 0},
    {"from", "zero|builtin|FILE", FLAG_TEXT, AT(from), "starting weights, or a checkpoint (those the engine loads)", 0, 0},
    {"games", "N", FLAG_INTEGER, AT(games), "stop after this many games", 0, 1e12},
    {"seconds", "S", FLAG_REAL, AT(seconds), "stop after this long (300)", 0.001, 1e9},
    {"cpu-time", NULL, FLAG_SWITCH, AT(cpu_time), "count --seconds in processor time, summed over the threads", 0, 0},
    {"threads", "N", FLAG_INTEGER, AT(threads), "games at once (all cores)", 1, MAX_THREADS},
    {"seed", "N", FLAG_INTEGER, AT(seed), "with --games, a seed gives the same weights (1)", 0, 9.2e18},
    {"first-game", "N", FLAG_INTEGER, AT(first_game), "skip so many of the seed's games, which an earlier run has played", 0, 4.6e18},
    {"reward", "NAME", FLAG_TEXT, AT(reward_name), "what a game is worth (win)", 0, 0},
    {"out", "FILE", FLAG_TEXT, AT(out), "where to write (weights.gz beside the engine, if they prove stronger)", 0, 0},
    {"no-match", NULL, FLAG_SWITCH, AT(no_match), "skip the closing match against the starting weights", 0, 0},
    {"preset", "paper", FLAG_TEXT, AT(preset), "the method's published settings; other flags override them", 0, 0},
    {"resume", NULL, FLAG_SWITCH, AT(resume), "go on from the checkpoint beside --out, if there is one", 0, 0},
    {"checkpoint-every", "GAMES", FLAG_INTEGER, AT(checkpoint_every), "how often to save the run (about twice a minute)", 1, 1e12},
    {"snapshots", "N,N...", FLAG_TEXT, AT(snapshot_text), "also keep the weights after these numbers of games", 0, 0},
    {"report-games", "N", FLAG_INTEGER, AT(report_games), "games for each point of the report's Elo curves; 0 for none", 0, 1e6},
    {"opponent", "CMD", FLAG_TEXT, AT(opponent), "add a curve against this USI engine to the report", 0, 0},
    {"opponent-tc", "TC", FLAG_TEXT, AT(opponent_tc), "time control of those games, as for match (movetime=20)", 0, 0},
    {"shape", "N,N...", FLAG_TEXT, AT(shape_text), "layer sizes; a trained network can grow into them", 0, 0},
    {"nodes", "N", FLAG_INTEGER, AT(nodes), "nodes a move at first; 0 searches by --depth", 0, 1e9},
    {"final-nodes", "N", FLAG_INTEGER, AT(final_nodes), "nodes a move at the end", 1, 1e9},
    {"depth", "N", FLAG_INTEGER, AT(depth), "full-width plies after each move, with --nodes 0", 0, 8},
    {"quiescence", "N", FLAG_INTEGER, AT(quiescence), "most plies of quiescence; 0 for no limit", 0, 64},
    {"temperature", "T", FLAG_REAL, AT(temperature), "of the softmax over moves; 0 plays the best", 0, 100},
    {"min-opening", "N", FLAG_INTEGER, AT(min_opening), "fewest random plies that open a game", 0, 100},
    {"max-opening", "N", FLAG_INTEGER, AT(max_opening), "most random plies that open a game", 0, 100},
    {"balance", "CP", FLAG_REAL, AT(balance), "TD: how far from level those plies tend to leave it; 0 for any", 0, 1e5},
    {"explore", "SHARE", FLAG_REAL, AT(explore), "TD: of the turns, those that play the second-best move if it is within --balance", 0, 1},
    {"max-plies", "N", FLAG_INTEGER, AT(max_plies), "cut a game off after this many", 1, MAX_SELFPLAY_PLIES},
    {"batch", "GAMES", FLAG_INTEGER, AT(batch), "games for each generation of weights", 1, 100000},
    {"lag", "N", FLAG_INTEGER, AT(lag), "generations by which play trails learning", 0, MAX_LAG},
    {"optimiser", "adam|sgd", FLAG_TEXT, AT(optimiser), "how a gradient becomes a step", 0, 0},
    {"step", "ALPHA", FLAG_REAL, AT(step), "step size at first", 0, 1e6},
    {"final-step", "SHARE", FLAG_REAL, AT(final_step), "the share of it that is left at the end", 0, 1},
    {"average", "GAMES", FLAG_INTEGER, AT(average), "play and write the weights' mean over about so many; 0 for the latest", 0, 1e12},
    {"weight-decay", "RATE", FLAG_REAL, AT(weight_decay), "pull towards zero, for each unit of step", 0, 10},
    {"lambda", "L", FLAG_REAL, AT(lambda), "TD: how far back a surprise is felt", 0, 1},
    {"gamma", "G", FLAG_REAL, AT(gamma), "discount on the reward, for each move", 0, 1},
    {"replay", "N", FLAG_INTEGER, AT(replay), "positions kept; 0 learns from each once", 0, 1e9},
    {"reuse", "N", FLAG_REAL, AT(reuse), "times that a kept position is learned from", 0.01, 1000},
    {"minibatch", "N", FLAG_INTEGER, AT(minibatch), "kept positions for each step", 1, 1e6},
    {"shards", "N", FLAG_INTEGER, AT(shards), "parts of a step, for threads to share; see docs/mpi.md (1)", 1, MAX_SHARDS},
    {"roots", "SHARE", FLAG_REAL, AT(roots), "TD: share of turns that teach at the position played, not at its leaf", 0, 1},
    {"loss", "squared|entropy", FLAG_TEXT, AT(loss), "the error that is lowered", 0, 0},
    {"inner", "N", FLAG_INTEGER, AT(inner), "TD: most nodes from inside the searches that teach too, for each move", 0, MAX_INNER_NODES},
    {"inner-depth", "N", FLAG_INTEGER, AT(inner_depth), "TD: the least depth to which those were searched", 1, 64},
    {"copies", "N", FLAG_INTEGER, AT(copies), "TD: times that each position played counts, against once for an inner node", 1, 64},
    {"noisy", "SHARE", FLAG_REAL, AT(noisy), "TD: of the positions whose best move captures, learned from", 0, 1},
    {"resign", "P", FLAG_REAL, AT(resign), "the winning chance at which a game ends early; 1 for never", 0.5, 1},
    {"play-out", "SHARE", FLAG_REAL, AT(play_out), "of the games, played to the end and without detours", 0, 1},
    {"keep", "MB", FLAG_INTEGER, AT(keep), "most space for the positions that the next run goes on with; 0 for none", 0, MAX_KEPT_MEGABYTES},
    {"critic", "WEIGHT", FLAG_REAL, AT(critic), "pgleaf: of fitting the value as its baseline; 0 for the published baseline", 0, 1e6},
    {"anchor", "WEIGHT", FLAG_REAL, AT(anchor), "pgleaf: of keeping near the starting weights' policy, with a --critic", 0, 100},
    {"records", "FILE|FOLDER...", FLAG_LIST, AT(records), "KIF, KI2, CSA, JKF or USI games to learn from (the teacher's self-play)", 0, 0},
    {"teacher", "builtin|FILE", FLAG_TEXT, AT(teacher), "the weights that make records and judge games (builtin)", 0, 0},
    {"teacher-nodes", "N", FLAG_INTEGER, AT(teacher_nodes), "nodes a move in the records that they make", 1, 1e9},
    {"test-share", "SHARE", FLAG_REAL, AT(test_share), "of the recorded games, held out for testing", 0, 0.9},
    {"kappa", "K", FLAG_REAL, AT(kappa), "triplet: the weight of keeping the value steady", 0, 1000},
    {"others", "N", FLAG_INTEGER, AT(others), "triplet: random moves against each recorded one", 1, 1000},
    {"fragment", "PLIES", FLAG_INTEGER, AT(fragment), "fragments: the length of one", 2, MAX_SELFPLAY_PLIES},
    {"epsilon", "SHARE", FLAG_REAL, AT(epsilon), "winrate, tdmc: of the moves, played at random", 0, 1},
    {"playouts", "M", FLAG_INTEGER, AT(playouts), "winrate, tdmc: random playouts for each position", 1, 10000},
    {"exam", "N", FLAG_INTEGER, AT(exam), "winrate, tdmc: unseen positions for the mean error and accuracy", 0, 1e5},
    {"judge", "builtin|none|CMD", FLAG_TEXT, AT(judge), "policy-gradient: the search or USI engine that scores games", 0, 0},
    {"judge-tc", "TC", FLAG_TEXT, AT(judge_tc), "policy-gradient: its movetime=MS, nodes=N or depth=N", 0, 0},
    {"judge-threshold", "P", FLAG_REAL, AT(judge_threshold), "policy-gradient: the winning chance that ends a game", 0.5, 1},
    {"baseline", "judge|zero|builtin|FILE", FLAG_TEXT, AT(baseline), "policy-gradient: what a position was worth", 0, 0},
    {"rival-every", "GAMES", FLAG_INTEGER, AT(rival_every), "policy-gradient: how often a checkpoint joins the opponents", 1, 1e12},
};
// clang-format on

static void print_names(void) {
    printf("\nMethods:\n");
    for (int i = 0; method_at(i); i++)
        printf("  %-16s%s\n", method_at(i)->name, method_at(i)->summary);
    printf("\nModels:\n");
    for (int i = 0; model_at(i); i++)
        printf("  %-16s%s\n", model_at(i)->name, model_at(i)->summary);
    printf("\nRewards:\n");
    for (int i = 0; reward_at(i); i++)
        printf("  %-16s%s\n", reward_at(i)->name, reward_at(i)->summary);
    printf(
        "\nFlags without a default here have one that suits the method; see docs/learning.md.\n");
}

const Usage LEARN_USAGE = {
    .synopsis = "learn [FLAGS]",
    .summary = "Plays against itself, learns from the games, and writes the weights. Ctrl-C saves.",
    .example = "engine learn --method pgleaf --model linear --from zero --games 10000 --out pg.gz",
    .flags = FLAGS,
    .flag_count = COUNT_OF(FLAGS),
    .print_more = print_names,
};
