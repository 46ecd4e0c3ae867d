#include "sim/cli/option_table.h"

enum {
    RUN = 1 << COMMAND_RUN,
    TIMING = 1 << COMMAND_TIMING,
    CHECK = 1 << COMMAND_CHECK,
    ASM = 1 << COMMAND_ASM,
    DISASM = 1 << COMMAND_DISASM,
    LIST = 1 << COMMAND_LIST,
    JUDGES = RUN | TIMING | CHECK,
    EVERY = JUDGES | ASM | DISASM | LIST,
};

static const command_row commands[COMMAND_COUNT] = {
    [COMMAND_RUN] = {"run", "[IMAGE...]", 0, SIZE_MAX,
                     "Simulate a board, write waveforms, check what happened",
                     "z8wave run firmware.hex --clock 8MHz --for 200us -o trace.fst --view"},
    [COMMAND_TIMING] = {"timing", "", 0, 0,
                        "Show a board's worst-case margins or, with no board, the chip's table",
                        "z8wave timing --board board.ini --clock 12MHz --svg cycles.svg"},
    [COMMAND_CHECK] = {"check", "CAPTURE", 1, 1,
                       "Check a VCD, FST or CSV recording of real or simulated pins",
                       "z8wave check capture.vcd --clock 8MHz --map AS_n=D0 --map DS_n=D1"},
    [COMMAND_ASM] = {"asm", "SOURCE -o IMAGE", 1, 1, "Assemble Z8 or Super8 source",
                     "z8wave asm firmware.s -o firmware.hex -l firmware.lst"},
    [COMMAND_DISASM] = {"disasm", "IMAGE[@ADDR]", 1, 1, "Disassemble an image",
                        "z8wave disasm --chip z8800 monitor.bin"},
    [COMMAND_LIST] = {"list", "chips|parts [NAME]|signals", 1, 2, "Show what is built in",
                      "z8wave list signals --chip z8612"},
};

#define INTO(kind, field) VALUE_##kind, offsetof(options, field)

