namespace BdHost.Language;

/// <summary>The built-in names of scripts. The library depends on the runtime, so the runtime sees it as an interface.</summary>
internal interface ILibrary
{
    IEnumerable<string> Names { get; }

    /// <summary>The value of a built-in name, or null.</summary>
    object? Find(string name);

    /// <summary>The built-in module that <c>import</c> knows by this name, which has no dot; or null.</summary>
    Module? FindModule(string name);

    /// <summary>The full name by which <c>import</c> knows a built-in module.</summary>
    string ImportNameOf(Module module);

    /// <summary>The members of a list, a dict, a text or an array; null for any other value.</summary>
    Module? MethodsOf(object? owner);

    /// <summary>What to add to the message that a name is unknown, or null.</summary>
    string? AdviseOn(string name);
}
