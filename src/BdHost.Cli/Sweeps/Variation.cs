using System.Globalization;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Cli;

/// <summary>A param that a sweep varies: the values that it takes, and its columns.</summary>
internal abstract class Variation(string name) : VariedParameter
{
    public string Name { get; } = name;

    public override IEnumerable<string> Columns => [Name];

    /// <summary>The values that are text, and so may name files.</summary>
    public virtual IEnumerable<string> Texts => [];

    /// <summary>A grid, from the value of a <c>--vary</c> expression. A value that is no sequence is a grid of one.</summary>
    public static Variation Grid(string name, object? value)
    {
        if (value is Signal { IsArray: true, IsBoolean: false, Shape.Rank: 1, Count: > 0 } vector)
        {
            return new Numbers(name, vector.ToArray());
        }

        IReadOnlyList<object?> items = value switch
        {
            Signal { IsArray: true, Shape.Rank: 1 } flags => [.. flags.ToArray().Select(flag => (object)(flag != 0))],
            Signal { IsArray: true, Shape.Rank: 2 } matrix =>
                [.. matrix.ToArray().Chunk(Math.Max(matrix.Shape.Columns, 1)).Select(row => (Signal)row)],
            IReadOnlyList<object?> list => list,
            _ => [value],
        };
        return items.Count == 0 ? throw new ModelException("there are no values")
            : items.All(item => item is long or double)
                ? new Numbers(name, [.. items.Select(item => Convert.ToDouble(item, CultureInfo.InvariantCulture))])
                : new Values(name, items);
    }

    public static Variation Random(string name, Distribution distribution, long seed) => new Draws(name, distribution, seed);

    public abstract void AddTo(Sweep sweep);

    /// <summary>One of the values, as a script takes it; <paramref name="share"/> is from 0 for the first to 1.</summary>
    public abstract object? Example(double share);

    /// <summary>A value of the sweep's, as a script takes it.</summary>
    public virtual object? ToScript(Signal value) => value;

    public override void Write(Signal value, CsvWriter csv) => csv.Add(value[0].ToDouble());

    private sealed class Numbers(string name, double[] numbers) : Variation(name)
    {
        public override void AddTo(Sweep sweep) => sweep.Vary(Name, numbers);

        public override object Example(double share) => numbers[(int)(share * (numbers.Length - 1))];
    }

    private sealed class Draws(string name, Distribution distribution, long seed) : Variation(name)
    {
        /// <summary>Examples come from this many of the first runs.</summary>
        private const int ExampleRuns = 100;

        public override void AddTo(Sweep sweep) => sweep.Sample(Name, distribution);

        public override object Example(double share) => distribution.Draw(seed, Name, (long)(share * ExampleRuns));
    }

    /// <summary>Values of any kind. Arrays of one shape have a column for each element; all else is spelled in one.</summary>
    private sealed class Values : Variation
    {
        private readonly Signal[] _signals;
        private readonly Dictionary<Signal, object?> _originals = new(ReferenceEqualityComparer.Instance);
        private readonly bool _areAlike;

        public Values(string name, IReadOnlyList<object?> items) : base(name)
        {
            _signals = [.. items.Select((item, place) => AsNumbers(item) ?? new Token(place))];
            _areAlike = Array.TrueForAll(_signals, signal => signal is not Token && signal.IsLike(_signals[0]));
            foreach ((Signal signal, object? item) in _signals.Zip(items))
            {
                _originals[signal] = item;
            }
        }

        public override IEnumerable<string> Columns => _areAlike ? _signals[0].ColumnNames(Name) : [Name];

        public override IEnumerable<string> Texts => _originals.Values.OfType<string>();

        public override void AddTo(Sweep sweep) => sweep.Vary(Name, _signals);

        public override object? Example(double share) => ToScript(_signals[(int)(share * (_signals.Length - 1))]);

        public override object? ToScript(Signal value) => _originals[value];

        public override void Write(Signal value, CsvWriter csv)
        {
            if (_areAlike || value.Shape.Rank == 0)
            {
                Array.ForEach(value.ToArray(), csv.Add);
            }
            else if (_originals[value] is bool truth)
            {
                csv.Add(truth ? 1 : 0);
            }
            else
            {
                csv.Add(ModelLoader.Spell(_originals[value]));
            }
        }

        private static Signal? AsNumbers(object? item)
        {
            static bool IsRow(object? row) => row is IReadOnlyList<object?> items && items.All(one => one is long or double);
            bool isTable = item is List<object?> rows && rows.TrueForAll(IsRow)
                && rows.DistinctBy(row => ((IReadOnlyList<object?>)row!).Count).Count() == 1;
            return item is long or double or Signal { IsBoolean: false } || IsRow(item) || isTable ? Signal.From(item) : null;
        }
    }

    /// <summary>Stands for a value that is not numbers. No param is like it, so the model is built again for it.</summary>
    private sealed class Token(int place) : Signal(Shape.Vector(0), [])
    {
        public override string ToString() => $"#{place}";
    }
}
