# The benchmarks, which install the peers that their rows need.

$(BUILD)/tests/bench/libfst_alone: %: %.o $(LIBRARY)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

test-programs: $(BUILD)/tests/bench/libfst_alone

.PHONY: bench
bench: $(PROGRAM) $(BUILD)/tests/bench/libfst_alone
	@Z8WAVE=$(PROGRAM) python3 -B -m tests.bench $(if $(QUICK),--quick) $(ROWS)
