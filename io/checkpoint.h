/* checkpoint.bin: the settings and the whole State. docs/usage.md gives the format. */
#pragma once

#include "io/settings.h"

typedef struct {
    Path path;
    FILE *file;
    long end;                /* of the records */
    char text[4 * MAX_PATH]; /* the stored options, which `settings` points into */
    Settings settings;
} Checkpoint;

bool checkpoint_save(const Settings *settings, Solver *s);

/* Verifies the whole file and reads its settings; then fills a solver made from those. Both say
 * what is wrong and return false. Close the checkpoint whatever they return. */
bool checkpoint_open(Checkpoint *checkpoint, const char *folder);
bool checkpoint_load(Checkpoint *checkpoint, Solver *s);
void checkpoint_close(Checkpoint *checkpoint);

/* Continues a CRC-32, as zlib's crc32 does; start from 0. */
uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size);
