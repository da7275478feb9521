// A book that frees itself, for tests.
#pragma once

#include "support/support.h"

extern "C" {
#include "book/graph.h"
#include "opening/book_choice.h"
#include "opening/book_file.h"
}

struct OwnedBook : Book {
    OwnedBook() : Book{} {}
    explicit OwnedBook(const std::string &bytes) : Book{} {
        ok = book_decode(this, {bytes.data(), bytes.size()}, "it", &warning, &error);
    }
    ~OwnedBook() {
        book_free(this);
    }
    OwnedBook(const OwnedBook &) = delete;
    OwnedBook &operator=(const OwnedBook &) = delete;

    std::string text() const {
        TempFolder folder;
        EXPECT_TRUE(book_save(this, folder.path("book").c_str(), nullptr));
        return read_file(folder.path("book"));
    }

    void set(const std::string &game, const std::string &move, int value) {
        Position position = game_from(game)->now;
        book_add_move(this, book_add_position(this, &position, 1), move_from_text(position, move))
            ->value = (int16_t)value;
    }

    // Adds moves after `game` that leave sente at `value`, and gote has played `count` times each.
    void add(std::string game, const std::string &moves, int value, uint32_t count) {
        for (const std::string &move : words_of(moves)) {
            Position position = game_from(game)->now;
            BookMove *added = book_add_move(this, book_add_position(this, &position, 1),
                                            move_from_text(position, move));
            added->value = (int16_t)(position.side == SENTE ? value : -value);
            added->count = position.side == GOTE ? count : 0;
            game += " " + move;
        }
    }

    int best_value(int entry) const {
        int best = NO_VALUE;
        for (int i = 0; i < entries[entry].move_count; i++)
            best = std::max(best, (int)book_moves(this, entry)[i].value);
        return best;
    }

    std::string choice(const std::string &text, Random *random, int variety = 0,
                       bool traps = false) const {
        auto game = game_from(text);
        Request request = {.game = game.get()};
        Line line = book_choose(this, &request, {variety, DEFAULT_BOOK_PLIES, 0, traps}, random);
        return line.length > 0 ? text_of(line.moves[0]) : "search";
    }

    bool ok = true;
    Error warning = {}, error = {};
};

inline std::string clean_book() {
    return read_file(data_path("book-v1.db"));
}
