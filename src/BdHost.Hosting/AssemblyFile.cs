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

    /// <summary>The metadata tokens of the classes that it offers through doors.</summary>
    public HashSet<int> Doors { get; } = [];

    /// <summary>The names under which it offers them.</summary>
    public List<string> DoorNames { get; } = [];

    /// <summary>Whether its plugin may have a renderer.</summary>
    public bool HasRenderer { get; private set; }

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

    /// <summary>The assemblies that it needs, directly or through the libraries beside it.</summary>
    public HashSet<string> AllReferences()
    {
        var names = new HashSet<string>(References.Keys, StringComparer.OrdinalIgnoreCase);
        var pending = new Queue<string>(names);
        while (pending.TryDequeue(out string? name))
        {
            foreach (string further in ReferencesOfNeighbour(name).Where(names.Add))
            {
                pending.Enqueue(further);
            }
        }

        return names;
    }

    /// <summary>Whether its <c>.deps.json</c> says that an assembly was published with it.</summary>
    public bool WasPublishedWith(string name)
    {
        string manifest = System.IO.Path.ChangeExtension(Path, ".deps.json");
        if (!File.Exists(manifest))
        {
            return false;
        }

        string text = File.ReadAllText(manifest);
        return text.Contains($"/{name}.dll\"", StringComparison.OrdinalIgnoreCase)
            || text.Contains($"\"{name}.dll\"", StringComparison.OrdinalIgnoreCase);
    }

    private static TypeReference? TypeOf(MetadataReader metadata, CustomAttribute attribute) =>
        attribute.Constructor.Kind == HandleKind.MemberReference
        && metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent
            is { Kind: HandleKind.TypeReference } type
            ? metadata.GetTypeReference((TypeReferenceHandle)type)
            : null;

    private static string? NameOf(MetadataReader metadata, CustomAttribute attribute) =>
        TypeOf(metadata, attribute) is { } type ? metadata.GetString(type.Name) : null;

    private static bool IsDoor(MetadataReader metadata, CustomAttribute attribute) => TypeOf(metadata, attribute) is { } type
        && metadata.StringComparer.Equals(type.Namespace, nameof(BdHost))
        && typeof(DoorAttribute).IsAssignableFrom(
            typeof(DoorAttribute).Assembly.GetType($"{nameof(BdHost)}.{metadata.GetString(type.Name)}"));

    /// <summary>The first argument of an attribute, which must be text.</summary>
    private static string FirstArgument(MetadataReader metadata, CustomAttribute attribute)
    {
        BlobReader arguments = metadata.GetBlobReader(attribute.Value);
        arguments.Offset = sizeof(ushort); // The arguments follow a two-byte prolog (ECMA-335, II.23.3).
        return arguments.ReadSerializedString() ?? "";
    }

    private static bool HasMethod(MetadataReader metadata, TypeDefinition type, string name)
    {
        foreach (MethodDefinitionHandle handle in type.GetMethods())
        {
            if (metadata.StringComparer.Equals(metadata.GetMethodDefinition(handle).Name, name))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The text that the getter of a plugin's name returns, if its whole body is <c>ldstr</c> and <c>ret</c>.</summary>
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

    private string[] ReferencesOfNeighbour(string name)
    {
        string path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path)!, name + ".dll");
        try
        {
            return File.Exists(path) && !PluginContext.IsShared(name) ? [.. Read(path).References.Keys] : [];
        }
        catch (ModelException)
        {
            // A damaged library is reported if it comes to be used.
            return [];
        }
    }

    private void ReadRequirements(MetadataReader metadata, AssemblyDefinition assembly)
    {
        foreach (CustomAttributeHandle handle in assembly.GetCustomAttributes())
        {
            CustomAttribute attribute = metadata.GetCustomAttribute(handle);
            if (NameOf(metadata, attribute) == nameof(RequiresPluginAttribute))
            {
                RequiredPlugins.Add(FirstArgument(metadata, attribute));
            }
        }
    }

    private void ReadExport(MetadataReader metadata, PEReader image)
    {
        foreach (CustomAttributeHandle handle in metadata.CustomAttributes)
        {
            CustomAttribute attribute = metadata.GetCustomAttribute(handle);
            if (attribute.Parent.Kind != HandleKind.TypeDefinition)
            {
                continue;
            }

            string? mark = NameOf(metadata, attribute);
            if (mark is nameof(BlockAttribute) or nameof(SolverAttribute)
                or nameof(ScriptAttribute) or nameof(ScriptGlobalsAttribute))
            {
                OffersNames = true;
            }
            else if (mark == nameof(System.Composition.ExportAttribute))
            {
                TypeDefinition exported = metadata.GetTypeDefinition((TypeDefinitionHandle)attribute.Parent);
                Exports.Add(MetadataTokens.GetToken(attribute.Parent));
                PluginName ??= LiteralName(metadata, image, exported);
                HasRenderer |= HasMethod(metadata, exported, nameof(Plugin.CreateRenderer));
            }
            else if (IsDoor(metadata, attribute))
            {
                Doors.Add(MetadataTokens.GetToken(attribute.Parent));
                DoorNames.Add(FirstArgument(metadata, attribute));
            }
        }
    }
}
