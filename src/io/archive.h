/* A binary file of named records with a checksum: the container of a checkpoint. docs/usage.md
 * gives its layout.
 *
 * The functions called `move` write their data or read it, as the archive was opened. So one
 * description of a file serves both ways. A file that is not as described ends the program. */
#pragma once

#include "util/file.h"

#include <stdint.h>

enum { ARCHIVE_VERSION = 2 }; /* that is written; all earlier ones are read */

typedef struct {
    FILE *file;
    bool writing;
    uint64_t version;
    uint32_t crc; /* writing: of the bytes so far */
    long end;     /* reading: where the records end */
} Archive;

Archive archive_begin_writing(FILE *file);
void archive_end_writing(Archive *archive);

/* Verifies the whole file first. */
Archive archive_begin_reading(FILE *file);

/* Reading: the size of a record in bytes, or −1 if there is none. */
long archive_size(Archive *archive, const char *name);

/* Whether a record can be moved: always, when writing. */
bool archive_has(Archive *archive, const char *name);

/* Starts a record of that size. Its bytes follow in one or more moves. */
void move_heading(Archive *archive, const char *name, size_t size);
void move_bytes(Archive *archive, void *bytes, size_t size);

/* Whole records. Counts and switches are stored as doubles too. */
void move_doubles(Archive *archive, const char *name, double *values, int count);
void move_count(Archive *archive, const char *name, int *count);
void move_switch(Archive *archive, const char *name, bool *on);

/* Ends the program unless the file is sound. */
void require_sound(bool sound);

/* As zlib's crc32. */
uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size);
