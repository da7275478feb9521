# `make ladder [LADDER=quick|small|full]`: see docs/ladder.md.
LADDER ?= full

CI_TARGETS += check-ratings
.PHONY: ladder check-ratings

ladder:
	@tools/scripts/setup.sh c zlib python3 scipy fairy-stockfish
	@$(MAKE) all
	@tools/experiments/ladder.py $(ENGINE) --size $(LADDER) --folder $(BUILD)/ladder/$(LADDER) \
	    $(if $(filter quick,$(LADDER)),,--docs docs)

check-ratings:
	@tools/scripts/setup.sh python3 scipy
	@PYTHONPATH=tools/experiments tests/tools/ratings.py
	@PYTHONPATH=tools/experiments tests/tools/steps.py
