/* flock() is not in POSIX, and the BSDs hide it from a file that asks for POSIX. So this file asks
 * for each system's default interface, which includes POSIX. */
#undef _XOPEN_SOURCE
#undef _POSIX_C_SOURCE
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT: glibc and musl reserve the name for this use */
#endif

#include "util/file.h"

#include <fcntl.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>

/* ---- Text ---- */

Text format(const char *pattern, ...) {
    Text result;
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(result.text, sizeof result.text, pattern, arguments);
    va_end(arguments);
    return result;
}

Text joined(Text list, const char *separator, const char *item) {
    return format("%s%s%s", list.text, *list.text ? separator : "", item);
}

Text exact_text(double value) {
    enum { ALWAYS_ENOUGH = 17 };
    int digits = 15;
    while (digits < ALWAYS_ENOUGH && strtod(format("%.*g", digits, value).text, NULL) != value)
        digits++;
    return format("%.*g", digits, value);
}

/* Between single quotes only the single quote is special. It is written as '\''. */
Text shell_word(const char *text) {
    Text word = {"'"};
    for (const char *quote; (quote = strchr(text, '\'')); text = quote + 1)
        word = format("%s%.*s'\\''", word.text, (int)(quote - text), text);
    return format("%s%s'", word.text, text);
}

/* The length of the UTF-8 sequence at `bytes`, or 0 if it is broken. Its first byte is 0xxxxxxx,
 * 110xxxxx, 1110xxxx or 11110xxx, and the others are 10xxxxxx. Table 3-7 of the Unicode standard
 * bounds the second byte, and XML has no U+FFFE and U+FFFF. */
static int utf8_length(const unsigned char *bytes) {
    const int first = bytes[0];
    const int length = first < 0x80 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    for (int k = 1; k < length; k++)
        if ((bytes[k] & 0xC0) != 0x80 || first < 0xC2 || first > 0xF4)
            return 0;
    const int least = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0;
    const int most = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xFF;
    const bool is_no_character = first == 0xEF && bytes[1] == 0xBF && bytes[2] >= 0xBE;
    return bytes[1] >= least && bytes[1] <= most && !is_no_character ? length : 0;
}

void write_escaped(FILE *file, Markup markup, const char *text) {
    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        const int length = utf8_length(next);
        if (length == 0 || (markup == XML && *next < ' '))
            fputc('?', file);
        else if (*next < ' ' || strchr(markup == XML ? "<>&\"'" : "\"\\", *next))
            fprintf(file, markup == XML ? "&#%d;" : "\\u%04x", *next);
        else
            fwrite(next, 1, (size_t)length, file);
        next += length ? length : 1;
    }
}

/* ---- Errors ---- */

Text reading;

void give_up(int status, Text message) {
    if (*reading.text) {
        fprintf(stderr, "error: %s: %s\n", reading.text, message.text);
        exit(EXIT_FAILED);
    }
    fprintf(stderr, "error: %s\n", message.text);
    exit(status);
}

void *resized(void *memory, size_t count, size_t size) {
    memory = realloc(memory, (count + 1) * size);
    if (!memory)
        fail("out of memory for the results. Free some, and try again or --resume");
    return memory;
}

/* ---- The clock and files ---- */

double wall_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static _Noreturn void cannot_write(const char *path, int error) {
    fail("cannot write %s: %s. Check the permissions and the free space", path, strerror(error));
}

FILE *create_file(const char *path) {
    FILE *file = fopen(path, "wb");
    if (!file)
        cannot_write(path, errno);
    return file;
}

void close_file(FILE *file, const char *path) {
    if (fflush(file) != 0 || ferror(file) || fclose(file) != 0)
        cannot_write(path, errno);
}

/* ---- Folders: one job at a time, and files that are replaced whole or not at all ---- */

void folder_make(const char *folder) {
    const int whole = (int)strlen(folder);
    for (int length = 1; length <= whole; length++) {
        if (length < whole && folder[length] != '/')
            continue;
        const Text path = format("%.*s", length, folder);
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            fail("cannot make the folder %s: %s. Change --out", path.text, strerror(errno));
    }
}

/* The lock belongs to an open descriptor of the folder, which the system closes when the job ends.
 * POSIX's fcntl() cannot serve: it locks only what is open for writing, which no folder is. */
void folder_lock(const char *folder) {
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        misuse("another job is running in %s. Wait for it, or choose another --out", folder);
}

bool same_file(const char *a, const char *b) {
    struct stat first, second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return false;
    return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool is_in_folder(const char *folder, const char *name) {
    return access(format("%s/%s", folder, name).text, F_OK) == 0;
}

void remove_from_folder(const char *folder, const char *name) {
    if (unlink(format("%s/%s", folder, name).text) != 0 && errno != ENOENT)
        fail("cannot remove %s/%s: %s. Change --out", folder, name, strerror(errno));
}

static Text path_of(const Drafts *drafts, int k, const char *suffix) {
    return format("%s/%s%s", drafts->folder, drafts->name[k], suffix);
}

/* After a failure with draft k: removes them all. */
static _Noreturn void abandon(const Drafts *drafts, int k) {
    const int error = errno;
    for (int each = 0; each < drafts->count; each++)
        unlink(path_of(drafts, each, ".tmp").text);
    cannot_write(path_of(drafts, k, "").text, error);
}

/* True also on a file system that does not support fsync(). */
static bool synced(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP || errno == EBADF;
}

static void close_latest(Drafts *drafts) {
    FILE *file = drafts->file;
    if (file && (fflush(file) != 0 || ferror(file) || !synced(fileno(file)) || fclose(file) != 0))
        abandon(drafts, drafts->count - 1);
    drafts->file = NULL;
}

FILE *draft(Drafts *drafts, const char *name) {
    close_latest(drafts);
    const int k = drafts->count++;
    snprintf(drafts->name[k], sizeof drafts->name[k], "%s", name);
    drafts->file = fopen(path_of(drafts, k, ".tmp").text, "wb");
    if (!drafts->file)
        abandon(drafts, k);
    return drafts->file;
}

/* A file's name is stored in its folder, so a rename is on the disk only when the folder is. One
 * may be allowed to write to a folder and not to open it. */
void drafts_commit(Drafts *drafts) {
    close_latest(drafts);
    for (int k = 0; k < drafts->count; k++)
        if (rename(path_of(drafts, k, ".tmp").text, path_of(drafts, k, "").text) != 0)
            abandon(drafts, k);
    drafts->count = 0;
    const int folder = open(drafts->folder, O_RDONLY);
    if (folder >= 0 && (!synced(folder) || close(folder) != 0))
        cannot_write(drafts->folder, errno);
}
