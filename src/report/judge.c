/* How far a run can be trusted: its errors against a reference, and its warnings. */
#include "report/report.h"

/* ---- Errors ---- */

void record_add_errors(RunRecord *run, const Reference *reference) {
    const Columns *profile = &run->profile;
    const double *U = column_named(profile, "U");
    const double *const variance[3] = {column_named(profile, "uu"), column_named(profile, "vv"),
                                       column_named(profile, "ww")};
    const ProfileErrors errors =
        reference_errors(reference, profile->rows, column_named(profile, "y"), U, variance);
    const bool slips =
        profile->rows > 0 && fabs(U[0]) > 1e-6; /* then U near the wall is no DNS's */
    const double u_tau = reference->flow.u_tau;
    summary_set_number(run, "reference_re_tau", reference->flow.re_tau);
    summary_set_number(run, "reference_u_tau", u_tau);
    summary_set_number(run, "error_u_tau_wall", summary_number(run, "u_tau_wall") / u_tau - 1);
    summary_set_number(run, "error_u_tau_force", summary_number(run, "u_tau_force") / u_tau - 1);
    summary_set_number(run, "error_mean", slips ? (double)NAN : errors.mean);
    summary_set_number(run, "error_outer", errors.outer);
    summary_set_number(run, "error_urms", errors.rms[0]);
    summary_set_number(run, "error_vrms", errors.rms[1]);
    summary_set_number(run, "error_wrms", errors.rms[2]);
    summary_set_number(run, "error_absolute", errors.absolute);
    /* As a share of the lower wall's stress, since the upper one's may be zero. */
    const double upper = summary_number(run, "tau_upper") - reference->flow.tau_upper;
    summary_set_number(run, "error_tau_upper", upper / (u_tau * u_tau));
}

/* ---- Warnings. A comparison with a value that is unknown fails, and so warns of nothing ---- */

bool sensor_has_acted(const RunRecord *run) {
    const bool has_psi =
        summary_is(run, "wall_kind", "fitted") || summary_is(run, "wall_kind", "balanced");
    const double share_on =
        fmin(summary_number(run, "enriched_lower"), summary_number(run, "enriched_upper"));
    return has_psi && summary_number(run, "sensor") > 0 && share_on < 0.99 &&
           summary_number(run, "stats_start") >= summary_number(run, "wall_start");
}

/* The large eddies live for about 10 time units, and each of 8 batches must outlast them. */
static const double TIME_NEEDED = 100;

/* The --end-time at which the average is long enough, and covers whole periods of any pulsation. */
static double better_end_time(const RunRecord *run) {
    const double start = summary_number(run, "stats_start");
    const double period = summary_number(run, "pulse_period");
    const double time = fmax(TIME_NEEDED, summary_number(run, "end_time") - start);
    return start + (summary_number(run, "pulse") > 0 ? period * ceil(time / period - 1e-9) : time);
}

/* Over n periods, the mean of A sin ωt is up to A |sin πn|/(πn). The friction velocities are
 * corrected for this bias, and the profile is not. It may be 1% of the peak bulk velocity. */
static bool ends_in_mid_period(const RunRecord *run) {
    const double n = summary_number(run, "stats_time") / summary_number(run, "pulse_period");
    const double A = summary_number(run, "pulse_bulk_amplitude");
    const double bulk = summary_number(run, "re_bulk") * summary_number(run, "nu") / 2;
    return A * fabs(sin(M_PI * n)) / (M_PI * n) > fmax(0.01 * (fabs(bulk) + A), AT_REST);
}

/* Stokes' length √(2ν/ω) in wall units must reach 30 for the stress to follow a law of the wall. At
 * 22, `balanced` makes the stress pulsate by a quarter more than a resolved wall does. */
static bool pulse_outruns_the_law(const RunRecord *run) {
    const double omega = 2 * M_PI / summary_number(run, "pulse_period");
    const double u_tau = fabs(summary_number(run, "u_tau_force"));
    return summary_number(run, "pulse") > 0 &&
           sqrt(2 / (summary_number(run, "nu") * omega)) * u_tau < 30;
}

/* u may have a correlation of 0.3 across half the box. Moser, Kim and Mansour's DNS has 0.147 along
 * x in the default box. In an average of under 40 time units a single eddy can exceed that. */
static bool box_is_small(const RunRecord *run) {
    const double correlation = fmax(fabs(summary_number(run, "correlation_x")),
                                    fabs(summary_number(run, "correlation_z")));
    return correlation > 0.3 && round(summary_number(run, "profile_time")) >= 40;
}

