namespace BdHost.Kernel;

/// <summary>The methods that need no plugin.</summary>
internal static class BuiltInSolvers
{
    /// <summary>What stands for the plugin's name.</summary>
    public const string Owner = "kernel";

    public static IReadOnlyList<SolverType> All { get; } =
    [
        Adaptive("auto", (system, options) => new AutoSolver(system, options)),
        Adaptive("rk45", CompiledDormandPrince.Create),
        Adaptive("dop853", (system, options) => new Dop853(system, options)),
        Adaptive("radau", (system, options) => new Radau(system, options)),
        Adaptive("bdf", (system, options) => new Bdf(system, options)),
        FixedStep("rk4", (system, options) => new FixedStepRungeKutta(system, options, Tableaux.Classical)),
        FixedStep("euler", (system, options) => new FixedStepRungeKutta(system, options, Tableaux.Euler)),
    ];

    private static SolverType Adaptive(string name, Func<OdeSystem, SolverOptions, Solver> create) =>
        new(name, Owner, IsFixedStep: false, create);

    private static SolverType FixedStep(string name, Func<OdeSystem, SolverOptions, Solver> create) =>
        new(name, Owner, IsFixedStep: true, create);
}
