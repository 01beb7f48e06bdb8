/* An instance of the FMU, whichever version of the standard calls on it. Each function says whether it succeeds. */

#include <stdlib.h>
#include <string.h>

/* A build of a shared library asks for plain names in all of these ways; CMake defines the last. */
#if !defined(FMI2_OVERRIDE_FUNCTION_PREFIX) && !defined(FMI3_OVERRIDE_FUNCTION_PREFIX) && !defined(DISABLE_PREFIX) \
    && !defined(FMI2_FUNCTION_PREFIX) && !defined(FMI3_FUNCTION_PREFIX) && !defined(@name@_EXPORTS)
#define FMI@version@_FUNCTION_PREFIX @name@_
#endif
#include "fmi@version@Functions.h"

#define TOKEN "@token@"

/* The value references. The time has 0. */
enum {
    JUMPS = @jump_count@,
    INDICATORS = GUARDS + JUMPS,
    FIRST_INPUT = 1,
    FIRST_PARAM = FIRST_INPUT + INPUTS,
    FIRST_OUTPUT = FIRST_PARAM + PARAMS,
    FIRST_STATE = FIRST_OUTPUT + OUTPUTS,
    FIRST_DERIVATIVE = FIRST_STATE + STATES,
    FIRST_INDICATOR = FIRST_DERIVATIVE + STATES,
    VARIABLES = FIRST_INDICATOR + INDICATORS
};

enum {
    INSTANTIATED = 1,
    INITIALIZING = 2,
    AT_EVENT = 4,
    INTEGRATING = 8,
    STEPPING = 16,
    TERMINATED = 32,
    FAILED = 64,
    STARTING = INSTANTIATED | INITIALIZING,
    RUNNING = AT_EVENT | INTEGRATING | STEPPING
};

/* All that changes. */
typedef struct {
    char token[sizeof TOKEN];
    int mode;
    int has_new_inputs, has_new_params;
    model_params params;
    model_state state;
//@if jumps
    real cells[JUMPS]; /* the sign or the whole number that each had at the last event */
    real burst_start;  /* when the latest run of close events began */
    int burst_length;
//@end
//@if delays
    real last_event, next_event;
    real sources[DELAYS]; /* the delays' inputs just after the last event */
//@end
} fmu_memory;

/* What the importer has said of an instance. */
typedef struct {
    int is_co_simulation, has_warned;
    void *environment;
//@if fmi2
    fmi2CallbackLogger log;
    char name[256];
//@else
    fmi3LogMessageCallback log;
    int is_logging;
//@end
} fmu_host;

typedef struct {
    fmu_host host;
    fmu_memory memory;
} fmu;

