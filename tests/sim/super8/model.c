#include "tests/sim/super8/model.h"

#include <stddef.h>

enum { C = 0x80, Z = 0x40, S = 0x20, V = 0x10, D = 0x08, H = 0x04, FIS = 0x02, BANK = 0x01 };

/* Where the map prints two counts, the smaller. */
static const uint8_t map_clocks[16][16] = {
    {6, 6, 6, 6, 10, 10, 10, 10, 6, 6, 10, 10, 6, 10, 6, 14},
    {6, 6, 6, 6, 10, 10, 10, 10, 6, 6, 10, 10, 6, 10, 6, 20},
    {6, 6, 6, 6, 10, 10, 10, 10, 6, 6, 10, 10, 6, 10, 6, 22},
    {10, 6, 6, 6, 10, 10, 10, 16, 6, 6, 10, 10, 6, 10, 6, 6},
    {6, 6, 6, 6, 10, 10, 10, 10, 6, 6, 10, 10, 6, 10, 6, 6},
    {10, 10, 6, 6, 10, 10, 10, 8, 6, 6, 10, 10, 6, 10, 6, 6},
    {6, 6, 6, 6, 10, 10, 10, 10, 6, 6, 10, 10, 6, 10, 6, 6},
    {10, 12, 6, 6, 10, 10, 10, 8, 6, 6, 10, 10, 6, 10, 6, 6},
    {10, 10, 10, 10, 24, 24, 24, 10, 6, 6, 10, 10, 6, 10, 6, 6},
    {6, 6, 10, 10, 12, 12, 12, 10, 6, 6, 10, 10, 6, 10, 6, 6},
    {10, 10, 6, 6, 10, 10, 10, 20, 6, 6, 10, 10, 6, 10, 6, 14},
    {6, 6, 6, 6, 10, 10, 10, 20, 6, 6, 10, 10, 6, 10, 6, 6},
    {6, 6, 16, 12, 10, 10, 12, 6, 6, 6, 10, 10, 6, 10, 6, 6},
    {6, 6, 16, 12, 20, 6, 10, 6, 6, 6, 10, 10, 6, 10, 6, 6},
    {6, 6, 16, 16, 10, 10, 10, 18, 6, 6, 10, 10, 6, 10, 6, 6},
    {8, 8, 16, 16, 18, 10, 18, 18, 6, 6, 10, 10, 6, 10, 6, 6},
};

static const char *const splits[256] = {
    [0x0F] = "3344",  [0x1F] = "333344", [0x2F] = "334444", [0x71] = "35",    [0xAF] = "3344",
    [0xBF] = "33334", [0xD4] = "333344", [0xF4] = "33444",  [0xF6] = "33444",
};

static void pass_cycle(super8_model *m)
{
    m->next_start = (uint8_t)(m->next_start + (m->split && *m->split ? *m->split++ - '0' : 3));
}

static uint8_t cycle(super8_model *m, char kind, int address, int written)
{
    const uint8_t data = written < 0 ? m->memory[(uint16_t)address] : (uint8_t)written;
    m->cycles[m->cycle_count++] = (model_cycle){kind, m->next_start, (uint16_t)address, data};
    pass_cycle(m);
    return data;
}

static uint8_t fetch(super8_model *m)
{
    return cycle(m, 'F', m->pc++, -1);
}

static int fetch_word(super8_model *m)
{
    const int high = fetch(m);
    return high * 256 + fetch(m);
}

static uint16_t program_word(super8_model *m, char kind, int address)
{
    const int high = cycle(m, kind, address, -1);
    return (uint16_t)(high * 256 + cycle(m, kind, address + 1, -1));
}

static uint8_t *physical(super8_model *m, int address)
{
    m->touched_peripheral |= address >= 0xD0 && (address < MODEL_FLAGS || address > MODEL_IP + 1);
    return &m->direct[address];
}

static uint8_t *r(super8_model *m, int number)
{
    return physical(m, (m->direct[MODEL_RP + number % 16 / 8] & 0xF8) + number % 8);
}

static uint8_t *reg(super8_model *m, int address)
{
    return address / 16 == 0xC ? r(m, address) : physical(m, address);
}

