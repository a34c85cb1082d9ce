/* All that is drawn. A new feature adds a row, or a table. Every problem lies on [0, 1] and has
 * values near 1; frame.c gives it other units. `V` draws a value of u or of a system's variable.
 *
 * A row shuns a trait only if the scheme promises nothing there, and the reason stands beside it.
 */
#include "core/formulas/formula.h"
#include "core/support/text.h"
#include "draw.h"
#include <math.h>
#include <stdlib.h>

static const row meshes[] = {
    {5, 0, 0, 0, "domain = 0,1; cells = {8|9|10|12|13|16|20}"},
    {1, CROWDED, 0, 0,
     "domain = 0,1; cells = {8|11|16}; boundary-cut = {{1e-12~0.1}|{0.1..0.99}};"
     "cut-side = {left|right}"},
    {0},
};

static double number(const draw *d, const char *key) {
    return strtod(cutdg_get_text(d->settings, key), NULL);
}

/* `Place` is where an interface may go: anywhere, on a face, or a hair's breadth from one. */
static void add_place(draw *d) {
    const double cells = number(d, "cells"), face = floor(cells * (0.3 + 0.4 * draw_uniform(d)));
    char *text = cutdg_format("Place := {{0.3..0.7}|{0.3..0.7}|%g/%g|%g/%g{+|-}{1e-11~1e-3}}", face,
                              cells, face, cells);
    draw_text(d, d->settings, text);
    free(text);
}

#define SIGN "{|-}"
#define WAVE "sin({2|4}*pi*x+{0..6})"
#define LAYERS(value) "(x<{Place} ? " value " : " value ")"
/* Where the ends of a periodic domain meet, a law in layers jumps too. */
#define AT_PLACE "interface = {Place}; Seam = 0.0,"

/* Typed systems take the names of the built-in ones, so that all further rows serve both. */
#define MAX_SPEED(formula) "max-speed = {none|" formula "};"
#define MOVING                                                                                     \
    "define-velocity = momentum/density; conserved-momentum = density*velocity; flux-density = "   \
    "momentum;"
#define TYPED_GAS                                                                                  \
    MOVING "define-gamma = {1.4|5/3|{1.1..3}}; mirrored = momentum; positive = density,pressure;"  \
           "define-pressure = (gamma-1)*(energy-momentum*velocity/2);"                             \
           "conserved-energy = pressure/(gamma-1)+density*velocity^2/2;"                           \
           "flux-momentum = momentum*velocity+pressure; flux-energy = "                            \
           "(energy+pressure)*velocity;" MAX_SPEED("abs(velocity)+sqrt(gamma*pressure/density)")
#define TYPED_WATER                                                                                \
    "conserved = depth,discharge; variables = {depth,velocity|velocity,depth};"                    \
    "define-gravity = {1|{0.5..2}}; define-velocity = discharge/depth; conserved-discharge = "     \
    "depth*velocity;"                                                                              \
    "flux-depth = discharge; flux-discharge = discharge*velocity+gravity*depth^2/2;"               \
    "positive = depth; mirrored = discharge;" MAX_SPEED("abs(velocity)+sqrt(gravity*depth)")
#define TYPED_SOUND                                                                                \
    "conserved = compression,momentum; variables = pressure,velocity; mirrored = momentum;"        \
    "define-pressure = medium*sound^2*compression; define-velocity = momentum/medium;"             \
    "conserved-compression = pressure/(medium*sound^2); conserved-momentum = medium*velocity;"     \
    "flux-compression = velocity; flux-momentum = pressure;" MAX_SPEED("sound")
/* In a plane, with the field along x given. */
#define MHD                                                                                        \
    MOVING                                                                                         \
    "conserved = density,momentum,shear,field,energy; variables = "                                \
    "density,velocity,slip,field,pressure;"                                                        \
    "define-along = {0|{0.2..1}}; define-slip = shear/density; conserved-shear = "                 \
    "density*slip;"                                                                                \
    "define-pressure = 2/3*(energy-(momentum*velocity+shear*slip+field^2)/2);"                     \
    "conserved-energy = 1.5*pressure+(density*(velocity^2+slip^2)+field^2)/2;"                     \
    "flux-momentum = momentum*velocity+pressure+field^2/2; flux-shear = "                          \
    "shear*velocity-along*field;"                                                                  \
    "flux-field = field*velocity-along*slip; flux-energy = "                                       \
    "(energy+pressure+field^2/2)*velocity-along*field*slip;"                                       \
    "positive = density,pressure; mirrored = momentum,field; V-slip = {-0.1..0.1}; V-field = "     \
    "{0|{-0.2..0.2}};" MAX_SPEED("abs(velocity)+sqrt((5/3*pressure+field^2+along^2)/density)")

