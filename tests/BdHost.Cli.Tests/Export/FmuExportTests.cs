using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace BdHost.Cli.Tests;

public sealed class FmuExportTests : ExportSandbox
{
    [Fact]
    public void TheDescriptionGivesEachOutputsFeedthroughAndKeepsItsName()
    {
        XElement description = Unpack("fmu", """
            K = param([1, 2])
            u = INPORT(2)
            y = OUTPORT(2, inames=["<lag> & \"co\"", "time"])
            y[0] = u[0] >> LTI_SISO(1, [1, 1])
            y[1] = K[1] * u[1] >> LTI_SISO_S(clock(0.1), [1, 0], [1, 0.5])
            experiment(T=3, dt=0.5)
            """);
        string[] names = [.. description.Descendants("Float64").Select(variable => (string)variable.Attribute("name")!)];
        IEnumerable<string> Dependencies(string kind) => description.Descendants(kind).Select(unknown => string.Join(' ',
            ((string)unknown.Attribute("dependencies")!).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(reference => names[int.Parse(reference, CultureInfo.InvariantCulture)])));

        Assert.Equal(["time_time", "u0", "u1", "K[0]", "K[1]", "<lag> & \"co\"", "time"], names[..7]);
        Assert.Equal([names[7], "u1"], Dependencies("Output"));
        Assert.Equal([$"u0 {names[7]}"], Dependencies("ContinuousStateDerivative"));
        Assert.Equal(["", "u1 K[1]"], Dependencies("InitialUnknown").Take(2));
        Assert.Equal(
            """<DefaultExperiment startTime="0" stopTime="3" stepSize="0.5" />""", $"{description.Element("DefaultExperiment")}");
    }

    [CompilerFact]
    public void CoSimulationCanGoBackToASavedStateAndRefusesIllegalCalls()
    {
        Unpack("fmu", Ball);

        Outcome run = DriveSource("""
            const fmi3ValueReference e = 1, h = 2;
            double value = 0.5, reached;
            bool flag;
            void *saved = NULL, *f = fmi3InstantiateCoSimulation("", TOKEN, "", 0, 0, 0, 0, NULL, 0, NULL, NULL, NULL);
            ROW(fmi3DoStep(f, 0, 1, 0, &flag, &flag, &flag, &reached), !fmi3InstantiateModelExchange("", "x", "", 0, 0, 0, 0));
            fmi3EnterInitializationMode(f, 0, 0, 10, 0, 0);
            fmi3ExitInitializationMode(f);
            fmi3DoStep(f, 10, 0.5, 0, &flag, &flag, &flag, &reached);
            fmi3GetFMUState(f, &saved);
            fmi3SetFloat64(f, &e, 1, &value, 1);
            for (int i = 0; i < 2; i++) {
                fmi3DoStep(f, 10.5, 1, 0, &flag, &flag, &flag, &reached);
                fmi3GetFloat64(f, &h, 1, &value, 1);
                ROW(reached, value);
                fmi3SetFMUState(f, saved);
            }
            ROW(fmi3SetFloat64(f, &h, 1, &value, 1), 0);
            """);

        const double Error = 3;
        AssertClose([[Error, 1], [11.5, 1.25], [11.5, 2.75], [Error, 0]], run.Rows, 1e-10);
    }

    [CompilerFact]
    public void AnImportersRoundingCostsAClockNoTick()
    {
        Unpack("fmu2", "watch(ticks=CONSTANT(10) >> INTEGRATOR_S(clock(0.1)))");

        Outcome run = DriveSource("""
            const fmi2ValueReference ticks = 1;
            double t = 0, value, worst = 0;
            void *f = fmi2Instantiate("", fmi2CoSimulation, TOKEN, "", NULL, 0, 0);
            fmi2EnterInitializationMode(f);
            fmi2ExitInitializationMode(f);
            for (int k = 1; k <= 5000; k++, t += 0.1) {
                fmi2DoStep(f, t, 0.1, 1);
                fmi2GetReal(f, &ticks, 1, &value);
                worst = fmax(worst, fabs(value - k));
            }
            ROW(worst, value);
            """);

        AssertClose([[0, 5000]], run.Rows, 1e-9);
    }

    [CompilerTheory]
    [InlineData("fmu")]
    [InlineData("fmu2")]
    public void ImportedAgainItBouncesAndStepsOverNoPulse(string format)
    {
        Unpack(format, $"""
            {Ball}
            watch(area=TIME() >> FUNCTION(lambda t: 1000 if t % 1 > 0.3 and t % 1 < 0.301 else 0) >> INTEGRATOR())
            watch(ticks=CONSTANT(2) >> INTEGRATOR_S(clock(0.5)))
            experiment(T=2.7, dt=0.9)
            """);

        Outcome run = Bdhost("run", At("plant.fmu"), "--allow-native", "--out", "-", "--no-plots");

        AssertClose([[0, 5, 0, 0, 0], [0.9, 0.95, -9, 1, 1], [1.8, 3.2, 0, 2, 3], [2.7, 0.59, 5.4, 3, 5]], run.Rows, 1e-4);
    }

    [CompilerFact]
    public void ASwitchThatWouldSlideDoesNotHoldUpTheImporter()
    {
        Unpack("fmu", Sliding);

        Outcome run = Bdhost("run", At("plant.fmu"), "--allow-native", "--out", "-", "--no-plots");

        AssertClose([[0, 1], [0.5, 0.25], [1, 0], [1.5, 0], [2, 0]], run.Rows, 2e-4);
        Assert.Contains("block 'relay' (SWITCH): it chatters", run.Error);
    }

    [CompilerFact]
    public void ADelayKeepsItsPastUnderTheImportersSolver()
    {
        Unpack("fmu", DelayedLoop);

        AssertClose(DelayedLoopRows, Bdhost("run", At("plant.fmu"), "--allow-native", "--out", "-", "--no-plots").Rows, 1e-5);
    }

    [Fact]
    public void WithoutACompilerItHasSourcesAndSaysWhatItLacks()
    {
        string model = Write("plant.bds", Ball);
        var start = new ProcessStartInfo("dotnet",
            [Path.Combine(ProgramFolder, "bdhost.dll"), "export", model, "--to", "fmu", "--out", At("plant.fmu")])
        {
            Environment = { ["CC"] = At("no-compiler"), ["BDHOST_CONFIG"] = At("user") },
            RedirectStandardError = true,
        };

        using var export = Process.Start(start)!;

        Assert.Contains("has sources but no binary", export.StandardError.ReadToEnd());
        using ZipArchive archive = ZipFile.OpenRead(At("plant.fmu"));
        Assert.Equal(
            ["modelDescription.xml", "sources/plant.h", "sources/plant.c", "sources/buildDescription.xml"],
            archive.Entries.Select(entry => entry.FullName));
    }

    private XElement Unpack(string format, string script)
    {
        Succeed(Bdhost("export", Write("plant.bds", script), "--to", format, "--out", At("plant.fmu")));
        ZipFile.ExtractToDirectory(At("plant.fmu"), At("fmu"));
        return XElement.Load(At("fmu/modelDescription.xml"));
    }

    private Outcome DriveSource(string body) =>
        Drive("fmu/sources/plant.c", body, "-I", Repository.At("plugins/BdHost.Export/Templates"));
}