static const option_row rows[] = {
    {"chip", 0, "NAME", EVERY, INTO(TEXT, chip),
     "One of those that 'z8wave list chips' shows (default z8611)"},
    {"clock", 0, "FREQ", RUN | TIMING, INTO(FREQUENCY, clock_hz),
     "The crystal, such as 7.3728MHz (default: the chip's usual one, 8MHz for most)"},
    {"clock", 0, "FREQ", CHECK, INTO(FREQUENCY, clock_hz),
     "The crystal, such as 7.3728MHz (default: worked out from the recording)"},
    {"grade", 0, "N", JUDGES, INTO(GRADE, grade),
     "Speed grade: 8 or 12 for a Z8, 12 or 20 for a Super8 (default: the slowest that allows "
     "the clock)"},
    {"romless", 0, NULL, RUN | TIMING, INTO(FLAG, romless), "Hold the chip's ROMless pin active"},
    {"board", 0, "FILE", RUN, INTO(TEXT, board),
     "Board file; options override it (default: 64K of ideal RAM and a terminal)"},
    {"board", 0, "FILE", TIMING | LIST, INTO(TEXT, board), "Board file; options override it"},
    {"parts", 0, "FILE", RUN | TIMING | LIST, INTO(LIST, part_files),
     "More parts, one [part NAME] section each; may be given again"},
    {"load", 0, "FILE[@ADDR]", RUN, INTO(LIST, loads),
     "Intel HEX, S-records, binary or source, as IMAGE is; @data:ADDR loads data space; may be "
     "given again"},
    {"for", 0, "TIME", RUN, INTO(TIME, duration),
     "Simulated time from the waveform's start, such as 200us (default 10ms, or 10s if "
     "something is awaited)"},
    {"until-pc", 0, "ADDR", RUN, INTO(TEXT, until_pc), "Stop at this address or label"},
    {"stop-on-violation", 0, NULL, RUN, INTO(FLAG, stop_on_violation), "Stop at the first one"},
    {"extended", 0, NULL, TIMING, INTO(FLAG, extended), "Judge with extended (slow) timing"},
    {"waits", 0, "N", TIMING, INTO(WAITS, waits), "Judge with a Super8's automatic wait states"},
    {"svg", 0, "FILE", TIMING, INTO(TEXT, svg), "Draw the read and write cycles"},
    {"output", 'o', "FILE", RUN, INTO(TEXT, output),
     "Write a waveform, .fst or .vcd, with a GTKWave save file beside it"},
    {"output", 'o', "FILE", CHECK, INTO(TEXT, output),
     "Write the recording again, .fst or .vcd, decoded and with its violations marked"},
    {"output", 'o', "IMAGE", ASM, INTO(TEXT, output),
     "The image to write; its extension chooses the format"},
    {"output", 'o', "FILE", DISASM, INTO(TEXT, output),
     "Write the source here (default: standard output)"},
    {"view", 0, NULL, RUN | CHECK, INTO(FLAG, view), "Open the waveform in GTKWave"},
    {"from", 0, "TIME", RUN, INTO(TIME, from), "Begin the waveform at this time"},
    {"from-pc", 0, "ADDR", RUN, INTO(TEXT, from_pc), "Begin the waveform at this address or label"},
    {"signals", 0, "LIST", RUN, INTO(LIST, signals),
     "Groups and names from 'z8wave list signals', with commas; a leading + or - changes the "
     "default, bus,ports,decode,board"},
    {"timescale", 0, "UNIT", RUN | CHECK, INTO(TIMESCALE, timescale),
     "The waveform's time unit, from 1ps (the default) to 1us"},
    {"corner", 0, "worst|nominal", RUN, INTO(CORNER, corner),
     "Draw edges at the datasheet's limits (the default), or clean on the clock grid"},
    {"stimulus", 0, "FILE", RUN, INTO(TEXT, stimulus),
     "Drive the input pins from a script or a VCD"},
    {"map", 0, "NAME=SIGNAL", RUN | CHECK, INTO(LIST, maps),
     "Which recorded signal is this pin; for a port, a list with the highest bit first; may be "
     "given again"},
    {"handshake", 0, "PORT:in|out", CHECK, INTO(LIST, handshakes),
     "Check this port's handshake, as the chip sees it; a Super8's may add :strobed and "
     ":deskew=N; may be given again"},
    {"address-mask", 0, "HEX", CHECK, INTO(TEXT, address_mask),
     "The bits of port 0 that carry the address, such as 0F (default: worked out from the "
     "recording)"},
    {"resolution", 0, "TIME", CHECK, INTO(TIME, resolution),
     "The sample period (default: from the file, or inferred from its times); 0 if the "
     "times are exact"},
    {"serial-in", 0, "FILE", RUN, INTO(TEXT, serial_in), "Type this file on the terminal"},
    {"serial-out", 0, "FILE", RUN, INTO(TEXT, serial_out),
     "Save what the terminal receives (default: standard output)"},
    {"baud", 0, "N", RUN, INTO(BAUD, baud), "The terminal's rate (default: follow the chip)"},
    {"baud", 0, "N", CHECK, INTO(BAUD, baud),
     "The serial line's rate (default: worked out from the recording)"},
    {"frame", 0, "FORMAT", CHECK, INTO(TEXT, frame), "The serial frame, such as 8N1 or 7O2"},
    {"terminal", 0, NULL, RUN, INTO(FLAG, terminal), "Type at the firmware, in real time"},
    {"pty", 0, NULL, RUN, INTO(FLAG, pty),
     "As --terminal, on a device for another program to open"},
    {"log", 0, "FILE", RUN, INTO(TEXT, log), "List instructions and bus cycles, with times"},
    {"log", 0, "FILE", CHECK, INTO(TEXT, log), "List the decoded transfers"},
    {"dump", 0, "RANGE=FILE", RUN, INTO(LIST, dumps),
     "Save memory at the end, as in E000-FFFF=screen.bin; data: before the range for data space"},
    {"listing", 'l', "FILE", ASM, INTO(TEXT, listing), "Write a listing"},
    {"define", 'D', "NAME=VALUE", ASM, INTO(LIST, defines), "Define a symbol; may be given again"},
    {"include", 'I', "FOLDER", ASM, INTO(LIST, include_folders),
     "Look here too for included files; may be given again"},
    {"json", 0, "FILE", JUDGES, INTO(TEXT, json),
     "Write the report as JSON too; - means standard output"},
    {"strict", 0, NULL, JUDGES, INTO(FLAG, strict),
     "Exit 1 also when something could not be checked or decided"},
    {"help", 'h', NULL, EVERY, INTO(FLAG, help), "Show this help"},
    {"version", 0, NULL, EVERY, INTO(FLAG, version), "Show the version"},
};

const command_row *command_at(command_id command)
{
    return &commands[command];
}

const option_row *option_at(size_t index)
{
    return index < COUNT_OF(rows) ? &rows[index] : NULL;
}
