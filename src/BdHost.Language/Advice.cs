namespace BdHost.Language;

/// <summary>What to write instead, for those who arrive with a Python program.</summary>
internal static class Advice
{
    private const string FromBdsim = "a script needs no bdsim, BDSim() or blockdiagram(): write STEP(...) for bd.STEP(...), "
        + "connect(a, b) for bd.connect(a, b), and experiment(T=5) for bd.compile() and sim.run(bd, T=5)";

    /// <summary>Why a statement that starts with this keyword is refused, or null if it is not.</summary>
    public static string? ForStatement(string keyword, string module) => keyword switch
    {
        "import" or "from" => module switch
        {
            "bdsim" => $"there is no import; {FromBdsim}",
            "numpy" or "math" => "there is no import: np and math are always there, so remove this line",
            _ => "there is no import: np, math and the plugins are always there, and load(\"file.bds\") runs a script",
        },
        "while" => "there is no while; write for i in range(most), and leave the loop with break",
        "class" => "there is no class; keep values in a dict, and make blocks in a function",
        "try" or "except" or "finally" or "raise" => $"there is no {keyword}; test with if, or stop with assert",
        "global" or "nonlocal" =>
            $"there is no {keyword}: return the value, or for memory during a run use FUNCTION(..., persistent=True)",
        "del" or "with" or "yield" => $"there is no {keyword} in scripts",
        _ => null,
    };

    /// <summary>What to add to the message that a name is unknown, or null.</summary>
    public static string? ForName(string name) => name switch
    {
        "bd" or "bdsim" or "sim" or "BDSim" => FromBdsim,
        "numpy" => "write np",
        "true" or "false" => $"write {char.ToUpperInvariant(name[0])}{name[1..]}",
        "null" or "none" => "write None",
        "open" or "eval" or "exec" or "getattr" or "__import__" or "os" or "sys" =>
            "a script cannot reach files, code or the system",
        _ when MathModule.Instance.Find(name) is not null => $"write math.{name}",
        _ when NumpyModule.Instance.Find(name) is not null => $"write np.{name}",
        _ => null,
    };
}
