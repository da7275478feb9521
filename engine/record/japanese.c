#include "record/japanese.h"

#include "base/text.h"
#include "base/words.h"
#include "record/formats.h"
#include "shogi/moves.h"

#include <string.h>

static const char *const WIDE_DIGITS[] = {"", "１", "２", "３", "４", "５", "６", "７", "８", "９"};
static const char *const KANJI_DIGITS[] = {"",   "一", "二", "三", "四",
                                           "五", "六", "七", "八", "九"};
static const char *const MOVE_NAMES[KINDS] = {"歩", "銀", "角",   "飛", "金",
                                              "玉", "と", "成銀", "馬", "龍"};

const char *japanese_side(Color color) {
    return color == SENTE ? "先手" : "後手";
}

static const char *board_name(Kind kind) {
    return kind == PROMOTED_SILVER ? "全" : MOVE_NAMES[kind];
}

JapaneseMove japanese_move(Move move, Move previous, Frame frame) {
    JapaneseMove out;
    Square from = move_from(move), to = move_to(move);
    bool same = previous != NO_MOVE && move_to(previous) == to;
    char tail[16] = "打";
    if (!is_drop(move))
        snprintf(tail, sizeof tail, "%s(%c%c)", is_promotion(move) ? "成" : "",
                 '0' + file_number(from, frame), '0' + rank_number(from, frame));
    snprintf(out.text, sizeof out.text, "%s%s%s%s",
             same ? "同" : WIDE_DIGITS[file_number(to, frame)],
             same ? "　" : KANJI_DIGITS[rank_number(to, frame)], MOVE_NAMES[move_kind_before(move)],
             tail);
    return out;
}

void japanese_fold(const char *text, Buffer *out) {
    char *end = buffer_extend(out, strlen(text));
    while (*text) {
        const unsigned char *c = (const unsigned char *)text;
        int wide = c[0] == 0xef && c[1] && c[2] ? (c[1] - 0xbc) * 64 + c[2] - 0x80 : 0;
        if (wide >= 1 && wide <= '~' - ' ') { // U+FF01 to U+FF5E mirror ASCII
            *end++ = (char)(' ' + wide);
            text += 3;
        } else if (c[0] >= 0x80 && (skip_prefix(&text, "　") || skip_prefix(&text, "\xc2\xa0"))) {
            *end++ = ' ';
        } else {
            *end++ = *text++;
        }
    }
    *end = '\0';
    out->size = (size_t)(end - out->data);
}

Kind japanese_read_kind(const char **text) {
    static const struct {
        const char *name;
        Kind kind;
    } OTHER_NAMES[] = {{"王", KING}, {"竜", DRAGON}, {"全", PROMOTED_SILVER}};
    for (Kind kind = 0; kind < KINDS; kind++)
        if (skip_prefix(text, MOVE_NAMES[kind]))
            return kind;
    for (int i = 0; i < COUNT_OF(OTHER_NAMES); i++)
        if (skip_prefix(text, OTHER_NAMES[i].name))
            return OTHER_NAMES[i].kind;
    return NO_KIND;
}

int japanese_read_digit(const char **text) {
    if (**text >= '1' && **text <= '9')
        return *(*text)++ - '0';
    for (int digit = 1; digit <= 9; digit++)
        if (skip_prefix(text, KANJI_DIGITS[digit]))
            return digit;
    return 0;
}

// A move as it is written, before it is held against the position.
typedef struct {
    Square from, to; // `from` is NO_SQUARE when it is not given
    Kind kind;
    bool drops, promotes, off_board;
} Spelling;

static Square read_square(const char **text, Frame frame, Spelling *spelling) {
    int file = japanese_read_digit(text), rank = japanese_read_digit(text);
    Square square = numbered_square(file, rank, frame);
    spelling->off_board |= file > 0 && rank > 0 && square == NO_SQUARE;
    return square;
}

