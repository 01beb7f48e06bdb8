using BdHost;
using BdHost.Blocks.Core;
using BdHost.Kernel;

namespace Embedding;

/// <summary>Ways to run one compiled model: a leaking tank.</summary>
internal static class Running
{
    public static Model Tank(Catalog catalog)
    {
        #region tank
        var diagram = new Diagram(catalog) { Experiment = new() { EndTime = 4 } };
        Signal leak = diagram.Param("leak", 0.5);
        var inflow = diagram.Input("inflow", 1);
        var level = diagram.Add(new Integrator(), "level");
        level[0] = inflow - leak * level;
        diagram.Watch("level", level);
        Model tank = diagram.Compile();
        #endregion
        return tank;
    }

    /// <summary>The level of a tank that starts empty.</summary>
    public static double Level(double time, double leak = 0.5, double inflow = 1) => inflow / leak * (1 - Math.Exp(-leak * time));

    public static void Step(Model tank)
    {
        #region step
        using Simulation simulation = tank.Start();
        for (int tick = 1; tick <= 200; tick++)
        {
            simulation.Set("inflow", 4 * (3 - simulation["level"]));
            simulation.AdvanceTo(tick * 0.05);
        }

        Console.WriteLine($"the controller holds the level at {simulation["level"]:F4}");
        #endregion
        Check.Near(12 / 4.5, simulation["level"]);
    }

    public static void Branch(Model tank)
    {
        #region branch
        using Simulation simulation = tank.Start();
        simulation.AdvanceTo(2);
        Snapshot halfway = simulation.Save();

        simulation.Set("inflow", 0);
        simulation.Finish();
        double shutOff = simulation["level"];

        simulation.Restore(halfway);
        simulation.Finish();
        Console.WriteLine($"shut off: {shutOff:F4}; left on: {simulation["level"]:F4}");
        #endregion
        Check.Near(Level(2) / Math.E, shutOff);
        Check.Near(Level(4), simulation["level"]);
    }

    public static void Cancel(Model tank)
    {
        #region cancel
        using var patience = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        double reached = 0;
        using Simulation simulation = tank.Start(new RunOptions
        {
            Experiment = new() { EndTime = 1e9, MaxStep = 0.01 },
            Progress = new Progress<double>(time => reached = time),
        });
        try
        {
            simulation.Finish(patience.Token);
        }
        catch (OperationCanceledException)
        {
            Console.WriteLine($"paused at t = {simulation.Time:F0}; the last report was of {reached:F0}");
        }
        #endregion
        Check.That(simulation.Time < simulation.EndTime);
        simulation.AdvanceTo(simulation.Time + 1);
        Check.Near(Level(simulation.Time), simulation["level"]);
    }

    public static void Stream(Model tank)
    {
        #region stream
        var peak = new Peak();
        tank.Start(new RunOptions { Rows = peak }).Finish();
        #endregion
        Check.Near(Level(4), peak.Value);
    }

    public static void Share(Model tank)
    {
        #region share
        var levels = new double[8];
        Parallel.For(0, levels.Length, i =>
        {
            var options = new RunOptions { Parameters = new Dictionary<string, Signal> { ["inflow"] = i } };
            levels[i] = tank.Run(options)["level"][^1];
        });
        #endregion
        foreach ((int inflow, double level) in levels.Index())
        {
            Check.Near(Level(4, inflow: inflow), level);
        }
    }

    #region sink
    private sealed class Peak : IRowSink
    {
        public double Value { get; private set; }

        public void Begin(IReadOnlyList<string> columns) => Value = double.NegativeInfinity;

        public void Write(double time, ReadOnlySpan<double> values) => Value = Math.Max(Value, values[0]);
    }
    #endregion
}
