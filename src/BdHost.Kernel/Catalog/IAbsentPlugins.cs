namespace BdHost.Kernel;

/// <summary>What a host knows of plugins that are not loaded, or not yet.</summary>
internal interface IAbsentPlugins
{
    /// <summary>The assembly of the plugin that is known to offer something, or null.</summary>
    /// <param name="kind">One of <see cref="OfferKinds"/>, the kind of a door, or null for any.</param>
    /// <param name="name">Its name.</param>
    string? SupplierOf(string? kind, string name);

    /// <summary>Why a plugin cannot be had, as in "is not installed"; null if it can.</summary>
    string? WhyAbsent(string assembly);
}

/// <summary>What listings call the things that a plugin offers. Doors have their own words.</summary>
internal static class OfferKinds
{
    public const string Block = "block";
    public const string ScriptName = "script name";
    public const string Solver = "solver";
    public const string PlotFormat = "plot format";

    /// <summary>The kinds that models refer to by name.</summary>
    public static string[] OfNames { get; } = [Block, ScriptName, Solver];
}
