/* The models that the tests import, and what FMI 2 and 3 have in common. The token picks the model; Descriptions.cs describes
   each. An instance refuses every call that the standard forbids in its mode, so each test also checks the order of calls. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum {
    INSTANTIATED = 1, CONFIGURING = 2, INITIALIZING = 4, EVENT = 8, CONTINUOUS = 16, STEPPING = 32, TERMINATED = 64, FAILED = 128
};
enum { LAG, BALL, STAIR, ARRAYS, TALKER };

/* Value references. An array has room for MOST numbers. */
enum { MOST = 4, X = 1, DER = 11, RATES = 21, U = 31, K, GAIN, Y, HELD, PERIOD, INSTANCES, RESOURCE, INDICATOR, REALS };
enum { FIRST_INTEGER = 100, COUNT = FIRST_INTEGER, INCREMENT, ENABLED, IS_ODD, SIZE, FAULT, STEPS, INTEGERS };
enum { NO_FAULT, WARNS, FAILS, DIES, DISCARDS, CHATTERS, COUNTS_STEPS };

typedef struct {
    int mode;
    double time, accepted, next_event;
    int has_unstepped_inputs, wants_end;
    double real[REALS];
    long long integer[INTEGERS];
} State;

typedef struct {
    int model, is_co_simulation;
    State s;
    void *environment, *logger;
    char resources[1000], journal[1000];
} Instance;

static int live_instances;

static void say(Instance *m, int status, const char *message);
static void say_numbers(Instance *m);

static int refuse(Instance *m, const char *why) {
    say(m, ERROR, why);
    m->s.mode = FAILED;
    return ERROR;
}

#define ONLY_IN(modes) if (!(m->s.mode & (modes))) return refuse(m, __func__)
#define RUNNING (INITIALIZING | EVENT | CONTINUOUS | STEPPING)

static void note(Instance *m, const char *what) {
    FILE *file = m->journal[0] ? fopen(m->journal, "a") : NULL;
    if (file) {
        fprintf(file, "%s %s\n", what, m->resources);
        fclose(file);
    }
}

static size_t state_count(Instance *m) {
    return m->model == BALL ? 2 : m->model == STAIR ? 0 : m->model == ARRAYS ? (size_t)m->s.integer[SIZE] : 1;
}

static size_t length_of(Instance *m, unsigned reference) {
    return m->model == ARRAYS && reference <= RATES ? state_count(m) : 1;
}

static Instance *create(const char *token, const char *resources, int is_co_simulation) {
    static const char *const tokens[] = {"lag", "ball", "stair", "arrays", "talker"};
    for (int model = LAG; model <= TALKER; model++) {
        if (strcmp(token, tokens[model]) == 0) {
            Instance *m = calloc(1, sizeof *m);
            m->model = model;
            m->is_co_simulation = is_co_simulation;
            m->s.mode = INSTANTIATED;
            m->s.real[X] = m->s.real[K] = m->s.real[GAIN] = m->s.real[PERIOD] = 1;
            m->s.integer[INCREMENT] = m->s.integer[ENABLED] = 1;
            m->s.integer[SIZE] = 2;
            for (int i = 0; model == ARRAYS && i < MOST; i++) {
                m->s.real[X + i] = m->s.real[RATES + i] = 1;
            }
            snprintf(m->resources, sizeof m->resources, "%s", resources ? resources : "");
            live_instances++;
            return m;
        }
    }
    return NULL;
}

static void destroy(Instance *m) {
    note(m, "free");
    live_instances--;
    free(m);
}

static int compute(Instance *m) {
    double *r = m->s.real;
    r[DER] = m->model == BALL ? r[X + 1] : -r[K] * r[X] + r[U];
    r[DER + 1] = -2;
    for (size_t i = 0; m->model == ARRAYS && i < state_count(m); i++) {
        r[DER + i] = -r[RATES + i] * r[X + i] + r[U];
    }
    r[Y] = r[X] * r[X] + r[GAIN] * r[U];
    r[INDICATOR] = r[X];
    r[INSTANCES] = live_instances;
    m->s.integer[IS_ODD] = m->s.integer[COUNT] % 2;
    if (m->s.integer[FAULT] == DISCARDS && r[X] < 0) {
        say(m, DISCARD, "the level is below zero");
        return DISCARD;
    }
    return OK;
}

