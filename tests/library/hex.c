/* The hexahedron's functions, against a separate implementation and against identities. */
#include "enwm.h"
#include "tests/library/quoted_hex.h"
#include "tests/support/check.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

enum { MAX_N = ENWM_MAX_ORDER + 1, MAX_NODES = MAX_N * MAX_N * MAX_N };
typedef double Vectors[3 * MAX_NODES];

/* An element with its fields. */
typedef struct {
    enwm_hex hex;
    int n, nodes;
    double gll[MAX_N], weight[MAX_N];
    Vectors x, friction, u_p, M, V, C, D;
} Specimen;

static Specimen first, second; /* too large for the stack */

static void begin(Specimen *s, int order) {
    memset(s, 0, sizeof *s);
    s->hex = (enwm_hex){.order = order, .nu = 1e-4, .x = s->x, .friction = s->friction};
    s->n = order + 1;
    s->nodes = s->n * s->n * s->n;
    enwm_gll(s->n, s->gll, s->weight);
}

static void copy(Specimen *to, const Specimen *from) {
    *to = *from;
    to->hex.x = to->x;
    to->hex.friction = to->friction;
}

/* A node's place in the directions ξ, η and ζ. */
typedef struct {
    int i, j, k;
} Place;

static Place place_of(const Specimen *s, int node) {
    return (Place){.i = node % s->n, .k = node / s->n % s->n, .j = node / (s->n * s->n)};
}

/* 0.6 × 0.2 × 0.3, on the wall y = 0, with one friction. */
static void make_box(Specimen *s, int order) {
    begin(s, order);
    for (int node = 0; node < s->nodes; node++) {
        const Place at = place_of(s, node);
        const double x[3] = {0.3 * s->gll[at.i], 0.1 * (1 + s->gll[at.j]), 0.15 * s->gll[at.k]};
        const double friction[3] = {0.04, 0, -0.03};
        memcpy(&s->x[3 * node], x, sizeof x);
        memcpy(&s->friction[3 * node], friction, sizeof friction);
    }
}

/* The box under a random map of degree 2 in each direction, mirrored or not, with random fields. */
static void make_random(Specimen *s, int order, bool left_handed) {
    make_box(s, order);
    for (int power = 0; power < 27; power++)
        for (int c = 0; c < 3; c++) {
            const double size = random_between(-0.003, 0.003);
            for (int node = 0; node < s->nodes; node++) {
                const Place at = place_of(s, node);
                const Place p = {power % 3, power / 3 % 3, power / 9};
                s->x[3 * node + c] +=
                    size * pow(s->gll[at.i], p.i) * pow(s->gll[at.j], p.j) * pow(s->gll[at.k], p.k);
            }
        }
    for (int a = 0; a < 3 * s->nodes; a++) {
        s->x[a] *= left_handed && a % 3 == 2 ? -1 : 1;
        s->friction[a] += random_between(-0.02, 0.02);
        s->u_p[a] = random_between(-0.2, 0.2);
    }
}

static enwm_status terms(Specimen *s) {
    return enwm_hex_terms(&s->hex, s->u_p, s->M, s->V, s->C, s->D);
}

static double size_of(int count, const double *values) {
    double size = 0;
    for (int a = 0; a < count; a++)
        size = worst(size, values[a]);
    return size;
}

/* To a share of the expected values' size. */
static void check_same(int count, const double *values, const double *expected, double share) {
    const double size = size_of(count, expected);
    CHECK(size > 0);
    for (int a = 0; a < count; a++)
        NEAR(values[a] / size, expected[a] / size, share);
}

static void check_same_terms(const Specimen *a, const Specimen *b, double share) {
    check_same(3 * a->nodes, a->M, b->M, share);
    check_same(3 * a->nodes, a->V, b->V, share);
    check_same(3 * a->nodes, a->C, b->C, share);
    check_same(a->nodes, a->D, b->D, share);
}

/* ---- The terms ---- */

TEST(hex_terms_match_a_separate_implementation) {
    for (int laplacian = 0; laplacian < 2; laplacian++) {
        begin(&first, 2);
        memcpy(first.friction, QUOTED_FRICTION, sizeof QUOTED_FRICTION);
        for (int node = 0; node < first.nodes; node++) {
            for (int c = 0; c < 3; c++) {
                first.x[3 * node + c] = QUOTED[node].x[c];
                first.u_p[3 * node + c] = QUOTED[node].u_p[c];
                second.M[3 * node + c] = QUOTED[node].M[c];
                second.V[3 * node + c] = laplacian ? QUOTED[node].L[c] : QUOTED[node].V[c];
                second.C[3 * node + c] = QUOTED[node].C[c];
            }
            second.D[node] = QUOTED[node].D;
        }
        first.hex.rule = ENWM_RULE_GRADED;
        first.hex.laplacian = laplacian;
        CHECK(terms(&first) == ENWM_OK);
        check_same_terms(&first, &second, 1e-10);
    }
}

