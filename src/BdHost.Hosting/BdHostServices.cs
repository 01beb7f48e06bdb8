using BdHost.Kernel;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace BdHost.Hosting;

/// <summary>Registers BdHost with dependency injection.</summary>
public static class BdHostServices
{
    /// <summary>
    /// Registers one <see cref="Catalog"/>, which is loaded when it is first asked for and reports through the application's
    /// <see cref="ILogger"/>. Only what <paramref name="configure"/> adds is searched. Several calls add up.
    /// </summary>
    public static IServiceCollection AddBdHost(this IServiceCollection services, Action<PluginOptions> configure)
    {
        services.AddSingleton(configure);
        services.TryAddSingleton(provider =>
        {
            var options = new PluginOptions();
            foreach (Action<PluginOptions> step in provider.GetServices<Action<PluginOptions>>())
            {
                step(options);
            }

            return new PluginSet(options);
        });
        return services.AddCatalog();
    }

    /// <summary>Registers the catalog of whichever <see cref="PluginSet"/> is registered.</summary>
    internal static IServiceCollection AddCatalog(this IServiceCollection services)
    {
        services.TryAddSingleton(provider => PluginLoader.Report(
            provider.GetRequiredService<PluginSet>(),
            provider.GetService<ILoggerFactory>()?.CreateLogger("BdHost.Plugins") ?? NullLogger.Instance));
        return services;
    }
}
