/* The spectra of known fields. */
#include "tests/support/nodes.h"

static const double EXACT = 1e-9; /* for a wave that elements of order 9 interpolate */

/* A fluid at rest, in a box of 4π by π. Its sizes in x and z differ, and fill no whole vectors. */
static Solver *fine_box(void) {
    Case setup = plain_case(7, 2, 5, 9);
    setup.mesh.lx = 4 * M_PI;
    setup.mesh.lz = M_PI;
    return create(setup);
}

static const Spectrum *sampled(Solver *s, double weight) {
    spectra_sample(&s->statistics.spectra, s->velocity[0], weight);
    return s->statistics.spectra.along;
}

/* A wave of amplitude a has the variance a²/2. Along the other direction it is in line 0. */
TEST(a_wave_gives_its_own_line) {
    Solver *s = fine_box();
    for (Node node = first_node(&s->grid); node.exists; next_node(&node)) {
        velocity(s, X)[node.at] = 1 + 0.2 * node.x[Y] * cos(1.5 * node.x[X] + 1);
        velocity(s, Y)[node.at] = 0.3 * (node.x[Y] - 1);
        velocity(s, Z)[node.at] = 0.4 * sin(4 * node.x[Z]);
    }
    const Spectrum *along = sampled(s, 0.7);
    const int line_of[TANGENTS][3] = {{3, 0, 0}, {0, 0, 2}};
    NEAR(3 * along[STREAMWISE].spacing, 1.5, 1e-15);
    NEAR(2 * along[SPANWISE].spacing, 4, 1e-15);
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++) {
        const double y = spectrum_height(height);
        const double apart[3] = {0.02 * y * y, 0, 0.08};
        const double folded[3] = {0.01 * (y * y + (2 - y) * (2 - y)), 0, 0.08};
        for (Tangent t = 0; t < TANGENTS; t++)
            for (int c = X; c <= Z; c++)
                for (int k = 0; k < along[t].lines; k++) {
                    const bool own = k == line_of[t][c];
                    NEAR(spectrum_energy(&along[t], false, height, c, k), own ? apart[c] : 0,
                         EXACT);
                    NEAR(spectrum_energy(&along[t], true, height, c, k), own ? folded[c] : 0,
                         EXACT);
                }
    }
    NEAR(spectrum_correlation(&along[STREAMWISE], true), -1, 1e-7); /* an odd number of periods */
    NEAR(spectrum_correlation(&along[SPANWISE], true), 1, 1e-7);
    solver_free(s);
}

/* Parseval's theorem, for noise in x alone that is evaluated point by point. */
TEST(the_lines_sum_to_the_variance) {
    Solver *s = create(plain_case(3, 2, 2, 3));
    const Grid *g = &s->grid;
    double noise[MAX_NODES] = {0};
    for (int i = 0; i < g->nx; i++)
        noise[i] = random_between(0, 1);
    for (Node node = first_node(g); node.exists; next_node(&node))
        velocity(s, X)[node.at] = noise[node.index[X]];

    const int points = 2 * g->nx;
    double mean = 0;
    double mean_square = 0;
    for (int p = 0; p < points; p++) {
        const Point point = point_at(g, X, g->axis[X].length * p / points);
        double u = 0;
        for (int a = 0; a <= g->P; a++)
            u += point.value[a] * noise[(point.element * g->P + a) % g->nx];
        mean += u / points;
        mean_square += u * u / points;
    }
    const Spectrum *spectrum = sampled(s, 1);
    double sum = 0;
    for (int k = 0; k < spectrum->lines; k++)
        sum += spectrum_energy(spectrum, true, HALF_WAY, X, k);
    NEAR(sum, mean_square - mean * mean, 1e-14);
    solver_free(s);
}

/* u = 1 for a quarter of the time and 2 for the rest has the variance 3/16. */
TEST(line_0_holds_the_change_in_time) {
    Solver *s = create(plain_case(3, 2, 2, 3));
    const Spectrum *spectrum = &s->statistics.spectra.along[STREAMWISE];
    CHECK(isnan(spectrum_energy(spectrum, true, HALF_WAY, X, 0)));
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        velocity(s, X)[node.at] = 1;
    sampled(s, 1);
    CHECK(isnan(spectrum_correlation(spectrum, true)));
    for (Node node = first_node(&s->grid); node.exists; next_node(&node))
        velocity(s, X)[node.at] = 2;
    sampled(s, 3);
    NEAR(spectrum_energy(spectrum, true, HALF_WAY, X, 0), 3.0 / 16, 1e-13);
    solver_free(s);
}
