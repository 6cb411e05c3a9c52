using System.Net;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Silo.Serving;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Cluster;

/// <summary>Two real silos on a folder store, whose one root is the bench's folder "root".</summary>
public sealed class ServeTests(ServeTests.Fixture cluster) : IClassFixture<ServeTests.Fixture>
{
    private readonly Bench bench = cluster.Bench;

    [Fact]
    public async Task Two_silos_find_each_other_and_give_the_tables_of_a_run_alone()
    {
        await Icepipe.RunAsync(bench.Run("root/frames", "alone", "other-store"));
        Assert.Equal(6, (await RunAsync("root/frames", "root/out", "--dry-run")).Json.GetProperty("frames").GetProperty("submitted").GetInt32());
        var campaign = (await RunAsync("root/frames", "root/out", "--detach")).Json.GetProperty("campaign").GetString()!;

        await using var connection = await ClusterConnection.OpenAsync(cluster.Gateways);
        Assert.Equal(CampaignPhase.Finished, (await connection.Client.FollowAsync(campaign).LastAsync().AsTask().WaitAsync(Wait.Limit)).Phase);

        Assert.Equal(Bench.Tables(bench["alone"]), Bench.Tables(bench["root/out"]));
        Assert.Equal(2, (await AskAsync("status")).Json.GetProperty("silos").GetArrayLength());
        Assert.Equal(campaign, (await AskAsync("status", bench["root/out"])).Json.GetProperty("campaign").GetString());
        Assert.Equal(HttpStatusCode.OK, await cluster.Silos[0].ProbeAsync("live"));
        await Assert.ThrowsAsync<UnusableInputException>(() => connection.Client.FetchFileAsync(campaign, "../../alone/report.json"));
        await Assert.ThrowsAsync<UnauthorizedAccessException>(() => connection.Store.CreateAsync($"campaigns/{campaign}", []));
    }

    [LinuxFact]
    public async Task Nothing_outside_the_roots_is_read_or_written()
    {
        Directory.CreateSymbolicLink(bench["root"] + "/door", bench.Input);
        string[][] trespasses =
        [
            ["in", "root/a"], ["root/../in", "root/a"], ["root/door", "root/a"], ["root/frames", "beside"], ["root/frames", "root/door/out"],
            ["root/frames", "root/a", "--labels", bench.Input], ["root/frames", "root/a", "--compare-with", bench.Input],
        ];
        foreach (var words in trespasses)
        {
            var refusal = await RunAsync(words[0], words[1], words[2..]);
            Assert.True(refusal.ExitCode == 2 && refusal.Error.Contains("outside the silo's roots", StringComparison.Ordinal), refusal.Error);
        }

        Assert.Contains("outside the silo's roots", (await AskAsync("train", bench.Input)).Error);
        await Icepipe.RunAsync("models", "export", "classical", "--out", bench["outside.safetensors"], "--store", bench["other-store"]);
        await using var connection = await ClusterConnection.OpenAsync(cluster.Gateways);
        await Assert.ThrowsAsync<UnusableInputException>(() => connection.Client.SubmitAsync(new(bench["root/frames"], bench["root/a"]) { Model = bench["outside.safetensors"] }));

        // Links within a permitted input.
        Directory.CreateDirectory(bench["root/mixed"]);
        File.Copy(Directory.GetFiles(bench["root/frames"], "*.mat", SearchOption.AllDirectories)[0], bench["root/mixed/own.mat"]);
        File.CreateSymbolicLink(bench["root/mixed/linked.mat"], Directory.GetFiles(bench.Input)[0]);
        Directory.CreateSymbolicLink(bench["root/mixed/folder"], bench.Input);
        var report = Bench.Report(await RunAsync("root/mixed", "root/mixed-out"));
        Assert.Equal((2, "linked.mat"), (report.Frames.Submitted, Assert.Single(report.Quarantined).File));
        Assert.Contains("outside the silo's roots", Assert.Single(report.Skipped).Cause);
    }

