/* The lock on a folder. */
#undef _XOPEN_SOURCE /* for flock(), as in util/file.c */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT */
#endif

#include "tests/support/check.h"
#include "tests/support/parsing.h"

#include <fcntl.h>
#include <sys/file.h>

static void lock_scratch_folder(void) {
    folder_lock(in_folder(".").text);
}

static void folder_of_another_job_is_refused(void) {
    const int other = open(in_folder(".").text, O_RDONLY);
    CHECK(other >= 0 && flock(other, LOCK_EX | LOCK_NB) == 0);
    CHECK(!accepts(lock_scratch_folder) && said("another job"));
    close(other);
    CHECK(accepts(lock_scratch_folder));
}

GROUP(file_tests) {
    begin_parsing();
    RUN(folder_of_another_job_is_refused);
    end_parsing();
}
