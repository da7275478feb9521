#include "support/support.h"

extern "C" {
#include "base/file.h"
}

TEST(File, WriteReplacesAndLeavesNothingElse) {
    TempFolder folder;
    std::string path = folder.write("a file", "old");
    ASSERT_TRUE(file_write(path.c_str(), "n\0w", 3, nullptr));
    EXPECT_EQ(read_file(path), std::string("n\0w", 3));
    EXPECT_EQ(folder.names(), Strings{"a file"});
}
