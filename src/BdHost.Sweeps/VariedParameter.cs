using BdHost.Kernel;

namespace BdHost.Sweeps;

/// <summary>How the values of a param that a sweep varies stand in its table.</summary>
internal abstract class VariedParameter
{
    public abstract IEnumerable<string> Columns { get; }

    /// <summary>A column for each number of each param.</summary>
    public static VariedParameter[] Of(Sweep sweep) =>
        [.. sweep.Parameters.Zip(sweep.ParametersOf(0), (name, example) => new Elements(name, example))];

    public abstract void Write(Signal value, CsvWriter csv);

    private sealed class Elements(string name, Signal example) : VariedParameter
    {
        public override IEnumerable<string> Columns => example.ColumnNames(name);

        // A value of another shape fails its run, and must not put the row out of line with the header.
        public override void Write(Signal value, CsvWriter csv)
        {
            for (int i = 0; i < example.Count; i++)
            {
                csv.Add(value.Count == example.Count ? value[i].ToDouble() : double.NaN);
            }
        }
    }
}
