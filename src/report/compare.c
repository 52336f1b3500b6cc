/* --compare: several runs, from their folders, in one picture and one table. */
#include "io/output.h"
#include "report/panels.h"
#include "io/results.h"

/* ---- A study: the runs to compare, and what tells them apart ---- */

typedef struct {
    int count;
    RunRecord run[MAX_TEXTS];
    Text label[MAX_TEXTS];
    Reference reference;
    bool has_reference[MAX_TEXTS]; /* with the run's Reynolds number and wall speed */
    Text warning[MAX_TEXTS];       /* or empty */
} Study;

/* A run's value of the option, to 6 digits. A release that lacked the option gives `older`, or else
 * the default. */
static Text setting_of(const RunRecord *run, const Option *option) {
    Text value = format("%s", summary_text(run, option_key(option).text));
    if (!*value.text && option->fallback)
        value = format("%s", option->older ? option->older : option->fallback);
    if (*value.text && (option->kind == REAL || option->kind == LENGTH))
        return format("%.6g", strtod(value.text, NULL));
    return value;
}

static bool differs(const Study *study, const Option *option) {
    const Text first = setting_of(&study->run[0], option);
    for (int k = 1; k < study->count; k++)
        if (strcmp(setting_of(&study->run[k], option).text, first.text) != 0)
            return true;
    return false;
}

/* Whether every run has its model's default for that option. */
static bool follows_the_model(const Study *study, const Option *option) {
    for (const RunRecord *run = study->run; run < study->run + study->count; run++) {
        Settings plain =
            settings_of_model(summary_text(run, "model"), summary_number(run, "wall_speed"));
        Text usual = option_format(option, &plain, 0);
        if (option->kind == REAL)
            usual = format("%.6g", strtod(usual.text, NULL));
        if (strcmp(setting_of(run, option).text, usual.text) != 0)
            return false;
    }
    return true;
}

/* Whether the option belongs in the runs' labels. It must differ between the runs, must not concern
 * only their start, and must not follow from --re-tau or from the model's defaults. */
static bool tells_apart(const Study *study, const Option *option) {
    if (option->lifetime != WHOLE_RUN || option->topic == START_TOPIC || !differs(study, option))
        return false;
    if (strcmp(option->name, "nu") == 0)
        return !differs(study, option_named(OPTIONS, "re-tau"));
    return strcmp(option->name, "model") == 0 || !follows_the_model(study, option);
}

/* A label lists those options. It adds the folder if two labels would be equal, and the status if
 * the run is unfinished. */
static void label_runs(Study *study) {
    Text settings[MAX_TEXTS] = {{""}};
    for (const Option *option = OPTIONS; option->name; option++)
        for (int k = 0; k < study->count && tells_apart(study, option); k++) {
            const Text value = setting_of(&study->run[k], option);
            settings[k] = format("%s%s%s %s", settings[k].text, *settings[k].text ? ", " : "",
                                 option->name, *value.text ? value.text : "none");
        }
    for (int k = 0; k < study->count; k++) {
        int alike = 0;
        for (int other = 0; other < study->count; other++)
            alike += strcmp(settings[k].text, settings[other].text) == 0;
        study->label[k] = settings[k];
        if (alike > 1 || !*settings[k].text)
            study->label[k] = format("%s%s%s", settings[k].text, *settings[k].text ? ", in " : "",
                                     study->run[k].folder.text);
        if (!summary_is(&study->run[k], "status", status_name(FINISHED)))
            study->label[k] = format("%s (%s at time %.4g)", study->label[k].text,
                                     summary_text(&study->run[k], "status"),
                                     summary_number(&study->run[k], "time"));
    }
}

static RunRecord read_run(const char *folder) {
    const RunRecord run = record_read(folder);
    if (!(summary_number(&run, "nu") > 0))
        fail("%s has no summary.json of a run. Check the folder after --compare", folder);
    if (summary_is(&run, "status", status_name(DIVERGED)))
        fail("the run in %s diverged, and has no statistics. Leave it out", folder);
    if (run.profile.rows == 0 && summary_number(&run, "stats_time") > 0)
        fail("%s/profile.dat is missing or has no rows. Write the file again with --resume",
             folder);
    if (run.profile.rows == 0)
        fail("the run in %s has no statistics. Resume it past its --stats-start, or leave it out",
             folder);
    return run;
}

/* Scores run k if the reference can serve it, and else says why not. */
static void match_reference(Study *study, int k) {
    RunRecord *run = &study->run[k];
    const ChannelFlow flow = flow_of_summary(run);
    const Text misfit = reference_misfit(&study->reference, &flow);
    const Text difference = reference_difference(&study->reference, &flow);
    study->has_reference[k] = !*misfit.text;
    if (*misfit.text)
        study->warning[k] =
            format("the reference does not serve the run in %s: %s", run->folder.text, misfit.text);
    else if (*difference.text)
        study->warning[k] = format("the reference and the run in %s are different flows: %s",
                                   run->folder.text, difference.text);
    if (study->reference.known)
        score_record(run, &study->reference);
    else if (has_warning(run, "other-flow") && !*misfit.text)
        study->warning[k] =
            format("the errors of the run in %s are against a reference of another flow",
                   run->folder.text);
}

