/* How our own waveforms say how well their edges are known: in the version field, which survives
 * fst2vcd and vcd2fst. Picoseconds follow the second form. */
#ifndef Z8WAVE_WAVEFORMS_PROVENANCE_H
#define Z8WAVE_WAVEFORMS_PROVENANCE_H

#define PROVENANCE_EXACT "z8wave, edges exact"
#define PROVENANCE_WITHIN "z8wave, edges within "

#endif
