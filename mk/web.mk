# The web page: the same C as WebAssembly, inside a shell of JavaScript. Only these targets need
# emscripten and npm.
PAGE := $(BUILD)/semsim.html
WEB_BUILD := $(BUILD)/web
WEB_CFLAGS ?= -Os
WEB_LDFLAGS ?= -O2
CJSON ?= $(WEB_BUILD)/cjson
NODE_MODULES := viz/web/node_modules
NODE_TOOLS := $(NODE_MODULES)/.bin

# Debian keeps the modules that emscripten needs where another build of Node.js does not look.
EMCC = NODE_PATH=/usr/share/nodejs emcc

# What needs SDL2, Pango, Cairo or a C compiler. viz/web has what takes its place.
NOT_IN_PAGE := viz/window/window.c viz/window/input.c viz/draw/painter.c viz/draw/save.c \
	viz/draw/typesetter.c viz/render.c sim/source/program/%
WEB_SOURCES := $(filter-out $(NOT_IN_PAGE),$(CORE_SOURCES) $(VIZ_SOURCES)) $(wildcard viz/web/*.c)
WEB_OBJECTS := $(patsubst %.c,$(BUILD)/obj/wasm/%.o,$(WEB_SOURCES) embedded_examples.c cJSON.c)
WEB_COMPILE = $(EMCC) $(BASE_FLAGS) -Iviz/web/include -isystem $(CJSON) \
	-DDOCUMENT_MOST_EVENTS=1000000 $(WEB_CFLAGS) -MMD -MP -c -o $@ $<

.PHONY: web lint-web test-schema test-web clean-web
web: $(PAGE)

CHECK_TOOLS = command -v emcc >/dev/null && command -v npm >/dev/null || \
	{ echo "The page needs emscripten and npm; on Debian, run \"make setup web\"" >&2; exit 1; }

$(CJSON)/cJSON.c:
	@$(CHECK_TOOLS)
	@echo "  FETCH cJSON"
	@mk/fetch-cjson $(@D)

$(NODE_MODULES)/.package-lock.json: viz/web/package-lock.json
	@$(CHECK_TOOLS)
	@echo "  FETCH $(@D)"
	@cd viz/web && npm ci --loglevel=error --no-audit --no-fund >/dev/null

$(BUILD)/obj/wasm/%.o: %.c | $(CJSON)/cJSON.c
	@mkdir -p $(@D)
	@echo "  CC    $< (WebAssembly)"
	@$(WEB_COMPILE)

$(BUILD)/obj/wasm/embedded_examples.o: $(BUILD)/obj/embedded_examples.c
$(BUILD)/obj/wasm/cJSON.o: $(CJSON)/cJSON.c
$(BUILD)/obj/wasm/cJSON.o: private WARNINGS := -w
$(BUILD)/obj/wasm/embedded_examples.o $(BUILD)/obj/wasm/cJSON.o: | $(CJSON)/cJSON.c
	@mkdir -p $(@D)
	@$(WEB_COMPILE)

# Asyncify is the task switch. emcc must let through the functions that the shell supplies, so
# assemble.js looks for missing ones. Above -O2, emcc would rename them.
$(WEB_BUILD)/program.js: $(WEB_OBJECTS) mk/web.mk
	@mkdir -p $(@D)
	@echo "  LINK  $@"
	@$(EMCC) $(WEB_LDFLAGS) -o $@ $(WEB_OBJECTS) --no-entry -sASYNCIFY -sALLOW_MEMORY_GROWTH \
		-sMODULARIZE -sEXPORT_NAME=createProgram -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 \
		-sEXPORTED_FUNCTIONS=_malloc,_free -sEXPORTED_RUNTIME_METHODS=FS,ENV,UTF8ToString \
		-sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0

$(PAGE): $(WEB_BUILD)/program.js $(NODE_MODULES)/.package-lock.json viz/web/assemble.js \
		$(wildcard viz/web/shell/*)
	@echo "  GEN   $@"
	@node viz/web/assemble.js $(WEB_BUILD)/program $(CJSON)/LICENSE $@

WEB_SCRIPTS := viz/web/shell $(wildcard viz/web/*.js tests/viz/web/*.js tests/tools/export/*.mjs \
	tests/source/scenario/*.mjs)
lint-web: $(NODE_MODULES)/.package-lock.json
	$(NODE_TOOLS)/prettier --config viz/web/package.json --log-level warn --check $(WEB_SCRIPTS)
	$(NODE_TOOLS)/tsc --project viz/web
	$(NODE_TOOLS)/eslint --config viz/web/eslint.config.js $(WEB_SCRIPTS)

test-schema: $(NODE_MODULES)/.package-lock.json
	@node tests/source/scenario/ajv.mjs

test-web: $(PAGE) $(BUILD)/semsim native
	@BUILD=$(BUILD) node --test --test-concurrency=1 --test-reporter=spec tests/viz/web/*.test.js

clean: clean-web
clean-web:
	rm -rf $(NODE_MODULES)

# Installed when it is there, and then brought up to date first.
INSTALL_FILES += $(if $(wildcard $(PAGE))$(filter web,$(MAKECMDGOALS)),$(PAGE):share/semsim/semsim.html)
