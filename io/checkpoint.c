#include "io/checkpoint.h"

#include <errno.h>
#include <string.h>

static const char MAGIC[8] = "ENWMCKPT";
enum { VERSION = 1, WORD = 8, HEADER = 2 * WORD, NAME = 24 };

uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size) {
    static uint32_t table[256];
    for (uint32_t byte = table[255] ? 256 : 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1) * 0xEDB88320U;
    }
    crc = ~crc;
    for (size_t k = 0; k < size; k++) crc = table[(crc ^ bytes[k]) & 0xFF] ^ crc >> 8;
    return ~crc;
}

/* One description of the file serves both ways: each `move` writes its data or reads it. */
typedef struct {
    FILE *file;
    bool writing, failed;
    long end;     /* reading */
    uint32_t crc; /* writing */
} Stream;

static void move_bytes(Stream *stream, void *bytes, size_t size) {
    if (stream->failed) return;
    if (stream->writing) {
        stream->crc = checksum(stream->crc, bytes, size);
        stream->failed = fwrite(bytes, 1, size, stream->file) != size;
    } else {
        stream->failed = fread(bytes, 1, size, stream->file) != size;
    }
}

/* Integers and doubles are 8-byte words, least significant byte first. */
static void move_words(Stream *stream, void *words, size_t count) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#error "checkpoints and field files are written for little-endian machines"
#endif
    move_bytes(stream, words, count * WORD);
}

/* Starts a record of `size` bytes, or finds it among the others and returns its size. */
static uint64_t move_heading(Stream *stream, const char *name, uint64_t size) {
    char field[NAME] = {0};
    snprintf(field, sizeof field, "%s", name);
    for (long at = HEADER; !stream->failed; at += NAME + WORD + (long)size) {
        if (!stream->writing) stream->failed = fseek(stream->file, at, SEEK_SET) != 0;
        move_bytes(stream, field, NAME);
        move_words(stream, &size, 1);
        if (stream->writing) break;
        const long room = stream->end - at - NAME - WORD;
        if (room < 0 || size > (uint64_t)room) stream->failed = true;
        if (stream->failed || strncmp(field, name, NAME) == 0) break;
    }
    return size;
}

/* A record of `planes` planes without their padding, or with no grid of that many doubles. */
static void move_record(Stream *stream, const char *name, const Grid *g, double *data,
                        size_t count) {
    const uint64_t size = count * WORD * (g ? (size_t)(g->nx * g->nz) : 1);
    if (move_heading(stream, name, size) != size) stream->failed = true;
    if (!g && count) move_words(stream, data, count);
    for (ptrdiff_t j = 0; g && j < (ptrdiff_t)count; j++)
        for (int k = 0; k < g->nz; k++)
            move_words(stream, data + j * g->stride + k * g->pitch, (size_t)g->nx);
}

static void move_number(Stream *stream, const char *name, double *value) {
    move_record(stream, name, NULL, value, 1);
}

static void move_count(Stream *stream, const char *name, int *count, int most) {
    double value = *count;
    move_number(stream, name, &value);
    if (value >= 0 && value <= most) *count = (int)value;
    else stream->failed = true;
}

static void move_state(Stream *stream, Solver *s) {
    const Grid *g = &s->grid;
    const size_t ny = (size_t)g->ny;
    State *now = &s->now;
    Statistics *stats = &now->statistics;
    /* Each step has a row of history in the file, which bounds what a reader allocates. */
    const double most = stream->writing ? MAX_STEPS : (double)stream->end / sizeof(Record);
    move_count(stream, "step", &now->step, (int)fmin(most, MAX_STEPS));
    move_count(stream, "fits", &now->fits, MAX_STEPS);
    move_number(stream, "time", &now->time);
    move_record(stream, "dt", NULL, now->dt, LEVELS);
    move_record(stream, "bulk", NULL, now->bulk, LEVELS + 1);
    move_record(stream, "bubble", NULL, (double *)now->bubble, sizeof now->bubble / WORD);
    move_record(stream, "p", g, now->p, ny);
    char name[NAME];
    for (int level = 0; level < LEVELS; level++)
        for (int c = X; c <= Z; c++) {
            snprintf(name, NAME, "u.%c.%c", '0' + level, "xyz"[c]);
            move_record(stream, name, g, now->u[level][c], ny);
            snprintf(name, NAME, "convection.%c.%c", '0' + level, "xyz"[c]);
            if (level < LEVELS - 1) move_record(stream, name, g, now->convection[level][c], ny);
        }
    for (int wall = 0; wall < 2; wall++)
        for (int t = 0; t < 2; t++) {
            snprintf(name, NAME, "friction.%c.%c", '0' + wall, "xz"[t]);
            move_record(stream, name, g, now->friction[wall][t], 1);
            snprintf(name, NAME, "matching.%c.%c", '0' + wall, "xz"[t]);
            move_record(stream, name, g, now->matching[wall][t], 1);
        }
    move_number(stream, "matching_time", &now->matching_time);
    move_number(stream, "profile_time", &stats->time);
    move_number(stream, "pending_time", &stats->pending_time);
    move_record(stream, "profile", NULL, (double *)stats->sum, (size_t)s->sampler.rows * MOMENTS);
    if (!history_reserve(stats, now->step)) stream->failed = true;
    move_record(stream, "history", NULL, (double *)stats->history, (size_t)now->step * RECORD_SIZE);
}

