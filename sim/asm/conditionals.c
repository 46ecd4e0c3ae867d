/* IF, ELSE and ENDIF. */
#include "sim/asm/assembly.h"

bool lines_are_active(const assembly *as)
{
    return as->now.conditional_depth == 0 ||
           as->now.conditionals[as->now.conditional_depth - 1].active;
}

static bool test(assembly *as, const char **at, if_test kind, bool *holds)
{
    if (kind == IF_VALUE) {
        int64_t number = 0;
        const bool valid = evaluate_number(as, at, INT64_MIN, INT64_MAX, &number);
        *holds = number != 0;
        return valid;
    }
    name_text name;
    if (!scan_name(at, &name))
        return expected(as, "a name", *at);
    const symbol *entry = find_definition(as, name.text);
    *holds = (entry && entry->pass == as->pass) == (kind == IF_DEFINED);
    return true;
}

static bool try_branch(assembly *as, statement *line, conditional *open)
{
    open->active = !open->taken;
    if (open->taken || open->had_else) {
        line->operands = "";
        return true;
    }
    const bool valid = test(as, &line->operands, (if_test)line->directive->variant, &open->active);
    open->taken = open->active;
    return valid;
}

bool obey_if(assembly *as, statement *line)
{
    if (as->now.conditional_depth == CONDITIONAL_DEPTH_MAX)
        return FATAL(as, "IFs are nested too deep: the limit is %d levels", CONDITIONAL_DEPTH_MAX);
    const conditional fresh = {.place = as->now.place, .taken = !lines_are_active(as)};
    conditional *open = &as->now.conditionals[as->now.conditional_depth++];
    *open = fresh;
    return try_branch(as, line, open);
}

static bool has_open_if(assembly *as, const statement *line)
{
    return as->now.conditional_depth > as->now.block->outer_conditionals ||
           ERROR(as, "%s without an IF", line->directive->name);
}

/* ELSEIF with no condition is how Macroassembler AS first spelled ELSE. */
bool obey_else(assembly *as, statement *line)
{
    if (!has_open_if(as, line))
        return false;
    conditional *open = &as->now.conditionals[as->now.conditional_depth - 1];
    if (open->had_else)
        return ERROR(as, "the IF on line %zu already has its ELSE", open->place.line);
    open->had_else = at_end(line->operands);
    return try_branch(as, line, open);
}

bool obey_endif(assembly *as, statement *line)
{
    if (!has_open_if(as, line))
        return false;
    as->now.conditional_depth--;
    return true;
}
