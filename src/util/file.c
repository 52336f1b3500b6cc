#include "util/file.h"

#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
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

Text shell_word(const char *text) {
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,/:@";
    if (*text && strspn(text, PLAIN) == strlen(text))
        return format("%s", text);

    /* Between single quotes only the single quote is special. It is written as '\''. */
    Text word = {"'"};
    for (const char *quote; (quote = strchr(text, '\'')); text = quote + 1)
        word = format("%s%.*s'\\''", word.text, (int)(quote - text), text);
    return format("%s%s'", word.text, text);
}

int utf8_decode(const unsigned char *bytes, unsigned *code) {
    /* The first byte is 0xxxxxxx, 110xxxxx, 1110xxxx or 11110xxx. The others are 10xxxxxx. */
    static const unsigned LEAST_CODE[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned first = bytes[0];
    *code = first;
    if (first < 0x80)
        return 1;
    if (first < 0xC0 || first > 0xF4)
        return 0;
    const int length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    *code = first & (0x7FU >> length);
    for (int k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[k] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code < 0xE000;
    return *code >= LEAST_CODE[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

static bool is_forbidden(Markup markup, unsigned code) {
    return code == 0xFFFE || code == 0xFFFF || (markup == XML && code < ' ');
}

void write_escaped(FILE *file, Markup markup, const char *text) {
    const unsigned char *next = (const unsigned char *)text;
    while (*next) {
        unsigned code;
        const int length = utf8_decode(next, &code);
        if (length == 0 || is_forbidden(markup, code))
            fputc('?', file);
        else if (markup == XML && strchr("<>&\"'", *next))
            fprintf(file, "&#%u;", code);
        else if (markup == JSON && (code < ' ' || code == '"' || code == '\\'))
            fprintf(file, "\\u%04x", code);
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

static bool flushed(FILE *file) {
    return fflush(file) == 0 && !ferror(file);
}

/* A file system that cannot sync is no failure. */
static bool synced(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP || errno == EBADF;
}

/* A file's name is stored in its folder, so a rename is on the disk only when the folder is. */
static void sync_folder_of(const char *path) {
    Text copy = format("%s", path);
    const int folder = open(dirname(copy.text), O_RDONLY);
    if (folder < 0)
        return; /* one may be allowed to write to a folder and not to read it */
    if (!synced(folder))
        cannot_write(path, errno);
    close(folder);
}

void close_file(FILE *file, const char *path, const char *draft) {
    if (!draft) {
        if (!flushed(file) || fclose(file) != 0)
            cannot_write(path, errno);
        return;
    }
    if (!flushed(file) || !synced(fileno(file)) || fclose(file) != 0 || rename(draft, path) != 0) {
        const int error = errno;
        unlink(draft);
        cannot_write(path, error);
    }
    sync_folder_of(path);
}
