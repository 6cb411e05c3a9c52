using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Client.Commands;
using IcePipeline.Silo;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests;

/// <summary>What the docs show is promised, so their examples are tests.</summary>
public sealed partial class DocsTests
{
    private static readonly string[] Pages =
    [
        .. ((string[])["", "docs", "models", "src/Client"]).SelectMany(folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.md")),
    ];

    [LinuxFact]
    public async Task The_guide_runs_from_its_first_command_to_its_last()
    {
        using var folder = new TempFolder();
        var program = string.Join(' ', ThisProgram.Arguments.Prepend(ThisProgram.FileName).Select(word => $"'{word}'"));
        var script = string.Concat(Blocks(Path.Combine(Repository.Root, "docs", "guide.md"), "sh"));

        using var shell = new Child("sh", ["-ec", $"cd '{folder[""]}'\nicepipe() {{ {program} \"$@\"; }}\n{script}"], ("ICEPIPE_STORE", folder["store"]), ("ICEPIPE_RESTARTS", "0"));

        Assert.True(await shell.EndAsync() == 0, shell.Log);
        Assert.All(["report.html", "review.csv", "accumulation.csv", "grid.nc"], file => Assert.True(File.Exists(folder[$"results/{file}"]), file));
        var report = ResultDocuments.Report(new LocalTree(folder["results"]));
        Assert.Equal((1, 0), (report.Corrections!.Applied, report.Corrections.Unused));
    }

    [Fact]
    public void Every_example_has_a_command_and_flags_that_exist()
    {
        var examples = Pages.SelectMany(page => Blocks(page, "sh", "")).SelectMany(block => Example().Matches(block.Replace("\\\n", " ", StringComparison.Ordinal)))
            .Select(example => example.Groups["arguments"].Value).ToList();
        var root = CommandLine.Root(CommandList.Create());

        Assert.True(examples.Count > 50);
        Assert.All(examples, example => Assert.Empty(root.Parse([.. CommandLineParser.SplitCommandLine(example)]).Errors));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups["file"].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["file"].Value)
            where !Path.Exists(file) || (link.Groups["heading"].Success && !Anchors(file).Contains(link.Groups["heading"].Value))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    [Fact]
    public void Every_registry_line_in_the_contributors_guide_is_in_the_source()
    {
        var source = Directory.GetFiles(Path.Combine(Repository.Root, "src", "Core"), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines).Select(line => line.Trim()).ToHashSet();
        var lines = Blocks(Path.Combine(Repository.Root, "CONTRIBUTING.md"), "csharp").Select(block => block.Trim()).ToList();

        Assert.Equal(4, lines.Count);
        Assert.All(lines, line => Assert.True(source.Contains(line), line));
    }

    private static IEnumerable<string> Blocks(string page, params string[] languages) =>
        CodeBlock().Matches(File.ReadAllText(page)).Where(block => languages.Contains(block.Groups["language"].Value)).Select(block => block.Groups["code"].Value);

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(heading => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"^icepipe (?<arguments>[^#&|>\n]+)", RegexOptions.Multiline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Link();
}
