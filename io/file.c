#include "io/file.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

bool fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

int flush_stdout(int status) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    fail("cannot write to standard output: %s", strerror(errno));
    return EXIT_FAILED;
}

double wall_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Path join(const char *folder, const char *name) {
    Path path;
    snprintf(path.text, sizeof path.text, "%.*s/%.60s", MAX_PATH, folder, name);
    return path;
}

bool make_folder(const char *folder) {
    Path path = join(folder, "");
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return fail("cannot make the folder %s: %s. Choose another --out", path.text,
                        strerror(errno));
        *slash = '/';
    }
    return true;
}

static bool cannot_write(const char *path, int error) {
    return fail("cannot write %s: %s. Check the folder's permissions and free space", path,
                strerror(error));
}

bool write_file(const char *path, Writer *write, const void *data) {
    FILE *file = fopen(path, "wb");
    if (!file) return cannot_write(path, errno);
    write(file, data);
    /* Pipes and terminals cannot be synchronised, and need not be. */
    const bool written =
        fflush(file) == 0 && !ferror(file) && (fsync(fileno(file)) == 0 || errno == EINVAL);
    const int error = errno;
    if (fclose(file) != 0) return cannot_write(path, errno);
    return written || cannot_write(path, error);
}

bool replace_file(const char *folder, const char *name, Writer *write, const void *data) {
    char draft_name[64];
    snprintf(draft_name, sizeof draft_name, "%s.tmp", name);
    const Path path = join(folder, name), draft = join(folder, draft_name);
    const bool replaced = write_file(draft.text, write, data) &&
                          (rename(draft.text, path.text) == 0 || cannot_write(path.text, errno));
    if (!replaced) unlink(draft.text);
    return replaced;
}

/* The length of the UTF-8 sequence at `text`, or 0 if it is no character that XML allows. */
static int character_length(const unsigned char *text) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (*text < 0x80) return 1;
    if (*text < 0xC0 || *text > 0xF4) return 0;
    const int length = 2 + (*text >= 0xE0) + (*text >= 0xF0);
    unsigned code = *text & (0x7FU >> length);
    for (int k = 1; k < length; k++) {
        if ((text[k] & 0xC0) != 0x80) return 0;
        code = code << 6 | (text[k] & 0x3FU);
    }
    const bool reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return code >= least[length] && code <= 0x10FFFF && !reserved ? length : 0;
}

void write_escaped(FILE *file, Markup markup, const char *text) {
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        const int length = character_length(c);
        if (length == 0 || (markup == XML && *c < ' ')) fputc('?', file);
        else if (markup == XML && strchr("<>&\"'", *c)) fprintf(file, "&#%d;", *c);
        else if (markup == JSON && (*c < ' ' || strchr("\"\\", *c))) fprintf(file, "\\u%04x", *c);
        else fwrite(c, 1, (size_t)length, file);
        c += length ? length : 1;
    }
}
