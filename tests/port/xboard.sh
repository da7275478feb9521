#!/bin/sh
# A whole game in XBoard, through the adapter uci2wb. Usage: tests/port/xboard.sh ENGINE
set -eu
. tests/port/checks.sh
PATH=$PATH:/usr/games
cp "$1" "$folder/goyo"
cd "$folder"

# The depth, and not the generous clock, ends each search.
HOME=$folder timeout 240 xvfb-run -a xboard -fcp "uci2wb -s ./goyo" -scp "uci2wb -s ./goyo" \
    -variant shogi -boardWidth 5 -boardHeight 5 -holdingsSize 5 \
    -pieceToCharTable 'P.BR.S...G.+.++.+Kp.br.s...g.+.++.+k' -mg 1 -sgf game.pgn -depth 4 \
    -xanimate -xponder -xexit -saveSettingsOnExit false >log 2>&1 || { cat log; exit 1; }
tail -n 3 game.pgn
expect "the game has moves" ' 5\. ' " $(tr '\n' ' ' <game.pgn)"
expect "and an end by the rules" '\(mate\|resign\|repetition\|perpetual\)[^}]*} *[01]' \
    "$(tr '\n' ' ' <game.pgn)"
