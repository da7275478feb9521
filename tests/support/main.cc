// Runs the tests. Each argument that is not a GoogleTest flag names a script, which counts as one
// more test: it gets the engine's path, and passes by exiting with status 0.
#include "support/support.h"

namespace {

class ScriptTest : public testing::Test {
  public:
    explicit ScriptTest(std::string path) : script(std::move(path)) {}

    void TestBody() override {
        Finished result = Process({script, engine_path()}).finish(5 * PATIENCE_SECONDS);
        EXPECT_EQ(result.status, 0) << result.out << result.err;
    }

  private:
    std::string script;
};

} // namespace

int main(int argc, char **argv) {
    testing::InitGoogleTest(&argc, argv);
    for (const std::string &script : Strings(argv + 1, argv + argc))
        testing::RegisterTest("Script", script.c_str(), nullptr, nullptr, __FILE__, __LINE__,
                              [script]() -> testing::Test * { return new ScriptTest(script); });
    int status = RUN_ALL_TESTS();
    const testing::UnitTest &run = *testing::UnitTest::GetInstance();
    printf("%d passed, %d failed\n", run.successful_test_count(), run.failed_test_count());
    return status;
}
