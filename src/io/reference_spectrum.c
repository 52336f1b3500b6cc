#include "io/reference_spectrum.h"

#include "io/reference_columns.h"

bool is_reference_spectrum(const DataFile *file) {
    Columns columns;
    if (!columns_by_name(file, &columns))
        return false;
    if (columns.separation && !columns.y)
        fail("it holds two-point correlations, which are not compared. Give the spectra at that "
             "height instead");
    const bool heights_repeat = columns.y && !columns.y_plus && columns.y[0] == columns.y[1];
    if (columns.k && heights_repeat)
        fail("it holds a run's spectra, which are not compared. Give that run's profile.dat");
    return columns.k_x || columns.k_z;
}

static void read_wavenumbers(ReferenceSpectrum *spectrum, const DataFile *file, const double *k) {
    if (file->rows > MAX_WAVENUMBERS)
        fail("it has over %d wavenumbers. Leave out the highest", MAX_WAVENUMBERS);
    spectrum->count = file->rows;
    for (int r = 0; r < file->rows; r++) {
        const double expected = r * k[1];
        if (!(k[1] > 0 && fabs(k[r] - expected) <= 1e-3 * expected))
            fail("the wavenumbers do not rise evenly from 0 in line %d. Give the whole file",
                 file->line[r]);
        spectrum->k[r] = k[r];
    }
}

static void read_energies(double *energy, const DataFile *file, const double *column) {
    if (!column)
        fail("a spectrum needs the columns E_uu, E_vv and E_ww. Name them so");
    double variance = 0;
    for (int r = 0; r < file->rows; r++) {
        if (column[r] < 0)
            fail("line %d has a negative energy. Give spectra, not cospectra", file->line[r]);
        energy[r] = column[r];
        variance += column[r];
    }
    if (!(column[file->rows - 1] < 1e-3 * variance))
        fail("the spectrum ends before its energy has fallen off. Give the whole file");
}

void reference_spectrum_read(ReferenceSpectrum *spectrum, const DataFile *file, double lx,
                             double lz) {
    Columns columns;
    columns_by_name(file, &columns);
    spectrum->spanwise = columns.k_z != NULL;
    spectrum->y = datafile_stated(file, "y");
    spectrum->re_tau = datafile_stated(file, "y+") / spectrum->y;
    if (!(spectrum->y > 0 && spectrum->y <= 1 && spectrum->re_tau > 0))
        fail("its header does not state a height up to 1. Add a line '# y = ..., y+ = ...'");
    read_wavenumbers(spectrum, file, spectrum->spanwise ? columns.k_z : columns.k_x);
    for (int c = 0; c < 3; c++)
        read_energies(spectrum->energy[c], file, columns.energy[c]);
    const double period = spectrum->spanwise ? lz : lx;
    spectrum->to_run = 2 * M_PI / period / spectrum->k[1];
}
