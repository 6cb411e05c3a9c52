using System.IO.Compression;
using System.Text.Json.Nodes;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Campaigns;

/// <summary>Each archive in tests/fixtures/kept is what an earlier version stored: a store, a result, a schedule's results and a model.</summary>
public sealed class KeptFormatTests
{
    public static TheoryData<string> Archives => [.. Directory.GetFiles(Repository.Fixture("kept"), "*.zip").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Archives))]
    public async Task A_kept_store_still_has_its_campaigns_jobs_models_schedules_and_echograms(string archive)
    {
        using var kept = Unpack(archive);
        async Task<JsonNode> AskAsync(params string[] words) => Answer(await Icepipe.RunAsync([.. words, "--store", kept.Store, "--json"]));
        var report = JsonNode.Parse(File.ReadAllText(kept["result/report.json"]))!;

        var status = await AskAsync("status", $"{report["campaign"]}");
        Assert.Equal(("finished", 2), ($"{status["phase"]}", (int)status["frames"]!["submitted"]!));
        Assert.Equal("finished", $"{Assert.Single((await AskAsync("status"))["jobs"]!.AsArray())!["phase"]}");
        Assert.Equal("@yearly", $"{Assert.Single((await AskAsync("schedule", "list"))["schedules"]!.AsArray())!["cron"]}");

        await AskAsync("models", "export", "kept", "--out", kept["exported.safetensors"]);
        Assert.Equal(File.ReadAllBytes(kept["model.safetensors"]), File.ReadAllBytes(kept["exported.safetensors"]));

        var transect = await OpenTransect.OpenAsync(new LocalTree(kept["result"]), $"{report["transects"]![0]!["id"]}", Locations.OpenStore(kept.Store));
        Assert.True(transect.Tiles is not null, transect.Absence);
    }

    [Theory]
    [MemberData(nameof(Archives))]
    public async Task A_kept_model_still_traces_the_picks_of_a_kept_result(string archive)
    {
        using var kept = Unpack(archive);

        var comparison = Answer(await CompareAsync(kept))["comparison"]!;

        // The science may improve, so they need not be the same to the last pick.
        var rows = File.ReadLines(Directory.GetFiles(kept["result"], "layers.csv", SearchOption.AllDirectories).Single()).Skip(1).Count() - 2 * 64;
        Assert.Equal(2, (int)comparison["frames"]!["kept"]!);
        Assert.InRange((int)comparison["picks"]!["kept"]!, Math.Max(100, 0.8 * rows), rows + 2 * 64);
        Assert.InRange((double)comparison["mean_shift_bins"]!, 0, 0.5);
    }

    [Theory]
    [InlineData("\"format_version\": 99")]
    [InlineData("\"format_version\": 99, \"frames\": \"of another shape\"")]
    public async Task A_result_of_a_newer_format_is_named_and_not_compared_with(string newer)
    {
        using var kept = Unpack("0.1.0.zip");
        File.WriteAllText(kept["result/report.json"], File.ReadAllText(kept["result/report.json"]).Replace("\"format_version\": 1", newer, StringComparison.Ordinal));

        var report = Answer(await CompareAsync(kept));

        Assert.Null(report["comparison"]);
        Assert.Matches("Not compared with .*report.json.*newer icepipe", $"{report["warnings"]}");
    }

    private static Task<Outcome> CompareAsync(Bench kept) => Icepipe.RunAsync(
        "run", kept["simulated/frames"], "--labels", kept["simulated/labels"], "--model", kept["model.safetensors"], "--out", kept.Output, "--compare-with", kept["result"], "--store", kept["empty"], "--json");

    private static Bench Unpack(string archive)
    {
        var bench = new Bench();
        ZipFile.ExtractToDirectory(Repository.Fixture("kept", archive), Path.GetDirectoryName(bench.Store)!);
        return bench;
    }

    private static JsonNode Answer(Outcome outcome)
    {
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return JsonNode.Parse(outcome.Output)!;
    }
}