static const row laws[] = {
    {3, SCALAR, 0, 0, "law = advection; speed = " SIGN "{0.3~3}; V = {-1..2}"},
    {1, SCALAR | LAW_IN_X, 0, 0, "speed = {-1.5..1.5}+{0.1..0.6}*" WAVE "; V = {-1..2}"},
    {1, SCALAR | LAW_IN_T, 0, 0, "speed = {-1..1}+{0.3..1}*sin({1~20}*t); V = {-1..2}"},
    {1, SCALAR | LAW_IN_X | LAW_IN_T, 0, 0,
     "speed = " SIGN "(1+{0.1..0.5}*sin(2*pi*x-{1~10}*t)); V = {-1..2}"},
    {2, SCALAR | INTERFACE, 0, 0, "speed = " SIGN LAYERS("{0.5~2}") "; V = {-1..2};" AT_PLACE},
    {3, SCALAR | NONLINEAR, 0, 0, "law = burgers; V = {-1.5..1.5}"},
    {1, SCALAR | NONLINEAR | NONCONVEX | CONFINED | ONE_WAY, 0, 0,
     "law = buckley-leverett; V = {0|1|{0..1}|{0..1}}"},
    {1, SCALAR | NONLINEAR | NONCONVEX, 0, 0, "flux-function = {u^3/3|sin(2*u)}; V = {-1.5..1.5}"},
    {1, SCALAR | NONLINEAR | CONFINED, 0, 0,
     "flux-function = {u*(1-u)|u^(5/3)}; V = {0|{0..1}|{0..1}}"},
    {1, SCALAR | NONLINEAR | LAW_IN_T, 0, 0,
     "flux-function = (1+{0.2..0.9}*sin({1~20}*t))*u^2/2; V = {-1.5..1.5}"},
    {1, SCALAR | NONLINEAR | LAW_IN_X, 0, 0,
     "flux-function = (1+{0.1..0.4}*" WAVE ")*u^2/2; V = {-1.5..1.5}"},
    {1, SCALAR | NONLINEAR | CONFINED | INTERFACE, 0, 0,
     "flux-function = " LAYERS("{0.5~2}") "*u*(1-u); V = {0.05..0.95};" AT_PLACE},
    {10, GAS | FLUID | NONLINEAR, 0, 0, "law = euler; gas-gamma = {1.4|1.4|5/3|{1.1..3}}"},
    {7, WATER | FLUID | NONLINEAR, 0, 0, "law = shallow-water; gravity = {1|{0.5..2}}"},
    {2, SOUND, 0, 0, "law = acoustics; medium-density = {0.3~3}; medium-speed = {0.5~2}"},
    {1, SOUND | LAW_IN_X, 0, 0,
     "law = acoustics; medium-density = 1+{0..0.5}*" WAVE "; medium-speed = 1+{0..0.4}*" WAVE},
    {2, SOUND | INTERFACE, 0, 0,
     "law = acoustics; medium-density = " LAYERS("{0.3~3}") "; medium-speed = " LAYERS(
         "{0.5~2}") ";" AT_PLACE},
    {2, ISOTHERMAL | FLUID | NONLINEAR, 0, 0, "law = isothermal; sound-speed = {1|{0.5..2}}"},
    {3, TYPED | GAS | FLUID | NONLINEAR, 0, 0,
     TYPED_GAS "conserved = density,momentum,energy; variables = "
               "{density,velocity,pressure|pressure,density,velocity}"},
    {1, TYPED | UNLIKE | GAS | FLUID | NONLINEAR, 0, 0,
     TYPED_GAS
     "conserved = density,momentum,energy,dye; variables = density,velocity,pressure,share;"
     "define-share = dye/density; conserved-dye = density*share; flux-dye = dye*velocity; V-share "
     "= {0|1|{0..1}}"},
    {2, TYPED | WATER | FLUID | NONLINEAR, 0, 0, TYPED_WATER},
    {1, TYPED | UNLIKE | FLUID | NONLINEAR | NONCONVEX | ONE_WAY, 0, 0, MHD},
    {1, TYPED | SOUND | LAW_IN_X, 0, 0,
     TYPED_SOUND "define-medium = 1+{0..0.5}*" WAVE "; define-sound = {0.5~2}"},
    {1, TYPED | SOUND | INTERFACE, 0, 0,
     TYPED_SOUND
     "define-medium = " LAYERS("{0.3~3}") "; define-sound = " LAYERS("{0.5~2}") ";" AT_PLACE},
    {0},
};

