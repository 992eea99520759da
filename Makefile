# Targets: all (default), deps, run, test, bench, fuzz, lint, format, coverage, install, uninstall,
# dist, deb, clean. "deps" installs what the other targets on the same command line need.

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

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 \
	-Wdouble-promotion -Wundef -Wvla -Wimplicit-fallthrough
LANGUAGE := -std=c11 -D_GNU_SOURCE -I.
INSTRUMENT := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(INSTRUMENT) $(MATH) -pthread -MMD -MP
LINK = $(CC) $(CFLAGS) $(INSTRUMENT) $(LDFLAGS) -pthread
LIBRARIES := -lreadline -lncursesw -ltinfo -lgsl -lgslcblas -lfftw3f_threads -lfftw3f -lm

SOURCES := $(sort $(shell find models src ui -name '*.c'))
PROGRAMS := src/main.c src/tools/design.c
SHIPPED := $(sort $(wildcard presets/*.preset presets/lessons/*.lesson))
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out $(PROGRAMS),$(SOURCES))) $(BUILD)/shipped.o
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
ALL_C := $(sort $(shell find models src ui tests -name '*.[ch]' -o -name '*.cpp'))
SCRIPTS := .ci/run $(sort $(shell find src tests -name '*.sh' -o -name '*.bash'))
MANUAL := $(wildcard man/*.[1-9])

.PHONY: all deps run test bench fuzz lint format coverage install \
	uninstall dist deb clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/isilab

# ---- Packages ----

DEPS := CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' PYTHON='$(PYTHON)' sh src/packaging/deps.sh

deps:
	@$(DEPS) install build test $(filter bench fuzz lint deb,$(MAKECMDGOALS))

need-%: FORCE | $(filter deps,$(MAKECMDGOALS))
	@$(DEPS) check $*

.PHONY: FORCE

# ---- The program ----

# Only the vector kernels, which never check for NaN, get these.
$(BUILD)/models/%kernels.o: MATH := -fno-math-errno -fno-trapping-math -ffp-contract=fast

$(BUILD)/%.o: %.c Makefile | need-build
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(BUILD)/shipped.c: src/packaging/embed.sh $(SHIPPED) $(sort $(dir $(SHIPPED)))
	@mkdir -p $(@D)
	sh $< $(SHIPPED) >$@

$(BUILD)/shipped.o: $(BUILD)/shipped.c | need-build
	$(COMPILE) -c $< -o $@

$(BUILD)/libisilab.a: $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/isilab: $(BUILD)/src/main.o $(BUILD)/libisilab.a
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

run: $(BUILD)/isilab
	@$< $(ARGS)

# The tool behind models/ldpc/designs.c; the top of its source says how to use it.
$(BUILD)/design: $(BUILD)/src/tools/design.o $(BUILD)/libisilab.a
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

# ---- Tests and measurements ----

$(UNIT_TESTS:=.o) $(TEST_SUPPORT): | need-test

$(UNIT_TESTS): %: %.o $(TEST_SUPPORT) $(BUILD)/libisilab.a
	$(LINK) $^ -lcmocka $(LIBRARIES) $(LDLIBS) -o $@

# ONLY=word runs just the test files with that word in their path.
test: $(BUILD)/isilab $(UNIT_TESTS) | need-test
	@ISILAB=$(abspath $<) $(PYTHON) -B tests/run.py --only '$(ONLY)' $(UNIT_TESTS)

$(BUILD)/tests/bench/%: $(BUILD)/tests/bench/%.o $(BUILD)/libisilab.a
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

$(BUILD)/tests/bench/itpp: tests/bench/itpp.cpp $(BUILD)/libisilab.a | need-bench
	@mkdir -p $(@D)
	$(CXX) -O2 -I. $^ -litpp $(LIBRARIES) $(LDLIBS) -o $@

bench: $(BUILD)/isilab $(BUILD)/tests/bench/measure $(BUILD)/tests/bench/itpp | need-bench need-test
	@ISILAB=$(abspath $<) $(PYTHON) -B -m tests.bench.bench $(ONLY)

$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(BUILD)/libisilab.a
	$(LINK) -fsanitize=fuzzer $^ $(LIBRARIES) $(LDLIBS) -o $@

fuzz: | need-fuzz
	$(MAKE) CC=clang BUILD=build/fuzz CFLAGS='-O1 -g' SANITIZE=fuzzer-no-link,address,undefined \
		$(FUZZERS:%=build/fuzz/fuzz-%)
	sh tests/fuzz/run.sh build/fuzz $(FUZZ_SECONDS) $(or $(ONLY),$(FUZZERS))

coverage:
	$(MAKE) BUILD=build/coverage CFLAGS='-O1 -g --coverage -fprofile-update=atomic' test
	@gcov -n $(SOURCES:%.c=build/coverage/%.o) 2>/dev/null | tail -n 1

# ---- Checks on the source ----

build/lint/%.tidy: %.c .clang-tidy $(filter %.h,$(ALL_C)) | need-lint need-test
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) >$@ 2>&1 || { cat $@; exit 1; }

lint: $(patsubst %.c,build/lint/%.tidy,$(filter %.c,$(ALL_C))) | need-lint
	clang-format --dry-run --Werror $(ALL_C)
	shellcheck $(SCRIPTS)
	$(PYTHON) -B -m mypy --cache-dir build/lint/mypy --explicit-package-bases --follow-imports=silent \
		--ignore-missing-imports --disallow-untyped-defs tests/run.py tests/bench \
		$(filter-out %/test_release.py,$(wildcard tests/release/*.py))
	mandoc -Tlint -Wwarning $(MANUAL)
	@for compiler in gcc clang; do \
		echo "$$compiler -Werror -fsyntax-only"; \
		$$compiler $(LANGUAGE) $(WARNINGS) -O2 -Werror -fsyntax-only $(SOURCES) || exit 1; \
	done

format:
	clang-format -i $(ALL_C)

# ---- Installing and packaging ----

COMPLETION := $(datadir)/bash-completion/completions/isilab

install: $(BUILD)/isilab
	install -D -m 755 $< '$(DESTDIR)$(bindir)/isilab'
	install -D -m 644 src/packaging/isilab.bash '$(DESTDIR)$(COMPLETION)'
	install -D -m 644 README.md '$(DESTDIR)$(datadir)/doc/isilab/README.md'
	for page in $(notdir $(MANUAL)); do \
		install -D -m 644 man/$$page '$(DESTDIR)$(mandir)'/man$${page##*.}/$$page || exit 1; done
	for file in $(SHIPPED); do install -D -m 644 $$file '$(DESTDIR)$(datadir)'/isilab/$$file || exit 1; done

uninstall:
	rm -f '$(DESTDIR)$(bindir)/isilab' '$(DESTDIR)$(COMPLETION)' '$(DESTDIR)$(datadir)/doc/isilab/README.md'
	for page in $(notdir $(MANUAL)); do rm -f '$(DESTDIR)$(mandir)'/man$${page##*.}/$$page; done
	for file in $(SHIPPED); do rm -f '$(DESTDIR)$(datadir)'/isilab/$$file; done
	for folder in isilab/presets/lessons isilab/presets isilab doc/isilab; do \
		rmdir '$(DESTDIR)$(datadir)'/$$folder 2>/dev/null || true; done

dist:
	@mkdir -p build
	tar --create --gzip --file build/isilab-$(VERSION).tar.gz --transform 's,^,isilab-$(VERSION)/,' \
		--sort=name --owner=0 --group=0 --numeric-owner --exclude=__pycache__ \
		Makefile README.md LICENSE src ui models tests presets man .ci .clang-format .clang-tidy .gitignore

deb: $(BUILD)/isilab | need-deb
	rm -rf build/deb
	$(MAKE) install prefix=/usr DESTDIR=build/deb
	sh src/packaging/deb.sh build/deb $(VERSION) build

clean:
	rm -rf build

-include $(shell find $(addprefix $(BUILD)/,models src ui tests) -name '*.d' 2>/dev/null)
