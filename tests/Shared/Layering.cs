using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace BdHost.Tests;

/// <summary>
/// Finds where the folders of a project use each other against their order. One flat namespace hides that from the compiler, so
/// the sources tell each type's folder, and the compiled code tells what it uses.
/// </summary>
internal static partial class Layering
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OperandType> s_operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    /// <summary>Each use of a type from a later layer, as a line of text.</summary>
    /// <param name="assembly">A project under <c>src</c>.</param>
    /// <param name="layers">Its folders, lowest first. The empty name is the project's own folder.</param>
    public static string[] UpwardUses(Assembly assembly, params string[] layers)
    {
        Dictionary<string, string> folders = FoldersOfTypes(assembly.GetName().Name!);
        int Rank(string type) => Array.IndexOf(layers, folders[type]) is var rank and >= 0
            ? rank
            : throw new ArgumentException($"the folder {folders[type]} has no place among the layers", nameof(layers));
        return
        [
            .. (from type in assembly.GetTypes()
                let user = OutermostName(type)
                where folders.ContainsKey(user)
                from part in TypesUsedBy(type).SelectMany(Parts)
                where part.Assembly == assembly
                let used = OutermostName(part)
                where folders.ContainsKey(used) && Rank(used) > Rank(user)
                select $"{folders[user]}/{user} uses {folders[used]}/{used}").Distinct().Order(),
        ];
    }

    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "BdHost.sln")))
        {
            root = root.Parent ?? throw new DirectoryNotFoundException("the tests are not inside the repository");
        }

        string sources = Path.Combine(root.FullName, "src", project);
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(sources, "*.cs", SearchOption.AllDirectories))
        {
            string folder = Path.GetRelativePath(sources, file).Split(Path.DirectorySeparatorChar) is [var top, _, ..] ? top : "";
            if (folder is not ("bin" or "obj"))
            {
                foreach (Match declaration in Declaration().Matches(File.ReadAllText(file)))
                {
                    folders[declaration.Groups["name"].Value] = folder;
                }
            }
        }

        return folders;
    }

    private static string OutermostName(Type type) =>
        type.DeclaringType is { } outer ? OutermostName(outer) : type.Name.Split('`')[0];

    private static IEnumerable<Type> Parts(Type? type) => type is null || type.IsGenericParameter ? []
        : type.HasElementType ? Parts(type.GetElementType())
        : type.GenericTypeArguments.SelectMany(Parts).Append(type);

    private static IEnumerable<Type?> TypesUsedBy(Type type) =>
        type.GetMembers(Declared).Where(member => member is not Type)
            .SelectMany(member => member is MethodBase method ? MembersUsedBy(method).Append(member) : [member])
            .SelectMany(TypesIn).Concat(type.GetInterfaces()).Append(type.BaseType);

    private static IEnumerable<Type?> TypesIn(MemberInfo member) => member switch
    {
        Type type => [type],
        FieldInfo field => [field.DeclaringType, field.FieldType],
        MethodBase method =>
            method.GetParameters().Select(Type? (one) => one.ParameterType)
                .Concat([method.DeclaringType, (method as MethodInfo)?.ReturnType]),
        _ => [],
    };

    private static IEnumerable<MemberInfo> MembersUsedBy(MethodBase method)
    {
        byte[] code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        Type[]? methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (int at = 0; at < code.Length;)
        {
            byte first = code[at++];
            OperandType operand = s_operands[first == OpCodes.Prefix1.Value ? (short)(first << 8 | code[at++]) : first];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
            {
                yield return method.Module.ResolveMember(
                    BitConverter.ToInt32(code, at), method.DeclaringType!.GetGenericArguments(), methodArguments)!;
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => sizeof(byte),
                OperandType.InlineVar => sizeof(short),
                OperandType.InlineI8 or OperandType.InlineR => sizeof(long),
                OperandType.InlineSwitch => sizeof(int) * (1 + BitConverter.ToInt32(code, at)),
                _ => sizeof(int),
            };
        }
    }

    [GeneratedRegex(@"^(internal|public) [a-z ]*(class|record|struct|interface|enum) (?<name>[A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
