# BASIC/Debug is assembled during the build, by a tool that has the assembler in it.
ROM_BUILD := $(BUILD)/sim/rom
ASSEMBLER_OBJECTS := $(filter $(addprefix $(BUILD)/,pins/% sim/asm/% sim/image/% sim/chips.o \
	sim/z8/opcodes.o sim/super8/opcodes.o),$(OBJECTS))

OBJECTS += $(ROM_BUILD)/basic_rom.o

$(ROM_BUILD)/embed_main.o: | $(BUILD)/has-build-deps

$(ROM_BUILD)/embed: $(ROM_BUILD)/embed_main.o $(ASSEMBLER_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(ROM_BUILD)/basic_rom.c: $(ROM_BUILD)/embed $(wildcard sim/rom/*.s)
	$< sim/rom/basic.s >$@

$(ROM_BUILD)/basic_rom.o: $(ROM_BUILD)/basic_rom.c
	$(CC) $(PROJECT_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@
