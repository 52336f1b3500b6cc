/* The balanced model against the DNS: its profiles, its spectra, other settings, and
 * rough walls. */
#include "validation/figures.h"

static const StoredRun *default_mesh(int re) {
    return find_box("balanced", re, 10, 5, "full");
}

/* ---- Tables ---- */

static const Variant MESHES[] = {
    {"other-p7", "--order 7"},
    {"other-n14", "--elements 14"},
    {"other-uneven", "--elements 12,7,9"},
    {"rms-elements", "--elements 6,10,12"},
    {"other-gradient", "--forcing gradient"},
    {"other-cheapest", "--elements 4,7,4 --order 3"},
    {NULL, NULL},
};

static const Variant DISSIPATIONS[] = {
    {"rms-wall-share-3", "--sgs-wall-share 3"},
    {"rms-wall-share-0.15", "--sgs-wall-share 0.15"},
    {"rms-constant-0.1", "--sgs-constant 0.1"},
    {"rms-filter", "--sgs-constant 0.02 --filter 0.1"},
    {NULL, NULL},
};

/* ---- Profiles ---- */

static void draw_profiles(void) {
    static const Colour COLOUR[RE_COUNT] = {BLUE, ORANGE, GREEN, PURPLE};
    const double spread = 4; /* between the mean profiles, in wall units */
    FILE *svg =
        begin_figure("balanced", 3,
                     "The balanced model on 10³ elements of order 5 (lines), and the DNS (bands)");
    const Scale y_plus = {"y⁺", LOG, 1, 6000, 1};
    const Scale u_plus = {"U⁺, each 4 above the last", LINEAR, 0, 42, 1};
    Plot plot = plot_axes(svg, 0, "Mean velocity", y_plus, u_plus, TOP_LEFT);
    for (int re = 0; re < RE_COUNT; re++) {
        const Curve *dns = &lee_moser[re].curve[REF_U];
        const StoredTable *profile = &default_mesh(re)->profile;
        static double shifted[MAX_ROWS];
        plot.x.unit = 1 / lee_moser[re].flow.re_tau;
        for (int row = 0; row < dns->count; row++)
            shifted[row] = dns->value[row] / DNS[re].u_tau + spread * re;
        plot_line(&plot, NULL, dns->count, dns->y, shifted, COLOUR[re], BAND);
        for (int row = 0; row < profile->rows; row++)
            shifted[row] = profile->column[COLUMN_U][row] / DNS[re].u_tau + spread * re;
        plot_line(&plot, re_name(re).text, profile->rows, profile->column[COLUMN_Y], shifted,
                  COLOUR[re], SOLID);
    }
    const int shown[] = {RE_543, RE_5200};
    for (int k = 0; k < 2; k++) {
        const int re = shown[k];
        const StoredRun *run = default_mesh(re);
        const Scale y = {"y", LINEAR, 0, 1, 1};
        const Scale rms = {"rms / u_τ", LINEAR, 0, 3.5, DNS[re].u_tau};
        plot = plot_axes(svg, 1 + k, format("Fluctuations at %s", re_name(re).text).text, y, rms,
                         TOP_RIGHT);
        for (int c = X; c <= Z; c++) {
            const Curve *dns = &lee_moser[re].curve[REF_U_RMS + c];
            plot_line(&plot, NULL, dns->count, dns->y, dns->value, COLOUR[c], BAND);
            plot_line(&plot, COMPONENTS[c], run->profile.rows, run->profile.column[COLUMN_Y],
                      run->rms[c], COLOUR[c], SOLID);
        }
    }
    end_figure(svg);
}

/* ---- Spectra at y = 0.5. Moser, Kim and Mansour's box is the default, so the lines match ---- */

enum { SPECTRUM_MODELS = 2 };
static const struct {
    const char *name;
    Colour colour;
} MODEL[SPECTRUM_MODELS] = {{"balanced", ORANGE}, {"enwm", BLUE}};

