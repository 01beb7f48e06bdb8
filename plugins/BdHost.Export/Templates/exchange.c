/* Model Exchange: the importer integrates, and finds the events. */

//@if guards|jumps
/* An indicator that is above zero just when an event is due. It keeps clear of zero and of infinity, so that an
 * importer may compare signs by multiplying. */
static real indicator(int is_due, real distance)
{
    const real least = 1e-100, most = 1e100, size = fabs(distance) < most ? fabs(distance) : most;
    return is_due ? size + least : -size - least;
}

//@end
//@if jumps
/* The jumps and corners that the blocks leave unfrozen are events too, so that the importer steps over none. */
enum { SIGN_CHANGE, FLOOR, ROUND };

@jumps@
/* Motion that slides along a jump would make events without end, so a burst of them mutes these for a step. */
enum { LONGEST_BURST = 64 };
#define BURST_TIME (STEP / 64)

static void find_levels(const model_state *s, real *levels)
{
    real right[JUMPS];
    for (int i = 0; i < JUMPS; i++) {
        right[i] = jump_kinds[i] == SIGN_CHANGE ? 0 : 1;
    }
    jump_operands(s, &s->now, levels, right);
    for (int i = 0; i < JUMPS; i++) {
        levels[i] = jump_kinds[i] == SIGN_CHANGE ? levels[i] - right[i] : levels[i] / right[i];
        levels[i] += jump_kinds[i] == ROUND ? 0.5 : 0;
    }
}

/* Notes at an event what each jump has to leave to make the next. */
static void rearm_jumps(fmu_memory *m)
{
    const real since = m->state.now.t - m->burst_start;
    if (m->burst_length > LONGEST_BURST) {
        m->state.warning = "the model switches too often for each switch to be an event; it may be sliding";
    }
    if (!(since >= 0 && since < (m->burst_length > LONGEST_BURST ? STEP : BURST_TIME))) {
        m->burst_start = m->state.now.t;
        m->burst_length = 0;
    }
    find_levels(&m->state, m->cells);
    for (int i = 0; i < JUMPS; i++) {
        m->cells[i] = jump_kinds[i] == SIGN_CHANGE ? (m->cells[i] > 0) - (m->cells[i] < 0) : floor(m->cells[i]);
    }
}

static real jump_indicator(const fmu_memory *m, int i, real level)
{
    const real cell = m->cells[i], below = cell - level, above = level - (cell + 1);
    if (m->burst_length > LONGEST_BURST && jump_kinds[i] == SIGN_CHANGE) {
        return -1;
    }
    return jump_kinds[i] != SIGN_CHANGE ? indicator(below > 0 || above >= 0, below > above ? below : above)
         : indicator(cell == 0 ? fabs(level) > 0 : cell * level < 0, level);
}

//@end
static void find_indicators(fmu_memory *m, real *values)
{
//@if guards
    guards(&m->state, &m->state.now, values);
//@if crossings
    for (int i = 0; i < CROSSINGS; i++) {
        /* Leaving zero is an event as well, at which a function gets its side. */
        model_crossing *crossing = &m->state.crossings[i];
        const real size = fabs(values[i]);
        note_size(crossing, size);
        values[i] = crossing->side == 0 ? indicator(size > crossing->band, size - crossing->band)
                                        : indicator(has_reached_zero(crossing, values[i]), size);
    }
//@end
    for (int i = CROSSINGS; i < GUARDS; i++) {
        values[i] = indicator(is_tripped(&m->state, i, values[i]), values[i]);
    }
//@end
//@if jumps
    find_levels(&m->state, values + GUARDS);
    for (int i = 0; i < JUMPS; i++) {
        values[GUARDS + i] = jump_indicator(m, i, values[GUARDS + i]);
    }
//@else
//@if !guards
    (void)m;
    (void)values;
//@end
//@end
}

static int is_exchange(const fmu *f, int modes)
{
    return is_in(f, modes) && (!f->host.is_co_simulation || complain(f, "this call is for Model Exchange"));
}

