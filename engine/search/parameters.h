// Every number that shapes the alpha-beta search, in one table for the search, the tuner and the
// manual. Margins are centipawns. A meaning stands alone, since it is also a plot's caption.
#pragma once

#include "base/common.h"
#include "search/tree_parameters.h"

// name, value, lowest, highest, meaning
// clang-format off
#define SEARCH_PARAMETERS(X) \
    X(aspiration_window, 403, 10, 600, "half-width of the first window around the last score") \
    X(reverse_futility_depth, 7, 0, 14, "deepest node that may return a high evaluation") \
    X(reverse_futility_margin, 386, 20, 600, "lead over beta that a static cut-off needs for each ply") \
    X(reverse_futility_hand, 13, 0, 32, "1/64ths more of a static cut-off's lead for each enemy piece in hand") \
    X(table_probcut_margin, 818, 200, 2000, "lead over beta that lets a shallower table entry cut off") \
    X(razor_margin, 899, 100, 3000, "deficit for each ply that sends a node to quiescence") \
    X(null_margin, 238, 0, 600, "lead over beta that a pass needs") \
    X(null_reduction, 279, 64, 448, "depth skipped after a pass, in 1/64ths of a ply") \
    X(null_depth_reduction, 13, 0, 48, "1/64ths of a ply that a pass skips for each ply of depth") \
    X(null_lead_step, 439, 80, 1500, "lead over beta for which a pass skips one more ply") \
    X(late_move_base, 5, 1, 20, "quiet moves that are always tried") \
    X(late_move_growth, 13, 2, 64, "further quiet moves tried for each squared ply, in 1/16ths") \
    X(futility_base, 148, 0, 900, "what a quiet move is assumed to gain at most") \
    X(futility_margin, 168, 20, 700, "what a quiet move may gain for each ply") \
    X(futility_prior, 113, 0, 300, "what a quiet move may gain for being e times as likely") \
    X(capture_futility_base, 200, 0, 1200, "what a capture is assumed to gain beyond its material") \
    X(capture_futility_margin, 300, 50, 1000, "what a capture may gain for each ply") \
    X(quiet_loss_margin, 96, 0, 300, "material a quiet move may lose for each squared ply") \
    X(forcing_loss_margin, 199, 0, 700, "material a capture or check may lose for each ply") \
    X(history_base, 1738, 0, 6000, "history below zero at which a quiet move is pruned") \
    X(history_margin, 5799, 500, 9000, "further bad history that pruning needs for each ply") \
    X(singular_depth, 6, 3, 12, "shallowest node that tests its best move for being the only one") \
    X(singular_margin, 87, 8, 300, "how far the rest must fall short for each ply, in 1/16ths") \
    X(double_extension_margin, 139, 5, 400, "further shortfall that earns a second ply") \
    X(rescue_deficit, 52, 0, 600, "deficit at which a move that cut off before is extended") \
    X(extended_checks, 1, 0, 20, "latest place in the order at which a check is extended") \
    X(reduction_base, 11, -32, 160, "1/64ths of a ply off every late move") \
    X(reduction_growth, 24, 8, 64, "1/64ths of a ply off for log(depth) times log(moves tried)") \
    X(reduction_principal, 107, 0, 160, "1/64ths of a ply back on the principal variation") \
    X(reduction_cut_node, 55, 0, 192, "1/64ths of a ply off where a cut-off is expected") \
    X(reduction_worsening, 18, 0, 128, "1/64ths of a ply off when the evaluation is not improving") \
    X(reduction_check, 40, 0, 192, "1/64ths of a ply back for a check") \
    X(reduction_capture, 101, 0, 192, "1/64ths of a ply back for a capture") \
    X(reduction_evasion, 40, 0, 192, "1/64ths of a ply back for an answer to check") \
    X(reduction_history, 22, 0, 128, "1/64ths of a ply back for each 4,096 points of history") \
    X(reduction_deficit, 48, 0, 100, "1/64ths of a ply off for each 256 centipawns below alpha") \
    X(reduction_prior, 23, 0, 96, "1/64ths of a ply back for a move that is e times as likely") \
    X(deeper_margin, 250, 40, 1000, "lead over the best that gives a reduced move one more ply") \
    X(shallower_margin, 40, 0, 200, "lead over the best under which a reduced move gets a ply less") \
    X(prior_par, 113, 0, 384, "how far a middling move is rated below the best, in 1/64ths") \
    X(prior_base, 100, 0, 300, "shortfall from a middling prior that prunes a move") \
    X(prior_margin, 44, 0, 300, "further shortfall of prior needed for each ply after the first") \
    X(prior_deficit, 31, 0, 80, "shortfall of prior waived for each 256 centipawns below alpha") \
    X(order_prior, 109, 0, 200, "history that 1/64th of a prior is worth") \
    X(history_bonus, 246, 30, 600, "history won by a cut-off, for each ply") \
    X(history_malus, 216, 20, 600, "history lost by the moves tried before a cut-off") \
    X(order_check, 5594, 0, 24000, "head start of a check that is not simply taken") \
    X(order_checking_capture, 3261, 0, 12000, "head start of a capture that checks") \
    X(order_hanging, 6448, 0, 24000, "handicap of a move to an attacked, unsupported square") \
    X(order_escape, 4386, 0, 12000, "head start of a move that saves an attacked piece") \
    X(history_swing, 14, 0, 128, "history won for 64 centipawns that a quiet move gains at once") \
    X(unknown_depth, 3, 2, 8, "shallowest node that loses a ply for lack of a table move") \
    X(null_depth, 5, 1, 8, "shallowest node that tries a pass") \
    X(mover_bias, 73, 0, 300, "how far the evaluation overrates the side to move") \
    X(correction_rate, 21, 4, 64, "how fast corrections follow the search, in 1/64ths") \
    X(correction_weight, 22, 0, 128, "centipawns for 1,024 points of correction") \
    X(quiescence_captures, 2, 1, 8, "captures tried past the horizon, besides checks") \
    X(quiescence_evasions, 4, 1, 12, "answers to check tried past the horizon, if one does not lose") \
    X(quiescence_margin, 613, 0, 1500, "what a capture past the horizon may gain beyond its material") \
    X(quiescence_material, 50, 8, 128, "centipawns for 16 points of exchange value")
// clang-format on

typedef struct {
#define DECLARE_PARAMETER(name, value, low, high, meaning) int name;
    SEARCH_PARAMETERS(DECLARE_PARAMETER)
    TREE_PARAMETERS(DECLARE_PARAMETER)
#undef DECLARE_PARAMETER
} SearchParameters;

typedef struct {
    const char *name;
    size_t offset;
    int value, low, high;
    const char *meaning;
} ParameterInfo;

extern const SearchParameters DEFAULT_SEARCH_PARAMETERS;

// The rows of a list such as SEARCH_PARAMETERS as an array, ended by a row without a name.
#define PARAMETER_ROW(name, value, low, high, meaning)                                             \
    {#name, offsetof(SearchParameters, name), value, low, high, meaning},
#define PARAMETER_TABLE(LIST) ((const ParameterInfo[]){LIST(PARAMETER_ROW){0}})

// NULL for an unknown name.
const ParameterInfo *parameter_named(const char *name);

int *parameter_field(SearchParameters *parameters, const ParameterInfo *info);
