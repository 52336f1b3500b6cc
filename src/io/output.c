#include "io/output.h"

#include "io/checkpoint.h"
#include "io/nek.h"
#include "io/report.h"
#include "io/snapshots.h"
#include "io/summary.h"
#include "io/tables.h"
#include "io/vtk.h"

static bool always(const Run *run) {
    (void)run;
    return true;
}

static bool is_sound(const Run *run) {
    return run->status != DIVERGED;
}

static bool ends_with_vtk(const Run *run) {
    return is_sound(run) && run->status != RUNNING && run->settings.vtk;
}

static bool ends_with_nek(const Run *run) {
    return is_sound(run) && run->status != RUNNING && run->settings.nek;
}

/* The checkpoint is written first, since the rest follow from it, and the summary last. */
static const struct {
    const char *name;
    void (*write)(FILE *file, const Run *run);
    bool (*is_due)(const Run *run);
} FILES[] = {
    {"checkpoint.bin", write_checkpoint, is_sound},
    {"history.dat", write_history, always},
    {"profile.dat", write_profile, always},
    {"spectrum_x.dat", write_spectrum_x, always},
    {"spectrum_z.dat", write_spectrum_z, always},
    {"report.svg", write_report, always},
    {"field.vtr", write_vtk, ends_with_vtk},
    {"field0.f00001", write_nek_field, ends_with_nek},
    {"field.nek5000", write_nek_index, ends_with_nek},
    {"field.box", write_nek_box, ends_with_nek},
    {"field.par", write_nek_parameters, ends_with_nek},
    {"summary.json", write_summary, always},
};
enum { FILE_COUNT = sizeof FILES / sizeof FILES[0] };

void claim_folder(const Run *run) {
    const Settings *settings = &run->settings;
    folder_make(settings->out);
    folder_lock(settings->out);
    if (settings->resume && same_folder(settings->resume, settings->out)) {
        snapshots_rewind(run);
        return;
    }
    for (int k = 0; k < FILE_COUNT; k++)
        folder_vacate(settings->out, FILES[k].name, settings->overwrite);
    snapshots_vacate(settings);
}

void save_run(Run *run) {
    results_derive(&run->results, run->solver, &run->reference, run->status == DIVERGED);
    warnings_find(&run->warnings, &run->settings, run->solver, &run->results);
    for (int k = 0; k < FILE_COUNT; k++) {
        if (!FILES[k].is_due(run))
            continue;
        const Draft draft = draft_begin(run->settings.out, FILES[k].name);
        FILES[k].write(draft.file, run);
        draft_commit(&draft);
    }
}
