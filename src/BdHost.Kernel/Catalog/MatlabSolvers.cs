namespace BdHost.Kernel;

/// <summary>The built-in solver to suggest for each of MATLAB's and Simulink's.</summary>
internal static class MatlabSolvers
{
    /// <summary>Null if the name is none of theirs.</summary>
    public static string? Nearest(string name) => name.ToUpperInvariant() switch
    {
        "ODE45" or "ODE23" => "rk45",
        "ODE78" or "ODE89" or "ODE113" => "dop853",
        "ODE15S" => "bdf",
        "ODE23S" or "ODE23T" or "ODE23TB" => "radau",
        "ODE2" or "ODE3" or "ODE4" or "ODE5" or "ODE8" => "rk4",
        "ODE1" => "euler",
        _ => null,
    };
}
