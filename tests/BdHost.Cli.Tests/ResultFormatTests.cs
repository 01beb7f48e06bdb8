using System.Diagnostics;

namespace BdHost.Cli.Tests;

/// <summary>SciPy and openpyxl are the judges of the files.</summary>
public sealed class ResultFormatTests : ShellSandbox
{
    private const string Model = """
        t = TIME()
        watch(y=t / 3, v=t >> FUNCTION(lambda t: np.array([t, 7])), R=t >> FUNCTION(lambda t: np.array([[t, 2, 3], [4, 5, 6]])))
        t >> GAIN(2, name="=1+é") >> WATCH()
        experiment(T=1, dt=0.5)

        """;

    // The first Python on PATH need not be the one that the packages were installed for.
    private static readonly string? s_python = InstalledPrograms.Named("python3").FirstOrDefault(HasLibraries);

    [PythonFact]
    public void SciPyFindsAVariableForEachSignal()
    {
        Bdhost("run", Write("m.bds", Model), "--out", At("out.mat"));

        Python("""
            from scipy.io import loadmat
            m = loadmat("out.mat", simplify_cells=True)
            assert m["t"].tolist() == [0, 0.5, 1] and m["y"][2] == 1 / 3 and m["x_1_"][2] == 2, m
            assert m["v"][1].tolist() == [0.5, 7] and m["R"][1].tolist() == [[0.5, 2, 3], [4, 5, 6]], m
            assert list(m["columns"][[0, 3, -1]]) == ["t", "v[1]", "=1+\u00e9"], m
            """);
    }

    [PythonFact]
    public void AWorkbookKeepsNamesAsTextAndNumbersWhole()
    {
        Bdhost("run", Write("m.bds", Model), "--out", At("out.xlsx"));

        Python("""
            from openpyxl import load_workbook
            rows = list(load_workbook("out.xlsx").active.rows)
            assert (rows[0][-1].value, rows[0][-1].data_type) == ("=1+\u00e9", "s"), rows[0][-1]
            assert len(rows) == 4 and [cell.value for cell in rows[3][:4]] == [1, 1 / 3, 1, 7], rows
            """);
    }

    [PythonFact]
    public void ASweepKeepsItsStatusAsText()
    {
        string model = Write("m.bds", "k = param(1.0)\nwatch(y=CONSTANT(k) >> FUNCTION(lambda k: np.log(k)))");
        Bdhost("sweep", model, "--vary", "k=[1, -1]", "--out", At("out.mat"));
        Bdhost("sweep", model, "--vary", "k=[1, -1]", "--out", At("out.xlsx"));

        Python("""
            from math import isnan
            from openpyxl import load_workbook
            from scipy.io import loadmat
            m = loadmat("out.mat", simplify_cells=True)
            assert m["y"][0] == 0 and isnan(m["y"][1]) and m["status"][0] == "ok", m
            rows = list(load_workbook("out.xlsx").active.values)
            assert rows[1:] == [(0, 1, 0, "ok"), (1, -1, None, m["status"][1])], rows
            """);
    }

    [Theory]
    [InlineData("out.mat")]
    [InlineData("out.xlsx")]
    public void ResultsPlayBackAsTheyWere(string file)
    {
        Bdhost("run", Write("m.bds", Model), "--out", At(file));

        Assert.Equal(Run(Model).Rows, Run($"watch(all=TRAJECTORY('{file}', kind='previous'))\nexperiment(T=1, dt=0.5)").Rows);
    }

    [Fact]
    public void TheShellSavesResultsAndAReport()
    {
        Outcome shell = Pipe(Lag + $"""
            first = run(T=0.5)
            run(T=1)
            save({Quoted("last.csv")})
            save({Quoted("last.csv")})
            save({Quoted("first.csv")}, results=first)
            save({Quoted("last.html")})
            """);

        Assert.True(shell.Status == 0, shell.Error);
        AssertNear([1, 1 - Math.Exp(-2)], Outcome.Parse(File.ReadAllText(At("last.csv")))[^1]);
        AssertNear([0.5, 1 - Math.Exp(-1)], Outcome.Parse(File.ReadAllText(At("first.csv")))[^1]);
        Assert.Contains("INTEGRATOR", File.ReadAllText(At("last.html")));
    }

    [Theory]
    [InlineData("", "", "overwrite=True")]
    [InlineData("u = TRAJECTORY(LOG)", ", overwrite=True", "this session reads")]
    public void TheShellLeavesOtherFilesAlone(string more, string keyword, string cause)
    {
        Write("log.csv", "t,u\n0,1\n");
        Outcome shell = Pipe($"{Lag}{more}\nrun()\nsave(LOG{keyword})".Replace("LOG", Quoted("log.csv")));

        Assert.Contains(cause, shell.Error);
        Assert.Equal("t,u\n0,1\n", File.ReadAllText(At("log.csv")));
    }

    private void Python(string script)
    {
        var start = new ProcessStartInfo(s_python!, [Write("check.py", script)])
        {
            WorkingDirectory = Root,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        string complaint = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, complaint);
    }

    private static bool HasLibraries(string python)
    {
        const string Probe = "from importlib.util import find_spec; assert find_spec('scipy') and find_spec('openpyxl')";
        using Process process = Process.Start(new ProcessStartInfo(python, ["-c", Probe]) { RedirectStandardError = true })!;
        process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0;
    }

    private sealed class PythonFactAttribute : FactAttribute
    {
        public PythonFactAttribute() => Skip = s_python is null ? "This needs Python 3 with SciPy and openpyxl" : null;
    }
}
