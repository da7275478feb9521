#!/bin/sh
# A USI engine that shuffles its rook from the start position, so that gote wins by repetition.
# Usage: scripted.sh [QUIRK [FILE]]. With FILE it misbehaves only if that file is not there yet,
# and leaves in it the numbers of its processes.
quirk=${1:-}
memory=${2:-}
cr=$(printf '\r')

misbehave() {
    if [ -n "$memory" ]; then
        [ ! -e "$memory" ] || return 0
        sleep 600 >/dev/null 2>&1 &
        echo "$$ $!" >"$memory"
    fi
    case $quirk in
    crash) echo "out of cheese" >&2 && exit 3 ;;
    hang | mute) echo "hanging" >&2 && exec sleep 600 ;;
    flood) exec yes "info string the same thing again and again and again and again" ;;
    flood-one-line) exec cat /dev/zero ;;
    flood-errors) yes "the same complaint again and again and again and again" >&2 ;;
    overrun) read -r _ ;;
    slow) sleep 0.3 ;;
    chatty) seq 100 | sed 's/^/info string remark /' ;;
    illegal) move=1a1a ;;
    declare) move=win ;;
    resign) move=resign ;;
    esac
}

# As ssp is expected to be: it dies without its folder, CRLF, an SFEN and byoyomi.
insist() {
    [ -e ssp.ini ] || exit 4
    case $1 in
    "position sfen "*"$cr" | "go btime "*" byoyomi "*"$cr") ;;
    position* | go*) exit 5 ;;
    "setoption name Book value $(printf '\225\134')$cr") ;;
    setoption*) exit 6 ;;
    *"$cr") ;;
    *) exit 7 ;;
    esac
}

introduce() {
    case $quirk in
    old) printf 'id name \225\134\203\134\r\noption name Book type string\r\n' ;;
    odd-name) printf 'id name "a\\\t</b>,%%TORYO\r1 x\n' ;;
    *) echo "id name Scripted $quirk" ;;
    esac
    echo usiok
}

choose() {
    # shellcheck disable=SC2086 # the words are the moves
    set -- $1
    [ $# = 0 ] || shift
    case $(($# % 4)) in
    0) move=1e1d expected=5a5b score=500 ;;
    1) move=5a5b expected=1d1c score=-500 ;;
    2) move=1d1e expected=1a1a score=500 ;;
    3) move=5b5a expected=1e1d score=-500 ;;
    esac
}

# Only what ends the pondering may come next, and a move after `stop` must not be played.
ponder() {
    read -r ending
    [ "$quirk" != crash-pondering ] || exit 3
    case $ending in
    ponderhit) ;;
    stop) move=1a1a ;;
    *) exit 8 ;;
    esac
}

while IFS= read -r line; do
    [ "$quirk" != old ] || insist "$line"
    line=${line%"$cr"}
    case $line in
    usi) introduce ;;
    "setoption name Odd "*) echo "No such option: Odd" && echo "how odd" >&2 ;;
    usinewgame) playing=yes ;;
    isready)
        [ "$quirk${playing:-}" != muteyes ] || misbehave
        echo readyok
        ;;
    position*) choose "${line#*" - 1"}" ;;
    go*)
        [ "$quirk" = mute ] || misbehave
        case $line in "go ponder"*) ponder ;; esac
        echo "info depth 1 score cp $score pv $move"
        echo "info multipv 2 score cp 0"
        echo "bestmove $move ponder $expected"
        ;;
    quit) exit ;;
    esac
done
