/* The functions of FMI 3. */

static fmi3Status status_of(int succeeds)
{
    return succeeds ? fmi3OK : fmi3Error;
}

static fmi3Status unsupported(const fmu *f)
{
    return status_of(complain(f, "this FMU does not offer that function"));
}

static fmi3Status no_variables(const fmu *f, size_t count)
{
    return status_of(count == 0 || complain(f, "this FMU has no variables of that type"));
}

const char *fmi3GetVersion(void)
{
    return "3.0";
}

fmi3Status fmi3SetDebugLogging(fmi3Instance f, fmi3Boolean is_logging, size_t count, const fmi3String categories[])
{
    (void)count, (void)categories;
    if (f) {
        ((fmu *)f)->host.is_logging = is_logging;
    }
    return status_of(f != NULL);
}

fmi3Instance fmi3InstantiateModelExchange(fmi3String name, fmi3String token, fmi3String resources,
    fmi3Boolean is_visible, fmi3Boolean is_logging, fmi3InstanceEnvironment environment, fmi3LogMessageCallback logger)
{
    (void)name, (void)resources, (void)is_visible;
    const fmu_host host = {.environment = environment, .log = logger, .is_logging = is_logging};
    return instantiate(&host, token);
}

fmi3Instance fmi3InstantiateCoSimulation(fmi3String name, fmi3String token, fmi3String resources,
    fmi3Boolean is_visible, fmi3Boolean is_logging, fmi3Boolean uses_event_mode, fmi3Boolean may_return_early,
    const fmi3ValueReference wanted[], size_t count, fmi3InstanceEnvironment environment, fmi3LogMessageCallback logger,
    fmi3IntermediateUpdateCallback on_update)
{
    (void)name, (void)resources, (void)is_visible, (void)may_return_early, (void)wanted, (void)count, (void)on_update;
    const fmu_host host = {.is_co_simulation = 1, .environment = environment, .log = logger, .is_logging = is_logging};
    if (uses_event_mode) {
        say(&host, fmi3Error, "this FMU handles its own events in Co-Simulation");
        return NULL;
    }
    return instantiate(&host, token);
}

fmi3Instance fmi3InstantiateScheduledExecution(fmi3String name, fmi3String token, fmi3String resources,
    fmi3Boolean is_visible, fmi3Boolean is_logging, fmi3InstanceEnvironment environment, fmi3LogMessageCallback logger,
    fmi3ClockUpdateCallback on_clock, fmi3LockPreemptionCallback lock, fmi3UnlockPreemptionCallback unlock)
{
    (void)name, (void)token, (void)resources, (void)is_visible, (void)on_clock, (void)lock, (void)unlock;
    const fmu_host host = {.environment = environment, .log = logger, .is_logging = is_logging};
    say(&host, fmi3Error, "this FMU does not offer Scheduled Execution");
    return NULL;
}

void fmi3FreeInstance(fmi3Instance f)
{
    free(f);
}

fmi3Status fmi3EnterInitializationMode(fmi3Instance f, fmi3Boolean has_tolerance, fmi3Float64 tolerance,
    fmi3Float64 start, fmi3Boolean has_stop, fmi3Float64 stop)
{
    (void)has_tolerance, (void)tolerance, (void)has_stop, (void)stop;
    return status_of(start_at(f, start) && enter(f, INSTANTIATED, INITIALIZING));
}

fmi3Status fmi3ExitInitializationMode(fmi3Instance f)
{
    return status_of(end_initialization(f));
}

fmi3Status fmi3Terminate(fmi3Instance f)
{
    return status_of(enter(f, RUNNING, TERMINATED));
}

fmi3Status fmi3Reset(fmi3Instance f)
{
    return status_of(reset(f));
}

fmi3Status fmi3GetFloat64(fmi3Instance f, const fmi3ValueReference references[], size_t count, fmi3Float64 values[],
    size_t length)
{
    return status_of(has_size(f, length, count) && get_values(f, references, count, values));
}

fmi3Status fmi3SetFloat64(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    const fmi3Float64 values[], size_t length)
{
    return status_of(has_size(f, length, count) && set_values(f, references, count, values));
}

fmi3Status fmi3GetFMUState(fmi3Instance f, fmi3FMUState *saved)
{
    return status_of(save(f, saved));
}

fmi3Status fmi3SetFMUState(fmi3Instance f, fmi3FMUState saved)
{
    return status_of(restore(f, saved));
}

fmi3Status fmi3FreeFMUState(fmi3Instance f, fmi3FMUState *saved)
{
    (void)f;
    return status_of(forget(saved));
}

fmi3Status fmi3SerializedFMUStateSize(fmi3Instance f, fmi3FMUState saved, size_t *size)
{
    (void)f, (void)saved;
    *size = sizeof(fmu_memory);
    return fmi3OK;
}

fmi3Status fmi3SerializeFMUState(fmi3Instance f, fmi3FMUState saved, fmi3Byte bytes[], size_t size)
{
    return status_of(serialize(f, saved, bytes, size));
}

