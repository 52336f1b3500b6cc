#include "io/options.h"
#include "les/grid.h"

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

static Text list_choices(const Option *option) {
    Text list = {""};
    for (int k = 0; option->choice && option->choice(k); k++)
        list = format("%s%s%s", list.text, k ? ", " : "", option->choice(k));
    return list;
}

static bool parse_choice(const Option *option, const char *text, int *value) {
    for (*value = 0; option->choice(*value); ++*value)
        if (strcmp(text, option->choice(*value)) == 0) return true;
    return fail("--%s takes one of %s, not '%s'", option->name, list_choices(option).text, text);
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

/* How many letters are left of a name when its common start and end with another are taken off. */
static int distance(const char *name, const char *other) {
    int start = 0, end = (int)strlen(name), other_end = (int)strlen(other);
    while (start < end && name[start] == other[start]) start++;
    for (; end > start && other_end > start && name[end - 1] == other[other_end - 1]; end--)
        other_end--;
    return start > 0 && !name[start] ? other_end > start
                                     : (end > other_end ? end : other_end) - start;
}

static const Option *find_option(const Option *table, const char *argument) {
    const Text word = format("%.*s", (int)strcspn(argument, "="), argument);
    const char *name = word.text + strspn(word.text, "-");
    const Option *nearest = table;
    for (const Option *option = table; option->name; option++)
        if (distance(name, option->name) < distance(name, nearest->name)) nearest = option;
    if (strcmp(word.text, format("--%s", nearest->name).text) == 0) return nearest;
    if (distance(name, nearest->name) > 2) fail("unknown option '%s'. See --help", word.text);
    else fail("unknown option '%s'. Did you mean --%s?", word.text, nearest->name);
    return NULL;
}

bool options_parse(const Option *table, void *target, const char *const *argv, OptionSet *given) {
    for (const Option *option = table; option->name; option++)
        if (option->fallback && !option_parse(option, target, option->fallback)) return false;
    for (; *argv; argv++) {
        const Option *option = find_option(table, strcmp(*argv, "-h") ? *argv : "--help");
        if (!option) return false;
        const char *equals = strchr(*argv, '='), *name = option->name;
        if (option->kind == FLAG && equals) return fail("--%s takes no value", name);
        if (option->kind != FLAG && !equals && (!*++argv || strncmp(*argv, "--", 2) == 0))
            return fail("--%s needs a value: --%s %s", name, name, option->placeholder);
        if (!option_parse(option, target, equals ? equals + 1 : *argv)) return false;
        *given |= 1ULL << (option - table);
    }
    return true;
}

void options_help(const Option *table) {
    for (const Option *option = table; option->name; option++)
        printf("  --%-17s %s%s%s\n", format("%s %s", option->name, option->placeholder).text,
               option->help, list_choices(option).text,
               option->fallback ? format(" [%s]", option->fallback).text : "");
}

static Text format_real(double value) {
    int digits = 15;
    while (digits < 17 && strtod(format("%.*g", digits, value).text, NULL) != value) digits++;
    return format("%.*g", digits, value);
}

Text option_format(const Option *option, const void *target, int index) {
    const void *value = (const char *)target + option->offset;
    const int *integer = value;
    const char *const *texts = value;
    const Text none = {""};
    if (index > 0 && option->kind != TEXTS) return none;
    switch (option->kind) {
    case FLAG: return *(const bool *)value ? format("true") : none;
    case INTEGER: return in_range(option, *integer) ? format("%d", *integer) : none;
    case TRIPLE: return format("%d,%d,%d", integer[0], integer[1], integer[2]);
    case REAL:
    case LENGTH:
        return in_range(option, *(const double *)value) ? format_real(*(const double *)value)
                                                        : none;
    case CHOICE: return format("%s", option->choice(*integer));
    default: return texts[index] ? format("%s", texts[index]) : none;
    }
}
