#include "io/checkpoint.h"

#include "io/migration.h"

/* ---- The state ---- */

/* Without their padding. */
static void move_planes(Archive *archive, const char *name, const Grid *g, Plane *planes,
                        int count) {
    const size_t line = (size_t)g->nx * sizeof *planes;
    move_heading(archive, name, line * (size_t)(count * g->nz));
    for (int j = 0; j < count; j++)
        for (int k = 0; k < g->nz; k++)
            move_bytes(archive, plane_of(g, planes, j) + plane_index(g, 0, k), line);
}

static void move_vector(Archive *archive, const char *name, int level, const Grid *g,
                        Vector *vector) {
    for (int c = X; c <= Z; c++) {
        const Text record = format("%s.%d.%c", name, level, "xyz"[c]);
        move_planes(archive, record.text, g, field_of(g, vector, c), g->ny);
    }
}

/* The records that every version has. */
static void move_flow(Archive *archive, Solver *s) {
    const Grid *g = &s->grid;
    move_count(archive, "step", &s->clock.step);
    move_doubles(archive, "time", &s->clock.time, 1);
    move_doubles(archive, "dt", s->clock.dt, LEVELS);
    move_doubles(archive, "pending_time", &s->statistics.pending_time, 1);
    move_planes(archive, "p", g, s->pressure.p, g->ny);
    for (int level = 0; level < LEVELS; level++)
        move_vector(archive, "u", level, g, s->velocity[level]);
    for (int level = 0; level < OLDEST; level++) /* the next step overwrites the oldest */
        move_vector(archive, "convection", level, g, s->convection[level]);

    for (Side side = LOWER; side < SIDES; side++)
        for (Tangent t = 0; t < TANGENTS; t++) {
            Wall *wall = &s->wall[side];
            const Text suffix = format("%d.%c", side, "xz"[t]);
            move_planes(archive, format("matching.%s", suffix.text).text, g,
                        wall->matching.integral[t], 1);
            if (wall->model->psi_varies)
                move_planes(archive, format("friction.%s", suffix.text).text, g,
                            wall->enrichment.friction[t].value, 1);
        }
}

static void move_wall(Archive *archive, Wall *wall) {
    const Side side = wall->side;
    move_switch(archive, format("started.%d", side).text, &wall->started);
    move_switch(archive, format("resolved.%d", side).text, &wall->resolved);
    move_count(archive, format("fits.%d", side).text, &wall->fits);
    move_doubles(archive, format("matching_time.%d", side).text, &wall->matching.time, 1);
    move_doubles(archive, format("bubble.%d", side).text, wall->bubble_momentum, LEVELS);
    move_doubles(archive, format("mean_stress.%d", side).text, &wall->mean_stress, 1);
    move_doubles(archive, format("mean_force.%d", side).text, &wall->mean_force, 1);
    move_doubles(archive, format("gradient_term.%d", side).text, &wall->enrichment.gradient_term,
                 1);
    if (!wall->model->psi_varies)
        for (Tangent t = 0; t < TANGENTS; t++)
            move_doubles(archive, format("friction.%d.%c", side, "xz"[t]).text,
                         wall->enrichment.friction[t].value, 1);
}

/* A sum that the file lacks starts from nothing, and so covers less time than the others. */
static void move_profile(Archive *archive, Profile *profile) {
    const size_t half = (size_t)profile->rows * sizeof(double);
    for (int quantity = 0; quantity < quantity_count(); quantity++) {
        const Text name = format("sum.%s", quantity_at(quantity)->name);
        if (!archive_has(archive, name.text))
            continue;
        move_heading(archive, name.text, sizeof(double) + SIDES * half);
        move_bytes(archive, &profile->time[quantity], sizeof(double));
        for (Side side = LOWER; side < SIDES; side++)
            move_bytes(archive, profile->sum[quantity][side], half);
    }
}

/* The same holds for the spectra. */
static void move_spectrum(Archive *archive, const char *name, Spectrum *spectrum) {
    const size_t lines = (size_t)spectrum->lines * sizeof(double);
    if (!archive_has(archive, name))
        return;
    move_heading(archive, name,
                 sizeof spectrum->time + sizeof spectrum->mean + lines * SPECTRUM_HEIGHTS * 3);
    move_bytes(archive, &spectrum->time, sizeof spectrum->time);
    move_bytes(archive, spectrum->mean, sizeof spectrum->mean);
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        for (int c = X; c <= Z; c++)
            move_bytes(archive, spectrum->energy[height][c], lines);
}

