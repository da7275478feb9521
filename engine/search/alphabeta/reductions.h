// Late-move reductions (LMR): moves that get a shallower search than the first. Their table is
// made in searcher.c, search_candidate repeats a search that surprises, and root.c has its own
// rule.
#pragma once

#include "search/alphabeta/visit.h"

// Late-move reduction: the further down the order, the less likely a move is to matter.
static inline int reduction_for(const Visit *visit, const Candidate *candidate) {
    const SearchParameters *tuned = visit->tuned;
    if (!visit->selective || visit->depth < 2)
        return 0;
    int fractions = base_reduction(visit->searcher, visit->depth, visit->moves_seen - 1) +
                    visit->expects_cut * tuned->reduction_cut_node +
                    deficit_of(visit) * tuned->reduction_deficit / 256 +
                    !visit->improving * tuned->reduction_worsening -
                    visit->principal * tuned->reduction_principal -
                    candidate->checks * tuned->reduction_check -
                    candidate->captures * tuned->reduction_capture -
                    in_check(&visit->node->position) * tuned->reduction_evasion -
                    candidate->history * tuned->reduction_history / 4096 -
                    candidate->prior * tuned->reduction_prior / PRIOR_ONE;
    return clamp_int(fractions / PLY_FRACTIONS, 0, visit->depth - 1);
}

// A reduced move that beats alpha is searched again: deeper than usual if it stands out, and less
// deep if it only just got there.
static inline int depth_for_surprise(const Visit *visit, int depth, int score) {
    int lead = score - visit->best_score;
    return depth + (lead > visit->tuned->deeper_margin && may_extend(visit)) -
           (lead < visit->tuned->shallower_margin);
}