static uint8_t *at(super8_model *m, int address)
{
    address &= 0xFF;
    return address < 0xC0 ? &m->direct[address] : &m->set2[address - 0xC0];
}

static uint8_t *pair(super8_model *m, int address, bool indirect)
{
    if (indirect)
        return at(m, *reg(m, address) & 0xFE);
    reg(m, address | 1);
    return reg(m, address & 0xFE);
}

static int word(const uint8_t *high)
{
    return high[0] * 256 + high[1];
}

static void set_word(uint8_t *high, int value)
{
    high[0] = (uint8_t)((uint16_t)value / 256);
    high[1] = (uint8_t)value;
}

static bool flag(const super8_model *m, int which)
{
    return m->direct[MODEL_FLAGS] & which;
}

static void set(super8_model *m, int which, bool on)
{
    m->direct[MODEL_FLAGS] = (uint8_t)((m->direct[MODEL_FLAGS] & ~which) | (on ? which : 0));
}

static uint8_t zero_sign(super8_model *m, int value)
{
    set(m, Z, (uint8_t)value == 0);
    set(m, S, (uint8_t)value > 127);
    return (uint8_t)value;
}

static void push(super8_model *m, int value)
{
    set_word(&m->direct[MODEL_SP], word(&m->direct[MODEL_SP]) - 1);
    if (m->external_stack) {
        cycle(m, 's', word(&m->direct[MODEL_SP]), value % 256);
    } else {
        *at(m, m->direct[MODEL_SP + 1]) = (uint8_t)value;
        pass_cycle(m);
    }
}

static uint8_t pop(super8_model *m)
{
    const int top = word(&m->direct[MODEL_SP]);
    set_word(&m->direct[MODEL_SP], top + 1);
    if (m->external_stack)
        return cycle(m, 'S', top, -1);
    pass_cycle(m);
    return *at(m, top);
}

static uint16_t pop_word(super8_model *m)
{
    const int high = pop(m);
    return (uint16_t)(high * 256 + pop(m));
}

static void call(super8_model *m, int target)
{
    push(m, m->pc % 256);
    push(m, m->pc / 256);
    m->pc = (uint16_t)target;
}

static void jump_if(super8_model *m, bool taken, int target)
{
    m->clocks = (uint8_t)(m->clocks + (taken ? 2 : 0));
    m->pc = taken ? (uint16_t)target : m->pc;
}

static int relative(super8_model *m)
{
    const int offset = fetch(m);
    return m->pc + offset - (offset > 127 ? 256 : 0);
}

static bool holds(const super8_model *m, int condition)
{
    const bool less = flag(m, S) != flag(m, V);
    const bool truths[8] = {false,      less,       less || flag(m, Z), flag(m, C) || flag(m, Z),
                            flag(m, V), flag(m, S), flag(m, Z),         flag(m, C)};
    return truths[condition % 8] != (condition >= 8);
}

static int signed_byte(int value)
{
    return value > 127 ? value - 256 : value;
}

static uint8_t arithmetic(super8_model *m, int row, int a, int b)
{
    const int sign = row < 2 ? 1 : -1;
    const int carry = row % 2 == 1 && flag(m, C);
    const int whole = a + sign * (b + carry);
    const int half = a % 16 + sign * (b % 16 + carry);
    const int exact = signed_byte(a) + sign * (signed_byte(b) + carry);
    set(m, C, whole < 0 || whole > 255);
    set(m, V, exact < -128 || exact > 127);
    if (row != 0xA) {
        set(m, D, sign < 0);
        set(m, H, half < 0 || half > 15);
    }
    return zero_sign(m, whole);
}

static void two_operands(super8_model *m, int row, int column)
{
    const int first = fetch(m);
    const int second = column >= 4 ? fetch(m) : 0;
    uint8_t *const d = column <= 3 ? r(m, first / 16) : reg(m, column == 6 ? first : second);
    int s = column == 6 ? second : column <= 3 ? *r(m, first) : *reg(m, first);
    if (column % 2 == 1)
        s = *at(m, s);
    const int a = *d;
    uint8_t result;
    if (row <= 3 || row == 0xA) {
        result = arithmetic(m, row, a, s);
    } else {
        result = zero_sign(m, row == 4 ? a | s : row == 0xB ? a ^ s : row == 6 ? ~a & s : a & s);
        set(m, V, false);
    }
    if (row != 6 && row != 7 && row != 0xA)
        *d = result;
}

