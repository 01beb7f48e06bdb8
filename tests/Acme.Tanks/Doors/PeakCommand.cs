using System.Globalization;
using BdHost;

namespace Acme.Tanks;

[Command("peak", "Find a signal's highest value for each of some values of a param.", TakesModel = true)]
internal sealed class PeakCommand : PluginCommand
{
    [Option("--of", "A column of the results.", ValueName = "COLUMN")]
    public required string Column { get; init; }

    [Option("--param", "The param to double from run to run.", ValueName = "NAME")]
    public required string Parameter { get; init; }

    [Option("--runs", "How many runs to make; by default 3.", ValueName = "COUNT")]
    public int Runs { get; init; } = 3;

    [Option("--out", "Where the table goes; by default to standard output.", ValueName = "FILE")]
    public string Out { get; init; } = "-";

    public override int Run(CommandContext context)
    {
        CompiledModel model = context.Load();
        ModelParameter parameter = model.Parameters.FirstOrDefault(known => known.Name == Parameter)
            ?? throw new UsageException($"the model has no param {Parameter}");
        context.CheckOutputPath(Out);

        List<double[]> rows = [];
        for (double value = parameter.Value.ToArray()[0]; rows.Count < Runs; value *= 2)
        {
            context.ShowProgress(string.Create(CultureInfo.InvariantCulture, $"{Parameter} = {value}"));
            var request = new RunRequest { Parameters = new Dictionary<string, Signal> { [Parameter] = value } };
            rows.Add([value, model.Run(request, context.Cancellation)[Column].Max()]);
        }

        context.Save(Out, [Parameter, $"peak of {Column}"], rows);
        return 0;
    }
}
