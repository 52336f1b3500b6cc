/* checkpoint.bin: the settings and the whole State. docs/usage.md gives the format. */
#include "io/run.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the binary files are little-endian");

static const char MAGIC[8] = "ENWMCKPT";
enum { VERSION = 1, WORD = 8, HEADER = 2 * WORD, NAME = 24, MAX_SETTINGS = 4 * MAX_PATH };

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
    long end;     /* of the records, once the checksum has been verified */
    uint32_t crc; /* of what has moved until then */
} Stream;

static void move_bytes(Stream *stream, void *bytes, size_t size) {
    if (stream->failed || size == 0) return;
    if (stream->writing) stream->failed = fwrite(bytes, 1, size, stream->file) != size;
    else stream->failed = fread(bytes, 1, size, stream->file) != size;
    if (!stream->end) stream->crc = checksum(stream->crc, bytes, size);
}

/* Starts a record of `size` bytes, or finds it among the others and returns its size. */
static uint64_t move_heading(Stream *stream, const char *name, uint64_t size) {
    char field[NAME] = {0};
    snprintf(field, sizeof field, "%.23s", name);
    for (long at = HEADER; !stream->failed; at += NAME + WORD + (long)size) {
        if (!stream->writing) stream->failed = fseek(stream->file, at, SEEK_SET) != 0;
        move_bytes(stream, field, NAME);
        move_bytes(stream, &size, WORD);
        const long room = stream->end - at - NAME - WORD;
        if (!stream->writing && (room < 0 || size > (uint64_t)room)) stream->failed = true;
        if (stream->failed || strncmp(field, name, NAME) == 0) break;
    }
    return size;
}

static void move_record(Stream *stream, const char *name, void *data, size_t size) {
    stream->failed |= move_heading(stream, name, size) != size;
    move_bytes(stream, data, size);
}

/* Without their padding. */
static void move_planes(Stream *stream, Text name, const Grid *g, double *planes, int count) {
    const size_t line = (size_t)g->nx * WORD, size = line * (size_t)(count * g->nz);
    stream->failed |= move_heading(stream, name.text, size) != size;
    for (int k = 0; k < count * g->nz; k++)
        move_bytes(stream, planes + k / g->nz * g->stride + k % g->nz * g->pitch, line);
}

static void move_count(Stream *stream, const char *name, int *count, double most) {
    double value = *count;
    move_record(stream, name, &value, WORD);
    if (value >= 0 && value <= fmin(most, MAX_STEPS)) *count = (int)value;
    else stream->failed = true;
}

static void move_state(Stream *stream, Solver *s) {
    const Grid *g = &s->grid;
    State *now = &s->now;
    Statistics *stats = &now->statistics;
    /* Each step has a row of history in the file, which bounds what a reader allocates. */
    const double most = stream->writing ? MAX_STEPS : (double)stream->end / sizeof(Record);
    move_count(stream, "step", &now->step, most);
    move_count(stream, "fits", &now->fits, MAX_STEPS);
    move_record(stream, "time", &now->time, WORD);
    move_record(stream, "dt", now->dt, sizeof now->dt);
    move_record(stream, "bulk", now->bulk, sizeof now->bulk);
    move_record(stream, "bubble", now->bubble, sizeof now->bubble);
    move_planes(stream, format("p"), g, now->p, g->ny);
    for (int k = 0; k < 3 * LEVELS; k++) {
        const Text part = format("%d.%c", k / 3, "xyz"[k % 3]);
        move_planes(stream, format("u.%s", part.text), g, now->u[k / 3][k % 3], g->ny);
        if (k / 3 == LEVELS - 1) continue; /* the next step overwrites the oldest convection */
        move_planes(stream, format("convection.%s", part.text), g, now->convection[k / 3][k % 3],
                    g->ny);
    }
    for (int k = 0; k < 4; k++) {
        const Text part = format("%d.%c", k / 2, "xz"[k % 2]);
        move_planes(stream, format("friction.%s", part.text), g, now->friction[k / 2][k % 2], 1);
        move_planes(stream, format("matching.%s", part.text), g, now->matching[k / 2][k % 2], 1);
    }
    move_record(stream, "matching_time", &now->matching_time, WORD);
    move_record(stream, "profile_time", &stats->time, WORD);
    move_record(stream, "pending_time", &stats->pending_time, WORD);
    move_record(stream, "profile", stats->sum, (size_t)s->sampler.rows * sizeof(Moments));
    stream->failed |= !history_reserve(stats, now->step);
    move_record(stream, "history", stats->history, (size_t)now->step * sizeof(Record));
}

