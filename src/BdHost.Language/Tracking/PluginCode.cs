using BdHost.Kernel;

namespace BdHost.Language;

/// <summary>Where a script calls code that is not the host's.</summary>
internal static class PluginCode
{
    private const int StepsForACall = 20;

    /// <summary>Runs a plugin's code, and turns its own failures into messages. The compiler's exceptions pass.</summary>
    public static T Guard<T>(string name, Func<T> code)
    {
        Execution.Charge(StepsForACall);
        try
        {
            return code();
        }
        catch (Exception fault)
            when (fault is not ModelException && Faults.IsReportable(fault) && fault.GetType().Assembly != typeof(Diagram).Assembly)
        {
            throw new ModelException(Faults.Thrown(name, fault), fault);
        }
    }
}