static void read_study(Study *study, const Settings *settings) {
    for (; study->count < MAX_TEXTS && settings->compare[study->count]; study->count++)
        study->run[study->count] = read_run(settings->compare[study->count]);
    label_runs(study);
    read_references(&study->reference, settings, NULL);
    bool serves_any = false;
    for (int k = 0; k < study->count; k++) {
        match_reference(study, k);
        serves_any |= study->has_reference[k];
    }
    if (!serves_any)
        fail("%s. Give a --reference of one of these runs' flows, or none", study->warning[0].text);
    for (int k = 0; k < study->count; k++)
        if (*study->warning[k].text)
            caution("%s", study->warning[k].text);
}

/* ---- The table ---- */

/* Without a --reference, a run's errors are those that it found itself. */
static void write_errors(FILE *file, const RunRecord *run, bool is_other_flow) {
    static const char *const KEYS[] = {
        "error_u_tau_wall", "error_u_tau_force", "error_mean", "error_outer",
        "error_urms",       "error_vrms",        "error_wrms", NULL};
    const Settings defaults = settings_of_model(summary_text(run, "model"), 0);
    const bool slips = wall_model(defaults.setup.wall.model)->kind == SLIPPING_WALL;
    for (const char *const *key = KEYS; *key; key++) {
        const bool is_slip = slips && strcmp(*key, "error_mean") == 0;
        fprintf(file, " % .5f", is_other_flow || is_slip ? (double)NAN : summary_number(run, *key));
    }
}

static void write_table(FILE *file, const Study *study) {
    for (int k = 0; k < study->count; k++) {
        fprintf(file, "# Run %d, ", k + 1);
        write_escaped(file, JSON, study->run[k].folder.text);
        fputs(": ", file);
        write_escaped(file, JSON, study->label[k].text);
        fputc('\n', file);
    }
    fputs(
        "# Errors are fractions, and nan without a reference; error_mean is nan too where the wall slips.\n# The cost is in seconds of one thread for a time unit.\n"
        "# run u_tau_wall u_tau_wall_err u_tau_force u_tau_force_err error_u_tau_wall "
        "error_u_tau_force error_mean error_outer error_urms error_vrms error_wrms stats_time "
        "points seconds_per_step cost\n",
        file);
    for (int k = 0; k < study->count; k++) {
        const RunRecord *run = &study->run[k];
        const double seconds = summary_number(run, "seconds_per_step");
        const double steps_per_time =
            summary_number(run, "steps_done") / summary_number(run, "time");
        fprintf(file, "%d %.6f %.6f", k + 1, summary_number(run, "u_tau_wall"),
                summary_number(run, "u_tau_wall_err"));
        fprintf(file, " %.6f %.6f", summary_number(run, "u_tau_force"),
                summary_number(run, "u_tau_force_err"));
        write_errors(file, run, study->reference.known && !study->has_reference[k]);
        fprintf(file, " %5.4g %7.0f %.3g %.3g\n", summary_number(run, "stats_time"),
                summary_number(run, "points"), seconds,
                seconds * summary_number(run, "threads") * steps_per_time);
    }
}

/* ---- The picture. Run k has the colour k ---- */

_Static_assert((int)BLACK >= (int)MAX_TEXTS, "each run needs a colour of its own");

static void total_stress(Page *page, const RunList *list) {
    const ChannelFlow *flow = &list->reference->flow;
    const Scale tau = {"1000 τ / bulk velocity²", LINEAR, 0, 0, 1e-3};
    Chart *chart = page_chart(page, "Total shear stress", height_scale(list), tau, TOP_RIGHT);
    chart->grows = true;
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
    const ChannelFlow first = flow_of_summary(&study->run[0]);
    for (int k = 1; k < study->count; k++) {
        const ChannelFlow other = flow_of_summary(&study->run[k]);
        if (*flow_difference(&first, &other).text)
            return WALL_UNITS;
    }
    return OUTER_UNITS;
}

static void write_picture(FILE *file, const Study *study) {
    Page page = {0};
    RunList list = {.reference = &study->reference};
    for (int k = 0; k < study->count; k++) {
        list_run(&list, &study->run[k], "", (Colour)k, SOLID);
        page_key(&page, study->label[k].text, (Colour)k, SOLID);
    }
    if (study->reference.known)
        page_key(&page, "reference", BLACK, BAND);
    add_key_to_edges(&page);
    for (int k = 0; k < study->count; k++)
        if (*study->warning[k].text)
            page_note(&page, format("Warning: %s.", study->warning[k].text).text, WARNING_INK);
    panel_mean(&page, "Mean velocity, in each run's wall units", &list, WALL_UNITS);
    total_stress(&page, &list);
    panel_history(&page, &list);
    for (int c = X; c <= Z; c++)
        panel_rms(&page, format("Fluctuations of %c", "uvw"[c]).text, &list, c,
                  units_of_rms(study));
    panel_spectra(&page, &list, X, false, 0.5);
    panel_spectra(&page, &list, X, true, 0.5);
    page_write(file, &page, "Runs compared", "");
}

void compare_runs(const Settings *settings) {
    static Study study;
    read_study(&study, settings);
    folder_make(settings->out);
    Draft draft = draft_begin(settings->out, "compare.svg");
    write_picture(draft.file, &study);
    draft_commit(&draft);
    draft = draft_begin(settings->out, "compare.dat");
    write_table(draft.file, &study);
    draft_commit(&draft);
    write_table(stdout, &study);
    for (int k = 0; k < study.count; k++)
        record_free(&study.run[k]);
}
