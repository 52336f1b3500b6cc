/* Text, messages, the clock, and files whose every write is checked. */
#pragma once

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_FINISHED, EXIT_FAILED, EXIT_USAGE, EXIT_STOPPED };
enum { MAX_PATH = 4096 };

typedef struct {
    char text[MAX_PATH + 64];
} Text;

/* printf into a value, which needs no buffer; and to stderr as "error: …", returning false. */
Text format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
bool fail(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

double wall_clock(void); /* seconds */

/* A writer need not check its writes: the stream remembers a failure, and this reports it. It also
 * reports why fopen has just returned NULL. */
bool close_file(FILE *file, const char *path);

/* Any bytes as the inside of a JSON string or as XML text. Broken UTF-8 becomes "?". */
typedef enum { JSON, XML } Markup;
void write_escaped(FILE *file, Markup markup, const char *text);
