#include "sim/asm/assembler.h"

#include <stdlib.h>

#include "sim/asm/assembly.h"
#include "sim/asm/listing.h"

static void define_from_command_line(assembly *as, const char *text)
{
    const char *at = text;
    name_text name;
    asm_value value = {1, VALUE_NUMBER};
    if (scan_name(&at, &name) && (!scan_mark(&at, '=') || evaluate(as, &at, &value)) && at_end(at))
        define_value(as, name.text, SYMBOL_CONSTANT, value);
    else
        note_error(as, ERROR_FATAL, "'%s' is not NAME or NAME=VALUE", text);
}

static void run_pass(assembly *as, const source_file *top, const chip *part)
{
    as->pass++;
    as->now = (assembly_pass){.part = part};
    memset(as->firmware->present, 0, sizeof as->firmware->present);
    for (size_t i = 0; i < as->setup->define_count; i++)
        define_from_command_line(as, as->setup->defines[i]);
    run_block(as, (source_block){.file = top, .end = top->count});
    for (symbol *entry = as->names.first; entry; entry = entry->next) {
        if (entry->pass != 0 && entry->pass != as->pass) {
            entry->pass = 0;
            as->now.changed = true;
            as->now.unsettled = entry;
        }
    }
}

static bool settle(assembly *as, const source_file *top, const chip *part)
{
    size_t text_used = 0, lines_used = 0;
    bool affordable;
    do {
        run_pass(as, top, part);
        text_used += as->now.text_used;
        lines_used += as->now.lines_used;
        affordable = as->pass < PASSES_MAX &&
                     text_used < (size_t)FULL_PASSES_MAX * SOURCE_TEXT_MAX &&
                     lines_used < (size_t)FULL_PASSES_MAX * SOURCE_LINES_MAX;
    } while (as->now.changed && as->now.error != ERROR_FATAL && affordable);
    const symbol *unsettled = as->now.unsettled;
    if (!as->now.changed || as->now.error == ERROR_FATAL)
        return as->now.error == ERROR_NONE;
    if (!unsettled)
        return FAIL_AT(as->why, top->path, 0, "the source does not settle in %u passes", as->pass);
    as->now.place = unsettled->place;
    return FATAL(as,
                 "the value of '%s' does not settle in %u passes; define names before the ORG, DS, "
                 "IF or EQU that needs them",
                 unsettled->name, as->pass);
}

/* Labels on code come first, since the first at an address is the one shown. */
static bool export_labels(assembly *as)
{
    label_table *labels = as->firmware->labels = labels_create();
    if (!labels)
        return FAIL_NO_MEMORY(as->why);
    for (symbol_kind kind = SYMBOL_LABEL; kind <= SYMBOL_STORAGE; kind++) {
        for (const symbol *entry = as->names.first; entry; entry = entry->next) {
            const int64_t address = entry->value.number;
            if (entry->pass != 0 && entry->kind == kind && !symbol_is_private(entry) &&
                address < IMAGE_SIZE &&
                !labels_add(labels, entry->name, (uint16_t)(address + as->setup->offset)))
                return FAIL_NO_MEMORY(as->why);
        }
    }
    return true;
}

static bool run_passes(assembly *as)
{
    const source_file *top = as->files;
    const chip *part = as->setup->part ? as->setup->part : chip_named("z8611", as->why);
    if (!settle(as, top, part))
        return false;
    if (image_extent_of(as->firmware).count == 0)
        return FAIL_AT(as->why, top->path, 0,
                       "the image is empty: the source has no instructions or data");
    if (!as->setup->listing)
        return true;
    listing list = {.stream = as->setup->listing};
    as->list = &list;
    run_pass(as, top, part);
    as->list = NULL;
    return as->now.error == ERROR_NONE &&
           (listing_write_names(&list, &as->names) || FAIL_NO_MEMORY(as->why));
}

bool assemble(text_reader *source, const assembler_setup *setup, image *firmware, failure *why)
{
    assembly as = {.setup = setup, .firmware = firmware, .why = why};
    const bool assembled = source_files_read(&as.files, source, why) && index_mnemonics(&as) &&
                           run_passes(&as) && export_labels(&as);
    for (size_t family = 0; family < COUNT_OF(as.mnemonics); family++)
        names_free(&as.mnemonics[family]);
    names_free(&as.macros);
    names_free(&as.names);
    source_files_free(as.files);
    return assembled;
}
