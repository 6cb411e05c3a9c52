using System.IO.Compression;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Frame;
using IcePipeline.Pipeline.Read;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using IcePipeline.Tests.Grains;

namespace IcePipeline.Tests.Campaigns.ResultFolders;

/// <summary>Promises 10 and 11, from the command.</summary>
public sealed class RerunTests : IDisposable
{
    private const string First = "Data_20120330_04_001.mat", Table = "out/transects/20120330_04_t01/layers.csv";

    private readonly Bench bench = new Bench().WithFrames(2, under: "a");

    public void Dispose() => bench.Dispose();

    /// <summary>The digest of every visible file.</summary>
    internal static Dictionary<string, string> Snapshot(string folder) =>
        new LocalTree(folder).AllFiles().ToDictionary(path => path, path => Digests.OfBytes(File.ReadAllBytes(Path.Combine(folder, path))));

    [Fact]
    public async Task A_run_that_would_lose_frames_is_refused_before_any_work_until_it_says_replace()
    {
        Bench.Counts(await RunAsync("in/a"));
        bench.Put("b/Data_20120330_05_001.mat", FrameWriter.Write(Bench.Frame(7), "mat5"));
        var (before, inferred) = (Snapshot(bench.Output), bench.Entries("inferred"));
        async Task AssertRefusedAsync(Task<Outcome> run, string named)
        {
            Assert.Equal(2, (await run).ExitCode);
            Assert.Contains(named, (await run).Error);
            Assert.Equal(before, Snapshot(bench.Output));
            Assert.Equal(inferred, bench.Entries("inferred"));
            Assert.Equal("finished", (await CommandAsync("status")).Json.GetProperty("phase").GetString());
        }

        await AssertRefusedAsync(RunAsync("in/b"), "20120330_04: 20120330_04_001, 20120330_04_002");
        await AssertRefusedAsync(RunAsync("in/b", "--dry-run"), "give --replace");
        var sound = File.ReadAllBytes(bench[$"in/a/{First}"]);
        bench.Put($"a/{First}", []);
        await AssertRefusedAsync(RunAsync("in"), "results of 1 frame that");
        bench.Put($"a/{First}", sound[..2000]);
        await AssertRefusedAsync(CommandAsync("retry"), "20120330_04_001");

        Assert.Contains("--replace removes the earlier results of 2 frames", (await RunAsync("in/b", "--dry-run", "--replace")).Output);
        Assert.Contains("20120330_04_002", Assert.Single(Bench.Report(await RunAsync("in/b", "--replace")).Warnings));
        Assert.Equal(["20120330_05_t01"], Directory.GetDirectories(bench["out/transects"]).Select(Path.GetFileName));

        // The consent ended with that run.
        (before, inferred) = (Snapshot(bench.Output), bench.Entries("inferred"));
        bench.Put("b/Data_20120330_05_001.mat", []);
        await AssertRefusedAsync(CommandAsync("retry"), "20120330_05_001");
    }

    [Fact]
    public async Task The_same_frames_replace_their_result_though_moved_downloaded_again_or_joined_by_more_and_an_edit_is_set_aside()
    {
        Directory.CreateDirectory(bench.Output);
        File.WriteAllText(bench["out/report.html"], "my own");
        Assert.Contains("report.html", (await RunAsync("in")).Error);
        Assert.Equal(["report.html"], Snapshot(bench.Output).Keys);
        Assert.Contains("report.html", Assert.Single(Bench.Report(await RunAsync("in", "--replace")).Warnings));
        Assert.Equal("my own", File.ReadAllText(bench["out/set-aside/report.1.html"]));

        var table = File.ReadAllText(bench[Table]);
        File.WriteAllText(bench[Table], table + "my pick");
        Assert.Contains("would be moved to set-aside/ (1 file): transects/20120330_04_t01/layers.csv", (await RunAsync("in", "--dry-run")).Output);
        Assert.Contains("layers.csv", Assert.Single(Bench.Report(await RunAsync("in")).Warnings));
        Assert.Equal((table, table + "my pick"), (File.ReadAllText(bench[Table]), File.ReadAllText(bench["out/set-aside/transects/20120330_04_t01/layers.1.csv"])));

        Directory.Move(bench["in/a"], bench["in/moved"]);
        File.Delete(bench[$"in/moved/{First}"]);
        bench.WithFrames(1, under: "moved", format: "netcdf").Put("Data_20120330_04_003.mat", FrameWriter.Write(Bench.Frame(3), "mat5"));
        var report = Bench.Report(await RunAsync("in", "--transect-km", "2"));
        Assert.Equal((new FrameCounts(3, 2, 1, 0), 2), (report.Frames, Bench.Tables(bench.Output).Count));
        Assert.Empty(report.Warnings);
    }

