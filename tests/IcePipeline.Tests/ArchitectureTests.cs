using System.Reflection;
using System.Text.RegularExpressions;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Grains;
using IcePipeline.Networks;

namespace IcePipeline.Tests;

public sealed partial class ArchitectureTests
{
    private static readonly Assembly Core = typeof(UnusableInputException).Assembly;

    /// <summary>The folders of src/Core. Each may use only those before it, so there is no cycle.</summary>
    private static readonly string[] Layers =
    [
        "Common", "Contracts", "Formats", "Storage",
        "Pipeline.Read", "Pipeline.Prepare", "Pipeline.Detect", "Pipeline.Pick", "Pipeline.Score", "Pipeline.Stitch", "Pipeline.Correct", "Pipeline.Date", "Pipeline.Grid",
        "Simulation", "Training", "Outputs", "Methods", "Models", "Campaigns",
    ];

    [Fact]
    public void A_folder_of_the_core_uses_only_those_before_it()
    {
        var uses = CoreFiles().SelectMany(file => UsedNamespace().Matches(file.Text).Select(used => (file.Path, From: LayerOf(file.Folder), To: LayerOf(used.Groups["name"].Value)))).ToList();

        Assert.Contains(uses, use => use.To < use.From);
        Assert.Empty(uses.Where(use => use.To > use.From).Select(use => $"{use.Path} uses {Layers[use.To]}").ToList());
    }

    [Fact]
    public void Namespaces_of_the_core_follow_its_folders() =>
        Assert.All(CoreFiles(), file => Assert.Contains($"namespace IcePipeline.{file.Folder};", file.Text));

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
        Assert.Equal(["Contracts"], CoreFiles().Where(file => OrleansWord().IsMatch(file.Text)).Select(file => file.Folder).Distinct());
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

    private static IEnumerable<(string Path, string Folder, string Text)> CoreFiles()
    {
        var core = Path.Combine(Repository.Root, "src", "Core");
        return Directory.GetFiles(core, "*.cs", SearchOption.AllDirectories).Select(file =>
            (Path.GetRelativePath(core, file), Path.GetRelativePath(core, Path.GetDirectoryName(file)!).Replace(Path.DirectorySeparatorChar, '.'), File.ReadAllText(file)));
    }

    private static int LayerOf(string folder)
    {
        var layer = Array.FindIndex(Layers, layer => $"{folder}.".StartsWith($"{layer}.", StringComparison.Ordinal));
        Assert.True(layer >= 0, $"{folder} is in no layer.");
        return layer;
    }

    [GeneratedRegex(@"^using (static )?IcePipeline\.(?<name>[\w.]+);", RegexOptions.Multiline)]
    private static partial Regex UsedNamespace();

    private static IEnumerable<string> Uses(Assembly project) => project.GetReferencedAssemblies().Select(name => name.Name!);

    [GeneratedRegex(@"using Orleans|\bOrleans\.[A-Z]|GenerateSerializer|\bIGrain|\[Alias")]
    private static partial Regex OrleansWord();

    [GeneratedRegex(@"GetGrain<I(?<grain>\w+)Grain>|\.(?<grain>Queue)\(\)")]
    private static partial Regex GrainCall();
}
