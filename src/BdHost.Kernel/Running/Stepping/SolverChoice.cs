namespace BdHost.Kernel;

/// <summary>
/// The solvers of a run. The equations are of three kinds, as all switches are frozen, some follow their arguments, or the motion
/// slides. Each kind has a solver of its own, of the one method, made when it is first needed.
/// </summary>
internal sealed class SolverChoice(RunState run, ModelSystem system)
{
    private Solver? _frozen;
    private Solver? _following;
    private Solver? _sliding;

    /// <summary>Whether all switches are frozen.</summary>
    public bool IsPlain => run.Solver == _frozen;

    /// <summary>Forgets what the solvers have learnt, for a run that starts or is put somewhere else.</summary>
    public void Reset()
    {
        _following = null;
        _sliding = null;
        if (_frozen is IExplicitPair pair)
        {
            // A sweep makes too many runs to give each a new one.
            pair.Control.Reset();
        }
        else
        {
            _frozen = system.Size == 0 ? new TimeOnlySolver(run.Settings.Options.MaxStep) : Create(system);
        }

        Restart();
    }

    /// <summary>Starts the solver that the equations now call for from the present.</summary>
    public void Restart()
    {
        run.Solver = run.Switches?.Mixture is not { IsActive: true } mixture || system.Size == 0 ? _frozen!
            : mixture.Sliding.Count > 0 ? _sliding ??= Create(new SlidingSystem(run, mixture))
            : _following ??= Create(new FollowingSystem(run, mixture, system));
        run.RestartSolver();
    }

    private Solver Create(OdeSystem equations) => run.Settings.Solver.Create(equations, run.Settings.Options);
}