TEST(hex_terms_on_a_box_are_the_1d_integrals) {
    const enwm_general_law rough = {.plain = enwm_law_at(2), .roughness = 0.003};
    const double u_tau = 0.05;
    for (int order = 1; order <= ENWM_MAX_ORDER; order++) {
        Specimen *s = &first;
        make_box(s, order);
        s->hex.rule = order % 4 == 1 ? ENWM_RULE_GRADED : ENWM_RULE_PAPER;
        s->hex.laplacian = 1;
        enwm_element line;
        double mass[MAX_N], viscous[MAX_N];
        enwm_element_init(&line, enwm_law_at(1), order, 0.2, s->hex.nu, s->hex.rule, 0);
        if (order % 3 == 0) {
            s->hex.general_law = &rough;
            enwm_general_integrals(&line, &rough, u_tau, mass, viscous);
        } else {
            s->hex.law = &line.law;
            enwm_integrals(&line, u_tau, mass, viscous);
        }
        for (int a = 0; a < 3 * s->nodes; a++) {
            const Place at = place_of(s, a / 3);
            const double area = 0.3 * s->weight[at.i] * 0.15 * s->weight[at.k];
            second.M[a] = area * mass[at.j] * s->friction[a] / u_tau;
            second.V[a] = area * viscous[at.j] * s->friction[a] / u_tau;
        }
        CHECK(enwm_hex_terms(&s->hex, NULL, s->M, s->V, NULL, NULL) == ENWM_OK);
        check_same(3 * s->nodes, s->M, second.M, 1e-12);
        check_same(3 * s->nodes, s->V, second.V, 1e-12);
    }
}

