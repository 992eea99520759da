# Targets: all (default), deps, run, test, bench, fuzz, lint, arm, format, coverage, install,
# uninstall, dist, deb, clean. "deps" installs what the other targets on the same command line need.
# V=1 prints every command in full.

VERSION := $(shell sed -n 's/.*ISILAB_VERSION "\(.*\)"/\1/p' src/version.h)

prefix ?= /usr/local
bindir ?= $(prefix)/bin
datadir ?= $(prefix)/share
mandir ?= $(datadir)/man

# SANITIZE=address,undefined or SANITIZE=thread builds in a folder of its own.
comma := ,
BUILD ?= build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
CFLAGS ?= -O3 -g
FUZZ_SECONDS ?= 60
# 0 lets the fuzzers choose a seed.
FUZZ_SEED ?= 0

# Every core, unless -j says otherwise or "clean" would race with the build.
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
endif

# "$(call step,WORD) COMMAND" prints the word and the target in place of the command.
IS_SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
step = $(if $(filter 1,$V),,@$(if $(IS_SILENT),,printf '  %-5s %s\n' $1 $(@:$(BUILD)/%=%);))

# These are worked out at their first use, which is after "deps" has installed the packages.
once = $(eval $1 := $$(shell $(TOOLS) sh src/packaging/flags.sh $2))$($1)
TOOLS = CC='$(CC)' CFLAGS='$(CFLAGS)' CPPFLAGS='$(CPPFLAGS)' SANITIZE='$(SANITIZE)'
INCLUDES = $(call once,INCLUDES,includes)
LIBRARIES = $(call once,LIBRARIES,libraries)
HARDEN = $(call once,HARDEN,harden)
HARDEN_LINK = $(call once,HARDEN_LINK,harden-link)

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 \
	-Wdouble-promotion -Wundef -Wvla -Wimplicit-fallthrough
# POSIX and the BSD calls that macOS has too. A call that only GNU has does not compile.
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -I. $(INCLUDES)
INSTRUMENT := $(if $(SANITIZE),-DISILAB_SANITIZED -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
COMPILE = $(call step,cc) $(CC) $(LANGUAGE) $(WARNINGS) $(HARDEN) $(CPPFLAGS) $(CFLAGS) \
	$(INSTRUMENT) $(MATH) -pthread -MMD -MP
LINK = $(call step,link) $(CC) $(CFLAGS) $(INSTRUMENT) $(HARDEN_LINK) $(LDFLAGS) -pthread

SOURCES := $(sort $(shell find models src ui -name '*.c'))
TOOL_NAMES := $(patsubst src/tools/%.c,%,$(wildcard src/tools/*.c))
PROGRAMS := src/main.c $(TOOL_NAMES:%=src/tools/%.c)
SHIPPED := $(sort $(wildcard presets/*.preset presets/lessons/*.lesson))
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out $(PROGRAMS),$(SOURCES))) $(BUILD)/shipped.o
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
ALL_C := $(sort $(shell find models src ui tests -name '*.[ch]' -o -name '*.cpp'))
SCRIPTS := .ci/run $(sort $(shell find src tests -name '*.sh' -o -name '*.bash'))
MANUAL := $(wildcard man/*.[1-9])

.PHONY: all deps run test bench fuzz lint arm format coverage install \
	uninstall dist deb clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/isilab

# ---- Packages ----

DEPS = $(TOOLS) PYTHON='$(PYTHON)' sh src/packaging/deps.sh

deps:
	@$(DEPS) install build extras test $(filter bench fuzz lint arm deb,$(MAKECMDGOALS))

need-%: FORCE | $(filter deps,$(MAKECMDGOALS))
	@$(DEPS) check $*

.PHONY: FORCE

# ---- The program ----

# Only the vector kernels, which never check for NaN, get these.
$(BUILD)/models/%kernels.o: MATH := -fno-math-errno -fno-trapping-math -ffp-contract=fast

# The users of models/dsp/vector_doubles.h, which must round alike on every instruction set.
$(patsubst %,$(BUILD)/models/%.o,channel/capacity dsp/dft equaliser/toeplitz equaliser/interpolation \
	equaliser/lmmse rates/layer_rate): \
	MATH := -fno-math-errno -fno-trapping-math -ffp-contract=off

# This file is built without the sanitizers. It says why, and how its accesses are still checked.
$(BUILD)/models/mlc/demapper_kernels.o: UNCHECKED = $(if $(SANITIZE),-fno-sanitize=all)

$(BUILD)/%.o: %.c Makefile | need-build
	@mkdir -p $(@D)
	$(COMPILE) $(UNCHECKED) -c $< -o $@

$(BUILD)/shipped.c: src/packaging/embed.sh $(SHIPPED) $(sort $(dir $(SHIPPED)))
	@mkdir -p $(@D)
	$(call step,embed) sh $< $(SHIPPED) >$@

$(BUILD)/shipped.o: $(BUILD)/shipped.c | need-build
	$(COMPILE) -c $< -o $@

$(BUILD)/libisilab.a: $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/isilab: $(BUILD)/src/main.o $(BUILD)/libisilab.a
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

run: $(BUILD)/isilab | $(filter test bench fuzz lint arm,$(MAKECMDGOALS))
	@$< $(ARGS)

# The tools behind shipped data; the top of each source says how to use it.
$(TOOL_NAMES:%=$(BUILD)/%): $(BUILD)/%: $(BUILD)/src/tools/%.o $(BUILD)/libisilab.a
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

# ---- Tests and measurements ----

$(UNIT_TESTS:=.o) $(TEST_SUPPORT): | need-test

$(UNIT_TESTS): %: %.o $(TEST_SUPPORT) $(BUILD)/libisilab.a
	$(LINK) $^ $(shell $(TOOLS) sh src/packaging/flags.sh test-libraries) $(LIBRARIES) $(LDLIBS) -o $@

# ONLY=word builds and runs just the test files with that word in their path, and SKIP=word all but those.
chosen = $(foreach file,$1,$(if $(findstring $(or $(ONLY),tests/),$(file)),$(file)))
CHOSEN_UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(call chosen,$(UNIT_TESTS:$(BUILD)/%=%.c)))
test: $(if $(call chosen,$(wildcard tests/*/test_*.py)),$(BUILD)/isilab) $(CHOSEN_UNIT_TESTS) | need-test
	@ISILAB=$(abspath $(BUILD)/isilab) $(PYTHON) -B tests/run.py --only '$(ONLY)' --skip '$(SKIP)' $(CHOSEN_UNIT_TESTS)

