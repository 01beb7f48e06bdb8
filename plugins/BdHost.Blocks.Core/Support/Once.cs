namespace BdHost.Blocks.Core;

/// <summary>Shares one piece of tracing among a block's equations.</summary>
internal static class Once
{
    /// <summary>Unlike <see cref="Lazy{T}"/> it forgets an exception, since an abandoned equation is called again.</summary>
    public static Func<T> Of<T>(Func<T> trace) where T : class
    {
        T? result = null;
        return () => result ??= trace();
    }
}