typedef struct {
    const Settings *settings;
    Solver *solver;
} Contents;

/* The settings are stored as the arguments that would give them, each ended by a zero byte. */
static void write_checkpoint(FILE *file, const void *data) {
    const Contents *contents = data;
    char text[sizeof((Checkpoint *)NULL)->text], magic[WORD];
    size_t size = 0;
    for (const Option *option = OPTIONS; option->name; option++)
        for (int k = 0; k < MAX_TEXTS && is_stored(option); k++) {
            OptionText buffer;
            const char *value = option_format(option, contents->settings, k, buffer);
            const char *format = option->kind == FLAG ? "--%s" : "--%s=%s";
            if (value)
                size += 1 + (size_t)snprintf(text + size, sizeof text - size, format, option->name,
                                             value);
        }
    Stream stream = {.file = file, .writing = true};
    move_bytes(&stream, memcpy(magic, MAGIC, WORD), WORD);
    move_words(&stream, &(uint64_t){VERSION}, 1);
    move_heading(&stream, "settings", size);
    move_bytes(&stream, text, size);
    move_state(&stream, contents->solver);
    move_words(&stream, &(uint64_t){stream.crc}, 1);
}

bool checkpoint_save(const Settings *settings, Solver *s) {
    return replace_file(settings->out, "checkpoint.bin", write_checkpoint,
                        &(Contents){settings, s});
}

static bool refuse(const Checkpoint *checkpoint, const char *reason) {
    return fail("the checkpoint %s %s", checkpoint->path.text, reason);
}

static bool damaged(const Checkpoint *checkpoint) {
    return refuse(checkpoint, "is cut short or damaged. Restore a copy, or start a new run");
}

static bool verify(Checkpoint *checkpoint, Stream *stream) {
    unsigned char block[1 << 16];
    uint64_t version = 0, stored = 0;
    move_bytes(stream, block, WORD);
    move_words(stream, &version, 1);
    if (stream->failed) return damaged(checkpoint);
    if (memcmp(block, MAGIC, WORD) != 0)
        return refuse(checkpoint, "is not one of this program's. Check the folder after --resume");
    if (version > VERSION)
        return refuse(checkpoint,
                      "has a newer format than this release reads. Use a later release");
    if (version == 0 || fseek(stream->file, -WORD, SEEK_END) != 0) return damaged(checkpoint);
    stream->end = checkpoint->end = ftell(stream->file);
    move_words(stream, &stored, 1);
    rewind(stream->file);
    uint32_t crc = 0;
    for (long left = stream->end; left > 0 && !stream->failed; left -= (long)sizeof block) {
        const size_t size = (size_t)left < sizeof block ? (size_t)left : sizeof block;
        move_bytes(stream, block, size);
        crc = checksum(crc, block, size);
    }
    return (!stream->failed && crc == stored) || damaged(checkpoint);
}

bool checkpoint_open(Checkpoint *checkpoint, const char *folder) {
    *checkpoint = (Checkpoint){.path = join(folder, "checkpoint.bin")};
    Stream stream = {.file = checkpoint->file = fopen(checkpoint->path.text, "rb")};
    if (!stream.file)
        return fail("cannot open the checkpoint %s: %s. Check the folder after --resume",
                    checkpoint->path.text, strerror(errno));
    if (!verify(checkpoint, &stream)) return false;

    const uint64_t size = move_heading(&stream, "settings", 0);
    if (size >= sizeof checkpoint->text) return damaged(checkpoint);
    move_bytes(&stream, checkpoint->text, size);
    const char *argv[64];
    int argc = 0;
    for (size_t at = 0; at < size && argc < 64; at += strlen(checkpoint->text + at) + 1)
        argv[argc++] = checkpoint->text + at;
    if (stream.failed) return damaged(checkpoint);
    if (settings_parse(&checkpoint->settings, argc, argv) && checkpoint->settings.flow.nu > 0)
        return true;
    return refuse(checkpoint, "has settings that this release does not know. Use a later release");
}

bool checkpoint_load(Checkpoint *checkpoint, Solver *s) {
    Stream stream = {.file = checkpoint->file, .end = checkpoint->end};
    move_state(&stream, s);
    if (stream.failed) return damaged(checkpoint);
    solver_refresh(s);
    return true;
}

void checkpoint_close(Checkpoint *checkpoint) {
    if (checkpoint->file) fclose(checkpoint->file);
    checkpoint->file = NULL;
}
