namespace BdHost.Fmi;

/// <summary>
/// Co-Simulation as a sampled block. Its inputs are latched after each tick, and the next tick takes the step that they were held
/// over, so that no output appears before its time and none has feedthrough.
/// </summary>
internal static class CoSimulationEquations
{
    public static void Declare(BlockBuilder block, FmuSetup setup, FmuInputs inputs, Clock clock)
    {
        if (setup.Kind.InternalStep is double own && clock.Period.TryGetConstant(out double period)
            && !CommunicationStep.IsMultiple(period, own))
        {
            block.Warn($"the FMU works in steps of {Words.Number(own)}, of which the clock's period is no multiple, "
                + "so its outputs may lag");
        }

        var outputs = new VariableSet(setup.Outputs.SelectMany(port => port.Parts));
        ResourceHandle<CoSimulationResource> fmu = block.Resource(
            context => new CoSimulationResource(setup, inputs, outputs, context), setup.SettingValues);
        Func<Signal> held = block.Latch(clock, () => Signal.Vector(
            [.. inputs.Read(inputs.Continuous.Variables), .. inputs.Read(inputs.Discrete.Variables), .. setup.SettingValues]));

        // One call gives all the states: the outputs, and whether the run has ended.
        Expr[]? stepped = null;
        Expr[] Stepped() => stepped ??= fmu.Apply(
            [block.Time, clock.Period, .. held().Elements], outputs.Count + 1,
            static (resource, call) => resource.Step(call.Inputs[0], call.Inputs[1], call.Inputs[2..], call.Outputs));

        List<State> states = [];
        int first = 0;
        foreach (FmuPort port in setup.Outputs)
        {
            Range part = first..(first += port.Shape.Count);
            SampledState output = block.SampledState(port.Name, Signal.Zeros(port.Shape), clock);
            output.Next(() => Signal.Vector(Stepped()[part]).Reshape(port.Shape));
            states.Add(output);
        }

        HeldState hasStarted = block.HeldState("started", 0);
        SampledState hasEnded = block.SampledState("ended", 0, clock);
        hasEnded.Next(() => Stepped()[^1]);
        FmuResource.StopOn(block, hasEnded);
        fmu.Reads(held);
        fmu.Writes([.. states, hasStarted, hasEnded]);

        // Until the FMU has given its outputs they are NaN, since a zero could make another FMU fail to start.
        foreach ((FmuPort port, State output) in setup.Outputs.Zip(states))
        {
            block.Output(port.Name, () => port.ToSignal(
                output.Value.Map(value => Expr.Select(hasStarted.Value.Scalar, value, double.NaN)).Elements));
        }
    }
}