fmi3Status fmi3DeserializeFMUState(fmi3Instance f, const fmi3Byte bytes[], size_t size, fmi3FMUState *saved)
{
    return status_of(deserialize(f, bytes, size, saved));
}

fmi3Status fmi3EnterEventMode(fmi3Instance f)
{
    return status_of(enter_event(f));
}

fmi3Status fmi3EnterContinuousTimeMode(fmi3Instance f)
{
    return status_of(enter(f, AT_EVENT, INTEGRATING));
}

fmi3Status fmi3CompletedIntegratorStep(fmi3Instance f, fmi3Boolean is_final, fmi3Boolean *needs_event,
    fmi3Boolean *stops)
{
    (void)is_final;
    int asks;
    const int succeeds = complete_step(f, &asks);
    *needs_event = asks != 0;
    *stops = 0;
    return status_of(succeeds);
}

fmi3Status fmi3SetTime(fmi3Instance f, fmi3Float64 time)
{
    return status_of(set_time(f, time));
}

fmi3Status fmi3SetContinuousStates(fmi3Instance f, const fmi3Float64 values[], size_t count)
{
    return status_of(set_states(f, values, count));
}

fmi3Status fmi3GetContinuousStateDerivatives(fmi3Instance f, fmi3Float64 values[], size_t count)
{
    /* Discard asks for a shorter step. */
    return !get_derivatives(f, values, count) ? fmi3Error : are_finite(values, count) ? fmi3OK : fmi3Discard;
}

fmi3Status fmi3GetEventIndicators(fmi3Instance f, fmi3Float64 values[], size_t count)
{
    return status_of(get_indicators(f, values, count));
}

fmi3Status fmi3GetContinuousStates(fmi3Instance f, fmi3Float64 values[], size_t count)
{
    return status_of(get_states(f, values, count));
}

fmi3Status fmi3GetNominalsOfContinuousStates(fmi3Instance f, fmi3Float64 values[], size_t count)
{
    return status_of(get_nominals(f, values, count));
}

fmi3Status fmi3UpdateDiscreteStates(fmi3Instance f, fmi3Boolean *needs_more, fmi3Boolean *stops,
    fmi3Boolean *changes_nominals, fmi3Boolean *changes_states, fmi3Boolean *has_next_time, fmi3Float64 *next)
{
    event_outcome outcome;
    const int succeeds = update(f, &outcome);
    *needs_more = 0;
    *stops = outcome.stops != 0;
    *changes_nominals = 0;
    *changes_states = outcome.changes_states != 0;
    *has_next_time = outcome.has_next_time != 0;
    *next = outcome.next_time;
    return status_of(succeeds);
}

fmi3Status fmi3GetNumberOfEventIndicators(fmi3Instance f, size_t *count)
{
    (void)f;
    *count = INDICATORS;
    return fmi3OK;
}

fmi3Status fmi3GetNumberOfContinuousStates(fmi3Instance f, size_t *count)
{
    (void)f;
    *count = STATES;
    return fmi3OK;
}

fmi3Status fmi3DoStep(fmi3Instance f, fmi3Float64 time, fmi3Float64 length, fmi3Boolean is_final,
    fmi3Boolean *needs_event, fmi3Boolean *stops, fmi3Boolean *is_early, fmi3Float64 *reached)
{
    (void)is_final;
    if (!do_step(f, time, length)) {
        return fmi3Error;
    }
    *needs_event = 0;
    *stops = ((fmu *)f)->memory.state.status == MODEL_STOPPED;
    *is_early = 0;
    *reached = *stops ? ((fmu *)f)->memory.state.now.t : time + length;
    return fmi3OK;
}

/* The standard asks for all of its functions, even those that an FMU has no use for. */

#define NO_VARIABLES(function, type) \
    fmi3Status function(fmi3Instance f, const fmi3ValueReference references[], size_t count, \
        type values[], size_t length) \
    { \
        (void)references, (void)values, (void)length; \
        return no_variables(f, count); \
    }

NO_VARIABLES(fmi3GetFloat32, fmi3Float32)
NO_VARIABLES(fmi3SetFloat32, const fmi3Float32)
NO_VARIABLES(fmi3GetInt8, fmi3Int8)
NO_VARIABLES(fmi3SetInt8, const fmi3Int8)
NO_VARIABLES(fmi3GetUInt8, fmi3UInt8)
NO_VARIABLES(fmi3SetUInt8, const fmi3UInt8)
NO_VARIABLES(fmi3GetInt16, fmi3Int16)
NO_VARIABLES(fmi3SetInt16, const fmi3Int16)
NO_VARIABLES(fmi3GetUInt16, fmi3UInt16)
NO_VARIABLES(fmi3SetUInt16, const fmi3UInt16)
NO_VARIABLES(fmi3GetInt32, fmi3Int32)
NO_VARIABLES(fmi3SetInt32, const fmi3Int32)
NO_VARIABLES(fmi3GetUInt32, fmi3UInt32)
NO_VARIABLES(fmi3SetUInt32, const fmi3UInt32)
NO_VARIABLES(fmi3GetInt64, fmi3Int64)
NO_VARIABLES(fmi3SetInt64, const fmi3Int64)
NO_VARIABLES(fmi3GetUInt64, fmi3UInt64)
NO_VARIABLES(fmi3SetUInt64, const fmi3UInt64)
NO_VARIABLES(fmi3GetBoolean, fmi3Boolean)
NO_VARIABLES(fmi3SetBoolean, const fmi3Boolean)
NO_VARIABLES(fmi3GetString, fmi3String)
NO_VARIABLES(fmi3SetString, const fmi3String)

