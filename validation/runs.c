/* The stored runs, each with what it is compared with: a DNS, the paper, or a formula. */
#include "validation/figures.h"

#include <fnmatch.h>

static StoredRun stored[MAX_CASES];
static int cases;

/* ---- Runs by name ---- */

bool take_word(const char **list, Text *word) {
    *list += strspn(*list, " ");
    const int length = (int)strcspn(*list, " ");
    *word = format("%.*s", length, *list);
    *list += length;
    return length > 0;
}

static bool matches(const char *patterns, const char *name) {
    for (Text pattern; take_word(&patterns, &pattern);)
        if (fnmatch(pattern.text, name, 0) == 0)
            return true;
    return false;
}

Selection runs_matching(const char *patterns) {
    Selection found = {0};
    for (Text pattern; take_word(&patterns, &pattern);) {
        const int before = found.count;
        for (int k = 0; k < cases && found.count < MAX_CASES; k++)
            if (matches(pattern.text, stored[k].name))
                found.run[found.count++] = &stored[k];
        if (found.count == before)
            fail("no case matches %s. Add one to cases.txt", pattern.text);
    }
    return found;
}

/* ---- The DNS ---- */

/* The reader finds u_τ from a channel's bulk velocity. So a pipe needs the u_τ of its header. */
static const struct {
    const char *runs, *files, *columns;
    double pipe_u_tau;
} DNS[] = {
    {"*-543-n* default*",
     .files = "LM_Channel_0550_mean_prof.dat LM_Channel_0550_vel_fluc_prof.dat"},
    {"*-1000-n* short-start unsteady-1000",
     .files = "LM_Channel_1000_mean_prof.dat LM_Channel_1000_vel_fluc_prof.dat"},
    {"*-2000-n*", .files = "LM_Channel_2000_mean_prof.dat LM_Channel_2000_vel_fluc_prof.dat"},
    {"*-5200-n*", .files = "LM_Channel_5200_mean_prof.dat LM_Channel_5200_vel_fluc_prof.dat"},
    {"spectra-*", .files = "chan590.means chan590.xspec.298 chan590.zspec.298"},
    {"sliding-3000-*", .files = "couette_poiseuille_3000.dat"},
    {"sliding-6000-*", .files = "couette_poiseuille_6000.dat"},
    {"couette-*", .files = "LM_Couette_R0500_100PI_mean_prof.dat"},
    {"pipe-19000", "pipe/550_Re_1.dat", "y,y+,U+,-,-,-,-,-,-", 0.0579013},
    {"pipe-37700*", "pipe/1000_Re_1.dat", "y,y+,U+,-,-,-,-,-,-", 0.0529991},
    {"pipe-240000", "pipe/PIPE_Re5K_MEAN.dat", "-,y,y+,-,-,U+,-,-", 0.0432794},
};
enum { FLOWS = sizeof DNS / sizeof *DNS };

static void read_dns(Reference *dns, const char *folder, int flow) {
    const char *files = DNS[flow].files;
    for (Text file; take_word(&files, &file);)
        reference_add(dns, format("%s/%s", folder, file.text).text, DNS[flow].columns, NULL);
    reference_finish(dns);
    if (DNS[flow].pipe_u_tau == 0)
        return;
    Curve *mean = &dns->curve[REF_U];
    for (int row = 0; row < mean->count; row++)
        mean->value[row] *= DNS[flow].pipe_u_tau / dns->flow.u_tau;
    dns->flow.u_tau = DNS[flow].pipe_u_tau;
}

static const Reference *dns_of(const char *name, const char *folder) {
    static Reference dns[FLOWS];
    for (int flow = 0; flow < FLOWS; flow++) {
        if (!matches(DNS[flow].runs, name))
            continue;
        if (!dns[flow].known)
            read_dns(&dns[flow], folder, flow);
        return &dns[flow];
    }
    return NULL;
}

/* ---- The paper's Table 1 has y1_plus, and its Table 2 u_tau_gradient ---- */

static const struct {
    const char *runs, *key;
    double value[3]; /* at Re_τ 543, 1000 and 2000 */
} PRINTED[] = {
    {"enwm-*-n10-p5-full", "y1_plus", {109.55, 206.89, 417.06}},
    {"enwm-*-n10-p7-full", "y1_plus", {109.33, 203.77, 413.46}},
    {"enwm-*-n10-p9-full", "y1_plus", {111.32, 202.72, 409.46}},
    {"enwm-*-n20-p5-full", "y1_plus", {54.28, 99.80, 203.51}},
    {"enwm-*-n20-p7-full", "y1_plus", {54.60, 100.63, 204.09}},
    {"enwm-*-n20-p9-full", "y1_plus", {54.72, 102.37, 204.60}},
    {"poly-2000-n20-p5-full", "u_tau_gradient", {NAN, NAN, 0.0429}},
    {"poly-2000-n20-p6-full", "u_tau_gradient", {NAN, NAN, 0.0466}},
    {"poly-2000-n20-p7-full", "u_tau_gradient", {NAN, NAN, 0.0491}},
    {"sswm-2000-n20-p5-full", "u_tau_gradient", {NAN, NAN, 0.0368}},
    {"sswm-2000-n20-p6-full", "u_tau_gradient", {NAN, NAN, 0.0404}},
    {"sswm-2000-n20-p7-full", "u_tau_gradient", {NAN, NAN, 0.0444}},
    {"enwm-2000-n20-p5-full", "u_tau_gradient", {NAN, NAN, 0.0468}},
    {"enwm-2000-n20-p6-full", "u_tau_gradient", {NAN, NAN, 0.0467}},
    {"enwm-2000-n20-p7-full", "u_tau_gradient", {NAN, NAN, 0.0469}},
};

