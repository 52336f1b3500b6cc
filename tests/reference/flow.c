/* The description of a flow: where it comes from, and how two of them differ. */
#include "io/run.h"
#include "tests/support/check.h"

#define FLOW(...) flow_of_flags((const char *const[]){"--model=sswm", __VA_ARGS__, NULL})

static ChannelFlow flow_of_flags(const char *const *flags) {
    Settings settings = settings_parse(flags);
    settings_complete(&settings);
    return flow_of_case(&settings.setup);
}

static bool differ_by(ChannelFlow a, ChannelFlow b, const char *words) {
    return strcmp(flow_difference(&a, &b).text, words) == 0;
}

TEST(flows_differ_in_each_of_their_parts) {
    const ChannelFlow plain = FLOW("--nu=1e-4");
    CHECK(differ_by(FLOW("--nu=1.04e-4", "--pulse-period=3", "--order=3"), plain, ""));
    CHECK(differ_by(FLOW("--nu=2e-4"), plain, "the viscosity is 0.0002 against 0.0001"));
    CHECK(differ_by(plain, FLOW("--wall-speed=1"), "the wall speed is 0 against 1"));
    CHECK(differ_by(FLOW("--roughness=1e-6", "--span-force=-0.5"), plain,
                    "the roughness is 1e-06 against 0; the spanwise force is -0.5 against 0"));
    const ChannelFlow pulsed = FLOW("--pulse=0.2", "--pulse-period=7");
    CHECK(differ_by(pulsed, plain, "the pulse is 0.2 against 0"));
    CHECK(differ_by(pulsed, FLOW("--pulse=0.2", "--pulse-period=8"),
                    "the pulse's period is 7 against 8"));
    CHECK(differ_by(FLOW("--force=0.006"), FLOW("--forcing=gradient", "--re-tau=550"),
                    "the force is 0.006 against 0.003025"));
}

TEST(flows_agree_in_what_is_not_known) {
    CHECK(differ_by(flow_unknown(), FLOW("--roughness=0.02", "--force=1", "--wall-speed=1"), ""));
}

static ChannelFlow with_friction(ChannelFlow flow, double u_tau, double tau_upper) {
    flow.u_tau = u_tau;
    flow.tau_upper = tau_upper;
    return flow;
}

/* The force balances the two walls' stresses: 2 F = τ(0) − τ(2). */
TEST(a_held_force_is_compared_with_the_friction) {
    const ChannelFlow dns = with_friction(FLOW("--nu=1e-4"), 0.05, -0.0025);
    CHECK(differ_by(dns, FLOW("--force=0.0026"), ""));
    CHECK(differ_by(dns, FLOW("--force=0.003"), "the force is 0.0025 against 0.003"));
    CHECK(differ_by(dns, with_friction(dns, 0.07, -0.0049), "")); /* two models of one flow */
    const ChannelFlow couette = with_friction(FLOW("--wall-speed=2"), 0.05, 0.00249);
    CHECK(differ_by(couette, FLOW("--wall-speed=2", "--force=0"), ""));
    CHECK(differ_by(couette, FLOW("--wall-speed=2", "--force=0.001"),
                    "the force is 5e-06 against 0.001"));
}

TEST(a_summary_of_any_release_tells_its_flow) {
    RunRecord run = {0};
    summary_set_number(&run, "nu", 1e-4);
    summary_set_number(&run, "re_tau", 500);
    ChannelFlow flow = flow_of_record(&run);
    CHECK(flow.wall_speed == 0 && isnan(flow.roughness) && isnan(flow.pulse));
    CHECK(flow.bulk == 1 && isnan(flow.force));
    summary_set_text(&run, "forcing", "gradient");
    NEAR(flow_of_record(&run).force, 0.0025, 1e-15);
    summary_set_number(&run, "force", -0.01);
    summary_set_number(&run, "roughness", 0.02);
    flow = flow_of_record(&run);
    CHECK(flow.force == -0.01 && flow.roughness == 0.02 && isnan(flow.bulk));
    record_free(&run);
}
