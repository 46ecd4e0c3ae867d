/* The labels of assembled firmware. */
#ifndef Z8WAVE_SIM_IMAGE_SYMBOLS_H
#define Z8WAVE_SIM_IMAGE_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct label_table label_table;

/* NULL if there is no memory. */
label_table *labels_create(void);
void labels_destroy(label_table *labels);

/* The first name given to an address is the one shown. These two fail only for lack of memory. */
bool labels_add(label_table *labels, const char *name, uint16_t address);
bool labels_merge(label_table *labels, const label_table *more);

/* Both accept NULL as an empty table. Names ignore letter case. */
bool labels_find(const label_table *labels, const char *name, uint16_t *address);
const char *labels_at(const label_table *labels, uint16_t address);

#endif
