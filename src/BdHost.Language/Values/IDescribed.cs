namespace BdHost.Language;

/// <summary>A value of a kind that this folder does not know, such as a function, which says for itself what it is.</summary>
internal interface IDescribed
{
    /// <summary>What it is, for messages.</summary>
    string Description { get; }

    /// <summary>What <c>repr</c> gives, or null to leave that to <see cref="object.ToString"/>.</summary>
    string? Repr => null;
}
