/* These bound the work of a step. An event that comes and goes between two samples is not seen. */
#ifndef MODEL_SAMPLES_PER_STEP
#define MODEL_SAMPLES_PER_STEP 8
#endif
#ifndef MODEL_MOST_EVENTS_PER_STEP
#define MODEL_MOST_EVENTS_PER_STEP 1000
#endif

static int is_tripped(const model_state *s, int guard, real value)
{
//@if crossings
    if (guard < CROSSINGS) {
        return is_armed(s, guard) && has_reached_zero(&s->crossings[guard], value);
    }
//@else
    (void)guard;
//@end
//@if switches
    return value > 0 && s->short_steps == 0;
//@else
    return 0;
//@end
}

//@if switches
/* Where both sides of a switch push the motion back onto it, the simulator slides along it. This code chatters
 * across it instead, in short steps at whose ends the switches change. */
#define SHORT_STEP (STEP / 16)
enum { QUICK_SWITCHES = 16, SHORT_STEPS = 64 };

static void note_switch(model_state *s, int guard, real t)
{
    const real at_once = 1024 * rounding(s) + (real)1e-7 * STEP;
    s->quick_switches = t - s->switched_at <= (at_once < STEP / 64 ? at_once : STEP / 64) ? s->quick_switches + 1 : 0;
    s->switched_at = t;
    if (s->quick_switches >= QUICK_SWITCHES) {
        s->quick_switches = 0;
        s->short_steps = SHORT_STEPS;
        s->chatterer = guard;
        s->warning = chatter_warning(guard);
    }
}

/* At the end of a step, before the switches change. */
static void count_short_step(model_state *s)
{
    if (s->short_steps > 0) {
        real values[GUARDS];
        guards(s, &s->now, values);
        s->short_steps = values[s->chatterer] > 0 ? SHORT_STEPS : s->short_steps - 1;
    }
}

//@end
/* Evaluates the guards within a step, and counts those that call for an event. */
static int count_tripped(const model_state *s, const solver_step *step, real when, real *values)
{
    model_point at;
    int tripped = 0;
    interpolate(s, step, when, &at);
    guards(s, &at, values);
    for (int guard = 0; guard < GUARDS; guard++) {
        tripped += is_tripped(s, guard, values[guard]);
    }
    return tripped;
}

/* Cuts a step short just past the event between two times. Bisection serves even where a guard jumps. */
static void locate(model_state *s, solver_step *step, real before, real after)
{
    real values[GUARDS], latest;
    int first = 0;
    for (int i = 0; i < @mantissa_bits@; i++) {
        const real middle = before + (after - before) / 2;
        if (middle <= before || middle >= after) {
            break;
        }
        if (count_tripped(s, step, middle, values)) {
            after = middle;
        } else {
            before = middle;
        }
    }

    /* Events that differ by rounding alone are one instant. */
    latest = after + 4 * rounding(s) < step->to ? after + 4 * rounding(s) : step->to;
    if (GUARDS > 1 && count_tripped(s, step, latest, values) > count_tripped(s, step, after, values)) {
        after = latest;
    }
//@if crossings
    count_tripped(s, step, before, values);
    copy(step->blur, values, CROSSINGS);
//@end
    count_tripped(s, step, after, values);
//@if crossings
    for (int i = 0; i < CROSSINGS; i++) {
        step->blur[i] = is_tripped(s, i, values[i]) ? fabs(values[i] - step->blur[i]) : -1;
    }
//@end
    step->has_event = 1;
    step->stop = after;
    interpolate(s, step, after, &step->arrival);
    while (first < GUARDS - 1 && !is_tripped(s, first, values[first])) {
        first++;
    }
    if (++s->events > MODEL_MOST_EVENTS_PER_STEP) {
        fail(s, MODEL_EVENTS_PILE_UP, guard_fault(first));
    }
//@if switches
    if (first >= CROSSINGS) {
        note_switch(s, first, step->arrival.t);
    }
//@end
}

/* Looks for an event up to a time, from the last time that it looked. Says whether it has found one. */
static int look(model_state *s, solver_step *step, real *last, real when)
{
    real values[GUARDS];
    if (count_tripped(s, step, when, values)) {
//@if crossings
        for (int i = 0; i < CROSSINGS; i++) {
            note_size(&s->crossings[i], values[i]);
        }
//@end
        locate(s, step, *last, when);
        return 1;
    }
//@if crossings
    for (int i = 0; i < CROSSINGS; i++) {
        track(s, i, values[i]);
    }
//@end
    *last = when;
    return 0;
}

//@if crossings
static int is_any_on_zero(const model_state *s)
{
    int any = 0;
    for (int i = 0; i < CROSSINGS; i++) {
        any |= s->crossings[i].side == 0;
    }
    return any;
}

//@end
static void find_event(model_state *s, solver_step *step)
{
    const real spacing = (step->to - step->from) / MODEL_SAMPLES_PER_STEP;
    real last = step->from;
//@if crossings
    /* Ever later looks show which way a function leaves zero, even in a bounce far shorter than the step. */
    for (real share = 4 * EPSILON; share < 1 && is_any_on_zero(s); share *= 4) {
        if (look(s, step, &last, step->from + share * spacing)) {
            return;
        }
    }
//@end
    for (int left = MODEL_SAMPLES_PER_STEP - 1; left >= 0; left--) {
        if (look(s, step, &last, step->to - (real)left * spacing)) {
            return;
        }
    }
}

