using BdHost.Kernel;
using static BdHost.Core.Tests.Scripts;

namespace BdHost.Core.Tests;

public class ScopeTests
{
    [Fact]
    public void A_scope_has_an_input_for_each_label_and_honours_its_options()
    {
        Figure figure = FigureOf("""
            v >> INDEX([0, 1]) >> DEMUX(2) >> SCOPE(labels=["a", "b"], styles=["r--", {"linewidth": 3}], stairs=True,
                                                    scale=[-1, 9], grid=False, title="T", loc="lower left")
            """);
        Assert.Equal(["a", "b"], figure.Curves.Select(curve => curve.Label));
        Assert.Equal(CurveStyle.Parse("r--") with { Stairs = true }, figure.Curves[0].Style);
        Assert.Equal(((-1, 9), false, "T", "lower left"), (figure.YRange, figure.ShowGrid, figure.Title, figure.LegendLocation));
        Assert.Equal(8, figure.Curves[1].Y[^1]);
    }

    [Theory]
    [InlineData("SCOPE()", "v[0]", "v[1]", "v[2]")]
    [InlineData("SCOPE(labels=['p'])", "p[0]", "p[1]", "p[2]")]
    [InlineData("SCOPE(vector=[2, 0])", "v[2]", "v[0]")]
    [InlineData("SCOPE(vector=3, labels=list('XYZ'))", "X", "Y", "Z")]
    [InlineData("FUNCTION(lambda u: {'a': u[0], 'b': u[1:]}, name='d') >> SCOPE()", "d.a", "d.b[0]", "d.b[1]")]
    public void Each_element_is_a_labelled_curve(string scope, params string[] labels) =>
        Assert.Equal(labels, FigureOf($"v >> {scope}").Curves.Select(curve => curve.Label));

    [Fact]
    public void A_vector_of_three_is_red_green_and_blue() =>
        Assert.Equal("rgb".Select(letter => CurveStyle.Parse($"{letter}")),
            FigureOf("v >> SCOPE(vector=3)").Curves.Select(curve => curve.Style));

    [Theory]
    [InlineData("SCOPEXY1([2, 0], scale=[0, 1, 2, 3], labels=['p', 'q'])")]
    [InlineData("INDEX([2, 0]) >> DEMUX(2) >> SCOPEXY(None, [0, 1, 2, 3], 'equal', ['p', 'q'])")]
    public void A_plane_scope_plots_one_signal_against_another(string scope)
    {
        Figure figure = FigureOf($"v >> {scope}");
        Assert.Equal((12, 4), (figure.Curves[0].X[^1], figure.Curves[0].Y[^1]));
        Assert.Equal(
            ((0, 1), (2, 3), "p", "q", true), (figure.XRange, figure.YRange, figure.XLabel, figure.YLabel, figure.EqualScales));
    }

    [Theory]
    [InlineData("False", "a", "b")]
    [InlineData("True", "b")]
    public void Scopes_give_the_results_when_nothing_is_watched(string watch, params string[] columns) =>
        Assert.Equal(columns, Compile($"a = TIME()\nb = STEP()\na >> SCOPE()\nb >> SCOPE(watch={watch})").Columns);

    private static Figure FigureOf(string script)
    {
        Simulation run = Compile($"v = TIME() * np.array([1, 2, 3])\n{script}").Start(new RunOptions { RecordFigures = true });
        run.Finish();
        return Assert.Single(run.Figures()).Figure;
    }
}
