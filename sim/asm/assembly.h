/* The state of one assembly, shared by the assembler's files.
 *
 * Passes repeat until no name changes its value. An error does not end a pass, since a later
 * pass may know better: it is noted, and counts only if the pass turns out to be the last. */
#ifndef Z8WAVE_SIM_ASM_ASSEMBLY_H
#define Z8WAVE_SIM_ASM_ASSEMBLY_H

#include "pins/support/words.h"
#include "sim/asm/assembler.h"
#include "sim/asm/names.h"
#include "sim/asm/scan.h"

enum {
    NESTING_MAX = 64, /* includes, macros and REPTs inside each other */
    CONDITIONAL_DEPTH_MAX = 64,
    EXPRESSION_DEPTH_MAX = 256,
    PARAMETERS_MAX = 32,
    INCLUDES_MAX = 1000,
    PASSES_MAX = 32,
    FULL_PASSES_MAX = 3, /* over a source of the greatest size */
    NAMES_MAX = 250000,
};

typedef struct {
    const char *text;
    size_t length;
} text_span;

/* A macro or one round of a REPT, being expanded. */
typedef struct expansion {
    const struct expansion *outer;
    uint32_t serial; /* tells its labels from those of other expansions */
    const symbol *macro;
    source_place call;
    text_span arguments[PARAMETERS_MAX];
} expansion;

/* Lines being read: a file, or the body of a macro or a REPT. */
typedef struct {
    const source_file *file;
    size_t next, end;
    const expansion *expanding; /* whose arguments replace parameters in these lines */
    size_t outer_conditionals;
} source_block;

typedef struct {
    source_place place;
    bool active, taken, had_else;
} conditional;

typedef enum { ERROR_NONE, ERROR_CONSEQUENT, ERROR_PLAIN, ERROR_FATAL } error_rank;

/* What each pass starts afresh. */
typedef struct {
    const chip *part;
    bool cmos, optimize_index, in_registers;
    register_window window;
    uint32_t address, line_address, other_segment_address;
    source_place place;
    size_t top_line; /* in the file that was asked for */
    source_block *block;
    const expansion *expanding;
    size_t nesting;
    uint32_t expansions;
    conditional conditionals[CONDITIONAL_DEPTH_MAX];
    size_t conditional_depth;
    const symbol *scope; /* the label that local labels belong to */
    symbol *last_label;
    const symbol *unsettled; /* the last name whose value changed */
    bool flush_left;         /* the last instruction was not indented */
    bool doubtful;           /* this line has used a name with no value */
    bool changed, ended;
    size_t text_used, lines_used, includes;
    error_rank error;
} assembly_pass;

typedef struct listing listing;

typedef struct {
    const assembler_setup *setup;
    image *firmware;
    failure *why;
    source_file *files;
    name_table names, macros;
    name_table mnemonics[2]; /* by family; each value tells whether it takes operands */
    listing *list;           /* NULL but in the pass that writes it */
    uint32_t pass;
    assembly_pass now;
} assembly;

typedef struct directive directive;

typedef struct {
    name_text label;     /* or "" */
    bool dubious_label;  /* it is a mistyped instruction, unless something refers to it */
    name_text operation; /* or "" */
    const directive *directive;
    const char *operands;
    bool indented;
} statement;

typedef enum {
    DIRECTIVE_PLAIN,
    DIRECTIVE_NO_OPERANDS,
    DIRECTIVE_NAMING,      /* it gives the label its meaning */
    DIRECTIVE_PLACING,     /* the label gets the address that it sets */
    DIRECTIVE_CONDITIONAL, /* it is obeyed even among skipped lines */
} directive_role;

struct directive {
    const char *name;
    bool (*obey)(assembly *as, statement *line);
    directive_role role;
    int32_t variant;
};

/* assembly.c. An error's place is the current line. */
void note_error(assembly *as, error_rank rank, const char *format, ...) PRINTF_LIKE(3, 4);
#define ERROR(as, ...) (note_error(as, ERROR_PLAIN, __VA_ARGS__), false)
#define FATAL(as, ...) (note_error(as, ERROR_FATAL, __VA_ARGS__), false)
bool expected(assembly *as, const char *what, const char *at);
bool expect_mark(assembly *as, const char **at, char mark);
bool spend_text(assembly *as, size_t length);
bool advance(assembly *as, int64_t count);
bool emit(assembly *as, uint8_t byte);

/* definitions.c */
symbol *claim_name(assembly *as, name_table *table, const char *name, symbol_kind kind);
symbol *define_value(assembly *as, const char *name, symbol_kind kind, asm_value value);
symbol *define_label(assembly *as, const char *name);
symbol *find_definition(assembly *as, const char *name);
asm_value value_of_name(assembly *as, const char *name);

/* expression.c */
bool evaluate(assembly *as, const char **at, asm_value *value);
bool evaluate_number(assembly *as, const char **at, int64_t least, int64_t most, int64_t *number);

/* statement.c */
void parse_statement(const assembly *as, const char *text, statement *line);
bool run_block(assembly *as, source_block block);

/* operands.c */
bool index_mnemonics(assembly *as);
bool fail_unknown_operation(assembly *as, const char *name);
bool assemble_instruction(assembly *as, statement *line);

/* directives.c, and the files that it hands directives on to */
const directive *directive_named(const char *name);
void directive_suggest(suggestion *guess);

typedef enum { IF_VALUE, IF_DEFINED, IF_UNDEFINED } if_test;
bool lines_are_active(const assembly *as);
bool obey_if(assembly *as, statement *line);
bool obey_else(assembly *as, statement *line);
bool obey_endif(assembly *as, statement *line);

enum { BOTH_POINTERS = 2 };
bool obey_cpu(assembly *as, statement *line);
bool obey_setrp(assembly *as, statement *line);
bool obey_assume(assembly *as, statement *line);
bool obey_option(assembly *as, statement *line);

bool obey_include(assembly *as, statement *line);
bool obey_incbin(assembly *as, statement *line);

bool obey_function(assembly *as, statement *line);
bool obey_macro(assembly *as, statement *line);
bool obey_rept(assembly *as, statement *line);
bool obey_endm(assembly *as, statement *line);
bool call_macro(assembly *as, const symbol *macro, statement *line);

/* The line with arguments in place of parameters, for the caller to free; NULL after an error. */
char *expand_line(assembly *as, const expansion *expanding, const char *text);

/* Its place in a list of names with commas between them, or -1. */
int parameter_index(assembly *as, const char *parameters, const char *name);

#endif