static ReferenceSpectrum stored_spectrum(const char *model, Tangent t) {
    enum { HEIGHT_COLUMN, K_COLUMN, ENERGY_COLUMN };
    const StoredRun *run = find_run(format("spectra-%s", model).text);
    StoredTable table = stored_table(run, t == STREAMWISE ? "spectrum_x.dat" : "spectrum_z.dat");
    ReferenceSpectrum spectrum = {0};
    for (int row = 0; row < table.rows; row++) {
        if (table.column[HEIGHT_COLUMN][row] != 0.5)
            continue;
        spectrum.k[spectrum.count] = table.column[K_COLUMN][row];
        for (int c = X; c <= Z; c++)
            spectrum.energy[c][spectrum.count] = table.column[ENERGY_COLUMN + c][row];
        spectrum.count++;
    }
    stored_table_free(&table);
    return spectrum;
}

static double band_energy(const ReferenceSpectrum *spectrum, int c, int first, int last) {
    double sum = 0;
    for (int line = first; line <= last && line < spectrum->count; line++)
        sum += spectrum->energy[c][line];
    return sum;
}

static void spectra_table(FILE *file, const Reference *dns) {
    enum { BANDS = 5 };
    static const int FIRST[BANDS + 1] = {0, 2, 5, 10, 15, MAX_WAVENUMBERS};
    heading(file, "Spectra at y = 0.5: the energy in a band of lines, over that of the DNS",
            "| model | along | of | lines 0–1 | 2–4 | 5–9 | 10–14 | 15 and up | time |");
    for (int m = 0; m < SPECTRUM_MODELS; m++)
        for (Tangent t = 0; t < TANGENTS; t++) {
            const ReferenceSpectrum ours = stored_spectrum(MODEL[m].name, t);
            const Text time = time_text(find_run(format("spectra-%s", MODEL[m].name).text));
            for (int c = X; c <= Z && ours.count > 0; c++) {
                fprintf(file, "| `%s` | %c | %s ", MODEL[m].name, t == STREAMWISE ? 'x' : 'z',
                        COMPONENTS[c]);
                for (int band = 0; band < BANDS; band++) {
                    const int first = FIRST[band];
                    const int last = FIRST[band + 1] - 1;
                    const double truth = band_energy(&dns->spectrum[t], c, first, last);
                    fprintf(file, "| %.2f ", band_energy(&ours, c, first, last) / truth);
                }
                fprintf(file, "| %s |\n", time.text);
            }
        }
    fputs("\nThe DNS is Moser, Kim and Mansour's at Re_τ 587. The runs have N = 10 and P = 5.\n",
          file);
}

static void draw_spectra(const Reference *dns) {
    FILE *svg =
        begin_figure("spectra", 6, "Spectra at Re_τ 587 and y = 0.5, on 10³ elements of order 5");
    for (Tangent t = 0; t < TANGENTS; t++)
        for (int c = X; c <= Z; c++) {
            const ReferenceSpectrum *truth = &dns->spectrum[t];
            const double spacing = truth->k[1];
            const Scale k = {t == STREAMWISE ? "k_x" : "k_z", LOG, 0.8 * spacing, 60 * spacing, 1};
            const Scale energy = {"energy of a line", LOG, 1e-7, 3e-3, 1};
            Plot plot = plot_axes(svg, 3 * (int)t + c, COMPONENTS[c], k, energy, BOTTOM_LEFT);
            plot_line(&plot, "Moser, Kim and Mansour", truth->count, truth->k, truth->energy[c],
                      BLACK, BAND);
            for (int m = 0; m < SPECTRUM_MODELS; m++) {
                const ReferenceSpectrum ours = stored_spectrum(MODEL[m].name, t);
                plot_line(&plot, MODEL[m].name, ours.count, ours.k, ours.energy[c], MODEL[m].colour,
                          SOLID);
            }
        }
    end_figure(svg);
}

static void write_spectra(FILE *file) {
    static const char *const FILES[] = {"chan590.means", "chan590.xspec.298", "chan590.zspec.298",
                                        NULL};
    static Reference dns;
    for (const char *const *name = FILES; *name; name++)
        read_dns(&dns, *name, 587, 9.13e-5, 0);
    reference_finish(&dns);
    spectra_table(file, &dns);
    draw_spectra(&dns);
}

