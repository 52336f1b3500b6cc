/* --compare: several runs, from their folders, in one picture and one table. */
#include "report/panels.h"

/* ---- Reading ---- */

static RunRecord read_run(const char *folder) {
    RunRecord run = record_read(folder);
    if (!(summary_number(&run, "nu") > 0))
        fail("%s has no summary.json of a run. Check the folder after --compare", folder);
    if (summary_is(&run, "status", "diverged"))
        fail("the run in %s diverged, and has no statistics. Leave it out", folder);
    if (run.profile.rows == 0)
        fail("the run in %s has no statistics in profile.dat. --resume it past its --stats-start",
             folder);
    const double steps_per_time = summary_number(&run, "steps_done") / summary_number(&run, "time");
    const double per_step =
        summary_number(&run, "seconds_per_step") * summary_number(&run, "threads");
    summary_set_number(&run, "cost", per_step * steps_per_time);
    return run;
}

/* Gives the run its errors, and a warning if they mislead. Without a reference, it keeps the errors
 * that it found itself. Returns whether the reference can serve the run. */
static bool match_reference(RunRecord *run, const Reference *reference) {
    const char *folder = run->folder.text;
    const ChannelFlow flow = flow_of_record(run);
    const Text misfit = reference_misfit(reference, &flow);
    const Text difference = reference_difference(reference, &flow);
    if (*misfit.text) {
        run->warnings =
            format("the reference does not serve the run in %s: %s", folder, misfit.text);
        for (int k = 0; k < run->entries; k++)
            if (strstr(run->entry[k].key, "error_"))
                run->entry[k].number = NAN;
        return false;
    }
    if (*difference.text)
        run->warnings = format("the reference and the run in %s are different flows: %s", folder,
                               difference.text);
    if (reference->known)
        record_add_errors(run, reference);
    else if (strstr(summary_text(run, "warning_codes"), "other-flow"))
        run->warnings =
            format("the errors of the run in %s are against a reference of another flow", folder);
    return true;
}

static Text label_of(const RunRecord *run) {
    const char *words =
        "{model} on {elements} elements of order {order} at Re_tau {re_tau:.4g}, {status} at time {time:.4g}";
    return format("%s: %s", run->folder.text, fill_in(run, words).text);
}

/* ---- The table ---- */

static const struct {
    const char *key, *style;
} COLUMNS[] = {
    {"u_tau_wall", " %.6f"},      {"u_tau_wall_err", " %.6f"},    {"u_tau_force", " %.6f"},
    {"u_tau_force_err", " %.6f"}, {"error_u_tau_wall", " % .5f"}, {"error_u_tau_force", " % .5f"},
    {"error_mean", " % .5f"},     {"error_outer", " % .5f"},      {"error_urms", " % .5f"},
    {"error_vrms", " % .5f"},     {"error_wrms", " % .5f"},       {"stats_time", " %5.4g"},
    {"points", " %7.0f"},         {"seconds_per_step", " %.3g"},  {"cost", " %.3g"},
};

static void write_table(FILE *file, const RunList *list) {
    for (int k = 0; k < list->count; k++) {
        fprintf(file, "# Run %d, ", k + 1);
        write_escaped(file, JSON, label_of(list->run[k].record).text);
        fputc('\n', file);
    }
    fputs(
        "# Errors are fractions, and nan without a reference; error_mean is nan too where the wall slips.\n"
        "# The cost is in seconds of one thread for a time unit.\n# run",
        file);
    for (size_t c = 0; c < sizeof COLUMNS / sizeof *COLUMNS; c++)
        fprintf(file, " %s", COLUMNS[c].key);
    for (int k = 0; k < list->count; k++) {
        fprintf(file, "\n%d", k + 1);
        for (size_t c = 0; c < sizeof COLUMNS / sizeof *COLUMNS; c++)
            fprintf(file, COLUMNS[c].style, summary_number(list->run[k].record, COLUMNS[c].key));
    }
    fputc('\n', file);
}

/* ---- The picture ---- */

static void total_stress(Page *page, const RunList *list) {
    const ChannelFlow *flow = &list->reference->flow;
    const Scale tau = {"1000 τ / bulk velocity²", LINEAR, 0, 0, 1e-3};
    Chart *chart = profile_chart(page, "Total shear stress", list, tau, TOP_RIGHT);
    const double lower = flow->u_tau * flow->u_tau;
    const double top = chart->x.high;
    chart_segment(chart, NULL, 0, lower, top, lower + (flow->tau_upper - lower) * top / 2, BLACK,
                  BAND);
    for (const ShownRun *run = list->run; run < list->run + list->count; run++)
        add_profile(chart, NULL, run->record, "tau_total", run->colour, run->stroke);
}

/* Runs of the same flow show their rms in outer units, where an error in u_τ cannot hide one in the
 * rms. Runs of different flows are comparable only in their own wall units. */
static void write_picture(FILE *file, const RunList *list) {
    Page page = {0};
    const ChannelFlow first = flow_of_record(list->run[0].record);
    Units of_rms = OUTER_UNITS;
    for (const ShownRun *run = list->run; run < list->run + list->count; run++) {
        page_note(&page, format("━━ %s", label_of(run->record).text).text, run->colour);
        page_note(&page, run->record->warnings.text, BLACK);
        const ChannelFlow flow = flow_of_record(run->record);
        if (*flow_difference(&first, &flow).text)
            of_rms = WALL_UNITS;
    }
    page_note(&page, list->reference->known ? "The reference is in pale bands." : "", GREY);
    panel_mean(&page, "Mean velocity, in each run's wall units", list, WALL_UNITS);
    total_stress(&page, list);
    panel_history(&page, list);
    for (int c = 0; c < 3; c++)
        panel_rms(&page, format("Fluctuations of %c", "uvw"[c]).text, list, c, of_rms);
    panel_spectra(&page, list, 0, false, 0.5);
    panel_spectra(&page, list, 0, true, 0.5);
    page_write(file, &page, "Runs compared");
}

void compare_runs(const char *const folders[MAX_RUNS], const Reference *reference,
                  const char *out) {
    static RunRecord run[MAX_RUNS];
    RunList list = {.reference = reference};
    bool serves_any = false;
    for (int k = 0; k < MAX_RUNS && folders[k]; k++) {
        run[k] = read_run(folders[k]);
        serves_any |= match_reference(&run[k], reference);
        if (*run[k].warnings.text)
            caution("%s", run[k].warnings.text);
        list.run[list.count++] = (ShownRun){&run[k], NULL, (Colour)k, SOLID};
    }
    if (!serves_any)
        fail("the reference serves no run. Give a --reference of one of their flows, or none");
    folder_make(out);
    Drafts drafts = {.folder = out};
    write_picture(draft(&drafts, "compare.svg"), &list);
    write_table(draft(&drafts, "compare.dat"), &list);
    drafts_commit(&drafts);
    write_table(stdout, &list);
    for (int k = 0; k < list.count; k++)
        record_free(&run[k]);
}
