/* Gathers the files of a reference, holds them against a run, and measures that run's errors. */
#include "reference/quantities.h"

double interpolate_linearly(int count, const double *x, const double *value, double at) {
    if (count < 2)
        return (double)NAN;
    int k = 1;
    while (k < count - 1 && x[k] <= at)
        k++;
    return value[k - 1] + (value[k] - value[k - 1]) * (at - x[k - 1]) / (x[k] - x[k - 1]);
}

double curve_at(const Curve *curve, double y) {
    return interpolate_linearly(curve->count, curve->y, curve->value, y);
}

/* ---- Is it the run's flow? What is not known of a flow fits any other ---- */

static bool differ(double a, double b) {
    return fabs(a / b - 1) >= REYNOLDS_TOLERANCE;
}

/* A profile between walls at rest is folded, so not even the slowest wall is like them. */
static bool speeds_differ(double a, double b) {
    const double at_rest = 1e-6;
    return fabs(a - b) > (fmin(fabs(a), fabs(b)) < at_rest ? at_rest : SPEED_TOLERANCE);
}

/* Fluctuations alone may be of a Couette flow without showing it. */
static const char OR_COUETTE[] = ", or add a line '# wall_speed = 2' to half a Couette flow";

typedef struct {
    Text cause, remedy; /* empty for a file that fits */
} Misfit;

/* A file in wall units goes by Re_τ, but a run's target holds only between walls at rest. */
static Misfit misfit_of(const ChannelFlow *file, bool in_wall_units, const ChannelFlow *run) {
    const bool by_re_tau = in_wall_units && run->wall_speed == 0;
    if (speeds_differ(file->wall_speed, run->wall_speed))
        return (Misfit){format("the wall speeds differ: %g there, %g here (0 for walls at rest)",
                               file->wall_speed, run->wall_speed),
                        format("Give --wall-speed %g%s", file->wall_speed,
                               file->wall_speed == 0 ? OR_COUETTE : "")};
    if (by_re_tau && differ(file->re_tau, run->re_tau))
        return (Misfit){
            format("the Reynolds numbers differ: %.0f there, %.0f here", file->re_tau, run->re_tau),
            {"Change --re-tau"}};
    if (!by_re_tau && differ(file->nu, run->nu))
        return (Misfit){
            format("the Reynolds numbers differ: nu is %g there, %g here", file->nu, run->nu),
            format("Give --nu %g", file->nu)};
    return (Misfit){{""}, {""}};
}

Text reference_misfit(const Reference *reference, const ChannelFlow *run) {
    const ChannelFlow flow = reference->known ? reference->flow : flow_unknown();
    return misfit_of(&flow, reference->in_wall_units[REF_U], run).cause;
}

/* Leaves out ν: misfit_of() has compared the Reynolds numbers, perhaps by Re_τ alone. */
Text reference_difference(const Reference *reference, const ChannelFlow *run) {
    ChannelFlow flow = reference->known ? reference->flow : flow_unknown();
    flow.nu = NAN;
    return flow_difference(&flow, run);
}

/* ---- Gathering the files ---- */

/* A file of spectra in wall units, in the form of Moser, Kim and Mansour. */
static ChannelFlow take_spectrum(Reference *reference, const Quantities *table) {
    ReferenceSpectrum *spectrum = &reference->spectrum[reference->spectra++];
    spectrum->count = table->rows;
    spectrum->spanwise = table->of[K_Z];
    spectrum->y = stated_in(table->file.header, "y");
    ChannelFlow flow = flow_unknown();
    flow.re_tau = stated_in(table->file.header, "y+") / spectrum->y;
    flow.wall_speed = 0;
    if (!(spectrum->y > 0 && spectrum->y <= 1 && flow.re_tau > 0))
        refuse(table, "it does not state a height up to 1. Add a line '# y = ..., y+ = ...'");
    if (table->rows > MAX_WAVENUMBERS || !table->of[E_UU] || !table->of[E_VV] || !table->of[E_WW])
        refuse(table, "a spectrum needs E_uu, E_vv and E_ww in up to %d rows", MAX_WAVENUMBERS);
    for (const ReferenceSpectrum *other = reference->spectrum; other < spectrum; other++)
        if (other->spanwise == spectrum->spanwise && other->y == spectrum->y)
            refuse(table, "it repeats the spectrum of an earlier --reference. Give one of them");

    const double *k = table->of[spectrum->spanwise ? K_Z : K_X];
    for (int c = 0; c < 3; c++) {
        const double *energy = table->of[E_UU + c];
        double variance = 0;
        for (int r = 0; r < table->rows; r++) {
            if (!(k[1] > 0 && fabs(k[r] - r * k[1]) <= 1e-3 * r * k[1] && energy[r] >= 0))
                refuse(table, "at k = %g the steps from 0 are uneven, or an energy negative", k[r]);
            spectrum->k[r] = k[r];
            spectrum->energy[c][r] = energy[r];
            variance += energy[r];
        }
        if (!(energy[table->rows - 1] < 1e-3 * variance))
            refuse(table, "it ends before its energy has fallen off. Give the whole file");
    }
    return flow;
}

