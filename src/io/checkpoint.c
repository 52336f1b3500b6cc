#include "io/checkpoint.h"

#include <limits.h>

/* ---- The archive: a binary file of named records, with a checksum ----
 *
 * The functions called `move` write their data or read it, as the archive was opened. So one
 * description of a file serves both ways. A file that is not as described ends the program. */

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the binary files are little-endian");

enum { VERSION = 4 }; /* that is written; all earlier ones are read */
enum { WORD = 8, NAME_BYTES = 24 };

typedef struct {
    char magic[WORD];
    uint64_t version;
} Header;

static const Header HEADER = {"ENWMCKPT", VERSION};

typedef struct {
    char name[NAME_BYTES];
    uint64_t size;
} Heading;

uint32_t checksum(uint32_t crc, const unsigned char *bytes, size_t size) {
    static const uint32_t POLYNOMIAL = 0xEDB88320U;
    static uint32_t of_byte[UCHAR_MAX + 1]; /* each byte's remainder; the first call fills it */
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

/* Ends the program unless the file is sound. */
static void require(bool sound) {
    if (!sound)
        fail("it is cut short or damaged. Restore a copy, or start a new run");
}

static void move_bytes(Archive *archive, void *bytes, size_t size) {
    if (archive->writing) {
        fwrite(bytes, 1, size, archive->file);
        archive->crc = checksum(archive->crc, bytes, size);
    } else {
        require(fread(bytes, 1, size, archive->file) == size);
    }
}

/* Reads the heading at the place `at`, and advances that place to the next heading. It leaves the
 * file at the record's data. Returns false after the last record. */
static bool next_record(Archive *archive, long *at, Heading *heading) {
    if (*at >= archive->end)
        return false;
    require(fseek(archive->file, *at, SEEK_SET) == 0);
    move_bytes(archive, heading, sizeof *heading);
    heading->name[NAME_BYTES - 1] = '\0';
    *at += (long)sizeof *heading;
    require(*at <= archive->end && heading->size <= (uint64_t)(archive->end - *at));
    *at += (long)heading->size;
    return true;
}

/* Goes to the data of a record. Returns its size in bytes, or −1 if there is no such record. */
static long find_record(Archive *archive, const char *name) {
    Heading heading = {.size = 0};
    for (long at = sizeof(Header); next_record(archive, &at, &heading);)
        if (strcmp(heading.name, name) == 0)
            return (long)heading.size;
    return -1;
}

/* Checks the whole file before anything is taken from it. */
static Archive verified_archive(FILE *file) {
    Archive archive = {.file = file};
    Header header = {.version = 0};
    move_bytes(&archive, &header, sizeof header);
    if (memcmp(header.magic, HEADER.magic, WORD) != 0)
        fail("it is not one of this program's. Check the folder's name");
    if (header.version > VERSION)
        fail("its format is newer than this release's. Use a later release");
    require(header.version > 0 && fseek(file, -WORD, SEEK_END) == 0);
    archive.version = header.version;
    archive.end = ftell(file);
    require(find_record(&archive, "") < 0); /* checks the size in every heading */

    unsigned char block[1 << 16];
    rewind(file);
    for (long left = archive.end; left > 0; left -= (long)sizeof block) {
        const size_t size = (size_t)left < sizeof block ? (size_t)left : sizeof block;
        move_bytes(&archive, block, size);
        archive.crc = checksum(archive.crc, block, size);
    }
    uint64_t stored = 0;
    move_bytes(&archive, &stored, WORD);
    require(stored == archive.crc);
    return archive;
}

/* Starts a record of that size, whose bytes follow in one or more moves. Returns false if the file
 * lacks it, as does move_doubles(): what it would fill then stays as in a new solver. */
static bool move_heading(Archive *archive, const char *name, size_t size) {
    if (!archive->writing) {
        const long found = find_record(archive, name);
        require(found < 0 || (size_t)found == size);
        return found >= 0;
    }
    Heading heading = {.size = size};
    if (snprintf(heading.name, NAME_BYTES, "%s", name) >= NAME_BYTES)
        fail("a checkpoint cannot hold the name '%s': shorten it to %d bytes", name,
             NAME_BYTES - 1);
    move_bytes(archive, &heading, sizeof heading);
    return true;
}

static bool move_doubles(Archive *archive, const char *name, double *values, int count) {
    const size_t size = (size_t)count * sizeof *values;
    if (!move_heading(archive, name, size))
        return false;
    move_bytes(archive, values, size);
    return true;
}

/* Counts and switches are stored as doubles too. Returns the one in the file. */
static int move_count(Archive *archive, const char *name, int count) {
    double value = count;
    require(move_doubles(archive, name, &value, 1) && value >= 0 && value <= INT_MAX / 2);
    return (int)value;
}

/* ---- The state of the solver ---- */

static size_t plane_bytes(const Grid *g) {
    return (size_t)g->nx * (size_t)g->nz * sizeof(double);
}

/* Without its padding. */
static void move_plane(Archive *archive, const Grid *g, Plane *plane) {
    for (int k = 0; k < g->nz; k++)
        move_bytes(archive, plane + plane_index(g, 0, k), (size_t)g->nx * sizeof *plane);
}

static void move_field(Archive *archive, const char *name, const Grid *g, Field *field) {
    require(move_heading(archive, name, (size_t)g->ny * plane_bytes(g)));
    for (int j = 0; j < g->ny; j++)
        move_plane(archive, g, plane_of(g, field, j));
}

static void move_vector(Archive *archive, Text name, const Grid *g, Vector *vector) {
    for (int c = X; c <= Z; c++)
        move_field(archive, format("%s.%c", name.text, "xyz"[c]).text, g, field_of(g, vector, c));
}

/* The records that every version has. */
static void move_flow(Archive *archive, Solver *s) {
    const Grid *g = &s->grid;
    s->clock.step = move_count(archive, "step", s->clock.step);
    require(move_doubles(archive, "time", &s->clock.time, 1));
    require(move_doubles(archive, "dt", s->clock.dt, LEVELS));
    require(move_doubles(archive, "pending_time", &s->statistics.pending_time, 1));
    move_field(archive, "p", g, s->pressure);
    for (int level = 0; level < LEVELS; level++)
        move_vector(archive, format("u.%d", level), g, s->velocity[level]);
    for (int level = 0; level < LEVELS - 1; level++)
        move_vector(archive, format("convection.%d", level), g, s->convection[level]);
}

static void move_planes(Archive *archive, const char *name, const Grid *g, Planes planes) {
    for (Tangent t = 0; t < TANGENTS; t++)
        if (move_heading(archive, format("%s.%c", name, "xz"[t]).text, plane_bytes(g)))
            move_plane(archive, g, planes.along[t]);
}

/* That many bytes of the model's State, from the byte `first` on. */
static void move_state(Archive *archive, Wall *wall, size_t first, size_t size) {
    if (size > wall->model->state_size - first)
        fail("its wall model remembers more than this program's. Use the program that wrote it");
    move_bytes(archive, (char *)wall->state + first, size);
}

static void move_wall(Archive *archive, Wall *wall) {
    const Side W = wall->side;
    BalanceState *balance = &wall->balance;
    wall->started = move_count(archive, format("started.%d", W).text, wall->started);
    balance->resolved = move_count(archive, format("resolved.%d", W).text, balance->resolved);
    move_doubles(archive, format("bubble.%d", W).text, balance->bubble[STREAMWISE], LEVELS);
    move_doubles(archive, format("bubble_z.%d", W).text, balance->bubble[SPANWISE], LEVELS);
    move_doubles(archive, format("mean_stress.%d", W).text, &balance->mean_stress, 1);
    move_doubles(archive, format("mean_force.%d", W).text, &balance->mean_force, 1);
    move_doubles(archive, format("mean_friction.%d", W).text, &balance->mean_friction, 1);
    for (int k = 0; k < wall->model->planes; k++)
        move_planes(archive, format("planes.%d.%d", W, k).text, wall->grid, wall->planes[k]);

    /* The State may have gained members since the file was written. */
    const Text name = format("state.%d", W);
    const long size =
        archive->writing ? (long)wall->model->state_size : find_record(archive, name.text);
    if (size > 0 && move_heading(archive, name.text, (size_t)size))
        move_state(archive, wall, 0, (size_t)size);
}

/* A sum that the file lacks starts from nothing, and so covers less time than the others. */
static void move_profile(Archive *archive, Profile *profile) {
    const size_t half = (size_t)profile->rows * sizeof(double);
    for (int quantity = 0; quantity < quantity_count(); quantity++) {
        const Text name = format("sum.%s", quantity_at(quantity)->name);
        if (!move_heading(archive, name.text, sizeof(double) + SIDES * half))
            continue;
        move_bytes(archive, &profile->time[quantity], sizeof(double));
        for (Side side = LOWER; side < SIDES; side++)
            move_bytes(archive, profile->sum[quantity][side], half);
    }
}

static void move_spectrum(Archive *archive, const char *name, Spectrum *spectrum) {
    const size_t lines = (size_t)spectrum->lines * sizeof(double);
    const size_t size =
        sizeof spectrum->time + sizeof spectrum->mean + lines * SPECTRUM_HEIGHTS * 3;
    if (!move_heading(archive, name, size))
        return;
    move_bytes(archive, &spectrum->time, sizeof spectrum->time);
    move_bytes(archive, spectrum->mean, sizeof spectrum->mean);
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        for (int c = X; c <= Z; c++)
            move_bytes(archive, spectrum->energy[height][c], lines);
}

static void move_history(Archive *archive, History *history) {
    for (Recorded column = 0; column < RECORDED; column++) {
        const Text name = format("history.%s", history_column(column)->stored_name);
        if (move_heading(archive, name.text, (size_t)history->steps * sizeof(double)))
            for (int step = 0; step < history->steps; step++)
                move_bytes(archive, &history->record[step].of[column], sizeof(double));
    }
}

/* The records that version 1 has in another form. */
static void move_the_rest(Archive *archive, Solver *s) {
    require(move_doubles(archive, "earlier_bulk", s->mean.earlier_bulk, LEVELS));
    for (Side side = LOWER; side < SIDES; side++)
        move_wall(archive, &s->wall[side]);
    move_profile(archive, &s->statistics.profile);
    move_spectrum(archive, "spectrum.x", &s->statistics.spectra.along[STREAMWISE]);
    move_spectrum(archive, "spectrum.z", &s->statistics.spectra.along[SPANWISE]);
    move_history(archive, &s->statistics.history);
}

/* ---- Earlier versions ---- */

/* Version 3 has a record "W.NAME" for each member of a State, in their order, and the records
 * "W.NAME.x" and "W.NAME.z" for each Planes or array of them. */
static void read_model_of_version_3(Archive *archive, Wall *wall) {
    size_t bytes = 0;           /* read so far */
    int planes[TANGENTS] = {0}; /* likewise */
    Heading heading = {.size = 0};
    for (long at = sizeof(Header); next_record(archive, &at, &heading);) {
        if (strncmp(heading.name, wall->side == LOWER ? "0." : "1.", 2) != 0)
            continue;
        const char *suffix = strchr(heading.name + 2, '.');
        if (!suffix) {
            move_state(archive, wall, bytes, heading.size);
            bytes += heading.size;
            continue;
        }
        const Tangent t = strcmp(suffix, ".x") == 0 ? STREAMWISE : SPANWISE;
        for (size_t done = 0; done < heading.size; done += plane_bytes(wall->grid)) {
            require(planes[t] < wall->model->planes && heading.size % plane_bytes(wall->grid) == 0);
            move_plane(archive, wall->grid, wall->planes[planes[t]++].along[t]);
        }
    }
}

/* In versions 1 and 2 only two models had a memory, and the State of each is two doubles. In
 * version 1 the walls shared the paper's two. `balanced` stored u_τ as the first number of
 * "friction.W.x". All forcings were steady, so the mean of |τ| is taken as |mean of τ|. */
static void read_model_of_versions_1_and_2(Archive *archive, Wall *wall) {
    const Side W = wall->side;
    double *state = wall->state;
    wall->balance.mean_friction = fabs(wall->balance.mean_stress);
    if (wall->model == &PAPER_MODEL) {
        const char *suffix = archive->version == 1 ? "" : W == LOWER ? ".0" : ".1";
        require(move_doubles(archive, format("fits%s", suffix).text, &state[0], 1));
        require(move_doubles(archive, format("matching_time%s", suffix).text, &state[1], 1));
        move_planes(archive, format("friction.%d", W).text, wall->grid, wall->planes[0]);
        move_planes(archive, format("matching.%d", W).text, wall->grid, wall->planes[1]);
    } else if (wall->model == &BALANCED_MODEL) {
        require(find_record(archive, format("friction.%d.x", W).text) >= WORD);
        move_bytes(archive, &state[0], WORD);
        move_doubles(archive, format("gradient_term.%d", W).text, &state[1], 1);
    }
}

/* Version 1 held the mean of both halves of the channel, as a table of the basic quantities. Each
 * half takes that mean. */
static void read_profile_of_version_1(Archive *archive, Profile *profile) {
    double time = 0;
    double sum[BASIC_QUANTITIES] = {0};
    require(move_doubles(archive, "profile_time", &time, 1));
    require(move_heading(archive, "profile", (size_t)profile->rows * sizeof sum));
    for (int row = 0; row < profile->rows; row++) {
        move_bytes(archive, sum, sizeof sum);
        for (int quantity = 0; quantity < BASIC_QUANTITIES; quantity++) {
            profile->sum[quantity][LOWER][row] = sum[quantity];
            profile->sum[quantity][UPPER][row] = quantity_at(quantity)->parity * sum[quantity];
            profile->time[quantity] = time;
        }
    }
}

static void read_rest_of_version_1(Archive *archive, Solver *s) {
    double fits = 0;
    double bulk[1 + LEVELS] = {0};            /* the present value, then the earlier ones */
    double bubble[1 + LEVELS][SIDES] = {{0}}; /* likewise */
    require(move_doubles(archive, "fits", &fits, 1));
    require(move_doubles(archive, "bulk", bulk, 1 + LEVELS));
    require(move_heading(archive, "bubble", sizeof bubble));
    move_bytes(archive, bubble, sizeof bubble);
    memcpy(s->mean.earlier_bulk, bulk + 1, sizeof s->mean.earlier_bulk);
    for (Side side = LOWER; side < SIDES; side++) {
        s->wall[side].started = fits > 0;
        for (int level = 0; level < LEVELS; level++)
            s->wall[side].balance.bubble[STREAMWISE][level] = bubble[1 + level][side];
    }
    read_profile_of_version_1(archive, &s->statistics.profile);

    const size_t row = (CROSS_FLOW + 1) * sizeof(double); /* its history had no later column */
    require(move_heading(archive, "history", (size_t)s->clock.step * row));
    for (int step = 0; step < s->clock.step; step++)
        move_bytes(archive, s->statistics.history.record[step].of, row);
}

/* ---- Writing ---- */

/* The arguments that would give the settings. Returns their size in bytes. */
static size_t list_arguments(const Settings *settings, char *arguments) {
    char *end = arguments;
    for (int k = 0; k < MAX_TEXTS; k++) /* outermost, so that --columns follows its file */
        for (const Option *option = OPTIONS; option->name; option++) {
            const Text value = option_format(option, settings, k);
            const Text argument = option->kind == FLAG
                                      ? format("--%s", option->name)
                                      : format("--%s=%s", option->name, value.text);
            if ((option->lifetime == WHOLE_RUN || option->lifetime == UNTIL_CHANGED) && *value.text)
                end = stpcpy(end, argument.text) + 1;
        }
    return (size_t)(end - arguments);
}

void write_checkpoint(FILE *file, const Run *run) {
    Checkpoint checkpoint = {.archive = {.file = file, .writing = true}};
    Archive *archive = &checkpoint.archive;
    Header header = HEADER;
    move_bytes(archive, &header, sizeof header);
    const size_t size = list_arguments(&run->settings, checkpoint.arguments);
    move_heading(archive, "settings", size);
    move_bytes(archive, checkpoint.arguments, size);
    move_flow(archive, run->solver);
    move_the_rest(archive, run->solver);
    if (run->snapshots.count > 0)
        move_doubles(archive, "snapshots", run->snapshots.time, run->snapshots.count);
    uint64_t crc = archive->crc;
    move_bytes(archive, &crc, WORD);
}

/* ---- Reading ---- */

static void read_settings(Checkpoint *checkpoint) {
    enum { MAX_ARGUMENTS = MAX_OPTIONS + 2 * MAX_TEXTS };
    const long size = find_record(&checkpoint->archive, "settings");
    require(size >= 0 && (size_t)size < sizeof checkpoint->arguments);
    move_bytes(&checkpoint->archive, checkpoint->arguments, (size_t)size);
    checkpoint->arguments[size] = '\0';

    const char *argv[MAX_ARGUMENTS + 1] = {NULL};
    const char *next = checkpoint->arguments;
    for (int k = 0; k < MAX_ARGUMENTS && next < checkpoint->arguments + size; k++) {
        argv[k] = next;
        next += strlen(next) + 1;
    }
    checkpoint->settings = settings_parse_stored(argv);
    require(checkpoint->settings.setup.nu > 0);
}

void checkpoint_open(Checkpoint *checkpoint, const char *folder) {
    checkpoint->path = format("%s/checkpoint.bin", folder);
    reading = checkpoint->path;
    FILE *file = fopen(checkpoint->path.text, "rb");
    if (!file)
        fail("%s. Check the folder after --resume or --start-from", strerror(errno));
    checkpoint->archive = verified_archive(file);
    read_settings(checkpoint);
    reading = (Text){""};
}

/* Makes a history of that length, with nothing known. */
static void blank_history(History *history, int steps) {
    if (!history_reserve(history, steps))
        fail("there is no memory for its history. Free some");
    history->steps = steps;
    for (int step = 0; step < steps; step++)
        for (Recorded column = 0; column < RECORDED; column++)
            history->record[step].of[column] = NAN;
}

void checkpoint_load(Checkpoint *checkpoint, Solver *s) {
    Archive *archive = &checkpoint->archive;
    reading = checkpoint->path;
    move_flow(archive, s);
    require(s->clock.step <= archive->end / WORD); /* each step takes a word at least */
    blank_history(&s->statistics.history, s->clock.step);
    if (archive->version == 1)
        read_rest_of_version_1(archive, s);
    else
        move_the_rest(archive, s);
    for (Side side = LOWER; side < SIDES; side++)
        if (archive->version < 3)
            read_model_of_versions_1_and_2(archive, &s->wall[side]);
        else if (archive->version == 3)
            read_model_of_version_3(archive, &s->wall[side]);
    solver_refresh(s);
    reading = (Text){""};
}

Snapshots checkpoint_snapshots(Checkpoint *checkpoint) {
    reading = checkpoint->path;
    const long count =
        find_record(&checkpoint->archive, "snapshots") / WORD; /* 0 if it is missing */
    require(count <= MAX_STEPS);
    const Snapshots snapshots = {resized(NULL, (size_t)count, sizeof(double)), (int)count};
    move_doubles(&checkpoint->archive, "snapshots", snapshots.time, snapshots.count);
    reading = (Text){""};
    return snapshots;
}

void checkpoint_close(Checkpoint *checkpoint) {
    fclose(checkpoint->archive.file);
}
