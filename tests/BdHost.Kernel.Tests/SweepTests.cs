using System.Runtime.Intrinsics;

namespace BdHost.Kernel.Tests;

public class SweepTests
{
    private static readonly double[] s_rates = [.. Enumerable.Range(1, 50).Select(i => i / 10.0)];

    private readonly Diagram _diagram = Blocks.NewDiagram(new Experiment { EndTime = 2 });

    [Theory]
    [InlineData("rk45")]
    [InlineData("dop853")]
    public void Every_combination_is_run_in_order(string solver)
    {
        (Signal rate, Signal edge) = (_diagram.Param("rate", 1), _diagram.Param("edge", 1));
        PlacedBlock x = _diagram.Integrator(0), lag = _diagram.Zip((u, y) => rate * (u - y));
        (lag[0], lag[1], x[0]) = (_diagram.Step(edge.Scalar) >> _diagram.Hold(new Clock(0.25)), x, lag);
        _diagram.Watch("x", x);

        SweepRow[] rows = [.. new Sweep(_diagram.Compile()) { Experiment = new() { Solver = solver } }.Vary("edge", [0.4, 1.0])
            .Vary("rate", s_rates).Run()];

        Assert.Equal(Enumerable.Range(0, 100), rows.Select(row => (int)row.Run));
        Assert.All(
            rows, row => Assert.Equal(1 - Math.Exp(-s_rates[row.Run % 50] * (row.Run < 50 ? 1.5 : 1)), row.Values[0], 1e-9));
    }

    [Fact]
    public void A_row_depends_on_neither_its_neighbours_nor_the_threads()
    {
        Signal rate = _diagram.Param("rate", 1);
        _diagram.Ode(new double[] { 2, 0 },
            x => Signal.Vector(x[1], Expr.Select(x[1] > 0, -1, -2) * x[1] + Expr.Sin(rate.Scalar * x[0]) - x[0]));
        Model model = _diagram.Compile();
        Sweep On(int threads) => new Sweep(model) { Threads = threads }.Vary("rate", s_rates);

        SweepRow[] together = [.. On(3).Run()];

        Assert.Equal(Vector128.IsHardwareAccelerated, LaneBatch.For(model, new RunOptions(), (_, _) => { }) is not null);
        Assert.All(together, row => Assert.Equal(row.Values, On(1).Run(row.Run, 1).Single().Values));
        Assert.Equal(model.Run()["x[0]"][^1], together[9].Values[0], 1e-7);
    }

    [Fact]
    public void Runs_that_fail_or_turn_out_stiff_do_not_disturb_the_rest()
    {
        Signal rate = _diagram.Param("rate", 1);
        _diagram.Ode(1, x => rate * x * (x - 0.5), name: "growth");

        SweepRow[] rows = [.. new Sweep(_diagram.Compile()).Vary("rate", [-1e12, 5, 0, double.NaN]).Run()];

        Assert.Equal(0.5, rows[0].Values[0], 1e-9);
        Assert.Matches("'growth'.*grows without bound", rows[1].Failure);
        Assert.Equal(1, rows[2].Values[0]);
        Assert.Contains("NaN", rows[3].Failure);
    }

    [Fact]
    public void Summaries_find_peaks_between_steps()
    {
        Signal rate = _diagram.Param("rate", 1);
        _diagram.Watch("y", _diagram.Source(t => t * Expr.Exp(-rate.Scalar * t)));
        Sweep sweep = new Sweep(_diagram.Compile()) { Experiment = new() { MaxStep = 2 } }.Vary("rate", [0.7, 30])
            .Report(Summary.Maximum, "y").Report(Summary.Minimum, "y").Report(Summary.Integral, "y");

        Assert.Equal(["y", "max(y)", "min(y)", "integral(y)"], sweep.Columns);
        Assert.All(sweep.Run(), row =>
        {
            double a = row.Parameters[0].Scalar.ToDouble();
            Assert.Equal(1 / (a * Math.E), row.Values[1], 1e-12);
            Assert.Equal(0, row.Values[2]);
            Assert.Equal((1 - (1 + 2 * a) * Math.Exp(-2 * a)) / (a * a), row.Values[3], 1e-11);
        });
    }

    [Fact]
    public void Samples_have_their_distribution_and_follow_their_seed()
    {
        (Signal a, Signal b) = (_diagram.Param("a", 0), _diagram.Param("b", 0));
        _diagram.Watch("y", _diagram.Source(_ => Signal.Concatenate(a, b)));
        Model model = _diagram.Compile();
        IReadOnlyList<double>[] Draw(long seed) => [.. new Sweep(model) { SampleCount = 4000, Seed = seed }
            .Sample("a", Distribution.Normal(3, 2)).Sample("b", Distribution.Uniform(-1, 1)).Run().Select(row => row.Values)];

        IReadOnlyList<double>[] rows = Draw(7);

        Assert.Equal(3, rows.Average(row => row[0]), 0.1);
        Assert.Equal(4, rows.Average(row => (row[0] - 3) * (row[0] - 3)), 0.3);
        Assert.Equal(1 / 3.0, rows.Average(row => row[1] * row[1]), 0.02);
        Assert.Equal(0, rows.Average(row => (row[0] - 3) * row[1]), 0.06);
        Assert.Equal(rows[17], Draw(7)[17]);
        Assert.NotEqual(rows[17], Draw(8)[17]);
    }
}
