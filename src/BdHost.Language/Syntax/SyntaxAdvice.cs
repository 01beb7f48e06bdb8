namespace BdHost.Language;

/// <summary>What to write instead of what other languages have.</summary>
internal static class SyntaxAdvice
{
    /// <summary>Why a statement that starts with this keyword is refused, or null if it is not.</summary>
    public static string? ForStatement(string keyword) => keyword switch
    {
        "while" => "there is no while; write for i in range(most), and leave the loop with break",
        "class" => "there is no class; keep values in a dict, and make blocks in a function",
        "try" or "except" or "finally" or "raise" => $"there is no {keyword}; test with if, or stop with assert",
        "global" or "nonlocal" =>
            $"there is no {keyword}: return the value, or for memory during a run use FUNCTION(..., persistent=True)",
        "del" or "with" or "yield" => $"there is no {keyword} in scripts",
        _ => null,
    };
}
