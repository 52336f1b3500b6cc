/* For tests of what reads files, or ends the program: a scratch folder, and a child to try
 * it in. */
#pragma once

#include "util/file.h"

typedef struct {
    size_t size;
    unsigned char byte[1 << 17];
} Bytes;

/* Between these there is a scratch folder, and stderr goes to a file in it. */
void begin_parsing(void);
void end_parsing(void);
Text in_folder(const char *name);

/* A parser refuses by ending the program, so it goes first in a child. Any other death, by a signal
 * or a sanitizer, fails the test. What the child survives is done again here, for its results. */
bool accepts(void (*parse)(void));
bool said(const char *words); /* on stderr, during the last accepts */

void store(const char *name, const Bytes *bytes); /* in the scratch folder */
void load(const char *path, Bytes *bytes);

/* Changes, drops or repeats a few of the first `reach` bytes. */
void mutate(Bytes *bytes, size_t reach);
