using System.Reflection;
using System.Runtime.CompilerServices;

namespace BdHost.Kernel;

/// <summary>One parameter of a block type.</summary>
internal sealed record BlockParameter(PropertyInfo Property, ParameterAttribute Attribute, bool IsRequired)
{
    public string Name => Attribute.Name;

    /// <summary>Whether a plain string in a <c>.bd</c> file is text and not an expression.</summary>
    public bool TakesText =>
        Attribute.TakesText || Property.PropertyType == typeof(string) || TakesFile
        || (Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType).IsEnum;

    public bool TakesFile => Property.PropertyType == typeof(TextFile) || Property.PropertyType == typeof(InputFile);
}

/// <summary>A block class as models see it: its name, and how arguments become its properties.</summary>
internal sealed record BlockType(Type Type, BlockAttribute Attribute, string Plugin) : CatalogEntry(Attribute.Name, Plugin)
{
    /// <summary>The keywords that every block takes, which the diagram deals with.</summary>
    public static IReadOnlyList<string> CommonKeywords { get; } = ["name", "inames", "onames"];

    /// <summary>In positional order.</summary>
    public IReadOnlyList<BlockParameter> Parameters => field ??= ReadParameters();

    public BlockParameter? FindParameter(string keyword)
    {
        foreach (BlockParameter parameter in Parameters)
        {
            if (parameter.Name == keyword || Array.IndexOf(parameter.Attribute.Aliases, keyword) >= 0)
            {
                return parameter;
            }
        }

        return null;
    }

    /// <summary>A block with every parameter at its default.</summary>
    public Block CreateDefault() =>
        (Block)Activator.CreateInstance(
            Type, BindingFlags.Public | BindingFlags.Instance | BindingFlags.DoNotWrapExceptions, null, null, null)!;

    /// <param name="arguments">The positional arguments.</param>
    /// <param name="keywords">The rest; <see cref="CommonKeywords"/> are passed over.</param>
    /// <param name="folder">What the paths of files are relative to.</param>
    /// <exception cref="ModelException">Naming every argument that is at fault.</exception>
    public Block Create(IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords, string folder)
    {
        List<string> problems = [];
        Dictionary<string, object> given = Match(arguments, keywords, problems);
        Block block = CreateDefault();
        foreach (BlockParameter parameter in Parameters)
        {
            if (given.TryGetValue(parameter.Name, out object? value))
            {
                try
                {
                    object? converted = Conversion.To(parameter.Property.PropertyType, value, folder);
                    parameter.Property.SetValue(block, converted, BindingFlags.DoNotWrapExceptions, null, null, null);
                }
                catch (ModelException fault)
                {
                    problems.Add($"parameter '{parameter.Name}': {fault.Message}");
                }
            }
            else if (parameter.IsRequired)
            {
                problems.Add($"parameter '{parameter.Name}' is needed, but has no value");
            }
        }

        return problems.Count == 0 ? block : throw new ModelException(string.Join("; ", problems));
    }

    private Dictionary<string, object> Match(
        IReadOnlyList<object?> arguments, IReadOnlyDictionary<string, object?>? keywords, List<string> problems)
    {
        Dictionary<string, object> given = [];
        for (int i = 0; i < arguments.Count; i++)
        {
            if (i >= Parameters.Count)
            {
                problems.Add($"it takes {Faults.Count(Parameters.Count, "positional argument")}, but is given {arguments.Count}");
                break;
            }

            if (Parameters[i].Attribute.TakesRest)
            {
                given[Parameters[i].Name] = arguments.Skip(i).ToList();
                break;
            }

            if (arguments[i] is { } value)
            {
                // Text in place of the samples themselves names the file that holds them.
                bool namesFile = i == 0 && value is string && Parameters[0].Property.PropertyType == typeof(double[]);
                BlockParameter? file = namesFile ? Parameters.FirstOrDefault(other => other.TakesFile) : null;
                given[(file ?? Parameters[i]).Name] = value;
            }
        }

        foreach ((string keyword, object? value) in keywords ?? Enumerable.Empty<KeyValuePair<string, object?>>())
        {
            if (FindParameter(keyword) is { } parameter)
            {
                if (value is not null && !given.TryAdd(parameter.Name, value))
                {
                    problems.Add($"parameter '{parameter.Name}' is given twice");
                }
            }
            else if (!CommonKeywords.Contains(keyword) && !Attribute.IgnoredParameters.Contains(keyword))
            {
                string[] names = [.. Parameters.Select(known => known.Name), .. CommonKeywords];
                string hint = Spelling.Hint(keyword, names);
                problems.Add(
                    $"there is no parameter '{keyword}'{(hint.Length > 0 ? hint : $"; it has {string.Join(", ", names)}")}");
            }
        }

        return given;
    }

    private List<BlockParameter> ReadParameters()
    {
        static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
        List<BlockParameter> all = [];
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (PropertyInfo property in Type.GetProperties(Any))
        {
            if (property.GetCustomAttribute<ParameterAttribute>() is { } attribute)
            {
                all.Add(new BlockParameter(property, attribute, property.IsDefined(typeof(RequiredMemberAttribute))));
            }
        }

        // A base class's come first, each in the order of its source. Then those that give a position are moved to it.
        all.Sort((a, b) => a.Property.DeclaringType == b.Property.DeclaringType
            ? a.Property.MetadataToken.CompareTo(b.Property.MetadataToken)
            : Depth(a.Property.DeclaringType).CompareTo(Depth(b.Property.DeclaringType)));
        List<BlockParameter> placed = all.FindAll(parameter => parameter.Attribute.Position >= 0);
        placed.Sort((a, b) => a.Attribute.Position.CompareTo(b.Attribute.Position));
        all.RemoveAll(parameter => parameter.Attribute.Position >= 0);
        foreach (BlockParameter parameter in placed)
        {
            all.Insert(Math.Min(parameter.Attribute.Position, all.Count), parameter);
        }

        return all;
    }
}
