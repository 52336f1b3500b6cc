/* checkpoint.bin: the settings, and all that one step hands to the next. A run that is resumed from
 * it equals an unbroken one, bit for bit. checkpoint.md lists its records. */
#pragma once

#include "io/run.h"

#include <stdint.h>

void write_checkpoint(FILE *file, const Run *run);

typedef struct {
    FILE *file;
    bool writing;
    uint64_t version;
    uint32_t crc; /* of the bytes so far */
    long end;     /* reading: where the records end */
} Archive;

/* A checkpoint that is open for reading. Its settings point into it. */
typedef struct {
    Text path;
    Archive archive;
    Settings settings;
    char arguments[(2 * MAX_TEXTS + 4) * MAX_PATH]; /* each ended by a zero byte */
} Checkpoint;

/* Verifies the whole file in that folder, and reads its settings. */
void checkpoint_open(Checkpoint *checkpoint, const char *folder);

/* Fills a solver that was made from those settings. */
void checkpoint_load(Checkpoint *checkpoint, Solver *s);

/* The snapshots that its folder held when it was written. The caller frees their times. */
Snapshots checkpoint_snapshots(Checkpoint *checkpoint);

void checkpoint_close(Checkpoint *checkpoint);

/* As zlib's crc32. */
uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size);
