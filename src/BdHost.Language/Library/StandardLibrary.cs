namespace BdHost.Language;

/// <summary>The built-in functions, modules and methods, as the interpreter reaches them.</summary>
internal sealed class StandardLibrary : ILibrary
{
    private const string FromBdsim = "a script needs no bdsim, BDSim() or blockdiagram(): write STEP(...) for bd.STEP(...), "
        + "connect(a, b) for bd.connect(a, b), and experiment(T=5) for bd.compile() and sim.run(bd, T=5)";

    public static StandardLibrary Instance { get; } = new();

    public IEnumerable<string> Names => Builtins.Names;

    public object? Find(string name) => Builtins.Find(name);

    public Module? MethodsOf(object? owner) => Methods.Of(owner);

    public string? AdviseOn(string name) => name switch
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