/* The basis functions add up to 1, so their gradients add up to 0. */
TEST(viscous_hex_term_sums_to_zero) {
    for (int order = 1; order <= 8; order++) {
        make_random(&first, order, order % 2);
        first.hex.wall_points = order % 3 ? 0 : order + 2;
        CHECK(enwm_hex_terms(&first.hex, NULL, NULL, first.V, NULL, NULL) == ENWM_OK);
        double sum[3] = {0};
        for (int a = 0; a < 3 * first.nodes; a++)
            sum[a % 3] += first.V[a];
        NEAR(size_of(3, sum) / size_of(3 * first.nodes, first.V), 0, 1e-12);
    }
}

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double *a, const double *b, double *product) {
    for (int c = 0; c < 3; c++)
        product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

/* x and its tangents at any point (ξ, η, ζ), as plain sums over all the nodes. */
typedef struct {
    double x[3], tangent[3][3];
} Map;

static Map map_at(const Specimen *s, double xi, double eta, double zeta) {
    const double point[3] = {xi, eta, zeta};
    double phi[3][MAX_N], slope[3][MAX_N];
    for (int r = 0; r < 3; r++) {
        enwm_interpolation_matrix(s->n, s->gll, 1, &point[r], phi[r]);
        enwm_derivative_matrix(s->n, s->gll, 1, &point[r], slope[r]);
    }
    Map map = {.x = {0}};
    for (int a = 0; a < 3 * s->nodes; a++) {
        const Place at = place_of(s, a / 3);
        map.x[a % 3] += phi[0][at.i] * phi[1][at.j] * phi[2][at.k] * s->x[a];
        map.tangent[0][a % 3] += slope[0][at.i] * phi[1][at.j] * phi[2][at.k] * s->x[a];
        map.tangent[1][a % 3] += phi[0][at.i] * slope[1][at.j] * phi[2][at.k] * s->x[a];
        map.tangent[2][a % 3] += phi[0][at.i] * phi[1][at.j] * slope[2][at.k] * s->x[a];
    }
    return map;
}

static void wall_normal(const Specimen *s, int wall_node, double normal[3]) {
    const Place at = place_of(s, wall_node);
    const Map wall = map_at(s, s->gll[at.i], -1, s->gll[at.k]);
    cross(wall.tangent[0], wall.tangent[2], normal);
    const double length = copysign(sqrt(dot(normal, normal)), dot(normal, wall.tangent[1]));
    for (int c = 0; c < 3; c++)
        normal[c] /= length;
}

/* (52) on every wall node's line at one η: ψ, and its slope in d. */
static void lines_at(const Specimen *s, double eta, double *psi, double *slope) {
    for (int node = 0; node < s->n * s->n; node++) {
        const Place at = place_of(s, node);
        const double *f = &s->friction[3 * node];
        const double per_length = sqrt(dot(f, f)) / s->hex.nu;
        const Map map = map_at(s, s->gll[at.i], eta, s->gll[at.k]);
        double normal[3], slope_plus;
        wall_normal(s, node, normal);
        const double d = dot(map.x, normal) - dot(&s->x[3 * node], normal);
        const double u_plus = enwm_reichardt(d * per_length, &slope_plus);
        for (int c = 0; c < 3; c++) {
            psi[3 * node + c] = f[c] * u_plus;
            slope[3 * node + c] = f[c] * slope_plus * per_length;
        }
    }
}

/* ψ · dA at a point of a face, towards growing r in a right-handed element. ψ is (49). */
static double flux_at(const Specimen *s, const double *lines, int r, double xi, double eta,
                      double zeta) {
    const Map map = map_at(s, xi, eta, zeta);
    double area[3], in_xi[MAX_N], in_zeta[MAX_N], flux = 0;
    cross(map.tangent[(r + 1) % 3], map.tangent[(r + 2) % 3], area);
    enwm_interpolation_matrix(s->n, s->gll, 1, &xi, in_xi);
    enwm_interpolation_matrix(s->n, s->gll, 1, &zeta, in_zeta);
    for (int k = 0; k < s->n; k++)
        for (int i = 0; i < s->n; i++)
            flux += in_xi[i] * in_zeta[k] * dot(&lines[3 * (k * s->n + i)], area);
    return flux;
}

/* Through the four sides and the top. On the wall ψ is zero. */
static double flux_through_faces(const Specimen *s) {
    const int m = s->hex.wall_points;
    double point[ENWM_MAX_WALL_POINTS], weight[ENWM_MAX_WALL_POINTS], flux = 0;
    double lines[3 * MAX_N * MAX_N] = {0}, unused[3 * MAX_N * MAX_N];
    enwm_element across;
    enwm_gauss(m, point, weight);
    enwm_element_init(&across, enwm_law_at(0), 1, 2, 1, ENWM_RULE_GRADED, 0);
    for (int q = 0; q < across.points; q++) {
        const double eta = across.y[q] - 1;
        lines_at(s, eta, lines, unused);
        for (int p = 0; p < m; p++)
            for (int side = -1; side <= 1; side += 2) {
                const double share = side * across.weight[q] * weight[p];
                flux += share * flux_at(s, lines, 0, side, eta, point[p]);
                flux += share * flux_at(s, lines, 2, point[p], eta, side);
            }
    }
    lines_at(s, 1, lines, unused);
    for (int q = 0; q < m; q++)
        for (int p = 0; p < m; p++)
            flux += weight[q] * weight[p] * flux_at(s, lines, 1, point[p], 1, point[q]);
    return flux;
}

TEST(divergence_hex_term_sums_to_the_flux) {
    for (int order = 1; order <= 4; order++)
        for (int left_handed = 0; left_handed < 2; left_handed++) {
            make_random(&first, order, left_handed);
            first.hex.rule = ENWM_RULE_GRADED;
            first.hex.wall_points = enwm_dealiased_points(order);
            CHECK(enwm_hex_terms(&first.hex, NULL, NULL, NULL, NULL, first.D) == ENWM_OK);
            double sum = 0;
            for (int node = 0; node < first.nodes; node++)
                sum += first.D[node];
            const double flux = (left_handed ? -1 : 1) * flux_through_faces(&first);
            CHECK(fabs(flux) > 1e-5);
            NEAR(sum, flux, 1e-11 * size_of(first.nodes, first.D));
        }
}

/* Reflects every vector in the plane with this normal. Two reflections make a turn. */
static void reflect(Specimen *s, const double normal[3]) {
    double *const fields[] = {s->x, s->friction, s->u_p, s->M, s->V, s->C};
    for (size_t f = 0; f < sizeof fields / sizeof *fields; f++)
        for (int node = 0; node < s->nodes; node++) {
            double *v = &fields[f][3 * node];
            const double part = 2 * dot(v, normal) / dot(normal, normal);
            for (int c = 0; c < 3; c++)
                v[c] -= part * normal[c];
        }
}

TEST(hex_terms_turn_and_mirror_with_the_element) {
    for (int order = 1; order <= 6; order++) {
        make_random(&first, order, order % 2);
        first.hex.wall_points = order % 3 ? 0 : order + 2;
        CHECK(terms(&first) == ENWM_OK);
        for (int reflections = 1; reflections <= 2; reflections++) {
            const double normal[3] = {random_between(-1, 1), 0.7, random_between(-1, 1)};
            reflect(&first, normal);
            copy(&second, &first);
            for (int a = 0; a < 3 * second.nodes; a++)
                second.x[a] += a % 3 - 0.5; /* and it may stand anywhere */
            CHECK(terms(&second) == ENWM_OK);
            check_same_terms(&second, &first, 1e-11);
        }
    }
}

TEST(hex_terms_come_alone_as_together) {
    make_random(&first, 3, false);
    copy(&second, &first);
    CHECK(terms(&first) == ENWM_OK);
    CHECK(enwm_hex_terms(&second.hex, NULL, second.M, NULL, NULL, NULL) == ENWM_OK);
    CHECK(enwm_hex_terms(&second.hex, NULL, NULL, second.V, NULL, NULL) == ENWM_OK);
    CHECK(enwm_hex_terms(&second.hex, second.u_p, NULL, NULL, second.C, NULL) == ENWM_OK);
    CHECK(enwm_hex_terms(&second.hex, NULL, NULL, NULL, NULL, second.D) == ENWM_OK);
    check_same_terms(&second, &first, 0);
}

/* ---- ψ at the nodes, and the fit ---- */

TEST(hex_psi_is_the_law_on_each_line) {
    for (int order = 1; order <= 4; order++) {
        make_random(&first, order, order % 2);
        CHECK(enwm_hex_psi(&first.hex, first.M, first.V) == ENWM_OK);
        for (int j = 0; j <= order; j++) {
            const int layer = 3 * j * first.n * first.n;
            lines_at(&first, first.gll[j], &second.M[layer], &second.V[layer]);
        }
        check_same(3 * first.nodes, first.M, second.M, 1e-12);
        check_same(3 * first.nodes, first.V, second.V, 1e-12);
    }
}

static double logarithm(double y_plus, double wall_unit, const void *kappa, double *slope) {
    (void)wall_unit;
    const double k = *(const double *)kappa;
    *slope = 1 / (1 + k * y_plus);
    return log1p(k * y_plus) / k;
}

/* The velocity is ψ, plus any flow along the normal. */
TEST(hex_fit_finds_the_friction_of_a_law) {
    const double kappa = 0.38;
    const enwm_general_law own = {.u_plus = logarithm, .data = &kappa, .roughness = 0.002};
    for (int order = 1; order <= 6; order++) {
        Specimen *s = &first;
        make_random(s, order, order % 2);
        s->hex.general_law = order > 3 ? &own : NULL;
        const int wall_nodes = s->n * s->n;
        double normal[MAX_N * MAX_N][3] = {{0}};
        for (int node = 0; node < wall_nodes; node++) {
            wall_normal(s, node, normal[node]);
            const double across = dot(&s->friction[3 * node], normal[node]);
            for (int c = 0; c < 3; c++)
                s->friction[3 * node + c] -= across * normal[node][c];
        }
        double *u = s->u_p;
        CHECK(enwm_hex_psi(&s->hex, u, NULL) == ENWM_OK);
        for (int a = 0; a < 3 * s->nodes; a++)
            u[a] += 0.3 * normal[a / 3 % wall_nodes][a % 3];
        s->hex.friction = NULL;
        CHECK(enwm_hex_fit(&s->hex, u, second.friction) == ENWM_OK);
        check_same(3 * wall_nodes, second.friction, s->friction, 1e-12);
    }
}

TEST(hex_at_rest_has_no_psi) {
    make_random(&first, 3, false);
    const Vectors rest = {0};
    CHECK(enwm_hex_fit(&first.hex, rest, first.friction) == ENWM_OK);
    first.M[0] = first.V[0] = first.C[0] = first.D[0] = 1;
    CHECK(terms(&first) == ENWM_OK);
    const double *const results[] = {first.M, first.V, first.C, first.D};
    for (int term = 0; term < 4; term++)
        NEAR(size_of(3 * first.nodes, results[term]), 0, 0);
}

/* ---- The bubble ---- */

/* ∇φ of one node at the GLL point of another, and the volume that this point stands for. */
static double gradient_of_basis(const Specimen *s, int node, int point, double gradient[3]) {
    double D[MAX_N * MAX_N], area[3][3];
    enwm_derivative_matrix(s->n, s->gll, s->n, s->gll, D);
    const Place a = place_of(s, node), p = place_of(s, point);
    const double slope[3] = {a.j == p.j && a.k == p.k ? D[p.i * s->n + a.i] : 0,
                             a.i == p.i && a.k == p.k ? D[p.j * s->n + a.j] : 0,
                             a.i == p.i && a.j == p.j ? D[p.k * s->n + a.k] : 0};
    const Map map = map_at(s, s->gll[p.i], s->gll[p.j], s->gll[p.k]);
    for (int r = 0; r < 3; r++)
        cross(map.tangent[(r + 1) % 3], map.tangent[(r + 2) % 3], area[r]);
    const double J = dot(map.tangent[0], area[0]);
    for (int d = 0; d < 3; d++)
        gradient[d] = (slope[0] * area[0][d] + slope[1] * area[1][d] + slope[2] * area[2][d]) / J;
    return fabs(J) * s->weight[p.i] * s->weight[p.j] * s->weight[p.k];
}

/* Adds the GLL rule's mass and viscous terms of a polynomial u to M and V. */
static void add_gll_terms(Specimen *s, const double *u) {
    static double grad_phi[MAX_NODES][3];
    for (int point = 0; point < s->nodes; point++) {
        double volume = 0, stress[3][3] = {{0}};
        for (int node = 0; node < s->nodes; node++) {
            volume = gradient_of_basis(s, node, point, grad_phi[node]);
            for (int c = 0; c < 3; c++)
                for (int d = 0; d < 3; d++) {
                    const double part = s->hex.nu * u[3 * node + c] * grad_phi[node][d];
                    stress[c][d] += part;
                    stress[d][c] += s->hex.laplacian ? 0 : part;
                }
        }
        for (int c = 0; c < 3; c++) {
            s->M[3 * point + c] += volume * u[3 * point + c];
            for (int node = 0; node < s->nodes; node++)
                s->V[3 * node + c] += volume * dot(grad_phi[node], stress[c]);
        }
    }
}

/* Adds ∫ φ u·∇u of a polynomial u to C, at the Gauss points of the paper's rule. */
static void add_convection(Specimen *s, const double *u) {
    static Specimen field; /* map_at() gives the value and the slopes of whatever stands in x */
    copy(&field, s);
    memcpy(field.x, u, sizeof field.x);
    const int m = enwm_dealiased_points(s->hex.order);
    double point[ENWM_MAX_WALL_POINTS], w[ENWM_MAX_WALL_POINTS], phi[ENWM_MAX_WALL_POINTS * MAX_N];
    enwm_gauss(m, point, w);
    enwm_interpolation_matrix(s->n, s->gll, m, point, phi);
    for (int q = 0; q < m * m * m; q++) {
        const Place p = {q % m, q / m % m, q / (m * m)};
        const Map x = map_at(s, point[p.i], point[p.j], point[p.k]);
        const Map v = map_at(&field, point[p.i], point[p.j], point[p.k]);
        for (int r = 0; r < 3; r++) {
            double area[3];
            cross(x.tangent[(r + 1) % 3], x.tangent[(r + 2) % 3], area);
            const double sign = copysign(1, dot(x.tangent[r], area));
            const double flux = w[p.i] * w[p.j] * w[p.k] * sign * dot(v.x, area);
            for (int a = 0; a < 3 * s->nodes; a++) {
                const Place at = place_of(s, a / 3);
                s->C[a] += phi[p.i * s->n + at.i] * phi[p.j * s->n + at.j] *
                           phi[p.k * s->n + at.k] * flux * v.tangent[r][a % 3];
            }
        }
    }
}

/* u + b and u_p + ψ are one velocity. So each term of b, with that of the polynomial u, equals the
 * term of ψ with that of u_p. */
TEST(bubble_and_psi_give_the_same_whole_terms) {
    const enwm_general_law rough = {.plain = enwm_law_at(2), .roughness = 0.003};
    static Vectors psi, u;
    for (int order = 1; order <= 4; order++) {
        make_random(&first, order, order % 2);
        first.hex.laplacian = order > 2;
        first.hex.general_law = order == 2 ? &rough : NULL;
        first.hex.wall_points = enwm_dealiased_points(order);
        memset(first.friction, 0, 3 * sizeof(double)); /* one line has no ψ */
        copy(&second, &first);
        CHECK(enwm_hex_psi(&first.hex, psi, NULL) == ENWM_OK);
        for (int a = 0; a < 3 * first.nodes; a++)
            u[a] = first.u_p[a] + psi[a];
        CHECK(terms(&first) == ENWM_OK);
        add_convection(&first, first.u_p);

        second.M[0] = second.V[0] = second.C[0] = 7; /* they are set, and not added to */
        CHECK(enwm_hex_bubble(&second.hex, u, second.M, second.V, second.C) == ENWM_OK);
        add_gll_terms(&second, psi);
        add_convection(&second, u);
        check_same(3 * first.nodes, second.M, first.M, 1e-12);
        check_same(3 * first.nodes, second.V, first.V, 1e-12);
        check_same(3 * first.nodes, second.C, first.C, 1e-12);
    }
}

TEST(bubble_terms_come_alone_as_together) {
    make_random(&first, 3, false);
    copy(&second, &first);
    CHECK(enwm_hex_bubble(&first.hex, first.u_p, first.M, first.V, first.C) == ENWM_OK);
    CHECK(enwm_hex_bubble(&second.hex, NULL, second.M, NULL, NULL) == ENWM_OK);
    CHECK(enwm_hex_bubble(&second.hex, NULL, NULL, second.V, NULL) == ENWM_OK);
    CHECK(enwm_hex_bubble(&second.hex, second.u_p, NULL, NULL, second.C) == ENWM_OK);
    check_same(3 * first.nodes, second.M, first.M, 0);
    check_same(3 * first.nodes, second.V, first.V, 0);
    check_same(3 * first.nodes, second.C, first.C, 0);
}

/* ---- The wall, and the mean around its vertices ---- */

/* One radian of a pipe of radius 1 and length 2 along x. The lines lean along x. */
static void make_sector(Specimen *s, int order, bool left_handed) {
    begin(s, order);
    for (int node = 0; node < s->nodes; node++) {
        const Place at = place_of(s, node);
        const double depth = 0.1 * (1 + s->gll[at.j]);
        const double angle = (left_handed ? 0.5 : -0.5) * s->gll[at.k];
        const double x[3] = {s->gll[at.i] + depth, (1 - depth) * cos(angle),
                             (1 - depth) * sin(angle)};
        memcpy(&s->x[3 * node], x, sizeof x);
    }
}

TEST(hex_wall_has_a_pipes_normals_and_area) {
    for (int left_handed = 0; left_handed < 2; left_handed++) {
        Specimen *s = &first;
        make_sector(s, ENWM_MAX_ORDER, left_handed);
        double *normal = s->M, *area = s->D;
        CHECK(enwm_hex_wall(&s->hex, normal, NULL) == ENWM_OK);
        CHECK(enwm_hex_wall(&s->hex, NULL, area) == ENWM_OK);
        for (int node = 0; node < s->n * s->n; node++) {
            const Place at = place_of(s, node);
            NEAR(area[node], s->weight[at.i] * s->weight[at.k] / 2, 1e-13);
            for (int c = 0; c < 3; c++)
                NEAR(normal[3 * node + c], c == 0 ? 0 : -s->x[3 * node + c], 1e-12);
        }
    }
}

/* With no neighbour to sum over. The vertex at ξ = 1 has ∫ hat ξ / ∫ hat = 1/3, so ⟨ξ⟩ = ξ/3. */
TEST(mean_on_a_box_is_a_third_of_a_slope_and_lies_along_the_wall) {
    for (int order = 2; order <= 5; order++) {
        Specimen *s = &first;
        make_box(s, order);
        double *u = s->u_p, *integral = s->M, *weight = s->D, *mean = s->V;
        for (int node = 0; node < s->nodes; node++) {
            const Place at = place_of(s, node);
            const double xi = s->gll[at.i], zeta = s->gll[at.k];
            memcpy(&u[3 * node], (double[]){at.j + xi, 1, 2 * zeta}, 3 * sizeof *u);
            memcpy(&s->C[3 * node], (double[]){at.j + xi / 3, 0, 2 * zeta / 3}, 3 * sizeof *u);
            integral[3 * node] = weight[node] = 7;
        }
        CHECK(enwm_hex_to_vertices(&s->hex, u, integral, weight) == ENWM_OK);
        for (int node = 0; node < s->nodes; node++) {
            const Place at = place_of(s, node);
            const bool above_vertex = at.i % order == 0 && at.k % order == 0;
            NEAR(weight[node], above_vertex ? 0.6 * 0.3 / 4 : 0, 1e-15);
            CHECK(above_vertex || integral[3 * node] == 0);
        }
        CHECK(enwm_hex_from_vertices(&s->hex, integral, weight, mean) == ENWM_OK);
        check_same(3 * s->nodes, mean, s->C, 1e-14);
    }
}

/* The hats add up to 1. x lies along this wall, whose nodes are unevenly spaced. */
TEST(mean_on_a_curved_wall_keeps_the_integral) {
    Specimen *s = &first;
    make_sector(s, 4, false);
    for (int node = 0; node < s->nodes; node++) {
        s->x[3 * node] += 0.2 * pow(s->gll[place_of(s, node).i], 2);
        for (int c = 0; c < 3; c++)
            s->u_p[3 * node + c] = random_between(0, 1);
    }
    const int lines = s->n * s->n;
    double *normal = s->C, *area = second.D, *mean = s->V;
    CHECK(enwm_hex_wall(&s->hex, normal, area) == ENWM_OK);
    CHECK(enwm_hex_to_vertices(&s->hex, s->u_p, s->M, s->D) == ENWM_OK);
    CHECK(enwm_hex_from_vertices(&s->hex, s->M, s->D, mean) == ENWM_OK);
    for (int j = 0; j < s->n; j++) {
        double gained = 0;
        for (int line = 0; line < lines; line++) {
            const int node = j * lines + line;
            gained += area[line] * (mean[3 * node] - s->u_p[3 * node]);
            NEAR(dot(&mean[3 * node], &normal[3 * line]), 0, 1e-15);
        }
        NEAR(gained, 0, 1e-14);
    }
}

TEST(mean_refuses_missing_arrays_and_bad_sums) {
    Specimen *s = &first;
    make_box(s, 2);
    CHECK(enwm_hex_to_vertices(&s->hex, NULL, s->M, s->D) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_hex_to_vertices(&s->hex, s->u_p, NULL, s->D) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_hex_to_vertices(&s->hex, s->u_p, s->M, NULL) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_hex_to_vertices(&s->hex, s->x, s->M, s->D) == ENWM_OK);
    CHECK(enwm_hex_from_vertices(&s->hex, NULL, s->D, s->V) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_hex_from_vertices(&s->hex, s->M, NULL, s->V) == ENWM_BAD_ARGUMENT);
    CHECK(enwm_hex_from_vertices(&s->hex, s->M, s->D, NULL) == ENWM_BAD_ARGUMENT);
    const double bad[] = {0, -1, (double)NAN, HUGE_VAL, 1e-300};
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
        s->D[s->nodes - 1] = bad[k];
        CHECK(enwm_hex_from_vertices(&s->hex, s->M, s->D, s->V) == ENWM_BAD_ARGUMENT);
        NEAR(size_of(3 * s->nodes, s->V), 0, 0);
    }
}

