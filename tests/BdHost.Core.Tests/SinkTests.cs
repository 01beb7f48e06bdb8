using BdHost.Kernel;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class SinkTests
{
    [Theory]
    [InlineData("(0.5 - x) >> STOP()")]
    [InlineData("x >> STOP(lambda u: u < 0.5)")]
    [InlineData("x >> FUNCTION(lambda u: u < 0.5) >> STOP()")]
    public void Stop_locates_its_instant(string stop) =>
        Assert.Equal(Math.Log(2), Run($"x = INTEGRATOR(1)\nx[0] = -x\n{stop}\nwatch(y=x)").Times[^1], 1e-9);

    [Theory]
    [InlineData("+", 0.75)]
    [InlineData("^", 0.75)]
    [InlineData("-", 0.25)]
    [InlineData("v", 0.25)]
    public void An_event_counts_crossings_in_its_direction(string direction, double first) => Run($$"""
        counter = CONSTANT([0, 0]) >> INTEGRATOR([0, 0])
        def count(event, state, which, by):
            state[which][1] += by
        WAVEFORM("sine", phase=-0.25) >> EVENT("{{direction}}", count, [counter], {"by": 2})
        watch(y=counter)
        """).Follows(t => 2 * Math.Floor(t + 1 - first), "y[1]").Follows(_ => 0, "y[0]");

    [Fact]
    public void Watch_names_a_column_after_its_source_and_null_silences_a_warning()
    {
        Model model = Compile("now = TIME()\nnow >> WATCH()\nSTEP() >> NULL()");
        Assert.Equal(["now"], model.Columns);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("CONSTANT(0.5)", "None", "0.5")]
    [InlineData("CONSTANT([1, -0.25])", "'{:.1f}'", "[1.0 -0.2]")]
    [InlineData("CONSTANT([[1], [2]])", "'{:+5.0f}'", "[[   +1] [   +2]]")]
    [InlineData("CONSTANT({'a': 1234.5})", "'{0:.2e} m'", "{'a': 1.23e+03 m}")]
    [InlineData("CONSTANT(0.00001234)", "'{:.3g}'", "1.23e-05")]
    [InlineData("CONSTANT('ready')", "None", "ready")]
    public void Print_writes_a_line_for_each_row(string source, string format, string shown) => Assert.Equal(
        [$"PRINT(p @ t=0.000) {shown}", $"PRINT(p @ t=1.000) {shown}"], LogOf($"{source} >> PRINT({format}, name='p')"));

    [Fact]
    public void A_verbose_transfer_function_prints_its_matrices_once() => Assert.Equal(
        ["g: A = [[-3, -2], [1, 0]], B = [[1], [0]], C = [[5, 7]], D = [[0]]"],
        LogOf("watch(y=TIME() >> LTI_SISO([5, 7], [1, 3, 2], verbose=True, name='g'))"));

    private static string[] LogOf(string script)
    {
        using var log = new StringWriter();
        Compile($"{script}\nexperiment(T=1, dt=1)").Run(new RunOptions { Log = log });
        return log.ToString().Split(Environment.NewLine)[..^1];
    }
}
