/* The functions of FMI 2. */

static fmi2Status status_of(int succeeds)
{
    return succeeds ? fmi2OK : fmi2Error;
}

static fmi2Status unsupported(const fmu *f)
{
    return status_of(complain(f, "this FMU does not offer that function"));
}

static fmi2Status no_variables(const fmu *f, size_t count)
{
    return status_of(count == 0 || complain(f, "this FMU has no variables of that type"));
}

const char *fmi2GetTypesPlatform(void)
{
    return "default";
}

const char *fmi2GetVersion(void)
{
    return "2.0";
}

fmi2Status fmi2SetDebugLogging(fmi2Component f, fmi2Boolean is_logging, size_t count, const fmi2String categories[])
{
    (void)is_logging, (void)count, (void)categories;
    /* Errors and warnings are all that it logs, and it always does. */
    return status_of(f != NULL);
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String token, fmi2String resources,
    const fmi2CallbackFunctions *callbacks, fmi2Boolean is_visible, fmi2Boolean is_logging)
{
    (void)resources, (void)is_visible, (void)is_logging;
    fmu_host host = {.is_co_simulation = type == fmi2CoSimulation};
    if (callbacks) {
        host.environment = callbacks->componentEnvironment;
        host.log = callbacks->logger;
    }
    strncat(host.name, name ? name : "", sizeof host.name - 1);
    return instantiate(&host, token);
}

void fmi2FreeInstance(fmi2Component f)
{
    free(f);
}

fmi2Status fmi2SetupExperiment(fmi2Component f, fmi2Boolean has_tolerance, fmi2Real tolerance, fmi2Real start,
    fmi2Boolean has_stop, fmi2Real stop)
{
    (void)has_tolerance, (void)tolerance, (void)has_stop, (void)stop;
    return status_of(start_at(f, start));
}

fmi2Status fmi2EnterInitializationMode(fmi2Component f)
{
    return status_of(enter(f, INSTANTIATED, INITIALIZING));
}

fmi2Status fmi2ExitInitializationMode(fmi2Component f)
{
    return status_of(end_initialization(f));
}

fmi2Status fmi2Terminate(fmi2Component f)
{
    return status_of(enter(f, RUNNING, TERMINATED));
}

fmi2Status fmi2Reset(fmi2Component f)
{
    return status_of(reset(f));
}

fmi2Status fmi2GetReal(fmi2Component f, const fmi2ValueReference references[], size_t count, fmi2Real values[])
{
    return status_of(get_values(f, references, count, values));
}

fmi2Status fmi2SetReal(fmi2Component f, const fmi2ValueReference references[], size_t count, const fmi2Real values[])
{
    return status_of(set_values(f, references, count, values));
}

fmi2Status fmi2GetFMUstate(fmi2Component f, fmi2FMUstate *saved)
{
    return status_of(save(f, saved));
}

fmi2Status fmi2SetFMUstate(fmi2Component f, fmi2FMUstate saved)
{
    return status_of(restore(f, saved));
}

fmi2Status fmi2FreeFMUstate(fmi2Component f, fmi2FMUstate *saved)
{
    (void)f;
    return status_of(forget(saved));
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component f, fmi2FMUstate saved, size_t *size)
{
    (void)f, (void)saved;
    *size = sizeof(fmu_memory);
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component f, fmi2FMUstate saved, fmi2Byte bytes[], size_t size)
{
    return status_of(serialize(f, saved, bytes, size));
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component f, const fmi2Byte bytes[], size_t size, fmi2FMUstate *saved)
{
    return status_of(deserialize(f, bytes, size, saved));
}

fmi2Status fmi2EnterEventMode(fmi2Component f)
{
    return status_of(enter_event(f));
}

fmi2Status fmi2EnterContinuousTimeMode(fmi2Component f)
{
    return status_of(enter(f, AT_EVENT, INTEGRATING));
}

fmi2Status fmi2CompletedIntegratorStep(fmi2Component f, fmi2Boolean is_final, fmi2Boolean *needs_event,
    fmi2Boolean *stops)
{
    (void)is_final;
    int asks;
    const int succeeds = complete_step(f, &asks);
    *needs_event = asks != 0;
    *stops = 0;
    return status_of(succeeds);
}

fmi2Status fmi2SetTime(fmi2Component f, fmi2Real time)
{
    return status_of(set_time(f, time));
}

fmi2Status fmi2SetContinuousStates(fmi2Component f, const fmi2Real values[], size_t count)
{
    return status_of(set_states(f, values, count));
}

