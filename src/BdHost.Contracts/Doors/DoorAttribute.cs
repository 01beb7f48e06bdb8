using System.Composition;

namespace BdHost;

/// <summary>
/// Offers a class through one of the host's doors, as a command or a file format is offered. The class needs a public
/// constructor, and a new instance is made for each use. It is a System.Composition export, so it can import other parts that
/// its assembly exports.
/// </summary>
public abstract class DoorAttribute : ExportAttribute
{
    // The host reads the name from a plugin's file without loading it, so each door's attribute must take the name first.
    private protected DoorAttribute(Type contract, string kind, string name, string help) : base(name, contract)
    {
        Kind = kind;
        Name = name;
        Help = help;
    }

    /// <summary>The name by which users ask for it.</summary>
    public string Name { get; }

    /// <summary>What it is or does, in a sentence.</summary>
    public string Help { get; }

    /// <summary>What messages and listings call such a thing, as in "results format".</summary>
    internal string Kind { get; }
}
