# `make web`: the browser board as one file. See docs/web.md.
WEB := $(BUILD)/web
WEB_PAGE := $(WEB)/goyo.html
NODE_MODULES := tools/web/node_modules
NODE_TOOLS := $(NODE_MODULES)/.package-lock.json
NODE_NEEDS := node:nodejs npm
WEB_NEEDS := c zlib emcc:emscripten wasm-opt:binaryen $(NODE_NEEDS)

CI_NEEDS += $(WEB_NEEDS) chromium
CI_TARGETS += lint-web
CLEAN += $(WEB) $(NODE_MODULES)

.PHONY: web format-web lint-web check-web check-page bench-web

web: $(NODE_TOOLS)
	@tools/scripts/setup.sh $(WEB_NEEDS)
	@$(MAKE) $(WEB_PAGE)

# The engine. The glue stands in for the files left out, and the linker drops what nothing calls.
WASM_SOURCES := $(filter $(addprefix engine/,base/% shogi/% eval/% search/% record/% opening/%) \
                         $(addprefix tools/commands/,bench.c game_json.c review.c),$(SOURCES))
WASM_SOURCES := $(filter-out engine/base/os/% engine/search/mcts/% \
                             %/archive.c %/builtin.c %/progress.c,$(WASM_SOURCES)) \
                engine/base/os/encoding.c $(wildcard tools/web/glue/*.c)
WASM_OBJECTS := $(WASM_SOURCES:%.c=$(WEB)/obj/%.o)
WASM_CFLAGS := -O3 -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext
WASM_COMPILE = emcc $(WASM_CFLAGS) $(filter-out -pthread,$(REQUIRED)) $(WARNINGS) \
               -isystem $(WEB)/include

# Only zlib's headers are needed: see tools/web/engine/inflate.ts.
$(WEB)/include/zlib.h:
	@mkdir -p $(@D)
	@cp $$(echo '#include <zlib.h>' | $(CC) $(CPPFLAGS) -M -x c - | grep -oE '[^ ]*/z(lib|conf)\.h') $(@D)

$(WEB)/obj/%.o: %.c $(WEB)/obj/compile.flags | $(WEB)/include/zlib.h
	@mkdir -p $(@D)
	$(call show,emcc,$<) $(WASM_COMPILE) -MMD -MP -c $< -o $@

$(WEB)/obj/compile.flags: FORCE
	$(call remember,$(WASM_COMPILE))

# Asyncify lets a search pause: see tools/web/glue/platform.c.
$(WEB)/engine.wasm: $(WASM_OBJECTS) tools/make/web.mk
	$(call show,link,$@) emcc $(WASM_CFLAGS) $(WASM_OBJECTS) --no-entry -sALLOW_MEMORY_GROWTH \
	    -sTOTAL_STACK=4MB -sWARN_ON_UNDEFINED_SYMBOLS=0 -sERROR_ON_UNDEFINED_SYMBOLS=0 -o $@
	@wasm-opt --enable-simd --enable-bulk-memory --enable-nontrapping-float-to-int \
	    --enable-sign-ext --asyncify --pass-arg=asyncify-imports@page.pause -O3 $@ -o $@

# The page.
WEB_SOURCES := $(wildcard $(addprefix tools/web/,*.html *.ts app/* board/* engine/* view/*))
WEB_FILES := $(WEB)/engine.wasm engine/eval/network.gz book/book.db.gz
WEB_LICENCES = $(NODE_MODULES)/pako/LICENSE \
               "$$(em-config EMSCRIPTEN_ROOT)/system/lib/libc/musl/COPYRIGHT"
# A script is bundled to be run, and finds its libraries by NODE_PATH.
for_node = $(NODE_MODULES)/.bin/esbuild --bundle --platform=node --packages=external \
           --external:playwright-core --log-level=warning --out-extension:.js=.cjs --outdir=$(WEB)/$1
NODE := NODE_PATH=$(NODE_MODULES) node

$(NODE_TOOLS): tools/web/package-lock.json
	@tools/scripts/setup.sh $(NODE_NEEDS)
	$(call show,install,$(NODE_MODULES)) npm ci --prefix tools/web --ignore-scripts --no-audit \
	    --no-fund --loglevel=error >/dev/null

$(WEB_PAGE): $(WEB_FILES) $(WEB_SOURCES) $(NODE_TOOLS)
	@$(call for_node,scripts) tools/web/build.ts
	$(call show,write,$@) $(NODE) $(WEB)/scripts/build.cjs $@ $(WEB_FILES) $(WEB_LICENCES)

PRETTIER := $(NODE_MODULES)/.bin/prettier --config tools/web/prettier.json --log-level=warn \
            '{tools,tests}/web/**/*.{ts,js,css}'

format-web: $(NODE_TOOLS)
	$(PRETTIER) --write

lint-web: $(NODE_TOOLS)
	$(call show,check,formatting of the pages) $(PRETTIER) --check
	$(call show,check,TypeScript types) $(NODE_MODULES)/.bin/tsc -p tools/web
	$(call show,check,TypeScript style) $(NODE_MODULES)/.bin/eslint -c tools/web/eslint.config.js \
	    tools/web tests/web

WEB_TESTS ?= $(patsubst tests/web/%_test.ts,%,$(wildcard tests/web/*_test.ts))

# Runs scripts of tests/web, one after another.
define drive_browser
	@tools/scripts/setup.sh chromium
	@$(call for_node,tests) $(1:%=tests/web/%.ts)
	@for script in $1; do $(NODE) $2 $(WEB)/tests/$$script.cjs $(ENGINE) $(WEB_PAGE) || exit; done
endef

check-web: $(ENGINE) web
	$(call drive_browser,$(WEB_TESTS:=_test),--test-reporter=spec)

# The page of `engine analyse` alone, which needs no Emscripten.
check-page: $(ENGINE) $(NODE_TOOLS)
	$(call drive_browser,analyse_page_test,--test-reporter=spec)

bench-web: $(ENGINE) web
	$(call drive_browser,measure)

-include $(WASM_OBJECTS:.o=.d)
