using System.Globalization;
using System.Text;
using BdHost.Kernel;

namespace BdHost.Sweeps;

/// <summary>A digest of all that can be known to decide the rows of a sweep that an application has built.</summary>
internal static class SweepFingerprint
{
    public static string Of(Sweep sweep, string modelVersion)
    {
        var facts = new StringBuilder();
        void Add(params IEnumerable<object?> items) =>
            facts.AppendJoin('\0', items.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture))).Append('\n');
        void AddNumbers(IEnumerable<double> numbers) => Add(numbers.Cast<object?>());

        Model model = sweep.Model;
        Experiment settings = model.Experiment.With(sweep.Experiment);
        Add(modelVersion, typeof(Sweep).Module.ModuleVersionId, sweep.Seed, sweep.SampleCount);
        Add(sweep.Columns);
        Add(model.States);
        Add(settings.StartTime, settings.EndTime, settings.Solver);
        Add(settings.RelativeTolerance, settings.AbsoluteTolerance, settings.MaxStep);
        AddNumbers(settings.OutputTimes ?? []);
        foreach (string name in model.Parameters.Names)
        {
            Add(name);
            AddNumbers(model.Parameters.DefaultOf(name).ToArray());
        }

        foreach (SweepAxis axis in sweep.Axes)
        {
            Add(axis.Name, axis.Distribution);
            AddNumbers(axis.Values?.SelectMany(value => value.ToArray()) ?? []);
        }

        return SweepInputs.Digest(facts.ToString());
    }
}
