/* --compare: several runs, from their folders, in one picture and one table. */
#include "report/panels.h"

typedef struct {
    const Reference *reference;
    int count;
    RunRecord run[MAX_RUNS];
    Text label[MAX_RUNS];
    Text warning[MAX_RUNS]; /* or empty */
} Study;

/* ---- Labels ---- */

/* The flags that a label may name. Each model has its own defaults for those of the method. */
static const char *const OF_THE_CASE[] = {"model",        "re_tau",     "elements", "order",
                                          "lx",           "lz",         "stretch",  "roughness",
                                          "wall_speed",   "forcing",    "force",    "pulse",
                                          "pulse_period", "span_force", "init",     "seed",
                                          "bdf",          "cfl",        "dt",       NULL};
static const char *const OF_THE_METHOD[] = {
    "law",         "quadrature", "projection",   "sensor",
    "wall_window", "sgs",        "sgs_constant", "sgs_wall_share",
    "filter",      "convection", "frame",        "step_rule",
    NULL};

/* Such as "order 5", or nothing if the run's value is unknown. */
static Text setting_of(const RunRecord *run, const char *key) {
    return fill_in(run, format("%s {%s}", key, key).text);
}

/* Whether any two runs differ in that key. With `in_one_model`, they must have the same model. */
static bool differs(const Study *study, const char *key, bool in_one_model) {
    for (const RunRecord *a = study->run; a < study->run + study->count; a++)
        for (const RunRecord *b = study->run; b < a; b++)
            if (strcmp(setting_of(a, key).text, setting_of(b, key).text) != 0 &&
                (!in_one_model || summary_is(a, "model", summary_text(b, "model"))))
                return true;
    return false;
}

static Text add_differences(Text label, const Study *study, int k, const char *const *keys) {
    for (const char *const *key = keys; *key; key++) {
        const Text setting = setting_of(&study->run[k], *key);
        if (*setting.text && differs(study, *key, keys == OF_THE_METHOD))
            label = joined(label, ", ", setting.text);
    }
    return label;
}

/* The run's folder, the flags that tell it from the others, and its status if it is unfinished. */
static Text label_of(const Study *study, int k) {
    const RunRecord *run = &study->run[k];
    Text flags = add_differences((Text){""}, study, k, OF_THE_CASE);
    flags = add_differences(flags, study, k, OF_THE_METHOD);
    if (!summary_is(run, "status", "finished"))
        flags = joined(flags, " ", fill_in(run, "({status} at time {time:.4g})").text);
    return *flags.text ? format("%s: %s", run->folder.text, flags.text) : run->folder;
}

/* ---- Reading ---- */

static RunRecord read_run(const char *folder) {
    const RunRecord run = record_read(folder);
    if (!(summary_number(&run, "nu") > 0))
        fail("%s has no summary.json of a run. Check the folder after --compare", folder);
    if (summary_is(&run, "status", "diverged"))
        fail("the run in %s diverged, and has no statistics. Leave it out", folder);
    if (run.profile.rows == 0 && summary_number(&run, "stats_time") > 0)
        fail("%s/profile.dat is missing or has no rows. Write the file again with --resume",
             folder);
    if (run.profile.rows == 0)
        fail("the run in %s has no statistics. Resume it past its --stats-start, or leave it out",
             folder);
    return run;
}

static const char *const ERRORS[] = {
    "error_u_tau_wall", "error_u_tau_force", "error_mean", "error_outer",
    "error_urms",       "error_vrms",        "error_wrms", NULL};

/* Gives run k its errors, or its warning. Without a reference, it keeps the errors that it found
 * itself. Returns whether the reference can serve the run. */
static bool match_reference(Study *study, int k) {
    RunRecord *run = &study->run[k];
    const char *folder = run->folder.text;
    const ChannelFlow flow = flow_of_record(run);
    const Text misfit = reference_misfit(study->reference, &flow);
    const Text difference = reference_difference(study->reference, &flow);
    if (*misfit.text) {
        study->warning[k] =
            format("the reference does not serve the run in %s: %s", folder, misfit.text);
        for (const char *const *key = ERRORS; *key; key++)
            summary_set_number(run, *key, NAN);
        return false;
    }
    if (*difference.text)
        study->warning[k] = format("the reference and the run in %s are different flows: %s",
                                   folder, difference.text);
    if (study->reference->known)
        record_add_errors(run, study->reference);
    else if (strstr(summary_text(run, "warning_codes"), "other-flow"))
        study->warning[k] =
            format("the errors of the run in %s are against a reference of another flow", folder);
    return true;
}