/* ---- Rough walls ---- */

enum { ROUGHNESSES = 5, VISCOSITIES = 5 };
static const double ROUGHNESS[ROUGHNESSES] = {0, 0.0003, 0.002, 0.01, 0.03};
static const int SMOOTH_RE_TAU[VISCOSITIES] = {1000, 5200, 30000, 200000, 1000000};

static const StoredRun *rough_run(int k, int re) {
    return find_run(format("rough-%g-%d", ROUGHNESS[k], SMOOTH_RE_TAU[re]).text);
}

/* The logarithmic law of the bulk velocity less Colebrook's shift, solved for u_τ. */
static double friction_law(double nu, double roughness) {
    double u_tau = 0.05;
    for (int pass = 0; pass < 50; pass++) {
        const double re_tau = u_tau / nu;
        u_tau = 1 / (2.54 * log(re_tau) + 2.41 - log1p(0.26 * roughness * re_tau) / 0.392);
    }
    return u_tau;
}

static void rough_table(FILE *file) {
    heading(file, "Rough walls: u_τ of `balanced` against the friction law",
            "| `--roughness` | `--re-tau 1000` | 5200 | 30000 | 200000 | 1000000 |");
    for (int k = 0; k < ROUGHNESSES; k++) {
        fprintf(file, "| %g ", ROUGHNESS[k]);
        for (int re = 0; re < VISCOSITIES; re++) {
            const StoredRun *run = rough_run(k, re);
            const double u_tau = stored_number(run, "u_tau_force");
            fprintf(file, "| %.4f (%+.1f%%) ", u_tau,
                    100 * (u_tau / friction_law(stored_number(run, "nu"), ROUGHNESS[k]) - 1));
        }
        fputs("|\n", file);
    }
    fputs(
        "\nEach run has 6 × 7 × 6 elements of order 4 in the full box, and is averaged over 300 time units.\n",
        file);
}

/* Darcy's friction factor is 8 u_τ², and the hydraulic diameter of the channel is 4. */
static void draw_moody_chart(void) {
    enum { POINTS = 50 };
    FILE *svg = begin_figure("moody", 1, "A Moody chart");
    const Scale reynolds = {"Reynolds number 4/ν", LOG, 5e4, 3e8, 1};
    const Scale factor = {"friction factor 8 u_τ²", LINEAR, 0, 0.06, 1};
    Plot plot = plot_axes(svg, 0, "balanced, and the law as bands", reynolds, factor, TOP_RIGHT);
    for (int k = ROUGHNESSES - 1; k >= 0; k--) {
        double x[POINTS], y[POINTS];
        for (int point = 0; point < POINTS; point++) {
            x[point] = reynolds.low * pow(reynolds.high / reynolds.low, point / (POINTS - 1.0));
            y[point] = 8 * pow(friction_law(4 / x[point], ROUGHNESS[k]), 2);
        }
        plot_line(&plot, format("roughness %g", ROUGHNESS[k]).text, POINTS, x, y, (Colour)k, BAND);
        for (int re = 0; re < VISCOSITIES; re++) {
            x[re] = 4 / stored_number(rough_run(k, re), "nu");
            y[re] = 8 * pow(stored_number(rough_run(k, re), "u_tau_force"), 2);
            plot_line(&plot, NULL, 1, &x[re], &y[re], (Colour)k, MARKED);
        }
    }
    end_figure(svg);
}

void write_balanced(FILE *file) {
    score_heading(file, "The balanced model at N = 10 and P = 5", "| Re_τ");
    for (int re = 0; re < RE_COUNT; re++) {
        fprintf(file, "| %d ", DNS[re].re_tau);
        score_cells(file, default_mesh(re), re);
    }
    variants_table(file, "The balanced model at Re_τ 2000: other meshes and forcing", RE_2000,
                   MESHES);
    variants_table(file, "The balanced model at Re_τ 2000: other dissipation", RE_2000,
                   DISSIPATIONS);
    draw_profiles();
    write_spectra(file);
    rough_table(file);
    draw_moody_chart();
}
