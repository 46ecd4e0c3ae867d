# Tests and fuzzing.

TEST_SOURCES := $(sort $(shell find tests -name '*.c'))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c')))
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(filter tests/fuzz/fuzz_%,$(TEST_SOURCES)))
FUZZ_TARGETS := $(FUZZ_NAMES:%=$(BUILD)/tests/fuzz/fuzz_%)

# Every other C file under tests/, outside bench/, is a helper that any test may use.
TEST_HELPERS := $(filter-out $(UNIT_TESTS:=.o) $(FUZZ_TARGETS:=.o) $(BUILD)/tests/bench/% \
	$(BUILD)/tests/fuzz/replay.o,$(TEST_SOURCES:%.c=$(BUILD)/%.o))
TEST_LIBRARY := $(BUILD)/tests/libtests.a

FUZZ ?= $(FUZZ_NAMES)
FUZZ_SECONDS ?= 600
FUZZ_MAIN := $(if $(filter fuzzer,$(SANITIZE)),-fsanitize=fuzzer,$(BUILD)/tests/fuzz/replay.o)

$(TEST_SOURCES:%.c=$(BUILD)/%.o): | $(BUILD)/has-build-deps $(BUILD)/has-test-deps

$(TEST_LIBRARY): $(TEST_HELPERS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(UNIT_TESTS): %: %.o $(TEST_LIBRARY) $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka $(LDLIBS) -o $@

$(FUZZ_TARGETS): %: %.o $(filter %.o,$(FUZZ_MAIN)) $(TEST_LIBRARY) $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $(filter -f%,$(FUZZ_MAIN)) $^ $(LDLIBS) -o $@

.PHONY: test test-programs fuzz
test-programs: $(PROGRAM) $(UNIT_TESTS) $(FUZZ_TARGETS)

test: test-programs
	@python3 tests/run.py --build $(BUILD) $(TESTS)

fuzz:
	@.ci/deps build test clang
	@$(MAKE) $(JOBS) CC=clang SANITIZE=fuzzer BUILD=$(BUILD)/fuzzer $(FUZZ:%=fuzz-%)

# What libFuzzer learns stays in the corpus for the next time; a finding is saved beside it.
fuzz-%: $(BUILD)/tests/fuzz/fuzz_%
	@mkdir -p $(BUILD)/corpus/$*
	@echo "Fuzzing $* for $(FUZZ_SECONDS) s"
	@$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -artifact_prefix=$(BUILD)/$*- \
		$(BUILD)/corpus/$* tests/fuzz/seeds/$* >$(BUILD)/$*.log 2>&1 </dev/null || \
		{ tail -n 60 $(BUILD)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(BUILD)/$*.log), no findings"
