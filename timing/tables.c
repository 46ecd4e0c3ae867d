#include "timing/tables.h"

#include <stdlib.h>

#include "pins/support/compiler.h"
#include "pins/support/units.h"
#include "pins/support/words.h"

typedef struct {
    const char *meaning;
    bool maximum;
} parameter_kind;

static const parameter_kind kinds[PARAM_COUNT] = {
    [PARAM_TdA_AS] = {"address valid to AS rise", false},
    [PARAM_TdAS_A] = {"AS rise to address float", false},
    [PARAM_TdAS_DR] = {"AS rise to read data required", true},
    [PARAM_TwAS] = {"AS low", false},
    [PARAM_TdAz_DS] = {"address float to DS fall", false},
    [PARAM_TwDSR] = {"DS low, read", false},
    [PARAM_TwDSW] = {"DS low, write", false},
    [PARAM_TdDSR_DR] = {"DS fall to read data required", true},
    [PARAM_ThDR_DS] = {"read data hold after DS rise", false},
    [PARAM_TdDS_A] = {"DS rise to next address", false},
    [PARAM_TdDS_AS] = {"DS rise to AS fall", false},
    [PARAM_TdRW_AS] = {"R/W valid to AS rise", false},
    [PARAM_TdDS_RW] = {"R/W hold after DS rise", false},
    [PARAM_TdDW_DSW] = {"write data valid to DS fall", false},
    [PARAM_TdDS_DW] = {"write data hold after DS rise", false},
    [PARAM_TdA_DR] = {"address valid to read data required", true},
    [PARAM_TdAS_DS] = {"AS rise to DS fall", false},
    [PARAM_TdAS_W] = {"AS rise to WAIT valid", true},
    [PARAM_ThDS_W] = {"WAIT hold after DS rise", false},
    [PARAM_TdA_DI] = {"address valid to data required", true},
    [PARAM_ThDI_A] = {"data hold after address change", false},
    [PARAM_TsDI_DAV] = {"data setup to DAV fall", false},
    [PARAM_ThDI_DAV] = {"data hold after DAV fall", false},
    [PARAM_ThDI_RDY] = {"data hold after RDY fall", false},
    [PARAM_TwDAV] = {"DAV low", false},
    [PARAM_TdDAVIf_RDY] = {"DAV fall to RDY fall", true},
    [PARAM_TdDAVIr_RDY] = {"DAV rise to RDY rise", true},
    [PARAM_TdRDYOf_DAV] = {"RDY fall to DAV rise", false},
    [PARAM_TdDO_DAV] = {"data valid to DAV fall", false},
    [PARAM_TdDAVOf_RDY] = {"DAV fall to RDY fall", false},
    [PARAM_TdDAVOr_RDY] = {"DAV rise to RDY rise", false},
    [PARAM_TdRDY_DAV] = {"RDY fall to DAV rise", true},
    [PARAM_TdRDYr_DAV] = {"RDY rise to DAV fall", true},
    [PARAM_TwDAVO] = {"DAV low, strobed", false},
    [PARAM_TwTinL] = {"TIN low", false},
    [PARAM_TwTinH] = {"TIN high", false},
    [PARAM_TpTin] = {"TIN period", false},
    [PARAM_TwIL] = {"interrupt input low, P31 to P33", false},
    [PARAM_TwIL_P30] = {"interrupt input low, P30", false},
    [PARAM_TwIH] = {"interrupt input high", false},
    [PARAM_TwRESET] = {"RESET low", false},
};

/* Whether extended timing, each wait state or each count of deskew adds 2 TpC. */
typedef enum { FIXED, STRETCHED } stretch;

typedef struct {
    const char *symbol;
    int16_t periods, grade_8_ns, grade_12_ns;
    stretch extended;
} z8_row;

