#include "io/compare.h"

#include "util/plot.h"

#include <limits.h>

/* ---- Reading a run back ---- */

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        fail("out of memory. Free some");
    return memory;
}

/* The whole file, or an empty text if it is missing. */
static char *read_file(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file && errno == ENOENT)
        return allocate(0, 1);
    const long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    char *text = size < 0 || size == LONG_MAX ? NULL : allocate((size_t)size, 1);
    if (!text || fseek(file, 0, SEEK_SET) != 0 ||
        fread(text, 1, (size_t)size, file) != (size_t)size)
        fail("cannot read %s: %s. Check the folder", path, strerror(errno));
    fclose(file);
    return text;
}

/* Returns the number of values in the line, or −1 if it holds something else. */
static int read_row(char *line, StoredTable *table) {
    for (int count = 0;; count++) {
        char *end;
        const double value = strtod(line, &end);
        if (end == line)
            return line[strspn(line, " \r")] == '\0' ? count : -1;
        if (count < MOST_COLUMNS)
            table->column[count][table->rows] = value;
        line = end;
    }
}

StoredTable stored_table(const StoredRun *run, const char *name) {
    const Text path = format("%s/%s", run->folder.text, name);
    char *text = read_file(path.text);
    size_t lines = 0;
    for (const char *letter = text; *letter; letter++)
        lines += *letter == '\n';
    StoredTable table = {.rows = 0};
    for (int c = 0; c < MOST_COLUMNS; c++)
        table.column[c] = allocate(lines, sizeof(double));

    int columns = 0;
    for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
        const int count = *line == '#' ? 0 : read_row(line, &table);
        if (count == 0)
            continue;
        if (count < 0 || (columns > 0 && count != columns))
            fail("row %d of %s is damaged. Write the file again with --resume", table.rows + 1,
                 path.text);
        columns = count;
        table.rows++;
    }
    free(text);
    return table;
}

StoredRun stored_run(const char *folder) {
    StoredRun run = {.folder = format("%s", folder)};
    run.summary = read_file(format("%s/summary.json", folder).text);
    run.profile = stored_table(&run, "profile.dat");
    for (int c = X; c <= Z; c++) {
        run.rms[c] = allocate((size_t)run.profile.rows, sizeof(double));
        for (int row = 0; row < run.profile.rows; row++)
            run.rms[c][row] = sqrt(run.profile.column[COLUMN_UU + c][row]);
    }
    return run;
}

void stored_table_free(StoredTable *table) {
    for (int c = 0; c < MOST_COLUMNS; c++)
        free(table->column[c]);
}

void stored_run_free(StoredRun *run) {
    free(run->summary);
    stored_table_free(&run->profile);
    for (int c = X; c <= Z; c++)
        free(run->rms[c]);
}

/* The summary is flat, and its strings hold no bare quotes. */
Text stored_text(const StoredRun *run, const char *key) {
    const Text quoted = format("\"%s\":", key);
    const char *value = strstr(run->summary, quoted.text);
    if (!value)
        return (Text){""};
    value += strlen(quoted.text);
    value += strspn(value, " ");
    if (*value == '"')
        return format("%.*s", (int)strcspn(value + 1, "\""), value + 1);
    return *value == 'n' ? (Text){""} : format("%.*s", (int)strcspn(value, ",\r\n}"), value);
}

Text stored_status(const char *folder) {
    const StoredRun run = {.summary = read_file(format("%s/summary.json", folder).text)};
    const Text status = stored_text(&run, "status");
    free(run.summary);
    return status;
}

double stored_number(const StoredRun *run, const char *key) {
    const Text text = stored_text(run, key);
    return *text.text ? strtod(text.text, NULL) : (double)NAN;
}

ProfileErrors stored_errors(const StoredRun *run, const Reference *reference) {
    double *const *column = run->profile.column;
    const double *variance[] = {column[COLUMN_UU], column[COLUMN_VV], column[COLUMN_WW]};
    return reference_errors(reference, run->profile.rows, column[COLUMN_Y], column[COLUMN_U],
                            variance);
}

/* ---- A study: the runs to compare, and what tells them apart ---- */

typedef struct {
    int count;
    StoredRun run[MAX_TEXTS];
    Text label[MAX_TEXTS];
    Reference reference;
} Study;

