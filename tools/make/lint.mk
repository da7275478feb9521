# `make lint` and `make format` take every source file, or just those in FILES.
FILES ?= $(sort $(shell find engine learn book tools tests .ci -name node_modules -prune -o \
                             -type f -print 2>/dev/null))
C_FILES = $(filter %.c %.h %.cc,$(FILES))
SHELL_FILES = $(filter %.sh .ci/run,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
TEST_FILES = $(filter %_test.cc,$(FILES))
JOINED_TESTS := $(BUILD)/obj/joined_tests.cc
LINTERS := clang-format clang-tidy shellcheck flake8 mypy

# The analyser spends most of its default allowance on a few long loops, and finds no more there.
TIDY_FLAGS := -Xclang -analyzer-config -Xclang max-nodes=40000

.PHONY: format lint lint-all lint-format lint-layout lint-shell lint-python lint-tests

format:
	clang-format -i $(C_FILES)

lint:
	@tools/scripts/setup.sh $(LINTERS) zlib gtest
	@$(MAKE) --keep-going lint-all

lint-all: lint-format lint-layout lint-shell lint-python \
          lint-tests $(addprefix tidy/,$(filter-out $(TEST_FILES),$(filter %.c %.cc,$(FILES))))

lint-format:
	$(if $(C_FILES),$(call show,check,formatting) clang-format --dry-run --Werror $(C_FILES))

lint-layout:
	$(call show,check,layout) tools/scripts/layout.py $(FILES)

lint-shell:
	$(if $(SHELL_FILES),$(call show,check,shell scripts) shellcheck -x $(SHELL_FILES))

lint-python:
	$(if $(PYTHON_FILES),$(call show,check,Python style) flake8 $(PYTHON_FILES))
	$(if $(PYTHON_FILES),$(call show,check,Python types) mypy --strict $(PYTHON_FILES))

$(JOINED_TESTS): FORCE
	@mkdir -p $(@D) && tools/scripts/join_tests.sh $(TEST_FILES) </dev/null >$@

lint-tests: $(JOINED_TESTS)
	$(if $(TEST_FILES),$(call show,tidy,the tests) clang-tidy --quiet \
	    --config-file=tests/.clang-tidy $< -- $(TEST_REQUIRED) -fno-caret-diagnostics)

# Without carets, the compiler does not count aloud the findings hidden in system headers.
tidy/%.c: FORCE
	$(call show,tidy,$*.c) clang-tidy --quiet $*.c -- $(REQUIRED) $(TIDY_FLAGS) \
	    -fno-caret-diagnostics

tidy/%.cc: FORCE
	$(call show,tidy,$*.cc) clang-tidy --quiet $*.cc -- $(TEST_REQUIRED) -fno-caret-diagnostics
