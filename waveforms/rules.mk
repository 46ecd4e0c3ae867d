# GTKWave's libfst: an installed one if there is one, else the sources that come with Verilator.
# LIBFST_SOURCES=FOLDER names other sources. Nothing is looked for until a recipe needs it, so
# that `make deps test` finds what `deps` has just installed.
find_libfst = $(shell echo 'int main(void) { return !fstWriterCreate("", 1); }' \
	| $(CC) -include fstapi.h -x c - $(LDFLAGS) -lfstapi -lz -o /dev/null 2>/dev/null \
	|| echo "$$(verilator --getenv VERILATOR_ROOT 2>/dev/null)/include/gtkwave")
LIBFST_SOURCES ?= $(eval LIBFST_SOURCES := $(find_libfst))$(LIBFST_SOURCES)
LIBFST_CPPFLAGS = $(if $(LIBFST_SOURCES),-isystem $(LIBFST_SOURCES))
LIBFST_OBJECTS := $(addprefix $(BUILD)/libfst/,fstapi.o lz4.o fastlz.o)

OBJECTS += $(LIBFST_OBJECTS)
LDLIBS += $(if $(LIBFST_SOURCES),,-lfstapi)
$(BUILD)/%.o: override CPPFLAGS += $(LIBFST_CPPFLAGS)

# Its code is not ours to warn about or sanitize. With an installed libfst these objects are empty.
$(LIBFST_OBJECTS): $(BUILD)/libfst/%.o: waveforms/libfst/config.h waveforms/libfst/guard.h
	@mkdir -p $(@D)
	@test -z "$(LIBFST_SOURCES)" || test -f $(LIBFST_SOURCES)/$*.c || \
		{ echo "libfst is missing: it comes with Verilator, which 'make deps' installs" >&2; exit 1; }
	$(CC) -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"waveforms/libfst/config.h"' -I. $(CPPFLAGS) \
		$(filter-out -fsanitize% -W%,$(CFLAGS)) -O2 -w \
		-c -x c $(if $(LIBFST_SOURCES),$(LIBFST_SOURCES)/$*.c,/dev/null) -o $@
