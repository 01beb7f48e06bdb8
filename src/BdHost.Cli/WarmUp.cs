using BdHost.Hosting;
using BdHost.Kernel;

namespace BdHost.Cli;

/// <summary>
/// Most of a short run is the runtime loading types and compiling generic code on first use. That is done once for the process,
/// so a spare core can do it ahead of the thread that will need it.
/// </summary>
internal static class WarmUp
{
    /// <summary>
    /// Does some work that is wanted first, and then rehearses the composing of a plugin and the running of a model.
    /// </summary>
    public static void InBackground(Action first)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Rehearse(first)) { IsBackground = true, Name = "Warm-up" }.Start();
        }
    }

    private static void Rehearse(Action first)
    {
        try
        {
            first();
            Composition.WarmUp();
            var diagram = new Diagram(new Catalog()) { Experiment = new Experiment { MaxStep = 1 } };
            diagram.Watch("y", diagram.Add(new Rehearsal()));
            diagram.Compile().Run();
        }
        catch (Exception)
        {
            // The main thread meets the same fault, and is the one to report it.
        }
    }

    private sealed class Rehearsal : Block
    {
        protected internal override void Define(BlockBuilder block)
        {
            ContinuousState state = block.State("x", 0);
            Expr input = block.InstantsPassed(1);
            state.Derivative(() => input - 2 * state.Value);
            block.Output(() => state.Value);
        }
    }
}