$(BUILD)/tests/bench/%: $(BUILD)/tests/bench/%.o $(BUILD)/libisilab.a
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

$(BUILD)/tests/bench/itpp: tests/bench/itpp.cpp $(BUILD)/libisilab.a | need-bench
	@mkdir -p $(@D)
	$(call step,c++) $(CXX) -O2 -I. $^ -litpp $(LIBRARIES) $(LDLIBS) -o $@

# The releases to measure against, the latest first. A source archive has no history to take them from.
RELEASES := f717652 45f36af
$(BUILD)/release/%/build/isilab: | need-build
	@mkdir -p $(BUILD)/release/$*
	@if git cat-file -e $* 2>/dev/null; then git archive $* | tar -x -C $(BUILD)/release/$* && \
		$(MAKE) -s -C $(BUILD)/release/$* BUILD=build; fi

bench: $(BUILD)/isilab $(BUILD)/tests/bench/measure $(BUILD)/tests/bench/itpp \
		$(if $(filter release dashboard,$(or $(ONLY),release)),$(RELEASES:%=$(BUILD)/release/%/build/isilab)) \
		| need-bench need-test $(filter test fuzz lint arm,$(MAKECMDGOALS))
	@ISILAB=$(abspath $<) $(PYTHON) -B -m tests.bench.bench $(ONLY)

$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(BUILD)/libisilab.a
	$(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) $(LDLIBS) -o $@

fuzz: | need-fuzz
	$(MAKE) CC=clang BUILD=build/fuzz CFLAGS='-O1 -g' SANITIZE=fuzzer-no-link,address,undefined \
		$(FUZZERS:%=build/fuzz/fuzz-%)
	sh tests/fuzz/run.sh build/fuzz $(FUZZ_SECONDS) $(FUZZ_SEED) $(or $(ONLY),$(FUZZERS))

# Builds for 64-bit ARM, and holds what that prints under qemu against this machine's build.
ARM_ROOT := $(abspath build/arm/root)
arm: $(BUILD)/isilab | need-arm
	sh tests/arm/libraries.sh $(ARM_ROOT)
	PKG_CONFIG=false $(MAKE) CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar BUILD=build/arm \
		CPPFLAGS=-isystem$(ARM_ROOT)/usr/include LDFLAGS=-L$(ARM_ROOT)/usr/lib/aarch64-linux-gnu
	@ISILAB=$(abspath $<) $(PYTHON) -B -m tests.arm.agree \
		qemu-aarch64 -L /usr/aarch64-linux-gnu $(abspath build/arm/isilab)

