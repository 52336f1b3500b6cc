/* make bench: what a call of enwm_hex_terms() costs. */
#include "enwm.h"
#include "util/file.h"

enum { MAX_N = ENWM_MAX_ORDER + 1, MAX_NODES = MAX_N * MAX_N * MAX_N, TURNS = 30 };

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

static double seconds_of(int order, const Call *call) {
    static double M[MAX_NODES][3], V[MAX_NODES][3], C[MAX_NODES][3], D[MAX_NODES];
    enwm_hex hex = {.order = order, .nu = 1e-4, .rule = call->rule, .x = *x, .friction = *friction};
    hex.wall_points = call->convection_alone ? enwm_dealiased_points(order) : 0;
    const double start = wall_clock();
    const enwm_status status = call->convection_alone
                                   ? enwm_hex_terms(&hex, *u_p, NULL, NULL, *C, NULL)
                                   : enwm_hex_terms(&hex, *u_p, *M, *V, *C, D);
    if (status != ENWM_OK)
        fail("the library refuses the benchmark's element");
    return wall_clock() - start;
}

int main(void) {
    printf("\nA call of enwm_hex_terms(), the best of %d\n", TURNS);
    for (int order = 5; order <= 9; order += 4) {
        make_element(order);
        for (size_t k = 0; k < sizeof CALLS / sizeof *CALLS; k++) {
            double best = HUGE_VAL;
            for (int turn = 0; turn < TURNS; turn++)
                best = fmin(best, seconds_of(order, &CALLS[k]));
            printf("  P = %d, %-22s %7.3f ms\n", order, CALLS[k].name, 1e3 * best);
        }
    }
    close_file(stdout, "to standard output");
    return EXIT_FINISHED;
}
