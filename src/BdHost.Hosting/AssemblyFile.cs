using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace BdHost.Hosting;

/// <summary>What a DLL's metadata says, read without loading it or running any of its code.</summary>
internal sealed class AssemblyFile
{
    private AssemblyFile(string path, PEReader image)
    {
        Path = path;
        MetadataReader metadata = image.GetMetadataReader(MetadataReaderOptions.None);
        AssemblyDefinition assembly = metadata.GetAssemblyDefinition();
        Name = metadata.GetString(assembly.Name);
        Version = assembly.Version;
        Build = metadata.GetGuid(metadata.GetModuleDefinition().Mvid);
        foreach (AssemblyReferenceHandle handle in metadata.AssemblyReferences)
        {
            AssemblyReference reference = metadata.GetAssemblyReference(handle);
            References[metadata.GetString(reference.Name)] = reference.Version;
        }

        if (ContractsVersion is not null)
        {
            ReadRequirements(metadata, assembly);
            ReadExport(metadata, image);
        }
    }

    public string Path { get; }

    public string Name { get; }

    public Version Version { get; }

    /// <summary>Differs between any two builds whose code differs.</summary>
    public Guid Build { get; }

    public Dictionary<string, Version> References { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The version of the contracts that it was built on, or null if it does not use them.</summary>
    public Version? ContractsVersion => References.GetValueOrDefault(PluginContext.Contracts.Name!);

    /// <summary>The assemblies that its <see cref="RequiresPluginAttribute"/>s name.</summary>
    public List<string> RequiredPlugins { get; } = [];

    /// <summary>Whether it uses the contracts and marks a class as an export.</summary>
    public bool HasExport => Exports.Count > 0;

    /// <summary>The metadata tokens of those classes.</summary>
    public HashSet<int> Exports { get; } = [];

    /// <summary>
    /// Whether it marks anything as a block, a solver or a name for scripts. A plugin that only draws does not.
    /// </summary>
    public bool OffersNames { get; private set; }

    /// <summary>
    /// Its <see cref="Plugin.Name"/>, if that is a literal: so a plugin can be turned off by name and never run.
    /// </summary>
    public string? PluginName { get; private set; }

    /// <exception cref="ModelException">The file is unreadable, or no assembly.</exception>
    public static AssemblyFile Read(string path)
    {
        try
        {
            // A pipe or a device has no length, and opening one may wait for ever.
            if (new FileInfo(path).Length == 0)
            {
                throw new BadImageFormatException();
            }

            using var image =
                new PEReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            return new AssemblyFile(path, image);
        }
        catch (Exception fault) when (
            fault is BadImageFormatException or InvalidOperationException or ArgumentException or OverflowException)
        {
            throw new ModelException("the file is not a .NET assembly", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ModelException($"the file cannot be read: {fault.Message}", fault);
        }
    }

    private static string? TypeOf(MetadataReader metadata, CustomAttribute attribute) =>
        attribute.Constructor.Kind == HandleKind.MemberReference
        && metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent
            is { Kind: HandleKind.TypeReference } type
            ? metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)type).Name)
            : null;

    private static string? LiteralName(MetadataReader metadata, PEReader image, TypeDefinition plugin)
    {
        const int lengthOfLoadAndReturn = 6;
        foreach (MethodDefinitionHandle handle in plugin.GetMethods())
        {
            MethodDefinition method = metadata.GetMethodDefinition(handle);
            if (method.RelativeVirtualAddress != 0 && metadata.StringComparer.Equals(method.Name, $"get_{nameof(Plugin.Name)}"))
            {
                BlobReader code = image.GetMethodBody(method.RelativeVirtualAddress).GetILReader();
                return code.Length == lengthOfLoadAndReturn && code.ReadByte() == (byte)ILOpCode.Ldstr
                    ? metadata.GetUserString(MetadataTokens.UserStringHandle(code.ReadInt32()))
                    : null;
            }
        }

        return null;
    }

    private void ReadRequirements(MetadataReader metadata, AssemblyDefinition assembly)
    {
        foreach (CustomAttributeHandle handle in assembly.GetCustomAttributes())
        {
            CustomAttribute attribute = metadata.GetCustomAttribute(handle);
            if (TypeOf(metadata, attribute) == nameof(RequiresPluginAttribute))
            {
                BlobReader arguments = metadata.GetBlobReader(attribute.Value);
                arguments.Offset = sizeof(ushort);
                RequiredPlugins.Add(arguments.ReadSerializedString() ?? "");
            }
        }
    }

    private void ReadExport(MetadataReader metadata, PEReader image)
    {
        foreach (CustomAttributeHandle handle in metadata.CustomAttributes)
        {
            CustomAttribute attribute = metadata.GetCustomAttribute(handle);
            string? mark = attribute.Parent.Kind == HandleKind.TypeDefinition ? TypeOf(metadata, attribute) : null;
            OffersNames |= mark is nameof(BlockAttribute) or nameof(SolverAttribute)
                or nameof(ScriptAttribute) or nameof(ScriptGlobalsAttribute);
            if (mark == nameof(System.Composition.ExportAttribute))
            {
                Exports.Add(MetadataTokens.GetToken(attribute.Parent));
                PluginName ??= LiteralName(metadata, image, metadata.GetTypeDefinition((TypeDefinitionHandle)attribute.Parent));
            }
        }
    }
}