#define MILD "V-density = {0.85..1.15}; V-pressure = {0.85..1.15}; V-depth = {0.85..1.15};"

static const row states[] = {
    {1, 0, SOUND, 0, "V% = {-1..1}"},
    {3, 0, FLUID, 0, MILD "V-velocity = {0|{-0.1..0.1}}"},
    {3, STREAM, FLUID, 0, MILD "Flow := {-2.5..2.5}; V-velocity = ({Flow}+{-0.1..0.1})"},
    {4, VIOLENT, FLUID, 0,
     "V-density = {0.2~4}; V-pressure = {0.02~3}; V-depth = {0.02~4}; V-velocity = {0|{-2..2}}"},
    {0},
};

#define SHAPED(shape) "A% := {V%}; initial% = {A%}+({V%}-{A%})*" shape
#define SIDE "Wet := x{<|>}{0.5|{0.2..0.8}};"

/* The formulas of a typed system divide by its density, so it is given no vacuum. */
static const row data[] = {
    {1, 0, 0, 0, "initial% = {V%}"},
    {1, 0, SCALAR, 0, "initial = 0"},
    {3, UNEVEN, 0, 0, SHAPED("sin(pi*x+{0..3})^2")},
    {2, UNEVEN, 0, 0, SHAPED("exp(-{20~100}*(x-{0.3..0.7})^2)")},
    {3, UNEVEN, 0, 0, "Jump := {0.5|{Place}|{0.1..0.9}}; initial% = x<{Jump} ? {V%} : {V%}"},
    {2, UNEVEN, 0, 0, "Box := abs(x-{0.3..0.7})<{0.1..0.25}; initial% = {Box} ? {V%} : {V%}"},
    {2, UNEVEN | EMPTY, WATER | VIOLENT, TYPED,
     SIDE "initial-depth = {Wet} ? {V-depth} : {0|{1e-12~1e-3}};"
          "initial-velocity = {Wet} ? {V-velocity} : 0"},
    {2, UNEVEN | EMPTY, GAS | VIOLENT, TYPED,
     SIDE "Thin := {0|{1e-12~1e-3}}; initial-density = {Wet} ? {V-density} : {Thin};"
          "initial-pressure = {Wet} ? {V-pressure} : {Thin};"
          "initial-velocity = {Wet} ? {V-velocity} : 0"},
    {1, UNEVEN | EMPTY | COLD, GAS | VIOLENT, TYPED,
     SIDE "initial-density = {V-density}; initial-velocity = {V-velocity};"
          "initial-pressure = {Wet} ? {V-pressure} : {0|{1e-12~1e-3}}"},
    {1, UNEVEN | EMPTY, FLUID | VIOLENT, TYPED,
     "initial% = {V%}; initial-velocity = {2..5}*(x<{0.3..0.7} ? -1 : 1)"},
    {0},
};

#define IN_TIME "{cos({1~40}*t)|t^2|(t>{0.01..0.1})|exp(-((t-{0.03..0.2})/{0.005~0.05})^2)}"

/* Each keeps the exact solution finite, and positive where it must be. Those that shun CONFINED
 * would drive u to where the law has no meaning. */
