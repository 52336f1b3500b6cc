#include "io/options.h"

#include "les/grid.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const char *law_name(int index) { return enwm_law_at(index) ? enwm_law_at(index)->name : NULL; }

/* Reads a number that is spelt with `allowed` alone, which keeps out nan, inf and hexadecimals.
 * Returns what follows it, or NULL. */
static const char *read_number(const char *text, const char *allowed, double *value) {
    char *end;
    errno = 0;
    *value = strtod(text, &end);
    return end > text && end <= text + strspn(text, allowed) && errno == 0 ? end : NULL;
}

static bool in_range(const Option *option, double value) {
    return value >= option->least && value <= option->most;
}

static bool parse_real(const Option *option, const char *text, double *value) {
    const char *rest = read_number(text, "+-.0123456789eE", value);
    if (option->kind == LENGTH && strcmp(rest ? rest : text, "pi") == 0) {
        *value = rest ? *value * PI : PI;
        rest = "";
    }
    if (rest && !*rest && in_range(option, *value)) return true;
    return fail("--%s takes a number from %g to %g, with a point for decimals%s, not '%s'",
                option->name, option->least, option->most,
                option->kind == LENGTH ? ", or a multiple of pi such as 0.5pi" : "", text);
}

static bool parse_integers(const Option *option, const char *text, int *value) {
    const int size = option->kind == TRIPLE ? 3 : 1;
    const char *rest = text;
    for (int count = 1; count <= size; count++) {
        double number;
        rest = read_number(rest, "+-0123456789", &number);
        if (!rest || !in_range(option, number)) break;
        for (int k = count - 1; k < size; k++) value[k] = (int)number;
        if (!*rest && (count == 1 || count == size)) return true;
        if (*rest++ != ',') break;
    }
    return fail("--%s takes a whole number from %.0f to %.0f%s, not '%s'", option->name,
                option->least, option->most, size > 1 ? ", or three as NX,NY,NZ" : "", text);
}

static void list_choices(FILE *file, const Option *option) {
    for (int k = 0; option->choice(k); k++) fprintf(file, "%s%s", k ? ", " : "", option->choice(k));
}

static bool parse_choice(const Option *option, const char *text, int *value) {
    for (*value = 0; option->choice(*value); ++*value)
        if (strcmp(text, option->choice(*value)) == 0) return true;
    fprintf(stderr, "error: --%s takes one of ", option->name);
    list_choices(stderr, option);
    fprintf(stderr, ", not '%s'\n", text);
    return false;
}

static bool parse_text(const Option *option, const char *text, const char **value) {
    if (!*text || strlen(text) >= MAX_PATH)
        return fail("--%s takes a name of 1 to %d bytes", option->name, MAX_PATH - 1);
    int slot = 0;
    while (option->kind == TEXTS && slot < MAX_TEXTS && value[slot]) slot++;
    if (slot == MAX_TEXTS) return fail("--%s may be given %d times at most", option->name, slot);
    value[slot] = text;
    return true;
}

bool option_parse(const Option *option, void *target, const char *text) {
    void *value = (char *)target + option->offset;
    switch (option->kind) {
    case FLAG: return *(bool *)value = true;
    case INTEGER:
    case TRIPLE: return parse_integers(option, text, value);
    case REAL:
    case LENGTH: return parse_real(option, text, value);
    case CHOICE: return parse_choice(option, text, value);
    default: return parse_text(option, text, value);
    }
}

enum { MAX_NAME = 32 };

/* Levenshtein's distance: the fewest insertions, deletions and replacements. */
static int edit_distance(const char *a, const char *b) {
    int row[MAX_NAME], length = (int)strlen(b);
    for (int j = 0; j < MAX_NAME; j++) row[j] = j;
    for (; *a; a++)
        for (int j = 1, diagonal = row[0]++; j <= length; j++) {
            const int replace = diagonal + (*a != b[j - 1]);
            const int skip = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < skip ? replace : skip;
        }
    return row[length];
}

static const Option *find_option(const Option *table, const char *argument) {
    const int dashes = (int)strspn(argument, "-"), length = (int)strcspn(argument, "=");
    char name[MAX_NAME];
    snprintf(name, sizeof name, "%.*s", length - dashes, argument + dashes);
    const Option *nearest = NULL;
    int least = 3;
    for (const Option *option = table; option->name; option++) {
        int distance = edit_distance(name, option->name);
        if (distance == 0 && dashes == 2) return option;
        if (distance > 1 && *name && strncmp(name, option->name, strlen(name)) == 0) distance = 1;
        if (distance < least) {
            least = distance;
            nearest = option;
        }
    }
    if (nearest) fail("unknown option '%.*s'. Did you mean --%s?", length, argument, nearest->name);
    else fail("unknown option '%.*s'. See --help", length, argument);
    return NULL;
}

bool options_parse(const Option *table, void *target, int argc, const char *const *argv,
                   OptionSet *given) {
    for (const Option *option = table; option->name; option++)
        if (option->fallback && !option_parse(option, target, option->fallback)) return false;
    for (int k = 0; k < argc; k++) {
        const Option *option = find_option(table, strcmp(argv[k], "-h") ? argv[k] : "--help");
        if (!option) return false;
        const char *equals = strchr(argv[k], '='), *text = equals ? equals + 1 : "";
        if (option->kind == FLAG && equals) return fail("--%s takes no value", option->name);
        if (option->kind != FLAG && !equals) {
            if (k + 1 == argc || strncmp(argv[k + 1], "--", 2) == 0)
                return fail("--%s needs a value: --%s %s", option->name, option->name,
                            option->placeholder);
            text = argv[++k];
        }
        if (!option_parse(option, target, text)) return false;
        *given |= (OptionSet)1 << (option - table);
    }
    return true;
}

bool option_given(const Option *table, OptionSet given, const char *name) {
    for (int k = 0; table[k].name; k++)
        if (strcmp(table[k].name, name) == 0) return given >> k & 1;
    return false;
}

void options_help(const Option *table) {
    for (const Option *option = table; option->name; option++) {
        printf("  --%s %-*s %s", option->name, 16 - (int)strlen(option->name), option->placeholder,
               option->help);
        if (option->kind == CHOICE) list_choices(stdout, option);
        if (option->fallback) printf(" [%s]", option->fallback);
        putchar('\n');
    }
}

const char *option_format(const Option *option, const void *target, int index, OptionText buffer) {
    const void *value = (const char *)target + option->offset;
    const int *integer = value;
    if (index >= (option->kind == TEXTS ? MAX_TEXTS : 1)) return NULL;
    switch (option->kind) {
    case FLAG: return *(const bool *)value ? "true" : NULL;
    case INTEGER:
        snprintf(buffer, sizeof(OptionText), "%d", *integer);
        return in_range(option, *integer) ? buffer : NULL;
    case TRIPLE:
        snprintf(buffer, sizeof(OptionText), "%d,%d,%d", integer[0], integer[1], integer[2]);
        return buffer;
    case REAL:
    case LENGTH:
        for (int digits = 15; digits <= 17; digits++) {
            snprintf(buffer, sizeof(OptionText), "%.*g", digits, *(const double *)value);
            if (strtod(buffer, NULL) == *(const double *)value) break;
        }
        return in_range(option, *(const double *)value) ? buffer : NULL;
    case CHOICE: return option->choice(*integer);
    default: return ((const char *const *)value)[index];
    }
}
