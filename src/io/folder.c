/* A run's folder: which files it holds, and when they may be replaced. */
#include "io/checkpoint.h"
#include "io/fields.h"

static const char *const RESULTS[] = {
    "checkpoint.bin", "history.dat", "profile.dat",  "spectrum_x.dat",
    "spectrum_z.dat", "report.svg",  "summary.json", NULL};
static const char *const FIELDS[] = {"field.vtr", "field0.f00001", "field.nek5000", NULL};

/* Users write and edit files with these names, so they are never removed. */
static const char *const NEK_CASE[] = {"field.box", "field.par", NULL};

/* ---- References ---- */

void read_references(Reference *reference, const Settings *settings, const ChannelFlow *flow) {
    for (int k = 0; k < MAX_TEXTS; k++)
        if (settings->reference[k])
            fprintf(
                stderr, "%s\n",
                reference_add(reference, settings->reference[k], settings->columns[k], flow).text);
    reference_finish(reference);
}

/* One that comes from a checkpoint must not stop the run, and is dropped instead. */
void check_references_are_safe(Settings *settings) {
    for (int k = 0; k < MAX_TEXTS; k++) {
        const char *path = settings->reference[k];
        bool is_own = false;
        for (const char *const *name = RESULTS; path && *name; name++)
            is_own |= same_file(path, format("%s/%s", settings->out, *name).text);
        if (is_own && is_given(settings, "reference"))
            misuse(
                "--reference %s is a file that this run replaces. Copy it out of %s, or choose another --out",
                path, settings->out);
        if (path && !is_given(settings, "reference") && (is_own || access(path, R_OK) != 0)) {
            caution("cannot use the reference %s now: give --reference again", path);
            settings->reference[k] = settings->columns[k] = NULL;
        }
    }
}

/* ---- Saving ---- */

/* All but the checkpoint. The summary is last, and the fields wait for the run's end. */
static void draft_results(Drafts *drafts, Run *run) {
    RunRecord *record = &run->record;
    record_free(record);
    *record = record_of_run(run);
    if (run->reference.known)
        record_add_errors(record, &run->reference);
    record_add_warnings(record, &run->reference);

    columns_write(draft(drafts, "history.dat"), &record->history);
    columns_write(draft(drafts, "profile.dat"), &record->profile);
    columns_write(draft(drafts, "spectrum_x.dat"), &record->spectrum[STREAMWISE]);
    columns_write(draft(drafts, "spectrum_z.dat"), &record->spectrum[SPANWISE]);
    write_report(draft(drafts, "report.svg"), record, &run->reference);
    const bool has_ended = run->status == FINISHED || run->status == STOPPED;
    if (has_ended && run->settings.vtk)
        write_vtk(draft(drafts, "field.vtr"), run);
    if (has_ended && run->settings.nek) {
        write_nek_field(draft(drafts, "field0.f00001"), run);
        write_nek_range(draft(drafts, "field.nek5000"), "field", 1, 1);
        write_nek_box(draft(drafts, "field.box"), run);
        write_nek_parameters(draft(drafts, "field.par"), run);
    }
    summary_write(draft(drafts, "summary.json"), record);
}

/* The rest follows from the checkpoint, so that is safe before the disk or the memory can run out.
 */
void save_run(Run *run) {
    Drafts drafts = {.folder = run->settings.out};
    snapshots_index(run);
    if (run->status != DIVERGED)
        write_checkpoint(draft(&drafts, "checkpoint.bin"), run);
    drafts_commit(&drafts);
    draft_results(&drafts, run);
    drafts_commit(&drafts);
}

/* ---- The first save ---- */

static void refuse_any(const char *folder, const char *const *names, const char *fault) {
    for (const char *const *name = names; *name; name++)
        if (is_in_folder(folder, *name))
            misuse("%s/%s %s, or choose another --out", folder, *name, fault);
}

static void refuse_another_run(const char *folder) {
    const char *fault = "belongs to another run. Replace it with --overwrite";
    if (is_in_folder(folder, "checkpoint.bin"))
        fault = "belongs to another run. Continue it with --resume, replace it with --overwrite";
    refuse_any(folder, RESULTS, fault);
    refuse_any(folder, FIELDS, fault);
    if (has_snapshots(folder))
        misuse("a series of snapshots in %s %s, or choose another --out", folder, fault);
}

/* --nek replaces only a case that an earlier --nek has written. */
static void refuse_foreign_case(const char *folder) {
    RunRecord old = record_read_summary(folder);
    const bool had_nek = summary_number(&old, "nek") == 1;
    record_free(&old);
    if (!had_nek)
        refuse_any(folder, NEK_CASE,
                   "is not of the run there, and --nek would replace it. Move it");
}

void claim_folder(Run *run) {
    const Settings *settings = &run->settings;
    folder_make(settings->out);
    folder_lock(settings->out);
    const bool is_own = settings->resume && same_file(settings->resume, settings->out);
    if (!is_own && !settings->overwrite)
        refuse_another_run(settings->out);
    if (settings->nek && (!is_own || is_given(settings, "nek")))
        refuse_foreign_case(settings->out);

    Drafts drafts = {.folder = settings->out};
    write_checkpoint(draft(&drafts, "checkpoint.bin"), run);
    draft_results(&drafts, run);
    drafts_commit(&drafts);
    for (const char *const *name = FIELDS; *name && !is_own; name++)
        remove_from_folder(settings->out, *name);
    snapshots_rewind(run);
}