/* ---- The table ---- */

static void write_row(FILE *file, const RunRecord *run) {
    const double seconds = summary_number(run, "seconds_per_step");
    const double steps_per_time = summary_number(run, "steps_done") / summary_number(run, "time");
    fprintf(file, " %.6f %.6f", summary_number(run, "u_tau_wall"),
            summary_number(run, "u_tau_wall_err"));
    fprintf(file, " %.6f %.6f", summary_number(run, "u_tau_force"),
            summary_number(run, "u_tau_force_err"));
    for (const char *const *key = ERRORS; *key; key++)
        fprintf(file, " % .5f", summary_number(run, *key));
    fprintf(file, " %5.4g %7.0f %.3g %.3g\n", summary_number(run, "stats_time"),
            summary_number(run, "points"), seconds,
            seconds * summary_number(run, "threads") * steps_per_time);
}

static void write_table(FILE *file, const Study *study) {
    for (int k = 0; k < study->count; k++) {
        fprintf(file, "# Run %d, ", k + 1);
        write_escaped(file, JSON, study->label[k].text);
        fputc('\n', file);
    }
    fputs(
        "# Errors are fractions, and nan without a reference; error_mean is nan too where the wall slips.\n"
        "# The cost is in seconds of one thread for a time unit.\n"
        "# run u_tau_wall u_tau_wall_err u_tau_force u_tau_force_err error_u_tau_wall "
        "error_u_tau_force error_mean error_outer error_urms error_vrms error_wrms stats_time "
        "points seconds_per_step cost\n",
        file);
    for (int k = 0; k < study->count; k++) {
        fprintf(file, "%d", k + 1);
        write_row(file, &study->run[k]);
    }
}

/* ---- The picture. Run k has the colour k ---- */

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
static Units units_of_rms(const Study *study) {
    const ChannelFlow first = flow_of_record(&study->run[0]);
    for (int k = 1; k < study->count; k++) {
        const ChannelFlow other = flow_of_record(&study->run[k]);
        if (*flow_difference(&first, &other).text)
            return WALL_UNITS;
    }
    return OUTER_UNITS;
}

static void write_picture(FILE *file, const Study *study) {
    Page page = {0};
    RunList list = {study->reference, .count = study->count};
    for (int k = 0; k < study->count; k++) {
        list.run[k] = (ShownRun){&study->run[k], NULL, (Colour)k, SOLID};
        page_key(&page, study->label[k].text, (Colour)k, SOLID);
        page_note(&page, study->warning[k].text, ORANGE);
    }
    if (study->reference->known)
        page_key(&page, "reference", BLACK, BAND);
    panel_mean(&page, "Mean velocity, in each run's wall units", &list, WALL_UNITS);
    total_stress(&page, &list);
    panel_history(&page, &list);
    for (int c = 0; c < 3; c++)
        panel_rms(&page, format("Fluctuations of %c", "uvw"[c]).text, &list, c,
                  units_of_rms(study));
    panel_spectra(&page, &list, 0, false, 0.5);
    panel_spectra(&page, &list, 0, true, 0.5);
    page_write(file, &page, "Runs compared");
}

void compare_runs(int count, const char *const *folders, const Reference *reference,
                  const char *out) {
    static Study study;
    study = (Study){reference, .count = count};
    bool serves_any = false;
    for (int k = 0; k < count; k++) {
        study.run[k] = read_run(folders[k]);
        serves_any |= match_reference(&study, k);
    }
    if (!serves_any)
        fail("%s. Give a --reference of one of these runs' flows, or none", study.warning[0].text);
    for (int k = 0; k < count; k++) {
        study.label[k] = label_of(&study, k);
        if (*study.warning[k].text)
            caution("%s", study.warning[k].text);
    }
    folder_make(out);
    Drafts drafts = {.folder = out};
    write_picture(draft(&drafts, "compare.svg"), &study);
    write_table(draft(&drafts, "compare.dat"), &study);
    drafts_commit(&drafts);
    write_table(stdout, &study);
    for (int k = 0; k < count; k++)
        record_free(&study.run[k]);
}
