#include "util/columns.h"

#include "util/table.h"

static bool is_missing(const char *path) {
    return access(path, F_OK) != 0 && errno == ENOENT;
}

char *read_whole_file(const char *path) {
    return is_missing(path) ? memset(resized(NULL, 0, 1), 0, 1) : read_text(path);
}

static double *find_column(const Columns *table, const char *name) {
    for (int c = 0; c < table->count; c++)
        if (strcmp(table->column[c].name, name) == 0)
            return table->column[c].value;
    return NULL;
}

static double *add_column(Columns *table, const char *name, const char *style) {
    table->column = resized(table->column, (size_t)table->count + 1, sizeof(Column));
    Column *column = &table->column[table->count++];
    snprintf(column->name, sizeof column->name, "%.*s", (int)sizeof column->name - 1, name);
    snprintf(column->style, sizeof column->style, "%s", style);
    column->value = resized(NULL, (size_t)table->rows, sizeof(double));
    return memset(column->value, 0, (size_t)table->rows * sizeof(double));
}

double *column_to_fill(Columns *table, const char *name, const char *style) {
    double *value = find_column(table, name);
    return value ? value : add_column(table, name, style);
}

const double *column_named(const Columns *table, const char *name) {
    return find_column(table, name);
}

void columns_free(Columns *table) {
    for (int c = 0; c < table->count; c++)
        free(table->column[c].value);
    free(table->column);
    *table = (Columns){0};
}

void columns_write(FILE *file, const Columns *table) {
    fprintf(file, "%s#", table->comment.text);
    for (int c = 0; c < table->count; c++)
        fprintf(file, " %s", table->column[c].name);
    for (int row = 0; row < table->rows; row++)
        for (int c = 0; c < table->count; c++) {
            fputc(c == 0 ? '\n' : ' ', file);
            fprintf(file, table->column[c].style, table->column[c].value[row]);
        }
    fputc('\n', file);
}

Columns columns_read(const char *path) {
    Columns table = {0};
    if (is_missing(path))
        return table;
    TableReader file = table_open(path, format("%s is damaged", path).text);
    const bool is_cut = *file.text && file.text[strlen(file.text) - 1] != '\n';
    while (table_next_row(&file)) {
        for (int c = 0; table.rows == 0 && c < file.columns && c < file.names.count; c++)
            add_column(&table, file.names.text[c], "%.15g");
        if (file.names.count != file.columns || (is_cut && !*file.unread))
            fail("row %ld of %s is damaged. Write the file again with --resume", file.rows, path);
        for (int c = 0; c < table.count; c++) {
            Column *column = &table.column[c];
            column->value = resized(column->value, (size_t)table.rows + 1, sizeof(double));
            column->value[table.rows] = table_number(&file, c);
        }
        table.rows++;
    }
    table_close(&file);
    return table;
}
