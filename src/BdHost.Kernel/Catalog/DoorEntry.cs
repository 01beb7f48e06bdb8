using System.Reflection;

namespace BdHost.Kernel;

/// <summary>A class that is offered through a door: a command, a format, an exporter or a script module.</summary>
/// <param name="Attribute">Its mark, which says which door.</param>
/// <param name="Type">The class.</param>
/// <param name="Plugin">The plugin that offers it.</param>
/// <param name="Compose">Makes an instance.</param>
internal sealed record DoorEntry(DoorAttribute Attribute, Type Type, string Plugin, Func<object> Compose)
    : CatalogEntry(Attribute.Name, Plugin)
{
    /// <summary>The base class of all that comes through the same door.</summary>
    public Type Contract => Attribute.ContractType!;

    /// <summary>One that the host has without any plugin.</summary>
    public static DoorEntry BuiltIn<T>() where T : class, new() =>
        new(typeof(T).GetCustomAttribute<DoorAttribute>()!, typeof(T), "bdhost", () => new T());

    /// <exception cref="ModelException">It cannot be made.</exception>
    public T Create<T>() where T : class => Guard(() => (T)Compose());

    /// <summary>Runs some of its code, and names its plugin if that throws anything but a <see cref="ModelException"/>.</summary>
    public T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (IsUnexpected(fault))
        {
            throw Blame(fault);
        }
    }

    /// <inheritdoc cref="Guard{T}"/>
    public void Guard(Action work) => Guard(() =>
    {
        work();
        return this;
    });

    public static bool IsUnexpected(Exception fault) => fault is not ModelException && Faults.IsReportable(fault);

    public ModelException Blame(Exception fault) => new($"the {this} failed: {Faults.Describe(fault, Plugin)}", fault);

    public override string ToString() => $"{Attribute.Kind} '{Name}'";
}