/* ---- Failures, and the stack ---- */

enum { TERMS, BUBBLE, PSI, FIT, WALL, TO_VERTICES, FROM_VERTICES, CALLS };

static enwm_status call_of(Specimen *s, int call) {
    static double weight[MAX_NODES];
    for (int node = 0; node < s->nodes; node++)
        weight[node] = 1;
    switch (call) {
    case TERMS:
        return terms(s);
    case BUBBLE:
        return enwm_hex_bubble(&s->hex, s->u_p, s->M, s->V, s->C);
    case PSI:
        return enwm_hex_psi(&s->hex, s->M, s->V);
    case FIT:
        return enwm_hex_fit(&s->hex, s->u_p, s->M);
    case WALL:
        return enwm_hex_wall(&s->hex, s->M, s->D);
    case TO_VERTICES:
        return enwm_hex_to_vertices(&s->hex, s->u_p, s->M, s->D);
    default:
        return enwm_hex_from_vertices(&s->hex, s->u_p, weight, s->M);
    }
}

/* The statuses of all the functions. One that fails must have written nothing. The mean reads what
 * the fit reads, and the wall what both the fit and ψ read, but neither evaluates the law. */
static void check_statuses(enwm_status of_terms, enwm_status of_psi, enwm_status of_fit) {
    Specimen *s = &first;
    double *const results[] = {s->M, s->V, s->C, s->D};
    const enwm_status of_mean = of_fit == ENWM_BAD_ARGUMENT ? of_fit : ENWM_OK;
    const enwm_status of_wall = of_psi == ENWM_BAD_ARGUMENT ? of_mean : ENWM_OK;
    const enwm_status expected[] = {of_terms, of_terms, of_psi, of_fit, of_wall, of_mean, of_mean};
    for (int call = 0; call < CALLS; call++) {
        for (int a = 0; a < 4 * 3 * s->nodes; a++)
            results[a % 4][a / 4] = 7;
        const enwm_status status = call_of(s, call);
        CHECK(status == expected[call]);
        for (int a = 0; status != ENWM_OK && a < 4 * 3 * s->nodes; a++)
            CHECK(results[a % 4][a / 4] == 7);
    }
}

