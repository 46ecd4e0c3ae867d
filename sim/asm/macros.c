/* Definitions with parameters, FUNCTION and MACRO, and REPT. */
#include <stdlib.h>
#include <string.h>

#include "sim/asm/assembly.h"
#include "sim/asm/listing.h"

int parameter_index(assembly *as, const char *parameters, const char *name)
{
    spend_text(as, strlen(parameters));
    name_text parameter;
    for (int index = 0; as->now.error != ERROR_FATAL && scan_name(&parameters, &parameter);
         index++) {
        if (same_word(parameter.text, name))
            return index;
        scan_mark(&parameters, ',');
    }
    return -1;
}

/* A function's last name has a comma after it too, before the formula. */
static bool scan_parameters(assembly *as, const char **at, symbol *owner)
{
    const bool function = owner->kind == SYMBOL_FUNCTION;
    const char *start = *at, *after = *at;
    name_text name;
    size_t count = 0;
    for (bool more = true; more && count < PARAMETERS_MAX && scan_name(&after, &name);) {
        more = scan_mark(&after, ',');
        if (more || !function) {
            *at = after;
            count++;
        }
    }
    free(owner->parameters);
    free(owner->formula);
    owner->parameters = strndup(start, (size_t)(*at - start));
    owner->formula = function ? strdup(*at) : NULL;
    owner->parameter_count = count;
    if (!owner->parameters || (function && !owner->formula))
        return FATAL(as, "out of memory");
    if (count == PARAMETERS_MAX && !function && !at_end(*at))
        return ERROR(as, "too many parameters: the limit is %d", PARAMETERS_MAX);
    return true;
}

bool obey_function(assembly *as, statement *line)
{
    symbol *function = claim_name(as, &as->names, line->label.text, SYMBOL_FUNCTION);
    if (!function || !scan_parameters(as, &line->operands, function))
        return false;
    line->operands = "";
    return function->parameter_count > 0 ||
           ERROR(as, "a function is written as in 'twice FUNCTION x, 2*x'");
}

/* Moves the current block past the matching ENDM, and gives the lines before that. */
static bool take_body(assembly *as, const statement *opening, source_block *body)
{
    source_block *block = as->now.block;
    *body = (source_block){.file = block->file, .next = block->next, .expanding = block->expanding};
    for (size_t depth = 1; block->next < block->end;) {
        const char *text = block->file->lines[block->next++];
        statement line;
        if (!spend_text(as, strlen(text) + 1))
            return false;
        listing_begin_line(as->list, (source_place){block->file, block->next},
                           as->now.expanding != NULL, text);
        parse_statement(as, text, &line);
        if (!line.directive)
            continue;
        depth += line.directive->obey == obey_macro || line.directive->obey == obey_rept;
        if (line.directive->obey == obey_endm && --depth == 0) {
            /* A label on the ENDM belongs to the body. */
            body->end = block->next - (line.label.text[0] == '\0');
            return true;
        }
    }
    return FATAL(as, "this %s has no ENDM", opening->directive->name);
}

bool obey_macro(assembly *as, statement *line)
{
    source_block body;
    if (!take_body(as, line, &body))
        return false;
    if (as->now.expanding)
        return ERROR(as, "a macro cannot be defined inside a macro or a REPT");
    symbol *macro = claim_name(as, &as->macros, line->label.text, SYMBOL_MACRO);
    if (!macro)
        return false;
    macro->body_end = body.end;
    return scan_parameters(as, &line->operands, macro);
}

bool obey_endm(assembly *as, statement *line)
{
    const source_block *block = as->now.block;
    const bool ends_body = as->now.expanding && block->next == block->end;
    return ends_body || ERROR(as, "%s without a MACRO or a REPT", line->directive->name);
}

static bool expand(assembly *as, expansion *fresh, source_block body)
{
    fresh->outer = as->now.expanding;
    fresh->serial = ++as->now.expansions;
    as->now.expanding = fresh;
    as->now.lines_used++;
    const bool alive = spend_text(as, 0) && run_block(as, body);
    as->now.expanding = fresh->outer;
    return alive;
}

bool obey_rept(assembly *as, statement *line)
{
    source_block body;
    int64_t count;
    bool valid =
        take_body(as, line, &body) && evaluate_number(as, &line->operands, 0, IMAGE_SIZE, &count);
    expansion round = {0};
    while (valid && count-- > 0)
        valid = expand(as, &round, body);
    return valid;
}

bool call_macro(assembly *as, const symbol *macro, statement *line)
{
    expansion call = {.macro = macro, .call = as->now.place};
    size_t count = 0;
    for (bool more = !at_end(line->operands); more; more = scan_mark(&line->operands, ',')) {
        if (count == macro->parameter_count)
            return ERROR(as, "too many arguments: the macro %s takes %zu", macro->name, count);
        const char *text = skip_blanks(line->operands);
        call.arguments[count] = (text_span){text, argument_length(text)};
        line->operands = text + call.arguments[count++].length;
    }
    return expand(
        as, &call,
        (source_block){macro->place.file, macro->place.line, macro->body_end, .expanding = &call});
}

/* The next word, string or mark of a macro's line, or the argument that stands for it. */
static text_span next_piece(assembly *as, const expansion *expanding, const char **at)
{
    const char *start = *at;
    name_text name;
    if (word_length(start) > 0 && scan_name(at, &name)) {
        const int index = parameter_index(as, expanding->macro->parameters, name.text);
        return index >= 0 ? expanding->arguments[index] : (text_span){start, (size_t)(*at - start)};
    }
    /* The digits of %FF are no name. */
    size_t length = starts_number(start) ? 1 + word_length(start + 1)
                                         : word_length(start) + string_length(start);
    if (length == 0)
        length = strchr(";'\"", *start) ? strlen(start) : 1;
    *at += length;
    return (text_span){start, length};
}

char *expand_line(assembly *as, const expansion *expanding, const char *text)
{
    size_t size = 1;
    for (const char *at = text; *at;)
        size += next_piece(as, expanding, &at).length;
    if (!spend_text(as, size))
        return NULL;
    char *expanded = malloc(size), *end = expanded;
    if (!expanded) {
        note_error(as, ERROR_FATAL, "out of memory");
        return NULL;
    }
    while (*text) {
        const text_span piece = next_piece(as, expanding, &text);
        if (as->now.error == ERROR_FATAL)
            break;
        if (piece.length > 0)
            end = mempcpy(end, piece.text, piece.length);
    }
    *end = '\0';
    return expanded;
}
