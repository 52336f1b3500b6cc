/* Messages, the clock, and files that are written whole or not at all. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

enum { EXIT_FINISHED, EXIT_FAILED, EXIT_USAGE, EXIT_STOPPED };
enum { MAX_PATH = 4096 };
typedef struct {
    char text[MAX_PATH + 64];
} Path;

/* Prints "error: …" to stderr and returns false. */
bool fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* `status`, or EXIT_FAILED if stdout could not be written. */
int flush_stdout(int status);

double wall_clock(void); /* seconds */

Path join(const char *folder, const char *name);
bool make_folder(const char *folder); /* with its parents */

/* A writer need not check its writes: the stream remembers a failure, and these two report it. */
typedef void Writer(FILE *file, const void *data);
bool write_file(const char *path, Writer *write, const void *data);

/* Writes NAME.tmp and renames it, so that a crash or a full disk leaves the old file. */
bool replace_file(const char *folder, const char *name, Writer *write, const void *data);

/* Any bytes as the inside of a JSON string or as XML text. Broken UTF-8 becomes "?". */
typedef enum { JSON, XML } Markup;
void write_escaped(FILE *file, Markup markup, const char *text);
