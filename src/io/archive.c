#include "io/archive.h"

#include <limits.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the binary files are little-endian");

enum { WORD = 8, NAME_BYTES = 24 };
static const char MAGIC[WORD] = "ENWMCKPT";

typedef struct {
    char magic[WORD];
    uint64_t version;
} Header;

typedef struct {
    char name[NAME_BYTES];
    uint64_t size;
} Heading;

uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size) {
    static const uint32_t POLYNOMIAL = 0xEDB88320U;
    static uint32_t
        of_byte[UCHAR_MAX + 1]; /* the remainder of each byte, filled at the first call */
    for (uint32_t byte = 1; of_byte[UCHAR_MAX] == 0; byte++) {
        uint32_t remainder = byte;
        for (int bit = 0; bit < CHAR_BIT; bit++)
            remainder = remainder & 1 ? (remainder >> 1) ^ POLYNOMIAL : remainder >> 1;
        of_byte[byte] = remainder;
    }
    crc = ~crc;
    for (size_t k = 0; k < size; k++)
        crc = (crc >> CHAR_BIT) ^ of_byte[(crc ^ bytes[k]) & UCHAR_MAX];
    return ~crc;
}

void require_sound(bool sound) {
    if (!sound)
        fail("it is cut short or damaged. Restore a copy, or start a new run");
}

void move_bytes(Archive *archive, void *bytes, size_t size) {
    if (size == 0)
        return;
    if (archive->writing) {
        fwrite(bytes, 1, size, archive->file);
        archive->crc = checksum(archive->crc, bytes, size);
    } else {
        require_sound(fread(bytes, 1, size, archive->file) == size);
    }
}

Archive archive_begin_writing(FILE *file) {
    Archive archive = {.file = file, .writing = true, .version = ARCHIVE_VERSION};
    Header header = {.version = ARCHIVE_VERSION};
    memcpy(header.magic, MAGIC, WORD);
    move_bytes(&archive, &header, sizeof header);
    return archive;
}

void archive_end_writing(Archive *archive) {
    uint64_t crc = archive->crc;
    move_bytes(archive, &crc, WORD);
}

static void verify_checksum(Archive *archive) {
    unsigned char block[1 << 16];
    uint32_t crc = 0;
    rewind(archive->file);
    for (long left = archive->end; left > 0; left -= (long)sizeof block) {
        const size_t size = (size_t)left < sizeof block ? (size_t)left : sizeof block;
        move_bytes(archive, block, size);
        crc = checksum(crc, block, size);
    }
    uint64_t stored = 0;
    move_bytes(archive, &stored, WORD);
    require_sound(stored == crc);
}

Archive archive_begin_reading(FILE *file) {
    Archive archive = {.file = file};
    Header header = {.version = 0};
    move_bytes(&archive, &header, sizeof header);
    if (memcmp(header.magic, MAGIC, WORD) != 0)
        fail("it is not one of this program's. Check the folder's name");
    if (header.version > ARCHIVE_VERSION)
        fail("its format is newer than this release's. Use a later release");
    require_sound(header.version > 0 && fseek(file, -WORD, SEEK_END) == 0);
    archive.version = header.version;
    archive.end = ftell(file);
    verify_checksum(&archive);
    return archive;
}

/* It leaves the file at the record's data. */
long archive_size(Archive *archive, const char *name) {
    long at = sizeof(Header);
    while (at < archive->end) {
        Heading heading = {.size = 0};
        require_sound(fseek(archive->file, at, SEEK_SET) == 0);
        move_bytes(archive, &heading, sizeof heading);
        at += (long)sizeof heading;
        require_sound(at <= archive->end && heading.size <= (uint64_t)(archive->end - at));
        if (strncmp(heading.name, name, NAME_BYTES - 1) == 0)
            return (long)heading.size;
        at += (long)heading.size;
    }
    return -1;
}

bool archive_has(Archive *archive, const char *name) {
    return archive->writing || archive_size(archive, name) >= 0;
}

void move_heading(Archive *archive, const char *name, size_t size) {
    if (!archive->writing) {
        require_sound(archive_size(archive, name) == (long)size);
        return;
    }
    Heading heading = {.size = size};
    if (strlen(name) >= NAME_BYTES)
        fail("a checkpoint cannot hold the name '%s': shorten it to %d bytes", name,
             NAME_BYTES - 1);
    memcpy(heading.name, name, strlen(name) + 1);
    move_bytes(archive, &heading, sizeof heading);
}

void move_doubles(Archive *archive, const char *name, double *values, int count) {
    const size_t size = (size_t)count * sizeof *values;
    move_heading(archive, name, size);
    move_bytes(archive, values, size);
}

void move_count(Archive *archive, const char *name, int *count) {
    double value = *count;
    move_doubles(archive, name, &value, 1);
    require_sound(value >= 0 && value <= INT_MAX / 2);
    *count = (int)value;
}

void move_switch(Archive *archive, const char *name, bool *on) {
    int count = *on;
    move_count(archive, name, &count);
    *on = count != 0;
}
