#include "shogi/mailbox.h"

#include <random>

namespace {

bool is_sentes(char letter) {
    return isupper(letter) != 0;
}

char owned_by(bool sente, char letter) {
    return (char)(sente ? toupper(letter) : tolower(letter));
}

bool promotes_ever(char letter) {
    return strchr("PSBR", toupper(letter)) != nullptr;
}

int last_row(bool sente) {
    return sente ? 0 : 4;
}

std::string square_name(int row, int column) {
    return {char('5' - column), char('a' + row)};
}

} // namespace

Mailbox::Mailbox(const std::string &sfen) {
    Strings fields = words_of(sfen);
    int at = 0;
    for (char c : fields[0]) {
        if (isdigit(c))
            at += c - '0';
        else if (c == '+')
            cells[at / 5][at % 5].promoted = true;
        else if (c != '/')
            cells[at / 5][at % 5].letter = c;
        at += isalpha(c) != 0;
    }
    sente_moves = fields[1] == "b";
    for (size_t i = 0; i < fields[2].size(); i++)
        if (isalpha(fields[2][i]))
            held.append(i > 0 && fields[2][i - 1] == '2' ? 2 : 1, fields[2][i]);
}

std::string Mailbox::sfen() const {
    std::string text, hands;
    for (const auto &rank : cells) {
        text += text.empty() ? "" : "/";
        for (Cell cell : rank) {
            if (cell.letter)
                text += std::string(cell.promoted ? "+" : "") + cell.letter;
            else if (!text.empty() && isdigit(text.back()))
                text.back()++;
            else
                text += '1';
        }
    }
    for (char letter : std::string("RBGSPrbgsp"))
        if (auto count = std::count(held.begin(), held.end(), letter))
            hands += (count > 1 ? std::to_string(count) : "") + letter;
    return text + (sente_moves ? " b " : " w ") + (hands.empty() ? "-" : hands) + " 1";
}

bool Mailbox::reaches(int row, int column, int to_row, int to_column) const {
    Cell piece = cells[row][column];
    int down = to_row - row, right = to_column - column;
    int ahead = is_sentes(piece.letter) ? -down : down, aside = abs(right);
    int distance = std::max(abs(ahead), aside), kind = toupper(piece.letter);
    bool straight = ahead == 0 || aside == 0, diagonal = abs(ahead) == aside;
    if (kind == 'B' || kind == 'R') {
        if (!(kind == 'B' ? diagonal : straight))
            return piece.promoted && distance == 1;
        for (int step = 1; step < distance; step++)
            if (cells[row + step * down / distance][column + step * right / distance].letter)
                return false;
        return distance > 0;
    }
    if (distance != 1)
        return false;
    if (kind == 'G' || piece.promoted)
        return straight || ahead == 1;
    if (kind == 'S')
        return diagonal || ahead == 1;
    return kind == 'K' || (ahead == 1 && aside == 0);
}

bool Mailbox::checked(bool sente) const {
    for (int king = 0; king < 25; king++) {
        if (cells[king / 5][king % 5].letter != owned_by(sente, 'K'))
            continue;
        for (int at = 0; at < 25; at++) {
            char letter = cells[at / 5][at % 5].letter;
            if (letter && is_sentes(letter) != sente && reaches(at / 5, at % 5, king / 5, king % 5))
                return true;
        }
    }
    return false;
}

int Mailbox::pawns_on_file(int column, bool sente) const {
    int count = 0;
    for (const auto &rank : cells)
        count += rank[column].letter == owned_by(sente, 'P') && !rank[column].promoted;
    return count;
}

bool Mailbox::possible() const {
    for (bool sente : {true, false})
        for (int column = 0; column < 5; column++) {
            Cell last = cells[last_row(sente)][column];
            if (pawns_on_file(column, sente) > 1 ||
                (last.letter == owned_by(sente, 'P') && !last.promoted))
                return false;
        }
    return !checked(!sente_moves);
}

Mailbox Mailbox::play(const std::string &move) const {
    Mailbox next = *this;
    Cell &target = next.cells[move[3] - 'a']['5' - move[2]];
    if (target.letter)
        next.held += owned_by(sente_moves, target.letter);
    if (move[1] == '*') {
        target = {owned_by(sente_moves, move[0]), false};
        next.held.erase(next.held.find(target.letter), 1);
    } else {
        Cell &origin = next.cells[move[1] - 'a']['5' - move[0]];
        target = {origin.letter, origin.promoted || move.back() == '+'};
        origin = {};
    }
    next.sente_moves = !sente_moves;
    return next;
}

void Mailbox::add_board_moves(int row, int column, Strings &list) const {
    Cell piece = cells[row][column];
    for (int to = 0; to < 25; to++) {
        char victim = cells[to / 5][to % 5].letter;
        if ((victim && is_sentes(victim) == sente_moves) || !reaches(row, column, to / 5, to % 5))
            continue;
        std::string move = square_name(row, column) + square_name(to / 5, to % 5);
        list.push_back(move);
        bool in_zone = row == last_row(sente_moves) || to / 5 == last_row(sente_moves);
        if (in_zone && !piece.promoted && promotes_ever(piece.letter))
            list.push_back(move + "+");
    }
}

void Mailbox::add_drops(int row, int column, Strings &list) const {
    for (char kind : {'P', 'S', 'G', 'B', 'R'})
        if (held.find(owned_by(sente_moves, kind)) != std::string::npos)
            list.push_back(std::string{kind, '*'} + square_name(row, column));
}

Strings Mailbox::moves() const {
    Strings candidates, legal;
    for (int at = 0; at < 25; at++) {
        char letter = cells[at / 5][at % 5].letter;
        if (!letter)
            add_drops(at / 5, at % 5, candidates);
        else if (is_sentes(letter) == sente_moves)
            add_board_moves(at / 5, at % 5, candidates);
    }
    for (const std::string &move : candidates) {
        Mailbox next = play(move);
        if (next.possible() &&
            !(move[0] == 'P' && next.checked(next.sente_moves) && next.moves().empty()))
            legal.push_back(move);
    }
    std::sort(legal.begin(), legal.end());
    return legal;
}

Mailbox scattered_mailbox(uint64_t seed) {
    std::mt19937_64 draw(seed);
    Mailbox box;
    box.sente_moves = draw() % 2 == 0;
    for (char letter : std::string("KkPPSSGGBBRR")) {
        bool king = toupper(letter) == 'K';
        if (draw() % 10 == 0)
            continue;
        if (!king)
            letter = owned_by(draw() % 2 == 0, letter);
        Mailbox::Cell &cell = box.cells[draw() % 5][draw() % 5];
        if (!king && (cell.letter || draw() % 4 == 0))
            box.held += letter;
        else
            cell = {letter, promotes_ever(letter) && draw() % 3 == 0};
    }
    return box;
}
