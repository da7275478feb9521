// Runs `engine match` in a folder of its own.
#pragma once

#include "support/support.h"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <unistd.h>

inline std::string absolute(const std::string &path) {
    return std::filesystem::absolute(path);
}

inline std::string scripted(const std::string &arguments = "") {
    return "'" + absolute("tests/match/scripted.sh") + "' " + arguments;
}

// An orphan that has been killed may wait as a zombie for someone to collect it.
inline bool is_running(const std::string &id) {
    std::string status;
    std::getline(std::ifstream("/proc/" + id + "/stat"), status);
    return kill(std::stoi(id), 0) == 0 && !contains(status, ") Z ");
}

inline void eventually(const std::function<bool()> &holds) {
    for (int waits = 0; !holds() && waits < 1000 * PATIENCE_SECONDS; waits++)
        usleep(1000);
    EXPECT_TRUE(holds());
}

class MatchCommand : public testing::Test {
  protected:
    // Later flags override the usual ones.
    static Strings command(const std::string &a, const std::string &b, const Strings &flags) {
        Strings words = {absolute(engine_path()), "match", a, b};
        for (const Strings &more : {words_of("--games 2 --tc nodes=50 --openings startpos"), flags})
            words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    Finished play(const std::string &a, const std::string &b, const Strings &flags = {}) const {
        return Process(command(a, b, flags), {}, folder.path()).finish();
    }

    std::string file(const std::string &name) const {
        return read_file(folder.path(name));
    }

    std::string as_usi(const std::string &name) const {
        return run_engine({"convert", folder.path(name), "--to", "usi", "--notes"}).out;
    }

    void expect_none_left(const std::string &name) const {
        for (const std::string &id : words_of(file(name)))
            eventually([&] { return !is_running(id); });
    }

    // The engine is at fault in its first game only, and must be back for the second.
    void expect_fault(const std::string &quirk, const std::string &cause, const std::string &reason,
                      Strings flags = {}) const {
        flags.insert(flags.end(), {"--out", quirk + ".kifu"});
        Finished result = play(scripted(quirk + " " + quirk + ".ids"), scripted(), flags);
        EXPECT_EQ(result.status, 0);
        EXPECT_CONTAINS(result.err,
                        "game 1 lost by " + cause + ": Scripted " + quirk + " " + reason);
        EXPECT_CONTAINS(file(quirk + ".kifu"), reason);
        EXPECT_CONTAINS(as_usi(quirk + ".kifu"), "gote wins by " + cause);
        EXPECT_CONTAINS(file(quirk + ".kifu.journal"), "\n2 12 gote wins by repetition\n");
        expect_none_left(quirk + ".ids");
    }

    TempFolder folder;
};
