namespace BdHost.Kernel.Tests;

public class FailureTests
{
    private readonly Diagram _diagram = Blocks.NewDiagram(new Experiment { EndTime = 2, OutputInterval = 0.25 });

    [Fact]
    public void A_NaN_on_its_way_to_a_state_names_the_block_that_made_it()
    {
        Plug area = _diagram.Source(t => 1 - t) >> _diagram.Map(u => u.Map(Expr.Sqrt), "root") >> _diagram.Map(
            u => 2 * u) >> _diagram.Integrator(0);
        Assert.Matches("'root'.*t = 1.*NaN from sqrt.*the state 'x'", area.Failure());
    }

    [Fact]
    public void A_NaN_made_from_constants_names_its_block_too()
    {
        Plug output = _diagram.Source(_ => -1) >> _diagram.Map(u => u.Map(Expr.Log), "log") >> _diagram.Map(u => u + 1);
        Assert.Contains("'log'", output.Failure());
    }

    [Fact]
    public void A_NaN_that_nothing_uses_is_harmless() =>
        Assert.Equal(1, _diagram.Source(t => Expr.Select(t > 1, 1, Expr.Sqrt(1 - t))).Final());

    [Fact]
    public void A_singular_matrix_is_given_as_the_reason() =>
        Assert.Contains("t = 1, the matrix is singular",
            _diagram.Source(t => LinearAlgebra.Inverse(Signal.Matrix([1, 1], [1, t]))).Failure());

    [Fact]
    public void A_blow_up_names_its_state_and_keeps_the_rows_so_far()
    {
        _diagram.Ode(1, x => -x, name: "calm");
        _diagram.Ode(1.1, x => x * x, name: "wild");
        var results = new Results();

        var failure =
            Assert.Throws<DiagnosticException>(() => _diagram.Compile().Start(new RunOptions { Rows = results }).Finish());

        Assert.Matches("'wild'.*t = 0.909.*grows without bound", failure.Message);
        Assert.Equal([0, 0.25, 0.5, 0.75], results.Times);
    }

    [Fact]
    public void Code_that_throws_is_reported_with_its_block_plugin_and_time() => Assert.Matches(
        @"'device'.*at t = .*plugin 'BdHost.Kernel.Tests' threw IOException: unplugged",
        _diagram.Source(t => new Unplugged().Apply([t], 1)[0], "device").Failure());

    [Fact]
    public void A_broken_requirement_gives_its_message() =>
        Assert.Contains(
            "too big", _diagram.Ode(1, x => x, (block, x) => block.Require(() => x.Value.Scalar < 2, "too big")).Failure());

    [Fact]
    public void A_clock_that_would_take_for_ever_earns_a_warning()
    {
        _ = _diagram.Source(t => t) >> _diagram.Hold(new Clock(1e-11));
        List<Diagnostic> warnings = [];

        _diagram.Compile().Start(new RunOptions { Warn = warnings.Add }).AdvanceTo(1e-9);

        Assert.Contains("ticks about 2e+11 times", Assert.Single(warnings).Message);
    }

    [Fact]
    public void Equations_past_the_limit_are_refused_by_block() => Assert.Matches(
        "'huge'.*past the limit of 5000000 operations",
        _diagram.Source(t => new Unplugged().Apply(Signal.Vector(10_000_010, _ => t).Elements, 1)[0], "huge").Failure());

    [Fact]
    public void A_run_that_crawls_says_where_the_chatter_is()
    {
        _diagram.Ode(1, x => -x, name: "calm");

        // A force that jumps at a point of the plane has no boundary to slide along.
        _diagram.Ode(new[] { 0.01, 0.02 }, x => 0.3 - x / Expr.Sqrt(x[0] * x[0] + x[1] * x[1]), name: "stuck");
        using var cancellation = new CancellationTokenSource();
        Diagnostic? warning = null;
        Simulation run = _diagram.Compile().Start(new RunOptions
        {
            Experiment = new() { AbsoluteTolerance = 1e-10 },
            Warn = given =>
            {
                warning = given;
                cancellation.Cancel();
            },
        });

        Assert.Throws<OperationCanceledException>(() => run.Finish(cancellation.Token));
        Assert.Equal("stuck", warning?.Block);
    }

    [Theory]
    [InlineData(-1, 0.1, "before the start")]
    [InlineData(1, 0, "dt must be above zero")]
    [InlineData(1e9, 1e-9, "more rows than the limit")]
    [InlineData(double.NaN, 1, "finite")]
    public void Bad_settings_are_refused(double end, double interval, string expected) => Assert.Contains(
        expected,
        Assert.Throws<ModelException>(() => _diagram.Compile()
            .Start(new RunOptions { Experiment = new() { EndTime = end, OutputInterval = interval } })).Message);

    private sealed class Unplugged : OpaqueFunction
    {
        public override void Evaluate(OpaqueCall arguments) =>
            arguments.Outputs[0] = arguments.Inputs[0] < 1 ? 0 : throw new IOException("unplugged");
    }
}