    [Fact]
    public async Task A_model_is_trained_detached_collected_and_named_in_the_clusters_store()
    {
        string[] train = ["train", "--simulated", "2", "--epochs", "1", "--steps-per-epoch", "2", "--width", "0.03125", "--validation-frames", "0", "--name", "mine"];
        var job = (await AskAsync([.. train, "--detach"])).Json.GetProperty("job").GetString()!;
        await Wait.UntilAsync(async () => !(await AskAsync("status", job)).Json.GetProperty("running").GetBoolean());
        var trained = (await AskAsync("status", job)).Json.GetProperty("models")[0].GetString();

        Assert.Equal(trained, (await AskAsync(train)).Json.GetProperty("digest").GetString());
        Assert.Equal(trained, (await AskAsync("models", "show", "mine")).Json.GetProperty("digest").GetString());
        Assert.Equal(trained, (await Icepipe.RunAsync("models", "show", "mine", "--store", bench.Store, "--json")).Json.GetProperty("digest").GetString());
    }

    [Fact]
    public async Task A_training_job_is_listed_cancelled_and_retried_on_the_cluster()
    {
        string[] endless = ["train", "--simulated", "1", "--epochs", "1", "--steps-per-epoch", "100000", "--width", "0.03125", "--validation-frames", "0", .. LabelledBench.Tiny];
        var job = (await AskAsync([.. endless, "--detach"])).Json.GetProperty("job").GetString()!;

        Assert.Contains((await AskAsync("status")).Json.GetProperty("jobs").EnumerateArray(), listed => listed.GetProperty("job").GetString() == job && listed.GetProperty("running").GetBoolean());
        Assert.Contains("still running", (await AskAsync("retry", job)).Error);
        Assert.Equal("cancelled", (await AskAsync("cancel", job)).Json.GetProperty("phase").GetString());
        await AskAsync("retry", job, "--detach");
        await Wait.UntilAsync(async () => (await AskAsync("status", job)).Json.GetProperty("running").GetBoolean());

        // The cluster's store serves as well as its gateway.
        Assert.Equal("cancelled", (await Icepipe.RunAsync("cancel", job, "--store", bench.Store, "--json")).Json.GetProperty("phase").GetString());
    }

    [Fact]
    public async Task A_port_in_use_and_a_missing_root_are_told_plainly()
    {
        string[] serve = ["serve", "--store", bench["other-store"], "--silo-port", "0", "--http-port", "0", "--gateway-port", $"{cluster.Silos[0].GatewayPort}"];

        Assert.Contains("three ports of its own", (await IcepipeProcess.RunAsync(serve)).Error);
        Assert.Contains("is not a folder", (await IcepipeProcess.RunAsync([.. serve, "--root", bench["absent"]])).Error);
    }

    [Fact]
    public void Beyond_loopback_a_silo_needs_certificates_and_roots()
    {
        var documentation = IPAddress.Parse("192.0.2.1");

        Assert.Equal(2, ServeSettings.ExposureFaults(documentation, secured: false, rooted: false).Count());
        Assert.Empty(ServeSettings.ExposureFaults(documentation, secured: true, rooted: true));
        Assert.Empty(ServeSettings.ExposureFaults(IPAddress.Loopback, secured: false, rooted: false));
        Assert.Single(ServeSettings.ExposureFaults(IPAddress.Any, secured: true, rooted: true));
    }

    private Task<Outcome> AskAsync(params string[] words) => Icepipe.RunAsync([.. words, "--cluster", cluster.Gateways, "--json"]);

    // Joined as text, so that links and '..' reach the silo as typed.
    private Task<Outcome> RunAsync(string input, string output, params string[] more) =>
        AskAsync(["run", $"{bench[""]}/{input}", "--out", $"{bench[""]}/{output}", "--model", "classical", .. more]);

    public sealed class Fixture : IAsyncLifetime, IDisposable
    {
        internal Bench Bench { get; } = new Bench().WithFrames(1);

        internal SiloProcess[] Silos { get; private set; } = [];

        internal string Gateways => string.Join(',', Silos.Select(silo => silo.Gateway));

        public Task InitializeAsync()
        {
            new DrawnFrames(Count: 6, SegmentFrames: 3, Traces: 60, Bins: 180).WriteTo(Locations.OpenTree(Bench["root/frames"]));
            Silos = [.. Enumerable.Range(0, 2).Select(_ => new SiloProcess(["--store", Bench.Store, "--root", Bench["root"], "--lease-seconds", "120"], [("OMP_NUM_THREADS", "1")]))];
            return Task.WhenAll(Silos.Select(silo => silo.ReadyAsync()));
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => Array.ForEach<IDisposable>([.. Silos, Bench], part => part.Dispose());
    }
}
