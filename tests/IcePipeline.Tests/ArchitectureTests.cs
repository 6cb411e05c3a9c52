using System.Reflection;
using System.Text.RegularExpressions;
using IcePipeline.Client;
using IcePipeline.Grains;
using IcePipeline.Networks;

namespace IcePipeline.Tests;

public sealed partial class ArchitectureTests
{
    private static readonly Assembly Core = typeof(UnusableInputException).Assembly;

    [Theory]
    [InlineData(typeof(UnusableInputException), "")]
    [InlineData(typeof(Detectors), "IcePipeline.Core")]
    [InlineData(typeof(PipelineServices), "IcePipeline.Core IcePipeline.Networks")]
    [InlineData(typeof(IcePipelineClient), "IcePipeline.Core")]
    public void A_project_uses_only_those_it_may(Type member, string allowed) =>
        Assert.Equal(allowed, string.Join(' ', Uses(member.Assembly).Where(name => name.StartsWith("icepipe", StringComparison.OrdinalIgnoreCase)).Order()));

    [Fact]
    public void Only_the_networks_use_Torch()
    {
        Assert.Contains("TorchSharp", Uses(typeof(Detectors).Assembly));
        Assert.All([Core, typeof(IcePipelineClient).Assembly, typeof(PipelineServices).Assembly], project => Assert.DoesNotContain("TorchSharp", Uses(project)));
    }

    [Fact]
    public void The_networks_do_not_use_Orleans() =>
        Assert.DoesNotContain(Uses(typeof(Detectors).Assembly), name => name.StartsWith("Orleans", StringComparison.Ordinal));

    [Fact]
    public void In_the_core_only_the_contracts_use_Orleans()
    {
        var core = Path.Combine(Repository.Root, "src", "Core");
        var folders = Directory.GetFiles(core, "*.cs", SearchOption.AllDirectories)
            .Where(file => OrleansWord().IsMatch(File.ReadAllText(file)))
            .Select(file => Path.GetRelativePath(core, Path.GetDirectoryName(file)!));

        Assert.Equal(["Contracts"], folders.Distinct());
        Assert.DoesNotContain("Orleans.Runtime", Uses(Core));
    }

    [Fact]
    public void No_grains_call_each_other_in_a_cycle()
    {
        // A grain's folder holds what it runs. The handlers there run on a worker, which nothing but its silo calls.
        var calls = Directory.GetDirectories(Path.Combine(Repository.Root, "src", "Grains")).ToDictionary(
            folder => Path.GetFileName(folder),
            folder => Directory.GetFiles(folder, "*.cs").SelectMany(file => GrainCall().Matches(File.ReadAllText(file)))
                .Select(call => call.Groups["grain"].Value).Where(callee => callee != Path.GetFileName(folder)).ToHashSet());
        Assert.Contains("Segment", calls["Campaign"]);

        while (calls.Keys.FirstOrDefault(grain => !calls[grain].Overlaps(calls.Keys)) is { } leaf)
        {
            calls.Remove(leaf);
        }

        Assert.Empty(calls.Keys);
    }

    private static IEnumerable<string> Uses(Assembly project) => project.GetReferencedAssemblies().Select(name => name.Name!);

    [GeneratedRegex(@"using Orleans|\bOrleans\.[A-Z]|GenerateSerializer|\bIGrain|\[Alias")]
    private static partial Regex OrleansWord();

    [GeneratedRegex(@"GetGrain<I(?<grain>\w+)Grain>|\.(?<grain>Queue)\(\)")]
    private static partial Regex GrainCall();
}
