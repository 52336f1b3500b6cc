/* The lessons of sem1d. Each computes its result as a value, which is then printed or drawn. */
#pragma once

#include "sem1d/solver1d.h"

#include <stdbool.h>

/* The larger of two errors, and the largest |a[i] − b[i]|, i < n. Unlike fmax() they return a NaN
 * that they are given, so that it fails the lesson's check. */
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
    bool passed; /* the rule gives ∫ xᵏ dx exactly, for every k up to its degree */
} RuleLesson;

/* The GLL rule if `lobatto`, else the Gauss rule. enwm.h gives the range of `points`. */
RuleLesson rule_lesson(bool lobatto, int points);

/* The friction velocity from one speed at one height, equation (51). */
typedef struct {
    enwm_status status;
    enwm_fit fit;
    enwm_fit iterate[ENWM_MAX_ITERATIONS]; /* Newton's iterates, fit.iterations in number */
    double known;                          /* the exact root of the tour's example, else NaN */
    bool passed;                           /* the fit equals `known` to round-off */
} UtauLesson;

UtauLesson utau_lesson(const enwm_law *law, double u, double y, double nu);

/* How well quadrature rules give M_ψ (34) and V_ψ (32). All is in wall units. */
enum { RULE_SIZES = 5 };

/* The errors of one kind of rule, with more and more points. An error is max_j |A_j − R_j| over
 * max_j |R_j|, where A is the rule's M_ψ or V_ψ, and R that of the finest graded rule. */
typedef struct {
    double points[RULE_SIZES], mass_error[RULE_SIZES], viscous_error[RULE_SIZES];
} RuleErrors;

typedef struct {
    int order;
    double h_plus;
    RuleErrors single;  /* one Gauss rule; the first size is the paper's */
    RuleErrors graded;  /* the graded rule; the last size is the solver's */
    double known_error; /* the solver's rule against exact values: the tour's example, else NaN */
    bool passed;        /* known_error is below 1e-12 */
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
    enwm_hex settings; /* the order, ν, law and rule; its pointers to arrays are NULL */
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

/* Cess's flow solves −((ν + ν_t) U′)′ = u_τ². Its profile is close to the laws of the wall, but
 * equals none of them. These functions give U / u_τ at y, and the mean of that over the channel. */
double cess_u_plus(double y, double re_tau);
double cess_bulk_plus(double re_tau);

/* Cess's flow, by plain and by enriched elements.
 * The units are u_τ and the half-height, so ν = 1/Re_τ and the true wall stress is 1. */
typedef struct {
    double u[ROWS_1D], stress[ROWS_1D]; /* U and (ν + ν_t) U′; row 0 is the wall */
    double psi[ROWS_1D], u_p[ROWS_1D];  /* the two parts of U */
    double error;                       /* the largest |U − exact U| in any row */
} LayerSolution;

typedef struct {
    double re_tau;
    int elements, order;
    int fits; /* the number of fits until u_τ settled; 0 if it did not */
    double y[ROWS_1D], y_plus[ROWS_1D];
    LayerSolution exact, plain, enriched;
    bool passed; /* ψ cuts the error to a third, and finds the wall stress within 15% */
} LayerLesson;

LayerLesson layer_lesson(const enwm_law *law, double re_tau, int elements, int order);

/* ---- The channel: channel1d.c ---- */

/* The turbulent channel of solver1d.h, in the paper's form and the bubble form side by side. It
 * starts from a parabola; ψ is switched on, and then refitted. The exact steady state is Cess's
 * flow. The units are the bulk velocity and the half-height. A "stretch" is the time between two
 * fits of ψ. The first stretch, before any fit, has plain elements. */
enum { CHANNEL_FITS = 4, CHANNEL_MOST_ELEMENTS = 16, CHANNEL_MOST_STEPS = 200000 };
enum { CHANNEL_SAMPLES = 400 }; /* the most samples of u_τ in time */

typedef struct {
    double end;                     /* the time at which the stretch ends */
    double u_tau_fit;               /* the u_τ of ψ */
    double u_tau_wall, u_tau_force; /* from the slope at the wall and from f, at the end */
    double momentum_gain;           /* the change of ∫ u dy in the fit that began the stretch */
    double force_jump;              /* the largest change of f in a step, over the true steady f */
    double form_gap;                /* the largest difference of the two forms, at any node */
} Stretch1D;

typedef enum { CHANNEL_RAN, CHANNEL_TOO_FINE, CHANNEL_NO_MEMORY } ChannelOutcome;

typedef struct {
    ChannelOutcome outcome; /* too fine: the explicit ν_t needs more than CHANNEL_MOST_STEPS */
    Case1D set;
    double u_tau, dt; /* the true steady friction velocity, and the step */
    Stretch1D stretch[1 + CHANNEL_FITS];
    double force_jump, form_gap;     /* the largest values of all the stretches */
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
