#include "tests/support/check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int passed, failed, faults;
static uint64_t state;
static Test *registered;

void check_that(bool holds, const char *text, const char *file, int line) {
    if (!holds && faults++ < 5)
        printf("%s:%d: not true: %s\n", file, line, text);
}

void check_near(double value, double expected, double tolerance, const char *text, const char *file,
                int line) {
    if (!(fabs(value - expected) <= tolerance) && faults++ < 5)
        printf("%s:%d: %s is %.17g, not %.17g +- %.2g\n", file, line, text, value, expected,
               tolerance);
}

static bool comes_before(const Test *a, const Test *b) {
    const int files = strcmp(a->file, b->file);
    return files < 0 || (files == 0 && a->line < b->line);
}

void register_test(Test *test) {
    Test **place = &registered;
    while (*place && comes_before(*place, test))
        place = &(*place)->next;
    test->next = *place;
    *place = test;
}

void run_registered_tests(void) {
    for (const Test *test = registered; test; test = test->next) {
        if (test->is_group)
            test->body();
        else
            run_test(test->body, test->name);
    }
}

/* Whether ONLY is empty, or has the name as one of its words. */
static bool chosen(const char *name) {
    const char *word = getenv("ONLY");
    if (!word || !*word)
        return true;
    while (*word) {
        const size_t length = strcspn(word, " ");
        if (length == strlen(name) && strncmp(word, name, length) == 0)
            return true;
        word += length;
        word += strspn(word, " ");
    }
    return false;
}

void run_test(void (*test)(void), const char *name) {
    if (!chosen(name))
        return;
    faults = 0;
    state = 2024;
    test();
    printf("%s %s\n", faults ? "FAIL" : "ok  ", name);
    fflush(stdout);
    ++*(faults ? &failed : &passed);
}

int finish_tests(void) {
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0;
}

double worst(double a, double b) {
    return isnan(a) || fabs(a) > fabs(b) ? fabs(a) : fabs(b);
}

double random_between(double low, double high) {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return low + (high - low) * (double)(state >> 11) * 0x1p-53;
}

int random_below(int limit) {
    return (int)random_between(0, limit);
}
