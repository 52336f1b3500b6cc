/* The hexahedron's checks between its nodes, and the stack that its functions use. */
#include "enwm.h"
#include "tests/support/check.h"

#include <signal.h>
#include <stddef.h>
#include <string.h>

enum { MAX_N = ENWM_MAX_ORDER + 1, MAX_NODES = MAX_N * MAX_N * MAX_N };

static double x[MAX_NODES][3], friction[MAX_NODES][3];
static double M[MAX_NODES][3], V[MAX_NODES][3], C[MAX_NODES][3], D[MAX_NODES];

/* A thin band around the curve ((1 + η)²/2, (1 + η)(η² + lift)), which rises from the wall y = 0.
 * ξ runs along the curve's normal, so J keeps its sign however the curve bends. */
static enwm_hex band(int order, double lift) {
    const int n = order + 1;
    const double half_width = 0.01;
    double gll[MAX_N], weight[MAX_N];
    enwm_gll(n, gll, weight);
    for (int node = 0; node < n * n * n; node++) {
        const double xi = gll[node % n], zeta = gll[node / n % n], eta = gll[node / n / n];
        const double tangent[2] = {1 + eta, 3 * eta * eta + 2 * eta + lift};
        x[node][0] = (1 + eta) * (1 + eta) / 2 + half_width * xi * tangent[1];
        x[node][1] = (1 + eta) * (eta * eta + lift) - half_width * xi * tangent[0];
        x[node][2] = zeta;
        friction[node][0] = 0.05;
    }
    return (enwm_hex){.order = order, .nu = 1e-4, .x = *x, .friction = *friction};
}

/* With lift = −0.1 the band is below the wall where |η| < 0.3. At order 3 the nearest nodes are at
 * η = ±0.45, and the nearest Gauss points at ±0.24. */
TEST(hex_refuses_a_dip_below_the_wall_between_its_nodes) {
    const enwm_hex dipping = band(3, -0.1);
    CHECK(enwm_hex_psi(&dipping, *V, NULL) == ENWM_OK);
    M[0][0] = 7;
    CHECK(enwm_hex_terms(&dipping, NULL, *M, NULL, NULL, NULL) == ENWM_BAD_ARGUMENT);
    CHECK(M[0][0] == 7);

    const enwm_hex clear = band(3, -0.04); /* below the wall only where |η| < 0.23 */
    CHECK(enwm_hex_terms(&clear, NULL, *M, NULL, NULL, NULL) == ENWM_OK);
}

/* In each case Reichardt's ψ or its slope exceeds 1e50, though no member of the element does. */
TEST(hex_refuses_a_psi_near_overflow) {
    const struct { double nu, u_tau; } cases[] = {{1e-4, 1e49}, {1e-320, 0.05}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        enwm_hex hex = band(3, 0.5);
        hex.nu = cases[k].nu;
        friction[0][0] = cases[k].u_tau;
        M[0][0] = 7;
        CHECK(enwm_hex_terms(&hex, NULL, *M, NULL, NULL, NULL) == ENWM_NO_SOLUTION);
        CHECK(M[0][0] == 7);
    }
}

/* A signal handler can run on a stack of our own. That stack is painted first, and the paint that
 * is left afterwards shows how deep the calls went. */
enum { PAINT = 0xA5, PROMISED_BYTES = 120000, MORE_FOR_THE_BUBBLE = 20000 };
static unsigned char own_stack[4 * PROMISED_BYTES];
static const unsigned char *handler_frame;
static enwm_hex deepest;
static bool with_bubble, all_succeeded;

// NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c): raise() calls it at a known place
static void call_them(int signal_number) {
    (void)signal_number;
    handler_frame = __builtin_frame_address(0);
    all_succeeded = enwm_hex_fit(&deepest, *friction, *V) == ENWM_OK &&
                    enwm_hex_psi(&deepest, *M, *V) == ENWM_OK &&
                    enwm_hex_terms(&deepest, *friction, *M, *V, *C, D) == ENWM_OK &&
                    enwm_hex_wall(&deepest, *M, D) == ENWM_OK &&
                    enwm_hex_to_vertices(&deepest, *friction, *M, D) == ENWM_OK &&
                    enwm_hex_from_vertices(&deepest, *M, D, *V) == ENWM_OK &&
                    (!with_bubble || enwm_hex_bubble(&deepest, *friction, *M, *V, *C) == ENWM_OK);
}
// NOLINTEND(bugprone-signal-handler,cert-sig30-c)

static double bytes_of_stack(void) {
    memset(own_stack, PAINT, sizeof own_stack);
    const stack_t stack = {.ss_sp = own_stack, .ss_size = sizeof own_stack};
    struct sigaction action = {.sa_handler = call_them, .sa_flags = SA_ONSTACK};
    sigemptyset(&action.sa_mask);
    stack_t old_stack;
    struct sigaction old_action;
    CHECK(sigaltstack(&stack, &old_stack) == 0 && sigaction(SIGUSR1, &action, &old_action) == 0);
    CHECK(raise(SIGUSR1) == 0 && all_succeeded);
    sigaction(SIGUSR1, &old_action, NULL);
    sigaltstack(&old_stack, NULL);

    size_t untouched = 0;
    while (untouched < sizeof own_stack && own_stack[untouched] == PAINT)
        untouched++;
    const ptrdiff_t used = handler_frame - &own_stack[untouched];
    CHECK(used > 0);
    return (double)used;
}

TEST(hex_functions_keep_to_the_promised_stack) {
    const enwm_general_law rough = {.plain = enwm_law_at(1), .roughness = 0.01};
    deepest = band(ENWM_MAX_ORDER, 0.5);
    deepest.general_law = &rough;
    deepest.wall_points = 2;
    NEAR(bytes_of_stack(), 0, PROMISED_BYTES);
    with_bubble = true;
    NEAR(bytes_of_stack(), 0, PROMISED_BYTES + MORE_FOR_THE_BUBBLE);
}
