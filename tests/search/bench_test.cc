#include "support/support.h"

// The signature of the search and the built-in network. A commit that is meant to change either
// records the new count here, and quotes its match result. Any other commit must keep it.
const std::string BENCH_NODES = "141080";

TEST(Bench, CountsTheRecordedNodes) {
    Finished run = run_engine({"bench"});
    ASSERT_EQ(run.status, 0) << run.err;
    EXPECT_EQ(words_of(lines_of(run.out).back()).at(0), BENCH_NODES);
}