static const row sources[] = {
    {14, 0, 0, 0, ""},
    {2, SOURCE, SCALAR, CONFINED, "source = {-2..2}*" IN_TIME},
    {2, SOURCE | SOURCE_IN_X, SCALAR, CONFINED, "source = {-2..2}*" WAVE "{|*" IN_TIME "}"},
    {1, SOURCE | SOURCE_IN_X, SCALAR, CONFINED,
     "source = {-2..2}*{(x<{0.2..0.8})|exp(-((x-{0.2..0.8})/{0.003~0.1})^2)}"},
    {2, SOURCE, SCALAR, CONFINED, "source = {-2..1.5}*u{|*" IN_TIME "}"},
    {1, SOURCE, SCALAR, 0, "source = -{0.3~3}*u*abs(u)"},
    {1, SOURCE | STIFF, SCALAR, 0, "source = {10~1000}*({V}-u){|*t^2|*(t>{0.01..0.1})}"},
    {1, SOURCE | STIFF, SCALAR, 0, "source = {5~200}*u^2*(1-u)"},
    {1, SOURCE | STIFF, SCALAR, CONFINED, "source = {1~30}-{10~1000}*u^3"},

    /* An explicit stage under gravity g takes rho (g dt)^2 / 2 of heat, which cold gas lacks. */
    {2, SOURCE, GAS, COLD,
     "G := {-1..1}{|*" IN_TIME "}; source-momentum = {G}*density; source-energy = {G}*momentum"},
    {1, SOURCE | SOURCE_IN_X, GAS, 0, "source-energy = {0.1..1}*density*(1+" WAVE ")"},
    {1, SOURCE, GAS, STREAM, "source-density = {0.1..1}*density; source-energy = {0..1}*energy"},
    {2, SOURCE | STIFF | VIOLENT, GAS, 0, "source-momentum = -{1~300}*momentum{|*abs(velocity)}"},
    /* This cools to a pressure of round-off, which the formulas of a typed gas do not guard. */
    {2, SOURCE | STIFF | VIOLENT, GAS, TYPED, "source-energy = -{1~100}*pressure{|*density|^2}"},
    /* This cooling has a pole at a pressure of 0, and this flame a temperature to divide by. */
    {1, SOURCE | STIFF | VIOLENT, GAS, EMPTY,
     "source-energy = -{1~30}*(pressure-{0.01~0.5})/pressure^1.5"},
    {1, SOURCE | STIFF | VIOLENT, GAS, EMPTY,
     "source-energy = {100~3000}*(4*density-pressure)*exp(-{3..6}*density/pressure)"},

    {2, SOURCE, WATER, 0, "source-discharge = {-1..1}*depth{|*" IN_TIME "}"},
    {1, SOURCE | SOURCE_IN_X, WATER, 0, "source-discharge = {-0.5..0.5}*depth*" WAVE},
    {1, SOURCE, WATER, 0, "source-depth = {0.1..1}{|*t^2|*(t>{0.01..0.1})}"},
    {2, SOURCE, WATER, 0, "source-discharge = -{0.001~0.1}*velocity*abs(velocity){|/depth^(1/3)}"},
    {4, SOURCE | STIFF | VIOLENT, WATER, 0,
     "source-discharge = {0|{1~10}}*depth-{1~100}*velocity*abs(velocity){|/depth^(1/3)}"},

    {2, SOURCE, SOUND, TYPED, "source-{pressure|velocity} = {-2..2}*" IN_TIME},
    {2, SOURCE | SOURCE_IN_X, SOUND, TYPED, "source% = {-2..2}*" WAVE "*" IN_TIME},
    {2, SOURCE | STIFF, SOUND, TYPED, "source-velocity = -{1~300}*velocity{|^3}"},
    {4, SOURCE | SOURCE_IN_X, SOUND | TYPED, 0,
     "source-{compression|momentum} = {-2..2}*" WAVE "*" IN_TIME},
    {2, SOURCE | STIFF, SOUND | TYPED, 0, "source-momentum = -{1~300}*velocity{|^3}"},
    {4, SOURCE, ISOTHERMAL, 0, "source-momentum = {-1..1}*density{|*" IN_TIME "}"},
    {0},
};

static const row boundaries[] = {
    {3, 0, 0, INTERFACE, "boundary = periodic"},
    {3, 0, INTERFACE, 0, "boundary = periodic; interface = {Seam}{Place}"},
    {6, OPEN, 0, 0, "boundary = open"},
    {1, HELD | DRIVEN, 0, SCALAR | STREAM, "boundary = wall"},
    {1, HELD | DRIVEN | VIOLENT, STREAM, 0, "boundary = wall"},
    {0},
};

static void name_left(draw *d) {
    draw_text(d, d->settings, "End = left");
}

static void name_right(draw *d) {
    draw_text(d, d->settings, "End = right");
}

#define DATA (HELD | DRIVEN)

