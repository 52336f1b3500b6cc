/* A file of spectra in wall units, in the form of Moser, Kim and Mansour. */
#include "reference/quantities.h"

static void take_energies(const Quantities *table, const double *column, double *energy) {
    if (!column)
        refuse(table, "a spectrum needs the columns E_uu, E_vv and E_ww");
    double variance = 0;
    for (int r = 0; r < table->rows; r++) {
        if (column[r] < 0)
            refuse(table, "line %ld has a negative energy", table->line[r]);
        energy[r] = column[r];
        variance += column[r];
    }
    if (!(column[table->rows - 1] < 1e-3 * variance))
        refuse(table, "the spectrum ends before its energy has fallen off. Give the whole file");
}

Source take_spectrum(Reference *reference, const Quantities *table) {
    const char *title = table->title.text;
    ReferenceSpectrum *spectrum = &reference->spectrum[reference->spectra++];
    spectrum->count = table->rows;
    spectrum->spanwise = table->of[K_Z];
    spectrum->y = stated_in(table->header, "y");
    spectrum->re_tau = stated_in(table->header, "y+") / spectrum->y;
    if (!(spectrum->y > 0 && spectrum->y <= 1 && spectrum->re_tau > 0))
        fail("%s: its header does not state a height up to 1. Add a line '# y = ..., y+ = ...'",
             title);
    if (table->rows > MAX_WAVENUMBERS)
        fail("%s: it has over %d wavenumbers. Leave out the highest", title, MAX_WAVENUMBERS);
    for (const ReferenceSpectrum *other = reference->spectrum; other < spectrum; other++)
        if (other->spanwise == spectrum->spanwise && other->y == spectrum->y)
            fail("%s: it repeats the spectrum of an earlier --reference. Give one of them", title);

    const double *k = table->of[spectrum->spanwise ? K_Z : K_X];
    for (int r = 0; r < table->rows; r++) {
        if (!(k[1] > 0 && fabs(k[r] - r * k[1]) <= 1e-3 * r * k[1]))
            refuse(table, "the wavenumbers do not rise evenly from 0 in line %ld", table->line[r]);
        spectrum->k[r] = k[r];
    }
    for (int c = 0; c < 3; c++)
        take_energies(table, table->of[E_UU + c], spectrum->energy[c]);

    Source source = {flow_unknown(), .in_wall_units = true};
    source.flow.re_tau = spectrum->re_tau;
    source.flow.wall_speed = 0;
    return source;
}
