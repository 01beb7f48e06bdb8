using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>
/// Dormand-Prince 5(4) on a small diagram, where each attempt is one emitted method: see <see cref="StepProgram"/>.
/// </summary>
internal sealed unsafe class InlinedRungeKutta : AdaptiveRungeKutta
{
    private readonly ModelSystem _system;
    private readonly Routine _step;
    private readonly Routine? _waves;
    private readonly AlignedVectors _frames;
    private readonly double* _inputs;
    private readonly double* _outputs;
    private readonly int _size;

    private InlinedRungeKutta(ModelSystem system, SolverOptions options, Routine step, Routine? waves)
        : base(system, options, StepProgram.Tableau)
    {
        (_system, _step, _waves, _size) = (system, step, waves, system.Size);
        _frames = new AlignedVectors(2, Math.Max(step.Program.Count, step.Program.Layout.StateCount));
        _inputs = _frames[0];
        _outputs = _frames[1];
        (_inputs[2 * _size + 2], _inputs[2 * _size + 3]) = (Tolerance.Relative, Tolerance.Absolute);
    }

    /// <summary>The faster form of the method where the system allows it, and else the general one.</summary>
    public static AdaptiveRungeKutta Create(OdeSystem system, SolverOptions options) =>
        system is ModelSystem { InlinedStep: var (step, waves) } model
            ? new InlinedRungeKutta(model, options, step, waves)
            : new AdaptiveRungeKutta(system, options, StepProgram.Tableau);

    /// <summary>
    /// Takes the very steps that <see cref="Solver.Advance"/> would, while they are accepted and end before a time, but keeps
    /// nothing for dense output. Says how many it took. It is compiled in full at its first call, so is for long runs only.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Cruise(double limit, double until, int most)
    {
        if (Control.Step == 0 || _step is not CompiledRoutine step)
        {
            return 0;
        }

        PrepareFirstSlope();
        (int size, int count, double time, StepControl control, var waves) = (_size, 0, Time, Control, (CompiledRoutine?)_waves);
        double* inputs = _inputs, outputs = _outputs;
        for (int i = 0; i < size; i++)
        {
            (inputs[i], inputs[size + i]) = (Current[i], Slopes[0][i]);
        }

        for (double end; count < most && (end = control.PlanEnd(time, limit)) < until; count++, time = end)
        {
            (inputs[2 * size], inputs[2 * size + 1]) = (time, end);
            waves?.RunUnchecked(0, ref *inputs, ref inputs[2 * size + 4]);
            step.RunUnchecked(0, ref *inputs, ref *outputs);
            if (!(outputs[2 * size] <= 1))
            {
                break;
            }

            control.Accept(end - time, outputs[2 * size]);
            for (int i = 0; i < 2 * size; i++)
            {
                inputs[i] = outputs[i];
            }
        }

        _system.Evaluations += count * (Tableau.Stages - 1);
        Resume(time, Vectors.AsSpan(inputs), Vectors.AsSpan(inputs + size));
        return count;
    }

    protected override double Attempt(double end)
    {
        int size = _size;
        double* inputs = _inputs, outputs = _outputs, state = Current, first = Slopes[0];
        double* candidate = Candidate, last = Slopes[Tableau.Stages - 1];
        (inputs[2 * size], inputs[2 * size + 1]) = (Time, end);
        _waves?.Run(0, _frames.AsSpan(inputs), new Span<double>(inputs + 2 * size + 4, _waves.Program.Count));
        for (int i = 0; i < size; i++)
        {
            (inputs[i], inputs[size + i]) = (state[i], first[i]);
        }

        _step.Run(0, _frames.AsSpan(inputs), _frames.AsSpan(outputs));
        _system.Evaluations += Tableau.Stages - 1;
        for (int i = 0; i < size; i++)
        {
            (candidate[i], last[i]) = (outputs[i], outputs[size + i]);
        }

        return outputs[2 * size];
    }

    protected override void RecallInnerStages()
    {
        double* source = _outputs + 2 * _size + 1;
        Vectors.AsSpan(source).CopyTo(Vectors.AsSpan(Trial));
        for (int stage = Tableau.Stages - 2; stage > 0; stage--)
        {
            Vectors.AsSpan(source += _size).CopyTo(Vectors.AsSpan(Slopes[stage]));
        }
    }
}