/* A run's setting, in a few digits. A release that lacked the flag had its older value. */
static Text setting_of(const StoredRun *run, const Option *option) {
    Text value = stored_text(run, option_key(option).text);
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

/* Whether every run has the value that its model has by itself. */
static bool follows_the_model(const Study *study, const Option *option) {
    for (const StoredRun *run = study->run; run < study->run + study->count; run++) {
        Settings plain =
            settings_of_model(stored_text(run, "model").text, stored_number(run, "wall_speed"));
        Text usual = option_format(option, &plain, 0);
        if (option->kind == REAL)
            usual = format("%.6g", strtod(usual.text, NULL));
        if (strcmp(setting_of(run, option).text, usual.text) != 0)
            return false;
    }
    return true;
}

/* A label leaves out how a run was started, and what other settings imply. */
static bool tells_apart(const Study *study, const Option *option) {
    const bool of_the_start =
        strstr(option->name, "start") && strcmp(option->name, "span-start") != 0;
    if (option->lifetime != WHOLE_RUN || of_the_start || !differs(study, option))
        return false;
    if (strcmp(option->name, "nu") == 0)
        return !differs(study, option_named(OPTIONS, "re-tau"));
    return strcmp(option->name, "model") == 0 || !follows_the_model(study, option);
}

/* Runs that are alike in those settings go by their folders too. */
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
    }
}

static ReferenceTarget flow_of(const StoredRun *run) {
    const double wall_speed = stored_number(run, "wall_speed");
    return (ReferenceTarget){stored_number(run, "re_tau"), stored_number(run, "nu"),
                             isnan(wall_speed) ? 0 : wall_speed, stored_number(run, "lx"),
                             stored_number(run, "lz")};
}

/* The references must be of the first run's flow. */
static void read_study(Study *study, const Settings *settings) {
    for (; study->count < MAX_TEXTS && settings->compare[study->count]; study->count++) {
        const char *folder = settings->compare[study->count];
        StoredRun *run = &study->run[study->count];
        *run = stored_run(folder);
        if (!(stored_number(run, "nu") > 0))
            fail("%s has no summary.json of a run. Check the folder after --compare", folder);
        if (run->profile.rows == 0)
            fail(
                "the run in %s has no statistics. Resume it past its --stats-start, or leave it out",
                folder);
    }
    label_runs(study);
    const ReferenceTarget flow = flow_of(&study->run[0]);
    read_references(&study->reference, settings, &flow);
}

/* ---- The table ---- */

static bool has_reference(const Study *study, const StoredRun *run) {
    const ReferenceTarget first = flow_of(&study->run[0]);
    const ReferenceTarget own = flow_of(run);
    return study->reference.known && fabs(own.nu / first.nu - 1) < 0.01 &&
           own.wall_speed == first.wall_speed;
}

/* Without a --reference, a run's errors are those that it found itself. */
static void write_errors(FILE *file, const Study *study, const StoredRun *run) {
    enum { ERRORS = 7 };
    static const char *const KEYS[ERRORS] = {"u_tau_wall", "u_tau_force", "mean", "outer",
                                             "urms",       "vrms",        "wrms"};
    const ProfileErrors profile = stored_errors(run, &study->reference);
    const double u_tau = study->reference.flow.u_tau;
    const double errors[ERRORS] = {stored_number(run, "u_tau_wall") / u_tau - 1,
                                   stored_number(run, "u_tau_force") / u_tau - 1,
                                   profile.mean,
                                   profile.outer,
                                   profile.rms[X],
                                   profile.rms[Y],
                                   profile.rms[Z]};
    const Settings defaults = settings_of_model(stored_text(run, "model").text, 0);
    const bool slips = wall_model(defaults.setup.wall.model)->stress != NULL;
    for (int e = 0; e < ERRORS; e++) {
        const double own = study->reference.known
                               ? (double)NAN
                               : stored_number(run, format("error_%s", KEYS[e]).text);
        const double error = has_reference(study, run) ? errors[e] : own;
        const bool is_slip = slips && strcmp(KEYS[e], "mean") == 0;
        fprintf(file, " % .5f", isnan(error) || is_slip ? (double)NAN : error);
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
        const StoredRun *run = &study->run[k];
        const double seconds = stored_number(run, "seconds_per_step");
        const double steps_per_time = stored_number(run, "steps_done") / stored_number(run, "time");
        fprintf(file, "%d %.6f %.6f", k + 1, stored_number(run, "u_tau_wall"),
                stored_number(run, "u_tau_wall_err"));
        fprintf(file, " %.6f %.6f", stored_number(run, "u_tau_force"),
                stored_number(run, "u_tau_force_err"));
        write_errors(file, study, run);
        fprintf(file, " %5.4g %7.0f %.3g %.3g\n", stored_number(run, "stats_time"),
                stored_number(run, "points"), seconds,
                seconds * stored_number(run, "threads") * steps_per_time);
    }
}

