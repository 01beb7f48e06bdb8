using BdHost.Kernel;

namespace BdHost.Testing;

/// <summary>A block's outputs through a run.</summary>
public sealed class BlockResponse
{
    private readonly Results _results;
    private readonly int[] _widths;

    internal BlockResponse(Results results, int[] widths)
    {
        _results = results;
        _widths = widths;
    }

    /// <summary>The time of each row.</summary>
    public IReadOnlyList<double> Times => _results.Times;

    /// <summary>One number of an output, at each of <see cref="Times"/>.</summary>
    /// <param name="port">The output.</param>
    /// <param name="element">Which of its numbers, counting row by row.</param>
    public IReadOnlyList<double> Output(int port = 0, int element = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)port, (uint)_widths.Length, nameof(port));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)element, (uint)_widths[port], nameof(element));
        return _results[_results.Columns[_widths.Take(port).Sum() + element]];
    }

    /// <summary>The last value of <see cref="Output"/>.</summary>
    public double Final(int port = 0, int element = 0) => Output(port, element)[^1];
}
