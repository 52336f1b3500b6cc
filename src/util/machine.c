#include "util/machine.h"

#include "util/file.h"

#include <dirent.h>
#include <signal.h>
#include <sys/resource.h>
#ifdef _OPENMP
#include <omp.h>
#endif

/* ---- Memory and cores ---- */

/* The number that is word 0, 1, … of a file. NaN if it is missing or not positive: "max" and −1
 * stand for no limit. fmin passes over a NaN. */
static double number_in(const char *folder, const char *name, int word) {
    FILE *file = fopen(format("%s/%s", folder, name).text, "r");
    if (!file)
        return (double)NAN;
    char line[128] = "";
    char *next = fgets(line, sizeof line, file);
    fclose(file);
    double number = 0;
    for (int k = 0; next && k <= word; k++)
        number = strtod(next, &next);
    return number > 0 ? number : (double)NAN;
}

/* The limit that one group's folder sets, in the files of version 2 or of version 1. */
typedef double Limit(const char *group);

static double memory_limit(const char *group) {
    return fmin(number_in(group, "memory.max", 0), number_in(group, "memory.limit_in_bytes", 0));
}

/* cores = quota / period, where a group may use `quota` of processor time in each period. */
static double core_limit(const char *group) {
    return fmin(number_in(group, "cpu.max", 0) / number_in(group, "cpu.max", 1),
                number_in(group, "cpu.cfs_quota_us", 0) / number_in(group, "cpu.cfs_period_us", 0));
}

/* The limits of a group's ancestors bind it too. A container may see only the topmost folder. */
static double least_along_path(const char *top, const char *path, Limit *limit) {
    Text rest = format("%s", path);
    double least = limit(top);
    for (char *slash; (slash = strrchr(rest.text, '/')); *slash = '\0')
        least = fmin(least, limit(format("%s%s", top, rest.text).text));
    return least;
}

/* Whether two lists with commas have a word in common. */
static bool share_a_word(const char *list, const char *other) {
    const Text enclosed = format(",%s,", other);
    for (const char *word = list; *word; word += strspn(word, ",")) {
        const size_t length = strcspn(word, ",");
        if (strstr(enclosed.text, format(",%.*s,", (int)length, word).text))
            return true;
        word += length;
    }
    return false;
}

/* In version 1 each tree of groups is a folder in `top`, named by its list of controllers in any
 * order. In version 2 the list is empty, and the tree is `top` itself. */
static double least_of_trees(const char *top, const char *controllers, const char *path,
                             Limit *limit) {
    if (!*controllers)
        return least_along_path(top, path, limit);
    double least = HUGE_VAL;
    DIR *listing = opendir(top);
    if (!listing)
        return least;
    for (const struct dirent *tree = readdir(listing); tree; tree = readdir(listing))
        if (share_a_word(controllers, tree->d_name))
            least =
                fmin(least, least_along_path(format("%s/%s", top, tree->d_name).text, path, limit));
    closedir(listing);
    return least;
}

/* Each line of /proc/self/cgroup reads "number:controllers:path". Version 1 has a tree of groups
 * for each list of controllers. Version 2 has one tree, and an empty list. */
static double least_of_groups(const char *root, Limit *limit) {
    double least = HUGE_VAL;
    FILE *file = fopen(format("%s/proc/self/cgroup", root).text, "r");
    if (!file)
        return least;
    char line[MAX_PATH];
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *first_colon = strchr(line, ':');
        char *second_colon = first_colon ? strchr(first_colon + 1, ':') : NULL;
        if (!second_colon)
            continue;
        *second_colon = '\0';
        const char *controllers = first_colon + 1;
        const char *path = second_colon + 1;
        const Text top = format("%s/sys/fs/cgroup", root);
        least = fmin(least, least_of_trees(top.text, controllers, path, limit));
    }
    fclose(file);
    return least;
}

double usable_memory(const char *root) {
    double bytes = least_of_groups(root, memory_limit);
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        bytes = fmin(bytes, (double)pages * (double)sysconf(_SC_PAGESIZE));
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)address_space.rlim_cur);
    return bytes;
}

int usable_cores(const char *root) {
#ifdef _OPENMP
    const double cores = omp_get_num_procs();
#else
    const double cores = (double)sysconf(_SC_NPROCESSORS_ONLN);
#endif
    const double quota = ceil(least_of_groups(root, core_limit));
    return (int)fmax(fmin(cores, quota), 1);
}

void warn_of_crowded_cores(int threads, int cores) {
    if (threads >= 2 * cores)
        caution("%d threads share %d core%s, and will wait for each other. Set "
                "OMP_NUM_THREADS=%d",
                threads, cores, cores == 1 ? "" : "s", cores);
}

/* ---- Signals that ask a job to stop, so that it can end its step and save itself ---- */

static volatile sig_atomic_t requested;

static void request_stop(int number) {
    (void)number;
    requested = 1;
}

/* An si_code of 0 or less means that a process sent the signal, and not the keyboard. SI_USER
 * alone would miss macOS, which gives 0. */
static void request_stop_if_sent_by_kill(int number, siginfo_t *origin, void *context) {
    (void)context;
    if (origin->si_code <= 0 || origin->si_code == SI_USER)
        request_stop(number);
}

static bool is_ignored(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

void catch_signals(void) {
    static const int STOPPING[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
    const struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    for (size_t k = 0; k < sizeof STOPPING / sizeof *STOPPING; k++)
        if (!is_ignored(STOPPING[k]))
            sigaction(STOPPING[k], &stop, NULL);

    /* POSIX has a script start its background jobs with both of the keyboard's signals ignored. */
    const struct sigaction stop_on_kill = {.sa_sigaction = request_stop_if_sent_by_kill,
                                           .sa_flags = SA_RESTART | SA_SIGINFO};
    if (is_ignored(SIGINT) && is_ignored(SIGQUIT))
        sigaction(SIGINT, &stop_on_kill, NULL);

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested(void) {
    return requested != 0;
}

void close_standard_output(void) {
    if (stop_requested())
        fflush(stdout);
    else
        close_file(stdout, "to standard output");
}
