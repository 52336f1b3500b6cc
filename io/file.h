/* Text, errors, the clock, and files whose every write is checked. */
#pragma once

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_FINISHED, EXIT_FAILED, EXIT_USAGE, EXIT_STOPPED };
enum { MAX_PATH = 4096 };

typedef struct {
    char text[MAX_PATH + 256];
} Text;

/* printf into a value, which needs no buffer. */
Text format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* An error ends the program. While `reading` names an input file, that file gets the blame. */
extern Text reading;
_Noreturn void give_up(int status, Text message);
#define fail(...) give_up(EXIT_FAILED, format(__VA_ARGS__))
#define misuse(...) give_up(EXIT_USAGE, format(__VA_ARGS__))

double wall_clock(void); /* seconds */

/* A writer need not check its writes: the stream remembers a failure, and close_file reports it.
 * It renames a draft to `path`, or removes it, so that a full disk leaves the old file. */
FILE *create_file(const char *path);
void close_file(FILE *file, const char *path, const char *draft);

/* Any bytes as the inside of a JSON string or as XML text. Broken UTF-8 becomes "?". */
typedef enum { JSON, XML } Markup;
void write_escaped(FILE *file, Markup markup, const char *text);
