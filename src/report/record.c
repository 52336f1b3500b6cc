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
    return entry && entry->text ? entry->text : "";
}

bool summary_is(const RunRecord *run, const char *key, const char *text) {
    return strcmp(summary_text(run, key), text) == 0;
}

/* The entry of that key, with its value unknown. */
static SummaryEntry *cleared_entry(RunRecord *run, const char *key) {
    SummaryEntry *entry = find_entry(run, key);
    if (entry) {
        free(entry->text);
    } else {
        run->entry = resized(run->entry, (size_t)run->entries + 1, sizeof(SummaryEntry));
        entry = &run->entry[run->entries++];
    }
    *entry = (SummaryEntry){.number = NAN};
    snprintf(entry->key, sizeof entry->key, "%s", key);
    return entry;
}

void summary_set_number(RunRecord *run, const char *key, double number) {
    cleared_entry(run, key)->number = isfinite(number) ? number : (double)NAN;
}

void summary_set_truth(RunRecord *run, const char *key, bool truth) {
    SummaryEntry *entry = cleared_entry(run, key);
    entry->number = truth;
    entry->is_truth = true;
}

void summary_set_text(RunRecord *run, const char *key, const char *text) {
    SummaryEntry *entry = cleared_entry(run, key);
    if (text)
        entry->text = memcpy(resized(NULL, strlen(text), 1), text, strlen(text) + 1);
}

void summary_write(FILE *file, const RunRecord *run) {
    for (int k = 0; k < run->entries; k++) {
        const SummaryEntry *entry = &run->entry[k];
        fprintf(file, "%s\n  \"%s\": ", k == 0 ? "{" : ",", entry->key);
        if (entry->text) {
            fputc('"', file);
            write_escaped(file, JSON, entry->text);
            fputc('"', file);
        } else if (entry->is_truth) {
            fputs(entry->number == 1 ? "true" : "false", file);
        } else {
            fputs(isnan(entry->number) ? "null" : exact_text(entry->number).text, file);
        }
    }
    fputs("\n}\n", file);
}

/* Ends the text at the first of those characters, and returns where it goes on. */
static char *cut_at(char *text, const char *characters) {
    text += strcspn(text, characters);
    if (*text)
        *text++ = '\0';
    return text;
}

/* A value in the style of fill_in(), such as ".1f%". Empty if it is unknown. */
static Text styled(const RunRecord *run, const char *key, const char *style) {
    const double number = summary_number(run, key);
    if (isnan(number))
        return format("%s", summary_text(run, key));
    if (strchr(style, '%'))
        return format(format("%%%s%%", style).text, 100 * number);
    return format(format("%%%s", *style ? style : "g").text, number);
}

Text fill_in(const RunRecord *run, const char *sentence) {
    Text copy = format("%s", sentence);
    Text filled = {""};
    for (char *rest = copy.text; *rest;) {
        const char *words = rest;
        char *key = cut_at(rest, "{");
        rest = cut_at(key, "}");
        const char *style = cut_at(key, ":");
        const Text value = styled(run, key, style);
        if (*key && !*value.text)
            return (Text){""};
        filled = format("%s%s%s", filled.text, words, value.text);
    }
    return filled;
}

bool is_folded(const RunRecord *run) {
    return !(fabs(summary_number(run, "wall_speed")) > 0);
}

ChannelFlow flow_of_record(const RunRecord *run) {
    ChannelFlow flow = {
        .nu = summary_number(run, "nu"),
        .wall_speed = is_folded(run) ? 0 : summary_number(run, "wall_speed"),
        .roughness = summary_number(run, "roughness"),
        .force = NAN,
        .bulk = 1,
        .pulse = summary_number(run, "pulse"),
        .pulse_period = summary_number(run, "pulse_period"),
        .span_force = summary_number(run, "span_force"),
        .re_tau = summary_number(run, "re_tau"),
        .u_tau = summary_number(run, "u_tau_wall"),
        .tau_upper = summary_number(run, "tau_upper"),
    };
    if (summary_is(run, "forcing", "gradient"))
        flow_hold_force(&flow, summary_number(run, "force"));
    return flow;
}

/* ---- From a folder ---- */

/* Inside a string, every release escapes a quote as \u0022. So each " begins or ends a string. */
RunRecord record_read_summary(const char *folder) {
    RunRecord run = {.folder = format("%s", folder)};
    char *json = read_whole_file(format("%s/summary.json", folder).text);
    char *rest = json;
    for (char *key = cut_at(rest, "\""); *key; key = cut_at(rest, "\"")) {
        char *value = cut_at(key, "\"");
        value += strspn(value, ": ");
        rest = value;
        if (*value == '"') {
            rest = cut_at(value + 1, "\"");
            summary_set_text(&run, key, value + 1);
        } else if (*value == 't' || *value == 'f') {
            summary_set_truth(&run, key, *value == 't');
        } else if (*value != 'n') {
            summary_set_number(&run, key, strtod(value, NULL));
        }
    }
    free(json);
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

static void map_free(const Map *map) {
    free(map->value);
    free(map->edge[0]);
    free(map->edge[1]);
}

void record_free(RunRecord *run) {
    for (int k = 0; k < run->entries; k++)
        free(run->entry[k].text);
    free(run->entry);
    columns_free(&run->profile);
    columns_free(&run->history);
    columns_free(&run->spectrum[0]);
    columns_free(&run->spectrum[1]);
    map_free(&run->section);
    map_free(&run->wall_plane);
    *run = (RunRecord){0};
}
