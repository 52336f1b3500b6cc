#include "util/folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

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
 */
void folder_lock(const char *folder) {
    static Text locked;
    if (same_folder(folder, locked.text))
        return;
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return;
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) {
        locked = format("%s", folder);
        return;
    }
    if (errno == EWOULDBLOCK)
        misuse("another job is running in %s. Stop it or wait for it, or choose another --out",
               folder);
    close(descriptor);
}

bool same_folder(const char *a, const char *b) {
    struct stat first, second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return false;
    return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

void folder_vacate(const char *folder, const char *name, bool overwrite) {
    const Text path = format("%s/%s", folder, name);
    if (access(path.text, F_OK) != 0)
        return;
    if (!overwrite)
        misuse("%s belongs to another run. Continue it with --resume, replace it with "
               "--overwrite, or choose another --out",
               path.text);
    if (unlink(path.text) != 0)
        fail("cannot remove %s: %s. Change --out", path.text, strerror(errno));
}

Draft draft_begin(const char *folder, const char *name) {
    Draft draft;
    draft.path = format("%s/%s", folder, name);
    draft.draft_path = format("%s.tmp", draft.path.text);
    draft.file = create_file(draft.draft_path.text);
    return draft;
}

void draft_commit(const Draft *draft) {
    close_file(draft->file, draft->path.text, draft->draft_path.text);
}