static uint8_t rotated(super8_model *m, int a, int result, bool carry)
{
    set(m, C, carry);
    set(m, V, (a > 127) != (result % 256 > 127));
    return zero_sign(m, result);
}

static uint8_t decimal_adjusted(super8_model *m, int a)
{
    const bool subtracted = flag(m, D);
    const bool low = flag(m, H) || (!subtracted && a % 16 > 9);
    const bool high = flag(m, C) || (!subtracted && a > 0x99);
    set(m, C, high);
    return zero_sign(m, a + (subtracted ? -1 : 1) * (low * 0x06 + high * 0x60));
}

static uint8_t one_operand(super8_model *m, int row, int a)
{
    switch (row) {
    case 0x0:
        set(m, V, a == 0x80);
        return zero_sign(m, a - 1);
    case 0x2:
        set(m, V, a == 0x7F);
        return zero_sign(m, a + 1);
    case 0x1:
        return rotated(m, a, a * 2 + flag(m, C), a > 127);
    case 0x9:
        return rotated(m, a, a * 2 + a / 128, a > 127);
    case 0xC:
        return rotated(m, a, a / 2 + flag(m, C) * 128, a % 2);
    case 0xE:
        return rotated(m, a, a / 2 + a % 2 * 128, a % 2);
    case 0xD:
        return rotated(m, a, a / 2 + a / 128 * 128, a % 2);
    case 0x4:
        return decimal_adjusted(m, a);
    case 0x6:
        set(m, V, false);
        return zero_sign(m, 255 - a);
    case 0xF:
        return zero_sign(m, a % 16 * 16 + a / 16);
    default:
        return 0;
    }
}

static void columns_0_and_1(super8_model *m, int row, bool indirect)
{
    const int n = fetch(m);
    if (row == 3 && indirect) {
        if (n % 4 != 1)
            m->direct[MODEL_RP] = (uint8_t)(n & (n % 4 == 2 ? 0xF8 : 0xF0));
        if (n % 4 != 2)
            m->direct[MODEL_RP + 1] = (uint8_t)(n % 4 == 1 ? n & 0xF8 : (n & 0xF0) + 8);
    } else if (row == 3) {
        m->pc = (uint16_t)word(pair(m, n, false));
    } else if (row == 8 || row == 0xA) {
        uint8_t *const d = pair(m, n, indirect);
        const int result = (word(d) + (row == 8 ? 0xFFFF : 1)) % 0x10000;
        set(m, Z, result == 0);
        set(m, S, result > 0x7FFF);
        set(m, V, result == (row == 8 ? 0x7FFF : 0x8000));
        set_word(d, result);
    } else {
        uint8_t *const d = indirect ? at(m, *reg(m, n)) : reg(m, n);
        if (row == 7) {
            push(m, *d);
            m->clocks = (uint8_t)(m->clocks + 2 * m->external_stack);
        } else {
            *d = row == 5 ? pop(m) : one_operand(m, row, *d);
        }
    }
}

static void bit_operation(super8_model *m, int row)
{
    const int n = fetch(m);
    const int bit = n % 16 / 2;
    const bool k = n % 2;
    uint8_t *const working = r(m, n / 16);
    if (row == 3) {
        const int target = relative(m);
        jump_if(m, (*working >> bit & 1) == k, target);
    } else if (row == 7) {
        *working = (uint8_t)((*working & ~(1 << bit)) | k << bit);
    } else if (row == 5) {
        const uint8_t result = (uint8_t)(*working ^ 1 << bit);
        set(m, Z, result == 0);
        set(m, S, false);
        *working = result;
    } else {
        uint8_t *const other = reg(m, fetch(m));
        const int a = *working % 2, b = *other >> bit & 1;
        const int result = row == 0 ? a || b : row == 6 ? a && b : row == 4 ? (k ? a : b) : a != b;
        const int stored = k ? (*other & ~(1 << bit)) | result << bit : (*working & 0xFE) | result;
        if (row != 4) {
            set(m, Z, !result);
            set(m, S, false);
        }
        if (row != 1)
            *(k ? other : working) = (uint8_t)stored;
    }
}

