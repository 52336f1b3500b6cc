/* The hand-over to Nek5000: the coordinates, velocity and pressure in single precision, with the
 * elements in the order of its tool genbox, and the files that set up its case. */
#include "io/fields.h"

#include <stdint.h>

enum { LEAST_PERIODIC_ELEMENTS = 3 };

/* The flag of a flow that the case cannot have, or NULL. */
static const char *obstacle(const Case *setup) {
    if (setup->wall.upper_speed != 0)
        return "--wall-speed";
    return setup->pulse != 0 ? "--pulse" : setup->span_force != 0 ? "--span-force" : NULL;
}

/* Whether the run has the two models of enwm.usr. */
static bool suits_user_file(const Case *setup) {
    return wall_model(setup->wall.model) == &BALANCED_MODEL && setup->subgrid.constant > 0 &&
           strcmp(subgrid_name(setup->subgrid.model), "vreman") == 0;
}

/* The run's flags that the case cannot follow. `with_model` says whether it has enwm.usr. */
static Text lost_flags(const Case *setup, bool with_model) {
    const char *filter = setup->filter > 0 ? " --filter" : "";
    if (with_model)
        return format("%s%s", setup->subgrid.wall_share != 1 ? " --sgs-wall-share" : "", filter);
    return format("%s%s%s%s", wall_model(setup->wall.model)->kind != PLAIN_WALL ? " --model" : "",
                  setup->wall.roughness > 0 ? " --roughness" : "",
                  setup->subgrid.model != 0 ? " --sgs" : "", filter);
}

/* A checkpoint may hold --nek beside an unsteady forcing, and its run must go on. */
void check_nek_hand_over(const Settings *settings) {
    const Case *setup = &settings->setup;
    const int *N = setup->mesh.elements;
    if (obstacle(setup)) {
        if (!settings->resume || (setup->wall.upper_speed != 0 && is_given(settings, "nek")))
            misuse("--nek cannot hand over a run with %s. Use --vtk instead", obstacle(setup));
        caution("--nek cannot hand over a run with %s: field.par will be no case", obstacle(setup));
        return;
    }
    if (N[X] < LEAST_PERIODIC_ELEMENTS || N[Z] < LEAST_PERIODIC_ELEMENTS)
        caution("Nek5000 needs %d elements or more along x and z. To continue there, use "
                "--elements %d,%d,%d",
                LEAST_PERIODIC_ELEMENTS, (int)fmax(N[X], LEAST_PERIODIC_ELEMENTS), N[Y],
                (int)fmax(N[Z], LEAST_PERIODIC_ELEMENTS));
    const Text lost = lost_flags(setup, suits_user_file(setup));
    if (lost.text[0])
        caution("not carried over to Nek5000:%s. Only --model balanced with --sgs vreman is",
                lost.text);
}

static void write_float(FILE *file, double value) {
    const float single = (float)value;
    fwrite(&single, sizeof single, 1, file);
}

/* Writes component c in one element. Elements are numbered along x, then y, then z, and
 * so are the nodes in each. */
static void write_block(FILE *file, const Solver *s, double travel, int element, Output output,
                        int c) {
    const Grid *g = &s->grid;
    const int NX = g->axis[X].elements;
    const int NY = g->axis[Y].elements;
    const int corner[3] = {element % NX * g->P, element / NX % NY * g->P, element / NX / NY * g->P};
    for (int k = corner[Z]; k <= corner[Z] + g->P; k++)
        for (int j = corner[Y]; j <= corner[Y] + g->P; j++)
            for (int i = corner[X]; i <= corner[X] + g->P; i++)
                write_float(file, value_at_rest(s, travel, output, c, (int[]){i, j, k}));
}

void write_nek_field(FILE *file, const Solver *s, double travel) {
    const double byte_order_mark = 6.54321;
    const Grid *g = &s->grid;
    const int n = g->P + 1;
    const int count = g->axis[X].elements * g->axis[Y].elements * g->axis[Z].elements;
    const Text header = format("#std 4 %2d %2d %2d %10d %10d %20.13E %9d %6d %6d XUP", n, n, n,
                               count, count, s->clock.time, s->clock.step, 0, 1);
    fprintf(file, "%-132s", header.text);
    write_float(file, byte_order_mark);
    for (int32_t id = 1; id <= count; id++)
        fwrite(&id, sizeof id, 1, file);
    for (int element = 0; element < count; element++)
        for (int d = X; d <= Z; d++)
            write_block(file, s, travel, element, POSITION, d);
    for (int element = 0; element < count; element++)
        for (int c = X; c <= Z; c++)
            write_block(file, s, travel, element, VELOCITY, c);
    for (int element = 0; element < count; element++)
        write_block(file, s, travel, element, PRESSURE, 0);
}

