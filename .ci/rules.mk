# What .ci/run checks after `make test`. They are targets so that make keeps every core busy.

CODE := $(sort $(shell find pins timing waveforms sim tests -name '*.[ch]'))
TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter-out %.avr.c,$(filter %.c,$(CODE))))
CI_CHECKS := ci-address ci-thread ci-tarball ci-clone ci-format ci-man-page

.PHONY: lint ci-checks $(CI_CHECKS)
lint: ci-format $(TIDY_STAMPS)
ci-checks: $(CI_CHECKS) lint

ci-format:
	clang-format --dry-run --Werror $(CODE)

$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(CODE))
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(PROJECT_FLAGS) $(LIBFST_CPPFLAGS) >$@.log 2>&1 || \
		{ cat $@.log; exit 1; }
	@mv $@.log $@

ci-man-page:
	! groff -man -Tutf8 -ww -z docs/z8wave.1 2>&1 | grep .

# The sanitizers of older compilers cannot start where addresses are as random as newer kernels
# make them. Some containers forbid setarch.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)

# This is also the strict build with clang.
ci-address:
	$(FIXED_ADDRESSES) $(MAKE) CC=clang SANITIZE=address BUILD=$(BUILD)/address test-programs
	$(FIXED_ADDRESSES) python3 tests/run.py --build $(BUILD)/address --jobs 1

ci-thread:
	$(FIXED_ADDRESSES) $(MAKE) SANITIZE=thread CFLAGS='-O0 -g1' BUILD=$(BUILD)/thread \
		all $(BUILD)/thread/tests/waveforms/test_writer
	$(FIXED_ADDRESSES) python3 tests/run.py --build $(BUILD)/thread --jobs 1 test_writer.c test_faults

ci-tarball:
	+.ci/check-install tarball CC=clang CFLAGS=-O0

# What CI has built is a clone already, so the fresh one installs that program.
ci-clone: $(PROGRAM)
	+.ci/check-install clone BUILD=$(abspath $(BUILD)) --assume-old=$(abspath $(PROGRAM))
