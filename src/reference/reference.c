/* Gathers the files of a reference, holds them against a run, and measures that run's errors. */
#include "reference/quantities.h"

/* ---- Is it the run's flow? ---- */

static bool differ(double a, double b, double tolerance) {
    return !(fabs(a / b - 1) < tolerance);
}

/* Both are empty for a file that fits. */
typedef struct {
    Text cause, remedy;
} Misfit;

/* Whether to compare the Reynolds numbers by Re_τ, and not by ν. A run's target Re_τ holds only
 * between walls at rest. */
static bool goes_by_re_tau(const Source *source, const ChannelFlow *run) {
    return source->in_wall_units && run->wall_speed == 0;
}

static Misfit misfit_of(const Source *source, const ChannelFlow *run) {
    const ChannelFlow *flow = &source->flow;
    const double speed = flow->wall_speed;
    if (isnan(speed) && run->wall_speed != 0)
        return (Misfit){{"these fluctuations do not show their --wall-speed"},
                        {"Give them in one file with U, or add a line '# wall_speed = 2' to half a "
                         "Couette flow"}};
    if (fabs(speed) < 1e-6 && run->wall_speed != 0)
        return (Misfit){
            format("it is of a channel with walls at rest, and this run has --wall-speed %g",
                   run->wall_speed),
            {"Drop one of the two"}};
    if (fabs(speed) >= 1e-6 &&
        (run->wall_speed == 0 || fabs(speed - run->wall_speed) > SPEED_TOLERANCE))
        return (Misfit){
            format("the wall speeds differ: %.6g there, %.6g here", speed, run->wall_speed),
            format("Give --wall-speed %.6g", speed)};
    if (goes_by_re_tau(source, run)) {
        if (differ(flow->re_tau, run->re_tau, REYNOLDS_TOLERANCE))
            return (Misfit){format("the Reynolds numbers differ: %.0f there, %.0f here",
                                   flow->re_tau, run->re_tau),
                            {"Change --re-tau"}};
    } else if (!isnan(flow->nu) && differ(flow->nu, run->nu, REYNOLDS_TOLERANCE)) {
        return (Misfit){
            format("the Reynolds numbers differ: nu is %.6g there, %.6g here", flow->nu, run->nu),
            format("Give --nu %.6g", flow->nu)};
    }
    return (Misfit){{""}, {""}};
}

Text reference_misfit(const Reference *reference, const ChannelFlow *run) {
    Text cause = {""};
    for (int k = 0; k < reference->files && !*cause.text; k++)
        cause = misfit_of(&reference->source[k], run).cause;
    return cause;
}

/* Leaves out ν: misfit_of() has compared the Reynolds numbers, perhaps by Re_τ alone. */
Text reference_difference(const Reference *reference, const ChannelFlow *run) {
    ChannelFlow flow = reference->known ? reference->flow : flow_unknown();
    flow.nu = NAN;
    return flow_difference(&flow, run);
}

/* ---- Gathering the files ---- */

Text reference_add(Reference *reference, const char *path, const char *columns,
                   const ChannelFlow *run) {
    const Text title = format("the reference %s", path);
    if (reference->files == MAX_FILES)
        fail("%s: there are over %d files. Give fewer", title.text, MAX_FILES);
    Quantities *table = quantities_read(path, title.text, columns);
    const bool is_spectrum = table->of[K_X] || table->of[K_Z];
    const Source source =
        is_spectrum ? take_spectrum(reference, table) : take_profiles(reference, table);
    const Misfit misfit = run ? misfit_of(&source, run) : (Misfit){{""}, {""}};
    if (*misfit.cause.text)
        fail("%s: %s. %s", title.text, misfit.cause.text, misfit.remedy.text);
    reference->source[reference->files++] = source;
    const Text used = format("%s %s", title.text, table->description.text);
    quantities_free(table);
    return used;
}

double interpolate_linearly(int count, const double *x, const double *value, double at) {
    if (count < 2)
        return (double)NAN;
    int k = 1;
    while (k < count - 1 && x[k] <= at)
        k++;
    return value[k - 1] + (value[k] - value[k - 1]) * (at - x[k - 1]) / (x[k] - x[k - 1]);
}

