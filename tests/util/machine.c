/* A container's limits, read from made-up files, and the warning of too many threads. */
#include "util/machine.h"
#include "tests/support/check.h"
#include "tests/support/parsing.h"

#include <signal.h>
#include <sys/wait.h>

static Text root;

static void put(const char *folder, const char *name, const char *text) {
    const Text path = format("%s/%s", root.text, folder);
    folder_make(path.text);
    const Draft draft = draft_begin(path.text, name);
    fputs(text, draft.file);
    draft_commit(&draft);
}

static void version_2_limits_bind_from_any_ancestor(void) {
    root = in_folder("2");
    const double memory = usable_memory(root.text);
    const int cores = usable_cores(root.text);
    CHECK(memory > 1e7 && isfinite(memory) && cores >= 1);

    put("proc/self", "cgroup", "0::/jobs/mine\n");
    put("sys/fs/cgroup/jobs/mine", "memory.max", "max\n");
    put("sys/fs/cgroup/jobs/mine", "cpu.max", "max 100000\n");
    put("sys/fs/cgroup/jobs/other", "memory.max", "1000\n");
    CHECK(usable_memory(root.text) == memory && usable_cores(root.text) == cores);

    put("sys/fs/cgroup/jobs", "memory.max", "5000000\n");
    put("sys/fs/cgroup/jobs", "cpu.max", "150000 100000\n");
    CHECK(usable_memory(root.text) == 5e6 && usable_cores(root.text) == (cores > 1 ? 2 : 1));

    put("sys/fs/cgroup/jobs/mine", "memory.max", "3000000\n");
    put("sys/fs/cgroup/jobs/mine", "cpu.max", "50000 100000\n");
    CHECK(usable_memory(root.text) == 3e6 && usable_cores(root.text) == 1);
}

/* As Docker shows them: the path is the host's, and the container's group is the topmost folder. */
static void version_1_limits_are_found_by_controller(void) {
    root = in_folder("1");
    const double memory = usable_memory(root.text);
    const int cores = usable_cores(root.text);
    put("proc/self", "cgroup", "nonsense\n4:memory:/docker/a:b\n2:cpu,cpuacct:/docker/a:b\n0::/\n");
    put("sys/fs/cgroup/memory", "memory.limit_in_bytes", "9223372036854771712\n");
    put("sys/fs/cgroup/cpu,cpuacct", "cpu.cfs_quota_us", "-1\n");
    put("sys/fs/cgroup/cpu,cpuacct", "cpu.cfs_period_us", "100000\n");
    CHECK(usable_memory(root.text) == memory && usable_cores(root.text) == cores);

    put("sys/fs/cgroup/memory", "memory.limit_in_bytes", "4000000\n");
    put("sys/fs/cgroup/cpu,cpuacct", "cpu.cfs_quota_us", "100000\n");
    CHECK(usable_memory(root.text) == 4e6 && usable_cores(root.text) == 1);
}

static void a_folder_may_name_its_controllers_in_another_order(void) {
    root = in_folder("order");
    put("proc/self", "cgroup", "2:cpuacct,cpu:/\n3:cpuset:/other\n");
    put("sys/fs/cgroup/cpu,cpuacct", "cpu.cfs_quota_us", "100000\n");
    put("sys/fs/cgroup/cpu,cpuacct", "cpu.cfs_period_us", "100000\n");
    put("sys/fs/cgroup/cpu,cpuacct/other", "memory.limit_in_bytes", "1000\n");
    CHECK(usable_cores(root.text) == 1 && usable_memory(root.text) > 1000);
}

/* raise() gives a code other than SI_USER on Linux, as kill does on macOS. */
static void interrupt_a_background_job(void) {
    const pid_t child = fork();
    if (child == 0) {
        signal(SIGINT, SIG_IGN);
        signal(SIGQUIT, SIG_IGN);
        catch_signals();
        raise(SIGINT);
        _exit(stop_requested() ? 0 : 1);
    }
    int status = -1;
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

static int threads;
static void start_on_four_cores(void) {
    warn_of_crowded_cores(threads, 4);
}

static void twice_as_many_threads_as_cores_get_a_warning(void) {
    threads = 7;
    CHECK(accepts(start_on_four_cores) && !said("warning"));
    threads = 8;
    CHECK(accepts(start_on_four_cores) && said("OMP_NUM_THREADS=4"));
}

GROUP(machine_tests) {
    begin_parsing();
    RUN(version_2_limits_bind_from_any_ancestor);
    RUN(version_1_limits_are_found_by_controller);
    RUN(a_folder_may_name_its_controllers_in_another_order);
    RUN(interrupt_a_background_job);
    RUN(twice_as_many_threads_as_cores_get_a_warning);
    end_parsing();
}
