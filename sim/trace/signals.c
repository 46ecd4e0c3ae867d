#include "sim/trace/signals.h"

#include <stdio.h>
#include <stdlib.h>

#include "pins/pinout.h"
#include "pins/support/units.h"
#include "pins/support/words.h"

#define IN(group) (1U << GROUP_##group)
#define DEFAULT_GROUPS (IN(BUS) | IN(PORTS) | IN(DECODE) | IN(BOARD))
#define ALL_GROUPS ((1U << GROUP_COUNT) - 1)

/* What the port checkers decode has a scope of its own, at the end, since it is often idle. */
#define HOME_OF_TRAFFIC GROUP_COUNT

typedef struct {
    signal_info info;
    uint8_t groups;
    bool chosen, of_traffic;
    signal_id *id; /* where the set keeps its id, if anywhere */
    register_name source;
} candidate;

typedef struct {
    const board *layout;
    signal_set *set;
    candidate all[SIGNAL_MAX];
    size_t count;
} catalogue;

const char *signal_group_name(signal_group group)
{
    static const char *const names[GROUP_COUNT] = {"clock",  "bus",   "ports", "bits",
                                                   "decode", "board", "regs"};
    return names[group];
}

static candidate *offer(catalogue *known, uint32_t groups, const char *name, const char *suffix,
                        uint8_t width, signal_look look, signal_id *id)
{
    candidate *const added = &known->all[known->count++];
    *added = (candidate){.info = {.width = width, .look = look}, .groups = (uint8_t)groups};
    added->id = id;
    snprintf(added->info.name, sizeof added->info.name, "%s%s", name, suffix);
    return added;
}

static void offer_pin(catalogue *known, uint32_t groups, pin which, signal_look look)
{
    if (known->layout->chip->pins & PIN_MASK(which))
        offer(known, groups, pin_name(which), "", 1, look, NULL)->info.pins = PIN_MASK(which);
}

static void offer_port(catalogue *known, uint32_t groups, uint8_t port, signal_look look)
{
    if (known->layout->chip->pins & PORT_MASK(port))
        offer(known, groups, port_name(port), "", 8, look, NULL)->info.pins = PORT_MASK(port);
}

static void offer_pins(catalogue *known)
{
    const chip *const part = known->layout->chip;
    offer_pin(known, IN(CLOCK), PIN_XTAL1, LOOK_PLAIN);
    if (chip_has(part, HAS_STATUS_PINS))
        offer_pin(known, IN(BUS), PIN_SCLK, LOOK_PLAIN);
    else if (part->pins & PIN_MASK(PIN_SCLK))
        offer(known, IN(CLOCK), "CLK", "", 1, LOOK_PLAIN, NULL)->info.pins = PIN_MASK(PIN_SCLK);
    offer_pin(known, IN(BUS), PIN_RESET, LOOK_PLAIN);
    offer_pin(known, IN(BUS), PIN_WDTOUT, LOOK_PLAIN);
    for (pin which = PIN_AS; which <= PIN_RW; which++)
        offer_pin(known, IN(BUS), which, LOOK_STROBE);
    offer_port(known, IN(BUS) | IN(PORTS), 0, LOOK_ADDRESS);
    offer_port(known, IN(BUS) | IN(PORTS), 1, LOOK_DATA);
    offer_pin(known, IN(BUS), PIN_SYNC, LOOK_STROBE);
    offer_pin(known, IN(BUS), PIN_IACK, LOOK_STROBE);
    offer_pin(known, IN(BUS), PIN_MDS, LOOK_STROBE);
    if (chip_has(part, HAS_SOCKET)) {
        offer(known, IN(BUS), "MA", "", (uint8_t)__builtin_ctz(part->rom_size), LOOK_ADDRESS,
              &known->set->ma);
        offer(known, IN(BUS), "MD", "", 8, LOOK_DATA, &known->set->md);
    }
    offer_port(known, IN(PORTS), 2, LOOK_DATA);
    offer_port(known, IN(PORTS), 4, LOOK_DATA);
    const pin_mask wires = PORT_MASK(3) | (part->family == FAMILY_SUPER8 ? PORT_MASK(2) : 0);
    for (pin which = 0; which < 8 * PORT_COUNT; which++)
        offer_pin(known, IN(BITS) | (wires & PIN_MASK(which) ? IN(PORTS) : 0), which, LOOK_PLAIN);
    offer_port(known, 0, 3, LOOK_DATA);
}

static void offer_decode(catalogue *known)
{
    signal_set *const set = known->set;
    offer(known, IN(DECODE), "violation", "", 0, LOOK_ALARM, &set->violation);
    offer(known, IN(DECODE), "pc", "", 16, LOOK_COMMENT, &set->pc);
    offer(known, IN(DECODE), "insn", "", 0, LOOK_COMMENT, &set->insn);
    offer(known, IN(DECODE), "cycle", "", 0, LOOK_COMMENT, &set->cycle);
    offer(known, IN(DECODE), "addr", "", 16, LOOK_ADDRESS, &set->addr);
    offer(known, IN(DECODE), "data", "", 8, LOOK_DATA, &set->data);
}