/* ---- The picture. Run k has the colour k ---- */

_Static_assert((int)BLACK >= (int)MAX_TEXTS, "each run needs a colour of its own");

/* The mean velocity, each run in its own wall units. */
static void plot_means(FILE *file, int panel, const Study *study) {
    const ReferenceFlow *flow = &study->reference.flow;
    const Curve *reference = &study->reference.curve[REF_U];
    Scale y_plus = {"y⁺", LOG, 0.5, 1, 1};
    Scale U_plus = {"U⁺", LINEAR, 0, 0, 1};
    for (const StoredRun *run = study->run; run < study->run + study->count; run++) {
        widen(&y_plus, run->profile.column[COLUMN_Y_PLUS], run->profile.rows);
        widen(&U_plus, run->profile.column[COLUMN_U_PLUS], run->profile.rows);
    }
    y_plus.low = 0.5;
    Plot plot =
        plot_axes(file, panel, "Mean velocity, in each run's wall units", y_plus, U_plus, TOP_LEFT);
    plot.x.unit = 1 / flow->re_tau;
    plot.y.unit = flow->u_tau;
    plot_line(&plot, NULL, reference->count, reference->y, reference->value, BLACK, BAND);
    plot.x.unit = plot.y.unit = 1;
    for (int k = 0; k < study->count; k++) {
        const StoredTable *profile = &study->run[k].profile;
        plot_line(&plot, NULL, profile->rows, profile->column[COLUMN_Y_PLUS],
                  profile->column[COLUMN_U_PLUS], (Colour)k, SOLID);
    }
}

/* The rms of component c, or with no such component the total stress. They are in outer units, so
 * that no choice of u_τ can flatter a run. */
static void plot_profiles(FILE *file, int panel, const Study *study, int c) {
    const bool is_rms = c <= Z;
    const double *values[MAX_TEXTS];
    Scale y = {"y", LINEAR, 0, 1, 1};
    Scale scale = {is_rms ? "rms / bulk velocity" : "1000 τ / bulk velocity²", LINEAR, 0, 0,
                   is_rms ? 1 : 1e-3};
    const Curve *reference = &study->reference.curve[REF_U_RMS + (is_rms ? c : X)];
    if (is_rms)
        widen(&scale, reference->value, reference->count);
    for (int k = 0; k < study->count; k++) {
        const StoredTable *profile = &study->run[k].profile;
        values[k] = is_rms ? study->run[k].rms[c] : profile->column[COLUMN_TOTAL];
        widen(&scale, values[k], profile->rows);
        y.high = fmax(y.high, profile->column[COLUMN_Y][profile->rows - 1]);
    }
    const Text title =
        is_rms ? format("Fluctuations of %c", "uvw"[c]) : format("Total shear stress");
    Plot plot = plot_axes(file, panel, title.text, y, scale, TOP_RIGHT);
    if (is_rms) {
        plot_line(&plot, NULL, reference->count, reference->y, reference->value, BLACK, BAND);
    } else if (study->reference.known) {
        const ReferenceFlow *flow = &study->reference.flow;
        plot_line(&plot, NULL, 2, (double[]){0, 2},
                  (double[]){flow->u_tau * flow->u_tau, flow->tau_upper}, BLACK, BAND);
    }
    for (int k = 0; k < study->count; k++) {
        const StoredTable *profile = &study->run[k].profile;
        plot_line(&plot, NULL, profile->rows, profile->column[COLUMN_Y], values[k], (Colour)k,
                  SOLID);
    }
}

/* The friction velocity that the flow feels, in the course of time. The steps are thinned by
 * taking their means. */
