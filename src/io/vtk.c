/* The field for ParaView: a rectilinear grid of the velocity (ψ included), ψ and the pressure, with
 * the periodic ends repeated. The arrays follow the XML as raw bytes, each after its size. */
#include "io/fields.h"

#include <stdint.h>

enum { ARRAYS = 3 };
static const struct {
    const char *name;
    int first, components; /* in a Node */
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

void write_vtk(FILE *file, const Solver *s) {
    const ptrdiff_t points = node_index(&s->grid, 0, 0, s->grid.nz + 1);
    Node *node = nodes_at_rest(s, grid_travel(s));
    write_xml(file, &s->grid, points);
    for (int k = 0; k < ARRAYS; k++) {
        const size_t size = (size_t)ARRAY[k].components * sizeof(double);
        const uint64_t bytes = (uint64_t)points * size;
        fwrite(&bytes, sizeof bytes, 1, file);
        for (ptrdiff_t p = 0; p < points; p++)
            fwrite(&node[p].of[ARRAY[k].first], size, 1, file);
    }
    fputs("\n</AppendedData>\n</VTKFile>\n", file);
    free(node);
}
