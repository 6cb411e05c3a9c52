using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using IcePipeline.Common;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Campaigns.Handover;

public sealed partial class HandoverTests : IDisposable
{
    private readonly Bench bench = new();

    [Fact]
    public async Task A_colleague_with_only_the_folder_asks_its_status_and_makes_the_same_files_from_the_frames()
    {
        bench.WithFrames(3, bins: 400);
        File.WriteAllText(bench["core.csv"], "depth_m,density\n0,330\n2,380\n5,440\n10,520\n");
        Bench.Counts(await Icepipe.RunAsync(bench.Run(more: ["--density", bench["core.csv"], "--permittivity", "looyenga", "--bin-km", "0.5"])));
        File.Delete(bench["core.csv"]);
        Directory.Move(bench.Output, bench["received"]);
        Directory.Move(bench.Input, bench["frames"]);
        string[] store = ["--store", bench["other-store"], "--json"];

        var status = (await Icepipe.RunAsync(["status", bench["received"], .. store])).Json;
        var lost = await Icepipe.RunAsync(["remake", bench["received"], .. store]);
        var remade = await Icepipe.RunAsync(["remake", bench["received"], bench["frames"], "--out", bench["again"], .. store]);

        Assert.Equal(("finished", 3), (status.GetProperty("phase").GetString(), status.GetProperty("frames").GetProperty("submitted").GetInt32()));
        Assert.Equal(2, lost.ExitCode);
        Assert.Contains(bench.Input, lost.Error, StringComparison.Ordinal);
        Assert.Equal(3, Bench.Counts(remade).Computed);
        Assert.Equal(Findings("received"), Findings("again"));
        Assert.Contains("--permittivity looyenga", File.ReadAllText(bench["received/about/README.md"]), StringComparison.Ordinal);
        Assert.Matches(@"(?s)\(Looyenga, 1965\).*measured cores.*## References.*Looyenga, H\.", File.ReadAllText(bench["received/about/methods.md"]));
        Assert.DoesNotMatch("Kovacs|Varshney", File.ReadAllText(bench["received/about/references.bib"]));

        // In its own place too, where the copy of the core is both read and published.
        Bench.Counts(await Icepipe.RunAsync(["remake", bench["received"], bench["frames"], .. store]));
        Assert.Equal(Findings("again"), Findings("received"));
        Assert.False(Directory.Exists(bench["received/set-aside"]));
        AssertExplainsItself(bench["received"]);
    }

    [Fact]
    public async Task A_result_of_the_first_release_gives_its_status_and_says_why_it_cannot_be_remade()
    {
        ZipFile.ExtractToDirectory(Repository.Fixture("kept", "0.1.0.zip"), bench["kept"]);
        string[] arguments = [bench["kept/result"], "--store", bench.Store, "--json"];

        Assert.Equal("finished", (await Icepipe.RunAsync(["status", .. arguments])).Json.GetProperty("phase").GetString());
        Assert.Contains("plan.json", (await Icepipe.RunAsync(["remake", .. arguments])).Error, StringComparison.Ordinal);
    }

    /// <summary>Every column of every table is in the guide, every chart is an SVG too, and every link of the report leads to a file.</summary>
    internal static void AssertExplainsItself(string result)
    {
        var files = new LocalTree(result).AllFiles().Where(file => !file.StartsWith("about/", StringComparison.Ordinal) && !file.StartsWith("set-aside/", StringComparison.Ordinal)).ToList();
        var explained = File.ReadLines(Path.Combine(result, "about", "columns.csv")).Select(line => string.Join(',', line.Split(',')[..2]));
        var columns = files.Where(file => file.EndsWith(".csv", StringComparison.Ordinal))
            .SelectMany(file => File.ReadLines(Path.Combine(result, file)).First().Split(','), (file, column) => $"{Path.GetFileName(file)},{column}");
        Assert.Empty(columns.Except(explained));

        var charts = files.Where(file => Chart().IsMatch(file)).ToList();
        Assert.Contains("map.png", charts);
        Assert.All(charts, chart => Assert.Equal("svg", XDocument.Load(Path.Combine(result, Path.ChangeExtension(chart, "svg"))).Root!.Name.LocalName));

        var links = Link().Matches(File.ReadAllText(Path.Combine(result, "report.html"))).Select(link => Uri.UnescapeDataString(link.Groups[1].Value)).ToList();
        Assert.Contains("about/columns.csv", links);
        Assert.All(links, link => Assert.True(File.Exists(Path.Combine(result, link)), link));
    }

    public void Dispose() => bench.Dispose();

    [GeneratedRegex("href=\"([^\"#]+)\"")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<!echogram|worst-\d|classes_.*)\.png$")]
    private static partial Regex Chart();

    /// <summary>Each file that does not name the place where it was made, with its digest.</summary>
    private List<string> Findings(string result) =>
    [
        .. new LocalTree(bench[result]).AllFiles().Except(["report.json", "report.html", "about/run.json"])
            .Select(file => $"{file} {Digests.OfBytes(File.ReadAllBytes(Path.Combine(bench[result], file)))}"),
    ];
}
