namespace BdHost.Kernel.Tests;

/// <summary>A block defined in place, so that the kernel is tested without any plugin.</summary>
internal sealed class Custom(Action<BlockBuilder> define) : Block
{
    protected internal override void Define(BlockBuilder block) => define(block);
}

internal static class Blocks
{
    public static Diagram NewDiagram(Experiment? experiment = null) =>
        new(new Catalog())
        {
            Experiment = new Experiment { RelativeTolerance = 1e-10, AbsoluteTolerance = 1e-12 }.With(
            experiment)
        };

    public static PlacedBlock Define(this Diagram diagram, string name, Action<BlockBuilder> define) =>
        diagram.Add(new Custom(define), name);

    public static PlacedBlock Source(this Diagram diagram, Func<Expr, Signal> ofTime, string name = "source") =>
        diagram.Define(name, block => block.Output(() => ofTime(block.Time)));

    public static PlacedBlock Step(this Diagram diagram, Expr time) =>
        diagram.Define("step", block =>
        {
            Expr passed = block.InstantsPassed(time);
            block.Output(() => passed);
        });

    public static PlacedBlock Map(this Diagram diagram, Func<Signal, Signal> function, string name = "map") =>
        diagram.Define(name, block =>
        {
            Input u = block.Input();
            block.Output(() => function(u.Value));
        });

    public static PlacedBlock Zip(this Diagram diagram, Func<Signal, Signal, Signal> function, string name = "zip") =>
        diagram.Define(name, block =>
        {
            Input[] u = block.Inputs(2);
            block.Output(() => function(u[0].Value, u[1].Value));
        });

    public static PlacedBlock Integrator(this Diagram diagram, Signal initial, string name = "x") =>
        diagram.Define(name, block =>
        {
            Input u = block.Input();
            ContinuousState x = block.State("x", initial);
            x.Derivative(() => u.Value);
            block.Output(() => x.Value);
        });

    public static PlacedBlock Ode(
        this Diagram diagram, Signal initial, Func<Signal, Signal> rate, Action<BlockBuilder, ContinuousState>? more = null,
        string name = "x") =>
        diagram.Define(name, block =>
        {
            ContinuousState x = block.State("x", initial);
            x.Derivative(() => rate(x.Value));
            block.Output(() => x.Value);
            more?.Invoke(block, x);
        });

    public static PlacedBlock Hold(this Diagram diagram, Clock clock) =>
        diagram.Define("hold", block =>
        {
            Input u = block.Input();
            SampledState x = block.SampledState("x", 0, clock);
            x.Next(() => u.Value);
            block.Output(() => x.Value);
        });

    public static PlacedBlock Latch(this Diagram diagram, Clock clock) =>
        diagram.Define("latch", block =>
        {
            Input u = block.Input();
            block.Output(block.Latch(clock, () => u.Value));
        });

    public static PlacedBlock Delay(this Diagram diagram, double delay, double initial) =>
        diagram.Define("delay", block =>
        {
            Input u = block.Input();
            Signal delayed = block.Delayed(() => u.Value, delay, initial);
            block.Output(() => delayed);
        });

    public static PlacedBlock Counter(this Diagram diagram, Crossing direction) =>
        diagram.Define("counter", block =>
        {
            Input u = block.Input();
            HeldState count = block.HeldState("count", 0);
            block.OnCrossing(() => u.Value, direction, update => update[count] += 1);
            block.Output(() => count.Value);
        });

    public static PlacedBlock Subsystem(this Diagram diagram, Diagram inner, string name) =>
        diagram.Define(name, block => block.Subsystem(inner));

    public static Results Run(this Plug output)
    {
        output.Block.Diagram.Watch("y", output);
        return output.Block.Diagram.Compile().Run();
    }

    public static double Final(this Plug output) => output.Run()["y"][^1];

    public static string Failure(this Plug output) => Assert.Throws<DiagnosticException>(() => output.Run()).Message;
}