static const z8_row z8_rows[PARAM_COUNT] = {
    [PARAM_TdA_AS] = {"TdA(AS)", 1, -75, -50, FIXED},
    [PARAM_TdAS_A] = {"TdAS(A)", 1, -55, -40, FIXED},
    [PARAM_TdAS_DR] = {"TdAS(DR)", 4, -140, -110, STRETCHED},
    [PARAM_TwAS] = {"TwAS", 1, -45, -30, FIXED},
    [PARAM_TdAz_DS] = {"TdAz(DS)", 0, 0, 0, FIXED},
    [PARAM_TwDSR] = {"TwDSR", 3, -125, -65, STRETCHED},
    [PARAM_TwDSW] = {"TwDSW", 2, -90, -55, STRETCHED},
    [PARAM_TdDSR_DR] = {"TdDSR(DR)", 3, -175, -120, STRETCHED},
    [PARAM_ThDR_DS] = {"ThDR(DS)", 0, 0, 0, FIXED},
    [PARAM_TdDS_A] = {"TdDS(A)", 1, -55, -40, FIXED},
    [PARAM_TdDS_AS] = {"TdDS(AS)", 1, -55, -30, FIXED},
    [PARAM_TdRW_AS] = {"TdR/W(AS)", 1, -75, -55, FIXED},
    [PARAM_TdDS_RW] = {"TdDS(R/W)", 1, -65, -50, FIXED},
    [PARAM_TdDW_DSW] = {"TdDW(DSW)", 1, -75, -50, FIXED},
    [PARAM_TdDS_DW] = {"TdDS(DW)", 1, -55, -40, FIXED},
    [PARAM_TdA_DR] = {"TdA(DR)", 5, -215, -160, STRETCHED},
    [PARAM_TdAS_DS] = {"TdAS(DS)", 1, -45, -30, FIXED},
    [PARAM_TdA_DI] = {"TdA(DI)", 5, -165, -95, FIXED},
    [PARAM_ThDI_A] = {"ThDI(A)", 0, 0, 0, FIXED},
    [PARAM_TsDI_DAV] = {"TsDI(DAV)", 0, 0, 0, FIXED},
    [PARAM_ThDI_DAV] = {"ThDI(DAV)", 0, 230, 160, FIXED},
    [PARAM_TwDAV] = {"TwDAV", 0, 175, 120, FIXED},
    [PARAM_TdDAVIf_RDY] = {"TdDAVIf(RDY)", 0, 175, 120, FIXED},
    [PARAM_TdDAVIr_RDY] = {"TdDAVIr(RDY)", 0, 175, 120, FIXED},
    [PARAM_TdDO_DAV] = {"TdDO(DAV)", 0, 50, 30, FIXED},
    [PARAM_TdDAVOf_RDY] = {"TdDAVOf(RDY)", 0, 0, 0, FIXED},
    [PARAM_TdDAVOr_RDY] = {"TdDAVOr(RDY)", 0, 0, 0, FIXED},
    [PARAM_TdRDY_DAV] = {"TdRDY(DAV)", 0, 200, 140, FIXED},
    [PARAM_TwTinL] = {"TwTinL", 0, 100, 70, FIXED},
    [PARAM_TwTinH] = {"TwTinH", 3, 0, 0, FIXED},
    [PARAM_TpTin] = {"TpTin", 8, 0, 0, FIXED},
    [PARAM_TwIL] = {"TwIL", 0, 100, 70, FIXED},
    [PARAM_TwIL_P30] = {"TwIL", 3, 0, 0, FIXED},
    [PARAM_TwIH] = {"TwIH", 3, 0, 0, FIXED},
    [PARAM_TwRESET] = {"TwRESET", 18, 0, 0, FIXED},
};

/* Figures printed for a grade's own clock, in normal timing, that fall short of the equation. */
static const struct {
    uint8_t grade;
    chip_parameter parameter;
    int16_t ns;
} z8_stricter_figures[] = {
    {8, PARAM_TdAS_A, 60},   {8, PARAM_TdAS_DR, 320}, {12, PARAM_TdAS_DR, 220},
    {12, PARAM_TdA_DR, 255}, {12, PARAM_TwDSW, 110},
};

/* The two printed figures, and the TpC gained for each TpC below 12 MHz. */
typedef struct {
    int16_t ns_at_12, ns_at_20, periods;
} super8_curve;

typedef struct {
    const char *symbol;
    super8_curve normal, slow;
    stretch waits;
} super8_row;

