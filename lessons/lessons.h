/* The lessons of sem1d. Each computes its result as a value, which is then printed or drawn. */
#pragma once

#include "lessons/solver1d.h"

#include <stdbool.h>

/* The larger of two errors, and the largest |a[i] − b[i]|, i < n. Unlike fmax they let no NaN pass,
 * and a NaN fails every verdict. */
double worse_error(double a, double b);
double largest_difference(int n, const double *a, const double *b);

/* The heights at which a profile is tabulated: the wall, then evenly in ln y from y⁺ = ½ to the
 * centre. */
enum { ROWS_1D = 161 };
double row_height(int row, double re_tau);

/* ---- One element: element.c ---- */

/* A quadrature rule on [−1, 1], and the polynomials that it integrates exactly. */
typedef struct {
    int points;
    double node[ENWM_MAX_POINTS], weight[ENWM_MAX_POINTS];
    bool passed; /* it gives ∫ xᵏ dx for every k up to its degree */
} RuleLesson;

/* The GLL rule if `lobatto`, else the Gauss rule. enwm.h gives the range of `points`. */
RuleLesson rule_lesson(bool lobatto, int points);

/* The friction velocity from one speed at one height, equation (51). */
typedef struct {
    enwm_status status;
    enwm_fit fit;
    enwm_fit iterate[ENWM_MAX_ITERATIONS]; /* Newton's, fit.iterations of them */
    double known;                          /* the true root, or NaN if it is not on record */
    bool passed;                           /* the fit is that root */
} UtauLesson;

UtauLesson utau_lesson(const enwm_law *law, double u, double y, double nu);

/* How well quadrature rules give M_ψ (34) and V_ψ (32). All is in wall units. */
enum { RULE_SIZES = 5 };

/* One kind of rule at growing sizes. An error is that of the worst entry, over the largest entry,
 * with the finest graded rule as the truth. */
typedef struct {
    double points[RULE_SIZES], mass_error[RULE_SIZES], viscous_error[RULE_SIZES];
} RuleErrors;

typedef struct {
    int order;
    double h_plus;
    RuleErrors single;  /* one Gauss rule; the first is the paper's */
    RuleErrors graded;  /* the last is the solver's */
    double known_error; /* of the solver's graded rule; NaN if no true values are on record */
    bool passed;        /* that error is round-off */
} QuadratureLesson;

QuadratureLesson quadrature_lesson(const enwm_law *law, int order, double h_plus);

/* ψ in a wall element, the polynomial Iψ through its values at the nodes, and the bubble
 * b = ψ − Iψ, which is what the nodes miss. All is in wall units. */
typedef struct {
    int order;
    double h_plus;
    double node[MAX_LOCAL_1D], psi_at_node[MAX_LOCAL_1D];
    double y_plus[ROWS_1D], psi[ROWS_1D], I_psi[ROWS_1D], b[ROWS_1D];
} BubbleLesson;

BubbleLesson bubble_lesson(const enwm_law *law, int order, double h_plus);

/* A curved wall element with its four terms, against which to check another solver. The arrays are
 * those of enwm_hex_terms(). L is V without ∇ψᵀ. */
enum { HEX_NODES = MAX_LOCAL_1D * MAX_LOCAL_1D * MAX_LOCAL_1D };

typedef struct {
    enwm_status status;
    enwm_hex settings; /* without its arrays */
    double x[3 * HEX_NODES], friction[3 * MAX_LOCAL_1D * MAX_LOCAL_1D], u_p[3 * HEX_NODES];
    double M[3 * HEX_NODES], V[3 * HEX_NODES], C[3 * HEX_NODES], D[HEX_NODES], L[3 * HEX_NODES];
} HexLesson;

void hex_lesson(HexLesson *lesson, const enwm_law *law, int order, double h_plus, enwm_rule rule);

/* ---- Steady flow: layer.c ---- */

/* The errors of spectral elements and of BDF/EXT, against exact solutions. */
enum { REFINEMENTS = 6 };

typedef struct {
    double order[REFINEMENTS], space_error[REFINEMENTS];
    double dt[REFINEMENTS], time_error[ENWM_MAX_BDF][REFINEMENTS]; /* BDF1 first */
    double time_order[ENWM_MAX_BDF];                               /* from the two finest steps */
    bool passed; /* round-off at the highest P, and order k for BDFk */
} ConvergenceLesson;

ConvergenceLesson convergence_lesson(void);