static const enwm_status OK = ENWM_OK, BAD = ENWM_BAD_ARGUMENT;

TEST(hex_refuses_bad_members) {
    const enwm_general_law smooth = {0}, negative = {.roughness = -1};
    make_random(&first, 2, false);
    const enwm_hex good = first.hex;
    const double *x = good.x, *f = good.friction;
    const enwm_hex bad[] = {
        {.order = 0, .nu = 1, .x = x, .friction = f},
        {.order = ENWM_MAX_ORDER + 1, .nu = 1, .x = x, .friction = f},
        {.order = 2, .nu = 0, .x = x, .friction = f},
        {.order = 2, .nu = (double)NAN, .x = x, .friction = f},
        {.order = 2, .nu = 1, .x = NULL, .friction = f},
        {.order = 2, .nu = 1, .x = x, .friction = f, .general_law = &negative},
        {.order = 2, .nu = 1, .x = x, .friction = f, .general_law = &smooth, .law = enwm_law_at(0)},
    };
    for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
        first.hex = bad[k];
        check_statuses(BAD, BAD, BAD);
    }
    const enwm_hex bad_rule[] = {
        {.order = 2, .nu = 1, .x = x, .friction = f, .rule = (enwm_rule)2},
        {.order = 2, .nu = 1, .x = x, .friction = f, .wall_points = -1},
        {.order = 2, .nu = 1, .x = x, .friction = f, .wall_points = ENWM_MAX_WALL_POINTS + 1},
    };
    for (size_t k = 0; k < sizeof bad_rule / sizeof *bad_rule; k++) {
        first.hex = bad_rule[k];
        check_statuses(BAD, OK, OK);
    }
    first.hex = good;
    first.hex.wall_points = ENWM_MAX_WALL_POINTS;
    check_statuses(OK, OK, OK);
    first.hex.friction = NULL;
    check_statuses(BAD, BAD, OK);
    CHECK(enwm_hex_terms(&good, NULL, NULL, NULL, first.C, NULL) == BAD);
    CHECK(enwm_hex_bubble(&good, NULL, NULL, NULL, first.C) == BAD);
    CHECK(enwm_hex_terms(NULL, NULL, first.M, NULL, NULL, NULL) == BAD);
    CHECK(enwm_hex_fit(&good, first.u_p, NULL) == BAD);
}

