#include "shogi/notation.h"

#include "base/words.h"
#include "shogi/moves.h"

#include <ctype.h>
#include <string.h>

static char file_digit(int column, Frame frame) {
    return (char)('0' + BOARD_SIZE - column + (int)frame);
}

static char rank_letter(int row, Frame frame) {
    return (char)('a' + row + (int)frame);
}

MoveText move_format(Move move, Frame frame) {
    if (move == NO_MOVE)
        return (MoveText){"resign"};
    Square from = move_from(move), to = move_to(move);
    MoveText name = {{file_digit(column_of(from), frame), rank_letter(row_of(from), frame),
                      file_digit(column_of(to), frame), rank_letter(row_of(to), frame)}};
    if (is_drop(move)) {
        name.text[0] = kind_letter(move_kind(move));
        name.text[1] = '*';
    }
    if (is_promotion(move))
        name.text[4] = '+';
    return name;
}

static Square parse_square(const char *text, Frame frame) {
    int column = file_digit(0, frame) - text[0];
    int row = tolower((unsigned char)text[1]) - rank_letter(0, frame);
    bool inside = row >= 0 && row < BOARD_SIZE && column >= 0 && column < BOARD_SIZE;
    return inside ? square_at(row, column) : NO_SQUARE;
}

// The move that the text spells, legal or not.
static Move spelled_move(const Position *position, const char *text, Frame frame) {
    size_t length = strlen(text);
    bool promotes = length == 5 && text[4] == '+';
    if (length != 4 && !promotes)
        return NO_MOVE;
    Square from = parse_square(text, frame), to = parse_square(text + 2, frame);
    if (to == NO_SQUARE)
        return NO_MOVE;
    if (text[1] == '*' || text[1] == '@') {
        Kind held = kind_from_letter((char)toupper((unsigned char)text[0]));
        return held < HAND_KINDS && !promotes ? drop_move(held, to) : NO_MOVE;
    }
    if (from == NO_SQUARE)
        return NO_MOVE;
    Kind kind = kind_of(position->board[from]);
    if (promotes)
        return can_promote(kind) ? promoting_move(from, to, kind) : NO_MOVE;
    return board_move(from, to, kind);
}

Move move_parse(const Position *position, const char *text, Frame frame) {
    Move move = spelled_move(position, text, frame);
    return is_legal(position, move) ? move : NO_MOVE;
}

// Whether the text names a square of the 9x9 board that this game lacks.
static bool leaves_board(const char *text, Frame frame) {
    for (size_t at = 0; at <= 2 && at + 1 < strlen(text); at += 2) {
        const char *name = text + at;
        bool on_9x9 = name[0] >= '1' && name[0] <= '9' && name[1] >= 'a' && name[1] <= 'i';
        if (on_9x9 && parse_square(name, frame) == NO_SQUARE)
            return true;
    }
    return false;
}

static bool refuse_move(const Game *game, const char *text, Frame frame, Error *error) {
    if (leaves_board(text, frame))
        return fail(error, "move %d, %s, %s: %s", game->length + 1, text,
                    frame == FRAMED ? "leaves the frame" : "belongs to a 9x9 game", FRAME_ADVICE);
    SfenText sfen = sfen_format(&game->now, frame, game->first_move_number + game->length);
    return fail(error, "move %d, %s, is illegal in %s", game->length + 1, text, sfen.text);
}

static bool read_start(const char **text, Sfen *start, Error *error) {
    const char *rest = *text;
    Word word;
    next_word(&rest, &word);
    if (strchr(word.text, '/'))
        return sfen_read(text, start, error);
    *text = rest;
    if (same_word(word.text, "sfen"))
        return sfen_read(text, start, error);
    if (same_word(word.text, "startpos"))
        return sfen_parse(START_SFEN, start, error);
    return fail(error, "a position begins with startpos or sfen, not \"%s\"", word.text);
}

bool game_parse(const char *text, Game *game, Frame *frame, Error *error) {
    Sfen start = {0};
    if (!read_start(&text, &start, error))
        return false;
    if (frame)
        *frame = start.frame;
    game_start(game, &start.position);
    game->first_move_number = start.move_number;
    for (Word word; next_word(&text, &word);) {
        if (game->length == 0 && same_word(word.text, "moves"))
            continue;
        Move move = move_parse(&game->now, word.text, start.frame);
        if (move == NO_MOVE)
            return refuse_move(game, word.text, start.frame, error);
        if (game->length == MAX_GAME_PLIES)
            return fail(error, "the game is longer than the limit of %d plies", MAX_GAME_PLIES);
        game_play(game, move);
    }
    return true;
}

void game_format(const Game *game, Frame frame, Buffer *out) {
    SfenText start = sfen_format(&game->start, frame, game->first_move_number);
    if (strcmp(start.text, START_SFEN) == 0)
        buffer_append_text(out, "startpos");
    else
        buffer_printf(out, "sfen %s", start.text);
    for (int i = 0; i < game->length; i++) {
        MoveText name = move_format(game->moves[i], frame);
        buffer_append_text(out, i == 0 ? " moves " : " ");
        buffer_append_text(out, name.text);
    }
}

static void draw_piece(Piece piece, Buffer *out) {
    if (piece == NO_PIECE) {
        buffer_append_text(out, "  .");
        return;
    }
    char letter = kind_letter(unpromoted(kind_of(piece)));
    buffer_printf(out, " %c%c", kind_of(piece) >= TOKIN ? '+' : ' ',
                  owner_of(piece) == SENTE ? letter : tolower(letter));
}

static void draw_hand(const Position *position, Color owner, Buffer *out) {
    buffer_printf(out, "%s%s holds:", owner == SENTE ? "sente" : "gote",
                  position->side == owner ? " (to move)" : "");
    size_t before = out->size;
    for (Kind kind = HAND_KINDS - 1; kind >= PAWN; kind--)
        for (int i = 0; i < position->hands[owner][kind]; i++)
            draw_piece(piece_of(owner, kind), out);
    buffer_append_text(out, out->size == before ? " nothing\n" : "\n");
}

void position_draw(const Position *position, Frame frame, Buffer *out) {
    draw_hand(position, GOTE, out);
    for (int column = 0; column < BOARD_SIZE; column++)
        buffer_printf(out, "  %c", file_digit(column, frame));
    buffer_append_text(out, "\n");
    for (int row = 0; row < BOARD_SIZE; row++) {
        for (int column = 0; column < BOARD_SIZE; column++)
            draw_piece(position->board[square_at(row, column)], out);
        buffer_printf(out, "  %c\n", rank_letter(row, frame));
    }
    draw_hand(position, SENTE, out);
}
