using System.Diagnostics;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;
using IcePipeline.Tests.Grains;

namespace IcePipeline.Tests.Silo;

/// <summary>These must catch a process in mid-run, so no other test may keep them from looking.</summary>
[Collection(nameof(InterruptionTests)), CollectionDefinition(nameof(InterruptionTests), DisableParallelization = true)]
public sealed class InterruptionTests(InterruptionTests.Flight flight) : IClassFixture<InterruptionTests.Flight>
{
    private const int Frames = 24;

    [Fact]
    public async Task Killing_a_run_again_and_again_quarantines_nothing_and_gives_the_same_tables()
    {
        using var bench = new Bench();

        // Three times among the frames, and once among the transects.
        Func<bool>[] moments = [() => bench.Entries("frames") > 0, () => bench.Entries("picked") > 5, () => bench.Entries("picked") > 12, () => Directory.Exists(bench["out/transects"])];
        foreach (var moment in moments)
        {
            using var doomed = new IcepipeProcess(flight.Run(bench));
            await Wait.UntilAsync(() => moment() || doomed.HasExited);
            await doomed.KillAsync();
            if (moment == moments[0])
            {
                Assert.False(File.Exists(bench["out/report.json"]));
                Assert.Equal("interrupted", await PhaseAsync(bench));
            }
        }

        var kept = bench.Entries("inferred");
        var frames = Bench.Counts(await IcepipeProcess.RunAsync(flight.Run(bench)));

        Assert.Equal((Frames, kept, 0), (frames.Submitted, frames.Reused, frames.Quarantined));
        Assert.Equal(6, Bench.Tables(bench.Output).Count);
        Assert.Equal(flight.UndisturbedTables, Bench.Tables(bench.Output));
        Assert.Empty(Directory.GetFiles(bench.Output, "*.part", SearchOption.AllDirectories));
    }

    [LinuxFact]
    public async Task A_run_listens_on_loopback_only_excludes_a_second_writer_and_stops_cleanly_when_told()
    {
        using var bench = new Bench();
        using var run = new IcepipeProcess(flight.Run(bench));
        await Wait.UntilAsync(() => bench.Entries("frames") > 0 || run.HasExited);
        await run.SignalAsync("STOP", run.WorkerId);

        Assert.Equal(["0100007F"], ListeningAddresses(run.WorkerId));
        var second = await Icepipe.RunAsync(flight.Run(bench));
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("being written by another icepipe", second.Error);

        // Ctrl-C takes the same path, but a test run in the background inherits an ignored SIGINT.
        await run.SignalAsync("TERM");
        await run.SignalAsync("CONT", run.WorkerId);
        var stopped = await run.EndAsync();

        Assert.Equal(1, stopped.ExitCode);
        Assert.Contains("To resume, run the same command again", stopped.Error);
        Assert.Equal("cancelled", await PhaseAsync(bench));
        var store = new FolderStore(bench.Store);
        await foreach (var key in store.ListAsync("frames/"))
        {
            Assert.Null((await store.RequireAsync<FrameReceipt>(key)).Lease);
        }
    }

    [LinuxFact]
    public async Task A_command_whose_worker_crashes_with_frames_in_hand_starts_again_and_gives_the_same_tables()
    {
        using var bench = new Bench();
        using var run = new IcepipeProcess(flight.Run(bench));
        await Wait.UntilAsync(() => bench.Entries("runs") > 0 || run.HasExited);
        using var worker = Process.GetProcessById(run.WorkerId);

        // A claimed frame may not be in hand yet, but once one is inferred the next ones are.
        await Wait.UntilAsync(() => bench.Entries("inferred") > 0 || run.HasExited);

        // As the system does for want of memory.
        worker.Kill();
        var outcome = await run.EndAsync();

        Assert.Contains("the worker died (exit code 137) while tracing frames", outcome.Error);
        Assert.Equal((0, Frames), (outcome.ExitCode, Bench.Counts(outcome).Submitted));
        Assert.Equal(flight.UndisturbedTables, Bench.Tables(bench.Output));
    }

    [Fact]
    public async Task A_frame_that_outlasts_the_limit_is_quarantined_by_the_same_command_and_retry_with_more_time_traces_it()
    {
        using var bench = new Bench().WithFrames(2);
        await Icepipe.RunAsync(bench.Run());
        var slow = FrameWriter.FileName(Bench.Segment, 3, "mat5");
        bench.Put(slow, FrameWriter.Write(Bench.Frame(3, traces: 400, bins: 600), "mat5"));

        using var run = new IcepipeProcess(bench.Run(), ("ICEPIPE_FRAME_SECONDS", "0.005"));
        var outcome = await run.EndAsync();

        var report = Bench.Report(outcome);
        Assert.Equal((3, new FrameCounts(3, 0, 2, 1), slow), (outcome.ExitCode, report.Frames, report.Quarantined[0].File));
        Assert.Contains("hung its worker in each of 3 tries alone", report.Quarantined[0].Cause);
        Assert.Equal(0, Bench.Counts(await Icepipe.RunAsync("retry", bench.Output, "--store", bench.Store, "--json")).Quarantined);
    }

    [Fact]
    public async Task Cancel_stops_a_run_in_another_process_and_retry_finishes_it()
    {
        using var bench = new Bench().WithFrames(2);
        var store = new FolderStore(bench.Store);
        var gated = new GatedStore(store);
        using StringWriter output = new(), error = new();
        var command = RunCommand.Create((_, cancellation) => EmbeddedSilo.StartAsync(gated, cancellation));
        var running = CommandLine.RunAsync([command], bench.Run(), output, error);
        await gated.Reached.Task.WaitAsync(Wait.Limit);

        var cancel = await IcepipeProcess.RunAsync("cancel", bench.Output, "--store", bench.Store, "--json");

        Assert.Equal(("cancelled", 1), (cancel.Json.GetProperty("phase").GetString(), await running));
        Assert.Equal(2, Bench.Counts(await Icepipe.RunAsync("retry", bench.Output, "--store", bench.Store, "--json")).Computed);
    }

    private static async Task<string?> PhaseAsync(Bench bench) =>
        (await Icepipe.RunAsync("status", bench.Output, "--store", bench.Store, "--json")).Json.GetProperty("phase").GetString();

    // In the kernel's tables a listener has state 0A, and 127.0.0.1 is written 0100007F.
    private static IEnumerable<string> ListeningAddresses(int process)
    {
        var sockets = new DirectoryInfo($"/proc/{process}/fd").GetFileSystemInfos().Select(handle => handle.LinkTarget).ToHashSet();
        return Directory.GetFiles($"/proc/{process}/net", "tcp*").SelectMany(table => File.ReadLines(table).Skip(1))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields[3] == "0A" && sockets.Contains($"socket:[{fields[9]}]"))
            .Select(fields => fields[1].Split(':')[0]);
    }

    /// <summary>Frames that take long enough to be interrupted, and what an undisturbed run makes of them.</summary>
    public sealed class Flight : IAsyncLifetime, IDisposable
    {
        private readonly Bench own = new Bench().WithFrames(Frames, traces: 200, bins: 600);

        internal Dictionary<string, string> UndisturbedTables => Bench.Tables(own.Output);

        public Task InitializeAsync() => Icepipe.RunAsync(Run(own));

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => own.Dispose();

        internal string[] Run(Bench bench) => bench.Run(input: own.Input, more: ["--transect-km", "12"]);
    }
}
