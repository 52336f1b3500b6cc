#include "wall/enrichment.h"

/* ψ on the wall-normal line of one wall node: a law of the wall times a direction, eq. (52). */
typedef struct {
    int node;
    double u_tau;
    double direction[TANGENTS]; /* a unit vector, or zero */
} Line;

static Line line_at(const Enrichment *e, int node) {
    const double streamwise = sheet_at(e->friction[STREAMWISE], node);
    const double spanwise = sheet_at(e->friction[SPANWISE], node);
    const double u_tau = hypot(streamwise, spanwise);
    if (u_tau == 0)
        return (Line){.node = node};
    return (Line){node, u_tau, {streamwise / u_tau, spanwise / u_tau}};
}

/* Stores a term of the law as a vector along the line's direction. */
static void store(Sheet term[TANGENTS], Line line, double size) {
    for (Tangent t = 0; t < TANGENTS; t++)
        term[t].value[line.node] = size * line.direction[t];
}

double enrichment_law(const Enrichment *e, double u_tau, double y, double *slope) {
    const double law = enwm_psi(&e->element, u_tau, y, slope);
    *slope += u_tau * e->gradient_term;
    return law + u_tau * e->gradient_term * y;
}

/* ---- The bubble ---- */

/* A height in the wall element, with the basis functions there. */
typedef struct {
    double y;
    Point basis;
} Height;

static Height height_at(const Enrichment *e, double y) {
    return (Height){y, point_in_element(e->grid, Y, 0, 2 * y / e->element.h - 1)};
}

typedef struct {
    double value[TANGENTS];
    double slope[TANGENTS];
} LineBubble;

/* b = ψ − Iψ */
static LineBubble bubble_of(const Enrichment *e, Line line, const Height *height) {
    double law_slope;
    const double law = enrichment_law(e, line.u_tau, height->y, &law_slope);
    LineBubble b;
    for (Tangent t = 0; t < TANGENTS; t++) {
        b.value[t] = law * line.direction[t];
        b.slope[t] = law_slope * line.direction[t];
        for (int j = 0; j <= e->grid->P; j++) {
            const double nodal = sheet_at(e->psi[j][t], line.node);
            b.value[t] -= height->basis.value[j] * nodal;
            b.slope[t] -= height->basis.slope[j] * nodal;
        }
    }
    return b;
}

static void store_bubble(const Enrichment *e, int node, const Height *height, Bubble *bubble) {
    const LineBubble b = bubble_of(e, line_at(e, node), height);
    for (Tangent t = 0; t < TANGENTS; t++) {
        bubble->value[t].value[node] = b.value[t];
        bubble->slope[t].value[node] = b.slope[t];
    }
}

void enrichment_bubble_at(const Enrichment *e, double y, Bubble *bubble) {
    const Height height = height_at(e, y);
    if (e->uniform) {
        store_bubble(e, 0, &height, bubble);
        return;
    }
    PARALLEL
    for (int node = 0; node < e->grid->area; node++)
        store_bubble(e, node, &height, bubble);
}

double enrichment_bubble_on_line(const Enrichment *e, int node, Tangent t, double y) {
    const Height height = height_at(e, y);
    return bubble_of(e, line_at(e, node), &height).value[t];
}

/* ---- Its integrals ---- */

/* The mass and viscous terms on one line. Along the wall the GLL rule makes them nodal values.
 * The gradient term is a polynomial, so it has no bubble and no part in them. */
