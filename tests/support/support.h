// What tests of every folder share: text, files, positions and the real program.
#pragma once

#include "support/shim.h"

extern "C" {
#include "shogi/moves.h"
#include "shogi/notation.h"
}

using Strings = std::vector<std::string>;

bool contains(const std::string &text, const std::string &part);
bool starts_with(const std::string &text, const std::string &prefix);
Strings lines_of(const std::string &text);
Strings words_of(const std::string &text);

// Like `contains`, but a failure shows both texts.
#define EXPECT_CONTAINS(text, part) EXPECT_PRED2(contains, text, part)

// A Buffer that frees itself.
struct OwnedBuffer : Buffer {
    OwnedBuffer() : Buffer{} {}
    ~OwnedBuffer() {
        buffer_free(this);
    }
    OwnedBuffer(const OwnedBuffer &) = delete;
    OwnedBuffer &operator=(const OwnedBuffer &) = delete;

    std::string text() const {
        return {buffer_text(this), size};
    }
};

// A file under tests/data. Tests run from the top of the repository.
std::string data_path(const std::string &name);

// These two throw if they cannot, which fails the test.
std::string read_file(const std::string &path);
void write_file(const std::string &path, const std::string &contents);

// A new folder, removed with all its contents at the end of the scope.
class TempFolder {
  public:
    TempFolder();
    ~TempFolder();
    TempFolder(const TempFolder &) = delete;
    TempFolder &operator=(const TempFolder &) = delete;

    std::string path(const std::string &name = "") const;
    // Returns the file's path.
    std::string write(const std::string &name, const std::string &contents) const;
    Strings names() const; // sorted

  private:
    std::string root;
};

// These three throw on text that is not valid.
Position position_from(const std::string &sfen);
Move move_from_text(const Position &position, const std::string &text);
std::unique_ptr<Game> game_from(const std::string &text); // "startpos moves 2e3d"

std::string sfen_of(const Position &position);
std::string text_of(Move move);
std::vector<Move> legal_moves(const Position &position);
Position after(const Position &position, Move move);

// Uniformly random moves from the start, until the game ends or reaches `max_plies`.
std::unique_ptr<Game> random_game(uint64_t seed, int max_plies = 200);

// Positions of random games, each with a legal move.
std::vector<Position> random_positions(uint64_t seed, int count);

// The program under test. No weight file lies beside it.
std::string engine_path();

// Generous, because it only bounds a failure: a loaded machine under sanitizers must pass.
constexpr double PATIENCE_SECONDS = 60;

struct Finished {
    int status; // the exit status, or 128 plus the number of the signal that ended it
    std::string out, err;
};

// A child process over pipes, killed at the end of the scope. A wait that outlasts its time throws,
// with all that the child has written.
class Process {
  public:
    // `command` is a program and its arguments; `environment` adds NAME=VALUE entries.
    explicit Process(const Strings &command, const Strings &environment = {},
                     const std::string &folder = "");
    ~Process();
    Process(const Process &) = delete;
    Process &operator=(const Process &) = delete;

    void send(const std::string &line);
    void send_bytes(const std::string &bytes);
    void send_signal(int signal) const;

    // The unread lines of standard output, up to and including the first that starts with `prefix`.
    Strings read_until(const std::string &prefix, double seconds = PATIENCE_SECONDS);
    // Waits until `part` has appeared anywhere on standard output or standard error.
    void await_text(const std::string &part, double seconds = PATIENCE_SECONDS);

    // Closes standard input and waits for the end. The result holds all output, read or not.
    Finished finish(double seconds = PATIENCE_SECONDS);

    int id() const {
        return pid;
    }

  private:
    void exchange(double deadline_ms, const std::string &awaited);
    [[noreturn]] void give_up(const std::string &awaited) const;

    int pid = -1, input = -1, output = -1, errors = -1;
    std::string unsent, out, err;
    size_t read_up_to = 0;
};

// Runs the engine to its end, with `input` on standard input.
Finished run_engine(const Strings &arguments, const std::string &input = "",
                    const Strings &environment = {});
