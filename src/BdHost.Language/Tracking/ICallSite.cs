namespace BdHost.Language;

/// <summary>Script code that is running. It is the interpreter, which this layer cannot refer to by its own type.</summary>
internal interface ICallSite;