    [Fact]
    public async Task A_folder_of_the_first_release_is_protected_and_can_be_run_again_with_nothing_lost()
    {
        ZipFile.ExtractToDirectory(Repository.Fixture("kept", "0.1.0.zip"), bench["kept"]);
        Directory.Move(bench["kept/result"], bench.Output);

        // That release put the season and the product into a transect's id.
        const string oldId = "20120320_50-2012_Greenland_P3-CSARP_qlook_t01";
        Directory.Move(bench["out/transects/20120320_50_t01"], bench[$"out/transects/{oldId}"]);
        var document = bench[$"out/transects/{oldId}/transect.json"];
        File.WriteAllText(document, File.ReadAllText(document).Replace("20120320_50_t01", oldId, StringComparison.Ordinal));
        var before = Snapshot(bench.Output);

        Assert.Contains("20120320_50_001, 20120320_50_002", (await RunAsync("in")).Error);
        Assert.Equal(before, Snapshot(bench.Output));

        var report = Bench.Report(await RunAsync("kept/simulated/frames", "--export", "opr"));
        Assert.Contains("set-aside/", Assert.Single(report.Warnings));
        Assert.Equal(["20120320_50_t01"], Directory.GetDirectories(bench["out/transects"]).Select(Path.GetFileName));
        var madeAgain = before.Where(file => !file.Key.StartsWith("layer-files", StringComparison.Ordinal)).Select(file => file.Value);
        Assert.Equal(madeAgain.Order(), Snapshot(bench["out/set-aside"]).Values.Order());
    }

    [Fact]
    public async Task While_a_rerun_works_the_old_result_is_whole_and_another_stores_run_is_refused()
    {
        Bench.Counts(await RunAsync("in"));
        var before = Snapshot(bench.Output);
        bench.Put("b/Data_20120330_05_001.mat", FrameWriter.Write(Bench.Frame(7), "mat5"));
        var store = new GatedStore(new FolderStore(bench.Store));
        await using var silo = await EmbeddedSilo.StartAsync(store, new LoneTracerCommand("no-such-program", []), default);
        var client = new IcePipelineClient(silo.Grains);

        var campaign = (await client.SubmitAsync(bench.Request with { TransectKm = 1 })).Campaign;
        await Wait.UntilAsync(async () => (await client.GetStatusAsync(campaign)).SegmentsAssembled == 1);
        var second = await Icepipe.RunAsync(bench.Run(store: "another-store"));

        Assert.Equal(2, second.ExitCode);
        Assert.Contains("is being written by another icepipe", second.Error);
        Assert.Equal(before, Snapshot(bench.Output));
        store.Gate.SetResult();
        Assert.Equal(CampaignPhase.Finished, (await client.FollowAsync(campaign).LastAsync()).Phase);
        Assert.Equal(5, Bench.Tables(bench.Output).Count);
    }

