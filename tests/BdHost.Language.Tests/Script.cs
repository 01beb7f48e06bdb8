global using BdHost.Kernel;
using BdHost.Blocks.Core;

namespace BdHost.Language.Tests;

/// <summary>Short ways to run scripts.</summary>
internal static class Script
{
    public static Catalog Catalog { get; } = new(new CorePlugin(), new ToolsPlugin());

    public static ModelLoader Loader { get; } = new(Catalog);

    public static string Sample(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Scripts", name));

    public static string Output(string text)
    {
        var log = new StringWriter();
        new ModelLoader(Catalog) { Log = log }.LoadScript(text, "m.bds");
        return log.ToString().TrimEnd('\n');
    }

    /// <summary>Why the script cannot be loaded or compiled.</summary>
    public static string Error(string text) =>
        Assert.Throws<DiagnosticException>(() => Loader.LoadScript(text, "m.bds").Compile()).Message;

    public static double Final(Diagram diagram, string column = "y") => diagram.Compile().Run()[column][^1];

    public static double Final(string text, string column = "y") => Final(Loader.LoadScript(text), column);

    /// <summary>The function <c>f</c> that a script defines.</summary>
    public static ModelFunction Function(string text)
    {
        var session = new Session(Catalog, TextWriter.Null);
        session.Execute(text);
        using Execution execution = Execution.Begin();
        return (ModelFunction)Boundary.Export(session.Peek("f"))!;
    }

    /// <summary>Traces <c>f</c> once on a symbol, and gives the formula's values at a point.</summary>
    public static Func<double, double[]> Trace(string text)
    {
        Signal symbol = Expr.Symbol();
        Signal formula = Function(text).Evaluate(symbol);
        return at => Symbolic.Substitute(formula, symbol, at).ToArray();
    }
}

/// <summary>A folder of files that lasts for one test.</summary>
internal sealed class Folder : IDisposable
{
    private readonly DirectoryInfo _directory = Directory.CreateTempSubdirectory("bdhost ü ");

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        string path = Path.Combine(_directory.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public void Dispose() => _directory.Delete(recursive: true);
}
