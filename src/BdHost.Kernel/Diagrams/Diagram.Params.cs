namespace BdHost.Kernel;

public sealed partial class Diagram
{
    /// <summary>The params that a script has given as lists, and that must be lists if it is to be run again.</summary>
    internal HashSet<string> ListParameters { get; } = [];

    /// <summary>The value that a param now has.</summary>
    internal Signal ValueOf(string parameter) => Parameters[parameter].WithElements(
        Array.ConvertAll(Compilation.VariablesOf(Parameters[parameter]), variable => (Expr)variable.Value));

    /// <summary>Whether there is such a param, with the kind and shape of a value.</summary>
    internal bool HasParamLike(string parameter, Signal value) => Parameters.GetValueOrDefault(parameter)?.IsLike(value) == true;

    /// <summary>Whether a param's value has been read, and so shapes the diagram.</summary>
    internal bool IsPinned(string parameter) => Array.Exists(Compilation.VariablesOf(Parameters[parameter]), one => one.IsPinned);

    /// <summary>Changes a param that is not pinned, for all that is compiled or worked out from now on.</summary>
    /// <returns>What changes it back.</returns>
    internal Action ChangeParam(string parameter, double[] numbers)
    {
        ParameterVariable[] variables = Compilation.VariablesOf(Parameters[parameter]);
        double[] before = Array.ConvertAll(variables, variable => variable.Value);
        void Give(double[] values)
        {
            for (int i = 0; i < variables.Length; i++)
            {
                variables[i].Value = values[i];
            }
        }

        Give(numbers);
        return () => Give(before);
    }
}