static double fails_far_out(double y_plus, double *slope) {
    const double u_plus = enwm_reichardt(y_plus, slope);
    return y_plus < 20 ? u_plus : (double)NAN;
}

TEST(hex_refuses_values_that_are_not_finite) {
    const double bad[] = {(double)NAN, HUGE_VAL, -1e300};
    for (int k = 0; k < 3; k++) {
        make_random(&first, 2, false);
        first.x[3 * first.nodes - 1] = bad[k];
        check_statuses(BAD, BAD, BAD);
        make_random(&first, 2, false);
        first.friction[3 * first.n * first.n - 1] = bad[k];
        check_statuses(BAD, BAD, OK);
        make_random(&first, 2, false);
        first.u_p[3 * first.nodes - 1] = bad[k];
        check_statuses(BAD, OK, BAD);
    }
    const enwm_law broken = {"broken", fails_far_out};
    make_random(&first, 2, false);
    first.hex.law = &broken;
    first.u_p[3 * first.nodes - 1] = 1;
    check_statuses(ENWM_NO_SOLUTION, ENWM_NO_SOLUTION, ENWM_NO_SOLUTION);
}

TEST(hex_refuses_flat_and_tangled_elements) {
    for (int flat = 0; flat < 3; flat++) {
        make_random(&first, 3, false);
        for (int node = 0; node < first.nodes; node++)
            first.x[3 * node + flat] = 0.3;
        check_statuses(BAD, BAD, BAD);
    }

    make_box(&first, 1); /* one corner is pulled through the opposite face */
    first.x[3 * (first.nodes - 1)] = -0.5;
    check_statuses(BAD, BAD, BAD);

    make_box(&first, 3); /* x = ξ³ − ξ/10 rises at the nodes, and falls at the middle Gauss point */
    first.hex.wall_points = 5;
    for (int node = 0; node < first.nodes; node++) {
        const double xi = first.gll[place_of(&first, node).i];
        first.x[3 * node] = xi * xi * xi - xi / 10;
    }
    check_statuses(BAD, OK, OK);

    make_box(&first, 8); /* it is not tangled, but it curls over until its top is below the wall */
    for (int node = 0; node < first.nodes; node++) {
        const Place at = place_of(&first, node);
        const double radius = 2 + first.gll[at.i], angle = 1.7 * (1 + first.gll[at.j]);
        first.x[3 * node] = radius * cos(angle);
        first.x[3 * node + 1] = radius * sin(angle);
    }
    check_statuses(BAD, BAD, BAD);
}

/* The law is called from deep inside, and notes how far the stack has grown there. */
static const char *stack_top;
static ptrdiff_t stack_depth;

static double sounding_law(double y_plus, double *slope) {
    const ptrdiff_t depth = stack_top - (const char *)__builtin_frame_address(0);
    stack_depth = depth > stack_depth ? depth : stack_depth;
    return enwm_reichardt(y_plus, slope);
}

/* enwm.h promises about 100 kB. */
TEST(hex_terms_fit_the_stack_of_a_small_thread) {
    const enwm_law law = {"sounding", sounding_law};
    make_random(&first, ENWM_MAX_ORDER, true);
    first.hex.law = &law;
    stack_top = __builtin_frame_address(0);
    CHECK(terms(&first) == ENWM_OK);
    CHECK(stack_depth > 0 && stack_depth < 110000);
}
