using BdHost.Kernel;

namespace BdHost.Core.Tests;

/// <summary>A script's run at the default settings, with all that it said on the way.</summary>
internal sealed record Defaults(Results Results, RunStatistics Statistics, List<Diagnostic> Warnings)
{
    public static Defaults Run(string script, Experiment? experiment = null)
    {
        (var results, List<Diagnostic> warnings) = (new Results(), []);
        using Simulation run = Scripts.Load(script).Compile()
            .Start(new RunOptions { Experiment = experiment, Rows = results, Warn = warnings.Add });
        run.Finish();
        return new Defaults(results, run.Statistics, warnings);
    }

    public double Final(string column = "y") => Results[column][^1];

    /// <summary>Checks a column against a closed form, and that the run neither crawled nor warned.</summary>
    public Defaults Follows(Func<double, double> expected, string column = "y", double tolerance = 1e-5)
    {
        Results.Follows(expected, column, tolerance);
        Assert.InRange(Statistics.Steps, 1, 20_000);
        Assert.Empty(Warnings);
        return this;
    }
}
