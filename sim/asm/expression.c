/* Expressions, by precedence climbing. Arithmetic is on 64 bits and wraps. */
#include <inttypes.h>
#include <string.h>

#include "sim/asm/assembly.h"

typedef enum {
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MODULO,
    OP_LEFT,
    OP_RIGHT,
    OP_ADD,
    OP_SUBTRACT,
    OP_AND,
    OP_XOR,
    OP_OR,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,
    OP_BOTH,
    OP_EITHER,
} binary_operation;

typedef struct {
    const char *spelling;
    binary_operation operation;
    int rank;
} binary_operator;

/* clang-format off */
/* A spelling comes before any that starts it. */
static const binary_operator binary_operators[] = {
    {"||", OP_EITHER, 1},  {"&&", OP_BOTH, 2},
    {"*", OP_MULTIPLY, 8}, {"/", OP_DIVIDE, 8},   {"%", OP_MODULO, 8},    {"MOD", OP_MODULO, 8},
    {"<<", OP_LEFT, 8},    {"SHL", OP_LEFT, 8},   {">>", OP_RIGHT, 8},    {"SHR", OP_RIGHT, 8},
    {"+", OP_ADD, 7},      {"-", OP_SUBTRACT, 7},
    {"&", OP_AND, 6},      {"AND", OP_AND, 6},    {"LAND", OP_AND, 6},
    {"^", OP_XOR, 5},      {"XOR", OP_XOR, 5},    {"LXOR", OP_XOR, 5},
    {"|", OP_OR, 4},       {"OR", OP_OR, 4},      {"LOR", OP_OR, 4},
    {"==", OP_EQUAL, 3},   {"=", OP_EQUAL, 3},    {"<>", OP_UNEQUAL, 3},  {"!=", OP_UNEQUAL, 3},
    {"<=", OP_AT_MOST, 3}, {"<", OP_LESS, 3},     {">=", OP_AT_LEAST, 3}, {">", OP_GREATER, 3},
    {"!", OP_XOR, 5},
};

/* Each word stands for the mark beside it. */
static const struct {
    const char *word;
    char mark;
} unary_words[] = {{"HIGH", 'H'}, {"HI", 'H'}, {"LOW", 'L'}, {"LO", 'L'}, {"NOT", '~'}, {"LNOT", '~'}};
/* clang-format on */

typedef struct {
    assembly *as;
    const char *at;
    int depth;
    const char *parameters; /* of the function being evaluated, or NULL */
    const asm_value *arguments;
} evaluation;

static bool climb(evaluation *state, int least_rank, asm_value *value);
static bool unary(evaluation *state, asm_value *value);

static const binary_operator *next_operator(const char *at, const char **after)
{
    at = skip_blanks(at);
    if (at_end(at) || *at == ',')
        return NULL;
    name_text word;
    const bool is_word = scan_name(&at, &word);
    for (size_t i = 0; i < COUNT_OF(binary_operators); i++) {
        const char *spelling = binary_operators[i].spelling;
        if (is_word ? same_word(word.text, spelling)
                    : strncmp(at, spelling, strlen(spelling)) == 0) {
            *after = is_word ? at : at + strlen(spelling);
            return &binary_operators[i];
        }
    }
    return NULL;
}

static int64_t divide(assembly *as, int64_t a, int64_t b, bool remainder)
{
    if (b == 0)
        note_error(as, ERROR_PLAIN, "division by zero");
    if (b == 0 || b == -1)
        return b == 0 || remainder ? 0 : (int64_t) - (uint64_t)a;
    return remainder ? a % b : a / b;
}

static int64_t shift(assembly *as, int64_t a, int64_t count, bool left)
{
    if (count >= 0 && count < 64)
        return left ? (int64_t)((uint64_t)a << count) : a >> count;
    note_error(as, ERROR_PLAIN, "a shift is by 0 to 63 bits, not %" PRId64, count);
    return 0;
}

static int64_t calculate(assembly *as, binary_operation operation, int64_t a, int64_t b)
{
    /* clang-format off */
    switch (operation) {
    case OP_MULTIPLY: return (int64_t)((uint64_t)a * (uint64_t)b);
    case OP_DIVIDE:   return divide(as, a, b, false);
    case OP_MODULO:   return divide(as, a, b, true);
    case OP_LEFT:     return shift(as, a, b, true);
    case OP_RIGHT:    return shift(as, a, b, false);
    case OP_ADD:      return (int64_t)((uint64_t)a + (uint64_t)b);
    case OP_SUBTRACT: return (int64_t)((uint64_t)a - (uint64_t)b);
    case OP_AND:      return a & b;
    case OP_XOR:      return a ^ b;
    case OP_OR:       return a | b;
    case OP_EQUAL:    return a == b;
    case OP_UNEQUAL:  return a != b;
    case OP_LESS:     return a < b;
    case OP_AT_MOST:  return a <= b;
    case OP_GREATER:  return a > b;
    case OP_AT_LEAST: return a >= b;
    case OP_BOTH:     return a && b;
    default:          return a || b;
    }
    /* clang-format on */
}

static bool fail_on_register(assembly *as)
{
    return ERROR(as,
                 "a working register is not a number here; it can only be stepped, as in rr2+1");
}

static bool combine(assembly *as, binary_operation operation, asm_value *left, asm_value right)
{
    const bool steps = operation == OP_ADD || operation == OP_SUBTRACT;
    if (right.kind != VALUE_NUMBER || (left->kind != VALUE_NUMBER && !steps))
        return fail_on_register(as);
    left->number = calculate(as, operation, left->number, right.number);
    if (left->kind == VALUE_NUMBER)
        return true;
    left->kind = VALUE_WORKING;
    return (left->number >= 0 && left->number < WORKING_REGISTERS) ||
           ERROR(as, "there is no working register r%" PRId64, left->number);
}