static void integrate_line(Enrichment *e, int node) {
    const Grid *g = e->grid;
    const enwm_element *element = &e->element;
    const Line line = line_at(e, node);
    double psi[MAX_N];
    double M_psi[MAX_N];
    double V_psi[MAX_N];
    for (int j = 0; j <= g->P; j++) {
        double slope;
        psi[j] = enwm_psi(element, line.u_tau, element->node[j], &slope);
    }
    enwm_integrals(element, line.u_tau, M_psi, V_psi);

    for (int j = 0; j <= g->P; j++) {
        const double M_b = M_psi[j] - element->mass[j] * psi[j];
        double V_b = V_psi[j];
        for (int a = 0; a <= g->P; a++)
            V_b -= element->nu * 2 / element->h * g->K[j][a] * psi[a];
        store(e->psi[j], line, psi[j] + line.u_tau * e->gradient_term * element->node[j]);
        store(e->mass_term[j], line, M_b / g->axis[Y].mass[j]);
        store(e->viscous_term[j], line, V_b / g->axis[Y].mass[j]);
    }
}

/* The part of V_b from derivatives along the wall. There b is a polynomial, so it is νK M_b. */
static void add_diffusion_along_wall(Enrichment *e) {
    const Grid *g = e->grid;
    PARALLEL_2
    for (int j = 0; j <= g->P; j++)
        for (int t = 0; t < TANGENTS; t++) {
            Plane *term = workspace_mine(&e->along_wall);
            for (Tangent along = 0; along < TANGENTS; along++) {
                const int d = axis_of(along);
                plane_apply(g, d, &g->axis[d].stiffness, e->mass_term[j][t].value, term);
                plane_add(g, e->viscous_term[j][t].value, e->element.nu, term);
            }
        }
}

static double coverage(const Enrichment *e) {
    if (e->uniform)
        return line_at(e, 0).u_tau != 0 ? 1 : 0;
    double covered = 0;
    double whole = 0;
    for (int node = 0; node < e->grid->area; node++) {
        covered += line_at(e, node).u_tau != 0 ? e->grid->weight[node] : 0;
        whole += e->grid->weight[node];
    }
    return covered / whole;
}

void enrichment_update(Enrichment *e) {
    const Grid *g = e->grid;
    if (e->uniform) {
        integrate_line(e, 0);
    } else {
        PARALLEL
        for (int node = 0; node < g->area; node++)
            integrate_line(e, node);
        add_diffusion_along_wall(e);
    }
    enrichment_bubble_at(e, 0, &e->at_wall);
    for (int q = 0; q < enwm_dealiased_points(g->P); q++)
        enrichment_bubble_at(e, e->gauss_y[q], &e->at_gauss[q]);

    /* The basis functions sum to 1, so the rows of M_b sum to ∫ b dy. */
    e->momentum = 0;
    for (int j = 0; j <= g->P; j++)
        e->momentum += g->axis[Y].mass[j] * sheet_mean(g, e->mass_term[j][STREAMWISE]);
    e->coverage = coverage(e);
    e->revision++;
}

/* ---- Set-up ---- */

static void sheets_take(const Enrichment *e, Pool *pool, Sheet sheet[TANGENTS]) {
    for (Tangent t = 0; t < TANGENTS; t++)
        sheet[t] = sheet_take(e->grid, pool, e->uniform);
}

Bubble bubble_take(const Enrichment *e, Pool *pool) {
    Bubble bubble;
    sheets_take(e, pool, bubble.value);
    sheets_take(e, pool, bubble.slope);
    return bubble;
}

void enrichment_init(Enrichment *e, Pool *pool, const Grid *g, const enwm_element *element,
                     bool uniform) {
    const int m = enwm_dealiased_points(g->P);
    e->grid = g;
    e->element = *element;
    e->uniform = uniform;
    e->along_wall = workspace_take(pool, g->stride);
    sheets_take(e, pool, e->friction);
    for (int j = 0; j <= g->P; j++) {
        sheets_take(e, pool, e->psi[j]);
        sheets_take(e, pool, e->mass_term[j]);
        sheets_take(e, pool, e->viscous_term[j]);
    }
    e->at_wall = bubble_take(e, pool);

    double xi[MAX_M];
    double weight[MAX_M];
    enwm_gauss(m, xi, weight);
    for (int q = 0; q < m; q++) {
        e->gauss_y[q] = element->h * (1 + xi[q]) / 2;
        e->at_gauss[q] = bubble_take(e, pool);
    }
}
