/* A series of fields in time, which belongs to its folder. It begins with the field that the run
 * starts from there, and goes on with the first step that reaches each multiple of the interval. No
 * step is shortened to meet a multiple. */
#include "io/fields.h"

#include <dirent.h>

/* Snapshot 1, 2, … is the file named by the prefix, that number and the suffix. */
typedef struct Format Format;
struct Format {
    const char *prefix, *suffix, *index;
    void (*write_index)(FILE *file, const Run *run, const Format *kind);
};

static Text name_of(const Format *kind, long number) {
    return format("%s%05ld%s", kind->prefix, number, kind->suffix);
}

/* Not every snapshot has every format: a resumed run may add one, and a user may delete files. */
static bool exists(const Run *run, const Format *kind, int number) {
    return is_in_folder(run->settings.out, name_of(kind, number).text);
}

static void write_collection(FILE *file, const Run *run, const Format *kind) {
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          file);
    for (int number = 1; number <= run->snapshots.count; number++)
        if (exists(run, kind, number))
            fprintf(file, "<DataSet timestep=\"%.15g\" part=\"0\" file=\"%s\"/>\n",
                    run->snapshots.time[number - 1], name_of(kind, number).text);
    fputs("</Collection>\n</VTKFile>\n", file);
}

/* Nek5000's index names an unbroken range of files, so it gets the latest such range. Each file
 * holds its own time. */
static void write_range(FILE *file, const Run *run, const Format *kind) {
    int last = run->snapshots.count;
    while (last > 1 && !exists(run, kind, last))
        last--;
    int first = last;
    while (first > 1 && exists(run, kind, first - 1))
        first--;
    write_nek_range(file, "snapshot", first, last);
}

enum { VTK, NEK };
static const Format FORMATS[] = {
    [VTK] = {"snapshot_", ".vtr", "field.pvd", write_collection},
    [NEK] = {"snapshot0.f", "", "snapshot.nek5000", write_range},
};

/* A format with no files has no index. */
static void renew_index(const Run *run, const Format *kind) {
    bool has_files = false;
    for (int number = run->snapshots.count; number >= 1 && !has_files; number--)
        has_files = exists(run, kind, number);
    Drafts drafts = {.folder = run->settings.out};
    if (has_files)
        kind->write_index(draft(&drafts, kind->index), run, kind);
    else
        remove_from_folder(run->settings.out, kind->index);
    drafts_commit(&drafts);
}

/* The number of the snapshot that has this name, or 0 for any other file. */
static long number_of(const Format *kind, const char *name) {
    const size_t prefix = strlen(kind->prefix);
    if (strncmp(name, kind->prefix, prefix) != 0)
        return 0;
    const long number = strtol(name + prefix, NULL, 10);
    return strcmp(name, name_of(kind, number).text) == 0 ? number : 0;
}

/* The name of the listing's next snapshot whose number is above `last`, or NULL. */
static const char *next_after(DIR *listing, int last) {
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        if (number_of(&FORMATS[VTK], entry->d_name) > last ||
            number_of(&FORMATS[NEK], entry->d_name) > last)
            return entry->d_name;
    return NULL;
}

static DIR *listing_of(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing)
        fail("cannot list %s: %s. Change --out", folder, strerror(errno));
    return listing;
}

bool has_snapshots(const char *folder) {
    DIR *listing = listing_of(folder);
    const bool found = next_after(listing, 0);
    closedir(listing);
    return found || is_in_folder(folder, FORMATS[VTK].index) ||
           is_in_folder(folder, FORMATS[NEK].index);
}

void snapshots_rewind(const Run *run) {
    renew_index(run, &FORMATS[VTK]);
    renew_index(run, &FORMATS[NEK]);
    DIR *listing = listing_of(run->settings.out);
    for (const char *name; (name = next_after(listing, run->snapshots.count));)
        remove_from_folder(run->settings.out, name);
    closedir(listing);
}

static bool is_due(const Snapshots *snapshots, const Clock *clock, double interval) {
    if (interval == 0)
        return false;
    if (snapshots->count == 0)
        return true;
    const double last = snapshots->time[snapshots->count - 1];
    double multiple = interval * floor(clock->time / interval); /* the latest one reached */
    if (clock_has_reached(clock, multiple + interval))
        multiple += interval;
    return clock->time > last && ends_after(multiple, clock->dt[0], last);
}

enum { MAX_SNAPSHOTS = 1000000 };

/* The count is a lower bound: one snapshot in every max(interval, Δt), with Δt ≤ LONGEST_STEP. */
void check_snapshot_count(const Settings *settings, const Clock *clock) {
    if (settings->snapshot_every == 0 || isfinite(settings->max_minutes))
        return;
    const double step = settings->setup.dt > 0 ? settings->setup.dt : LONGEST_STEP;
    double count = (settings->end_time - clock->time) / fmax(settings->snapshot_every, step);
    if (settings->steps >= 0)
        count = fmin(count, settings->steps - clock->step);
    if (count > MAX_SNAPSHOTS)
        misuse(
            "this run would write %.3g snapshots or more, and the limit is %d. Raise --snapshot-every, or lower --end-time",
            count, MAX_SNAPSHOTS);
}

void snapshots_index(Run *run) {
    if (run->snapshots.indexed == run->snapshots.count)
        return;
    renew_index(run, &FORMATS[VTK]);
    renew_index(run, &FORMATS[NEK]);
    run->snapshots.indexed = run->snapshots.count;
}

void snapshot_if_due(Run *run) {
    Snapshots *snapshots = &run->snapshots;
    const Clock *clock = &run->solver->clock;
    if (!is_due(snapshots, clock, run->settings.snapshot_every) ||
        snapshots->count >= MAX_SNAPSHOTS)
        return;
    snapshots->time = resized(snapshots->time, (size_t)snapshots->count + 1, sizeof(double));
    snapshots->time[snapshots->count++] = clock->time;
    Drafts drafts = {.folder = run->settings.out};
    if (run->settings.vtk || !run->settings.nek)
        write_vtk(draft(&drafts, name_of(&FORMATS[VTK], snapshots->count).text), run);
    if (run->settings.nek)
        write_nek_snapshot(draft(&drafts, name_of(&FORMATS[NEK], snapshots->count).text), run);
    drafts_commit(&drafts);
    /* Writing an index takes a time in proportion to the count of snapshots. Doing so only when
     * the count has grown by 2% keeps the total time linear in the count. */
    if (snapshots->count >= 1.02 * snapshots->indexed)
        snapshots_index(run);
    if (snapshots->count == MAX_SNAPSHOTS)
        caution(
            "this folder has reached its limit of %d snapshots. For more, resume into another --out",
            MAX_SNAPSHOTS);
}
