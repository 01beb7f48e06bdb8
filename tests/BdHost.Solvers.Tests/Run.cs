using BdHost.Kernel;

namespace BdHost.Solvers.Tests;

/// <summary>Drives a solver as the host does.</summary>
internal sealed class Run
{
    public Run(string method, Equations system, double rtol = 1e-6, double atol = 1e-9, double maxStep = 10, double start = 0)
    {
        Solver = BuiltInSolvers.All.Single(type => type.Name == method).Create(system, new SolverOptions(rtol, atol, maxStep));
        Solver.Restart(start, system.Start);
    }

    public static TheoryData<string> Adaptive => ["auto", "rk45", "dop853", "radau", "bdf"];

    public static TheoryData<string> Stiff => ["auto", "radau", "bdf"];

    public static TheoryData<string> All => [.. BuiltInSolvers.All.Select(type => type.Name)];

    public Solver Solver { get; }

    public int Steps { get; private set; }

    public double this[int state] => Solver.State[state];

    /// <summary>Steps until the limit or a failure, telling the start of each step to an observer.</summary>
    public StepOutcome TryTo(double limit, Action<double>? afterStep = null)
    {
        while (Solver.Time < limit)
        {
            double start = Solver.Time;
            if (Solver.Advance(limit) is not StepOutcome.Accepted and var outcome)
            {
                return outcome;
            }

            Assert.True(++Steps < 5_000_000, "the solver crawls");
            afterStep?.Invoke(start);
        }

        return StepOutcome.Accepted;
    }

    public Run To(double limit, Action<double>? afterStep = null)
    {
        Assert.Equal(StepOutcome.Accepted, TryTo(limit, afterStep));
        Assert.Equal(limit, Solver.Time);
        return this;
    }

    public void Restart() => Solver.Restart(Solver.Time, Solver.State);

    /// <summary>The largest error of the first state's dense output, on the way to a limit.</summary>
    public double DenseError(double limit, Func<double, double> exact)
    {
        double[] state = new double[Solver.State.Length];
        double largest = 0;
        To(limit, start =>
        {
            for (int tenth = 0; tenth <= 10; tenth++)
            {
                double time = start + (Solver.Time - start) * tenth / 10;
                Solver.Interpolate(time, state);
                largest = Math.Max(largest, Math.Abs(state[0] - exact(time)));
            }
        });
        return largest;
    }
}
