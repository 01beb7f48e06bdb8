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
    /// <summary>Loads whatever plugins lie in a folder.</summary>
    public static void FromFolder()
    {
        string folder = Directory.CreateTempSubdirectory().FullName;
        string settings = Path.Combine(folder, "plugins.json");
        File.WriteAllText(settings, "{}");
        var services = new ServiceCollection();

        #region folders
        Catalog catalog = PluginLoader.Load(folder);        // throws if one fails, or two clash

        services.AddBdHost(plugins => plugins               // registers a Catalog, and logs failures through ILogger
            .AddPlugin(new CorePlugin())                    // from a package that the application references
            .AddFolder(folder)
            .AddSettings(settings));
        #endregion

        using ServiceProvider provider = services.BuildServiceProvider();
        Check.Near(3, new ModelLoader(provider.GetRequiredService<Catalog>()).LoadScript("watch(y=3)").Compile().Run()["y"][^1]);
        Check.That(new ModelLoader(catalog).Evaluate("1 + 2") is 3L);
        Directory.Delete(folder, recursive: true);
    }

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
