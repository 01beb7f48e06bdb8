namespace BdHost.Language;

/// <summary>The built-in functions, modules and methods, as the interpreter reaches them.</summary>
internal sealed class StandardLibrary : ILibrary
{
    public static StandardLibrary Instance { get; } = new();

    public IEnumerable<string> Names => Builtins.Names;

    public object? Find(string name) => Builtins.Find(name);

    public Module? FindModule(string name) => name switch
    {
        "numpy" => NumpyModule.Instance,
        "math" => MathModule.Instance,
        _ => null,
    };

    public string ImportNameOf(Module module) =>
        module.Description.Split('.') is ["np", .. var rest] ? string.Join('.', ["numpy", .. rest]) : module.Description;

    public Module? MethodsOf(object? owner) => Methods.Of(owner);

    public string? AdviseOn(string name) => name switch
    {
        "bd" or "sim" => "write STEP(...) for bd.STEP(...), or begin as bdsim's scripts do: import bdsim, sim = bdsim.BDSim(), "
            + "bd = sim.blockdiagram()",
        "bdsim" or "BDSim" => "import it first, as in Python",
        "numpy" => "write np",
        "true" or "false" => $"write {char.ToUpperInvariant(name[0])}{name[1..]}",
        "null" or "none" => "write None",
        "open" or "eval" or "exec" or "getattr" or "__import__" or "os" or "sys" =>
            "a script cannot reach files, code or the system",
        _ when Kernel.MatlabSolvers.Nearest(name) is { } solver =>
            $"build the equations as blocks or as a SYSTEM, and choose the method with experiment(solver=\"{solver}\")",
        "disp" or "fprintf" => "write print",
        "length" or "numel" => "write len",
        "size" => "write x.shape",
        "end" => "indentation ends a block, and x[-1] is the last element",
        "clear" or "clc" => "a script starts afresh, and in the shell reset() does",
        "inv" or "pinv" or "det" or "norm" => $"write np.linalg.{name}",
        _ when MathModule.Instance.Find(name) is not null => $"write math.{name}",
        _ when NumpyModule.Instance.Find(name) is not null => $"write np.{name}",
        _ => null,
    };
}
