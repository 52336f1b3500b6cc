/* Command-line options from one table, which drives parsing, --help and the record of a run.
 * Anything that cannot be parsed ends the program with a message that names the option. */
#pragma once

#include "util/file.h"

/* What an option's value is stored as. */
typedef enum {
    FLAG,    /* bool */
    INTEGER, /* int */
    TRIPLE,  /* int[3], from N or NX,NY,NZ */
    REAL,    /* double, also as a multiple of pi */
    CHOICE,  /* int or enum */
    TEXT,    /* const char *, which points into the arguments */
    TEXTS    /* const char *[MAX_TEXTS], one more each time the option is given */
} OptionKind;

enum { MAX_TEXTS = 8 };

/* How long a value lasts, in a program whose runs can be resumed. */
typedef enum {
    WHOLE_RUN,     /* it is stored in the checkpoint, and cannot change */
    UNTIL_CHANGED, /* it is stored, and a resumed run may give it again */
    ONE_CALL,      /* it is not stored */
    NO_RUN         /* it asks for something else than a run */
} Lifetime;

typedef struct {
    const char *name, *placeholder;
    OptionKind kind;
    size_t offset;        /* of its value in the target */
    const char *fallback; /* the default. NULL: the value stays as the caller set it */
    double least, most;
    const char *(*choice)(int index); /* the names of a CHOICE; NULL past the last one */
    const char *either[2];            /* or its names, if it has just two */
    const char *help;
    const char *heading; /* in the help, of the group that this row begins */
    Lifetime lifetime;
    size_t qualifies;  /* for TEXTS: the offset of a list; text k describes its entry k */
    const char *older; /* the value for a checkpoint that lacks this option, if not the default */
} Option;

/* A table has up to this many rows, and ends with a NULL name. */
enum { MAX_OPTIONS = 64 };
typedef unsigned long long OptionSet; /* one bit for each row */

static inline OptionSet option_bit(const Option *table, const Option *option) {
    return 1ULL << (option - table);
}

/* Stores the defaults, then argv up to its NULL. Returns the options that argv holds. */
OptionSet options_parse(const Option *table, void *target, const char *const *argv);

/* Stores argv alone, and passes over the options in `except`. */
OptionSet options_apply(const Option *table, void *target, const char *const *argv,
                        OptionSet except);

void option_parse(const Option *option, void *target, const char *text);
void options_help(const Option *table);

/* The row of that name, which must exist. */
const Option *option_named(const Option *table, const char *name);

/* The value of an INTEGER or a REAL. NaN if it is out of range, and so was never set. */
double option_number(const Option *option, const void *target);

/* The value's `index`-th text, which parses back to the same bits. Empty if there is none. */
Text option_format(const Option *option, const void *target, int index);

/* The choices that both programs offer: for enwm_law_at(), enwm_rule and enwm_projection. */
const char *law_name(int index);
const char *rule_name(int index);
const char *projection_name(int index);
