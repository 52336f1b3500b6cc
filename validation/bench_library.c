/* make bench: what a call of enwm_hex_terms() costs.
 *
 *     bench_library LIBRARY [OTHER]
 *
 * Each argument is the path of an enwm.c that is built as a shared library. The two are timed in
 * turns, because other work on a machine comes and goes. */
#include "enwm.h"
#include "util/file.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_N = ENWM_MAX_ORDER + 1, MAX_NODES = MAX_N * MAX_N * MAX_N, TURNS = 30 };

typedef enwm_status HexTerms(const enwm_hex *hex, const double *u_p, double *M, double *V,
                             double *C, double *D);

typedef struct {
    const char *name;
    enwm_rule rule;
    bool convection_alone; /* with dealiased points, as a solver asks for it in every step */
} Call;

static const Call CALLS[] = {
    {"all four terms", ENWM_RULE_PAPER, false},
    {"all four, graded rule", ENWM_RULE_GRADED, false},
    {"C alone, dealiased", ENWM_RULE_PAPER, true},
};

static double x[MAX_NODES][3], friction[MAX_NODES][3], u_p[MAX_NODES][3];

/* NULL for a release that has no such function. */
static HexTerms *load(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        fail("cannot load a library: %s", dlerror());
    const void *symbol = dlsym(library, "enwm_hex_terms");
    HexTerms *function;
    memcpy(&function, &symbol, sizeof function); /* ISO C has no cast for this */
    return function;
}

/* A sheared element on a twisted wall, with a friction that varies along it. */
static void make_element(int order) {
    const int n = order + 1;
    double gll[MAX_N], weight[MAX_N];
    enwm_gll(n, gll, weight);
    for (int node = 0; node < n * n * n; node++) {
        const double xi = gll[node % n], zeta = gll[node / n % n], eta = gll[node / n / n];
        const double height = 0.1 * (1 + eta);
        x[node][0] = 0.3 * xi + height / 2;
        x[node][1] = height + 0.02 * xi * zeta;
        x[node][2] = 0.15 * zeta;
        friction[node][0] = 0.05 + 0.005 * zeta;
        u_p[node][2] = height;
    }
}

static double seconds_of(HexTerms *terms, int order, const Call *call) {
    static double M[MAX_NODES][3], V[MAX_NODES][3], C[MAX_NODES][3], D[MAX_NODES];
    enwm_hex hex = {.order = order, .nu = 1e-4, .rule = call->rule, .x = *x, .friction = *friction};
    hex.wall_points = call->convection_alone ? enwm_dealiased_points(order) : 0;
    const double start = wall_clock();
    const enwm_status status = call->convection_alone ? terms(&hex, *u_p, NULL, NULL, *C, NULL)
                                                      : terms(&hex, *u_p, *M, *V, *C, D);
    if (status != ENWM_OK)
        fail("the library refuses the benchmark's element");
    return wall_clock() - start;
}

static void print_call(HexTerms *own, HexTerms *other, int order, const Call *call) {
    double best = HUGE_VAL, other_best = HUGE_VAL;
    for (int turn = 0; turn < TURNS; turn++) {
        best = fmin(best, seconds_of(own, order, call));
        if (other)
            other_best = fmin(other_best, seconds_of(other, order, call));
    }
    printf("  P = %d, %-22s %7.3f ms", order, call->name, 1e3 * best);
    if (other)
        printf(", against %7.3f ms: %.2f times as fast", 1e3 * other_best, other_best / best);
    putchar('\n');
}

int main(int argc, char **argv) {
    HexTerms *own = argc == 2 || argc == 3 ? load(argv[1]) : NULL;
    if (!own)
        misuse("usage: bench_library LIBRARY [OTHER], each an enwm.c built as a shared library");
    HexTerms *other = argc == 3 ? load(argv[2]) : NULL;
    printf("\nA call of enwm_hex_terms(), the best of %d\n", TURNS);
    if (argc == 3 && !other)
        puts("  The other release has no such function.");
    for (int order = 5; order <= 9; order += 4) {
        make_element(order);
        for (size_t k = 0; k < sizeof CALLS / sizeof *CALLS; k++)
            print_call(own, other, order, &CALLS[k]);
    }
    close_file(stdout, "to standard output");
    return EXIT_FINISHED;
}
