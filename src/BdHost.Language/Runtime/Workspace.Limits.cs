using BdHost.Kernel;

namespace BdHost.Language;

internal sealed partial class Workspace
{
    private const int StepsForAnEdit = 10;

    private PlacedBlock? _lastBlock;
    private int _lastWireCount;
    private int _faultyBlocks;
    private int _subsystemDepth;
    private int _subsystems;
    private long _expandedBlocks;

    /// <summary>Forgets the counts and the files of earlier statements: in the shell, a file may be edited meanwhile.</summary>
    public void Refresh()
    {
        _scripts.Clear();
        _formats.Clear();
        _faultyBlocks = 0;
        _subsystems = 0;
        _expandedBlocks = 0;
    }

    /// <summary>Charges for the ports and wires of the previous edit, since their number is known only once they exist.</summary>
    private void AccountForLastEdit(Execution execution)
    {
        long steps = StepsForAnEdit + Math.Max(0, Diagram.Wires.Count - _lastWireCount);
        if (Diagram.Blocks is [.., PlacedBlock newest] && newest != _lastBlock)
        {
            steps += newest.InputCount + newest.OutputCount;
            _faultyBlocks += newest.Fault is null ? 0 : 1;
            _lastBlock = newest;
        }

        _lastWireCount = Diagram.Wires.Count;
        execution.Spend(steps);
        if (_faultyBlocks >= Limits.FaultyBlocks)
        {
            throw new ModelException($"the script stops here, because {Limits.FaultyBlocks} blocks could not be made");
        }
    }

    private void CheckExpansion(Execution execution)
    {
        if (_subsystemDepth >= Limits.SubsystemDepth)
        {
            throw execution.Exhaust($"subsystems are nested past the limit of {Limits.SubsystemDepth}; does one contain itself?");
        }

        if (++_subsystems > Limits.Subsystems || _expandedBlocks > Limits.ExpandedBlocks)
        {
            throw execution.Exhaust(
                $"the subsystems expand past the limit of {Limits.Subsystems} subsystems or {Limits.ExpandedBlocks} blocks");
        }
    }
}