void write_nek_range(FILE *file, const char *name, int first, int last) {
    fprintf(file, "filetemplate: %s%%01d.f%%05d\nfirsttimestep: %d\nnumtimesteps: %d\n", name,
            first, last - first + 1);
}

/* A negative dimension asks genbox for a binary mesh. Positive counts take a list of edges. */
static void write_box(FILE *file, const Grid *g, const int N[3]) {
    enum { PER_LINE = 4 };
    fprintf(file, "-3\n1\n# The mesh of field0.f00001\nBox\n%d %d %d\n", N[X], N[Y], N[Z]);
    for (int d = X; d <= Z; d++)
        for (int edge = 0; edge <= N[d]; edge++) {
            const bool ends_line = (edge + 1) % PER_LINE == 0 || edge == N[d];
            fprintf(file, "%.15g%c", g->axis[d].at[edge * g->P], ends_line ? '\n' : ' ');
        }
    fputs("P  ,P  ,W  ,W  ,P  ,P  \n", file);
}

static void write_instructions(FILE *file, const Case *setup, bool with_model) {
    const int *N = setup->mesh.elements;
    const int n = setup->mesh.order + 1;
    fprintf(
        file,
        "# To continue in Nek5000, work in a folder with copies of field.box, field0.f00001 and\n"
        "# this file. Name the case other than 'field', or its output replaces field0.f00001.\n"
        "# 1. Give field.box to genbox, and box to genmap. Rename box.re2, box.ma2 and this\n"
        "#    file after the case.\n"
        "# 2. In SIZE set lx1 to %d, lxd to %d and lelg to %d. Keep lx2 equal to lx1.\n",
        n, enwm_dealiased_points(n - 1), N[X] * N[Y] * N[Z]);
    if (with_model)
        fputs("# 3. Take enwm.usr as the case's .usr, put enwm.f90 beside it, and link libenwm.a.\n"
              "#    The two files are in enwm's examples/, and are installed in share/enwm.\n",
              file);
    else
        fprintf(file,
                "# 3. Take Nek5000's core/zero.usr as the case's .usr%s.\n"
                "# The walls are smooth and have no model, so the mesh must resolve them.\n",
                setup->forcing == GRADIENT ? ", and in userf set ffx to uparam(5)" : "");
    if (lost_flags(setup, with_model).text[0])
        fprintf(file, "# Not carried over:%s\n", lost_flags(setup, with_model).text);
}

/* enwm.usr has no sensor, so it does not follow a run whose sensor has ψ off. With variableDT, dt
 * is the longest step that Nek5000 may take. */
static void write_parameters(FILE *file, const Solver *s) {
    const Case *setup = &s->setup;
    if (obstacle(setup)) {
        fprintf(file, "# No case: --nek cannot hand over a run with %s.\n", obstacle(setup));
        return;
    }
    const bool resolved = s->wall[LOWER].balance.resolved && s->wall[UPPER].balance.resolved;
    const bool with_model = suits_user_file(setup) && !resolved;
    const double first_step = setup->dt > 0 ? setup->dt : LONGEST_STEP;
    write_instructions(file, setup, with_model);
    fprintf(file,
            "\n[GENERAL]\nstartFrom = field0.f00001\nstopAt = numSteps\nnumSteps = 1000\n"
            "writeControl = timeStep\nwriteInterval = 1000\n"
            "dt = %.6g\nvariableDT = yes\ntargetCFL = 0.5\ntimeStepper = bdf3\n",
            s->clock.step > 0 ? s->clock.dt[0] : first_step);
    if (with_model)
        fprintf(file,
                "# The law, the roughness, Vreman's constant and the frame's speed:\n"
                "userParam01 = %d\nuserParam02 = %.15g\nuserParam03 = %.15g\nuserParam04 = %.15g\n",
                setup->wall.law, setup->wall.roughness, setup->subgrid.constant, setup->frame);
    if (setup->forcing == GRADIENT)
        fprintf(file, "# The constant force:\nuserParam05 = %.15g\n", constant_force(setup));
    else
        fputs("constFlowRate = X\nmeanVelocity = 1\n", file);
    fputs("\n[PRESSURE]\nresidualTol = 1e-5\n", file);
    fprintf(file, "\n[VELOCITY]\nresidualTol = 1e-7\ndensity = 1\nviscosity = %.15g\n", setup->nu);
}

/* For a restart the grid's travel is rounded to whole elements. Each element then keeps its
 * polynomial, whereas an interpolation would raise the divergence. */
void draft_nek_case(Drafts *drafts, const Solver *s) {
    const double element = s->grid.axis[X].size[0];
    write_nek_field(draft(drafts, "field0.f00001"), s, element * round(grid_travel(s) / element));
    write_nek_range(draft(drafts, "field.nek5000"), "field", 1, 1);
    write_box(draft(drafts, "field.box"), &s->grid, s->setup.mesh.elements);
    write_parameters(draft(drafts, "field.par"), s);
}
