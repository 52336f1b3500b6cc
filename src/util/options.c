#include "util/options.h"

#include "enwm.h"

const char *either(int index, const char *first, const char *second) {
    const char *const names[] = {first, second};
    return index < 2 ? names[index] : NULL;
}

const char *law_name(int index) {
    return enwm_law_at(index) ? enwm_law_at(index)->name : NULL;
}

const char *rule_name(int index) {
    return either(index, "paper", "graded");
}

const char *projection_name(int index) {
    return either(index, "l2", "momentum");
}

/* ---- One value ---- */

/* Reads a number that is spelt with `allowed` alone, which keeps out nan, inf and hexadecimals.
 * Returns what follows it, or NULL. */
static const char *read_number(const char *text, const char *allowed, double *value) {
    char *end;
    errno = 0;
    *value = strtod(text, &end);
    const bool is_number = end > text && end <= text + strspn(text, allowed) && errno == 0;
    return is_number ? end : NULL;
}

static bool in_range(const Option *option, double value) {
    return value >= option->least && value <= option->most;
}

static double parse_real(const Option *option, const char *text) {
    double value;
    const char *rest = read_number(text, "+-.0123456789eE", &value);
    if (option->kind == LENGTH && strcmp(rest ? rest : text, "pi") == 0) {
        value = rest ? value * M_PI : M_PI;
        rest = "";
    }
    if (rest && !*rest && in_range(option, value))
        return value;
    misuse("--%s takes a number from %g to %g, with a point for decimals%s, not '%s'", option->name,
           option->least, option->most,
           option->kind == LENGTH ? ", or a multiple of pi such as 0.5pi" : "", text);
}

/* Reads up to `most` integers with commas between them. Returns their count, or 0 at a fault. */
static int read_integers(const Option *option, const char *text, int most, int *value) {
    for (int count = 1; count <= most; count++) {
        double number;
        text = read_number(text, "+-0123456789", &number);
        if (!text || !in_range(option, number))
            return 0;
        value[count - 1] = (int)number;
        if (*text == '\0')
            return count;
        if (*text++ != ',')
            return 0;
    }
    return 0;
}

static void parse_integers(const Option *option, const char *text, int *value) {
    const int size = option->kind == TRIPLE ? 3 : 1;
    const int count = read_integers(option, text, size, value);
    if (count != 1 && count != size)
        misuse("--%s takes a whole number from %.0f to %.0f%s, not '%s'", option->name,
               option->least, option->most, size > 1 ? ", or three as NX,NY,NZ" : "", text);
    for (int k = count; k < size; k++)
        value[k] = value[0];
}

static Text list_choices(const Option *option) {
    Text list = {""};
    for (int k = 0; option->choice && option->choice(k); k++)
        list = joined(list, ", ", option->choice(k));
    return list;
}

static int parse_choice(const Option *option, const char *text) {
    for (int k = 0; option->choice(k); k++)
        if (strcmp(text, option->choice(k)) == 0)
            return k;
    misuse("--%s takes one of %s, not '%s'", option->name, list_choices(option).text, text);
}

static int count_texts(const void *target, size_t offset) {
    const char *const *texts = (const void *)((const char *)target + offset);
    int count = 0;
    while (count < MAX_TEXTS && texts[count])
        count++;
    return count;
}

static void parse_text(const Option *option, const void *target, const char *text,
                       const char **value) {
    if (!*text || strlen(text) >= MAX_PATH)
        misuse("--%s takes a name of 1 to %d bytes", option->name, MAX_PATH - 1);
    int slot = option->kind == TEXTS ? count_texts(target, option->offset) : 0;
    if (option->qualifies)
        slot = count_texts(target, option->qualifies) - 1;
    if (option->qualifies && (slot < 0 || value[slot]))
        misuse("--%s belongs to the file before it: give it once, after that file", option->name);
    if (slot == MAX_TEXTS)
        misuse("--%s may be given %d times at most", option->name, MAX_TEXTS);
    value[slot] = text;
}

void option_parse(const Option *option, void *target, const char *text) {
    void *value = (char *)target + option->offset;
    switch (option->kind) {
    case FLAG:
        *(bool *)value = true;
        break;
    case INTEGER:
    case TRIPLE:
        parse_integers(option, text, value);
        break;
    case REAL:
    case LENGTH:
        *(double *)value = parse_real(option, text);
        break;
    case CHOICE:
        *(int *)value = parse_choice(option, text);
        break;
    case TEXT:
    case TEXTS:
        parse_text(option, target, text, value);
        break;
    }
}

