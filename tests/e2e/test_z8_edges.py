"""Each bus parameter, measured in a written waveform, against the datasheet."""

from fractions import Fraction

from tests.support import NS
from tests.support.firmware import FirmwareTest, bus_cycles, transfers

# Multiples of TpC, the ns taken off in grades 8 and 12, whether extended timing adds 2 TpC, and
# the printed 8 MHz figure.
DATASHEET = {
    "TdA(AS)": (1, 75, 50, False, 50),
    "TdAS(A)": (1, 55, 40, False, 70),
    "TwAS": (1, 45, 30, False, 80),
    "TwDSR": (3, 125, 65, True, 250),
    "TwDSW": (2, 90, 55, True, 160),
    "TdDS(A)": (1, 55, 40, False, 70),
    "TdR/W(AS)": (1, 75, 55, False, 50),
    "TdDS(R/W)": (1, 65, 50, False, 60),
    "TdDW(DSW)": (1, 75, 50, False, 50),
    "TdDS(DW)": (1, 55, 40, False, 70),
    "TdDS(AS)": (1, 55, 30, False, 70),
    "TdAS(DS)": (1, 45, 30, False, 80),
    "TdAz(DS)": (0, 0, 0, False, 0),
}
WITH_SLACK = {"TdDS(AS)", "TdAS(DS)", "TdAz(DS)"}

LOOP = """org %1000 / again: ld r4,#%2A / ld r5,#%55 / lde @rr4,r4 / lde r0,@rr4 / push r5 / nop
          call there / djnz r1,again / jp done / there: ret"""


def change_after(signal, time):
    return next((at for at, _ in signal.changes if at > time), None)


def change_before(signal, time):
    return max(at for at, _ in signal.changes if at <= time)


def measure(wave):
    """Every value that each parameter takes."""
    found = {name: set() for name in DATASHEET}
    cycles, p1 = bus_cycles(wave), wave["P1"]
    for cycle, following in zip(cycles, cycles[1:-1]):
        if cycle.ds_fall is None:
            continue
        rise, ds_fall, ds_rise = cycle.as_rise, cycle.ds_fall, cycle.ds_rise
        found["TwAS"].add(rise - cycle.as_fall)
        found["TdA(AS)"].add(rise - max(change_before(p1, rise), change_before(wave["P0"], rise)))
        found["TdAS(A)"].add(change_after(p1, rise) - rise)
        found["TdR/W(AS)"].add(rise - change_before(wave["RW"], rise))
        found["TdAS(DS)"].add(ds_fall - rise)
        found["TdDS(AS)"].add(following.as_fall - ds_rise)
        for name, signal in ("TdDS(R/W)", wave["RW"]), ("TdDS(A)", wave["P0"]):
            if change_after(signal, ds_rise):
                found[name].add(change_after(signal, ds_rise) - ds_rise)
        found["TwDSW" if cycle.write else "TwDSR"].add(ds_rise - ds_fall)
        if cycle.write:
            found["TdDW(DSW)"].add(ds_fall - change_before(p1, ds_fall))
            found["TdDS(DW)"].add(change_after(p1, ds_rise) - ds_rise)
        else:
            found["TdAz(DS)"].add(ds_fall - change_after(p1, rise))
    return found


class Edges(FirmwareTest):
    def wave(self, *arguments, extended=False, **options):
        code = f"ld P01M,#{0xB2 if extended else 0x92} / ld SPH,#%30 / ld r1,#2 / jp again"
        return self.trace(code, *arguments, elsewhere=LOOP, **options)[1]

    def test_each_parameter_equals_its_equation(self):
        for grade, hz in (8, 8000000), (8, 7372800), (8, 1000000), (12, 12000000), (12, 9830400):
            for extended in False, True:
                arguments = "--grade", grade, "--clock", hz
                worst = measure(self.wave(*arguments, extended=extended))
                nominal = measure(self.wave(*arguments, "--corner", "nominal", extended=extended))
                for name, (periods, less_8, less_12, starred, _) in DATASHEET.items():
                    limit = round(Fraction(10**12, hz) * (periods + 2 * (starred and extended))
                                  - (less_8 if grade == 8 else less_12) * NS)
                    with self.subTest(name, grade=grade, hz=hz, extended=extended):
                        self.assertGreaterEqual(min(nominal[name]), limit)
                        if name in WITH_SLACK:
                            self.assertGreaterEqual(min(worst[name]), limit)
                        else:
                            self.assertEqual(min(worst[name]), limit)

    def test_the_printed_8_mhz_column(self):
        found = measure(self.wave())
        for name in DATASHEET.keys() - WITH_SLACK:
            self.assertEqual(min(found[name]), DATASHEET[name][4] * NS, name)

    def test_read_data_is_required_where_the_three_maxima_say(self):
        # The slowest parts that pass: TdA(DR) 410, TdAS(DR) 360 and TdDSR(DR) 200.
        for figure in "tACC = 410ns", "tOE = 200ns":
            wave = self.wave(board=f"[memory m] / type = ram / range = 1000-3FFF / {figure}")
            valid = {change_before(wave["P1"], cycle.ds_rise - 1) - cycle.as_rise
                     for cycle in transfers(wave) if not cycle.write}
            self.assertEqual(valid, {360 * NS})

    def test_the_nominal_corner_is_on_the_clock_grid_and_never_unknown(self):
        wave = self.wave("--corner", "nominal")
        for cycle in transfers(wave):
            offsets = [(t - cycle.as_fall) / (125 * NS) for t in (cycle.as_rise, cycle.ds_fall, cycle.ds_rise)]
            self.assertEqual(offsets, [1, 3 if cycle.write else 2, 5])
        for name in "P0", "P1", "RW", "ram_CE_n":
            self.assertNotIn("x", "".join(wave[name].values()))

    def test_no_drift_after_a_second(self):
        for hz in 7372800, 12000000:
            _, wave = self.trace("", "--clock", hz, "--from", "1s", "--for", "20us", "--signals", "+clock")
            # 14 clocks of reset and 6 of SRP; then JR takes 12, with AS rising at 1 and 7 TpC.
            periods = [40 + 24 * n + at for n in range(hz // 24 - 3, hz // 24 + 12) for at in (1, 7)]
            exact = [Fraction(period * 10**12, hz) for period in periods]
            exact = [time for time in exact if 10**12 < time <= 10**12 + 20 * 10**6]
            self.assertEqual(len(wave["AS_n"].rises()), len(exact))
            for seen, expected in zip(wave["AS_n"].rises(), exact):
                self.assertLessEqual(abs(seen - expected), 1)
            self.assertEqual(wave["XTAL1"].rises()[:50],
                             [10**12 + (n * 10**12 + hz // 2) // hz for n in range(1, 51)])
