using System.CommandLine;
using System.Globalization;
using BdHost.Kernel;
using BdHost.Language;
using static BdHost.Cli.ProgramCommand;

namespace BdHost.Cli;

/// <summary>The options that say which runs a sweep makes, and what it reports of each.</summary>
internal sealed class SweepOptions
{
    private readonly Option<string[]> _vary =
        Repeatable("--vary", "NAME=EXPR", "Give a param each value of a list, array or range.");
    private readonly Option<string[]> _sample = Repeatable("--sample", "NAME=LAW",
        "Draw a param at random: uniform(low, high), loguniform(low, high) or normal(mean, deviation).");
    private readonly Option<string> _samples = new("--samples") { Description = "How many draws to make.", HelpName = "COUNT" };
    private readonly Option<string> _seed =
        new("--seed") { Description = "Decides the draws; by default 0.", HelpName = "NUMBER" };
    private readonly Option<string[]> _minimum = Repeatable("--min", "SIGNAL", "Also report a watched signal's least value.");
    private readonly Option<string[]> _maximum = Repeatable("--max", "SIGNAL", "Also report its greatest value.");
    private readonly Option<string[]> _integral = Repeatable("--integral", "SIGNAL", "Also report its integral over the run.");

    public SweepOptions(Command command)
    {
        foreach (Option option in (Option[])[_vary, _sample, _samples, _seed, _minimum, _maximum, _integral])
        {
            command.Add(option);
        }
    }

    /// <summary>The value of an option that takes a whole number, if it was given.</summary>
    public static long? Whole(ParseResult parsed, Option<string> option, long least, long most) =>
        parsed.GetValue(option) is { } text ? OptionText.Whole(option.Name, text, least, most) : null;

    public long Seed(ParseResult parsed) => Whole(parsed, _seed, 0, long.MaxValue) ?? 0;

    public int SampleCount(ParseResult parsed) => (int)(Whole(parsed, _samples, 1, int.MaxValue) ?? 1);

    /// <summary>The grids, in the order given, and then the random params.</summary>
    /// <exception cref="UsageException">The options are at fault.</exception>
    public List<Variation> Variations(ParseResult parsed, ModelLoader loader, IEnumerable<string> fixedNames)
    {
        var grids = ModelOptions.Assignments(parsed, _vary);
        var draws = ModelOptions.Assignments(parsed, _sample);
        string[] names = [.. (parsed.GetValue(_vary) ?? []).Concat(parsed.GetValue(_sample) ?? [])
            .Select(word => word.Split('=')[0].Trim())];
        string? problem = names.Length == 0 ? "there is nothing to sweep; give --vary NAME=EXPR or --sample NAME=LAW"
            : names.Where((name, i) => Array.IndexOf(names, name) < i).FirstOrDefault() is { } twice ? $"{twice} is varied twice"
            : names.Intersect(fixedNames).FirstOrDefault() is { } both ? $"{both} is both varied and given by --set"
            : draws.Count > 0 && parsed.GetValue(_samples) is null ? "--sample needs --samples, the number of draws"
            : draws.Count == 0 && (parsed.GetValue(_samples) ?? parsed.GetValue(_seed)) is not null
                ? "--samples and --seed need a --sample"
            : null;
        long seed = problem is null ? Seed(parsed) : throw new UsageException(problem);
        return
        [
            .. grids.Select(grid => Understand(_vary, grid, () => Variation.Grid(grid.Key, loader.Evaluate(grid.Value)))),
            .. draws.Select(draw => Understand(_sample, draw, () => Variation.Random(draw.Key, Law(draw.Value, loader), seed))),
        ];
    }

    public void AddSummaries(ParseResult parsed, Sweep sweep)
    {
        (Option<string[]>, Summary)[] kinds =
            [(_minimum, Summary.Minimum), (_maximum, Summary.Maximum), (_integral, Summary.Integral)];
        foreach ((Option<string[]> option, Summary summary) in kinds)
        {
            foreach (string signal in parsed.GetValue(option)?.Distinct() ?? [])
            {
                sweep.Report(summary, signal);
            }
        }
    }

    private static Distribution Law(string text, ModelLoader loader)
    {
        int open = Math.Max(text.IndexOf('('), 0);
        Func<double, double, Distribution> make = text[..open].Trim() switch
        {
            "uniform" => Distribution.Uniform,
            "loguniform" => Distribution.LogUniform,
            "normal" => Distribution.Normal,
            _ => throw new ModelException("expected uniform(low, high), loguniform(low, high) or normal(mean, deviation)"),
        };
        return loader.Evaluate(text[open..]) is object?[] and [long or double, long or double] pair
            ? make(
                Convert.ToDouble(pair[0], CultureInfo.InvariantCulture), Convert.ToDouble(pair[1], CultureInfo.InvariantCulture))
            : throw new ModelException($"{text[..open]} takes two numbers");
    }
}
