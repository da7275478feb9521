# The program as hosts and users meet it: racing commands, limits, the manual, and real GUIs.
TEST_NEEDS += python3
SCRIPT_TESTS += tests/system/storm.py tests/system/limits.py tests/system/manual.py
SCRIPT_TESTS += tests/tools/lost_games.py
CI_TARGETS += check-framed

.PHONY: check-framed check-xboard

# tools/make/match.mk, which installs the libraries, is read after this file.
check-framed: $(ENGINE) start-files $(BUILD)/outside-readers/installed
	@cp tests/system/framed.mjs $(OUTSIDE_READERS)/
	@node $(OUTSIDE_READERS)/framed.mjs $(ENGINE) $(START_FILES)

check-xboard: $(ENGINE)
	@tools/scripts/setup.sh xboard uci2wb xvfb-run:xvfb xauth
	@tests/system/xboard.sh $(ENGINE)