/* Sets printed_KEY and difference_KEY. */
static void add_printed(RunRecord *run, const char *name) {
    const int column = matches("*-543-*", name) ? 0 : matches("*-1000-*", name) ? 1 : 2;
    for (size_t k = 0; k < sizeof PRINTED / sizeof *PRINTED; k++) {
        if (!matches(PRINTED[k].runs, name))
            continue;
        const char *key = PRINTED[k].key;
        const double printed = PRINTED[k].value[column];
        summary_set_number(run, format("printed_%s", key).text, printed);
        summary_set_number(run, format("difference_%s", key).text,
                           summary_number(run, key) / printed - 1);
    }
}

/* ---- Formulas ---- */

static void add_friction_law(RunRecord *run, double u_tau) {
    summary_set_number(run, "law_u_tau", u_tau);
    summary_set_number(run, "error_law", summary_number(run, "u_tau_force") / u_tau - 1);
}

/* The logarithmic law of the bulk velocity less Colebrook's shift, solved for u_τ. Darcy's friction
 * factor is 8 u_τ², and the hydraulic diameter of the channel is 4. */
static void add_colebrook(RunRecord *run) {
    const double nu = summary_number(run, "nu");
    const double roughness = summary_number(run, "roughness");
    double u_tau = 0.05;
    for (int pass = 0; pass < 50; pass++) {
        const double re_tau = u_tau / nu;
        u_tau = 1 / (2.54 * log(re_tau) + 2.41 - log1p(0.26 * roughness * re_tau) / 0.392);
    }
    add_friction_law(run, u_tau);
    summary_set_number(run, "re_hydraulic", 4 / nu);
    summary_set_number(run, "darcy", 8 * pow(summary_number(run, "u_tau_force"), 2));
    summary_set_number(run, "law_darcy", 8 * u_tau * u_tau);
}

/* Prandtl's law for a smooth pipe is 1/√λ = 2 log₁₀(RE √λ) − 0.8, and u_τ = √(λ/8). */
static void add_prandtl(RunRecord *run) {
    double root = 0.1; /* √λ */
    for (int pass = 0; pass < 50; pass++)
        root = 1 / (2 * log10(summary_number(run, "re") * root) - 0.8);
    add_friction_law(run, root / sqrt(8));
}

/* Stokes' layer has the length √(2ν/ω), and its stress has the amplitude A √(ων). */
static void add_stokes(RunRecord *run) {
    const double omega = 2 * M_PI / summary_number(run, "pulse_period");
    const double nu = summary_number(run, "nu");
    const double length_plus = sqrt(2 / (nu * omega)) * summary_number(run, "u_tau_force");
    const double stress = summary_number(run, "pulse") * sqrt(omega * nu);
    summary_set_number(run, "stokes_length", length_plus);
    summary_set_number(run, "over_stokes", summary_number(run, "pulse_tau_amplitude") / stress);
}

/* In these two the streamwise force is u_τ². */
double spanwise_stress(const RunRecord *run, double t_plus) {
    const double force = summary_number(run, "force");
    const Columns *stress = &run->history;
    const double tau = interpolate_linearly(stress->rows, column_named(stress, "time_since_start"),
                                            column_named(stress, "tau_z"),
                                            t_plus * summary_number(run, "nu") / force);
    return tau / force;
}

double stokes_stress(const RunRecord *run, double t_plus) {
    const double force = summary_number(run, "force");
    const double re_tau = sqrt(force) / summary_number(run, "nu");
    return 2 * summary_number(run, "span_force") / force / re_tau * sqrt(t_plus / M_PI);
}

/* ---- Reading ---- */

/* A pipe's profile has no fluctuations, and a spanwise run keeps only its stress. */
static RunRecord read_record(const char *folder, const char *name) {
    RunRecord run = matches("pipe-*", name) ? record_read_summary(folder) : record_read(folder);
    if (matches("pipe-*", name)) {
        run.profile = columns_read(format("%s/profile.dat", folder).text);
        const char *variances = "uu vv ww"; /* record_add_errors() reads them */
        for (Text column; take_word(&variances, &column);)
            column_to_fill(&run.profile, column.text, "%g");
    }
    if (matches("span-*", name))
        run.history = columns_read(format("%s/stress.dat", folder).text);
    summary_set_text(&run, "name", name);
    summary_set_text(&run, "last_word", strrchr(name, '-') ? strrchr(name, '-') + 1 : name);
    if (strstr(summary_text(&run, "warnings"), "drifting"))
        summary_set_text(&run, "remark", "drifting");
    return run;
}

void read_runs(const char *results, const char *dns_folder, char *const *names) {
    for (; *names; names++) {
        if (cases == MAX_CASES)
            fail("there are over %d cases: raise MAX_CASES", MAX_CASES);
        const char *name = *names;
        StoredRun *run = &stored[cases++];
        *run = (StoredRun){name, read_record(format("%s/%s", results, name).text, name),
                           dns_of(name, dns_folder)};
        if (run->dns && run->record.profile.rows > 0)
            record_add_errors(&run->record, run->dns);
        add_printed(&run->record, name);
        if (matches("rough-*", name))
            add_colebrook(&run->record);
        if (matches("pipe-*", name))
            add_prandtl(&run->record);
        if (matches("pulse-*", name))
            add_stokes(&run->record);
    }
}
