// The rules once more, as plainly as possible and sharing no code with the engine.
#pragma once

#include "support/support.h"

// Pieces are SFEN letters, capitals for sente, and moves are USI text.
struct Mailbox {
    struct Cell {
        char letter = 0;
        bool promoted = false;
    };
    Cell cells[5][5];
    std::string held;
    bool sente_moves = true;

    explicit Mailbox(const std::string &sfen = "5/5/5/5/5 b -");
    std::string sfen() const; // with move number 1

    bool checked(bool sente) const;
    // No pawn that cannot move, no two on a file, and the waiting side not in check.
    bool possible() const;
    Strings moves() const; // sorted
    Mailbox play(const std::string &move) const;

  private:
    bool reaches(int row, int column, int to_row, int to_column) const;
    int pawns_on_file(int column, bool sente) const;
    void add_board_moves(int row, int column, Strings &list) const;
    void add_drops(int row, int column, Strings &list) const;
};

// Pieces strewn over board and hands; often with pieces or a king missing, and not always possible.
Mailbox scattered_mailbox(uint64_t seed);