static bool read_spelling(const char **text, Move previous, Frame frame, Spelling *spelling) {
    static const char *const MARKS[] = {"▲", "△", "☗", "☖", "▽"};
    static const char *const DIRECTIONS[] = {"右", "左", "直", "上", "引", "寄"};
    for (int i = 0; i < COUNT_OF(MARKS); i++)
        skip_prefix(text, MARKS[i]);
    spelling->to = read_square(text, frame, spelling);
    if ((skip_prefix(text, "同") || skip_prefix(text, "仝")) && previous != NO_MOVE)
        spelling->to = move_to(previous);
    *text = skip_spaces(*text);
    spelling->kind = japanese_read_kind(text);
    for (int i = 0; i < COUNT_OF(DIRECTIONS); i++)
        skip_prefix(text, DIRECTIONS[i]);
    spelling->drops = skip_prefix(text, "打");
    spelling->promotes = !skip_prefix(text, "不成") && skip_prefix(text, "成");
    const char *origin = skip_spaces(*text);
    if (origin[0] == '(' && origin[1] && origin[2] && origin[3] == ')') {
        *text = origin + 4;
        origin++;
        spelling->from = read_square(&origin, frame, spelling);
        if (spelling->from == NO_SQUARE)
            return false;
    }
    return spelling->to != NO_SQUARE && spelling->kind != NO_KIND;
}

// Counts the legal moves that fit. Without 打, a drop is meant only if no piece can move there.
static int find_moves(const Position *position, const Spelling *spelling, Move *found) {
    MoveList list;
    generate_moves(position, &list);
    int count = 0;
    for (int i = 0; i < list.count; i++) {
        Move move = list.moves[i];
        if (move_to(move) == spelling->to && move_kind_before(move) == spelling->kind &&
            is_drop(move) == spelling->drops && is_promotion(move) == spelling->promotes &&
            (spelling->from == NO_SQUARE || spelling->from == move_from(move))) {
            *found = move;
            count++;
        }
    }
    return count;
}

Move japanese_move_parse(const Position *position, const char *text, Move previous, Frame frame,
                         const char **rest, Error *error) {
    Spelling spelling = {.from = NO_SQUARE};
    const char *end = text;
    if (!read_spelling(&end, previous, frame, &spelling) || (!rest && *skip_spaces(end))) {
        char shown[48];
        text_copy_line(shown, sizeof shown, text);
        if (spelling.off_board)
            refuse_off_board(shown, frame, error);
        else
            fail(error, "\"%s\" is not a move", shown);
        return NO_MOVE;
    }
    Move move = NO_MOVE;
    int count = find_moves(position, &spelling, &move);
    if (count == 0 && spelling.from == NO_SQUARE) {
        spelling.drops = true;
        count = find_moves(position, &spelling, &move);
    }
    if (rest)
        *rest = end;
    if (count == 1)
        return move;
    SfenText sfen = sfen_format(position, frame, 1);
    fail(error, "%.*s %s in %s", (int)(end - text), text,
         count == 0 ? "is illegal" : "needs its origin, such as (25),", sfen.text);
    return NO_MOVE;
}

static void write_hand(const Position *position, Color owner, Buffer *out) {
    buffer_printf(out, "%sの持駒：", japanese_side(owner));
    size_t before = out->size;
    for (int i = 0; i < HAND_KINDS; i++) {
        int count = position->hands[owner][HAND_ORDER[i]];
        if (count > 0)
            buffer_printf(out, "%s%s%s", out->size > before ? "　" : "", MOVE_NAMES[HAND_ORDER[i]],
                          count > 1 ? KANJI_DIGITS[count] : "");
    }
    buffer_append_text(out, out->size == before ? "なし\n" : "\n");
}

void japanese_board(const Position *position, Frame frame, Buffer *out) {
    int size = framed_size(frame);
    const char *edge = "---------------------------";
    write_hand(position, GOTE, out);
    buffer_append_text(out, " ");
    for (int file = size; file >= 1; file--)
        buffer_printf(out, " %s", WIDE_DIGITS[file]);
    buffer_printf(out, "\n+%.*s+\n", 3 * size, edge);
    for (int rank = 1; rank <= size; rank++) {
        buffer_append_text(out, "|");
        for (int file = size; file >= 1; file--) {
            Piece piece = numbered_piece(position, file, rank, frame);
            if (piece == NO_PIECE)
                buffer_append_text(out, " ・");
            else
                buffer_printf(out, "%c%s", " v"[owner_of(piece)], board_name(kind_of(piece)));
        }
        buffer_printf(out, "|%s\n", KANJI_DIGITS[rank]);
    }
    buffer_printf(out, "+%.*s+\n", 3 * size, edge);
    write_hand(position, SENTE, out);
    if (position->side == GOTE)
        buffer_append_text(out, "後手番\n");
}