static int has_size(const fmu *f, size_t count, size_t wanted)
{
    return count == wanted || complain(f, "the number of values is wrong");
}

static int set_time(fmu *f, real time)
{
    if (!is_exchange(f, STARTING | RUNNING)) {
        return 0;
    }
    if (f->memory.mode & RUNNING) {
        f->memory.state.now.t = time;
        f->memory.state.part = since_step(&f->memory.state, time);
    }
    return 1;
}

static int set_states(fmu *f, const real *values, size_t count)
{
    if (!is_exchange(f, RUNNING) || !has_size(f, count, STATES)) {
        return 0;
    }
//@if states
    memcpy(f->memory.state.now.x, values, sizeof f->memory.state.now.x);
//@else
    (void)values;
//@end
    return 1;
}

static int can_read(fmu *f, size_t count, size_t wanted)
{
    if (!is_exchange(f, ~INSTANTIATED) || !has_size(f, count, wanted)) {
        return 0;
    }
    take_changes(&f->memory);
    return 1;
}

static int get_states(fmu *f, real *values, size_t count)
{
    if (!can_read(f, count, STATES)) {
        return 0;
    }
//@if states
    memcpy(values, f->memory.state.now.x, sizeof f->memory.state.now.x);
//@else
    (void)values;
//@end
    return 1;
}

static int get_derivatives(fmu *f, real *values, size_t count)
{
    if (!can_read(f, count, STATES)) {
        return 0;
    }
//@if states
    derivatives(&f->memory.state, &f->memory.state.now, values);
//@else
    (void)values;
//@end
    return 1;
}

static int are_finite(const real *values, size_t count)
{
    int are = 1;
    for (size_t i = 0; i < count; i++) {
        are &= isfinite(values[i]) != 0;
    }
    return are;
}

static int get_indicators(fmu *f, real *values, size_t count)
{
    if (!can_read(f, count, INDICATORS)) {
        return 0;
    }
    find_indicators(&f->memory, values);
    return 1;
}

static int get_nominals(fmu *f, real *values, size_t count)
{
    if (!f || !has_size(f, count, STATES)) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = 1;
    }
    return 1;
}

static int complete_step(fmu *f, int *needs_event)
{
    *needs_event = 0;
    if (!is_exchange(f, INTEGRATING)) {
        return 0;
    }
//@if requirements
    check_requirements(&f->memory.state, &f->memory.state.now);
//@end
//@if after_step
    {
        model_state *s = &f->memory.state;
        real next[HELD];
        copy(next, s->held, HELD);
        after_step(s, &s->now, next);
//@if after_step_disturbs
        *needs_event = memcmp(next, s->held, sizeof next) != 0;
//@end
        copy(s->held, next, HELD);
    }
//@end
//@if jumps
    *needs_event |= f->memory.burst_length > LONGEST_BURST && f->memory.state.now.t >= f->memory.burst_start + STEP;
//@end
    return is_sound(f);
}

//@if delays
/* An importer's steps cannot be seen from here, so the past is sampled at time events this far apart. */
#define SAMPLING_STEP (STEP / 4)

/* Records the time since the last event: as a parabola that takes in the piece before, or else as a line. */
static void record_since_event(fmu_memory *m)
{
    model_state *s = &m->state;
    const real length = s->now.t - m->last_event;
    real sources[DELAYS];
    if (!(length > 0)) {
        return;
    }
    delay_sources(s, &s->now, sources);
    for (int i = 0; i < DELAYS; i++) {
        model_delay *delay = &s->delays[i];
        const model_piece before = delay->past[place_of(delay, delay->count - 1)];
        const real rise = sources[i] - m->sources[i], back = before.length / length;
        model_piece *piece;
        append(s, i, (model_piece){m->last_event, length, {m->sources[i], rise}, 0});
        piece = &delay->past[place_of(delay, delay->count - 1)];
        if (piece->roughness == 0 && back > 0.25) {
            piece->powers[2] = (before.powers[0] - m->sources[i] + back * rise) / (back * back + back);
            piece->powers[1] -= piece->powers[2];
            judge(s, i, fabs(sources[i]) + fabs(m->sources[i]), piece->powers[2] / 32);
        }
    }
    s->roughness = s->now.t < m->next_event - leeway(s) ? JUMP_ROUGHNESS : 0;
}

