namespace BdHost.Language.Tests;

public class ImportTests
{
    [Theory]
    [InlineData("import numpy\nprint(numpy.sum([1, 2]))", "3")]
    [InlineData("import math as m, numpy.linalg as la\nprint(la.norm([3, 4]), m.floor(2.5))", "5.0 2")]
    [InlineData("from math import (\n    floor as down,\n    ceil,\n)\nprint(down(1.5), ceil(1.5))", "1 2")]
    [InlineData("from math import *\nprint(sqrt(9))", "3.0")]
    [InlineData("def f():\n    import math as m\n    return m.sqrt(4)\nprint(f())", "2.0")]
    [InlineData("print(__name__, __file__.endswith('m.bds'))", "__main__ True")]
    [InlineData("import kit\nprint(kit.count(), kit.count(), kit.twice(4), kit.parts.bolt)", "1 2 8.0 M6")]
    [InlineData("import kit.parts\nfrom kit import count\nprint(kit.parts.bolt, count(), kit.count())", "M6 1 2")]
    [InlineData("from kit import *\nprint(parts.bolt, twice(1))", "M6 2.0")]
    [InlineData("from kit import GAIN as amplify\nprint(amplify(2))", "<GAIN 'gain.0'>")]
    [InlineData("from kit.parts import washer\nprint(washer)", "no washer")]
    [InlineData("print(np.linalg.halve(3), np.linalg.det([[2]]))", "1.5 2.0")]
    [InlineData("from numpy.linalg import halve\nprint(halve(1))", "0.5")]
    public void Import_reaches_what_is_built_in_and_what_plugins_offer(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("import os", "there is no module 'os'; a model is data")]
    [InlineData("from subprocess import run", "there is no module 'subprocess'")]
    [InlineData("import nunpy", "did you mean numpy?")]
    [InlineData("from kit import twise", "the module kit has no 'twise'; did you mean twice?")]
    [InlineData("import kit\nkit.Script", "has no 'Script'")]
    [InlineData("def f():\n    from math import *", "inside a function")]
    public void Import_reaches_nothing_else(string script, string message) => Assert.Contains(message, Script.Error(script));

    [Fact]
    public void A_modules_warning_has_the_line_of_its_call_and_comes_once()
    {
        Model model = Script.Loader.LoadScript("import kit\nkit.grumble()\nkit.grumble()\nwatch(y=TIME())", "m.bds").Compile();
        Assert.Equal("m.bds:2: warning: this is worn", Assert.Single(model.Warnings).ToString());
    }

    [Fact]
    public void A_script_beside_the_model_runs_once_under_its_own_name()
    {
        using var folder = new Folder();
        folder.Write("book/models/plant.py", "print(__name__)\nK = 3\ndef scaled(x):\n    return K * x");
        folder.Write("book/secret.py", "K = 4");
        string Output(string script)
        {
            var log = new StringWriter();
            new ModelLoader(Script.Catalog) { Log = log }.Load(folder.Write("book/models/kit.py", script));
            return log.ToString();
        }

        Assert.Equal("plant\n6 3 2.0\n", Output(
            "import plant, kit\nfrom book.models.plant import scaled\nK = 9\nprint(scaled(2), plant.K, kit.twice(1))"));
        Assert.Contains("has no 'secret'", Assert.Throws<DiagnosticException>(() => Output("import book.secret")).Message);
    }
}

[ScriptModule("kit", "A module with state.")]
internal sealed class KitModule : ScriptModule
{
    private long _count;

    public override IReadOnlyList<string> ReexportedNames => ["GAIN", "not_from_any_plugin"];

    [Script("twice")]
    public static double Twice(double x) => 2 * x;

    [Script("count")]
    public long Count() => ++_count;

    [Script("grumble")]
    public void Grumble() => Script.Warn("this is worn");
}

[ScriptModule("kit.parts", "A module within a module.")]
internal sealed class PartsModule : ScriptModule
{
    private readonly string _answer = "no";

    [Script("bolt")]
    public static string Bolt => "M6";

    [Script("__getattr__")]
    public string Missing(string name) => $"{_answer} {name}";
}

[ScriptModule("numpy.linalg", "An addition to a built-in module.")]
internal sealed class MoreLinalg : ScriptModule
{
    [Script("halve")]
    public static double Halve(double x) => x / 2;
}