static void move_history(Archive *archive, History *history) {
    for (Recorded column = 0; column < RECORDED; column++) {
        const Text name = format("history.%s", recorded_name(column));
        if (!archive_has(archive, name.text))
            continue;
        move_heading(archive, name.text, (size_t)history->steps * sizeof(double));
        for (int step = 0; step < history->steps; step++)
            move_bytes(archive, &history->record[step].of[column], sizeof(double));
    }
}

/* The records that version 1 has in another form. */
static void move_the_rest(Archive *archive, Solver *s) {
    move_doubles(archive, "earlier_bulk", s->mean.earlier_bulk, LEVELS);
    for (Side side = LOWER; side < SIDES; side++)
        move_wall(archive, &s->wall[side]);
    move_profile(archive, &s->statistics.profile);
    move_spectrum(archive, "spectrum.x", &s->statistics.spectra.along[STREAMWISE]);
    move_spectrum(archive, "spectrum.z", &s->statistics.spectra.along[SPANWISE]);
    move_history(archive, &s->statistics.history);
}

/* ---- Writing ---- */

/* The arguments that would give the settings. Returns their size in bytes. */
static size_t list_arguments(const Settings *settings, char *arguments) {
    char *end = arguments;
    for (const Option *option = OPTIONS; option->name; option++) {
        if (!option_is_stored(option))
            continue;
        for (int k = 0; k < MAX_TEXTS; k++) {
            const Text value = option_format(option, settings, k);
            const Text argument = option->kind == FLAG
                                      ? format("--%s", option->name)
                                      : format("--%s=%s", option->name, value.text);
            if (*value.text)
                end = stpcpy(end, argument.text) + 1;
        }
    }
    return (size_t)(end - arguments);
}

void write_checkpoint(FILE *file, const Run *run) {
    Checkpoint checkpoint = {.archive = archive_begin_writing(file)};
    Archive *archive = &checkpoint.archive;
    const size_t size = list_arguments(&run->settings, checkpoint.arguments);
    move_heading(archive, "settings", size);
    move_bytes(archive, checkpoint.arguments, size);
    move_flow(archive, run->solver);
    move_the_rest(archive, run->solver);
    if (run->snapshots.count > 0)
        move_doubles(archive, "snapshots", run->snapshots.time, run->snapshots.count);
    archive_end_writing(archive);
}

/* ---- Reading ---- */

static void read_settings(Checkpoint *checkpoint) {
    enum { MAX_ARGUMENTS = MAX_OPTIONS + MAX_TEXTS };
    const long size = archive_size(&checkpoint->archive, "settings");
    require_sound(size >= 0 && (size_t)size < sizeof checkpoint->arguments);
    move_bytes(&checkpoint->archive, checkpoint->arguments, (size_t)size);
    checkpoint->arguments[size] = '\0';

    const char *argv[MAX_ARGUMENTS + 1] = {NULL};
    const char *next = checkpoint->arguments;
    for (int k = 0; k < MAX_ARGUMENTS && next < checkpoint->arguments + size; k++) {
        argv[k] = next;
        next += strlen(next) + 1;
    }
    checkpoint->settings = settings_parse_stored(argv);
    require_sound(checkpoint->settings.setup.nu > 0);
}

void checkpoint_open(Checkpoint *checkpoint, const char *folder) {
    checkpoint->path = format("%s/checkpoint.bin", folder);
    reading = checkpoint->path;
    FILE *file = fopen(checkpoint->path.text, "rb");
    if (!file)
        fail("%s. Check the folder after --resume or --start-from", strerror(errno));
    checkpoint->archive = archive_begin_reading(file);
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
    require_sound(s->clock.step <= archive->end / (long)sizeof(double)); /* each has a record */
    blank_history(&s->statistics.history, s->clock.step);
    if (archive->version == 1)
        read_rest_of_version_1(archive, s);
    else
        move_the_rest(archive, s);
    solver_refresh(s);
    reading = (Text){""};
}

Snapshots checkpoint_snapshots(Checkpoint *checkpoint) {
    Snapshots snapshots = {NULL, 0};
    reading = checkpoint->path;
    const long size = archive_size(&checkpoint->archive, "snapshots");
    if (size > 0) {
        require_sound(size / (long)sizeof(double) <= MAX_STEPS);
        snapshots.count = (int)(size / (long)sizeof(double));
        snapshots.time = malloc((size_t)size);
        if (!snapshots.time)
            fail("there is no memory for its list of snapshots. Free some");
        move_doubles(&checkpoint->archive, "snapshots", snapshots.time, snapshots.count);
    }
    reading = (Text){""};
    return snapshots;
}

void checkpoint_close(Checkpoint *checkpoint) {
    fclose(checkpoint->archive.file);
}
