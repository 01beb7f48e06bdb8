namespace BdHost.Blocks.Robotics;

/// <summary>Makes a file's links and joints into one tree, in which links that are fixed together are one body.</summary>
internal sealed class UrdfTreeBuilder(UrdfDocument document)
{
    // Files made for Gazebo and Drake hang from this link without declaring it.
    private const string World = "world";

    private readonly ILookup<string, UrdfJoint> _children = document.Joints.Values.ToLookup(joint => joint.Parent);
    private readonly OrderedDictionary<string, Mount> _mounts = [];
    private readonly List<Joint> _joints = [];

    public JointTree Build(string? end)
    {
        string root = Root();
        List<UrdfJoint> ordered = DepthFirst(root);
        List<UrdfJoint> leaders = ordered.FindAll(joint => !joint.IsFixed && joint.Mimic is null);
        Dictionary<UrdfJoint, Drive> drives = ordered.Where(joint => !joint.IsFixed).ToDictionary(joint => joint, DriveOf);
        if (leaders.Count == 0)
        {
            throw document.Robot.Fault("the robot has no joint that moves");
        }

        Coordinate[] coordinates = [.. leaders.Select(joint => new Coordinate(joint.Name, joint.IsPrismatic, joint.Limits()))];
        _mounts[root] = new Mount(JointTree.Base, new SE3());
        foreach (UrdfJoint joint in ordered)
        {
            Drive? drive = drives.GetValueOrDefault(joint);
            if (drive is { Leader.IsFixed: false })
            {
                int index = leaders.IndexOf(drive.Leader);
                AddMoving(joint, index, drive);
                coordinates[index] = WithLosses(coordinates[index], joint, drive.Multiplier);
            }
            else
            {
                AddFixed(joint, drive?.Offset ?? 0);
            }

            AddMass(joint.Child);
        }

        (string Name, Mount Mount)[] tips =
        [
            .. _mounts.Where(link => link.Value.Joint != JointTree.Base && !_children.Contains(link.Key))
                .Select(link => (link.Key, link.Value)),
        ];
        Mount? chosen = end is not null ? MountOf(end) : tips.Length == 1 ? tips[0].Mount : null;
        return new JointTree(_joints, coordinates, chosen) { Tips = tips };
    }

    /// <summary>
    /// A follower's losses reach its leader by virtual work, so that friction has one switch for each coordinate.
    /// </summary>
    private static Coordinate WithLosses(Coordinate coordinate, UrdfJoint joint, double multiplier) => coordinate with
    {
        ViscousFriction = coordinate.ViscousFriction + multiplier * multiplier * joint.Damping,
        CoulombFriction = coordinate.CoulombFriction + Math.Abs(multiplier) * joint.Friction * Signal.Vector(1, -1),
    };

    private string Root()
    {
        var carriers = new Dictionary<string, UrdfJoint>();
        foreach (UrdfJoint joint in document.Joints.Values)
        {
            RequireLink(joint, "child", joint.Child);
            if (joint.Parent != World)
            {
                RequireLink(joint, "parent", joint.Parent);
            }

            if (!carriers.TryAdd(joint.Child, joint))
            {
                UrdfJoint first = carriers[joint.Child];
                throw joint.Element.Fault($"link '{joint.Child}' is the child of joint '{joint.Name}' and also of joint "
                    + $"'{first.Name}' on line {first.Element.Line}; {UrdfDocument.NoLoops}");
            }
        }

        IEnumerable<string> links =
            _children.Contains(World) ? document.Links.Keys.Prepend(World).Distinct() : document.Links.Keys;
        return links.Where(link => !carriers.ContainsKey(link)).ToArray() switch
        {
            [var only] => only,
            [] when carriers.Count == 0 => throw document.Robot.Fault("the robot has no links"),
            [] => throw Loop(document.Joints.Values.First()),
            var roots => throw document.Links[roots[1]].Element.Fault(
                $"the robot must be one tree, but no joint carries any of the links {Quoted(roots)}"),
        };
    }

