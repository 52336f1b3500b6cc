/* A run's folder: which files it holds, and when they may be replaced. */
#include "io/checkpoint.h"
#include "io/fields.h"

#include <dirent.h>
#include <limits.h>

static const char *const RESULTS[] = {
    "checkpoint.bin", "history.dat", "profile.dat",  "spectrum_x.dat",
    "spectrum_z.dat", "report.svg",  "summary.json", NULL};
static const char *const FIELDS[] = {"field.vtr", "field0.f00001",    "field.nek5000",
                                     "field.pvd", "snapshot.nek5000", NULL};

/* ---- References ---- */

void read_references(Reference *reference, const Settings *settings, const ChannelFlow *flow) {
    for (int k = 0; k < MAX_TEXTS; k++)
        if (settings->reference[k])
            fprintf(
                stderr, "%s\n",
                reference_add(reference, settings->reference[k], settings->columns[k], flow).text);
    reference_finish(reference);
}

void drop_unusable_references(Settings *settings) {
    for (int k = 0; k < MAX_TEXTS; k++) {
        const char *path = settings->reference[k];
        bool is_own = false;
        for (const char *const *name = RESULTS; path && *name; name++)
            is_own |= same_file(path, format("%s/%s", settings->out, *name).text);
        if (is_own && is_given(settings, "reference"))
            misuse("--reference %s is a file that this run replaces. Choose another --out", path);
        if (path && !is_given(settings, "reference") && (is_own || access(path, R_OK) != 0)) {
            caution("cannot use the reference %s now: give --reference again", path);
            settings->reference[k] = settings->columns[k] = NULL;
        }
    }
}

void make_references_absolute(Settings *settings) {
    static char full_path[MAX_TEXTS][PATH_MAX];
    for (int k = 0; k < MAX_TEXTS; k++)
        if (settings->reference[k] && realpath(settings->reference[k], full_path[k]))
            settings->reference[k] = full_path[k];
}

/* ---- Saving ---- */

static void renew_record(Run *run) {
    record_free(&run->record);
    run->record = record_of_run(run);
    if (run->reference.known)
        record_add_errors(&run->record, &run->reference);
    record_add_warnings(&run->record, &run->reference);
}

/* Writes every file but the checkpoint, beside its old version. The summary is last, and the fields
 * wait for the run's end. */
static void write_results(Drafts *drafts, const Run *run) {
    const RunRecord *record = &run->record;
    columns_write(draft(drafts, "history.dat"), &record->history);
    columns_write(draft(drafts, "profile.dat"), &record->profile);
    columns_write(draft(drafts, "spectrum_x.dat"), &record->spectrum[STREAMWISE]);
    columns_write(draft(drafts, "spectrum_z.dat"), &record->spectrum[SPANWISE]);
    write_report(draft(drafts, "report.svg"), record, &run->reference);
    const bool has_ended = run->status == FINISHED || run->status == STOPPED;
    if (has_ended && run->settings.vtk)
        write_vtk(draft(drafts, "field.vtr"), run->solver);
    if (has_ended && run->settings.nek)
        draft_nek_case(drafts, run->solver);
    summary_write(draft(drafts, "summary.json"), record);
}

/* The rest follows from the checkpoint, so that is saved before disk or memory can run out. */
void save_run(Run *run) {
    Drafts drafts = {.folder = run->settings.out};
    if (run->status != DIVERGED)
        write_checkpoint(draft(&drafts, "checkpoint.bin"), run);
    drafts_commit(&drafts);
    snapshots_index(run);
    renew_record(run);
    write_results(&drafts, run);
    drafts_commit(&drafts);
}

/* ---- The first save ---- */

bool is_at_home(const Settings *settings) {
    return settings->resume && same_file(settings->resume, settings->out);
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

static void for_each_file(const Run *run, void (*visit)(const Run *run, const char *name)) {
    DIR *listing = opendir(run->settings.out);
    if (!listing)
        fail("cannot list %s: %s. Change --out", run->settings.out, strerror(errno));
    for (const struct dirent *entry; (entry = readdir(listing));)
        visit(run, entry->d_name);
    closedir(listing);
}

static void refuse_another_run(const Run *run, const char *name) {
    const char *folder = run->settings.out;
    if (is_among(name, RESULTS) || is_among(name, FIELDS) || snapshot_number(name) > 0)
        misuse(
            "%s/%s belongs to another run. Replace it with --overwrite, %sor choose another --out",
            folder, name,
            is_in_folder(folder, "checkpoint.bin") ? "continue it with --resume, " : "");
}

/* The fields of a run that this one replaces, and the snapshots later than its checkpoint, which a
 * killed job leaves behind. */
static void remove_stale_field(const Run *run, const char *name) {
    if (snapshot_number(name) > run->snapshots.count ||
        (is_among(name, FIELDS) && !is_at_home(&run->settings)))
        remove_from_folder(run->settings.out, name);
}

/* Users write and edit field.box and field.par. So these are never removed, and --nek replaces them
 * only if an earlier --nek has written them. */
static void refuse_foreign_case(const char *folder) {
    RunRecord old = record_read_summary(folder);
    const bool had_nek = summary_number(&old, "nek") == 1;
    record_free(&old);
    if (!had_nek && (is_in_folder(folder, "field.box") || is_in_folder(folder, "field.par")))
        misuse("%s has another field.box or field.par, and --nek would replace it. Move it",
               folder);
}

void claim_folder(Run *run) {
    const Settings *settings = &run->settings;
    if (!is_at_home(settings)) {
        folder_make(settings->out);
        folder_lock(settings->out);
        if (!settings->overwrite)
            for_each_file(run, refuse_another_run);
    }
    if (settings->nek && (!is_at_home(settings) || is_given(settings, "nek")))
        refuse_foreign_case(settings->out);

    Drafts drafts = {.folder = settings->out};
    renew_record(run);
    write_checkpoint(draft(&drafts, "checkpoint.bin"), run);
    write_results(&drafts, run);
    drafts_commit(&drafts);
    for_each_file(run, remove_stale_field);
    snapshots_index(run);
}
