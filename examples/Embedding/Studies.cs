using BdHost;
using BdHost.Blocks.Core;
using BdHost.Kernel;
using BdHost.Sweeps;

namespace Embedding;

/// <summary>Sweeps and linear analysis.</summary>
internal static class Studies
{
    public static void Grid(Model tank)
    {
        #region grid
        Sweep sweep = new Sweep(tank).Vary("leak", [0.5, 1, 2]).Vary("inflow", [1, 2]).Report(Summary.Integral, "level");
        foreach (SweepRow row in sweep.Run())
        {
            Console.WriteLine(row.Failure ?? $"leak {row["leak"]}, inflow {row["inflow"]}: {row["integral(level)"]:F4}");
        }
        #endregion
        foreach (SweepRow row in sweep.Run())
        {
            double level = Running.Level(4, row["leak"], row["inflow"]);
            Check.Near(level, row["level"]);
            Check.Near((4 * row["inflow"] - level) / row["leak"], row["integral(level)"]);
        }
    }

    public static void MonteCarlo(Model tank)
    {
        #region monte-carlo
        Sweep sweep = new Sweep(tank) { SampleCount = 10_000, Seed = 1 }.Sample("inflow", Distribution.Normal(1, 0.1));
        double overflowing = sweep.Run().Average(row => row["level"] > 2 ? 1 : 0);
        Console.WriteLine($"{overflowing:P1} of the tanks overflow");
        #endregion

        // It takes an inflow 1.565 deviations above the mean.
        Check.That(Math.Abs(overflowing - 0.0588) < 0.01);
    }

    public static void InParts(Model tank)
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        #region parts
        Sweep sweep = new Sweep(tank).Vary("leak", [0.5, 1, 2, 4]);
        string[] parts = [Path.Combine(folder, "leak.0"), Path.Combine(folder, "leak.1")];
        for (int i = 0; i < parts.Length; i++)
        {
            // Each of several processes would do one of these, with Shard.FromLauncher().
            new SweepFile(sweep, modelVersion: "tank 1") { Shard = new Shard(i, parts.Length) }.Write(parts[i]);
        }

        SweepSummary merged = SweepFile.Merge(parts, Path.Combine(folder, "leak.csv"));
        #endregion
        Check.That(merged is { Rows: 4, Failed: 0 } && File.ReadAllLines(Path.Combine(folder, "leak.csv")).Length == 5);
        Directory.Delete(folder, recursive: true);
    }

    public static void Linearize(Catalog catalog)
    {
        #region linearize
        var diagram = new Diagram(catalog);
        var torque = diagram.Input("torque", 0);
        var speed = diagram.Add(new Integrator(), "speed");
        var angle = diagram.Add(new Integrator(), "angle");
        speed[0] = torque - 4 * angle.Map(Expr.Sin) - speed;
        angle[0] = speed;

        SteadyState held = diagram.Trim(free: [torque], targets: [(angle, 1.0)]);
        LinearModel linear = diagram.Linearize(inputs: [torque], outputs: [angle], at: held);
        Console.WriteLine($"{held.Inputs[0]:F4} holds it at {held["angle"]:F4}, where its stiffness is {-linear.A[0, 1]:F4}");
        #endregion
        Check.Near(4 * Math.Sin(1), held.Inputs[0]);
        Check.Near(-4 * Math.Cos(1), linear.A[0, 1]);
    }
}