/* Tells the importer something. In the standard's messages a # must be doubled. */
static void say(const fmu_host *host, fmi@version@Status status, const char *message)
{
    const char *category = status == fmi@version@Error ? "logStatusError" : "logStatusWarning";
    char text[512];
    size_t length = 0;
    for (; *message && length < sizeof text - 2; message++) {
        text[length++] = *message;
        if (*message == '#') {
            text[length++] = '#';
        }
    }
    text[length] = 0;
//@if fmi2
    if (host->log) {
        host->log(host->environment, host->name, status, category, "%s", text);
//@else
    if (host->log && host->is_logging) {
        host->log(host->environment, status, category, text);
//@end
    }
}

static int complain(const fmu *f, const char *message)
{
    if (f) {
        say(&f->host, fmi@version@Error, message);
    }
    return 0;
}

static int is_in(const fmu *f, int modes)
{
    return f && ((f->memory.mode & modes) || complain(f, "the standard does not allow this call in the present mode"));
}

static int is_sound(fmu *f)
{
    if (f->memory.state.warning && !f->host.has_warned) {
        f->host.has_warned = 1;
        say(&f->host, fmi@version@Warning, f->memory.state.warning);
    }
    if (f->memory.state.status == MODEL_OK || f->memory.state.status == MODEL_STOPPED) {
        return 1;
    }
    f->memory.mode = FAILED;
    return complain(f, f->memory.state.message);
}

static int enter(fmu *f, int from, int to)
{
    if (!is_in(f, from)) {
        return 0;
    }
    f->memory.mode = to;
    return 1;
}

static int reset(fmu *f)
{
    if (!f) {
        return 0;
    }
    memset(&f->memory, 0, sizeof f->memory);
    memcpy(f->memory.token, TOKEN, sizeof TOKEN);
    f->memory.mode = INSTANTIATED;
    f->memory.has_new_params = 1;
    f->memory.state.start = MODEL_START;
    default_params(&f->memory.params);
    return 1;
}

static fmu *instantiate(const fmu_host *host, const char *token)
{
    fmu *f = NULL;
    if (!token || strcmp(token, TOKEN) != 0) {
        say(host, fmi@version@Error, "the model description does not belong to this binary");
    } else if (!(f = malloc(sizeof *f))) {
        say(host, fmi@version@Error, "there is not enough memory");
    } else {
        f->host = *host;
        reset(f);
    }
    return f;
}

static int start_at(fmu *f, real time)
{
    if (!is_in(f, INSTANTIATED)) {
        return 0;
    }
    f->memory.state.start = time;
    f->memory.has_new_params = 1;
    return 1;
}

/* Takes up what has been set. Until initialization ends, that means starting afresh. */
static void take_changes(fmu_memory *m)
{
    if ((m->mode & STARTING) && (m->has_new_inputs || m->has_new_params)) {
        const real start = m->state.start;
//@if inputs
        const model_inputs inputs = m->state.inputs;
//@end
        memset(&m->state, 0, sizeof m->state);
        m->state.start = start;
        m->state.params = m->params;
//@if inputs
        m->state.inputs = inputs;
//@end
        begin(&m->state);
        m->has_new_inputs = 0;
    } else if (m->has_new_params) {
        retune(&m->state, &m->params);
    }
    m->has_new_params = 0;
}

static int end_initialization(fmu *f)
{
    if (!is_in(f, INITIALIZING)) {
        return 0;
    }
    take_changes(&f->memory);
//@if before_instant
    if (f->host.is_co_simulation) {
        begin_instant(&f->memory.state); /* the inputs may change before the first step */
    }
//@end
    f->memory.mode = f->host.is_co_simulation ? STEPPING : AT_EVENT;
    return is_sound(f);
}

/* A number of a struct that holds nothing else. */
static real *member(void *numbers, size_t index)
{
    return (real *)((char *)numbers + index * sizeof(real));
}

static void find_indicators(fmu_memory *m, real *values);

static int get_values(fmu *f, const fmi@version@ValueReference *references, size_t count, real *values)
{
    output_values found;
    real indicators[INDICATORS + 1];
    int has_outputs = 0, has_indicators = 0;
//@if states
    real rates[STATES];
    int has_rates = 0;
//@end
    if (!f) {
        return 0;
    }
    take_changes(&f->memory);
    for (size_t i = 0; i < count; i++) {
        const model_state *s = &f->memory.state;
        const int reference = references[i] < VARIABLES ? (int)references[i] : -1;
        if (reference < 0) {
            return complain(f, "there is no variable with that value reference");
        } else if (reference < FIRST_INPUT) {
            values[i] = s->now.t;
//@if inputs
        } else if (reference < FIRST_PARAM) {
            values[i] = *member(&f->memory.state.inputs, (size_t)(reference - FIRST_INPUT));
//@end
        } else if (reference < FIRST_OUTPUT) {
            values[i] = *member(&f->memory.params, (size_t)(reference - FIRST_PARAM));
        } else if (reference < FIRST_STATE) {
            if (!has_outputs++) {
                outputs(s, &s->now, &found.named);
            }
            values[i] = found.all[reference - FIRST_OUTPUT];
//@if states
        } else if (reference < FIRST_DERIVATIVE) {
            values[i] = s->now.x[reference - FIRST_STATE];
        } else if (reference < FIRST_INDICATOR) {
            if (!has_rates++) {
                derivatives(s, &s->now, rates);
            }
            values[i] = rates[reference - FIRST_DERIVATIVE];
//@end
        } else {
            if (!has_indicators++) {
                find_indicators(&f->memory, indicators);
            }
            values[i] = indicators[reference - FIRST_INDICATOR];
        }
    }
    return 1;
}

static int set_values(fmu *f, const fmi@version@ValueReference *references, size_t count, const real *values)
{
    if (!is_in(f, STARTING | RUNNING)) {
        return 0;
    }
    for (size_t i = 0; i < count; i++) {
        fmu_memory *m = &f->memory;
        if (references[i] >= FIRST_PARAM && references[i] < FIRST_OUTPUT) {
            real *param = member(&m->params, references[i] - FIRST_PARAM);
            if (*param != values[i] && m->mode == INTEGRATING) {
                return complain(f, "a parameter can change only at an event");
            }
            m->has_new_params |= *param != values[i];
            *param = values[i];
//@if inputs
        } else if (references[i] >= FIRST_INPUT && references[i] < FIRST_PARAM) {
            real *input = member(&m->state.inputs, references[i] - FIRST_INPUT);
            m->has_new_inputs |= *input != values[i] && m->mode != INTEGRATING;
            *input = values[i];
//@end
//@if states
        } else if (references[i] >= FIRST_STATE && references[i] < FIRST_DERIVATIVE && (m->mode & RUNNING)) {
            m->state.now.x[references[i] - FIRST_STATE] = values[i];
//@end
        } else {
            return complain(f, "only inputs and parameters can be set");
        }
    }
    return 1;
}

/* An importer's times carry the rounding of its own sums, which must not cost a clock a tick. */
static real leeway(const model_state *s)
{
    return 1e-7 * STEP + 256 * rounding(s);
}

static void step_towards(model_state *s, real limit)
{
    solver_step step;
    solve_step(s, limit, &step);
    if (s->status == MODEL_OK) {
        arrive(s, &step);
//@if timers|events|requirements
        pass_instant(s);
//@end
    }
}

/* Co-Simulation: the inputs hold from `time` to the end of the step, and a clock that ticks there reads them. */
static int do_step(fmu *f, real time, real length)
{
    model_state *s;
    output_values found;
    if (!is_in(f, STEPPING)) {
        return 0;
    }
    s = &f->memory.state;
    if (!(length >= 0 && isfinite(length) && fabs(since_step(s, time) - s->part) <= leeway(s) + 1e-6 * length)) {
        return complain(f, "a step must start where the last one ended, and go forward");
    }
    take_changes(&f->memory);
//@if delays
    s->roughness = f->memory.has_new_inputs ? JUMP_ROUGHNESS : s->roughness;
    f->memory.has_new_inputs = 0;
//@end
//@if events
    settle(s, 1);
//@end
    while (s->status == MODEL_OK && since_step(s, time + length) > s->part + rounding(s)) {
        step_towards(s, since_step(s, time + length));
    }
//@if timers
    if (s->status == MODEL_OK && wait_of(s, first_timer(s)) <= s->part + leeway(s)) {
        step_towards(s, wait_of(s, first_timer(s)));
    }
//@end
    find_outputs(s, &s->now, &found);
    return is_sound(f);
}

static int save(fmu *f, void **saved)
{
    if (!f || !saved) {
        return 0;
    }
    if (!*saved && !(*saved = malloc(sizeof f->memory))) {
        return complain(f, "there is not enough memory");
    }
    memcpy(*saved, &f->memory, sizeof f->memory);
    return 1;
}

static int restore(fmu *f, const void *saved)
{
    if (!f || !saved) {
        return 0;
    }
    memcpy(&f->memory, saved, sizeof f->memory);
    return 1;
}

static int forget(void **saved)
{
    if (saved) {
        free(*saved);
        *saved = NULL;
    }
    return 1;
}

static int serialize(const fmu *f, const void *saved, void *bytes, size_t size)
{
    if (!saved || size < sizeof(fmu_memory)) {
        return complain(f, "there is no room for the state");
    }
    memcpy(bytes, saved, sizeof(fmu_memory));
    return 1;
}

static int deserialize(fmu *f, const void *bytes, size_t size, void **saved)
{
    fmu_memory *m;
    if (size < sizeof *m || memcmp(bytes, TOKEN, sizeof TOKEN) != 0) {
        return complain(f, "this is not a state of this FMU");
    }
    if (!(m = malloc(sizeof *m))) {
        return complain(f, "there is not enough memory");
    }
    memcpy(m, bytes, sizeof *m);
    m->state.message = "the state was saved after a fault"; /* the old pointers may be another process's */
    m->state.warning = NULL;
    *saved = m;
    return 1;
}

