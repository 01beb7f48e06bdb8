using System.Reflection;

namespace BdHost.Kernel;

/// <summary>A method of integration that a run can name.</summary>
internal sealed record SolverType(string Name, string Plugin, bool IsFixedStep, Func<OdeSystem, SolverOptions, Solver> Create)
    : CatalogEntry(Name, Plugin)
{
    public static IReadOnlyList<SolverType> BuiltIn => BuiltInSolvers.All;

    public bool IsBuiltIn => Plugin == BuiltInSolvers.Owner;

    public static SolverType Of(Type type, SolverAttribute attribute, string plugin)
    {
        ConstructorInfo constructor =
            (type.IsSubclassOf(typeof(Solver)) ? type.GetConstructor([typeof(OdeSystem), typeof(SolverOptions)]) : null)
            ?? throw new ModelException($"{type.Name} must be a Solver with a public constructor (OdeSystem, SolverOptions)");
        return new SolverType(attribute.Name, plugin, attribute.IsFixedStep,
            (system, options) => (Solver)constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [system, options], null));
    }
}
