/* The datasheets' timing tables, at any clock. */
#ifndef Z8WAVE_TIMING_TABLES_H
#define Z8WAVE_TIMING_TABLES_H

#include <stdbool.h>

#include "pins/time.h"

typedef enum { FAMILY_Z8, FAMILY_SUPER8 } chip_family;

enum { SUPER8_SLOW_TABLE_HZ = 12000000, SUPER8_FAST_TABLE_HZ = 20000000 };

/* Which table applies, and at what crystal. */
typedef struct {
    chip_family family;
    uint8_t grade; /* Z8: 8 or 12. Super8: 12 or 20 */
    uint32_t clock_hz;
} chip_speed;

enum { AUTOMATIC_WAITS_MAX = 3 };

typedef struct {
    bool extended;  /* the Z8's extended timing, the Super8's slow timing */
    uint16_t waits; /* Super8: wait states, each one clock */
} bus_mode;

static inline const char *extended_timing_name(chip_family family)
{
    return family == FAMILY_Z8 ? "extended" : "slow";
}

/* Named after the Z8's symbols; a Super8 parameter of the same meaning shares the name. */
typedef enum {
    /* The external bus */
    PARAM_TdA_AS,
    PARAM_TdAS_A,
    PARAM_TdAS_DR,
    PARAM_TwAS,
    PARAM_TdAz_DS,
    PARAM_TwDSR,
    PARAM_TwDSW,
    PARAM_TdDSR_DR,
    PARAM_ThDR_DS,
    PARAM_TdDS_A,
    PARAM_TdDS_AS,
    PARAM_TdRW_AS,
    PARAM_TdDS_RW,
    PARAM_TdDW_DSW,
    PARAM_TdDS_DW,
    PARAM_TdA_DR,
    PARAM_TdAS_DS,
    PARAM_TdAS_W,
    PARAM_ThDS_W,
    /* The memory port or EPROM socket */
    PARAM_TdA_DI,
    PARAM_ThDI_A,
    /* Input handshake */
    PARAM_TsDI_DAV,
    PARAM_ThDI_DAV,
    PARAM_ThDI_RDY,
    PARAM_TwDAV,
    PARAM_TdDAVIf_RDY,
    PARAM_TdDAVIr_RDY,
    PARAM_TdRDYOf_DAV, /* Super8: RDY output falls to DAV input rises */
    /* Output handshake; a Super8's deskew count goes in bus_mode.waits */
    PARAM_TdDO_DAV,
    PARAM_TdDAVOf_RDY,
    PARAM_TdDAVOr_RDY,
    PARAM_TdRDY_DAV, /* RDY falls to DAV rises */
    PARAM_TdRDYr_DAV,
    PARAM_TwDAVO,
    /* Other inputs */
    PARAM_TwTinL,
    PARAM_TwTinH,
    PARAM_TpTin,
    PARAM_TwIL,
    PARAM_TwIL_P30,
    PARAM_TwIH,
    PARAM_TwRESET,
    PARAM_COUNT
} chip_parameter;

/* The symbol in this family's datasheet, or NULL if it has no such parameter. */
const char *parameter_symbol(chip_family family, chip_parameter parameter);
bool parameter_is_maximum(chip_parameter parameter);

/* The limit, to the nearest picosecond. For a bus parameter that the Super8's datasheet lacks, it
 * is what follows from those that it has. */
time_ps parameter_limit(const chip_speed *speed, chip_parameter parameter, bus_mode mode);

/* What it measures, in a few words. */
const char *parameter_meaning(chip_parameter parameter);

typedef struct {
    char text[48];
} equation_text;

/* What parameter_limit works out, in nanoseconds: "4 TpC − 140". */
equation_text parameter_equation(const chip_speed *speed, chip_parameter parameter, bus_mode mode);

/* As parameter_limit, but less where a column of a Z8 datasheet promises less than the equation. */
time_ps parameter_printed_limit(const chip_speed *speed, chip_parameter parameter, bus_mode mode);

/* Whether the bus limits at this clock lie on a curve of ours, not in a datasheet. */
bool speed_is_fitted(const chip_speed *speed);

/* The internal clocks of a machine cycle that makes an external transfer in this mode. */
uint32_t bus_mode_clocks(chip_family family, bus_mode mode);

#endif