/* The settings are stored as the arguments that would give them, each ended by a zero byte. */
void write_checkpoint(FILE *file, const Run *run) {
    char text[MAX_SETTINGS], magic[WORD], *end = text;
    for (const Option *option = OPTIONS; option->name; option++)
        for (int k = 0; k < MAX_TEXTS && option->offset < offsetof(Settings, max_minutes); k++) {
            const Text value = option_format(option, &run->settings, k);
            const char *pattern = option->kind == FLAG ? "--%s" : "--%s=%s";
            if (*value.text) end = stpcpy(end, format(pattern, option->name, value.text).text) + 1;
        }
    Stream stream = {.file = file, .writing = true};
    move_bytes(&stream, memcpy(magic, MAGIC, WORD), WORD);
    move_bytes(&stream, &(uint64_t){VERSION}, WORD);
    move_record(&stream, "settings", text, (size_t)(end - text));
    move_state(&stream, run->solver);
    move_bytes(&stream, &(uint64_t){stream.crc}, WORD);
}

static const char DAMAGED[] = "is cut short or damaged. Restore a copy, or start a new run";

/* This and the next return what is wrong with the file, or NULL. */
static const char *verify(Stream *stream) {
    char block[1 << 16] = "";
    uint64_t version = 0, stored = 0;
    const long end = fseek(stream->file, -WORD, SEEK_END) == 0 ? ftell(stream->file) : 0;
    rewind(stream->file);
    move_bytes(stream, block, WORD);
    move_bytes(stream, &version, WORD);
    if (stream->failed) return DAMAGED;
    if (memcmp(block, MAGIC, WORD) != 0) return "is not one of this program's. Check --resume";
    if (version > VERSION) return "has a newer format than this release reads. Use a later release";
    for (long left = end - HEADER; left > 0; left -= (long)sizeof block)
        move_bytes(stream, block, (size_t)left < sizeof block ? (size_t)left : sizeof block);
    stream->end = end;
    move_bytes(stream, &stored, WORD);
    return stream->failed || version == 0 || stored != stream->crc ? DAMAGED : NULL;
}

static const char *read_contents(Stream *stream, Settings *stored, Solver *s) {
    static char text[MAX_SETTINGS]; /* `stored` points into it */
    const uint64_t size = move_heading(stream, "settings", 0);
    if (size >= sizeof text) return DAMAGED;
    move_bytes(stream, memset(text, 0, sizeof text), size);
    if (s) move_state(stream, s);
    if (stream->failed) return DAMAGED;
    if (s) solver_refresh(s);
    const char *argv[65] = {NULL};
    for (size_t at = 0, k = 0; at < size && k < 64; at += strlen(text + at) + 1)
        argv[k++] = text + at;
    if (settings_parse(stored, argv) && stored->flow.nu > 0) return NULL;
    return "has settings that this release does not know. Use a later release";
}

bool read_checkpoint(const char *folder, Settings *stored, Solver *s) {
    const Text path = format("%s/checkpoint.bin", folder);
    Stream stream = {.file = fopen(path.text, "rb")};
    if (!stream.file) return fail("cannot open %s: %s. Check --resume", path.text, strerror(errno));
    const char *fault = verify(&stream);
    if (!fault) fault = read_contents(&stream, stored, s);
    fclose(stream.file);
    return !fault || fail("the checkpoint %s %s", path.text, fault);
}
