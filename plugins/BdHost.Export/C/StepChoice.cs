namespace BdHost.Export;

/// <summary>Settles the time that one step of an export covers.</summary>
internal static class StepChoice
{
    // As the simulator takes with a fixed-step solver and no max_step.
    private const int DefaultSteps = 1000;

    // A step that several clocks share is no shorter than this share of the fastest period.
    private const int MaxDivisions = 100;
    private const double Rounding = 1e-12;

    /// <summary>
    /// The model's <c>max_step</c>. Failing that, a sampled controller steps with its clocks, and any other as <c>rk4</c> does.
    /// </summary>
    public static double Of(ModelEquations model)
    {
        double span = model.EndTime > model.StartTime ? model.EndTime - model.StartTime : 1;
        bool isSampledController = model.Inputs.Count > 0 && model.Derivatives.Count == 0;
        return model.MaxStep ?? (isSampledController ? CommonPeriod(model) : null) ?? span / DefaultSteps;
    }

    /// <summary>The longest step at whose ends every clock ticks; null if there is none of a useful length.</summary>
    private static double? CommonPeriod(ModelEquations model)
    {
        double[][] clocks =
            [.. model.Timers.Where(timer => timer.Count is null).Select(timer => timer.Times.Select(Graph.DefaultOf).ToArray())];
        if (clocks.Length == 0)
        {
            return null;
        }

        double fastest = clocks.Min(clock => clock[0]);
        double[] spans = [.. clocks.SelectMany(clock => new[] { clock[0], clock[1] - model.StartTime })];
        bool Divides(double step) =>
            spans.All(span => Math.Abs(span / step - Math.Round(span / step)) <= Rounding * Math.Abs(span / step));
        return Enumerable.Range(1, MaxDivisions).Select(divisions => fastest / divisions).Where(Divides).Cast<double?>()
            .FirstOrDefault();
    }
}
