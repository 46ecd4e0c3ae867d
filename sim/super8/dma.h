/* The DMA channel, which takes its time between instructions. */
#ifndef Z8WAVE_SIM_SUPER8_DMA_H
#define Z8WAVE_SIM_SUPER8_DMA_H

#include "sim/super8/registers.h"

/* In the order in which they are served. */
typedef enum { DMA_NONE, DMA_RECEIVE, DMA_TRANSMIT, DMA_HANDSHAKE } dma_client;

dma_client super8_dma_request(const super8 *cpu);

/* Moves one byte, starting at the machine's clock, and advances that. */
void super8_dma_transfer(super8 *cpu, dma_client client);

#endif
