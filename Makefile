# docs/install.md describes the targets and variables.

# What `deps` installs decides how the rest is built, so other goals wait for a second make.
AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

.PHONY: deps
deps:
	@CC='$(CC)' .ci/deps build view test tools

ifneq ($(AFTER_DEPS),)

.PHONY: $(AFTER_DEPS) after-deps
$(AFTER_DEPS): after-deps
	@:
after-deps: deps
	@for goal in $(AFTER_DEPS); do $(MAKE) $(JOBS) $$goal || exit; done

else

SANITIZERS_address := address,undefined
SANITIZERS_thread := thread
SANITIZERS_fuzzer := fuzzer-no-link,address,undefined

ifdef SANITIZE
BUILD ?= build/$(SANITIZE)
CFLAGS ?= -O1 -g1
override CFLAGS += -DZ8WAVE_INSTRUMENTED -fno-omit-frame-pointer -fno-sanitize-recover=all \
	-fsanitize=$(or $(SANITIZERS_$(SANITIZE)),$(error SANITIZE is address, thread or fuzzer))
endif

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	$(if $(STRICT),-Werror)
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -I. -pthread
LDLIBS += -linih -ljansson -lz -lm -pthread

SOURCES := $(sort $(shell find pins timing waveforms sim -name '*.c' ! -name '*main.c'))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
LIBRARY := $(BUILD)/libz8wave.a
PROGRAM := $(BUILD)/z8wave

.PHONY: all demo clean
all: $(PROGRAM)

# A folder that generates sources or brings a library adds to OBJECTS from its own rules.mk.
include $(filter-out tests/%,$(wildcard */rules.mk */*/rules.mk))

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

# Naming what is missing is kinder than the compiler's error would be.
$(BUILD)/has-%-deps:
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' .ci/deps --check $*
	@mkdir -p $(@D) && touch $@

$(OBJECTS) $(BUILD)/sim/cli/main.o: | $(BUILD)/has-build-deps

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(PROGRAM): $(BUILD)/sim/cli/main.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

demo: $(PROGRAM)
	$(PROGRAM) run examples/bus-trace/bus-trace.s --for 200us -o $(BUILD)/demo.fst
	@echo "To see the waveform: gtkwave $(BUILD)/demo.gtkw"
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] && [ -t 1 ] && command -v gtkwave >/dev/null; then \
		gtkwave $(BUILD)/demo.gtkw >/dev/null 2>&1 & \
	fi

clean:
	rm -rf $(BUILD)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/z8wave
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

VERSION := $(shell sed -n 's/.*define Z8WAVE_VERSION "\(.*\)"/\1/p' sim/cli/help.h)

# In a clone, what git tracks, which leaves out what running the examples has written.
project_files = $(shell test -e .git && git ls-files $1 2>/dev/null || \
	find $1 -type f ! -name '*.pyc' | LC_ALL=C sort)
MANUAL_FILES = $(filter-out docs/z8wave.1,$(call project_files,README.md docs examples))
DIST_FILES = $(call project_files,$(wildcard Makefile *.md LICENSE* .gitignore .clang-* .ci \
	docs examples pins sim tests timing waveforms))

.PHONY: install uninstall dist
install: $(PROGRAM)
	install -D -m 755 $(PROGRAM) "$(DESTDIR)$(BINDIR)/z8wave"
	install -D -m 644 docs/z8wave.1 "$(DESTDIR)$(MANDIR)/man1/z8wave.1"
	install -D -m 644 sim/cli/completion.bash "$(DESTDIR)$(COMPLETIONDIR)/z8wave"
	@for file in $(MANUAL_FILES); do \
		install -D -m $$(test -x $$file && echo 755 || echo 644) $$file \
			"$(DESTDIR)$(DOCDIR)/$$file" || exit; \
	done
	@echo "The manual and the examples are in $(DESTDIR)$(DOCDIR)"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/z8wave" "$(DESTDIR)$(MANDIR)/man1/z8wave.1" \
		"$(DESTDIR)$(COMPLETIONDIR)/z8wave"
	@for file in $(MANUAL_FILES); do rm -f "$(DESTDIR)$(DOCDIR)/$$file"; done
	@test ! -d "$(DESTDIR)$(DOCDIR)" || find "$(DESTDIR)$(DOCDIR)" -type d -empty -delete

dist:
	@mkdir -p $(BUILD)
	@tar --create --gzip --owner=0 --group=0 --transform 's,^,z8wave-$(VERSION)/,S' \
		--file $(BUILD)/z8wave-$(VERSION).tar.gz $(DIST_FILES)
	@echo $(BUILD)/z8wave-$(VERSION).tar.gz

include tests/rules.mk tests/bench/rules.mk .ci/rules.mk
-include $(shell find $(addprefix $(BUILD)/,pins timing waveforms sim tests) -name '*.d' 2>/dev/null)

endif
