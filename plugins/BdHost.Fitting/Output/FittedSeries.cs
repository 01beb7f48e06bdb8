namespace BdHost.Fitting;

/// <summary>One signal of one measurement, beside what the fitted model gives for it.</summary>
/// <param name="Comparison">Which measurement.</param>
/// <param name="Signal">The signal's name.</param>
/// <param name="Title">That name, with the measurement's number where there are several.</param>
/// <param name="Times">The times of the samples.</param>
/// <param name="Measured">The data.</param>
/// <param name="Modelled">The model's values.</param>
internal sealed record FittedSeries(
    int Comparison, string Signal, string Title, double[] Times, double[] Measured, double[] Modelled)
{
    /// <summary>The data less the model, with no weights.</summary>
    public double[] Residuals => [.. Measured.Select((value, i) => value - Modelled[i])];

    public double RootMeanSquare => Math.Sqrt(Residuals.Average(residual => residual * residual));

    public static FittedSeries[] Of(FitResult result)
    {
        List<FittedSeries> all = [];
        int cell = 0;
        foreach ((int i, Comparison comparison) in result.Trials.Comparisons.Index())
        {
            foreach (Series series in comparison.Series)
            {
                string title = result.Trials.Comparisons.Length > 1 ? $"{series.Name}@{i + 1}" : series.Name;
                double[] times = Array.ConvertAll(series.Rows, row => comparison.Times![row]);
                all.Add(new FittedSeries(
                    i, series.Name, title, times, series.Measured, result.Outputs[cell..(cell + times.Length)]));
                cell += times.Length;
            }
        }

        return [.. all];
    }
}