static const row ends[] = {
    {4, 0, OPEN, 0, ""},
    {2, HELD, OPEN, UNEVEN, "{End}% = {initial%}"},
    {1, HELD, OPEN, UNEVEN | SCALAR, "{End}-velocity = {initial-velocity}"},
    {1, HELD, OPEN, UNEVEN | SCALAR | WATER | ISOTHERMAL, "{End}-pressure = {initial-pressure}"},
    {1, HELD, OPEN | WATER, UNEVEN, "{End}-depth = {initial-depth}"},
    {2, DATA, OPEN, 0, "{End}% = {V%}"},
    {2, DATA, OPEN, 0, "A% := {V%}; {End}% = {A%}+({V%}-{A%})*sin({1~15}*t)^2"},
    {1, DATA, OPEN, 0, "When := {0.01..0.2}; {End}% = t<{When} ? {V%} : {V%}"},
    {1, DATA, OPEN, SCALAR | STREAM, "{End}-velocity = 0"},
    {1, DATA | VIOLENT, OPEN | STREAM, 0, "{End}-velocity = 0"},
    /* One variable does not say what flows into an empty place: a pressure would give it an
     * unbounded speed. */
    {1, DATA, OPEN, SCALAR | EMPTY, "{End}-velocity = {V-velocity}"},
    {1, DATA, OPEN, SCALAR | WATER | ISOTHERMAL | EMPTY, "{End}-pressure = {V-pressure}"},
    {1, DATA, OPEN | WATER, EMPTY, "{End}-depth = {V-depth}"},
    {1, DATA, OPEN | GAS, EMPTY, "{End}-density = {V-density}; {End}-velocity = {V-velocity}"},
    {1, DATA | VIOLENT, OPEN | GAS | STREAM, 0, "{End}-pressure = {0.3~5}"},
    {1, DATA | VIOLENT, OPEN | WATER | STREAM, 0, "{End}-depth = {0.3~3}"},
    {0},
};

static const row times[] = {
    {6, 0, 0, 0, "end = {0.05..0.3}"},
    /* For a slow instability to show. A source or a converging flow could rightly grow as much. */
    {1, LONG, 0, FLUID | SOURCE | LAW_IN_X, "end = {1..4}"},
    {6, LONG, 0, UNEVEN | SOURCE_IN_X | HELD | LAW_IN_X, "end = {0.3..1}"},
    {0},
};

static const row degrees[] = {
    {3, P0 | LOW | UNLIMITED, 0, 0, "degree = 0"},
    {6, LOW, 0, 0, "degree = 1"},
    {6, 0, 0, 0, "degree = 2"},
    {3, 0, 0, 0, "degree = 3"},
    {1, HIGH, 0, 0, "degree = {4|4|5|6}"},
    {0},
};

#define SLOPES "{minmod|mc|superbee|van-leer|van-albada|koren|generalised-minmod}"
#define OTHERS "{tvb-auto|moment|kuzmin|oedg|suresh-huynh|barth-jespersen|local-bounds|moe}"
#define CHAIN "local-bounds+relaxed-bounds+positivity"

/* Only `positivity` promises to keep a violent flow positive. Above degree 3 `weno` amplifies
 * round-off, as the manual says. */
static const row limiters[] = {
    {6, UNLIMITED, 0, P0 | VIOLENT, ""},
    {2, 0, 0, P0 | VIOLENT, "limiter = tvb"},
    {1, 0, 0, P0 | VIOLENT, "limiter = tvb; tvb-m = {1~50}"},
    {2, 0, 0, P0 | VIOLENT, "limiter = " SLOPES},
    {4, 0, 0, P0 | VIOLENT, "limiter = " OTHERS},
    {1, 0, 0, P0 | VIOLENT | HIGH, "limiter = weno"},
    {1, 0, 0, P0 | VIOLENT, "slope-function = max(0,min(min(r,1.5),(1+r)/2))"},
    {2, 0, SCALAR, P0, "limiter = {|tvb+|moment+}{zhang-shu|relaxed-bounds}"},
    {3, POSITIVE, 0, P0, "limiter = " CHAIN},
    {3, POSITIVE, FLUID, P0, "limiter = tvb+positivity"},
    {3, POSITIVE, FLUID, P0, "limiter = {" SLOPES "|" OTHERS "}+positivity"},
    {0},
};

static const row indicators[] = {
    {4, 0, 0, 0, ""},
    {1, 0, 0, UNLIMITED, "indicator = {tvb|kxrcf|fu-shu|persson}"},
    {0},
};

