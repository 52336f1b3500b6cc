#include "util/options.h"

#include "enwm.h"
#include "util/table.h"

const char *law_name(int index) {
    return enwm_law_at(index) ? enwm_law_at(index)->name : NULL;
}

const char *rule_name(int index) {
    return index == 0 ? "paper" : index == 1 ? "graded" : NULL;
}

const char *projection_name(int index) {
    return index == 0 ? "l2" : index == 1 ? "momentum" : NULL;
}

/* ---- One value ---- */

static bool in_range(const Option *option, double value) {
    return value >= option->least && value <= option->most;
}

static double number_in(const Option *option, const char *text) {
    const size_t length = strlen(text);
    const bool has_pi = length >= 2 && strcmp(text + length - 2, "pi") == 0;
    const Text factor = format("%.*s", (int)length - (has_pi ? 2 : 0), text);
    double value = 1; /* "pi" needs no factor */
    if (!has_pi || *factor.text)
        parse_number(factor.text, &value);
    value *= has_pi ? M_PI : 1;
    if (in_range(option, value) && (option->kind == REAL || value == floor(value)))
        return value;
    misuse("--%s takes a %s from %.10g to %.10g, not '%s'", option->name,
           option->kind == REAL ? "number, with a point for decimals," : "whole number",
           option->least, option->most, text);
}

static void parse_triple(const Option *option, const char *text, int value[3]) {
    char part[3][32];
    const bool has_parts = strchr(text, ',');
    if (has_parts && sscanf(text, "%31[^,],%31[^,],%31[^\n]", part[0], part[1], part[2]) != 3)
        misuse("--%s takes one number, or three as NX,NY,NZ, not '%s'", option->name, text);
    for (int k = 0; k < 3; k++)
        value[k] = (int)number_in(option, has_parts ? part[k] : text);
}

static const char *choice_at(const Option *option, int index) {
    return option->choice ? option->choice(index) : index < 2 ? option->either[index] : NULL;
}

static Text list_choices(const Option *option) {
    Text list = {""};
    for (int k = 0; choice_at(option, k); k++)
        list = joined(list, ", ", choice_at(option, k));
    return list;
}

static int parse_choice(const Option *option, const char *text) {
    for (int k = 0; choice_at(option, k); k++)
        if (strcmp(text, choice_at(option, k)) == 0)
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
    if (option->kind == FLAG)
        *(bool *)value = true;
    else if (option->kind == INTEGER)
        *(int *)value = (int)number_in(option, text);
    else if (option->kind == TRIPLE)
        parse_triple(option, text, value);
    else if (option->kind == REAL)
        *(double *)value = number_in(option, text);
    else if (option->kind == CHOICE)
        *(int *)value = parse_choice(option, text);
    else
        parse_text(option, target, text, value);
}

double option_number(const Option *option, const void *target) {
    const void *value = (const char *)target + option->offset;
    const double number = option->kind == INTEGER ? *(const int *)value : *(const double *)value;
    return in_range(option, number) ? number : (double)NAN;
}

Text option_format(const Option *option, const void *target, int index) {
    const void *value = (const char *)target + option->offset;
    const int *integer = value;
    const char *const *texts = value;
    const Text none = {""};
    if (index > 0 && option->kind != TEXTS)
        return none;
    if (option->kind == FLAG)
        return *(const bool *)value ? format("true") : none;
    if (option->kind == TRIPLE)
        return format("%d,%d,%d", integer[0], integer[1], integer[2]);
    if (option->kind == CHOICE)
        return format("%s", choice_at(option, *integer));
    if (option->kind == TEXT || option->kind == TEXTS)
        return texts[index] ? format("%s", texts[index]) : none;
    const double number = option_number(option, target);
    return isnan(number) ? none : exact_text(number);
}

/* ---- A command line ---- */

const Option *option_named(const Option *table, const char *name) {
    for (const Option *option = table; option->name; option++)
        if (strcmp(name, option->name) == 0)
            return option;
    misuse("unknown option '--%s'. See --help", name);
}

OptionSet options_apply(const Option *table, void *target, const char *const *argv,
                        OptionSet except) {
    OptionSet given = 0;
    while (*argv) {
        const char *argument = strcmp(*argv, "-h") == 0 ? "--help" : *argv;
        argv++;
        if (strncmp(argument, "--", 2) != 0)
            misuse("unknown option '%s'. See --help", argument);
        const Text name = format("%.*s", (int)strcspn(argument + 2, "="), argument + 2);
        const Option *option = option_named(table, name.text);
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
