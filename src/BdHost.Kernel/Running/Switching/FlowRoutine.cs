namespace BdHost.Kernel;

/// <summary>
/// All that sliding is decided by: the derivatives, then the speed of each switch's argument, and then the acceleration of each
/// that slides in the second order.
/// </summary>
internal sealed class FlowRoutine(RunState run, SwitchState[] states) : Routine(run.Programs.Derivatives)
{
    private readonly Routine _derivatives = run.Programs.Derivatives.Bind(run.Memory);
    private readonly Routine _speeds = run.Programs.Switches.Rates.Bind(run.Memory);
    private readonly Routine?[] _accelerations = new Routine?[states.Length];
    private readonly double[] _point = new double[2 * run.State.Length];

    public override void Run(double time, ReadOnlySpan<double> state, Span<double> results)
    {
        int size = run.State.Length;
        run.Evaluations++;
        _derivatives.Run(time, state, results);
        state[..size].CopyTo(_point);
        results[..size].CopyTo(_point.AsSpan(size));
        _speeds.Run(time, _point, results[size..]);
        Span<double> accelerations = results.Slice(size + states.Length, states.Length);
        accelerations.Clear();
        for (int i = 0; i < states.Length; i++)
        {
            if (states[i].IsOfSecondOrder)
            {
                _accelerations[i] ??= run.Programs.Switches.AccelerationOf(i).Bind(run.Memory);
                _accelerations[i]!.Run(time, _point, accelerations[i..]);
            }
        }
    }
}
