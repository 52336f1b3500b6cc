#include "report/record.h"

/* ---- The summary ---- */

static SummaryEntry *find_entry(const RunRecord *run, const char *key) {
    for (int k = 0; k < run->entries; k++)
        if (strcmp(run->entry[k].key, key) == 0)
            return &run->entry[k];
    return NULL;
}

double summary_number(const RunRecord *run, const char *key) {
    const SummaryEntry *entry = find_entry(run, key);
    return entry ? entry->number : (double)NAN;
}

const char *summary_text(const RunRecord *run, const char *key) {
    const SummaryEntry *entry = find_entry(run, key);
    return entry ? entry->text : "";
}

bool summary_is(const RunRecord *run, const char *key, const char *text) {
    return strcmp(summary_text(run, key), text) == 0;
}

bool has_warning(const RunRecord *run, const char *code) {
    return strstr(format(" %s ", summary_text(run, "warning_codes")).text,
                  format(" %s ", code).text);
}

bool is_folded(const RunRecord *run) {
    return !(fabs(summary_number(run, "wall_speed")) > 0);
}

double stress_ratio(const RunRecord *run) {
    return summary_number(run, "tau_upper") / summary_number(run, "tau_lower");
}

void summary_set(RunRecord *run, const char *key, const char *text, bool quoted) {
    SummaryEntry *entry = find_entry(run, key);
    if (entry) {
        free(entry->text);
    } else {
        run->entry = resized(run->entry, (size_t)run->entries + 1, sizeof(SummaryEntry));
        entry = &run->entry[run->entries++];
    }
    char *end;
    const double number = strtod(text, &end);
    const size_t size = strlen(text) + 1;
    *entry = (SummaryEntry){.text = memcpy(resized(NULL, size, 1), text, size),
                            .quoted = quoted,
                            .number = quoted || end == text ? (double)NAN : number};
    snprintf(entry->key, sizeof entry->key, "%s", key);
}

void summary_set_number(RunRecord *run, const char *key, double number) {
    summary_set(run, key, isfinite(number) ? format("%.15g", number).text : "", false);
}

void summary_write(FILE *file, const RunRecord *run) {
    for (int k = 0; k < run->entries; k++) {
        const SummaryEntry *entry = &run->entry[k];
        const char *quote = entry->quoted ? "\"" : "";
        fprintf(file, "%s\n  \"%s\": %s", k == 0 ? "{" : ",", entry->key, quote);
        write_escaped(file, JSON, entry->quoted || *entry->text ? entry->text : "null");
        fputs(quote, file);
    }
    fputs("\n}\n", file);
}

/* ---- From a folder ---- */

/* Ends the text at the first of those characters, and returns where it goes on. */
static char *cut_at(char *text, const char *characters) {
    text += strcspn(text, characters);
    if (*text)
        *text++ = '\0';
    return text;
}

/* Inside a string, every release escapes a quote as \u0022. So each " begins or ends a string. */
static void read_entries(RunRecord *run, char *json) {
    for (char *key = cut_at(json, "\""); *key; key = cut_at(json, "\"")) {
        char *value = cut_at(key, "\"");
        value += strspn(value, ": ");
        const bool quoted = *value == '"';
        json = quoted ? cut_at(++value, "\"") : cut_at(value, ",\r\n}");
        summary_set(run, key, quoted || strcmp(value, "null") != 0 ? value : "", quoted);
    }
}

/* Releases up to 1.2.0 wrote no warning_codes. The two codes that `make paper` shows are recovered
 * from the text of those releases' warnings. */
static void add_codes_of_old_release(RunRecord *run) {
    const char *words = summary_text(run, "warnings");
    const Text codes = format("%s %s", strstr(words, "still drifting") ? "drifting" : "",
                              strstr(words, "The box is too") ? "small-box" : "");
    summary_set(run, "warning_codes", codes.text, true);
}

RunRecord record_read_summary(const char *folder) {
    RunRecord run = {.folder = format("%s", folder)};
    char *json = read_whole_file(format("%s/summary.json", folder).text);
    read_entries(&run, json);
    free(json);
    if (!find_entry(&run, "warning_codes"))
        add_codes_of_old_release(&run);
    return run;
}

/* `needed` lists the columns that every release wrote, and that a reader may rely on. */
static Columns read_table(const char *folder, const char *name, const char *needed) {
    const Text path = format("%s/%s", folder, name);
    const Columns table = columns_read(path.text);
    Text list = format("%s", needed);
    for (const char *column = strtok(list.text, " "); column; column = strtok(NULL, " "))
        if (table.rows > 0 && !column_named(&table, column))
            fail("%s has no column %s. Write the file again with --resume", path.text, column);
    return table;
}

static void check_profile_is_whole(const RunRecord *run) {
    const double *y = column_named(&run->profile, "y");
    const double top = is_folded(run) ? 1 : 2;
    if (y && !(y[0] == 0 && fabs(y[run->profile.rows - 1] - top) < 1e-9))
        fail("%s/profile.dat does not run from y = 0 to %g. Write the file again with --resume",
             run->folder.text, top);
}

RunRecord record_read(const char *folder) {
    RunRecord run = record_read_summary(folder);
    run.profile = read_table(folder, "profile.dat", "y y+ U+ U psi up uu vv ww tau_total");
    run.history = read_table(folder, "history.dat", "time u_tau_force");
    run.spectrum[0] = read_table(folder, "spectrum_x.dat", "y k uu vv ww");
    run.spectrum[1] = read_table(folder, "spectrum_z.dat", "y k uu vv ww");
    check_profile_is_whole(&run);
    return run;
}

void record_free(RunRecord *run) {
    for (int k = 0; k < run->entries; k++)
        free(run->entry[k].text);
    free(run->entry);
    columns_free(&run->profile);
    columns_free(&run->history);
    columns_free(&run->spectrum[0]);
    columns_free(&run->spectrum[1]);
    *run = (RunRecord){0};
}