static void multiply_or_divide(super8_model *m, int opcode)
{
    const int n = fetch(m);
    uint8_t *const d = pair(m, fetch(m), false);
    const int s = opcode % 16 == 6 ? n : opcode % 16 == 5 ? *at(m, *reg(m, n)) : *reg(m, n);
    if (opcode < 0x90) {
        const int product = d[0] * s;
        set(m, C, product > 255);
        set(m, Z, product == 0);
        set(m, S, product > 0x7FFF);
        set(m, V, false);
        set_word(d, product);
        return;
    }
    const int dividend = word(d), quotient = s ? dividend / s : 0;
    m->clocks = s ? 28 : 12;
    set(m, C, quotient >= 0x100 && quotient <= 0x1FF);
    set(m, Z, quotient == 0);
    set(m, S, quotient % 256 > 127);
    set(m, V, s == 0 || quotient > 255);
    if (s != 0 && quotient <= 255)
        set_word(d, dividend % s * 256 + quotient);
}

static void external(super8_model *m, int opcode)
{
    const int n = fetch(m);
    const bool stores = opcode / 16 % 2, data = n % 2, is_long = opcode < 0xC0;
    const int step = opcode < 0xE0 || opcode % 16 == 7 ? 0 : opcode % 2 ? 1 : -1;
    int offset = opcode % 16 == 7 ? fetch(m) : 0;
    offset = is_long ? offset + 256 * fetch(m) : signed_byte(offset);
    uint8_t *const rr = is_long && n % 16 < 2 ? NULL : pair(m, 0xC0 + n % 16, false);
    const int base = rr ? word(rr) : 0;
    m->next_start = (uint8_t)(m->clocks - 3);
    if (stores)
        cycle(m, data ? 'e' : 'c', base + offset + step, *r(m, n / 16));
    else
        *r(m, n / 16) = cycle(m, data ? 'E' : 'C', base + offset, -1);
    if (rr && step)
        set_word(rr, base + step);
}

static void user_stack(super8_model *m, int opcode)
{
    uint8_t *const pointer = reg(m, fetch(m));
    uint8_t *const other = reg(m, fetch(m));
    const uint8_t moved = (uint8_t)(*pointer + (opcode % 2 ? 1 : -1));
    if (opcode < 0x90)
        *at(m, moved) = *other;
    else
        *other = *at(m, *pointer);
    *pointer = moved;
}

static void load(super8_model *m, int opcode)
{
    const int a = fetch(m);
    const int b = opcode == 0xC7 || opcode == 0xD7 ? 0 : fetch(m);
    if (opcode == 0xC7 || opcode == 0x87)
        *r(m, a / 16) = *at(m, *r(m, a) + b);
    else if (opcode == 0x97)
        *at(m, *r(m, a) + b) = *r(m, a / 16);
    else if (opcode == 0xD7)
        *at(m, *r(m, a / 16)) = *r(m, a);
    else if (opcode == 0xE4 || opcode == 0xE5)
        *reg(m, b) = opcode == 0xE4 ? *reg(m, a) : *at(m, *reg(m, a));
    else if (opcode == 0xF5)
        *at(m, *reg(m, b)) = *reg(m, a);
    else if (opcode == 0xE6 || opcode == 0xD6)
        *(opcode == 0xE6 ? reg(m, a) : at(m, *reg(m, a))) = (uint8_t)b;
    else if (opcode == 0xC6)
        set_word(pair(m, a, false), b * 256 + fetch(m));
    else
        set_word(pair(m, b, false), word(pair(m, a, opcode == 0xC5)));
}

