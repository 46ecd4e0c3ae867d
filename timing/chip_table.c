#include "timing/chip_table.h"

#include "pins/support/units.h"
#include "pins/support/words.h"
#include "timing/text_table.h"

/* Each runs up to the next. */
static const struct {
    chip_parameter first;
    const char *heading;
} groups[] = {
    {PARAM_TdA_AS, "External bus"},      {PARAM_TdA_DI, "Socket"},
    {PARAM_TsDI_DAV, "Input handshake"}, {PARAM_TdDO_DAV, "Output handshake"},
    {PARAM_TwTinL, "Other inputs"},
};

static bool chip_has_parameter(const chip_table *chip, chip_parameter parameter)
{
    if (!parameter_symbol(chip->speed.family, parameter))
        return false;
    if (parameter < PARAM_TdA_DI)
        return chip->has_bus;
    if (parameter < PARAM_TsDI_DAV)
        return chip->has_socket;
    return parameter >= PARAM_TwTinL || chip->has_handshake;
}

/* Beyond the bus, a mode's waits would be taken for a count of deskew. */
static bus_mode mode_for(const chip_table *chip, chip_parameter parameter)
{
    return parameter < PARAM_TdA_DI ? chip->mode : (bus_mode){0};
}

static void fill_parameters(text_table *table, const void *context)
{
    const chip_table *const chip = context;
    const char *heading = NULL;
    size_t group = 0;
    for (chip_parameter parameter = 0; parameter < PARAM_COUNT; parameter++) {
        if (group < COUNT_OF(groups) && groups[group].first == parameter)
            heading = groups[group++].heading;
        if (!chip_has_parameter(chip, parameter))
            continue;
        if (heading) {
            TABLE_ROW(table, TONE_PLAIN, "");
            TABLE_ROW(table, TONE_HEADING, heading, "", "ns", "equation");
            heading = NULL;
        }
        const bus_mode mode = mode_for(chip, parameter);
        TABLE_ROW(table, TONE_PLAIN, parameter_symbol(chip->speed.family, parameter),
                  parameter_is_maximum(parameter) ? "max" : "min",
                  format_ns(parameter_limit(&chip->speed, parameter, mode)).text,
                  parameter_equation(&chip->speed, parameter, mode).text,
                  parameter_meaning(parameter));
    }
}

void chip_table_print(const chip_table *chip, FILE *stream, bool colour)
{
    table_print(stream, colour, "llnll", fill_parameters, chip);
    fputc('\n', stream);
}

void chip_table_report(const chip_table *chip, report *findings)
{
    for (chip_parameter parameter = 0; parameter < PARAM_COUNT; parameter++) {
        if (!chip_has_parameter(chip, parameter))
            continue;
        const bus_mode mode = mode_for(chip, parameter);
        const time_ps limit = parameter_limit(&chip->speed, parameter, mode);
        check *const row = report_check(findings, parameter == PARAM_TwIL_P30 ? "P30" : "cpu",
                                        parameter_symbol(chip->speed.family, parameter), SIDE_NONE);
        check_minimum(findings, row, limit, limit, (occasion){0});
        append_text(row->detail, sizeof row->detail, "%s %s",
                    parameter_is_maximum(parameter) ? "max" : "min",
                    parameter_equation(&chip->speed, parameter, mode).text);
    }
}