static const super8_row super8_bus_rows[PARAM_COUNT] = {
    [PARAM_TdA_AS] = {"TdA(AS)", {35, 10, 1}, {115, 50, 2}, FIXED},
    [PARAM_TdAS_A] = {"TdAS(A)", {65, 35, 1}, {150, 85, 2}, FIXED},
    [PARAM_TdAS_DR] = {"TdAS(DR)", {270, 140, 4}, {600, 335, 8}, STRETCHED},
    [PARAM_TwAS] = {"TwAS", {65, 35, 1}, {150, 85, 2}, FIXED},
    [PARAM_TdAz_DS] = {"TdA(DS)", {20, 0, 0}, {20, 0, 0}, FIXED},
    [PARAM_TwDSR] = {"TwDS(Read)", {225, 125, 3}, {470, 275, 6}, STRETCHED},
    [PARAM_TwDSW] = {"TwDS(Write)", {130, 65, 2}, {295, 165, 4}, STRETCHED},
    [PARAM_TdDSR_DR] = {"TdDS(DR)", {180, 80, 3}, {420, 225, 6}, STRETCHED},
    [PARAM_ThDR_DS] = {"ThDS(DR)", {0, 0, 0}, {0, 0, 0}, FIXED},
    [PARAM_TdDS_A] = {"TdDS(A)", {50, 20, 1}, {135, 70, 2}, FIXED},
    [PARAM_TdDS_AS] = {"TdDS(AS)", {60, 30, 1}, {145, 80, 2}, FIXED},
    [PARAM_TdRW_AS] = {"TdRW(AS)", {50, 20, 1}, {135, 70, 2}, FIXED},
    [PARAM_TdDW_DSW] = {"TdDO(DS)", {35, 10, 1}, {115, 50, 2}, FIXED},
    /* Printed for 20 MHz only, where it equals TdDS(A); the data cannot outlast that. */
    [PARAM_TdDS_DW] = {"TdDS(DW)", {50, 20, 1}, {135, 70, 2}, FIXED},
    [PARAM_TdAS_W] = {"TdAS(W)", {220, 90, 4}, {600, 335, 8}, STRETCHED},
    [PARAM_ThDS_W] = {"ThDS(W)", {0, 0, 0}, {0, 0, 0}, FIXED},
};

typedef struct {
    const char *symbol;
    int16_t periods, ns;
    stretch deskew;
} super8_other_row;

static const super8_other_row super8_other_rows[PARAM_COUNT] = {
    [PARAM_TdA_DI] = {"TdA(DR)", 5, -80, FIXED},
    [PARAM_TsDI_DAV] = {"TsDI(DAV)", 0, 0, FIXED},
    [PARAM_ThDI_DAV] = {"ThDI(DAV)", 0, 130, FIXED},
    [PARAM_ThDI_RDY] = {"ThDI(RDY)", 0, 0, FIXED},
    [PARAM_TwDAV] = {"TwDAV", 0, 45, FIXED},
    [PARAM_TdDAVIf_RDY] = {"TdDAVIf(RDY)", 0, 200, FIXED},
    [PARAM_TdDAVIr_RDY] = {"TdDAV(RDY)", 0, 100, FIXED},
    [PARAM_TdRDYOf_DAV] = {"TdRDY(DAV)", 0, 0, FIXED},
    [PARAM_TdDO_DAV] = {"TdDO(DAV)", 0, 90, STRETCHED},
    [PARAM_TdDAVOf_RDY] = {"TdDAVOf(RDY)", 0, 0, FIXED},
    [PARAM_TdDAVOr_RDY] = {"TdDAVOr(RDY)", 0, 0, FIXED},
    [PARAM_TdRDY_DAV] = {"TdRDYf(DAV)", 0, 110, FIXED},
    [PARAM_TdRDYr_DAV] = {"TdRDYr(DAV)", 0, 110, FIXED},
    [PARAM_TwDAVO] = {"TwDAVO", 0, 150, STRETCHED},
    [PARAM_TwRESET] = {"TwRESET", 36, 0, FIXED},
};

enum { HZ_PER_MHZ = 1000000 };

/* a·TpC + b, in units that hold every line exactly: TpC is 250/3 ns at 12 MHz, and 100/3 ns less
 * at 20 MHz. */
typedef struct {
    int64_t hundredths_of_tpc, thirds_of_ps;
} equation;

static equation equation_of(int64_t periods, int64_t ns)
{
    return (equation){100 * periods, 3 * PS_PER_NS * ns};
}

static equation equation_sum(equation a, equation b)
{
    return (equation){a.hundredths_of_tpc + b.hundredths_of_tpc, a.thirds_of_ps + b.thirds_of_ps};
}

static equation stretched(equation line, stretch kind, int64_t clocks)
{
    return equation_sum(line, equation_of(kind == STRETCHED ? 2 * clocks : 0, 0));
}

static int64_t nearest_quotient(int64_t dividend, int64_t divisor)
{
    const int64_t raised = dividend + divisor / 2;
    return raised / divisor - (raised % divisor < 0);
}

static time_ps value_at(equation line, int64_t hz)
{
    return nearest_quotient(line.hundredths_of_tpc * 3 * (PS_PER_S / 100) + line.thirds_of_ps * hz,
                            3 * hz);
}

