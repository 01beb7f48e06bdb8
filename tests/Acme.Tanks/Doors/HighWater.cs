using BdHost;

namespace Acme.Tanks;

[Block("HIGH_WATER", "Gives the highest level at the end of any step so far.")]
public sealed class HighWater : Block
{
    protected override void Define(BlockBuilder block)
    {
        Input level = block.Input("level");
        ResourceHandle<Marker> marker = block.Resource(run => new Marker(run));
        marker.Reads(() => level.Value);
        block.Output(() => marker.Apply([block.Time], 1, (own, call) => call.Outputs[0] = own.Highest)[0]);
    }

    /// <summary>Stands for a device, which must be let go of however the run ends.</summary>
    private sealed class Marker(ResourceContext run) : BlockResource
    {
        public double Highest { get; private set; }

        protected override bool OnStep(ResourceCall arguments)
        {
            bool isHigher = arguments.Inputs[0] > Highest;
            Highest = Math.Max(Highest, arguments.Inputs[0]);
            return isHigher;
        }

        protected override void Dispose(bool disposing)
        {
            run.Print($"{run.BlockName} is released");
            base.Dispose(disposing);
        }
    }
}
