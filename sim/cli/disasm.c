/* z8wave disasm */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pins/support/units.h"
#include "sim/asm/program_text.h"
#include "sim/cli/commands.h"

static image *load_operand(const char *operand, const chip *part, failure *why)
{
    const char *mark = access(operand, F_OK) == 0 ? NULL : strrchr(operand, '@');
    uint16_t address = 0;
    if (!mark || strchr(mark, '/'))
        return image_load(operand, part, address, why);
    if (!parse_address(mark + 1, &address, why)) {
        failure_set_at(why, operand, 0, "%s", why->text);
        return NULL;
    }
    char *path = strndup(operand, (size_t)(mark - operand));
    if (!path) {
        failure_set_no_memory(why);
        return NULL;
    }
    image *firmware = image_load(path, part, address, why);
    free(path);
    return firmware;
}

exit_status command_disasm(const options *given, failure *why)
{
    const chip *part = chip_named(given->chip ? given->chip : "z8611", why);
    image *firmware = part ? load_operand(given->operands.items[0], part, why) : NULL;
    path_list outputs = {0};
    output_file source = {0};
    const bool done = firmware && path_list_add(&outputs, given->output, why) &&
                      paths_keep_apart(&outputs, &firmware->inputs, why) &&
                      output_open(&source, given->output ? given->output : "-", why) &&
                      disassemble_image(firmware, part, source.stream, why) &&
                      output_commit(&source, why);
    output_discard(&source);
    path_list_free(&outputs);
    image_destroy(firmware);
    return done ? STATUS_OK : STATUS_ERROR;
}