static void interrupt_return(super8_model *m)
{
    if (flag(m, FIS)) {
        const int target = word(&m->direct[MODEL_IP]);
        set_word(&m->direct[MODEL_IP], m->pc);
        m->pc = (uint16_t)target;
        m->direct[MODEL_FLAGS] = m->saved_flags;
        return;
    }
    cycle(m, 'n', m->pc, -1);
    m->direct[MODEL_FLAGS] = pop(m);
    m->pc = pop_word(m);
    m->direct[MODEL_SYM] |= 1;
    m->clocks = 16;
}

static void column_f(super8_model *m, int row)
{
    if (row <= 2 || row == 0xA)
        cycle(m, 'n', m->pc, -1);
    if (row <= 2) {
        int ip = word(&m->direct[MODEL_IP]);
        if (row == 1) {
            push(m, ip % 256);
            push(m, ip / 256);
        }
        ip = row == 0 ? ip : row == 1 ? m->pc : pop_word(m);
        m->pc = program_word(m, 'C', ip);
        set_word(&m->direct[MODEL_IP], ip + 2);
    } else if (row == 4 || row == 5) {
        set(m, BANK, row == 5);
    } else if (row == 8 || row == 9) {
        m->direct[MODEL_SYM] = row == 9;
    } else if (row == 0xA) {
        m->pc = pop_word(m);
    } else if (row == 0xB) {
        interrupt_return(m);
    } else if (row >= 0xC && row <= 0xE) {
        set(m, C, row == 0xE ? !flag(m, C) : row == 0xD);
    }
    m->undefined = row == 6 || row == 7;
}

static void working_columns(super8_model *m, int row, int column)
{
    if (column == 8 || column == 0xC) {
        const int n = fetch(m);
        *r(m, row) = column == 8 ? *reg(m, n) : (uint8_t)n;
    } else if (column == 9) {
        uint8_t *const d = reg(m, fetch(m));
        *d = *r(m, row);
    } else if (column == 0xE) {
        *r(m, row) = one_operand(m, 2, *r(m, row));
    } else {
        const int target = column == 0xD ? fetch_word(m) : relative(m);
        jump_if(m, column == 0xA ? --*r(m, row) != 0 : holds(m, row), target);
    }
}

static void calls_and_compares(super8_model *m, int opcode)
{
    if (opcode == 0xF6) {
        call(m, fetch_word(m));
        return;
    }
    const int n = fetch(m);
    if (opcode == 0xD4) {
        call(m, program_word(m, 'V', n));
    } else if (opcode == 0xF4) {
        cycle(m, 'n', m->pc, -1);
        call(m, word(pair(m, n, false)));
    } else {
        const int target = relative(m);
        const bool equal = *r(m, n) == *at(m, *r(m, n / 16));
        ++*r(m, n / 16);
        jump_if(m, equal == (opcode == 0xC2), target);
    }
}

static void dispatch(super8_model *m, int opcode)
{
    const int row = opcode / 16, column = opcode % 16;
    if (column == 0xF)
        column_f(m, row);
    else if (column >= 8)
        working_columns(m, row, column);
    else if (column <= 1)
        columns_0_and_1(m, row, column == 1);
    else if (column == 7 && row <= 7)
        bit_operation(m, row);
    else if (column != 7 && (row <= 7 || row == 0xA || row == 0xB))
        two_operands(m, row, column);
    else if (column != 7 && row <= 9)
        (column <= 3 ? user_stack : multiply_or_divide)(m, opcode);
    else if (opcode == 0xC2 || opcode == 0xD2 || opcode == 0xD4 || opcode == 0xF4 || opcode == 0xF6)
        calls_and_compares(m, opcode);
    else if (column <= 3 || (column == 7 && (row == 0xA || row == 0xB || row >= 0xE)))
        external(m, opcode);
    else if (opcode == 0xD5)
        m->undefined = true;
    else
        load(m, opcode);
}

void model_step(super8_model *m)
{
    const int opcode = m->memory[m->pc];
    m->cycle_count = m->next_start = 0;
    m->undefined = m->touched_peripheral = false;
    m->split = splits[opcode];
    m->clocks = map_clocks[opcode / 16][opcode % 16];
    dispatch(m, fetch(m));
    m->direct[MODEL_RP] &= 0xF8;
    m->direct[MODEL_RP + 1] &= 0xF8;
}