coverage:
	$(MAKE) BUILD=build/coverage CFLAGS='-O1 -g --coverage -fprofile-update=atomic' test
	@gcov -n $(SOURCES:%.c=build/coverage/%.o) 2>/dev/null | tail -n 1

# ---- Checks on the source ----

# A file is checked again when it changes, or a header that it includes does.
build/lint/%.tidy: %.c .clang-tidy | need-lint need-test
	@mkdir -p $(@D)
	@gcc $(LANGUAGE) $(WARNINGS) -O2 -Werror -fsyntax-only -MMD -MP -MT $@ -MF $@.d $<
	@clang $(LANGUAGE) $(WARNINGS) -O2 -Werror -fsyntax-only $<
	$(call step,tidy) clang-tidy --quiet $< -- $(LANGUAGE) >$@ 2>&1 || { cat $@; exit 1; }

# The C files that differ from the commit BASE, or include a header that does. BASE= checks them all.
BASE ?= main
LINTED = $(if $(filter lint,$(MAKECMDGOALS)),$(shell $(PYTHON) -B -m tests.lint.changed '$(BASE)' $(ALL_C)))

lint: $(LINTED:%.c=build/lint/%.tidy) | need-lint
	clang-format --dry-run --Werror $(ALL_C)
	$(PYTHON) -B tests/lint/includes.py
	shellcheck $(SCRIPTS)
	$(PYTHON) -B -m mypy --cache-dir build/lint/mypy --explicit-package-bases --follow-imports=silent \
		--ignore-missing-imports --disallow-untyped-defs tests/run.py tests/bench tests/arm tests/lint/includes.py tests/lint/changed.py \
		$(filter-out %/test_release.py,$(wildcard tests/release/*.py))
	mandoc -Tlint -Wwarning $(MANUAL)

format:
	clang-format -i $(ALL_C)

# ---- Installing and packaging ----

COMPLETION := $(datadir)/bash-completion/completions/isilab

# $(call place,MODE,FILE,TARGET)
place = mkdir -p "$$(dirname '$(DESTDIR)'$3)" && install -m $1 $2 '$(DESTDIR)'$3

install: $(BUILD)/isilab
	@echo "Installing under $(DESTDIR)$(prefix)"
	@$(call place,755,$<,'$(bindir)/isilab')
	@$(call place,644,src/packaging/isilab.bash,'$(COMPLETION)')
	@$(call place,644,README.md,'$(datadir)/doc/isilab/README.md')
	@for page in $(notdir $(MANUAL)); do \
		$(call place,644,man/$$page,'$(mandir)'/man$${page##*.}/$$page) || exit 1; done
	@for file in $(SHIPPED); do $(call place,644,$$file,'$(datadir)'/isilab/$$file) || exit 1; done

uninstall:
	rm -f '$(DESTDIR)$(bindir)/isilab' '$(DESTDIR)$(COMPLETION)' '$(DESTDIR)$(datadir)/doc/isilab/README.md'
	for page in $(notdir $(MANUAL)); do rm -f '$(DESTDIR)$(mandir)'/man$${page##*.}/$$page; done
	for file in $(SHIPPED); do rm -f '$(DESTDIR)$(datadir)'/isilab/$$file; done
	for folder in isilab/presets/lessons isilab/presets isilab doc/isilab; do \
		rmdir '$(DESTDIR)$(datadir)'/$$folder 2>/dev/null || true; done

dist:
	rm -rf build/dist
	mkdir -p build/dist/isilab-$(VERSION)
	cp -R Makefile README.md LICENSE src ui models tests presets man .ci .clang-format .clang-tidy \
		.gitignore build/dist/isilab-$(VERSION)
	cd build/dist && find isilab-$(VERSION) -type f ! -name '*.pyc' | LC_ALL=C sort | \
		tar -czf ../isilab-$(VERSION).tar.gz -T -

deb: $(BUILD)/isilab | need-deb
	rm -rf build/deb
	$(MAKE) install prefix=/usr DESTDIR=build/deb
	sh src/packaging/deb.sh build/deb $(VERSION) build

clean:
	rm -rf build

-include $(shell find $(addprefix $(BUILD)/,models src ui tests) -name '*.d' 2>/dev/null)
-include $(shell find build/lint -name '*.tidy.d' 2>/dev/null)