void record_add_warnings(RunRecord *run, const Reference *reference) {
    const bool diverged = summary_is(run, "status", "diverged");
    const ChannelFlow flow = flow_of_record(run);
    const Text difference = reference_difference(reference, &flow);
    const double u_tau_force = summary_number(run, "u_tau_force");
    const double gap = fabs(u_tau_force / flow.u_tau - 1);
    const bool turbulent = summary_number(run, "turbulent") == 1;
    const bool has_means = run->profile.rows > 0;
    const bool has_friction =
        has_means && pow(fmax(fabs(flow.u_tau), fabs(u_tau_force)), 2) > AT_REST;
    const bool has_model = has_friction && !summary_is(run, "wall_kind", "plain");
    const bool balanced = summary_is(run, "wall_kind", "balanced");
    const bool no_wave =
        has_means && flow.pulse > 0 && isnan(summary_number(run, "pulse_tau_lead"));
    const bool long_step = 3 * summary_number(run, "dt") > flow.pulse_period;
    const double h = summary_number(run, "wall_element");
    const double h_plus = fabs(summary_number(run, "y1_plus"));
    const Text resume = format("Resume the run with --end-time %.12g.", better_end_time(run));
    const char *anew = "Start a new run from this one, with --start-from and another --out.";

    const struct {
        const char *code; /* a short name that never changes, for scripts */
        bool applies;
        const char *fault, *remedy;
    } TABLE[] = {
        {"diverged", diverged, "The run diverged.", "It has no statistics."},
        {"other-flow", *difference.text != '\0',
         "The errors include that the reference and this run are different flows:",
         format("%s.", difference.text).text},
        {"untried-mesh", *summary_text(run, "mesh_fault") != '\0',
         "This mesh is outside the range in which the friction is known to be within 3%.",
         "{mesh_fault}"},
        {"laminar", !turbulent && summary_is(run, "init", "turbulent"), "The flow is laminar.",
         flow.re_tau < 65 ? "It must be, at this Reynolds number."
                          : "Try a higher --order or another --seed."},
        {"no-statistics", !has_means,
         "There are no statistics: they start at time {stats_start}, and the run is at {time:.4g}.",
         resume.text},
        {"short-average",
         has_means && turbulent && round(summary_number(run, "stats_time")) < TIME_NEEDED,
         "The statistics are too short for their error bars: {stats_time:.3g} time units.",
         resume.text},
        {"long-step", no_wave && long_step, "The steps are too long to show the pulsation.",
         "Start again without --dt."},
        {"no-period", no_wave && !long_step, "The statistics do not cover one --pulse-period.",
         resume.text},
        {"part-period", ends_in_mid_period(run),
         "The average ends in the middle of a period, which shifts the profile.", resume.text},
        {"drifting",
         has_friction && !no_wave && flow.span_force == 0 && summary_number(run, "drifting") == 1,
         "The friction is still drifting: the halves of the average differ by more than their noise.",
         anew},
        {"early-average",
         has_model && summary_number(run, "stats_start") < summary_number(run, "wall_start"),
         "The statistics include time without the wall model.", anew},
        {"reversed", has_friction && flow.u_tau < 0,
         "The flow at the wall is reversed, so u_tau_wall and y1+ are negative.",
         "Unless the flow is driven backwards, that is an error: raise --elements."},
        {"friction-gap", has_friction && gap > 0.02,
         format("The two friction velocities disagree by %.1f%%: the flow feels u_tau_force.",
                100 * gap)
             .text,
         balanced ? "Raise --elements." : "Use --model balanced, or raise --elements."},
        {"fast-pulse",
         has_model && !summary_is(run, "model", "unsteady") && pulse_outruns_the_law(run),
         "--model {model} cannot follow so fast a pulsation: the stress's amplitude and lead are wrong.",
         flow.roughness > 0 ? "Over a rough wall no model can: raise --pulse-period."
                            : "Use --model unsteady."},
        {"idle-roughness", has_model && flow.roughness > 0 && sensor_has_acted(run),
         "The wall is smooth while psi is off, and it was on for {enriched_lower:.0f%} of the time.",
         "Give --sensor 0."},
        {"low-matching-point", has_model && !balanced && h_plus < 30,
         "The matching point, at y+ = {y1_plus:.3g}, is below the log layer.",
         "Give --elements fewer in y, so that it is above 30."},
        {"high-matching-point", has_model && !balanced && h_plus >= 30 && h > 0.3,
         "The matching point, at y = {wall_element:.2g}, is above the log layer.",
         "Give --elements at least 7 in y."},
        {"small-box", turbulent && box_is_small(run),
         "The box is too small: across half of it u has a correlation of {correlation_x:.2f} along x "
         "and {correlation_z:.2f} along z.",
         "Where that is over 0.3 in size, double --lx or --lz, and --elements with it."},
    };
    enum { FORESEEN = 3 }; /* so many of the first rows can apply before the first step */

    Text codes = {""};
    Text messages = {""};
    for (size_t k = 0; k < (diverged ? 1 : sizeof TABLE / sizeof *TABLE); k++) {
        if (!TABLE[k].applies)
            continue;
        const Text message = fill_in(run, format("%s %s", TABLE[k].fault, TABLE[k].remedy).text);
        codes = joined(codes, " ", TABLE[k].code);
        messages = joined(messages, " ", message.text);
        run->warnings = format("%swarning: %s\n", run->warnings.text, message.text);
        if (k < FORESEEN)
            run->foreseen = run->warnings;
    }
    summary_set_text(run, "warning_codes", codes.text);
    summary_set_text(run, "warnings", messages.text);
}
