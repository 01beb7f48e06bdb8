/* @banner@ */
#include "@name@.h"

#include <float.h>
#include <math.h>

typedef model_real real;

#define STEP MODEL_STEP
#define EPSILON @epsilon@

enum {
@counts@
};
@slots@
//@include arithmetic.c
//@include matrices.c
//@if delays
//@include past.c
//@end
/* The equations of the blocks. */

@equations@
/* The passing of time, as in the simulator with its solver rk4. */

static void fail(model_state *s, model_status status, const char *message)
{
    if (s->status == MODEL_OK || s->status == MODEL_STOPPED) {
        s->status = status;
        s->message = message;
    }
}

static void require_finite(model_state *s, const real *values, int count, const char *message)
{
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            fail(s, MODEL_NOT_FINITE, message);
        }
    }
}

//@if ticks|after_step|before_instant|crossings|held_handlers
static void copy(real *to, const real *from, int count)
{
    for (int i = 0; i < count; i++) {
        to[i] = from[i];
    }
}

//@end
/* How far two times near t can be apart by rounding alone. */
static real rounding_near(const model_state *s, real t)
{
    const real size = fabs(t) > fabs(s->start) ? fabs(t) : fabs(s->start);
    return @rounding_ulps@ * EPSILON * (size > STEP ? size : STEP);
}

/* Times this close are one instant. However late it is, that stays a small share of a step. */
static real rounding(const model_state *s)
{
    const real most = STEP / 64, now = rounding_near(s, s->now.t);
    return now < most ? now : most;
}

//@if listed|experiment|fmu
/* Times within the solver are counted from the last whole step, so that they stay precise. */
static real since_step(const model_state *s, real t)
{
    return t - s->start - (real)s->steps * STEP;
}

//@end
//@if timers
//@include timers.c
//@end
//@if events
//@include events.c
//@end
//@include solver.c
//@if delays
//@include delays.c
//@end
//@include instants.c
//@if guards
//@include search.c
//@end
//@include stepping.c
//@if api
//@include api.c
//@end
//@if experiment
//@include experiment.c
//@end
//@if fmu
//@include instance.c
//@include exchange.c
//@if fmi2
//@include fmi2.c
//@else
//@include fmi3.c
//@end
//@end
