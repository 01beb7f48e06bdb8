namespace BdHost.Kernel;

/// <summary>The methods that need no plugin.</summary>
internal static class BuiltInSolvers
{
    public static IReadOnlyList<SolverType> All { get; } =
    [
        Adaptive("auto", (system, options) => new AdaptiveRungeKutta(system, options, Tableaux.DormandPrince54)),
        Adaptive("rk45", (system, options) => new AdaptiveRungeKutta(system, options, Tableaux.DormandPrince54)),
        FixedStep("rk4", (system, options) => new FixedStepRungeKutta(system, options, Tableaux.Classical)),
        FixedStep("euler", (system, options) => new FixedStepRungeKutta(system, options, Tableaux.Euler)),
    ];

    private static SolverType Adaptive(string name, Func<OdeSystem, SolverOptions, Solver> create) =>
        new(name, "kernel", IsFixedStep: false, create);

    private static SolverType FixedStep(string name, Func<OdeSystem, SolverOptions, Solver> create) =>
        new(name, "kernel", IsFixedStep: true, create);
}