double integrate_linearly(int count, const double *x, const double *value, double top) {
    double sum = fmax(top - x[count - 1], 0) * value[count - 1];
    for (int k = 1; k < count && x[k - 1] < top; k++)
        sum += (fmin(x[k], top) - x[k - 1]) * (value[k] + value[k - 1]) / 2;
    return sum;
}

static double reference_at(const Reference *reference, int quantity, double y) {
    const Curve *curve = &reference->curve[quantity];
    return interpolate_linearly(curve->count, curve->y, curve->value, y);
}

/* Brings a spectrum to outer units, by the u_τ of the same DNS's mean velocity. Where the variances
 * are known, the energies must sum to them. */
static void finish_spectrum(const Reference *reference, ReferenceSpectrum *spectrum) {
    const ChannelFlow *flow = &reference->flow;
    if (!reference->known || differ(spectrum->re_tau, flow->re_tau, 0.01))
        fail("the spectra at Re_tau %.0f are in wall units, and need that DNS's u_tau. Give its "
             "mean velocity as a --reference too",
             spectrum->re_tau);
    for (int c = 0; c < 3; c++) {
        double sum = 0;
        for (int r = 0; r < spectrum->count; r++) {
            spectrum->energy[c][r] *= flow->u_tau * flow->u_tau;
            sum += spectrum->energy[c][r];
        }
        const double variance = pow(reference_at(reference, REF_U_RMS + c, spectrum->y), 2);
        if (!isnan(variance) && differ(sum, variance, 0.05))
            fail("the reference spectrum at y = %g sums to %.3g times the reference's variance. "
                 "Give spectra in wall units whose plain sum is the variance",
                 spectrum->y, sum / variance);
    }
}

void reference_finish(Reference *reference) {
    if (!reference->known)
        reference->flow = flow_unknown();
    bool dropped = false;
    for (int q = 0; q < CURVES; q++) {
        Curve *curve = &reference->curve[q];
        const double re_tau = reference->unscaled_at[q];
        if (re_tau == 0)
            continue;
        if (reference->flow.wall_speed > 1 &&
            differ(re_tau, reference->flow.re_tau, REYNOLDS_TOLERANCE))
            fail("the Reynolds numbers differ: %.0f for the reference's fluctuations, %.0f for its "
                 "mean. Give the files of one DNS",
                 re_tau, reference->flow.re_tau);
        reference->unscaled_at[q] = 0;
        if (!reference->known) {
            curve->count = 0;
            dropped = true;
        }
        for (int r = 0; r < curve->count; r++)
            curve->value[r] *= reference->flow.u_tau;
    }
    for (int s = 0; s < reference->spectra; s++)
        finish_spectrum(reference, &reference->spectrum[s]);
    if (dropped)
        caution("fluctuations in wall units do not give their u_tau, so nothing is compared. "
                "Give the mean velocity as a --reference too");
}

/* ---- Errors ---- */

static const double OUTER = 0.2; /* the outer region's distance from the walls */

/* The root mean square of rms/rms_ref − 1, at even steps from OUTER to `top`. */
static double rms_error(const Reference *reference, int quantity, int rows, const double *y,
                        const double *variance, double top) {
    const double step = 0.005;
    const long samples = lround((top - OUTER) / step);
    double sum = 0;
    for (long k = 0; k < samples; k++) {
        const double at = OUTER + (double)k * step;
        const double rms = sqrt(interpolate_linearly(rows, y, variance, at));
        sum += pow(rms / reference_at(reference, quantity, at) - 1, 2);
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
        const double U_ref = reference_at(reference, REF_U, y[r]);
        const double relative = fabs(U[r] / U_ref - 1);
        errors.absolute = fmax(errors.absolute, fabs(U[r] - U_ref));
        errors.mean = fmax(errors.mean, relative);
        if (y[r] >= OUTER - round_off && y[r] <= 2 - OUTER + round_off)
            errors.outer = fmax(errors.outer, relative);
    }
    const double top = unfolded ? 2 - OUTER : 1;
    for (int c = 0; c < 3; c++)
        errors.rms[c] = rms_error(reference, REF_U_RMS + c, rows, y, variance[c], top);
    return errors;
}
