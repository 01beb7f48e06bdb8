using BdHost.Blocks.Core;
using BdHost.Kernel;
using BdHost.Language;

namespace BdHost.Benchmarks;

internal static class Models
{
    private static readonly Catalog s_catalog = new(new CorePlugin());

    /// <param name="name">A file in the models folder, and perhaps its size: <c>chain 10000</c>.</param>
    public static Model Compile(string name)
    {
        string[] words = name.Split(' ');
        var loader = new ModelLoader(s_catalog) { Overrides = words.Skip(1).ToDictionary(_ => "N") };
        return loader.Load(Path.Combine(AppContext.BaseDirectory, "models", words[0] + ".bds")).Compile();
    }
}