/* The proof of `positivity` needs a stepper that preserves strong stability, which rk4 does not.
 * Euler's method and ssprk2 amplify resolved waves at higher degrees, however short the step. */
static const row steppers[] = {
    {8, 0, 0, 0, ""},
    {6, 0, 0, 0, "stepper = {ssprk3|ssprk54|ssprk104}"},
    {2, 0, 0, VIOLENT, "stepper = rk4"},
    {2, 0, LOW, 0, "stepper = ssprk2"},
    {3, 0, P0, 0, "stepper = euler"},
    {0},
};

static const row fluxes[] = {
    {3, 0, 0, 0, ""},
    {4, 0, SCALAR, 0, "flux = {godunov|rusanov|lax-friedrichs|engquist-osher|hll}"},
    {1, 0, SCALAR, NONLINEAR, "flux = upwind"},
    {4, 0, 0, SCALAR | TYPED | ISOTHERMAL, "flux = {godunov|rusanov|lax-friedrichs|hll}"},
    {4, 0, TYPED, 0, "flux = {rusanov|lax-friedrichs|hll}"},
    {4, 0, ISOTHERMAL, 0, "flux = {rusanov|lax-friedrichs|hll}"},
    {2, 0, TYPED | SOUND, 0, "flux = godunov"},
    {2, 0, GAS, TYPED, "flux = hllc"},
    {0},
};

/* The manual's table says what each treatment covers. A violent flow stays positive only where
 * small pieces are merged, as they are under `positivity`. */
static const row treatments[] = {
    {8, 0, 0, VIOLENT, ""},
    {8, 0, VIOLENT | POSITIVE, 0, ""},
    {1, 0, 0, VIOLENT, "treatment = ghost-penalty; gamma-m = 1; gamma-a = 1"},
    {3, 0, 0, 0, "treatment = merging"},
    {3, PIECEWISE, 0, VIOLENT | POSITIVE, "treatment = redistribution"},
    {4, PIECEWISE, SCALAR, POSITIVE | LAW_IN_X | LAW_IN_T | INTERFACE | CROWDED, "treatment = dod"},
    {8, PIECEWISE, SCALAR | P0, LAW_IN_X | LAW_IN_T | INTERFACE, "treatment = h-box"},
    {0},
};

static const row cut_limitings[] = {
    {2, 0, 0, 0, ""},
    {3, 0, 0, UNLIMITED | VIOLENT | PIECEWISE,
     "cut-limiting = {standard|modified|modified-literal|macro}"},
    {0},
};

/* None, a few or most of the cells are cut. A cell takes one cut, so those that an interface or the
 * boundary may lie in are spared. `dod` takes no piece beside another, or at an end. */
static void add_cuts(draw *d) {
    static const double shares[] = {0, 0.15, 0.15, 0.7};
    const double share = shares[(int)(4 * draw_uniform(d))], cells = number(d, "cells");
    const bool apart = cutdg_text_is(d->settings, "treatment", "dod");
    const int spared = apart || (d->traits & CROWDED);
    double place = NAN;
    if (d->traits & INTERFACE)
        cutdg_formula_constant(cutdg_get_text(d->names, "Place"), &place, NULL);
    char *text = cutdg_format("cuts = ");
    const char *comma = "";
    for (int cell = spared; cell < cells - spared; cell++) {
        if (draw_uniform(d) >= share || fabs(cell + 0.5 - place * cells) < 0.6 + spared)
            continue;
        char *longer = cutdg_format("%s%s%d:" SIGN "{{1e-12~0.01}|{0.01..0.5}|{0.01..0.5}|0.49}",
                                    text, comma, cell);
        free(text);
        text = longer;
        comma = ",";
        cell += apart;
    }
    if (*comma)
        draw_text(d, d->settings, text);
    free(text);
}

const table tables[] = {
    {.rows = meshes},        {.add = add_place}, {.rows = laws},
    {.rows = states},        {.rows = data},     {.rows = sources},
    {.rows = boundaries},    {.add = name_left}, {.rows = ends},
    {.add = name_right},     {.rows = ends},     {.rows = times},
    {.rows = degrees},       {.rows = limiters}, {.rows = indicators},
    {.rows = steppers},      {.rows = fluxes},   {.rows = treatments},
    {.rows = cut_limitings}, {.add = add_cuts},  {0},
};
