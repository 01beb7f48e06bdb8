/* The test models as FMI 3. */
#include <stdbool.h>
#include <stdint.h>
#include "models.h"

typedef void Logger(void *environment, int status, const char *category, const char *message);

static void say(Instance *m, int status, const char *message) { ((Logger *)m->logger)(m->environment, status, NULL, message); }

static void say_numbers(Instance *m) { say(m, WARNING, "#32# ##-7 is 1 2 3 4 5 6 7 8 9.0 10000000000 1.25e+03"); }

static Instance *instantiate(const char *token, const char *path, bool is_co_simulation, void *environment, Logger *logger) {
    Instance *m = !path || path[strlen(path) - 1] == '/' ? create(token, path, is_co_simulation) : NULL;
    if (!m) {
        logger(environment, ERROR, "error", "wrong GUID");
        return NULL;
    }
    m->logger = (void *)logger;
    m->environment = environment;
    return m;
}

static size_t total_length(Instance *m, const unsigned *references, size_t n) {
    size_t length = 0;
    for (size_t i = 0; i < n; i++) length += length_of(m, references[i]);
    return length;
}

COMMON_FUNCTIONS(3, FMUState, Deserialize)

#define INTEGER_FUNCTIONS(Type, type) \
    EXPORT int fmi3Get##Type(Instance *m, const unsigned *references, size_t n, type *values, size_t n_values) { \
        compute(m); \
        for (size_t i = 0; i < n; i++) values[i] = (type)m->s.integer[references[i]]; \
        return OK; \
    } \
    EXPORT int fmi3Set##Type(Instance *m, const unsigned *references, size_t n, const type *values, size_t n_values) { \
        int status = OK; \
        for (size_t i = 0; i < n && status == OK; i++) status = set_integer(m, references[i], values[i]); \
        return status; \
    }

INTEGER_FUNCTIONS(Int32, int32_t)
INTEGER_FUNCTIONS(Int64, int64_t)
INTEGER_FUNCTIONS(UInt64, uint64_t)
INTEGER_FUNCTIONS(Boolean, bool)

EXPORT Instance *fmi3InstantiateModelExchange(
    const char *name, const char *token, const char *path, bool visible, bool logging, void *environment, Logger *logger) {
    return instantiate(token, path, false, environment, logger);
}

EXPORT Instance *fmi3InstantiateCoSimulation(
    const char *name, const char *token, const char *path, bool visible, bool logging, bool uses_events, bool may_return_early,
    const unsigned *intermediate, size_t n_intermediate, void *environment, Logger *logger, void *intermediate_update) {
    return instantiate(token, path, true, environment, logger);
}

EXPORT int fmi3EnterConfigurationMode(Instance *m) { return change_mode(m, INSTANTIATED, CONFIGURING); }

EXPORT int fmi3ExitConfigurationMode(Instance *m) { return change_mode(m, CONFIGURING, INSTANTIATED); }

EXPORT int fmi3EnterInitializationMode(
    Instance *m, bool has_tolerance, double tolerance, double start, bool has_stop, double stop) {
    m->s.time = start;
    return begin(m);
}

EXPORT int fmi3GetFloat64(Instance *m, const unsigned *references, size_t n, double *values, size_t n_values) {
    return n_values == total_length(m, references, n) ? get_reals(m, references, n, values) : refuse(m, "wrong count");
}

EXPORT int fmi3SetFloat64(Instance *m, const unsigned *references, size_t n, const double *values, size_t n_values) {
    return n_values == total_length(m, references, n) ? set_reals(m, references, n, values) : refuse(m, "wrong count");
}

EXPORT int fmi3GetContinuousStateDerivatives(Instance *m, double *values, size_t n) {
    return copy_vector(m, RUNNING, values, &m->s.real[DER], n, state_count(m));
}

EXPORT int fmi3UpdateDiscreteStates(
    Instance *m, bool *again, bool *terminates, bool *nominals_changed, bool *states_changed, bool *has_next, double *next) {
    ONLY_IN(EVENT);
    update(m);
    *again = *nominals_changed = false;
    *terminates = m->s.wants_end;
    *states_changed = m->model == BALL;
    *has_next = m->model == STAIR;
    *next = m->s.next_event;
    return OK;
}

EXPORT int fmi3CompletedIntegratorStep(Instance *m, bool is_final, bool *wants_event, bool *terminates) {
    *wants_event = m->s.integer[FAULT] == COUNTS_STEPS;
    *terminates = false;
    return complete_step(m);
}

EXPORT int fmi3DoStep(
    Instance *m, double time, double step, bool is_final, bool *wants_event, bool *terminates, bool *is_early, double *reached) {
    int status = do_step(m, time, step);
    *wants_event = *is_early = false;
    *terminates = m->s.wants_end;
    *reached = m->s.time;
    return status;
}

EXPORT int fmi3GetDirectionalDerivative(
    Instance *m, const unsigned *unknowns, size_t n, const unsigned *knowns, size_t n_knowns, const double *seed, size_t n_seed,
    double *results, size_t n_results) {
    return n_seed == length_of(m, knowns[0]) && n_results == total_length(m, unknowns, n)
        ? slopes(m, unknowns, n, knowns[0], seed, results)
        : refuse(m, "wrong count");
}