static int begin(Instance *m) {
    char path[1100];
    ONLY_IN(INSTANTIATED);
    snprintf(path, sizeof path, "%s/data/number.txt", m->resources);
    FILE *file = fopen(path, "r");
    if (file) {
        m->s.real[RESOURCE] = fscanf(file, "%lf", &m->s.real[RESOURCE]) == 1 ? m->s.real[RESOURCE] : -1;
        fclose(file);
    }
    m->s.accepted = m->s.time;
    m->s.next_event = m->model == STAIR ? m->s.time + m->s.real[PERIOD] : INFINITY;
    m->s.mode = INITIALIZING;
    return OK;
}

static int end_initialization(Instance *m) {
    ONLY_IN(INITIALIZING);
    m->s.mode = m->is_co_simulation ? STEPPING : EVENT;
    if (m->s.integer[FAULT] == WARNS) {
        say_numbers(m);
        say(m, OK, "all is ready");
        return WARNING;
    }
    return OK;
}

static int change_mode(Instance *m, int from, int to) {
    ONLY_IN(from);
    m->s.mode = to;
    m->s.accepted = to == EVENT ? m->s.time : m->s.accepted;
    return OK;
}

static int terminate(Instance *m) {
    note(m, "terminate");
    return change_mode(m, EVENT | CONTINUOUS | STEPPING, TERMINATED);
}

static int get_reals(Instance *m, const unsigned *references, size_t count, double *values) {
    ONLY_IN(RUNNING);
    if (m->s.has_unstepped_inputs) return refuse(m, "get after set without a step");
    int status = compute(m);
    for (size_t i = 0; i < count; i++) {
        memcpy(values, &m->s.real[references[i]], length_of(m, references[i]) * sizeof *values);
        values += length_of(m, references[i]);
    }
    return status;
}

static int set_reals(Instance *m, const unsigned *references, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        unsigned reference = references[i];
        ONLY_IN(reference == U ? RUNNING
            : reference == HELD ? INITIALIZING | EVENT | STEPPING
            : reference == K ? INSTANTIATED | INITIALIZING | EVENT | STEPPING : INSTANTIATED | INITIALIZING);
        memcpy(&m->s.real[reference], values, length_of(m, reference) * sizeof *values);
        values += length_of(m, reference);
    }
    m->s.has_unstepped_inputs = m->s.mode == STEPPING;
    return OK;
}

static int set_integer(Instance *m, unsigned reference, long long value) {
    ONLY_IN(reference == SIZE ? CONFIGURING : reference == FAULT ? INSTANTIATED : INITIALIZING | EVENT | STEPPING);
    m->s.integer[reference] = value;
    return OK;
}

static int set_time(Instance *m, double time) {
    ONLY_IN(CONTINUOUS | EVENT);
    m->s.time = time;
    return time < m->s.accepted ? refuse(m, "time went back behind a completed step") : OK;
}

static int copy_vector(Instance *m, int modes, double *to, const double *from, size_t count, size_t expected) {
    ONLY_IN(modes);
    if (count != expected || count == 0) return refuse(m, "an array has the wrong length");
    int status = to == &m->s.real[X] ? OK : compute(m);
    memcpy(to, from, count * sizeof *to);
    return status;
}

static int check_faults(Instance *m) {
    if (m->s.integer[FAULT] == CHATTERS) say(m, WARNING, "still running");
    if (m->s.time > 0.5 && m->s.integer[FAULT] == FAILS) return refuse(m, "the tank is 100% dry");
    return m->s.time > 0.5 && m->s.integer[FAULT] == DIES ? FATAL : OK;
}

static int complete_step(Instance *m) {
    ONLY_IN(CONTINUOUS);
    m->s.accepted = m->s.time;
    return check_faults(m);
}

