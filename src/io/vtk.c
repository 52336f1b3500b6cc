/* The field for ParaView: a rectilinear grid of the velocity (ψ included), ψ and the pressure, with
 * the periodic ends repeated. The arrays follow the XML as raw bytes, each after its size. */
#include "io/fields.h"

#include <stdint.h>

enum { ARRAYS = 3 };
static const struct {
    const char *name;
    Output output;
    int components;
} ARRAY[ARRAYS] = {{"velocity", VELOCITY, 3}, {"psi", PSI, 3}, {"pressure", PRESSURE, 1}};

static void write_xml(FILE *file, const Grid *g, ptrdiff_t points) {
    const Text extent = format("0 %d 0 %d 0 %d", g->nx, g->ny - 1, g->nz);
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"RectilinearGrid\" version=\"1.0\" "
          "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n",
          file);
    fprintf(file, "<RectilinearGrid WholeExtent=\"%s\">\n", extent.text);
    fprintf(file, "<Piece Extent=\"%s\">\n", extent.text);
    fputs("<PointData Vectors=\"velocity\" Scalars=\"pressure\">\n", file);
    size_t offset = 0;
    for (int k = 0; k < ARRAYS; k++) {
        fprintf(file, "<DataArray type=\"Float64\" Name=\"%s\" NumberOfComponents=\"%d\" ",
                ARRAY[k].name, ARRAY[k].components);
        fprintf(file, "format=\"appended\" offset=\"%zu\"/>\n", offset);
        offset += sizeof(uint64_t) + (size_t)(points * ARRAY[k].components) * sizeof(double);
    }
    fputs("</PointData>\n<Coordinates>\n", file);
    for (int d = X; d <= Z; d++) {
        fprintf(file, "<DataArray type=\"Float64\" Name=\"%c\" format=\"ascii\">", "xyz"[d]);
        for (int i = 0; i <= g->axis[d].elements * g->P; i++)
            fprintf(file, " %.17g", g->axis[d].at[i]);
        fputs("</DataArray>\n", file);
    }
    fputs("</Coordinates>\n</Piece>\n</RectilinearGrid>\n<AppendedData encoding=\"raw\">\n_", file);
}

static void write_array(FILE *file, const Solver *s, Output output, int components) {
    const Grid *g = &s->grid;
    const double travel = grid_travel(s);
    for (int k = 0; k <= g->nz; k++)
        for (int j = 0; j < g->ny; j++)
            for (int i = 0; i <= g->nx; i++)
                for (int c = 0; c < components; c++) {
                    const double value = value_at_rest(s, travel, output, c, (int[]){i, j, k});
                    fwrite(&value, sizeof value, 1, file);
                }
}

void write_vtk(FILE *file, const Solver *s) {
    const Grid *g = &s->grid;
    const ptrdiff_t points = (ptrdiff_t)(g->nx + 1) * g->ny * (g->nz + 1);
    write_xml(file, g, points);
    for (int k = 0; k < ARRAYS; k++) {
        const uint64_t bytes = (uint64_t)(points * ARRAY[k].components) * sizeof(double);
        fwrite(&bytes, sizeof bytes, 1, file);
        write_array(file, s, ARRAY[k].output, ARRAY[k].components);
    }
    fputs("\n</AppendedData>\n</VTKFile>\n", file);
}