/* Cess's flow solves −((ν + ν_t) U′)′ = u_τ². It is close to the laws of the wall, and is none of
 * them. These give U / u_τ at y, and its mean over the channel. */
double cess_u_plus(double y, double re_tau);
double cess_bulk_plus(double re_tau);

/* Cess's flow, by plain and by enriched elements.
 * The units are u_τ and the half-height, so ν = 1/Re_τ and the true wall stress is 1. */
typedef struct {
    double u[ROWS_1D], stress[ROWS_1D]; /* U and (ν + ν_t) U′; row 0 is the wall */
    double psi[ROWS_1D], u_p[ROWS_1D];  /* the two parts of U */
    double error;                       /* the largest in U */
} LayerSolution;

typedef struct {
    double re_tau;
    int elements, order;
    int fits; /* that u_τ took to settle; 0 if it did not */
    double y[ROWS_1D], y_plus[ROWS_1D];
    LayerSolution exact, plain, enriched;
    bool passed; /* ψ cuts the error to a third, and finds the wall stress within 15% */
} LayerLesson;

LayerLesson layer_lesson(const enwm_law *law, double re_tau, int elements, int order);

/* ---- The channel: channel1d.c ---- */

/* The turbulent channel of solver1d.h, from a parabola through the switch-on and the refits
 * of ψ, in both forms side by side. Its steady state is known: it is Cess's flow.
 * The units are the bulk velocity and the half-height.
 * A run is some stretches of time: one with plain elements, then one after each fit. */
enum { CHANNEL_FITS = 4, CHANNEL_MOST_ELEMENTS = 16, CHANNEL_MOST_STEPS = 200000 };
enum { CHANNEL_SAMPLES = 400 }; /* room for the history */

typedef struct {
    double end;                     /* its last time */
    double u_tau_fit;               /* of ψ */
    double u_tau_wall, u_tau_force; /* at its end */
    double momentum_gain;           /* in the fit that began it */
    double force_jump;              /* the largest change of f in a step, over the true steady f */
    double form_gap;                /* the largest difference of the two forms, at any node */
} Stretch1D;

typedef enum { CHANNEL_RAN, CHANNEL_TOO_FINE, CHANNEL_NO_MEMORY } ChannelOutcome;

typedef struct {
    ChannelOutcome outcome; /* too fine: the explicit ν_t needs more than CHANNEL_MOST_STEPS */
    Case1D set;
    double u_tau, dt; /* the true steady friction velocity, and the step */
    Stretch1D stretch[1 + CHANNEL_FITS];
    double force_jump, form_gap;     /* the largest after any fit, and at any time */
    double time_order[ENWM_MAX_BDF]; /* measured with ψ on and fixed; BDF1 first */

    /* In units of the true u_τ: the profile just before the switch-on and at the end; and both
     * friction velocities in the course of time. */
    double y_plus[ROWS_1D], exact[ROWS_1D], before[ROWS_1D], after[ROWS_1D];
    int samples;
    double time[CHANNEL_SAMPLES], wall[CHANNEL_SAMPLES], force[CHANNEL_SAMPLES];

    bool passed; /* the forms agree, BDFk has order k, and ψ mends the friction */
} ChannelLesson;

/* The lesson's case, in the bubble form, with the graded rule and the momentum kept. */
Case1D channel_lesson_case(const enwm_law *law, double re_tau, int elements, int order);

ChannelLesson channel_lesson(const Case1D *set);

/* ---- Printing and drawing: output.c ---- */

/* Tables on the standard output. Lines that are not data start with #. */
void print_rule(const RuleLesson *lesson);
void print_utau(const UtauLesson *lesson, bool with_iterates);
void print_quadrature(const QuadratureLesson *lesson);
void print_convergence(const ConvergenceLesson *lesson);
void print_layer(const LayerLesson *lesson, int row_step); /* every row_step-th row */
void print_bubble(const BubbleLesson *lesson);
void print_hex(const HexLesson *lesson);
void print_channel(const ChannelLesson *lesson);

/* SVG files. One that cannot be written ends the program. */
void draw_quadrature(const QuadratureLesson *lesson, const char *path);
void draw_convergence(const ConvergenceLesson *lesson, const char *path);
void draw_layer(const LayerLesson *lesson, const char *path);
void draw_bubble(const BubbleLesson *lesson, const char *path);
void draw_channel(const ChannelLesson *lesson, const char *path);
