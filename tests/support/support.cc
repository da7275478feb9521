#include "support/support.h"

extern "C" {
#include "base/file.h"
#include "base/random.h"
}

#include <dirent.h>
#include <ftw.h>

bool contains(const std::string &text, const std::string &part) {
    return text.find(part) != std::string::npos;
}

bool starts_with(const std::string &text, const std::string &prefix) {
    return text.compare(0, prefix.size(), prefix) == 0;
}

Strings lines_of(const std::string &text) {
    Strings lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);)
        lines.push_back(line);
    return lines;
}

Strings words_of(const std::string &text) {
    Strings words;
    std::istringstream stream(text);
    for (std::string word; stream >> word;)
        words.push_back(word);
    return words;
}

std::string data_path(const std::string &name) {
    char folder[PATH_MAX];
    if (!realpath("tests/data", folder))
        throw std::runtime_error("run the tests from the top of the repository");
    return folder + ("/" + name);
}

std::string engine_path() {
    return path_beside_executable("engine").text;
}

std::string read_file(const std::string &path) {
    OwnedBuffer contents;
    Error error;
    if (!file_read(path.c_str(), size_t{1} << 30, &contents, &error))
        throw std::runtime_error(error.text);
    return contents.text();
}

void write_file(const std::string &path, const std::string &contents) {
    FILE *file = fopen(path.c_str(), "wb");
    if (!file)
        throw std::runtime_error("cannot create " + path);
    size_t written = fwrite(contents.data(), 1, contents.size(), file);
    if (fclose(file) != 0 || written != contents.size())
        throw std::runtime_error("cannot write " + path);
}

TempFolder::TempFolder() : root(testing::TempDir() + "goyo-XXXXXX") {
    if (!mkdtemp(root.data()))
        throw std::runtime_error("cannot create " + root);
}

TempFolder::~TempFolder() {
    auto erase = [](const char *path, const struct stat *, int, FTW *) { return remove(path); };
    nftw(root.c_str(), erase, 16, FTW_DEPTH | FTW_PHYS);
}

std::string TempFolder::path(const std::string &name) const {
    return name.empty() ? root : root + "/" + name;
}

std::string TempFolder::write(const std::string &name, const std::string &contents) const {
    write_file(path(name), contents);
    return path(name);
}

Strings TempFolder::names() const {
    DIR *folder = opendir(root.c_str());
    if (!folder)
        throw std::runtime_error("cannot list " + root);
    std::set<std::string> found;
    while (const dirent *entry = readdir(folder))
        found.insert(entry->d_name);
    closedir(folder);
    found.erase(".");
    found.erase("..");
    return {found.begin(), found.end()};
}

Position position_from(const std::string &sfen) {
    Sfen parsed;
    Error error;
    if (!sfen_parse(sfen.c_str(), &parsed, &error))
        throw std::runtime_error(sfen + ": " + error.text);
    return parsed.position;
}

Move move_from_text(const Position &position, const std::string &text) {
    Move move = move_parse(&position, text.c_str(), UNFRAMED);
    if (move == NO_MOVE)
        throw std::runtime_error(text + " is illegal in " + sfen_of(position));
    return move;
}

std::unique_ptr<Game> game_from(const std::string &text) {
    auto game = std::make_unique<Game>();
    Error error;
    if (!game_parse(text.c_str(), game.get(), nullptr, &error))
        throw std::runtime_error(text + ": " + error.text);
    return game;
}

std::string sfen_of(const Position &position) {
    return sfen_format(&position, UNFRAMED, 1).text;
}

std::string text_of(Move move) {
    return move_format(move, UNFRAMED).text;
}

std::vector<Move> legal_moves(const Position &position) {
    MoveList list;
    generate_moves(&position, &list);
    return {list.moves, list.moves + list.count};
}

Position after(const Position &position, Move move) {
    Position next;
    position_play(&next, &position, move);
    return next;
}

std::unique_ptr<Game> random_game(uint64_t seed, int max_plies) {
    Random random = random_stream(seed, 0);
    Position start = start_position();
    auto game = std::make_unique<Game>();
    game_start(game.get(), &start);
    while (game->length < max_plies && game_outcome(game.get()).ending == NOT_ENDED) {
        std::vector<Move> moves = legal_moves(game->now);
        game_play(game.get(), moves[random_below(&random, (int)moves.size())]);
    }
    return game;
}

std::vector<Position> random_positions(uint64_t seed, int count) {
    Random random = random_stream(seed, 1);
    std::vector<Position> positions;
    while ((int)positions.size() < count) {
        auto game = random_game(random_bits(&random), 100);
        game_rewind(game.get(), random_below(&random, game->length));
        positions.push_back(game->now);
    }
    return positions;
}
