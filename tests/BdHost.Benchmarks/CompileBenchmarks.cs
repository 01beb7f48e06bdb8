using BdHost.Kernel;
using BenchmarkDotNet.Attributes;

namespace BdHost.Benchmarks;

/// <summary>From a script to machine code, which should cost in proportion to the size.</summary>
public class CompileBenchmarks
{
    [Params(1000, 10000)]
    public int Masses { get; set; }

    [Benchmark]
    public Simulation LoadAndCompile() => Models.Compile($"chain {Masses}").Start();
}
