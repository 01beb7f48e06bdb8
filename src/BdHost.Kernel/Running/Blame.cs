namespace BdHost.Kernel;

/// <summary>Finds the block behind a run's failure, and puts it in words.</summary>
internal static class Blame
{
    /// <summary>A state past this size, and still growing, is said to grow without bound.</summary>
    private const double RunawaySize = 1e8;

    /// <summary>Follows a NaN or an infinity back through the graph to the operation that made it.</summary>
    /// <param name="run">The run.</param>
    /// <param name="program">The program that gave it.</param>
    /// <param name="result">Which of its results.</param>
    /// <param name="time">When.</param>
    /// <param name="state">The continuous states then.</param>
    /// <param name="block">The block that it reached.</param>
    /// <param name="victim">What it reached, in words.</param>
    public static DiagnosticException NotFinite(
        RunState run, GraphProgram program, int result, double time, ReadOnlySpan<double> state, FlatBlock block, string victim)
    {
        InterpretedRoutine routine =
            new GraphProgram([program.Results[result]], program.Layout, computes: node => node.IsFixed).Interpret(run.Memory);
        routine.Evaluate(time, state);
        Tape tape = routine.Program.Tape;
        double[] values = routine.Intermediates;
        int position = tape.Results[0];
        while (true)
        {
            Instruction step = tape.Code[position];
            block = step.Node?.Owner as FlatBlock ?? block;
            int[] operands = step.Op switch
            {
                Op.CallOutput => [.. tape.ArgumentsOf(tape.Code[step.A])],
                Op.Select => [values[step.A] != 0 ? step.B : step.C],
                _ => [step.A, step.B],
            };
            if (step.Node is ModeVariable && Array.Find(run.Programs.Switches.All, one => one.Mode == step.Node) is { } owner)
            {
                var source = new GraphProgram([owner.Argument], program.Layout);
                return NotFinite(run, source, 0, run.Time, run.State, owner.Block ?? block, victim);
            }

            int cause = Array.FindIndex(operands, operand => operand >= 0 && !double.IsFinite(values[operand]));
            if (cause < 0)
            {
                string made = double.IsNaN(values[position]) ? "NaN" : "an infinity";
                return RunState.Failure(block, time,
                    step.Op == Op.CallOutput && tape.Code[step.A].Node!.Payload is OpaqueFunction { FailureReason: { } reason }
                    ? $"{reason}, so {victim} has no value"
                    : $"it produced {made}{Cause(step, values)}, which reached {victim}");
            }

            position = operands[cause];
        }
    }

    /// <summary>Explains why the solver could not take a step.</summary>
    public static DiagnosticException Step(RunState run, StepOutcome outcome)
    {
        List<StateElement> states = run.Programs.Equations.ContinuousStates;
        double[] rates = run.Programs.Derivatives.Interpret(run.Memory).Evaluate(run.Time, run.State);
        int worst = run.Solver.WorstState >= 0 ? run.Solver.WorstState : Array.IndexOf(rates, rates.MaxBy(Math.Abs));
        bool blowsUp = Math.Abs(run.State[worst]) > RunawaySize && run.State[worst] * rates[worst] > 0;
        if (!blowsUp
            && FindNotFinite(run, rates, outcome == StepOutcome.NotFinite ? run.Settings.Options.MaxStep : 0) is { } found)
        {
            return found;
        }

        string state = $"the state '{states[worst].Name}' = {Faults.Show(run.State[worst])}";
        return RunState.Failure(states[worst].Block, run.Time, outcome switch
        {
            _ when blowsUp || outcome == StepOutcome.NotFinite =>
                $"{state} grows without bound; check the signs and gains of its feedback"
                + (run.Settings.Solver.IsFixedStep ? ", or try a smaller max_step" : ""),
            StepOutcome.SingularJacobian =>
                $"the solver's Jacobian is singular, most of all in {state}; try solver=\"rk45\", or rescale the states",
            _ => $"the step size became too small, and {state} has the largest error; look there for a singularity, " +
                "or for a jump that no event marks, or try a looser rtol or atol",
        });
    }

    public static ModelException Thrown(OpaqueFault fault, double time) => fault.Call.Owner is FlatBlock block
        ? new DiagnosticException(
            [block.Problem($"at t = {Faults.Show(time)}, {Faults.Describe(fault, block.Placed.Plugin)}")], fault.InnerException)
        : new ModelException($"at t = {Faults.Show(time)}, {fault.Message}", fault.InnerException);

    /// <summary>Looks along the tangent, ever further ahead, for the point at which the solver met a NaN.</summary>
    private static DiagnosticException? FindNotFinite(RunState run, double[] slope, double furthest)
    {
        const double Growth = 4;

        // At time zero there is no rounding, so the first look ahead needs a length of its own.
        const double FirstShareOfStep = 1e-18;
        InterpretedRoutine derivatives = run.Programs.Derivatives.Interpret(run.Memory);
        double least = run.Settings.Rounding(run.Time) + FirstShareOfStep * run.Settings.Options.MaxStep;
        for (double ahead = 0; ahead <= Growth * furthest; ahead = Math.Max(least, Growth * ahead))
        {
            double[] state = ahead == 0 ? run.State : [.. run.State.Zip(slope, (x, rate) => x + ahead * rate)];
            int bad = MaxNorm.FirstNotFinite(derivatives.Evaluate(run.Time + ahead, state));
            if (bad >= 0)
            {
                StateElement victim = run.Programs.Equations.ContinuousStates[bad];
                return NotFinite(
                    run, derivatives.Program, bad, run.Time + ahead, state, victim.Block, $"the state '{victim.Name}'");
            }
        }

        return null;
    }

    private static string Cause(Instruction step, double[] values) => step.Op switch
    {
        Op.Divide when values[step.B] == 0 => " by dividing by zero",
        Op.Divide or Op.Multiply or Op.Add or Op.Subtract => " by overflow",
        Op.Pow => $" from {Faults.Show(values[step.A])} ** {Faults.Show(values[step.B])}",
        >= Op.Negate and <= Op.Atanh when step.B < 0 =>
            $" from {step.Op.ToString().ToLowerInvariant()}({Faults.Show(values[step.A])})",
        _ => "",
    };
}
