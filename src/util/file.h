/* Text, fatal errors, signals, and files and folders whose every write is checked. */
#pragma once

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* NaN stands for "not known" and shows a divergence, so the tests for it must not be removed. */
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "enwm needs NaN: drop -Ofast, -ffast-math and -ffinite-math-only, or build with its Makefile"
#endif

/* ---- Text ---- */

enum { MAX_PATH = 4096 };

typedef struct {
    char text[MAX_PATH + 256];
} Text;

/* printf into a value, which needs no buffer. What does not fit is cut off. */
Text format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* The list with one more item, and with the separator before that unless the list was empty. */
Text joined(Text list, const char *separator, const char *item);

/* The shortest text of 15 digits or more that strtod() reads as the same number. */
Text exact_text(double value);

/* The text as one word of a command for a POSIX shell. */
Text shell_word(const char *text);

/* Any bytes as the inside of a JSON string or as XML text. Broken UTF-8 becomes "?". */
typedef enum { JSON, XML } Markup;
void write_escaped(FILE *file, Markup markup, const char *text);

/* ---- Errors ---- */

enum { EXIT_FINISHED, EXIT_FAILED, EXIT_USAGE, EXIT_STOPPED };

/* An error ends the program. While `reading` names an input file, the message begins with that
 * name, and the status is EXIT_FAILED. */
extern Text reading;
_Noreturn void give_up(int status, Text message);
#define fail(...) give_up(EXIT_FAILED, format(__VA_ARGS__))
#define misuse(...) give_up(EXIT_USAGE, format(__VA_ARGS__))

/* Prints a warning on stderr, and goes on. */
#define caution(...) fprintf(stderr, "warning: %s\n", format(__VA_ARGS__).text)

/* realloc() to `count` items and a spare one. It ends the program if memory runs out. */
void *resized(void *memory, size_t count, size_t size);

/* ---- Signals: signals.c ---- */

/* From now on Ctrl-C and the signals of job schedulers only request a stop. A hang-up under nohup
 * stays ignored. A closed pipe or a limit on file size is an ordinary failed write. */
void catch_signals(void);
bool stop_requested(void);

/* ---- The clock and files ---- */

double wall_clock(void); /* seconds */

/* A writer need not check its writes: the stream remembers a failure, and close_file reports it. */
FILE *create_file(const char *path);
void close_file(FILE *file, const char *path);

/* ---- Folders: one job at a time, and files that are replaced whole or not at all ---- */

/* Makes the folder and its parents, where they are missing. */
void folder_make(const char *folder);

/* Keeps other jobs out of the folder until this one ends, however it ends, and refuses a folder
 * that another job holds. It does nothing if the folder is missing or its system has no locks. */
void folder_lock(const char *folder);

/* Whether both paths exist and lead to one file or folder. */
bool same_file(const char *a, const char *b);

bool is_in_folder(const char *folder, const char *name);
void remove_from_folder(const char *folder, const char *name); /* if it is there */

/* The next versions of some files in a folder. They are written beside the old ones, which they
 * replace only when all are on the disk. A full disk or a power cut leaves each file whole. */
enum { MAX_DRAFTS = 16 };
typedef struct {
    const char *folder;
    int count;
    char name[MAX_DRAFTS][32];
    FILE *file; /* the latest draft's, while it is open */
} Drafts;

/* Closes the draft before, and opens the next. */
FILE *draft(Drafts *drafts, const char *name);
void drafts_commit(Drafts *drafts);
