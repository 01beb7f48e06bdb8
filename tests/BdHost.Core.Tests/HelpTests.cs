using System.Reflection;
using BdHost.Blocks.Core;
using BdHost.Blocks.Linalg;

namespace BdHost.Core.Tests;

public class HelpTests
{
    public static IEnumerable<object[]> Examples => new[] { typeof(CorePlugin), typeof(LinalgPlugin) }
        .SelectMany(plugin => plugin.Assembly.GetTypes())
        .Select(type => type.GetCustomAttribute<BlockAttribute>()).OfType<BlockAttribute>()
        .Select(block => new object[] { block.Name, block.Example });

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_example_of_a_block_makes_that_block(string name, string example)
    {
        Assert.StartsWith($"{name}(", example);
        Assert.Equal(name, Assert.Single(Scripts.Load(example).Blocks).TypeName);
    }
}
