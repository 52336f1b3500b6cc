/* One wall element: its bubble, and its four terms in 3D. */
#include "sem1d/commands.h"
#include "util/options.h"

/* ---- The bubble: ψ, the polynomial Iψ through its values at the nodes, and b = ψ − Iψ ---- */

bool run_bubble(const Settings *s) {
    const int n = s->order + 1;
    const double nu = 1, u_tau = 1;
    enwm_element element;
    enwm_element_init(&element, s->law, s->order, s->h_plus, nu, ENWM_RULE_PAPER, 0);
    double psi_at_node[MAX_LOCAL_1D], phi[MAX_LOCAL_1D], slope;
    for (int j = 0; j < n; j++)
        psi_at_node[j] = enwm_psi(&element, u_tau, element.node[j], &slope);

    double y[ROWS_1D], psi[ROWS_1D], I_psi[ROWS_1D] = {0}, b[ROWS_1D];
    printf("# A wall element with P = %d and h+ = %g, in wall units.\n", s->order, s->h_plus);
    print_heading("y+ psi Ipsi b");
    for (int row = 0; row < ROWS_1D; row++) {
        const double part = (double)row / (ROWS_1D - 1);
        y[row] = s->h_plus * part * part; /* rows crowd towards the wall */
        psi[row] = enwm_psi(&element, u_tau, y[row], &slope);
        enwm_interpolation_matrix(n, element.node, 1, &y[row], phi);
        for (int j = 0; j < n; j++)
            I_psi[row] += phi[j] * psi_at_node[j];
        b[row] = psi[row] - I_psi[row];
        printf("%.6e % .6e % .6e % .6e\n", y[row], psi[row], I_psi[row], b[row]);
    }

    const Scale height = scale_of("y⁺", LINEAR, 0, s->h_plus);
    const Text title = format("P = %d; the squares are the nodes", s->order);
    Chart *law = growing_chart(s->page, title.text, height, "u⁺", BOTTOM_RIGHT);
    Chart *bubble =
        growing_chart(s->page, "The bubble: what the nodes miss", height, "u⁺", TOP_RIGHT);
    chart_line(law, "Iψ", ROWS_1D, y, I_psi, ORANGE, DASHED);
    chart_line(law, "ψ", ROWS_1D, y, psi, BLUE, SOLID);
    chart_line(bubble, "b = ψ − Iψ", ROWS_1D, y, b, GREEN, SOLID);
    for (int j = 0; j < n; j++) {
        chart_line(law, NULL, 1, &element.node[j], &psi_at_node[j], BLACK, MARKED);
        chart_line(bubble, NULL, 1, &element.node[j], &(double){0}, BLACK, MARKED);
    }
    return true;
}

/* ---- The four terms on a curved hexahedron, against which to check another solver ---- */

/* The element's height and u_τ vary along the wall, around these values. */
static const double HEX_HEIGHT = 0.2, HEX_U_TAU = 0.05;

/* A box that is sheared and tapered, on a wall that is bent and twisted. */
static void curved_map(double xi, double eta, double zeta, double x[3]) {
    const double y = HEX_HEIGHT * (1 + eta) / 2;
    x[0] = 0.3 * xi + 0.25 * y;
    x[1] = y * (1 + 0.1 * xi) + 0.02 * xi * xi + 0.01 * xi * zeta;
    x[2] = 0.15 * zeta * (1 - 0.5 * y) + 0.01 * xi;
}

/* A smooth vector of about the given length, which varies and turns along the wall. */
static void swirl(double length, double xi, double zeta, double u[3]) {
    u[0] = length * (1 + 0.1 * sin(xi + 2 * zeta));
    u[1] = length * (0.1 * cos(2 * xi - zeta));
    u[2] = length * (0.2 * cos(xi + zeta));
}

static void print_numbers(int count, const double *numbers) {
    for (int k = 0; k < count; k++)
        printf(" % .16e", numbers[k]);
}

bool run_hex(const Settings *s) {
    enum { MOST = MAX_LOCAL_1D * MAX_LOCAL_1D * MAX_LOCAL_1D };
    static double x[3 * MOST], u[3 * MOST], u_p[3 * MOST], friction[3 * MOST];
    static double M[3 * MOST], V[3 * MOST], C[3 * MOST], D[MOST], L[3 * MOST];
    const int n = s->order + 1;
    double gll[MAX_LOCAL_1D] = {0}, weight[MAX_LOCAL_1D], slope;
    enwm_gll(n, gll, weight);
    const double top_speed = HEX_U_TAU * s->law->u_plus(s->h_plus, &slope);
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++) {
                const int first = 3 * ((j * n + k) * n + i);
                curved_map(gll[i], gll[j], gll[k], &x[first]);
                swirl(top_speed, gll[i], gll[k], &u[first]); /* ψ is fitted to this */
                swirl(0.1 * top_speed * (1 + gll[j]), gll[k] + gll[j], 2 * gll[i], &u_p[first]);
            }

    const double nu = HEX_HEIGHT * HEX_U_TAU / s->h_plus;
    enwm_hex hex = {.law = s->law, .order = s->order, .nu = nu, .x = x, .friction = friction};
    hex.rule = (enwm_rule)s->quadrature;
    enwm_hex laplacian = hex;
    laplacian.laplacian = 1;
    if (enwm_hex_fit(&hex, u, friction) != ENWM_OK ||
        enwm_hex_terms(&hex, u_p, M, V, C, D) != ENWM_OK ||
        enwm_hex_terms(&laplacian, NULL, NULL, L, NULL, NULL) != ENWM_OK)
        fail("the law gives no finite psi in this element: choose another --law or --h-plus");

    printf("# A curved wall element: order %d, nu = %.16e, law %s, quadrature %s.\n", s->order, nu,
           s->law->name, rule_name(s->quadrature));
    puts(
        "# Node (j, k, i) lies at the GLL points (eta_j, zeta_k, xi_i), and the wall is j = 0.\n"
        "# f is the friction of its wall node. M, V, C and D are the terms (32) to (34), with the\n"
        "# GLL rule along the wall. L is V without the transposed gradient.");
    print_heading("j k i x y z fx fy fz upx upy upz Mx My Mz Vx Vy Vz Cx Cy Cz D Lx Ly Lz");
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            for (int i = 0; i < n; i++) {
                const int wall_node = k * n + i, node = j * n * n + wall_node;
                printf("%d %d %d", j, k, i);
                print_numbers(3, &x[3 * node]);
                print_numbers(3, &friction[3 * wall_node]);
                print_numbers(3, &u_p[3 * node]);
                print_numbers(3, &M[3 * node]);
                print_numbers(3, &V[3 * node]);
                print_numbers(3, &C[3 * node]);
                print_numbers(1, &D[node]);
                print_numbers(3, &L[3 * node]);
                putchar('\n');
            }
    return true;
}