    [Fact]
    public async Task Corrected_layer_files_stay_in_place_even_if_an_unfinished_run_has_staged_others()
    {
        Bench.Counts(await RunAsync("in", "--export", "opr"));
        bench.Put("b/Data_20120330_05_001.mat", FrameWriter.Write(Bench.Frame(7), "mat5"));
        var store = new GatedStore(new FolderStore(bench.Store));
        await using var silo = await EmbeddedSilo.StartAsync(store, new LoneTracerCommand("no-such-program", []), default);
        var client = new IcePipelineClient(silo.Grains);
        var campaign = (await client.SubmitAsync(bench.Request with { TransectKm = 1, Exports = ["opr"] })).Campaign;
        await Wait.UntilAsync(async () => (await client.GetStatusAsync(campaign)).SegmentsAssembled == 1);
        await client.CancelAsync(campaign);
        var folder = bench["out/layer-files/CSARP_layer/20120330_04"];
        File.AppendAllText(Path.Combine(folder, First), "saved by the picker");
        var corrected = Snapshot(folder);

        store.Gate.SetResult();
        await client.FollowAsync((await client.RetryAsync(campaign)).Campaign).LastAsync();

        Assert.Contains((await client.FetchReportAsync(campaign)).Transects[0].Warnings, warning => warning.Contains($"{First} was saved by someone else", StringComparison.Ordinal));
        Assert.Equal(corrected, Snapshot(folder));
        Assert.Equal(2, Snapshot(bench["out/layer-files/CSARP_layer/20120330_05"]).Count);
    }

    [Theory]
    [InlineData(true, CampaignPhase.Failed, "ran out of memory while joining the frames of 20120330_04")]
    [InlineData(false, CampaignPhase.Refused, "results of 2 frames that this run would not make again")]
    public async Task A_fault_while_joining_frames_leaves_the_earlier_result(bool outOfMemory, CampaignPhase phase, string cause)
    {
        Bench.Counts(await RunAsync("in"));
        var before = Snapshot(bench.Output);
        var store = new FailingStore(new FolderStore(bench.Store), outOfMemory ? new InsufficientMemoryException() : new InvalidOperationException());
        await using var silo = await EmbeddedSilo.StartAsync(store, new LoneTracerCommand("no-such-program", []), default);
        var client = new IcePipelineClient(silo.Grains);

        var end = await client.FollowAsync((await client.SubmitAsync(bench.Request with { TransectKm = 1 })).Campaign).LastAsync();

        Assert.Equal((phase, outOfMemory ? 0 : 2), (end.Phase, end.Frames.Quarantined));
        Assert.Contains(cause, end.Error);
        Assert.Equal(before, Snapshot(bench.Output));
    }

    [Fact]
    public async Task A_campaign_with_every_file_unreadable_has_failed_and_reports_the_causes()
    {
        bench.Put($"bad/{First}", []);
        bench.Put("bad/Data_20120330_04_002.mat", "<html>404</html>"u8.ToArray());

        var run = await RunAsync("in/bad");

        Assert.Equal((3, 2), (run.ExitCode, Bench.Report(run).Quarantined.Count));
        var status = (await CommandAsync("status")).Json;
        Assert.Equal("failed", status.GetProperty("phase").GetString());
        Assert.Contains("No frame could be used", status.GetProperty("error").GetString());
    }

    private Task<Outcome> RunAsync(string input, params string[] more) => Icepipe.RunAsync(bench.Run(input, more: more));

    private Task<Outcome> CommandAsync(string command) => Icepipe.RunAsync(command, bench.Output, "--store", bench.Store, "--json");

    /// <summary>Throws when a frame's layers are read, which only joining does.</summary>
    private sealed class FailingStore(IStore inner, Exception fault) : IStore
    {
        public string Location => inner.Location;

        public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default) =>
            key.StartsWith("picked/", StringComparison.Ordinal) ? throw fault : inner.ReadAsync(key, cancellation);

        public Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => inner.ContainsAsync(key, cancellation);

        public Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default) =>
            inner.SwapAsync(key, bytes, expectedETag, cancellation);

        public Task DeleteAsync(string key, CancellationToken cancellation = default) => inner.DeleteAsync(key, cancellation);

        public IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancellation = default) => inner.ListAsync(folder, cancellation);
    }
}
