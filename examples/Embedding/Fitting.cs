using BdHost;
using BdHost.Blocks.Core;
using BdHost.Blocks.Systems;
using BdHost.Fitting;
using BdHost.Kernel;

namespace Embedding;

/// <summary>Finds a param from measurements.</summary>
internal static class Fitting
{
    public static void HalfLife(Catalog catalog)
    {
        var diagram = new Diagram(catalog);
        PlacedBlock x = diagram.Add(new Integrator { X0 = 1 });
        x[0] = -diagram.Param("rate", 1) * x;
        diagram.Watch("x", x);

        #region fit
        var fitter = new Fitter(new FreeParameter("rate") { Lower = 0 });
        var measured = new SampleTable([0, 1, 2], ("x", [1, 0.5, 0.25]));
        FitResult result = fitter.Fit([new Measurement(diagram.CompileForPlugins(), measured)]);
        double rate = result.Values["rate"];
        #endregion
        Check.Near(Math.Log(2), rate);
        Check.Near(1.0 / 32, diagram.Compile().Run(new RunOptions { Parameters = result.Parameters })["x"][^1]);
    }
}