//@end
static int enter_event(fmu *f)
{
    if (!is_exchange(f, INTEGRATING | AT_EVENT)) {
        return 0;
    }
//@if timers
    for (int timer = 0; timer < TIMERS && f->memory.mode == INTEGRATING; timer++) {
        f->memory.state.timers[timer].is_due = 0;
    }
//@end
//@if switches
    if (f->memory.mode == INTEGRATING) {
        model_state *s = &f->memory.state;
        real values[GUARDS];
        int guard = CROSSINGS;
        count_short_step(s);
        guards(s, &s->now, values);
        while (guard < GUARDS && !is_tripped(s, guard, values[guard])) {
            guard++;
        }
        if (guard < GUARDS) {
            note_switch(s, guard, s->now.t);
        }
    }
//@end
//@if delays
    if (f->memory.mode == INTEGRATING) {
        record_since_event(&f->memory);
    }
//@end
//@if before_instant
    if (f->memory.mode == INTEGRATING) {
        begin_instant(&f->memory.state);
    }
//@end
//@if jumps
    f->memory.burst_length++;
//@end
    f->memory.mode = AT_EVENT;
    return 1;
}

typedef struct {
    int stops, changes_states, has_next_time;
    real next_time;
} event_outcome;

/* One round of an event, which leaves nothing for the next unless the importer then changes an input. */
static int update(fmu *f, event_outcome *outcome)
{
    model_state *s;
    model_point before;
    *outcome = (event_outcome){.next_time = (real)INFINITY};
    if (!is_exchange(f, AT_EVENT)) {
        return 0;
    }
    s = &f->memory.state;
    before = s->now;
    take_changes(&f->memory);
//@if crossings
    {
        real values[GUARDS];
        guards(s, &s->now, values);
        for (int i = 0; i < CROSSINGS; i++) {
            if (has_reached_zero(&s->crossings[i], values[i])) {
                cross(s, i, fabs(values[i]));
            }
        }
    }
//@end
//@if delays
    pass_breaks(s);
//@end
//@if latches
    if (f->memory.has_new_inputs) {
        read_latches(s);
    }
//@end
    f->memory.has_new_inputs = 0;
//@if timers
    if (!has_come(s, first_timer(s)) && wait_of(s, first_timer(s)) <= s->part + leeway(s)) {
        s->part = wait_of(s, first_timer(s));
    }
    if (has_come(s, first_timer(s))) {
        s->now.t = fabs(next_time(s, first_timer(s)) - s->now.t) <= leeway(s) ? next_time(s, first_timer(s)) : s->now.t;
        pass_timers(s);
    }
    outcome->next_time = next_time(s, first_timer(s));
//@end
//@if events
    settle(s, 1);
//@end
//@if requirements
    check_requirements(s, &s->now);
//@end
//@if jumps
    rearm_jumps(&f->memory);
//@end
//@if switches
    if (s->short_steps > 0 && s->now.t + 2 * SHORT_STEP < outcome->next_time) {
        outcome->next_time = s->now.t + SHORT_STEP;
    }
//@end
//@if delays
    {
        /* A break that is nearly as far off as the next sample takes its place. */
        const real wait = wait_for_break(s) < 1.5 * SAMPLING_STEP ? wait_for_break(s) : SAMPLING_STEP;
        outcome->next_time = s->now.t + wait < outcome->next_time - leeway(s) ? s->now.t + wait : outcome->next_time;
        f->memory.last_event = s->now.t;
        f->memory.next_event = outcome->next_time;
        delay_sources(s, &s->now, f->memory.sources);
    }
//@end
    outcome->has_next_time = isfinite(outcome->next_time);
    before.t = s->now.t;
    outcome->changes_states = memcmp(&before, &s->now, sizeof before) != 0;
    outcome->stops = s->status == MODEL_STOPPED;
    return is_sound(f);
}

