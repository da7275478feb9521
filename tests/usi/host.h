// The real program, driven as a GUI drives it.
#pragma once

#include "support/support.h"

struct Host : Process {
    explicit Host(const Strings &command = {engine_path()}, const std::string &folder = "")
        : Process(command, {}, folder) {}

    // All that the engine says to `commands`, up to the line that starts with `last`.
    std::string ask(const std::string &commands, const std::string &last) {
        send(commands);
        std::string reply;
        for (const std::string &line : read_until(last))
            reply += line + "\n";
        return reply;
    }

    std::string sync(const std::string &commands = "") {
        return ask(commands + "\nisready", "readyok");
    }

    std::string think(const std::string &commands) {
        return ask(commands, "bestmove");
    }

    std::string best_move(const std::string &commands) {
        return words_of(lines_of(think(commands)).back()).at(1);
    }
};
