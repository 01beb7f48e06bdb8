using System.Composition;
using BdHost;

[assembly: RequiresPlugin("BdHost.Blocks.Spatial")]

namespace BdHost.Blocks.Robotics;

/// <summary>Arms, trajectories, ground vehicles and multirotors.</summary>
[Export(typeof(Plugin))]
public sealed class RoboticsPlugin : Plugin
{
    public override string Name => "robotics";

    public override string Description => "Arms, trajectories, ground vehicles and multirotors.";
}