static bool characters(evaluation *state, asm_value *value)
{
    const char quote = *state->at;
    const size_t length = string_length(state->at);
    if (length == 0)
        return ERROR(state->as, "the string has no closing %c", quote);
    const char *end = state->at + length - 1;
    size_t count = 0;
    for (state->at++; state->at < end; count++) {
        uint8_t character;
        failure cause;
        if (!scan_character(&state->at, quote, &character, &cause))
            return ERROR(state->as, "%s", cause.text);
        value->number = (uint32_t)value->number << 8 | character;
    }
    state->at = end + 1;
    return (count >= 1 && count <= 4) ||
           ERROR(state->as, "a string used as a number has 1 to 4 characters");
}

static bool call(evaluation *state, const symbol *function, asm_value *value)
{
    asm_value arguments[PARAMETERS_MAX];
    size_t count = 0;
    if (!expect_mark(state->as, &state->at, '('))
        return false;
    do {
        if (!climb(state, 0, &arguments[count++]))
            return false;
    } while (count < function->parameter_count && scan_mark(&state->at, ','));
    if (count < function->parameter_count || *skip_blanks(state->at) == ',')
        return ERROR(state->as, "the function %s takes %zu argument%s", function->name,
                     function->parameter_count, function->parameter_count == 1 ? "" : "s");
    evaluation body = {state->as, function->formula, state->depth, function->parameters, arguments};
    return expect_mark(state->as, &state->at, ')') && spend_text(state->as, strlen(body.at)) &&
           climb(&body, 0, value) &&
           (at_end(body.at) || expected(state->as, "an operator", body.at));
}

static bool apply_unary(evaluation *state, char mark, asm_value *value)
{
    if (!unary(state, value))
        return false;
    if (value->kind != VALUE_NUMBER)
        return fail_on_register(state->as);
    const uint64_t bits = (uint64_t)value->number;
    value->number = (int64_t)(mark == '-'   ? -bits
                              : mark == '~' ? ~bits
                              : mark == '!' ? bits == 0
                              : mark == 'H' ? bits >> 8 & 0xFF
                              : mark == 'L' ? bits & 0xFF
                                            : bits);
    return true;
}

static bool named(evaluation *state, const char *name, asm_value *value)
{
    const int parameter =
        state->parameters ? parameter_index(state->as, state->parameters, name) : -1;
    if (parameter >= 0) {
        *value = state->arguments[parameter];
        return true;
    }
    const symbol *own = find_definition(state->as, name);
    if (own && own->kind == SYMBOL_FUNCTION)
        return call(state, own, value);
    /* The word may be a label that this pass has yet to meet. */
    const bool has_operand = !at_end(state->at) && !strchr(",)", *skip_blanks(state->at));
    for (size_t i = 0; !own && has_operand && i < COUNT_OF(unary_words); i++) {
        if (same_word(name, unary_words[i].word))
            return apply_unary(state, unary_words[i].mark, value);
    }
    *value = value_of_name(state->as, name);
    return true;
}

static bool primary(evaluation *state, asm_value *value)
{
    const char first = *state->at;
    name_text name;
    failure cause;
    if (starts_number(state->at))
        return scan_number(&state->at, &value->number, &cause) ||
               ERROR(state->as, "%s", cause.text);
    if (scan_name(&state->at, &name))
        return named(state, name.text, value);
    if (first == '\'' || first == '"')
        return characters(state, value);
    if (first == '\0' || !strchr("$(+-~!", first))
        return expected(state->as, "a value", state->at);
    state->at++;
    if (first == '(')
        return climb(state, 0, value) && expect_mark(state->as, &state->at, ')');
    if (first != '$')
        return apply_unary(state, first, value);
    value->number = state->as->now.line_address;
    return true;
}

static bool unary(evaluation *state, asm_value *value)
{
    *value = (asm_value){0};
    if (state->depth == EXPRESSION_DEPTH_MAX)
        return FATAL(state->as, "the expression is nested too deep: the limit is %d levels",
                     EXPRESSION_DEPTH_MAX);
    state->at = skip_blanks(state->at);
    state->depth++;
    const bool valid = primary(state, value);
    state->depth--;
    return valid;
}

static bool climb(evaluation *state, int least_rank, asm_value *value)
{
    if (!unary(state, value))
        return false;
    const char *after;
    for (const binary_operator *next;
         (next = next_operator(state->at, &after)) && next->rank >= least_rank;) {
        asm_value right;
        state->at = after;
        if (!climb(state, next->rank + 1, &right) ||
            !combine(state->as, next->operation, value, right))
            return false;
    }
    return true;
}

bool evaluate(assembly *as, const char **at, asm_value *value)
{
    evaluation state = {.as = as, .at = *at};
    const bool valid = climb(&state, 0, value);
    *at = state.at;
    return valid;
}

bool evaluate_number(assembly *as, const char **at, int64_t least, int64_t most, int64_t *number)
{
    asm_value value;
    if (!evaluate(as, at, &value))
        return false;
    if (value.kind != VALUE_NUMBER)
        return fail_on_register(as);
    *number = value.number;
    if (*number < least || *number > most) {
        note_error(as, ERROR_PLAIN,
                   "%" PRId64 " is out of range: it must be from %" PRId64 " to %" PRId64, *number,
                   least, most);
        *number = least;
    }
    return true;
}