    private void RequireLink(UrdfJoint joint, string role, string link)
    {
        if (!document.Links.ContainsKey(link))
        {
            throw joint.Element.Required(role)
                .Fault($"the {role} of joint '{joint.Name}' is '{link}', but no link has that name");
        }
    }

    private List<UrdfJoint> DepthFirst(string root)
    {
        List<UrdfJoint> ordered = [];
        var waiting = new Stack<UrdfJoint>(_children[root].Reverse());
        while (waiting.TryPop(out UrdfJoint? joint))
        {
            ordered.Add(joint);
            foreach (UrdfJoint child in _children[joint.Child].Reverse())
            {
                waiting.Push(child);
            }
        }

        return document.Joints.Values.Except(ordered).FirstOrDefault() is { } unreached ? throw Loop(unreached) : ordered;
    }

    /// <summary>Names a joint of the loop that a joint hangs from, if it hangs from no root.</summary>
    private ModelException Loop(UrdfJoint joint)
    {
        Dictionary<string, UrdfJoint> carriers = document.Joints.Values.ToDictionary(each => each.Child);
        for (HashSet<UrdfJoint> seen = []; seen.Add(joint);)
        {
            joint = carriers[joint.Parent];
        }

        return joint.Element.Fault($"joint '{joint.Name}' makes link '{joint.Child}' carry itself; {UrdfDocument.NoLoops}");
    }

    /// <summary>Follows mimics to the joint that follows no other.</summary>
    private Drive DriveOf(UrdfJoint joint)
    {
        var drive = new Drive(joint, 1, 0);
        HashSet<UrdfJoint> seen = [joint];
        while (drive.Leader.Mimic is { } mimic)
        {
            string name = mimic.RequiredText("joint");
            if (!document.Joints.TryGetValue(name, out UrdfJoint? leader))
            {
                throw mimic.Fault($"joint '{drive.Leader.Name}' mimics '{name}', but no joint has that name");
            }

            drive = seen.Add(leader)
                ? new Drive(
                    leader,
                    drive.Multiplier * mimic.Number("multiplier", 1),
                    drive.Offset + drive.Multiplier * mimic.Number("offset", 0))
                : throw mimic.Fault($"joint '{name}' mimics itself, directly or through others");
        }

        return drive;
    }

    private void AddMoving(UrdfJoint joint, int coordinate, Drive drive)
    {
        Mount parent = _mounts[joint.Parent];
        SE3 alignment = joint.Alignment();
        _mounts[joint.Child] = new Mount(_joints.Count, alignment.Inverse());
        _joints.Add(new Joint(parent.Joint, parent.Pose * joint.Origin * alignment, joint.IsPrismatic, coordinate)
        {
            Multiplier = drive.Multiplier,
            Offset = drive.Offset,
        });
    }

    /// <summary>Adds a fixed joint, or one that mimics a fixed joint and so stays at one position.</summary>
    private void AddFixed(UrdfJoint joint, double position)
    {
        Mount parent = _mounts[joint.Parent];
        SE3 pose = parent.Pose * joint.Origin;
        if (!joint.IsFixed)
        {
            SE3 alignment = joint.Alignment();
            pose *= alignment * (joint.IsPrismatic ? SE3.Tz(position) : SE3.Rz(position)) * alignment.Inverse();
        }

        _mounts[joint.Child] = parent with { Pose = pose };
    }

    private void AddMass(string link)
    {
        if (_mounts[link] is { Joint: not JointTree.Base and var index } mount)
        {
            _joints[index] = _joints[index] with { Body = _joints[index].Body + document.Links[link].BodyAt(mount.Pose) };
        }
    }

    private Mount MountOf(string end) => _mounts.GetValueOrDefault(end)
        ?? throw new ModelException($"end is '{end}', but the robot has no such link; it has {Quoted(_mounts.Keys)}");

    private static string Quoted(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    /// <summary>A joint's position is its leader's times the multiplier, plus the offset.</summary>
    private sealed record Drive(UrdfJoint Leader, double Multiplier, double Offset);
}
