using BdHost;
using BdHost.Blocks.Core;
using BdHost.Blocks.Systems;
using BdHost.Kernel;
using BdHost.Language;

namespace Embedding;

/// <summary>Ways to make a diagram.</summary>
internal static class Building
{
    public static void FirstRun()
    {
        #region first-run
        var diagram = new Diagram(new Catalog(new CorePlugin())) { Experiment = new() { EndTime = 2, OutputInterval = 0.01 } };
        var demand = diagram.Add(new StepSource { T = 1 }, "demand");
        var plant = diagram.Add(new TransferFunction { Numerator = 0.5, Denominator = new[] { 2.0, 1.0 } }, "plant");
        plant[0] = (demand - plant) >> new Gain { K = 10 };
        diagram.Watch("y", plant);

        Results results = diagram.Compile().Run();
        Console.WriteLine($"y({results.Times[^1]}) = {results["y"][^1]:F4}");
        #endregion
        Check.Near(5 / 6.0 * (1 - Math.Exp(-3)), results["y"][^1]);
    }

    public static void Equations(Catalog catalog)
    {
        #region equations
        var diagram = new Diagram(catalog);
        var pendulum = diagram.Add(new DynamicalSystem
        {
            F = ModelFunction.Of((t, x, u) => Signal.Vector(x[1], -9.81 * Expr.Sin(x[0]))),
            X0 = Signal.Vector(1, 0),
            InputCount = 0,
        });
        diagram.Watch("x", pendulum);
        diagram.Watch("energy", pendulum.Apply(x => x[1] * x[1] / 2 - 9.81 * Expr.Cos(x[0])));
        diagram.Watch("swing", pendulum.Apply(x => Expr.Select(x[0] < 0, -1, 1)));

        Results results = diagram.Compile().Run();
        Console.WriteLine($"the angle ends at {results["x[0]"][^1]:F4}, with energy {results["energy"][^1]:F4}");
        #endregion
        Check.Near(-9.81 * Math.Cos(1), results["energy"][^1]);
        Check.Near(Math.Sign(results["x[0]"][^1]), results["swing"][^1]);
    }

    public static void Script(Catalog catalog)
    {
        #region script
        var loader = new ModelLoader(catalog) { Overrides = new Dictionary<string, string> { ["rate"] = "1 / 5" } };
        Diagram diagram = loader.LoadScript("""
            rate = param(1)
            x = INTEGRATOR(x0=1)
            x[0] = -rate * x
            """);
        diagram.Watch("twice", 2 * diagram["x"]);
        Results results = diagram.Compile().Run();
        #endregion
        Check.Near(2 / Math.E, results["twice"][^1]);
    }

    public static void ModelFile(Catalog catalog)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "servo.bds");

        #region file
        var loader = new ModelLoader(catalog) { Overrides = new Dictionary<string, string> { ["K"] = "3" } };
        Results results = loader.Load(path).Compile().Run();
        #endregion
        Check.Near(1 - Math.Exp(-3), results["angle"][^1]);
    }

    public static void Mistakes(Catalog catalog)
    {
        #region mistakes
        var diagram = new Diagram(catalog);
        diagram.Add(new Sum { Signs = "+-" }, "error");
        IReadOnlyList<Diagnostic> problems;
        try
        {
            problems = diagram.Compile().Warnings;
        }
        catch (DiagnosticException fault)
        {
            problems = fault.Diagnostics;
        }

        Console.WriteLine(string.Join(Environment.NewLine, problems));
        #endregion
        Check.That(problems is [{ Block: "error", Location.Line: > 0 }, _]);
    }
}
