using BdHost.Kernel;
using BenchmarkDotNet.Attributes;

namespace BdHost.Benchmarks;

/// <summary>One run of a compiled model. What it allocates is its buffers, whatever the number of steps.</summary>
public class RunBenchmarks
{
    private Model _model = null!;

    [Params("lorenz", "servo", "chain 1000", "chain 10000", "brusselator 500", "ball", "deadtime", "dense 200", "relays")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Compile() => _model = Models.Compile(Name);

    [Benchmark]
    public Results Run() => _model.Run();
}
