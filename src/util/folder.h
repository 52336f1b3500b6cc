/* The output folder: one job at a time, and files that are replaced whole or not at all. */
#pragma once

#include "util/file.h"

/* Makes the folder and its parents, where they are missing. */
void folder_make(const char *folder);

/* Keeps other jobs out of the folder until this one ends, however it ends, and refuses a folder
 * that another job holds. It leaves no file, and may be called again for the same folder. It does
 * nothing if the folder is missing or its file system has no locks. */
void folder_lock(const char *folder);

/* Whether both paths exist and lead to one place. */
bool same_folder(const char *a, const char *b);

/* Makes way for a new run's file: an old one is removed with `overwrite`, and else refused. */
void folder_vacate(const char *folder, const char *name, bool overwrite);

/* A file's next version, which is written beside it and takes its place when committed. */
typedef struct {
    FILE *file;
    Text path, draft_path;
} Draft;

Draft draft_begin(const char *folder, const char *name);
void draft_commit(const Draft *draft);
