# `make paper` reruns the PGLeaf paper's experiment. See docs/paper.md.
PAPER_NEEDS := python3 scipy fairy-stockfish
PAPER_QUICK := $(BUILD)/paper-quick

CI_NEEDS += $(PAPER_NEEDS)
CI_TARGETS += paper-quick
CLEAN += $(PAPER_QUICK)

.PHONY: paper paper-quick check-paper

paper:
	@tools/scripts/setup.sh c zlib $(PAPER_NEEDS)
	@$(MAKE) all
	@tools/experiments/paper.py --engine $(ENGINE) --folder $(BUILD)/paper $(PAPER_FLAGS)

# One seed shows that the script and the engine fit; check-paper covers several.
paper-quick: check-paper
	@tools/scripts/setup.sh c zlib $(PAPER_NEEDS)
	@$(MAKE) all
	@rm -rf $(PAPER_QUICK)
	@tools/experiments/paper.py --engine $(ENGINE) --folder $(PAPER_QUICK) --seed 1 --stages 2,4 \
	    --match-games 2 --tc nodes=20 --opponent-tc nodes=20

check-paper:
	@tools/scripts/setup.sh python3 scipy
	@PYTHONPATH=tools/experiments tests/tools/paper_seeds.py
