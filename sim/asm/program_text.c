#include "sim/asm/program_text.h"

#include <stdlib.h>
#include <string.h>

#include "pins/support/words.h"
#include "sim/asm/instruction.h"

typedef enum { ITEM_NONE, ITEM_INSIDE, ITEM_BYTE, ITEM_VECTOR, ITEM_INSTRUCTION } item_kind;

typedef struct {
    const image *firmware;
    const chip *part;
    label_table *labels;
    uint8_t items[IMAGE_SIZE]; /* the item_kind of each address */
    bool is_target[IMAGE_SIZE];
    uint16_t to_follow[IMAGE_SIZE];
    size_t to_follow_count;
} program;

/* The vectors lie below it. */
static uint32_t reset_address(const chip *part)
{
    return part->family == FAMILY_Z8 ? 0x0C : 0x20;
}

static void copy_bytes(const program *code, uint32_t address, uint8_t bytes[INSTRUCTION_MAX_BYTES])
{
    for (uint32_t i = 0; i < INSTRUCTION_MAX_BYTES; i++)
        bytes[i] = code->firmware->bytes[(address + i) % IMAGE_SIZE];
}

/* False if any of its bytes is absent, or part of another item. */
static bool claim(program *code, uint32_t address, uint32_t length, item_kind kind)
{
    for (uint32_t at = address; at < address + length; at++) {
        if (at >= IMAGE_SIZE || !code->firmware->present[at] || code->items[at] != ITEM_NONE)
            return false;
    }
    memset(&code->items[address], ITEM_INSIDE, length);
    code->items[address] = (uint8_t)kind;
    return true;
}

static void add_target(program *code, uint16_t address)
{
    if (!code->is_target[address])
        code->to_follow[code->to_follow_count++] = address;
    code->is_target[address] = true;
}

static bool falls_through(const instruction *decoded)
{
    static const char *const leaving[] = {"JP", "JR", "RET", "IRET", "NEXT", "ENTER", "EXIT"};
    const operand *first = &decoded->operands[0];
    if (decoded->count > 0 && first->mode == MODE_CONDITION &&
        first->value.number != CONDITION_ALWAYS)
        return true;
    for (size_t i = 0; i < COUNT_OF(leaving); i++) {
        if (strcmp(decoded->mnemonic, leaving[i]) == 0)
            return false;
    }
    return true;
}

/* Claims instructions for as long as one leads to the next. */
static void follow(program *code, uint32_t address)
{
    for (bool more = true; more;) {
        uint8_t bytes[INSTRUCTION_MAX_BYTES];
        instruction decoded;
        copy_bytes(code, address, bytes);
        const encoding *row = instruction_decode(code->part, bytes, (uint16_t)address, &decoded);
        if (!row || !claim(code, address, row->layout->length, ITEM_INSTRUCTION))
            return;
        for (size_t i = 0; i < decoded.count; i++) {
            if (row->layout->slots[i].kind == SLOT_DA || row->layout->slots[i].kind == SLOT_RA)
                add_target(code, (uint16_t)decoded.operands[i].value.number);
        }
        address += row->layout->length;
        more = falls_through(&decoded);
    }
}

static void follow_targets(program *code)
{
    while (code->to_follow_count > 0)
        follow(code, code->to_follow[--code->to_follow_count]);
}

static uint16_t word_at(const program *code, uint32_t address)
{
    return (uint16_t)(code->firmware->bytes[address] << 8 | code->firmware->bytes[address + 1]);
}

/* What the reset and the vectors lead to goes first, so that tables cannot put it out of step. */
static void find_items(program *code)
{
    const uint32_t reset = reset_address(code->part);
    const bool has_vectors = code->firmware->present[reset];
    for (uint32_t address = 0; has_vectors && address < reset; address += 2)
        claim(code, address, 2, ITEM_VECTOR);
    follow(code, reset);
    follow_targets(code);
    for (uint32_t address = 0; address < reset; address += 2) {
        if (code->items[address] == ITEM_VECTOR && word_at(code, address) >= reset)
            add_target(code, word_at(code, address));
    }
    follow_targets(code);
    for (uint32_t address = 0; address < IMAGE_SIZE; address++) {
        if (code->firmware->present[address] && code->items[address] == ITEM_NONE) {
            follow(code, address);
            claim(code, address, 1, ITEM_BYTE);
        }
    }
}

