/* A small test harness. A test passes if none of its checks fails, and NaN fails them all.
 * ONLY="name name" in the environment runs just those tests. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define CHECK(condition) check_that(condition, #condition, __FILE__, __LINE__)
#define NEAR(value, expected, tolerance)                                                           \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define RUN(test) run_test(test, #test)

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

void library_tests(void);
void operator_tests(void);
void wall_tests(void);
void flow_tests(void);
void parser_tests(void);
