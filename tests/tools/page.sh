#!/bin/sh
# Opens an analysis page in Chromium, at desktop and at phone width, and works its controls.
# Usage: tests/tools/page.sh ENGINE
set -eu
engine=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# Gote could have mated with a gold drop at move 2, and is mated instead.
cat >"$folder/game.csa" <<'EOF'
N+</script><img src=x onerror="document.body.remove()">
P1 *  *  *  * -OU
P2 *  *  *  *  * 
P3-GI *  *  * +FU
P4 *  *  *  *  * 
P5+OU *  *  * +KA
P+00KI
P-00KI
+
'*a <b>comment</b>
+1524KA
-0031KI
+0012KI
EOF
"$engine" analyse "$folder/game.csa" --nodes 2000 --out "$folder/page.html" >/dev/null
cp tests/tools/page_driver.html "$folder/"

# The sandbox cannot start in most containers, and the only pages are the two above.
report=$(chromium --headless --no-sandbox --disable-gpu --disable-background-networking \
    --user-data-dir="$folder/profile" --allow-file-access-from-files --virtual-time-budget=20000 \
    --dump-dom "file://$folder/page_driver.html" 2>"$folder/log" | grep '^page: ') ||
    { cat "$folder/log"; exit 1; }
echo "$report"
echo "$report" | grep -q '^page: [1-9][0-9]* passed, 0 failed'
