//@if crossings
static int side_of(const model_crossing *crossing, real value)
{
    return value > crossing->band ? 1 : value < -crossing->band ? -1 : 0;
}

/* Whether a function has reached zero from the side that it was on. */
static int has_reached_zero(const model_crossing *crossing, real value)
{
    return crossing->side != 0 && (real)crossing->side * value <= 0;
}

/* Whether a crossing from the side that a function is on is one that its event asks for. */
static int is_armed(const model_state *s, int i)
{
    return s->crossings[i].side != 0 && s->crossings[i].side != crossing_kinds[i].direction;
}

static void note_size(model_crossing *crossing, real value)
{
    crossing->peak = fabs(value) > crossing->peak ? fabs(value) : crossing->peak;
}

/* Notes that a function crosses zero now. `blur` is how closely that instant shows its value. */
static void cross(model_state *s, int i, real blur)
{
    model_crossing *crossing = &s->crossings[i];
    const int is_jump = blur > @jump_share@ * crossing->peak && !crossing->is_rattling;
    crossing->band = is_jump ? 0 : 4 * blur;
    crossing->peak = 0;
    crossing->has_crossed = 1;
    if (is_armed(s, i)) {
        const real quick = STEP / 64 + 4 * rounding_near(s, s->now.t);
        crossing->is_rattling = crossing->has_rebounded && s->now.t - crossing->fired_at < quick;
        crossing->fired_at = s->now.t;
        crossing->came_from = crossing->side;
        crossing->is_pending = 1;
    }
}

/* Notes where a function is that has no event to fire: it has left zero, or crossed it the other way. */
static void track(model_state *s, int i, real value)
{
    model_crossing *crossing = &s->crossings[i];
    const int side = side_of(crossing, value);
    note_size(crossing, value);
    if (side == 0 || is_armed(s, i)) {
        return;
    }
    if (crossing->side == 0 && crossing->came_from != 0) {
        /* A bounce too small for the arithmetic to show would otherwise carry on through the floor. */
        if (crossing->is_rattling && side != crossing->came_from && s->now.t - crossing->fired_at < STEP) {
            fail(s, MODEL_EVENTS_PILE_UP, pile_up_fault(crossing_kinds[i].handler));
        }
        crossing->has_rebounded = side == crossing->came_from;
    }
    crossing->came_from = 0;
    crossing->side = side;
}

/* At an instant, finds the functions that have jumped to or across zero, and the events that are due. */
static void find_crossed(model_state *s, const real *values, int *is_due)
{
    for (int i = 0; i < CROSSINGS; i++) {
        model_crossing *crossing = &s->crossings[i];
        if (!crossing->has_crossed && has_reached_zero(crossing, values[i])) {
            cross(s, i, 0);
        } else if (!crossing->has_crossed) {
            track(s, i, values[i]);
        }
        is_due[crossing_kinds[i].handler] |= crossing->is_pending;
        crossing->is_pending = 0;
    }
}

/* At the end of an instant, finds the sides of the functions that crossed in it. */
static void rearm(model_state *s, const real *values)
{
    for (int i = 0; i < CROSSINGS; i++) {
        model_crossing *crossing = &s->crossings[i];
        crossing->side = crossing->has_crossed ? side_of(crossing, values[i]) : crossing->side;
        crossing->has_crossed = 0;
    }
}

//@end
//@if handlers
//@if states|held
/* Takes up what one handler has changed. Two must not disagree, or the order of the blocks would decide. */
static void merge(model_state *s, real *merged, const real *old, const real *changed, int count)
{
    for (int i = 0; i < count; i++) {
        if (changed[i] != old[i] && !isnan(old[i])) {
            if (merged[i] != old[i] && merged[i] != changed[i]) {
                fail(s, MODEL_EVENTS_CONFLICT, "two events give one state different values at one instant");
            }
            require_finite(s, &changed[i], 1, "an event gives a state a value that is not finite");
            merged[i] = changed[i];
        }
    }
}

//@end
/* Runs the handlers that are due, all on the values from before any of them. */
static void run_handlers(model_state *s, const int *is_due)
{
    model_point merged = s->now;
//@if held
    real merged_held[HELD], held[HELD];
    copy(merged_held, s->held, HELD);
//@end
    for (int handler = 0; handler < HANDLERS; handler++) {
        model_point next = s->now;
        if (!is_due[handler]) {
            continue;
        }
//@if held
        copy(held, s->held, HELD);
        handle(s, &s->now, handler, &next, held);
        merge(s, merged_held, s->held, held, HELD);
//@else
        handle(s, &s->now, handler, &next, 0);
//@end
//@if states
        merge(s, merged.x, s->now.x, next.x, STATES);
//@end
        if (handler_kinds[handler].stops && s->status == MODEL_OK) {
            fail(s, MODEL_STOPPED, "a block has stopped the run");
        }
    }
    s->now = merged;
//@if held
    copy(s->held, merged_held, HELD);
//@end
}

/* Brings the switches up to date and runs the events that are then due, until none is. Crossings and stops wait
 * until the instant's values are final. */
static void settle(model_state *s, int is_final)
{
    enum { SPARE_ROUNDS = 100 };
    int has_run[HANDLERS] = {0};
    for (int round = 0;; round++) {
        int is_due[HANDLERS] = {0}, last_due = -1;
//@if crossings
        real values[GUARDS];
//@end
//@if switches
        update_switches(s, &s->now);
//@end
//@if conditions
        conditions(s, &s->now, is_due);
//@end
//@if crossings
        guards(s, &s->now, values);
        if (is_final) {
            find_crossed(s, values, is_due);
        }
//@end
        for (int handler = 0; handler < HANDLERS; handler++) {
            const int runs_once = handler_kinds[handler].stops || !handler_kinds[handler].is_condition;
            is_due[handler] &= !runs_once || (is_final && !has_run[handler]);
            has_run[handler] |= is_due[handler];
            last_due = is_due[handler] ? handler : last_due;
        }
        if (last_due < 0) {
//@if crossings
            if (is_final) {
                rearm(s, values);
            }
//@end
            return;
        }
        if (round == HANDLERS + SPARE_ROUNDS) {
            fail(s, MODEL_EVENTS_PILE_UP, pile_up_fault(last_due));
            return;
        }
        run_handlers(s, is_due);
    }
}

//@else
/* Brings the switches up to date. */
static void settle(model_state *s, int is_final)
{
    (void)is_final;
    update_switches(s, &s->now);
}

//@end
