/* The test models as FMI 2. Its integers' value references start from 0, and so overlap those of the reals. */
#include "models.h"

typedef void Logger(void *environment, const char *name, int status, const char *category, const char *format, ...);
typedef struct {
    Logger *logger;
    void *(*allocate)(size_t, size_t);
    void (*free)(void *);
    void *finished, *environment;
} Callbacks;
typedef struct { int again, terminate, nominals_changed, states_changed, has_next; double next; } EventInfo;

static void say(Instance *m, int status, const char *message) {
    ((Logger *)m->logger)(m->environment, "test", status, NULL, "%s", message);
}

/* More integers and more doubles than there are registers for. */
static void say_numbers(Instance *m) {
    ((Logger *)m->logger)(m->environment, "test", WARNING, "logStatusWarning",
        "#r%d# ##%d %s %g %g %g %g %g %g %g %g %.1f %ld %.2e", K, -7, "is", 1., 2., 3., 4., 5., 6., 7., 8., 9., 10000000000L, 1250.);
}

COMMON_FUNCTIONS(2, FMUstate, DeSerialize)

EXPORT Instance *fmi2Instantiate(
    const char *name, int type, const char *guid, const char *uri, const Callbacks *callbacks, int visible, int logging) {
    Instance *m = strncmp(uri, "file:///", 8) == 0 ? create(guid, uri + 7, type == 1) : NULL;
    if (!m) {
        callbacks->logger(callbacks->environment, name, ERROR, "error", "wrong GUID %s", guid);
        return NULL;
    }
    callbacks->free(callbacks->allocate(3, 8));
    m->logger = (void *)callbacks->logger;
    m->environment = callbacks->environment;
    return m;
}

EXPORT int fmi2SetupExperiment(Instance *m, int has_tolerance, double tolerance, double start, int has_stop, double stop) {
    ONLY_IN(INSTANTIATED);
    m->s.time = start;
    return OK;
}

EXPORT int fmi2EnterInitializationMode(Instance *m) { return begin(m); }

EXPORT int fmi2GetReal(Instance *m, const unsigned *references, size_t n, double *values) {
    return get_reals(m, references, n, values);
}

EXPORT int fmi2SetReal(Instance *m, const unsigned *references, size_t n, const double *values) {
    return set_reals(m, references, n, values);
}

EXPORT int fmi2GetInteger(Instance *m, const unsigned *references, size_t n, int *values) {
    compute(m);
    for (size_t i = 0; i < n; i++) values[i] = (int)m->s.integer[FIRST_INTEGER + references[i]];
    return OK;
}

EXPORT int fmi2SetInteger(Instance *m, const unsigned *references, size_t n, const int *values) {
    int status = OK;
    for (size_t i = 0; i < n && status == OK; i++) status = set_integer(m, FIRST_INTEGER + references[i], values[i]);
    return status;
}

EXPORT int fmi2GetBoolean(Instance *m, const unsigned *references, size_t n, int *values) {
    return fmi2GetInteger(m, references, n, values);
}

EXPORT int fmi2SetBoolean(Instance *m, const unsigned *references, size_t n, const int *values) {
    return fmi2SetInteger(m, references, n, values);
}

EXPORT int fmi2GetDerivatives(Instance *m, double *values, size_t n) {
    return copy_vector(m, EVENT | CONTINUOUS, values, &m->s.real[DER], n, state_count(m));
}

EXPORT int fmi2NewDiscreteStates(Instance *m, EventInfo *info) {
    ONLY_IN(EVENT);
    update(m);
    *info = (EventInfo){0, m->s.wants_end, 0, m->model == BALL, m->model == STAIR, m->s.next_event};
    return OK;
}

EXPORT int fmi2CompletedIntegratorStep(Instance *m, int is_final, int *wants_event, int *terminates) {
    *wants_event = m->s.integer[FAULT] == COUNTS_STEPS;
    *terminates = 0;
    return complete_step(m);
}

EXPORT int fmi2DoStep(Instance *m, double time, double step, int is_final) {
    int status = do_step(m, time, step);
    return status == OK && m->s.wants_end ? DISCARD : status;
}

EXPORT int fmi2GetBooleanStatus(Instance *m, int kind, int *value) {
    *value = kind == 3 && m->s.wants_end;
    return OK;
}

EXPORT int fmi2GetDirectionalDerivative(
    Instance *m, const unsigned *unknowns, size_t n, const unsigned *knowns, size_t n_knowns, const double *seed,
    double *results) {
    return slopes(m, unknowns, n, knowns[0], seed, results);
}
