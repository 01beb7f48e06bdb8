namespace BdHost.Kernel;

/// <summary>A value from a layer above the catalog that converts to nothing else, and says what it is for a message.</summary>
internal interface IDescribedValue
{
    string Description { get; }
}
