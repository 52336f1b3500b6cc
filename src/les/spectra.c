/* The energy spectra along x and z. */
#include "les/statistics.h"

enum { COSINE, SINE, PHASES };

/* A variance below this is only the round-off in ⟨u²⟩ − U². */
static const double LEAST_VARIANCE = 1e-12;

double spectrum_height(int height) {
    /* Moser, Kim and Mansour's DNS has spectra at 0.1685, 0.507 and 1. */
    static const double HEIGHTS[SPECTRUM_HEIGHTS] = {0.17, 0.5, 1, 1.5, 1.83};
    return HEIGHTS[height];
}

/* ---- Set-up ---- */

/* With M points x_p, a coefficient is (s/M) Σ_p u(x_p) cos(2π k p/M), or the same with the sine.
 * The factor s = √2 adds the energy of the wavenumber −k. At k = 0 and k = M/2 the wavenumbers k
 * and −k are one wave, so s = 1. */
static void fill_transform(Operator *transform, const Grid *g, int d) {
    const Axis *axis = &g->axis[d];
    const int nodes = axis->nodes;
    const int points = 2 * nodes;
    for (int row = 0; row < transform->rows; row++) {
        transform->count[row] = nodes;
        for (int node = 0; node < nodes; node++)
            transform->column[row * nodes + node] = node;
    }
    for (int p = 0; p < points; p++) {
        const Point point = point_at(g, d, axis->length * p / points);
        for (int k = 0; k <= nodes; k++) {
            const double scale = (k == 0 || k == nodes ? 1 : sqrt(2)) / points;
            const double angle = 2 * M_PI * (k * p % points) / points;
            const double wave[PHASES] = {[COSINE] = cos(angle), [SINE] = sin(angle)};
            for (int phase = COSINE; phase < PHASES; phase++) {
                double *row = transform->value + (k * PHASES + phase) * nodes;
                for (int a = 0; a <= g->P; a++)
                    row[(point.element * g->P + a) % nodes] += scale * wave[phase] * point.value[a];
            }
        }
    }
}

static void spectrum_init(Spectrum *spectrum, Pool *pool, const Grid *g, Tangent t) {
    const Axis *axis = &g->axis[axis_of(t)];
    const Axis *other = &g->axis[t == STREAMWISE ? Z : X];
    spectrum->lines = axis->nodes + 1;
    spectrum->spacing = 2 * M_PI / axis->length;
    spectrum->across = padded(other->nodes);
    const int rows = PHASES * spectrum->lines;
    spectrum->transform = operator_take(pool, rows, axis->nodes);
    spectrum->weight = pool_take(pool, spectrum->across, sizeof(double));
    spectrum->coefficients = workspace_take(pool, rows * spectrum->across);
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        for (int c = X; c <= Z; c++)
            spectrum->energy[height][c] = pool_take(pool, spectrum->lines, sizeof(double));
    fill_transform(&spectrum->transform, g, axis_of(t));
    for (int node = 0; node < other->nodes; node++)
        spectrum->weight[node] = other->mass[node] / other->length;
}

void spectra_init(Spectra *spectra, Pool *pool, const Wall wall[SIDES]) {
    const Grid *g = wall[LOWER].grid;
    spectra->grid = g;
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++) {
        const double y = spectrum_height(height);
        station_init(&spectra->station[height], pool, wall, y, point_at(g, Y, y));
    }
    for (Tangent t = 0; t < TANGENTS; t++)
        spectrum_init(&spectra->along[t], pool, g, t);
    spectra->velocity = workspace_take(pool, 3 * g->stride);
    spectra->transposed = workspace_take(pool, g->nx * padded(g->nz));
}

/* ---- Sampling ---- */

/* Adds one component at one height, from its values u[nodes][across]. */
static void add_plane(Spectrum *spectrum, int height, int c, const double *u, double weight) {
    const int vectors = spectrum->across / LANES;
    const vec *share = (const vec *)spectrum->weight;
    double *coefficients = workspace_mine(&spectrum->coefficients);
    operator_apply(&spectrum->transform, u, coefficients, spectrum->across);
    for (int k = 0; k < spectrum->lines; k++) {
        const vec *cosine = (const vec *)coefficients + (k * PHASES + COSINE) * vectors;
        const vec *sine = (const vec *)coefficients + (k * PHASES + SINE) * vectors;
        vec energy = {0};
        for (int v = 0; v < vectors; v++)
            energy += share[v] * (cosine[v] * cosine[v] + sine[v] * sine[v]);
        spectrum->energy[height][c][k] += weight * vec_sum(energy, LANES);
    }
    const vec *row_mean = (const vec *)coefficients; /* the cosine coefficient of line 0 */
    vec mean = {0};
    for (int v = 0; v < vectors; v++)
        mean += share[v] * row_mean[v];
    spectrum->mean[height][c] += weight * vec_sum(mean, LANES);
}

/* An operator acts on the slow index, which is z. So for x the plane is transposed. */
static void add_height(Spectra *spectra, int height, const Vector *nodal, double weight) {
    const Grid *g = spectra->grid;
    double *transposed = workspace_mine(&spectra->transposed);
    Field *velocity = workspace_mine(&spectra->velocity);
    station_velocity(&spectra->station[height], g, nodal, velocity);
    for (int c = X; c <= Z; c++) {
        Plane *u = plane_of(g, velocity, c);
        if (spectra->central)
            plane_shift(g, u, -plane_mean(g, u));
        transpose(g->nz, g->nx, u, transposed);
        add_plane(&spectra->along[STREAMWISE], height, c, transposed, weight);
        add_plane(&spectra->along[SPANWISE], height, c, u, weight);
    }
}

void spectra_sample(Spectra *spectra, const Vector *u, double weight) {
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        station_refresh(&spectra->station[height]);
    PARALLEL
    for (int height = 0; height < SPECTRUM_HEIGHTS; height++)
        add_height(spectra, height, u, weight);
    for (Tangent t = 0; t < TANGENTS; t++)
        spectra->along[t].time += weight;
}

/* ---- The means ---- */

double spectrum_energy(const Spectrum *spectrum, bool folded, int height, int c, int k) {
    if (!(spectrum->time > 0))
        return NAN;
    const int twin = folded ? SPECTRUM_HEIGHTS - 1 - height : height;
    const double parity = folded && c == Y ? -1 : 1;
    const double both = 2 * spectrum->time;
    const double energy = (spectrum->energy[height][c][k] + spectrum->energy[twin][c][k]) / both;
    if (k > 0)
        return energy;
    const double mean = (spectrum->mean[height][c] + parity * spectrum->mean[twin][c]) / both;
    return fmax(energy - mean * mean, 0); /* round-off must not make it negative */
}

/* The covariance at a distance r is Σ_k E_k cos(2π k r/L), and here r = L/2. */
double spectrum_correlation(const Spectrum *spectrum, bool folded) {
    double variance = 0;
    double covariance = 0;
    for (int k = 0; k < spectrum->lines; k++) {
        const double energy = spectrum_energy(spectrum, folded, HALF_WAY, X, k);
        variance += energy;
        covariance += k % 2 == 0 ? energy : -energy;
    }
    return variance > LEAST_VARIANCE ? covariance / variance : (double)NAN;
}
