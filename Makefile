BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
PROJECT_FLAGS := -std=c11 -D_GNU_SOURCE -I. -pthread
LDLIBS += -linih -ljansson -lz -lm -pthread

SOURCES := $(sort $(shell find pins timing waveforms sim -name '*.c' ! -name '*main.c'))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(shell find tests -name 'test_*.c' 2>/dev/null)))

all: $(BUILD)/z8wave

# A folder that generates sources or brings a library adds to OBJECTS from its own rules.mk.
include $(wildcard */rules.mk */*/rules.mk)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libz8wave.a: $(OBJECTS)
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/z8wave: $(BUILD)/sim/cli/main.o $(BUILD)/libz8wave.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(UNIT_TESTS): %: %.o $(BUILD)/libz8wave.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lcmocka $(LDLIBS) -o $@

clean:
	rm -rf $(BUILD)

-include $(OBJECTS:.o=.d) $(UNIT_TESTS:=.d) $(BUILD)/sim/cli/main.d
.PHONY: all clean
