/* Lines: what each word on one is, and running them in order. */
#include <stdlib.h>
#include <string.h>

#include "sim/asm/assembly.h"
#include "sim/asm/listing.h"

static const symbol *macro_named(const assembly *as, const char *name)
{
    const symbol *macro = names_find(&as->macros, name);
    return macro && macro->pass == as->pass ? macro : NULL;
}

typedef enum { WORD_UNKNOWN, WORD_FOREIGN, WORD_STANDS_ALONE, WORD_TAKES_OPERANDS } word_role;

static word_role role_of(const assembly *as, const char *word)
{
    if (macro_named(as, word))
        return WORD_TAKES_OPERANDS;
    const symbol *mnemonic = names_find(&as->mnemonics[as->now.part->family], word);
    if (mnemonic)
        return mnemonic->value.number ? WORD_TAKES_OPERANDS : WORD_STANDS_ALONE;
    const directive *known = directive_named(word);

    if (known)
        return known->role == DIRECTIVE_NO_OPERANDS ? WORD_STANDS_ALONE : WORD_TAKES_OPERANDS;
    return names_find(&as->mnemonics[other_family(as->now.part->family)], word) ? WORD_FOREIGN
                                                                                : WORD_UNKNOWN;
}

static bool scan_operation(const char **at, name_text *word)
{
    const char *next = skip_blanks(*at);
    const size_t length = next[0] == '=' ? 1 : strncmp(next, ":=", 2) == 0 ? 2 : 0;
    if (length == 0)
        return scan_name(at, word);
    snprintf(word->text, sizeof word->text, "%.*s", (int)length, next);
    *at = next + length;
    return true;
}

/* With neither colons nor indentation to go by, the words themselves must tell. */
static bool is_label(const assembly *as, const char *word, const char *rest, statement *line)
{
    const word_role own = role_of(as, word);
    const bool in_label_column = !line->indented && !as->now.flush_left;
    name_text second;
    if (!scan_operation(&rest, &second)) {
        line->dubious_label = !in_label_column || own == WORD_FOREIGN;
        return own <= WORD_FOREIGN && at_end(rest);
    }
    if (*skip_blanks(rest) == ',')
        return false;
    if (role_of(as, second.text) == WORD_UNKNOWN)
        return own == WORD_UNKNOWN && in_label_column;
    if (own != WORD_TAKES_OPERANDS) {
        line->dubious_label = !in_label_column && at_end(rest);
        return true;
    }
    const symbol *operand_name = names_find(&as->names, second.text);
    const bool has_operands =
        !at_end(rest) && (skip_blanks(rest) != rest || !word_length(second.text));
    return has_operands && !(operand_name && operand_name->pass != 0);
}

void parse_statement(const assembly *as, const char *text, statement *line)
{
    *line =
        (statement){.operands = text[0] == '*' ? "" : text, .indented = skip_blanks(text) != text};
    const char *rest = line->operands;
    name_text word;
    if (!scan_name(&rest, &word))
        return;
    const bool colon = strncmp(skip_blanks(rest), ":=", 2) != 0 && scan_mark(&rest, ':');
    if (colon || is_label(as, word.text, rest, line)) {
        line->label = word;
        line->operands = rest;
    }
    if (scan_operation(&line->operands, &word)) {
        line->operation = word;
        line->directive = macro_named(as, word.text) ? NULL : directive_named(word.text);
    }
}

static void place_label(assembly *as, const statement *line)
{
    if (!line->label.text[0])
        return;
    symbol *label = define_label(as, line->label.text);
    listing_set_address(as->list, (uint16_t)as->now.address);
    if (label && line->dubious_label && !label->used) {
        label->awaits_use = true;
        fail_unknown_operation(as, line->label.text);
    }
}

static bool operate(assembly *as, statement *line)
{
    if (line->directive)
        return line->directive->obey(as, line);
    if (!line->operation.text[0])
        return at_end(line->operands) || expected(as, "a label or an instruction", line->operands);
    const symbol *macro = macro_named(as, line->operation.text);
    if (!line->label.text[0])
        as->now.flush_left = !line->indented;
    return macro ? call_macro(as, macro, line) : assemble_instruction(as, line);
}

static void run_statement(assembly *as, const char *text)
{
    statement line;
    parse_statement(as, text, &line);
    const directive_role role = line.directive ? line.directive->role : DIRECTIVE_PLAIN;
    const bool active = lines_are_active(as);
    if (!active && role != DIRECTIVE_CONDITIONAL)
        return;
    if (active && role != DIRECTIVE_NAMING && role != DIRECTIVE_PLACING)
        place_label(as, &line);
    if (role == DIRECTIVE_NAMING && !line.label.text[0])
        note_error(as, ERROR_PLAIN, "%s needs a name before it", line.directive->name);
    else if (operate(as, &line) && !at_end(line.operands))
        expected(as, "the end of the line", line.operands);
    if (role == DIRECTIVE_PLACING)
        place_label(as, &line);
}

static void run_line(assembly *as, source_block *block)
{
    const char *text = block->file->lines[block->next++];
    as->now.place = (source_place){block->file, block->next};
    if (as->now.nesting == 1)
        as->now.top_line = block->next;
    as->now.doubtful = false;
    as->now.line_address = as->now.address;
    as->now.lines_used++;
    char *expanded = block->expanding ? expand_line(as, block->expanding, text) : NULL;
    if (spend_text(as, strlen(text)) && (expanded || !block->expanding)) {
        text = expanded ? expanded : text;
        listing_begin_line(as->list, as->now.place, as->now.expanding != NULL, text);
        run_statement(as, text);
        listing_end_line(as->list);
    }
    free(expanded);
}

bool run_block(assembly *as, source_block block)
{
    assembly_pass *now = &as->now;
    if (now->nesting > NESTING_MAX)
        return FATAL(
            as,
            "includes and macros are nested too deep: the limit is %d levels; does one use itself?",
            NESTING_MAX);
    source_block *outer = now->block;
    const source_place caller = now->place;
    block.outer_conditionals = now->conditional_depth;
    now->block = &block;
    now->nesting++;
    while (block.next < block.end && !now->ended && now->error != ERROR_FATAL)
        run_line(as, &block);
    if (now->conditional_depth > block.outer_conditionals && !now->ended) {
        now->place = now->conditionals[now->conditional_depth - 1].place;
        note_error(as, ERROR_PLAIN, "this IF has no ENDIF");
    }
    now->conditional_depth = block.outer_conditionals;
    now->nesting--;
    now->block = outer;
    now->place = caller;
    return now->error != ERROR_FATAL;
}
