using BdHost.Kernel;
using BenchmarkDotNet.Attributes;

namespace BdHost.Benchmarks;

/// <summary>Many short runs of Van der Pol's oscillator, on every core.</summary>
public class SweepBenchmarks
{
    private const int Runs = 400_000;

    private readonly Sweep _sweep = new Sweep(Models.Compile("oscillator"))
        .Vary("mu", Enumerable.Range(0, Runs).Select(i => 0.5 + 1.5 * i / (Runs - 1)).ToArray());

    [Benchmark]
    public double MeanFinalPosition() => _sweep.Run().Average(row => row.Values[0]);
}
