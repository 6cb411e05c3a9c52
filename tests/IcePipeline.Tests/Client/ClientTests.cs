using IcePipeline.Campaigns.Plans;
using IcePipeline.Client;
using IcePipeline.Client.Campaigns;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Client;

/// <summary>One silo for all of a class's tests.</summary>
public sealed class SharedSilo : IAsyncLifetime, IDisposable
{
    private readonly TempFolder folder = new();
    private ILocalSilo? silo;

    public IcePipelineClient Client => new(silo!.Grains);

    internal FolderStore Store => new(folder.Root);

    public async Task InitializeAsync() => silo = await EmbeddedSilo.StartAsync(Store, default);

    public async Task DisposeAsync() => await silo!.DisposeAsync();

    public void Dispose() => folder.Dispose();
}

/// <summary>The tests share a store, so those that count inferences use frames of a width of their own.</summary>
public sealed class ClientTests(SharedSilo silo) : IClassFixture<SharedSilo>
{
    private readonly IcePipelineClient client = silo.Client;

    [Fact]
    public async Task A_campaign_is_submitted_followed_and_fetched_and_names_what_made_it()
    {
        using var bench = new Bench().WithFrames(3);

        var report = await RunAsync(bench.Request);

        var transect = Assert.Single(report.Transects);
        Assert.Equal(3, transect.Layers);
        Assert.Equal(239 * 0.0145, transect.LengthKm!.Value, 0.01);
        using var reader = new StreamReader(await client.FetchFileAsync(report.Campaign, $"transects/{transect.Id}/transect.json"));
        var document = await reader.ReadToEndAsync();
        string[] provenance = [.. Directory.GetFiles(bench.Input).Select(file => Digests.OfBytes(File.ReadAllBytes(file))), report.Model.Digest, "\"threshold\"", ProgramVersion.Text];
        Assert.All(provenance, fact => Assert.Contains(fact, document));
        Assert.Equal(Json.Text(report.Plan), File.ReadAllText(bench["out/plan.json"]));
        await Assert.ThrowsAsync<UnusableInputException>(() => client.FetchFileAsync(report.Campaign, "../in/Data_20120330_04_001.mat"));
    }

    [Fact]
    public async Task New_settings_infer_nothing_and_leave_no_stale_transect()
    {
        using var bench = new Bench().WithFrames(3, traces: 81);
        Assert.Equal(4, (await RunAsync(bench.Request with { TransectKm = 1 })).Transects.Count);

        var report = await RunAsync(bench.Request with { Threshold = 0.4321 });

        Assert.Equal(new FrameCounts(3, 0, 3, 0), report.Frames);
        Assert.Equal([Assert.Single(report.Transects).Id], Directory.GetDirectories(bench["out/transects"]).Select(Path.GetFileName));
    }

    [Fact]
    public async Task A_whole_result_is_left_alone_and_a_damaged_one_is_mended()
    {
        using var bench = new Bench().WithFrames(2, traces: 82);
        var table = bench[$"out/transects/{(await RunAsync(bench.Request)).Transects[0].Id}/layers.csv"];
        var (bytes, written) = (File.ReadAllBytes(table), File.GetLastWriteTimeUtc(table));
        await RunAsync(bench.Request);
        Assert.Equal(written, File.GetLastWriteTimeUtc(table));

        var plan = Planner.Make(bench.Request, bench.Store).Plan;
        var stored = Digests.Key("inferred", plan.InferenceDigest(Digests.OfBytes(File.ReadAllBytes(bench["in/Data_20120330_04_001.mat"]))));
        File.WriteAllBytes(Path.Combine(silo.Store.Location, stored), new byte[4096]);
        File.WriteAllBytes(table, new byte[bytes.Length]);

        Assert.Equal(new FrameCounts(2, 1, 1, 0), (await RunAsync(bench.Request)).Frames);
        Assert.Equal(bytes, File.ReadAllBytes(table));
    }

    [Fact]
    public async Task A_frame_given_twice_is_used_once_and_a_sound_copy_replaces_a_broken_one()
    {
        using var bench = new Bench().WithFrames(2, traces: 83).WithFrames(2, format: "netcdf", traces: 83).WithFrames(1, under: "copy", traces: 83);
        bench.Put("Data_20120330_04_002.mat", File.ReadAllBytes(bench["in/Data_20120330_04_002.mat"])[..500]);

        var report = await RunAsync(bench.Request);

        Assert.Equal(new FrameCounts(3, 2, 0, 1), report.Frames);
        Assert.Equal(2 * 83, Assert.Single(report.Transects).Traces);
        Assert.Equal(["copy/Data_20120330_04_001.mat", "IRSNO1B_20120330_04_001.nc"], report.Skipped.Select(file => file.File));
    }

    [Fact]
    public async Task One_segment_name_in_two_seasons_is_two_segments_even_if_only_the_contents_say_so()
    {
        using var bench = new Bench().WithFrames(2, under: "a", season: "2012_Greenland_P3").WithFrames(2, under: "b", season: "2012_Antarctica_DC8");

        var report = await RunAsync(bench.Request);

        Assert.Equal([2, 2], report.Transects.Select(transect => transect.Frames));
        Assert.Equal(2, Bench.Tables(bench.Output).Count);
    }

    [Fact]
    public async Task Pictures_not_named_as_frames_each_form_a_transect_and_equal_bytes_are_inferred_once()
    {
        using var bench = new Bench();
        var picture = FrameWriter.Write(Bench.Frame(1, traces: 84), "png");
        Array.ForEach(["one.png", "deeper/one.png", "ONE .png", "a&b é.png"], name => bench.Put(name, picture));

        var report = await RunAsync(bench.Request);

        Assert.Equal(new FrameCounts(4, 1, 3, 0), report.Frames);
        Assert.Equal(4, Bench.Tables(bench.Output).Count);
        Assert.All(report.Transects, transect => Assert.Matches("^[A-Za-z0-9_-]+$", transect.Id));
    }

    [Fact]
    public async Task A_picture_is_not_spliced_between_data_files()
    {
        using var bench = new Bench().WithFrames(3).WithFrames(3, format: "png");
        File.Delete(bench["in/Data_20120330_04_002.mat"]);

        var report = await RunAsync(bench.Request);

        Assert.Equal([("20120330_04", 2), ("20120330_04--pictures", 1)], report.Transects.Select(transect => (transect.Segment, transect.Frames)));
    }

    [Fact]
    public async Task Noise_gives_a_transect_with_no_layers()
    {
        using var bench = new Bench();
        var (frame, random) = (Bench.Frame(1, traces: 256, bins: 600), new Random(1));
        foreach (ref var sample in frame.Samples.Values.AsSpan())
        {
            sample = (float)(10 * Math.Log10(-Math.Log(1 - random.NextDouble())));
        }

        bench.Put("noise.mat", FrameWriter.Write(frame, "mat5"));

        Assert.Equal(0, Assert.Single((await RunAsync(bench.Request)).Transects).Layers);
    }

    private async Task<CampaignReport> RunAsync(CampaignRequest request)
    {
        var campaign = (await client.SubmitAsync(request)).Campaign;
        Assert.Null((await client.FollowAsync(campaign).LastAsync().AsTask().WaitAsync(Wait.Limit)).Error);
        return await client.FetchReportAsync(campaign);
    }
}