static void offer_traffic(catalogue *known)
{
    signal_set *const set = known->set;
    const size_t first = known->count;
    if (chip_has(known->layout->chip, HAS_UART)) {
        offer(known, IN(DECODE), "tx_char", "", 0, LOOK_COMMENT, &set->ports.tx_char);
        offer(known, IN(DECODE), "rx_char", "", 0, LOOK_COMMENT, &set->ports.rx_char);
    }
    for (uint8_t port = 0; port != PORT_COUNT; port++) {
        pin dav, rdy;
        if (!chip_handshake_pins(known->layout->chip, port, true, &dav, &rdy))
            continue;
        offer(known, IN(DECODE), port_name(port), "_handshake", 0, LOOK_COMMENT,
              &set->ports.handshake_state[port]);
        offer(known, IN(DECODE), port_name(port), "_byte", 8, LOOK_DATA,
              &set->ports.handshake_byte[port]);
    }
    for (size_t i = first; i < known->count; i++)
        known->all[i].of_traffic = true;
}

static void offer_board(catalogue *known)
{
    const board *const layout = known->layout;
    bool latched = false;
    for (size_t i = 0; i < layout->memory_count; i++) {
        const board_memory *const memory = &layout->memories[i];
        memory_signals *const ids = &known->set->memories[i];
        if (!memory->timing.in_socket && !latched) {
            offer(known, IN(BOARD), "latch_LE", "", 1, LOOK_STROBE, &known->set->latch_le);
            offer(known, IN(BOARD), "latch_Q", "", 8, LOOK_ADDRESS, &known->set->latch_q);
            latched = true;
        }
        offer(known, IN(BOARD), memory->name, "_CE_n", 1, LOOK_STROBE, &ids->ce);
        offer(known, IN(BOARD), memory->name, "_OE_n", 1, LOOK_STROBE, &ids->oe);
        if (memory->timing.type == MEMORY_ROM)
            continue;
        if (memory->timing.strobe == STROBE_CE && !memory->timing.in_socket)
            offer(known, IN(BOARD), memory->name, "_WE_n", 1, LOOK_STROBE, NULL)->info.pins =
                PIN_MASK(PIN_RW);
        else
            offer(known, IN(BOARD), memory->name, "_WE_n", 1, LOOK_STROBE, &ids->we);
    }
}

static candidate *find(catalogue *known, const char *name)
{
    const pin_mask pins = pins_named(name);
    for (size_t i = 0; i < known->count; i++) {
        if (same_word(name, known->all[i].info.name) || (pins && pins == known->all[i].info.pins))
            return &known->all[i];
    }
    return NULL;
}

static void offer_register(catalogue *known, const char *name, register_name source)
{
    if (!find(known, name))
        offer(known, source.in_group ? IN(REGS) : 0, name, "", (uint8_t)(8 * source.bytes),
              LOOK_PLAIN, NULL)
            ->source = source;
}

static void list_candidates(catalogue *known)
{
    const core_type *const core = core_of(known->layout->chip);
    offer_pins(known);
    offer_decode(known);
    offer_traffic(known);
    offer_board(known);
    for (size_t i = 0; i < core->register_count; i++)
        offer_register(known, core->registers[i].name, core->registers[i]);
}

/* R0 to R255 join the catalogue when they are asked for. */
static void offer_numbered_register(catalogue *known, const char *name)
{
    uint64_t number;
    failure ignored;
    if ((name[0] != 'R' && name[0] != 'r') || !parse_number(name + 1, 255, &number, &ignored))
        return;
    char plain[8];
    snprintf(plain, sizeof plain, "R%u", (uint8_t)number);
    offer_register(known, plain, (register_name){.address = (uint8_t)number, .bytes = 1});
}

static bool refuse(const catalogue *known, const char *name, failure *why)
{
    const chip *const part = known->layout->chip;
    char what[SIGNAL_NAME_SIZE + 8] = "";
    append_text(what, sizeof what, "signal %s", name);
    if (pins_named(name) && !chip_require_pins(part, pins_named(name), what, why))
        return false;
    if (same_word(name, "MA") || same_word(name, "MD"))
        return chip_require(part, HAS_SOCKET, what, why);
    if (same_word(name, "tx_char") || same_word(name, "rx_char"))
        return chip_require(part, HAS_UART, what, why);
    if (same_word(name, "CLK"))
        return chip_require(part, HAS_WATCHDOG, what, why);
    suggestion guess = {.typed = name};
    for (signal_group group = 0; group < GROUP_COUNT; group++)
        suggestion_offer(&guess, signal_group_name(group));
    for (size_t i = 0; i < known->count; i++)
        suggestion_offer(&guess, known->all[i].info.name);
    return FAIL(why,
                "--signals: no signal or group '%s' on this board; %s%s%ssee 'z8wave list signals'",
                name, guess.best ? "did you mean " : "", guess.best ? guess.best : "",
                guess.best ? "? Or " : "");
}