static void update(Instance *m) {
    double *r = m->s.real;
    if (m->model == BALL && r[X] <= 0 && r[X + 1] < 0) {
        r[X + 1] *= -0.5;
    }
    if (m->s.time >= m->s.next_event) {
        m->s.integer[COUNT] += m->s.integer[ENABLED] ? m->s.integer[INCREMENT] : 0;
        m->s.next_event += r[PERIOD];
        m->s.wants_end = m->s.integer[COUNT] >= 10;
    }
    m->s.integer[STEPS] += m->s.integer[FAULT] == COUNTS_STEPS;
}

/* The lag's exact solution for a held input, so that Co-Simulation has a closed form. */
static int do_step(Instance *m, double time, double step) {
    double *r = m->s.real;
    ONLY_IN(STEPPING);
    if (fabs(time - m->s.time) > 1e-12 || !(step > 0)) return refuse(m, "steps are not contiguous");
    r[X] = r[U] / r[K] + (r[X] - r[U] / r[K]) * exp(-r[K] * step);
    m->s.time = time + step;
    m->s.has_unstepped_inputs = 0;
    update(m);
    return check_faults(m);
}

/* Off by one part in a million, so that a test can tell these slopes from differences. */
static int slopes(Instance *m, const unsigned *unknowns, size_t count, unsigned known, const double *seed, double *results) {
    double *r = m->s.real;
    ONLY_IN(CONTINUOUS);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < length_of(m, unknowns[i]); j++) {
            double exact = unknowns[i] == Y ? (known == U ? r[GAIN] : 2 * r[X]) * seed[0]
                : known == U ? seed[0] : -(m->model == ARRAYS ? r[RATES + j] : r[K]) * seed[j];
            *results++ = exact * (1 + 1e-6);
        }
    }
    return OK;
}

/* Functions whose signatures are the same in both versions. */
#define EXPORT __attribute__((visibility("default")))
#define COMMON_FUNCTIONS(v, STATE, Deserialize) \
    EXPORT void fmi##v##FreeInstance(Instance *m) { destroy(m); } \
    EXPORT int fmi##v##ExitInitializationMode(Instance *m) { return end_initialization(m); } \
    EXPORT int fmi##v##EnterEventMode(Instance *m) { return change_mode(m, CONTINUOUS, EVENT); } \
    EXPORT int fmi##v##EnterContinuousTimeMode(Instance *m) { return change_mode(m, EVENT, CONTINUOUS); } \
    EXPORT int fmi##v##Terminate(Instance *m) { return terminate(m); } \
    EXPORT int fmi##v##SetTime(Instance *m, double time) { return set_time(m, time); } \
    EXPORT int fmi##v##SetContinuousStates(Instance *m, const double *x, size_t n) { \
        return copy_vector(m, CONTINUOUS, &m->s.real[X], x, n, state_count(m)); } \
    EXPORT int fmi##v##GetContinuousStates(Instance *m, double *x, size_t n) { \
        return copy_vector(m, RUNNING, x, &m->s.real[X], n, state_count(m)); } \
    EXPORT int fmi##v##GetEventIndicators(Instance *m, double *z, size_t n) { \
        return copy_vector(m, EVENT | CONTINUOUS, z, &m->s.real[INDICATOR], n, m->model == BALL); } \
    EXPORT int fmi##v##SetString(Instance *m, const unsigned *references, size_t n, const char *const *values) { \
        snprintf(m->journal, sizeof m->journal, "%s", values[0]); return OK; } \
    EXPORT int fmi##v##Get##STATE(Instance *m, State **state) { *(*state = malloc(sizeof **state)) = m->s; return OK; } \
    EXPORT int fmi##v##Set##STATE(Instance *m, State *state) { m->s = *state; return OK; } \
    EXPORT int fmi##v##Free##STATE(Instance *m, State **state) { free(*state); *state = NULL; return OK; } \
    EXPORT int fmi##v##Serialized##STATE##Size(Instance *m, State *state, size_t *size) { *size = sizeof *state; return OK; } \
    EXPORT int fmi##v##Serialize##STATE(Instance *m, State *state, char *bytes, size_t size) { \
        memcpy(bytes, state, size); return OK; } \
    EXPORT int fmi##v##Deserialize##STATE(Instance *m, const char *bytes, size_t size, State **state) { \
        memcpy(*state = malloc(size), bytes, size); return OK; }