fmi3Status fmi3GetBinary(fmi3Instance f, const fmi3ValueReference references[], size_t count, size_t sizes[],
    fmi3Binary values[], size_t length)
{
    (void)references, (void)sizes, (void)values, (void)length;
    return no_variables(f, count);
}

fmi3Status fmi3SetBinary(fmi3Instance f, const fmi3ValueReference references[], size_t count, const size_t sizes[],
    const fmi3Binary values[], size_t length)
{
    (void)references, (void)sizes, (void)values, (void)length;
    return no_variables(f, count);
}

fmi3Status fmi3GetClock(fmi3Instance f, const fmi3ValueReference references[], size_t count, fmi3Clock values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi3Status fmi3SetClock(fmi3Instance f, const fmi3ValueReference references[], size_t count, const fmi3Clock values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi3Status fmi3GetIntervalDecimal(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    fmi3Float64 intervals[], fmi3IntervalQualifier qualifiers[])
{
    (void)references, (void)intervals, (void)qualifiers;
    return no_variables(f, count);
}

fmi3Status fmi3GetIntervalFraction(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    fmi3UInt64 counters[], fmi3UInt64 resolutions[], fmi3IntervalQualifier qualifiers[])
{
    (void)references, (void)counters, (void)resolutions, (void)qualifiers;
    return no_variables(f, count);
}

fmi3Status fmi3GetShiftDecimal(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    fmi3Float64 shifts[])
{
    (void)references, (void)shifts;
    return no_variables(f, count);
}

fmi3Status fmi3GetShiftFraction(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    fmi3UInt64 counters[], fmi3UInt64 resolutions[])
{
    (void)references, (void)counters, (void)resolutions;
    return no_variables(f, count);
}

fmi3Status fmi3SetIntervalDecimal(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    const fmi3Float64 values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi3Status fmi3SetIntervalFraction(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    const fmi3UInt64 counters[], const fmi3UInt64 resolutions[])
{
    (void)references, (void)counters, (void)resolutions;
    return no_variables(f, count);
}

fmi3Status fmi3SetShiftDecimal(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    const fmi3Float64 values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi3Status fmi3SetShiftFraction(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    const fmi3UInt64 counters[], const fmi3UInt64 resolutions[])
{
    (void)references, (void)counters, (void)resolutions;
    return no_variables(f, count);
}

fmi3Status fmi3GetNumberOfVariableDependencies(fmi3Instance f, fmi3ValueReference reference, size_t *count)
{
    (void)reference, (void)count;
    return unsupported(f);
}

fmi3Status fmi3GetVariableDependencies(fmi3Instance f, fmi3ValueReference reference, size_t own_elements[],
    fmi3ValueReference others[], size_t other_elements[], fmi3DependencyKind kinds[], size_t count)
{
    (void)reference, (void)own_elements, (void)others, (void)other_elements, (void)kinds, (void)count;
    return unsupported(f);
}

fmi3Status fmi3GetDirectionalDerivative(fmi3Instance f, const fmi3ValueReference unknowns[], size_t unknown_count,
    const fmi3ValueReference knowns[], size_t known_count, const fmi3Float64 seed[], size_t seed_length,
    fmi3Float64 values[], size_t length)
{
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seed, (void)seed_length, (void)values,
    (void)length;
    return unsupported(f);
}

fmi3Status fmi3GetAdjointDerivative(fmi3Instance f, const fmi3ValueReference unknowns[], size_t unknown_count,
    const fmi3ValueReference knowns[], size_t known_count, const fmi3Float64 seed[], size_t seed_length,
    fmi3Float64 values[], size_t length)
{
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seed, (void)seed_length, (void)values,
    (void)length;
    return unsupported(f);
}

fmi3Status fmi3GetOutputDerivatives(fmi3Instance f, const fmi3ValueReference references[], size_t count,
    const fmi3Int32 orders[], fmi3Float64 values[], size_t length)
{
    (void)references, (void)count, (void)orders, (void)values, (void)length;
    return unsupported(f);
}

fmi3Status fmi3ActivateModelPartition(fmi3Instance f, fmi3ValueReference reference, fmi3Float64 time)
{
    (void)reference, (void)time;
    return unsupported(f);
}

fmi3Status fmi3EnterConfigurationMode(fmi3Instance f)
{
    return unsupported(f);
}

fmi3Status fmi3ExitConfigurationMode(fmi3Instance f)
{
    return unsupported(f);
}

fmi3Status fmi3EvaluateDiscreteStates(fmi3Instance f)
{
    return unsupported(f);
}

fmi3Status fmi3EnterStepMode(fmi3Instance f)
{
    return unsupported(f);
}
