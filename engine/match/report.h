// The standings of a match in words, and as JSON.
#pragma once

#include "match/standings.h"

// One short line, for while the match goes on.
void report_line(const Match *match, const Standings *standings, Buffer *out);

void report_text(const Match *match, const Standings *standings, Buffer *out);
void report_json(const Match *match, const Standings *standings, Buffer *out);