void option_copy(const Option *option, void *target, const void *source) {
    static const size_t SIZE[] = {
        [FLAG] = sizeof(bool),      [INTEGER] = sizeof(int),
        [TRIPLE] = 3 * sizeof(int), [REAL] = sizeof(double),
        [LENGTH] = sizeof(double),  [CHOICE] = sizeof(int),
        [TEXT] = sizeof(char *),    [TEXTS] = MAX_TEXTS * sizeof(char *),
    };
    memcpy((char *)target + option->offset, (const char *)source + option->offset,
           SIZE[option->kind]);
}

double option_number(const Option *option, const void *target) {
    const void *value = (const char *)target + option->offset;
    const double number = option->kind == INTEGER ? *(const int *)value : *(const double *)value;
    return in_range(option, number) ? number : (double)NAN;
}

/* The shortest text of 15 digits or more that strtod() reads as the same number. */
static Text exact_text(double value) {
    enum { ALWAYS_ENOUGH = 17 };
    int digits = 15;
    while (digits < ALWAYS_ENOUGH && strtod(format("%.*g", digits, value).text, NULL) != value)
        digits++;
    return format("%.*g", digits, value);
}

Text option_format(const Option *option, const void *target, int index) {
    const void *value = (const char *)target + option->offset;
    const int *integer = value;
    const char *const *texts = value;
    const Text none = {""};
    if (index > 0 && option->kind != TEXTS)
        return none;
    switch (option->kind) {
    case FLAG:
        return *(const bool *)value ? format("true") : none;
    case TRIPLE:
        return format("%d,%d,%d", integer[0], integer[1], integer[2]);
    case INTEGER:
    case REAL:
    case LENGTH:
        return isnan(option_number(option, target)) ? none
                                                    : exact_text(option_number(option, target));
    case CHOICE:
        return format("%s", option->choice(*integer));
    case TEXT:
    case TEXTS:
        break;
    }
    return texts[index] ? format("%s", texts[index]) : none;
}

/* ---- A command line ---- */

static const Option *find_option(const Option *table, const char *argument) {
    const Text word = format("%.*s", (int)strcspn(argument, "="), argument);
    for (const Option *option = table; option->name; option++)
        if (strcmp(word.text, format("--%s", option->name).text) == 0)
            return option;
    misuse("unknown option '%s'. See --help", word.text);
}

OptionSet options_apply(const Option *table, void *target, const char *const *argv,
                        OptionSet except) {
    OptionSet given = 0;
    while (*argv) {
        const char *argument = *argv++;
        const Option *option = find_option(table, strcmp(argument, "-h") ? argument : "--help");
        const char *equals = strchr(argument, '=');
        const char *value = equals ? equals + 1 : "";
        if (option->kind == FLAG && equals)
            misuse("--%s takes no value", option->name);
        if (option->kind != FLAG && !equals) {
            value = *argv++;
            if (!value || strncmp(value, "--", 2) == 0)
                misuse("--%s needs a value: --%s %s", option->name, option->name,
                       option->placeholder);
        }
        if (!(except & option_bit(table, option)))
            option_parse(option, target, value);
        given |= option_bit(table, option);
    }
    return given;
}

OptionSet options_parse(const Option *table, void *target, const char *const *argv) {
    for (const Option *option = table; option->name; option++)
        if (option->fallback)
            option_parse(option, target, option->fallback);
    return options_apply(table, target, argv, 0);
}

void options_help(const Option *table) {
    for (const Option *option = table; option->name; option++) {
        if (option->heading)
            printf("\n%s:\n", option->heading);
        const char *placeholder = option->placeholder ? option->placeholder : "";
        printf("  --%-17s %s%s%s\n", format("%s %s", option->name, placeholder).text, option->help,
               list_choices(option).text,
               option->fallback ? format(" [%s]", option->fallback).text : "");
    }
}

const Option *option_named(const Option *table, const char *name) {
    return find_option(table, format("--%s", name).text);
}

Text option_key(const Option *option) {
    Text key = format("%s", option->name);
    for (char *letter = key.text; *letter; letter++)
        if (*letter == '-')
            *letter = '_';
    return key;
}