static void choose_groups(catalogue *known, uint32_t groups, bool chosen)
{
    for (size_t i = 0; i < known->count; i++) {
        if (known->all[i].groups & groups)
            known->all[i].chosen = chosen;
    }
}

static bool choose(catalogue *known, char *name, bool chosen, failure *why)
{
    uint32_t groups = same_word(name, "all") ? ALL_GROUPS : 0;
    for (signal_group group = 0; group < GROUP_COUNT; group++)
        groups |= same_word(name, signal_group_name(group)) ? 1U << group : 0;
    if (groups) {
        choose_groups(known, groups, chosen);
        return true;
    }
    name[strcspn(name, "[")] = '\0';
    offer_numbered_register(known, name);
    candidate *const found = find(known, name);
    if (!found)
        return refuse(known, name, why);
    found->chosen = chosen;
    return true;
}

/* The default set is the start unless the very first item is a plain name. */
static bool choose_list(catalogue *known, const char *list, bool *started, failure *why)
{
    for (const char *rest = list; *rest; rest += *rest == ',') {
        const size_t length = strcspn(rest, ",");
        char item[2 * SIGNAL_NAME_SIZE];
        snprintf(item, sizeof item, "%.*s", (int)(length < sizeof item ? length : sizeof item),
                 rest);
        rest += length;
        char *const name = trim(item);
        const bool signed_item = name[0] == '+' || name[0] == '-';
        if (name[0] == '\0')
            continue;
        if (!*started && !signed_item)
            choose_groups(known, ALL_GROUPS, false);
        *started = true;
        if (!choose(known, trim(name + signed_item), name[0] != '-', why))
            return false;
    }
    return true;
}

static void clear_ids(signal_set *set)
{
    set->addr = set->data = set->pc = set->cycle = set->insn = set->violation = NO_SIGNAL;
    set->ma = set->md = set->latch_le = set->latch_q = NO_SIGNAL;
    set->ports.tx_char = set->ports.rx_char = NO_SIGNAL;
    for (size_t port = 0; port < PORT_COUNT; port++)
        set->ports.handshake_state[port] = set->ports.handshake_byte[port] = NO_SIGNAL;
    for (size_t i = 0; i < BOARD_MEMORY_MAX; i++)
        set->memories[i] = (memory_signals){NO_SIGNAL, NO_SIGNAL, NO_SIGNAL};
}

static signal_group home_of(const candidate *signal)
{
    if (signal->of_traffic)
        return HOME_OF_TRAFFIC;
    if (signal->groups)
        return (signal_group)__builtin_ctz(signal->groups);
    return signal->info.pins ? GROUP_PORTS : GROUP_REGS;
}

static void collect(const catalogue *known, signal_group home)
{
    signal_set *const set = known->set;
    for (const candidate *next = known->all; next < known->all + known->count; next++) {
        if (!next->chosen || home_of(next) != home)
            continue;
        const signal_id id = (signal_id)set->count++;
        set->infos[id] = next->info;
        set->infos[id].group = home == HOME_OF_TRAFFIC ? "traffic" : signal_group_name(home);
        set->groups[id] = next->groups;
        set->pins |= next->info.pins;
        if (next->id)
            *next->id = id;
        if (next->source.bytes)
            set->registers[set->register_count++] = (register_signal){id, next->source};
    }
}

signal_set *signals_choose(const board *layout, const char *const *lists, size_t list_count,
                           failure *why)
{
    static const signal_group order[] = {GROUP_CLOCK, GROUP_DECODE, GROUP_BUS,  GROUP_BOARD,
                                         GROUP_PORTS, GROUP_REGS,   GROUP_BITS, HOME_OF_TRAFFIC};
    catalogue *const known = calloc(1, sizeof *known);
    signal_set *const set = calloc(1, sizeof *set);
    bool sound = (known && set) || FAIL_NO_MEMORY(why), started = false;
    if (sound) {
        known->layout = layout;
        known->set = set;
        clear_ids(set);
        list_candidates(known);
        choose_groups(known, DEFAULT_GROUPS, true);
    }
    for (size_t i = 0; sound && i < list_count; i++)
        sound = choose_list(known, lists[i], &started, why);
    for (size_t i = 0; sound && i < COUNT_OF(order); i++)
        collect(known, order[i]);
    sound = sound && (set->count > 0 || FAIL(why, "--signals leaves no signal to write"));
    free(known);
    if (sound)
        return set;
    free(set);
    return NULL;
}

signal_id signal_showing(const signal_set *signals, pin_mask pins)
{
    for (size_t id = 0; id < signals->count; id++) {
        if (signals->infos[id].pins == pins)
            return (signal_id)id;
    }
    return NO_SIGNAL;
}
