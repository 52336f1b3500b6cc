/* The velocity and pressure at the nodes, for ParaView and for Nek5000. There u = Iu, ψ included.
 */
#include "io/results.h"

static double at_node(const Grid *g, const double *field, const int index[3]) {
    return field[index[Y] * g->stride + index[Z] % g->nz * g->pitch + index[X] % g->nx];
}

static double coordinate(const Grid *g, int d, int index) {
    return index < g->axis[d].nodes ? g->axis[d].at[index] : g->axis[d].length;
}

static double psi_at_node(const Solver *s, int c, const int index[3]) {
    const int wall = 2 * index[Y] >= s->grid.ny, row = from_wall(&s->grid, wall, index[Y]);
    if (c == Y || row > s->grid.P || !is_enriched(s)) return 0;
    const double *plane =
        enrichment_plane(s, wall, c == X ? WALL_X : WALL_Z, s->enrichment.psi + row);
    return at_node(&s->grid, plane, (int[]){index[X], 0, index[Z]});
}

/* ---- VTK: a rectilinear grid with the periodic ends repeated, and raw data after the XML ---- */

enum { VELOCITY, PSI, PRESSURE, COORDINATES, ARRAYS = COORDINATES + 3 };

static double vtk_value(const Solver *s, int array, const int size[3], int64_t item) {
    if (array >= COORDINATES) return coordinate(&s->grid, array - COORDINATES, (int)item);
    const int64_t node = array == PRESSURE ? item : item / 3;
    const int c = (int)(item % 3),
              index[3] = {(int)(node % size[X]), (int)(node / size[X] % size[Y]),
                          (int)(node / size[X] / size[Y])};
    if (array == PSI) return psi_at_node(s, c, index);
    return at_node(&s->grid, array == PRESSURE ? s->now.p : s->now.u[0][c], index);
}

void write_vtk(FILE *file, const void *data) {
    static const char *const NAMES[ARRAYS] = {"velocity", "psi", "pressure", "x", "y", "z"};
    const Solver *s = ((const Results *)data)->solver;
    const int size[3] = {s->grid.nx + 1, s->grid.ny, s->grid.nz + 1};
    const int64_t nodes = (int64_t)size[X] * size[Y] * size[Z];
    const int64_t items[ARRAYS] = {3 * nodes, 3 * nodes, nodes, size[X], size[Y], size[Z]};
    char extent[64];
    snprintf(extent, sizeof extent, "0 %d 0 %d 0 %d", size[X] - 1, size[Y] - 1, size[Z] - 1);
    fprintf(
        file,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"RectilinearGrid\" version=\"1.0\" "
        "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<RectilinearGrid WholeExtent=\"%s\">\n"
        "<Piece Extent=\"%s\">\n<PointData Vectors=\"velocity\" Scalars=\"pressure\">\n",
        extent, extent);
    long long offset = 0;
    for (int a = 0; a < ARRAYS; offset += 8 * (1 + items[a++])) {
        if (a == COORDINATES) fputs("</PointData>\n<Coordinates>\n", file);
        fprintf(
            file,
            "<DataArray type=\"Float64\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"appended\" "
            "offset=\"%lld\"/>\n",
            NAMES[a], a < PRESSURE ? 3 : 1, offset);
    }
    fputs("</Coordinates>\n</Piece>\n</RectilinearGrid>\n<AppendedData encoding=\"raw\">\n_", file);
    for (int a = 0; a < ARRAYS; a++) {
        fwrite(&(int64_t){8 * items[a]}, 8, 1, file);
        for (int64_t item = 0; item < items[a]; item++)
            fwrite(&(double){vtk_value(s, a, size, item)}, 8, 1, file);
    }
    fputs("\n</AppendedData>\n</VTKFile>\n", file);
}

/* ---- Nek5000: single precision, element by element in the order of genbox ---- */

/* One field of one element, or with no field its coordinate d. */
static void write_nek_block(FILE *file, const Grid *g, int element, const double *field, int d) {
    const int P = g->P, n = P + 1, NX = g->axis[X].elements, NY = g->axis[Y].elements;
    for (int a = 0; a < n * n * n; a++) {
        const int index[3] = {element % NX * P + a % n, element / NX % NY * P + a / n % n,
                              element / NX / NY * P + a / n / n};
        const float value = (float)(field ? at_node(g, field, index) : coordinate(g, d, index[d]));
        fwrite(&value, sizeof value, 1, file);
    }
}

void write_nek_field(FILE *file, const void *data) {
    const Solver *s = ((const Results *)data)->solver;
    const Grid *g = &s->grid;
    const int n = g->P + 1, count = g->axis[X].elements * g->axis[Y].elements * g->axis[Z].elements;
    char header[160];
    snprintf(header, sizeof header, "#std 4 %2d %2d %2d %10d %10d %20.13E %9d %6d %6d XUP", n, n, n,
             count, count, s->now.time, s->now.step, 0, 1);
    fprintf(file, "%-132s", header);
    fwrite(&(float){6.54321F}, sizeof(float), 1, file);
    for (int32_t id = 1; id <= count; id++) fwrite(&id, sizeof id, 1, file);
    for (int k = 0; k < 3 * count; k++) write_nek_block(file, g, k / 3, NULL, k % 3);
    for (int k = 0; k < 3 * count; k++) write_nek_block(file, g, k / 3, s->now.u[0][k % 3], 0);
    for (int e = 0; e < count; e++) write_nek_block(file, g, e, s->now.p, 0);
}

void write_nek_index(FILE *file, const void *data) {
    (void)data;
    fputs("filetemplate: field%01d.f%05d\nfirsttimestep: 1\nnumtimesteps: 1\n", file);
}

/* A negative dimension asks genbox for a binary mesh. Positive counts take a list of edges. */
void write_nek_box(FILE *file, const void *data) {
    const Grid *g = &((const Results *)data)->solver->grid;
    fprintf(file, "-3\n1\n# The mesh of field0.f00001\nBox\n%d %d %d\n", g->axis[X].elements,
            g->axis[Y].elements, g->axis[Z].elements);
    for (int d = X; d <= Z; d++)
        for (int e = 0; e <= g->axis[d].elements; e++)
            fprintf(file, "%.15g%c", coordinate(g, d, e * g->P),
                    e % 4 == 3 || e == g->axis[d].elements ? '\n' : ' ');
    fputs("P  ,P  ,W  ,W  ,P  ,P  \n", file);
}
