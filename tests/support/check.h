/* A small test harness. A test passes if none of its checks fails, and NaN fails them all.
 * ONLY="name name" in the environment runs just those tests. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define NEAR(value, expected, tolerance)                                                           \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)

/* TEST(name) { ... } in any file of the folders of tests/ is a test. They run in the order of file
 * and line. */
#define TEST(name) REGISTER(name, false)

/* GROUP(name) { ... } holds tests that share a set-up: its body calls RUN on each of them. */
#define GROUP(name) REGISTER(name, true)
#define RUN(test) run_test(test, #test)

typedef struct Test {
    void (*body)(void);
    const char *name, *file;
    int line;
    bool is_group;
    struct Test *next;
} Test;

#define REGISTER(name, is_group)                                                                   \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void) {                               \
        static Test test = {name, #name, __FILE__, __LINE__, is_group, 0};                         \
        register_test(&test);                                                                      \
    }                                                                                              \
    static void name(void)

void register_test(Test *test);
void run_registered_tests(void);

void check_that(bool holds, const char *text, const char *file, int line);
void check_near(double value, double expected, double tolerance, const char *text, const char *file,
                int line);
void run_test(void (*test)(void), const char *name);
int finish_tests(void); /* prints the counts and returns the exit status */

/* The larger of |a| and |b|, or NaN if either is. */
double worst(double a, double b);

/* Uniform in [low, high). Every test starts from the same seed. */
double random_between(double low, double high);
int random_below(int limit);
