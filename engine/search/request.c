#include "search/request.h"

void request_moves(const Request *request, MoveList *list) {
    if (request->only && request->only->count > 0)
        *list = *request->only;
    else
        generate_moves(&request->game->now, list);
}

Position line_leaf(const Line *line, const Position *start) {
    Position leaf = *start;
    for (int i = 0; i < line->length; i++) {
        Position before = leaf;
        position_play(&leaf, &before, line->moves[i]);
    }
    return leaf;
}
