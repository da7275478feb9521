# The program as hosts and users meet it: racing commands, limits, the manual, and real GUIs.
TEST_NEEDS += python3

.PHONY: check-limits check-framed check-xboard

check-limits: $(ENGINE)
	@tests/port/limits.py $(ENGINE)

# tools/match.mk, which installs the libraries, is read after this file.
check-framed: $(ENGINE) start-files $(BUILD)/outside-readers/installed
	@cp tests/port/framed.mjs $(OUTSIDE_READERS)/
	@node $(OUTSIDE_READERS)/framed.mjs $(ENGINE) $(START_FILES)

check-xboard: $(ENGINE)
	@tools/setup.sh xboard uci2wb xvfb-run:xvfb xauth
	@tests/port/xboard.sh $(ENGINE)
