namespace BdHost.Blocks.Robotics;

/// <summary>
/// A robot from a URDF file: a tree whose root is fixed to the world. It serves wherever a <see cref="DHRobot"/> does, but has
/// no <see cref="DHRobot.Links"/>. Its coordinates are the movable joints that mimic no other, depth first.
/// </summary>
[Script("URDF", "A robot from a URDF file: URDF(file, end=None, base=None, gravity=None, tool=None).")]
public sealed record UrdfRobot : DHRobot
{
    /// <summary>Reads a robot. No other file is opened: meshes and external entities are passed over.</summary>
    /// <param name="file">The URDF file, with any xacro macros already expanded.</param>
    /// <param name="end">The link that the pose and the Jacobians refer to; by default the only tip that moves.</param>
    /// <param name="base">The pose of the root link in the world.</param>
    /// <param name="gravity">The acceleration of free fall in the world's frame; by default 9.81 down z.</param>
    /// <param name="tool">The pose of the tool in the frame of the end link.</param>
    [Script]
    public UrdfRobot(TextFile file, string? end = null, SE3? @base = null, Signal? gravity = null, SE3? tool = null)
        : this(UrdfDocument.Read(file), end, @base, gravity, tool)
    {
    }

    private UrdfRobot(UrdfDocument document, string? end, SE3? @base, Signal? gravity, SE3? tool)
        : base(new UrdfTreeBuilder(document).Build(end), document.Name, @base, tool, gravity)
    {
    }
}