fmi2Status fmi2GetDerivatives(fmi2Component f, fmi2Real values[], size_t count)
{
    /* Discard asks for a shorter step. */
    return !get_derivatives(f, values, count) ? fmi2Error : are_finite(values, count) ? fmi2OK : fmi2Discard;
}

fmi2Status fmi2GetEventIndicators(fmi2Component f, fmi2Real values[], size_t count)
{
    return status_of(get_indicators(f, values, count));
}

fmi2Status fmi2GetContinuousStates(fmi2Component f, fmi2Real values[], size_t count)
{
    return status_of(get_states(f, values, count));
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component f, fmi2Real values[], size_t count)
{
    return status_of(get_nominals(f, values, count));
}

fmi2Status fmi2NewDiscreteStates(fmi2Component f, fmi2EventInfo *info)
{
    event_outcome outcome;
    const int succeeds = update(f, &outcome);
    info->newDiscreteStatesNeeded = 0;
    info->terminateSimulation = outcome.stops;
    info->nominalsOfContinuousStatesChanged = 0;
    info->valuesOfContinuousStatesChanged = outcome.changes_states;
    info->nextEventTimeDefined = outcome.has_next_time != 0;
    info->nextEventTime = outcome.next_time;
    return status_of(succeeds);
}

fmi2Status fmi2DoStep(fmi2Component f, fmi2Real time, fmi2Real length, fmi2Boolean is_final)
{
    (void)is_final;
    if (!do_step(f, time, length)) {
        return fmi2Error;
    }
    return ((fmu *)f)->memory.state.status == MODEL_STOPPED ? fmi2Discard : fmi2OK;
}

fmi2Status fmi2GetRealStatus(fmi2Component f, const fmi2StatusKind kind, fmi2Real *value)
{
    if (!f || kind != fmi2LastSuccessfulTime) {
        return fmi2Discard;
    }
    *value = ((fmu *)f)->memory.state.now.t;
    return fmi2OK;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component f, const fmi2StatusKind kind, fmi2Boolean *value)
{
    if (!f || kind != fmi2Terminated) {
        return fmi2Discard;
    }
    *value = ((fmu *)f)->memory.state.status == MODEL_STOPPED;
    return fmi2OK;
}

/* The standard asks for these too, though this FMU has no use for them. */

fmi2Status fmi2GetStatus(fmi2Component f, const fmi2StatusKind kind, fmi2Status *value)
{
    (void)f, (void)kind, (void)value;
    return fmi2Discard;
}

fmi2Status fmi2GetIntegerStatus(fmi2Component f, const fmi2StatusKind kind, fmi2Integer *value)
{
    (void)f, (void)kind, (void)value;
    return fmi2Discard;
}

fmi2Status fmi2GetStringStatus(fmi2Component f, const fmi2StatusKind kind, fmi2String *value)
{
    (void)f, (void)kind, (void)value;
    return fmi2Discard;
}

fmi2Status fmi2GetInteger(fmi2Component f, const fmi2ValueReference references[], size_t count, fmi2Integer values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi2Status fmi2SetInteger(fmi2Component f, const fmi2ValueReference references[], size_t count,
    const fmi2Integer values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi2Status fmi2GetBoolean(fmi2Component f, const fmi2ValueReference references[], size_t count, fmi2Boolean values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi2Status fmi2SetBoolean(fmi2Component f, const fmi2ValueReference references[], size_t count,
    const fmi2Boolean values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi2Status fmi2GetString(fmi2Component f, const fmi2ValueReference references[], size_t count, fmi2String values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi2Status fmi2SetString(fmi2Component f, const fmi2ValueReference references[], size_t count,
    const fmi2String values[])
{
    (void)references, (void)values;
    return no_variables(f, count);
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component f, const fmi2ValueReference unknowns[], size_t unknown_count,
    const fmi2ValueReference knowns[], size_t known_count, const fmi2Real seed[], fmi2Real values[])
{
    (void)unknowns, (void)unknown_count, (void)knowns, (void)known_count, (void)seed, (void)values;
    return unsupported(f);
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component f, const fmi2ValueReference references[], size_t count,
    const fmi2Integer orders[], const fmi2Real values[])
{
    (void)references, (void)count, (void)orders, (void)values;
    return unsupported(f);
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component f, const fmi2ValueReference references[], size_t count,
    const fmi2Integer orders[], fmi2Real values[])
{
    (void)references, (void)count, (void)orders, (void)values;
    return unsupported(f);
}

fmi2Status fmi2CancelStep(fmi2Component f)
{
    return unsupported(f);
}