Text reference_add(Reference *reference, const char *path, const char *columns,
                   const ChannelFlow *run) {
    Quantities table = {.file = table_open(path, format("the reference %s", path).text)};
    const char *title = table.file.title.text;
    if (reference->files == MAX_FILES)
        fail("%s: there are over %d files. Give fewer", title, MAX_FILES);
    quantities_read(&table, columns);
    const ChannelFlow flow = table.of[K_X] || table.of[K_Z] ? take_spectrum(reference, &table)
                                                            : take_profiles(reference, &table);
    table_close(&table.file);
    reference->flow_in_file[reference->files++] = flow;
    /* Only the mean velocity gives ν. Files without it are in wall units. */
    const bool in_wall_units = isnan(flow.nu) || reference->in_wall_units[REF_U];
    const Misfit misfit = run ? misfit_of(&flow, in_wall_units, run) : (Misfit){{""}, {""}};
    if (*misfit.cause.text)
        fail("%s: %s. %s", title, misfit.cause.text, misfit.remedy.text);
    return format("%s %s", title, table.description.text);
}

/* Brings a spectrum to outer units. Its energies must sum to the variances, if known. */
static void finish_spectrum(const Reference *reference, ReferenceSpectrum *spectrum) {
    if (!reference->known)
        fail("spectra in wall units need a u_tau. Give the mean velocity as a --reference too");
    for (int c = 0; c < 3; c++) {
        double sum = 0;
        for (int r = 0; r < spectrum->count; r++) {
            spectrum->energy[c][r] *= reference->flow.u_tau * reference->flow.u_tau;
            sum += spectrum->energy[c][r];
        }
        const double variance = pow(curve_at(&reference->curve[REF_U_RMS + c], spectrum->y), 2);
        if (differ(sum, variance))
            fail("the reference spectrum at y = %g sums to %.3g times the reference's variance. "
                 "Give spectra in wall units whose plain sum is the variance",
                 spectrum->y, sum / variance);
    }
}

void reference_finish(Reference *reference) {
    if (!reference->known)
        reference->flow = flow_unknown();
    const ChannelFlow *flow = &reference->flow;
    for (int k = 0; k < reference->files; k++) {
        const ChannelFlow *file = &reference->flow_in_file[k];
        if (differ(file->re_tau, flow->re_tau) || speeds_differ(file->wall_speed, flow->wall_speed))
            fail("reference %d has Re_tau %.0f and the wall speed %g, but the mean velocity has "
                 "%.0f and %g. Give the files of one DNS%s",
                 k + 1, file->re_tau, file->wall_speed, flow->re_tau, flow->wall_speed,
                 flow->wall_speed > 1 ? OR_COUETTE : "");
    }
    for (int q = REF_U_RMS; q < CURVES; q++) {
        Curve *rms = &reference->curve[q];
        if (!reference->known)
            rms->count = 0;
        for (int r = 0; reference->in_wall_units[q] && r < rms->count; r++)
            rms->value[r] *= flow->u_tau;
    }
    for (int s = 0; s < reference->spectra; s++)
        finish_spectrum(reference, &reference->spectrum[s]);
    if (reference->files > 0 && !reference->known)
        caution("fluctuations in wall units do not give their u_tau, so nothing is compared. "
                "Give the mean velocity as a --reference too");
}

/* ---- Errors ---- */

static const double OUTER = 0.2; /* the outer region's distance from the walls */

/* The root mean square of rms/rms_ref − 1, at even steps from OUTER to `top`. */
static double rms_error(const Curve *reference, int rows, const double *y, const double *variance,
                        double top) {
    const double step = 0.005;
    const long samples = lround((top - OUTER) / step);
    double sum = 0;
    for (long k = 0; k < samples; k++) {
        const double at = OUTER + (double)k * step;
        const double rms = sqrt(interpolate_linearly(rows, y, variance, at));
        sum += pow(rms / curve_at(reference, at) - 1, 2);
    }
    return sqrt(sum / (double)samples);
}

ProfileErrors reference_errors(const Reference *reference, int rows, const double *y,
                               const double *U, const double *const variance[3]) {
    const bool unfolded = rows > 0 && y[rows - 1] > 1.5;
    const int end = unfolded ? rows - 1 : rows; /* before the upper wall */
    const double round_off = 1e-12;             /* in the height of a node on the region's edge */
    ProfileErrors errors = {.mean = NAN, .outer = NAN, .absolute = NAN};
    for (int r = 1; r < end; r++) {
        const double U_ref = curve_at(&reference->curve[REF_U], y[r]);
        const double relative = fabs(U[r] / U_ref - 1);
        errors.absolute = fmax(errors.absolute, fabs(U[r] - U_ref));
        errors.mean = fmax(errors.mean, relative);
        if (y[r] >= OUTER - round_off && y[r] <= 2 - OUTER + round_off)
            errors.outer = fmax(errors.outer, relative);
    }
    const double top = unfolded ? 2 - OUTER : 1;
    for (int c = 0; c < 3; c++)
        errors.rms[c] = rms_error(&reference->curve[REF_U_RMS + c], rows, y, variance[c], top);
    return errors;
}
