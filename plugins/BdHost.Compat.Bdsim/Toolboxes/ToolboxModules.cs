namespace BdHost.Compat.Bdsim;

[ScriptModule("roboticstoolbox", "The Robotics Toolbox's names for the robotics plugin's arms and vehicles.")]
internal sealed class RoboticsModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames =>
        ["DHRobot", "RevoluteDH", "RevoluteMDH", "PrismaticDH", "PrismaticMDH", "VehicleMarker", "angdiff"];
}

[ScriptModule("roboticstoolbox.models", "The Robotics Toolbox's robots.")]
internal sealed class RobotModelsModule : ScriptModule;

[ScriptModule("roboticstoolbox.models.DH", "The robots given by Denavit-Hartenberg parameters.")]
internal sealed class DHModelsModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames => ["Puma560"];
}

[ScriptModule("machinevisiontoolbox", "The Machine Vision Toolbox's names for the vision plugin's cameras.")]
internal sealed class VisionModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames => ["CentralCamera", "SphericalCamera", "mkgrid"];
}

[ScriptModule("scipy", "Only as the way to scipy.linalg.")]
internal sealed class ScipyModule : ScriptModule;

[ScriptModule("scipy.linalg", "SciPy's block_diag.")]
internal sealed class ScipyLinalgModule : ScriptModule
{
    public override IReadOnlyList<string> ReexportedNames => ["block_diag"];
}
