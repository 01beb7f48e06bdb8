using BdHost.Blocks.Core;
using BdHost.Hosting;
using BdHost.Kernel;
using BdHost.Language;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Embedding;

/// <summary>BdHost among an application's services.</summary>
internal static class Hosted
{
    public static void Run()
    {
        #region host
        HostApplicationBuilder builder = Host.CreateApplicationBuilder();
        builder.Services.AddBdHost(plugins => plugins.AddPlugin(new CorePlugin()));
        builder.Services.AddSingleton<Forecaster>();
        using IHost host = builder.Build();

        double forecast = host.Services.GetRequiredService<Forecaster>().Run("watch(y=RAMP(T=1, slope=2))");
        #endregion
        Check.Near(8, forecast);
    }
}

#region service
internal sealed class Forecaster(Catalog catalog, ILogger<Forecaster> logger)
{
    public double Run(string script)
    {
        Model model = new ModelLoader(catalog).LoadScript(script).Compile();
        foreach (Diagnostic warning in model.Warnings)
        {
            logger.LogWarning("{Problem}", warning);
        }

        double forecast = model.Run()["y"][^1];
        logger.LogInformation("The forecast is {Forecast}", forecast);
        return forecast;
    }
}
#endregion
