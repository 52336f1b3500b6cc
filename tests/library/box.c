/* On a box, the hexahedron's terms of ψ and of the bubble are those of the tuned solver.
 *
 * The channel has two layers of elements, and both walls have the same friction. Then Iψ and u_p
 * are continuous, and the tuned solver's own operators can be applied to them. */
#include "tests/support/nodes.h"

enum { MAX_VALUES = 3 * MAX_N * MAX_N * MAX_N };

/* M⁻¹ times the assembled terms. */
typedef struct {
    Field *M[3], *V[3], *C[3], *D;
} Terms;

static Terms new_terms(Solver *s) {
    Terms terms = {.D = new_field(s)};
    for (int c = X; c <= Z; c++) {
        terms.M[c] = new_field(s);
        terms.V[c] = new_field(s);
        terms.C[c] = new_field(s);
    }
    return terms;
}

/* The solver's unknown is u_p, beside ψ, or else Iu, beside the bubble b. */
typedef enum { OF_PSI, OF_BUBBLE } Form;

static enwm_status library_terms(Form form, const enwm_hex *hex, const double *u, double *M,
                                 double *V, double *C, double *D) {
    return form == OF_PSI ? enwm_hex_terms(hex, u, M, V, C, D) : enwm_hex_bubble(hex, u, M, V, C);
}

/* Adds one element's terms from the library. `plain` holds the unknown. */
static void add_element(Form form, const Solver *s, const Solver *plain, Side side, int ex,
                        Terms *sum) {
    static double x[MAX_VALUES], friction[MAX_VALUES], u_p[MAX_VALUES];
    static double M[MAX_VALUES], V[MAX_VALUES], C[MAX_VALUES], D[MAX_VALUES];
    static Node nodes[MAX_N * MAX_N * MAX_N];
    const Grid *g = &s->grid;
    const int n = g->P + 1;
    for (int a = 0; a < n * n * n; a++) {
        const int i = a % n, k = a / n % n, j = a / (n * n);
        const Node node = node_at(g, (ex * g->P + i) % g->nx, from_wall(g, side, j), k % g->nz);
        nodes[a] = node;
        x[3 * a + X] = g->axis[X].size[0] * g->xi[i] / 2;
        x[3 * a + Y] = node.x[Y];
        x[3 * a + Z] = g->axis[Z].size[0] * g->xi[k] / 2;
        for (Tangent t = 0; t < TANGENTS; t++)
            friction[3 * a + axis_of(t)] = friction_of(&s->wall[side]).along[t][node.in_plane];
        for (int c = X; c <= Z; c++)
            u_p[3 * a + c] = velocity(plain, c)[node.at];
    }
    enwm_hex hex = {.order = g->P, .nu = s->setup.nu, .laplacian = 1, .x = x, .friction = friction};
    hex.rule = s->setup.wall.quadrature;
    CHECK(library_terms(form, &hex, NULL, M, V, NULL, D) == ENWM_OK);
    hex.rule = ENWM_RULE_PAPER; /* the tuned convection has these points with either rule */
    hex.wall_points = enwm_dealiased_points(g->P);
    CHECK(library_terms(form, &hex, u_p, NULL, NULL, C, NULL) == ENWM_OK);

    const double box = g->axis[X].length * g->axis[Y].length * g->axis[Z].length;
    for (int a = 0; a < n * n * n; a++) {
        const double mass = nodes[a].volume * box;
        sum->D[nodes[a].at] += D[a] / mass;
        for (int c = X; c <= Z; c++) {
            sum->M[c][nodes[a].at] += M[3 * a + c] / mass;
            sum->V[c][nodes[a].at] += V[3 * a + c] / mass;
            sum->C[c][nodes[a].at] += C[3 * a + c] / mass;
        }
    }
}

/* M_ψ = M_b + M Iψ and V_ψ = V_b + νK Iψ. D_ψ is the divergence of M⁻¹M_ψ, as in the pressure's
 * right side. C is the whole convection less that of the unknown, which is left in `plain`. */
