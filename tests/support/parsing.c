#include "tests/support/parsing.h"

#include "tests/support/check.h"

#include <ftw.h>
#include <sys/wait.h>
#ifdef _OPENMP
#include <omp.h>
#endif

static char folder[MAX_PATH];
static int terminal;       /* the real stderr */
static off_t last_message; /* where it begins in the file of messages */

void begin_parsing(void) {
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/enwm-XXXXXX", temporary ? temporary : "/tmp");
    terminal = dup(STDERR_FILENO);
    if (!mkdtemp(folder) || !freopen(in_folder("messages").text, "a", stderr))
        exit(1);
    setvbuf(stderr, NULL, _IONBF, 0);
    const char *only = getenv("ONLY");
    if (!only || !*only)
        printf("     messages: %s\n", in_folder("messages").text);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

void end_parsing(void) {
    enum { OPEN_FOLDERS = 16 };
    dup2(terminal, STDERR_FILENO);
    close(terminal);
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool said(const char *words) {
    Text message = {""};
    FILE *file = fopen(in_folder("messages").text, "r");
    if (!file)
        return false;
    const bool found = fseeko(file, last_message, SEEK_SET) == 0 &&
                       fread(message.text, 1, sizeof message.text - 1, file) > 0 &&
                       strstr(message.text, words);
    fclose(file);
    return found;
}

Text in_folder(const char *name) {
    return format("%s/%s", folder, name);
}

enum { REFUSED = 42 };
static void report_refusal(void) {
    _exit(REFUSED);
}

bool accepts(void (*parse)(void)) {
    fflush(NULL);
    last_message = lseek(STDERR_FILENO, 0, SEEK_END);
    const pid_t child = fork();
    if (child == 0) {
#ifdef _OPENMP
        omp_set_num_threads(1); /* the others were not forked */
#endif
        if (atexit(report_refusal) != 0)
            _exit(1);
        alarm(60); /* so that the wait below has a limit */
        parse();
        _exit(0);
    }
    int status = -1;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status));
    CHECK(WEXITSTATUS(status) == 0 || WEXITSTATUS(status) == REFUSED);
    if (status == 0)
        parse();
    return status == 0;
}

void store(const char *name, const Bytes *bytes) {
    FILE *file = fopen(in_folder(name).text, "wb");
    CHECK(file && fwrite(bytes->byte, 1, bytes->size, file) == bytes->size);
    if (file)
        CHECK(fclose(file) == 0);
}

void load(const char *path, Bytes *bytes) {
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL);
    if (!file)
        return;
    bytes->size = fread(bytes->byte, 1, sizeof bytes->byte, file);
    CHECK(feof(file));
    fclose(file);
}

void mutate(Bytes *bytes, size_t reach) {
    static const char LIKELY[] = "0123456789-+.,eD=#%; \t\n\r\"pi";
    for (int edits = 1 + random_below(3); edits > 0 && bytes->size > 1; edits--) {
        const size_t at = (size_t)random_below((int)(reach < bytes->size ? reach : bytes->size));
        const int kind = random_below(12);
        if (kind < 5)
            bytes->byte[at] = (unsigned char)LIKELY[random_below(sizeof LIKELY)];
        else if (kind < 9)
            bytes->byte[at] ^= (unsigned char)(1 << random_below(8));
        else if (kind == 9)
            memmove(bytes->byte + at, bytes->byte + at + 1, --bytes->size - at);
        else if (kind == 10)
            memmove(bytes->byte + at + 1, bytes->byte + at, bytes->size++ - at);
        else
            bytes->size = at;
    }
}
