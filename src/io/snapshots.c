/* A series of fields in time, which belongs to its folder. It begins with the field that the run
 * starts from there, and goes on with the first step that reaches each multiple of the interval. No
 * step is shortened to meet a multiple. */
#include "io/fields.h"

typedef enum { VTK, NEK } Format;

static Text name_of(Format kind, long number) {
    return format(kind == VTK ? "snapshot_%05ld.vtr" : "snapshot0.f%05ld", number);
}

long snapshot_number(const char *name) {
    const char *mark = strpbrk(name, "_f"); /* the number follows one of these */
    const long number = mark ? strtol(mark + 1, NULL, 10) : 0;
    const bool fits =
        !strcmp(name, name_of(VTK, number).text) || !strcmp(name, name_of(NEK, number).text);
    return fits ? number : 0;
}

/* Not every snapshot has every format: a resumed run may add one, and a user may delete files. */
static bool exists(const Run *run, Format kind, int number) {
    return is_in_folder(run->settings.out, name_of(kind, number).text);
}

static void write_collection(FILE *file, const Run *run) {
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          file);
    for (int number = 1; number <= run->snapshots.count; number++)
        if (exists(run, VTK, number))
            fprintf(file, "<DataSet timestep=\"%.15g\" part=\"0\" file=\"%s\"/>\n",
                    run->snapshots.time[number - 1], name_of(VTK, number).text);
    fputs("</Collection>\n</VTKFile>\n", file);
}

/* A format with no files has no index. Nek5000's names an unbroken range of files, so it gets the
 * latest such range. Each of those holds its own time. */
void snapshots_index(const Run *run) {
    static const char *const INDEX[] = {[VTK] = "field.pvd", [NEK] = "snapshot.nek5000"};
    Drafts drafts = {.folder = run->settings.out};
    for (Format kind = VTK; kind <= NEK; kind++) {
        int last = run->snapshots.count;
        while (last > 0 && !exists(run, kind, last))
            last--;
        int first = last;
        while (first > 1 && exists(run, kind, first - 1))
            first--;
        if (last == 0)
            remove_from_folder(drafts.folder, INDEX[kind]);
        else if (kind == VTK)
            write_collection(draft(&drafts, INDEX[kind]), run);
        else
            write_nek_range(draft(&drafts, INDEX[kind]), "snapshot", first, last);
    }
    drafts_commit(&drafts);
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

void snapshot_if_due(Run *run) {
    Snapshots *snapshots = &run->snapshots;
    const Solver *s = run->solver;
    if (!is_due(snapshots, &s->clock, run->settings.snapshot_every) ||
        snapshots->count >= MAX_SNAPSHOTS)
        return;
    snapshots->time = resized(snapshots->time, (size_t)snapshots->count + 1, sizeof(double));
    snapshots->time[snapshots->count++] = s->clock.time;
    Drafts drafts = {.folder = run->settings.out};
    if (run->settings.vtk || !run->settings.nek)
        write_vtk(draft(&drafts, name_of(VTK, snapshots->count).text), s);
    if (run->settings.nek)
        write_nek_field(draft(&drafts, name_of(NEK, snapshots->count).text), s, grid_travel(s));
    drafts_commit(&drafts);
    if (snapshots->count == MAX_SNAPSHOTS)
        caution(
            "this folder has reached its limit of %d snapshots. For more, resume into another --out",
            MAX_SNAPSHOTS);
}