static Terms tuned_terms(Form form, Solver *s, Solver *plain) {
    const Grid *g = &s->grid;
    Terms terms = new_terms(s);
    for (int c = X; c <= Z; c++)
        for (Node node = first_node(g); node.exists; next_node(&node))
            velocity(plain, c)[node.at] = velocity(s, c)[node.at];
    for (Tangent t = 0; t < TANGENTS; t++) {
        const int c = axis_of(t);
        Field *I_psi = new_field(s);
        for (Node node = first_node(g); node.exists; next_node(&node)) {
            const Enrichment *e = &s->wall[node.side].enrichment;
            const int walls = node.row == g->P ? 2 : 1; /* the centre belongs to both */
            if (form == OF_PSI)
                I_psi[node.at] = sheet_at(e->psi[node.row][t], node.in_plane);
            velocity(plain, c)[node.at] -= I_psi[node.at];
            terms.M[c][node.at] =
                I_psi[node.at] + walls * sheet_at(e->mass_term[node.row][t], node.in_plane);
            terms.V[c][node.at] = walls * sheet_at(e->viscous_term[node.row][t], node.in_plane);
        }
        for (int d = X; d <= Z; d++)
            add_derivative(g, &g->axis[d].stiffness, d, s->setup.nu, I_psi, terms.V[c]);
        add_derivative(g, divergence_along(s, c), c, 1, terms.M[c], terms.D);
    }
    solver_refresh(plain);
    const Vector *whole = element_terms(s), *polynomial = element_terms(plain);
    for (int c = X; c <= Z; c++)
        for (Node node = first_node(g); node.exists; next_node(&node))
            terms.C[c][node.at] =
                field_of(g, whole, c)[node.at] - field_of(g, polynomial, c)[node.at];
    return terms;
}

/* To round-off of the term's size. */
static void check_same(const Grid *g, int components, Field *const *library, Field *const *tuned) {
    double size = 0, gap = 0;
    for (int c = 0; c < components; c++)
        for (Node node = first_node(g); node.exists; next_node(&node)) {
            size = worst(size, tuned[c][node.at]);
            gap = worst(gap, library[c][node.at] - tuned[c][node.at]);
        }
    NEAR(gap / size, 0, 1e-12);
}

static void check_box(Form form, int NX, int order, enwm_rule rule) {
    Case setup = model_case("enwm", NX, 2, 1, order);
    setup.wall.quadrature = rule;
    Solver *s = create(setup), *plain = create(plain_case(NX, 2, 1, order));
    const Grid *g = &s->grid;
    start_walls_by_hand(s);
    for (int c = X; c <= Z; c++)
        randomise(g, velocity(s, c));
    for (Node node = first_node(g); node.exists && node.row == 0; next_node(&node))
        for (Tangent t = 0; t < TANGENTS; t++) {
            const double friction = random_between(-0.03, 0.08);
            for (Side side = LOWER; side < SIDES; side++)
                friction_of(&s->wall[side]).along[t][node.in_plane] = friction;
        }
    solver_refresh(s);

    const Terms tuned = tuned_terms(form, s, plain);
    Terms library = new_terms(s);
    for (Side side = LOWER; side < SIDES; side++)
        for (int ex = 0; ex < NX; ex++)
            add_element(form, s, plain, side, ex, &library);
    check_same(g, 3, library.M, tuned.M);
    check_same(g, 3, library.V, tuned.V);
    check_same(g, 3, library.C, tuned.C);
    if (form == OF_PSI)
        check_same(g, 1, &library.D, &tuned.D);
    solver_free(s);
    solver_free(plain);
}

TEST(hex_terms_on_a_box_are_the_tuned_solvers) {
    for (int order = 2; order <= ENWM_MAX_ORDER; order++)
        check_box(OF_PSI, order <= 6 ? 3 : 1, order, ENWM_RULE_PAPER);
    check_box(OF_PSI, 2, 5, ENWM_RULE_GRADED);
}

TEST(hex_bubble_on_a_box_is_the_tuned_solvers) {
    for (int order = 2; order <= 6; order++)
        check_box(OF_BUBBLE, 3, order, ENWM_RULE_PAPER);
    check_box(OF_BUBBLE, 2, 5, ENWM_RULE_GRADED);
}