/* The grade only bounds the clock: the datasheet has one table for each clock, not each grade. */
static equation super8_line(super8_curve curve, uint32_t hz)
{
    const int64_t slope =
        hz <= SUPER8_SLOW_TABLE_HZ ? 100 * curve.periods : 3 * (curve.ns_at_12 - curve.ns_at_20);
    return (equation){slope, 3 * PS_PER_NS * curve.ns_at_12 - slope * (250 * PS_PER_NS / 100)};
}

static equation super8_equation(chip_parameter parameter, bus_mode mode, uint32_t hz)
{
    if (parameter == PARAM_TdA_DR)
        return equation_sum(super8_equation(PARAM_TdA_AS, mode, hz),
                            super8_equation(PARAM_TdAS_DR, mode, hz));
    if (parameter == PARAM_TdAS_DS)
        return equation_sum(super8_equation(PARAM_TdAS_A, mode, hz),
                            super8_equation(PARAM_TdAz_DS, mode, hz));
    if (parameter == PARAM_TdDS_RW)
        return super8_equation(PARAM_TdDS_A, mode, hz);

    const super8_row *const row = &super8_bus_rows[parameter];
    if (row->symbol)
        return stretched(super8_line(mode.extended ? row->slow : row->normal, hz), row->waits,
                         mode.waits);
    const super8_other_row *const other = &super8_other_rows[parameter];
    return stretched(equation_of(other->periods, other->ns), other->deskew, mode.waits);
}

static equation equation_for(const chip_speed *speed, chip_parameter parameter, bus_mode mode)
{
    if (speed->family == FAMILY_SUPER8)
        return super8_equation(parameter, mode, speed->clock_hz);
    const z8_row *const row = &z8_rows[parameter];
    return stretched(
        equation_of(row->periods, speed->grade == 12 ? row->grade_12_ns : row->grade_8_ns),
        row->extended, mode.extended);
}

const char *parameter_symbol(chip_family family, chip_parameter parameter)
{
    if (family == FAMILY_Z8)
        return z8_rows[parameter].symbol;
    const char *const symbol = super8_bus_rows[parameter].symbol;
    return symbol ? symbol : super8_other_rows[parameter].symbol;
}

bool parameter_is_maximum(chip_parameter parameter)
{
    return kinds[parameter].maximum;
}

const char *parameter_meaning(chip_parameter parameter)
{
    return kinds[parameter].meaning;
}

time_ps parameter_limit(const chip_speed *speed, chip_parameter parameter, bus_mode mode)
{
    return value_at(equation_for(speed, parameter, mode), speed->clock_hz);
}

equation_text parameter_equation(const chip_speed *speed, chip_parameter parameter, bus_mode mode)
{
    const equation line = equation_for(speed, parameter, mode);
    const time_ps constant = nearest_quotient(line.thirds_of_ps, 3);
    equation_text out = {""};
    if (line.hundredths_of_tpc == 0) {
        append_text(out.text, sizeof out.text, "%s", format_ns(constant).text);
        return out;
    }
    if (line.hundredths_of_tpc != 100)
        append_text(out.text, sizeof out.text, "%s ",
                    format_ns(line.hundredths_of_tpc * PS_PER_NS / 100).text);
    append_text(out.text, sizeof out.text, "TpC");
    if (constant != 0)
        append_text(out.text, sizeof out.text, " %s %s", constant < 0 ? "−" : "+",
                    format_ns(llabs(constant)).text);
    return out;
}

time_ps parameter_printed_limit(const chip_speed *speed, chip_parameter parameter, bus_mode mode)
{
    const time_ps limit = parameter_limit(speed, parameter, mode);
    for (size_t i = 0; speed->family == FAMILY_Z8 && i < COUNT_OF(z8_stricter_figures); i++) {
        if (z8_stricter_figures[i].grade != speed->grade ||
            z8_stricter_figures[i].parameter != parameter)
            continue;
        /* A slower clock carries the column's shortfall along; a faster one uses it up. */
        const time_ps by_equation = value_at(equation_for(speed, parameter, (bus_mode){0}),
                                             time_max(speed->grade * HZ_PER_MHZ, speed->clock_hz));
        return limit - time_max(0, by_equation - z8_stricter_figures[i].ns * PS_PER_NS);
    }
    return limit;
}

bool speed_is_fitted(const chip_speed *speed)
{
    return speed->family == FAMILY_SUPER8 && speed->clock_hz != SUPER8_SLOW_TABLE_HZ &&
           speed->clock_hz != SUPER8_FAST_TABLE_HZ;
}

uint32_t bus_mode_clocks(chip_family family, bus_mode mode)
{
    if (family == FAMILY_Z8)
        return mode.extended ? 4 : 3;
    return (mode.extended ? 6U : 3U) + mode.waits;
}
