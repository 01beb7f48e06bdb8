namespace BdHost.Kernel;

/// <summary>Runs an exported part in the simulator, for <see cref="Exporting.ModelEquations.Simulate"/>.</summary>
internal sealed class ReferenceRun(ExportedPart part, Experiment experiment, Catalog catalog)
{
    public IReadOnlyList<double[]> Rows(double maxStep, Func<int, double, double> standIn)
    {
        Experiment fixedStep = experiment.With(new Experiment { Solver = "rk4", MaxStep = maxStep });
        if (part.Inputs.Count == 0)
        {
            return Run(part.Compile(), fixedStep);
        }

        Experiment eachStep = fixedStep.With(new Experiment { OutputInterval = maxStep });
        var settings = new RunSettings(eachStep, catalog);
        InputSamples inputs = StandIns(part.Whole ?? part, settings, standIn);
        if (part.Whole is { } whole)
        {
            // The model around a subsystem keeps its own solver, as it may be stiff.
            List<double[]> fed = Run(whole.Compile(inputs, part.Feeders), experiment.With(new() { OutputInterval = maxStep }));
            inputs = inputs with
            {
                Columns = [.. Enumerable.Range(1, fed[0].Length - 1).Select(column => fed.Select(row => row[column]).ToArray())],
            };
        }

        // A STOP around a subsystem may have cut its readings short.
        return
        [
            .. Run(part.Compile(inputs), eachStep).Take(inputs.Columns[0].Length)
                .Select((row, reading) => (double[])[row[0], .. inputs.Columns.Select(column => column[reading]), .. row[1..]]),
        ];
    }

    private static InputSamples StandIns(ExportedPart whole, RunSettings settings, Func<int, double, double> standIn)
    {
        double period = settings.OutputInterval!.Value;
        int readings = (int)Math.Ceiling((settings.End - settings.Start) / period) + 1;
        double[] Column(int input) => [.. Enumerable.Range(0, readings).Select(k => standIn(input, settings.Start + k * period))];
        return new InputSamples(settings.Start, period, [.. Enumerable.Range(0, whole.Inputs.Count).Select(Column)]);
    }

    private List<double[]> Run(Compilation compilation, Experiment settings)
    {
        var rows = new RowList();
        new Model(compilation, settings, catalog).Run(new RunOptions { Rows = rows });
        return rows.Rows;
    }

    private sealed class RowList : IRowSink
    {
        public List<double[]> Rows { get; } = [];

        public void Begin(IReadOnlyList<string> columns) => Rows.Clear();

        public void Write(double time, ReadOnlySpan<double> values) => Rows.Add([time, .. values]);
    }
}