static bool name_targets(program *code)
{
    for (uint32_t address = 0; address < IMAGE_SIZE; address++) {
        char name[8];
        if (!code->is_target[address] || code->items[address] < ITEM_BYTE)
            continue;
        snprintf(name, sizeof name, "L%04X", address);
        if (!labels_add(code->labels, name, (uint16_t)address))
            return false;
    }
    return true;
}

/* Some instructions have a shorter form, or fields that no source can set. */
static bool assembles_back(const chip *part, const uint8_t *bytes, uint16_t address)
{
    instruction decoded;
    machine_code again;
    failure unused;
    const encoding *row = instruction_decode(part, bytes, address, &decoded);
    return instruction_encode(part->family, &(register_window){0}, &decoded, &again, &unused) &&
           again.row == row && memcmp(again.bytes, bytes, row->layout->length) == 0;
}

static void describe_bytes(const uint8_t *bytes, uint32_t length, char text[INSTRUCTION_TEXT_SIZE])
{
    text[0] = '\0';
    for (uint32_t i = 0; i < length; i++) {
        append_text(text, INSTRUCTION_TEXT_SIZE, i == 0 ? "DB " : ",");
        append_hex(text, bytes[i], 2);
    }
}

static void describe_vector(const program *code, uint16_t target, char text[INSTRUCTION_TEXT_SIZE])
{
    const char *name = labels_at(code->labels, target);
    snprintf(text, INSTRUCTION_TEXT_SIZE, "DW %s", name ? name : "");
    if (!name)
        append_hex(text, target, 4);
}

static void write_columns(FILE *stream, const char *label, const char *text)
{
    const int mnemonic = (int)strcspn(text, " ");
    fprintf(stream, "%-5s%-3s%-7.*s%-22s", label ? label : "", label ? ":" : "", mnemonic, text,
            text + mnemonic + (text[mnemonic] != '\0'));
}

static uint32_t write_item(const program *code, uint16_t address, FILE *stream)
{
    uint8_t bytes[INSTRUCTION_MAX_BYTES];
    char text[INSTRUCTION_TEXT_SIZE], meaning[INSTRUCTION_TEXT_SIZE] = "";
    uint32_t length = 1;
    copy_bytes(code, address, bytes);
    if (code->items[address] == ITEM_VECTOR) {
        length = 2;
        describe_vector(code, word_at(code, address), text);
    } else if (code->items[address] == ITEM_BYTE) {
        describe_bytes(bytes, length, text);
    } else if (assembles_back(code->part, bytes, address)) {
        length = disassemble(code->part, bytes, address, code->labels, text);
    } else {
        length = disassemble(code->part, bytes, address, code->labels, meaning);
        describe_bytes(bytes, length, text);
    }
    write_columns(stream, labels_at(code->labels, address), text);
    fprintf(stream, "; %04X ", address);
    for (uint32_t i = 0; i < length; i++)
        fprintf(stream, " %02X", bytes[i]);
    fprintf(stream, "%s%s\n", meaning[0] ? "  " : "", meaning);
    return length;
}

static void write_items(const program *code, FILE *stream)
{
    fprintf(stream, "        CPU    %s\n", code->part->name);
    for (uint32_t address = 0; address < IMAGE_SIZE;) {
        if (!code->firmware->present[address]) {
            address++;
            continue;
        }
        if (address == 0 || !code->firmware->present[address - 1]) {
            char origin[INSTRUCTION_TEXT_SIZE] = "";
            append_hex(origin, address, 4);
            fprintf(stream, "\n        ORG    %s\n", origin);
        }
        address += write_item(code, (uint16_t)address, stream);
    }
}

bool disassemble_image(const image *firmware, const chip *part, FILE *stream, failure *why)
{
    program *code = calloc(1, sizeof *code);
    label_table *labels = labels_create();
    bool done = code && labels;
    if (done) {
        code->firmware = firmware;
        code->part = part;
        code->labels = labels;
        find_items(code);
        done = name_targets(code);
    }
    if (done)
        write_items(code, stream);
    labels_destroy(labels);
    free(code);
    return done || FAIL_NO_MEMORY(why);
}
