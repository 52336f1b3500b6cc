#include "io/tables.h"

void write_profile(FILE *file, const Run *run) {
    const Results *results = &run->results;
    if (results->rows == 0)
        fputs("# No statistics: the run has not passed --stats-start.\n", file);
    if (results->folded) {
        fputs("# Means over x, z, time and both halves. y+ and U+ use u_tau_wall; the rest are in "
              "outer\n# units. Compare tau_total with u_tau_force^2 (1 - y), the stress of a "
              "steady flow.\n",
              file);
    } else {
        fputs("# Means over x, z and time. y+ and U+ use the lower wall's u_tau_wall; the rest are "
              "in outer\n# units. psi is relative to the nearer wall.\n",
              file);
        fprintf(file, "# wall_speed = %.15g\n", run->solver->wall[UPPER].speed);
    }
    fputc('#', file);
    for (int column = 0; column < column_count(); column++)
        fprintf(file, " %s", column_name(column));
    for (int row = 0; row < results->rows; row++)
        for (int column = 0; column < column_count(); column++)
            fprintf(file, "%c% .14e", column == 0 ? '\n' : ' ', results->profile[column][row]);
    fputc('\n', file);
}

void write_history(FILE *file, const Run *run) {
    fputs("# One row a step. A friction velocity has the sign of its stress.\n"
          "# time step dt u_tau_wall u_tau_force bulk_velocity u_tau_gradient cfl cross_flow "
          "tau_lower tau_upper enriched_lower enriched_upper\n",
          file);
    for (int k = 0; k < run->results.steps; k++) {
        const double *of = run->solver->statistics.history.record[k].of;
        fprintf(file, "%.14g %d %.14g", of[TIME], k + 1, of[DT]);
        fprintf(file, " %.14g", friction_velocity(of[TAU_WALL]));
        fprintf(file, " %.14g", friction_velocity(of[TAU_FORCE]));
        fprintf(file, " %.14g", of[BULK]);
        fprintf(file, " %.14g", friction_velocity(of[TAU_GRADIENT]));
        fprintf(file, " %.6g %.6g", of[CFL], sqrt(of[CROSS_FLOW]));
        fprintf(file, " %.14g %.14g", of[TAU_LOWER], of[TAU_UPPER]);
        fprintf(file, " %.6g %.6g\n", of[ENRICHED_LOWER], of[ENRICHED_UPPER]);
    }
}

static void write_spectrum(FILE *file, const Run *run, Tangent t) {
    const Results *results = &run->results;
    const Spectrum *spectrum = &run->solver->statistics.spectra.along[t];
    const bool sampled = results->spectra_time > 0;
    if (!sampled)
        fputs("# No spectra: the run has taken no sample of them.\n", file);
    fprintf(file,
            "# Spectra along %c, in outer units: means over %.6g time units%s.\n"
            "# At each height the plain sum over k is the variance.\n"
            "# y k uu vv ww\n",
            t == STREAMWISE ? 'x' : 'z', results->spectra_time,
            results->folded ? " and both halves" : "");
    if (!sampled)
        return;
    const int heights = results->folded ? CENTRE + 1 : SPECTRUM_HEIGHTS;
    for (int height = 0; height < heights; height++)
        for (int k = 0; k < spectrum->lines; k++) {
            fprintf(file, "%g %.14g", spectrum_height(height), k * spectrum->spacing);
            for (int c = X; c <= Z; c++)
                fprintf(file, " %.14e", spectrum_energy(spectrum, results->folded, height, c, k));
            fputc('\n', file);
        }
}

void write_spectrum_x(FILE *file, const Run *run) {
    write_spectrum(file, run, STREAMWISE);
}

void write_spectrum_z(FILE *file, const Run *run) {
    write_spectrum(file, run, SPANWISE);
}