static void plot_histories(FILE *file, int panel, const Study *study) {
    enum { TIME_COLUMN = 0, FORCE_COLUMN = 4, POINTS = 200 };
    double time[MAX_TEXTS][POINTS] = {{0}}, u_tau[MAX_TEXTS][POINTS] = {{0}};
    int points[MAX_TEXTS];
    Scale across = {"time", LINEAR, 0, 0, 1};
    Scale up = {"u_τ from the force", LINEAR, 0, 0, 1};
    for (int k = 0; k < study->count; k++) {
        StoredTable history = stored_table(&study->run[k], "history.dat");
        const int span = history.rows / POINTS + 1;
        points[k] = history.rows / span;
        for (int row = 0; row < points[k] * span; row++) {
            time[k][row / span] += history.column[TIME_COLUMN][row] / span;
            u_tau[k][row / span] += history.column[FORCE_COLUMN][row] / span;
        }
        stored_table_free(&history);
        across.high = fmax(across.high, stored_number(&study->run[k], "time"));
        widen(&up, u_tau[k], points[k]);
    }
    const double level = study->reference.flow.u_tau;
    widen(&up, &level, 1);
    Plot plot = plot_axes(file, panel, "Friction velocity", across, up, BOTTOM_RIGHT);
    plot_line(&plot, NULL, 2, (double[]){0, across.high}, (double[]){level, level}, BLACK, BAND);
    for (int k = 0; k < study->count; k++)
        plot_line(&plot, NULL, points[k], time[k], u_tau[k], (Colour)k, SOLID);
}

/* Of u at y = 0.5. A line's energy is divided by the lines' spacing, which differs
 * between boxes. */
static void plot_spectra(FILE *file, int panel, const Study *study, bool spanwise) {
    enum { HEIGHT_COLUMN, K_COLUMN, UU_COLUMN };
    const Scale across = {spanwise ? "k_z" : "k_x", LOG, 0.2, 200, 1};
    const Scale up = {"energy per unit of k", LOG, 1e-8, 1e-2, 1};
    const Text title = format("Spectra of u along %c at y = 0.5", spanwise ? 'z' : 'x');
    Plot plot = plot_axes(file, panel, title.text, across, up, BOTTOM_LEFT);
    for (int s = 0; s < study->reference.spectra; s++) {
        const ReferenceSpectrum *reference = &study->reference.spectrum[s];
        plot.y.unit = reference->k[1];
        if (reference->spanwise == spanwise && fabs(reference->y - 0.5) < 0.1)
            plot_line(&plot, NULL, reference->count, reference->k, reference->energy[X], BLACK,
                      BAND);
    }
    for (int k = 0; k < study->count; k++) {
        StoredTable table =
            stored_table(&study->run[k], spanwise ? "spectrum_z.dat" : "spectrum_x.dat");
        for (int row = 0; row < table.rows; row++)
            if (table.column[HEIGHT_COLUMN][row] != 0.5)
                table.column[UU_COLUMN][row] = NAN; /* which is not drawn */
        plot.y.unit = 2 * M_PI / stored_number(&study->run[k], spanwise ? "lz" : "lx");
        plot_line(&plot, NULL, table.rows, table.column[K_COLUMN], table.column[UU_COLUMN],
                  (Colour)k, SOLID);
        stored_table_free(&table);
    }
}

static void write_picture(FILE *file, const Study *study) {
    enum { PANELS = 8, STRESS = 3, MARGIN = 20, LINE_HEIGHT = 24 };
    const int foot = svg_foot_top(PANELS);
    svg_begin(file, PANELS, LINE_HEIGHT * (study->count + 2), "Runs compared");
    for (int k = 0; k < study->count; k++)
        svg_key(file, MARGIN, foot + LINE_HEIGHT * (k + 1), study->label[k].text, (Colour)k, SOLID);
    if (study->reference.known)
        svg_key(file, MARGIN, foot + LINE_HEIGHT * (study->count + 1), "reference", BLACK, BAND);
    plot_means(file, 0, study);
    plot_profiles(file, 1, study, STRESS);
    plot_histories(file, 2, study);
    for (int c = X; c <= Z; c++)
        plot_profiles(file, 3 + c, study, c);
    plot_spectra(file, 6, study, false);
    plot_spectra(file, 7, study, true);
    svg_end(file, NULL);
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
        stored_run_free(&study.run[k]);
}
