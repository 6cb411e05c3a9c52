using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>A real 'icepipe run' with an empty store against the plain peer, and the same run again. All include start-up.</summary>
internal static class CampaignRows
{
    public static Task<IEnumerable<Line>> CampaignAsync(Contest contest) => MeasureAsync(contest, "1200 × 256", contest.Inputs.FramesAsync, contest.Sizes.Frames, target: 30);

    public static Task<IEnumerable<Line>> ArchiveAsync(Contest contest) =>
        MeasureAsync(contest, "the archive's size", contest.Inputs.ArchiveFramesAsync, contest.Sizes.ArchiveFrames, target: 60);

    /// <summary>The command line of a campaign whose result and store are in the folder.</summary>
    public static string[] Run(string frames, string folder, string engine) =>
        ["run", frames, "--out", Path.Combine(folder, "out"), "--store", Path.Combine(folder, "store"), "--engine", engine, "--json"];

    public static FrameCounts Counts(string report) => JsonSerializer.Deserialize<CampaignReport>(report, Json.Options)!.Frames;

    private static async Task<IEnumerable<Line>> MeasureAsync(Contest contest, string size, Func<int, Task<string>> inputs, int count, double target)
    {
        var sizes = contest.Sizes;
        var (frames, sample, model) = (await inputs(count), await inputs(sizes.FullFrames), await EdgeRows.FullWidthModelAsync(contest));
        var turns = await contest.TurnsAsync($"Campaign of {size}", async turn =>
        {
            // Its process did one frame before the timed ones, and the rest are taken to go as those did.
            var peer = await contest.PeerAsync("edges.py", "plain", model, sample, 1, 1, contest.NewPath());
            var peerSeconds = peer.ProcessSeconds + (count - sizes.FullFrames - 1) * peer.Seconds / sizes.FullFrames;
            var runs = new List<Turn>();
            foreach (var engine in sizes.Engines.Where(engine => engine != "torch" || turn < sizes.TorchCampaigns))
            {
                runs.Add(await RunAsync(contest, frames, engine, peerSeconds));
            }

            return runs;
        });
        return turns.SelectMany(runs => runs).GroupBy(run => run.Engine).SelectMany(runs => new[]
        {
            Line.Ratio(
                $"{count:N0} frames of {size} to transects, {runs.Key}; plain peer at full width to edge maps", runs.Select(run => (run.First.Seconds, run.PeerSeconds)), target,
                $"with start-up; the peer's time is scaled from the first {sizes.FullFrames} frames; our peak {runs.Max(run => run.First.PeakMegabytes):F0} MB"),
            Line.Ratio(
                $"rerunning that campaign, {runs.Key}; its first run", runs.Select(run => (run.Second.Seconds, run.First.Seconds)), 20,
                $"with start-up; a run of one frame takes {Figure.Of(runs.Select(run => run.OneFrame.Seconds)).Text(" s")}"),
        });
    }

    private static async Task<Turn> RunAsync(Contest contest, string frames, string engine, double peerSeconds)
    {
        var folder = contest.NewPath();
        Task<MeasuredRun> RunAsync(string input, string scratch) => contest.Sizes.Program is { } program
            ? MeasuredRun.OfAsync(new ProcessStartInfo(program, Run(input, scratch, engine)), contest.Cancellation)
            : MeasuredRun.OfAsync(Run(input, scratch, engine), contest.Cancellation);

        var (first, second) = (await RunAsync(frames, folder), await RunAsync(frames, folder));

        // An input with no frames is refused, so this is the least that a run can do.
        var oneFrame = await RunAsync(await contest.Inputs.FramesAsync(1), Path.Combine(folder, "one"));
        Directory.Delete(folder, recursive: true);
        var (computed, reused) = (Counts(first.Output).Computed, Counts(second.Output).Reused);
        Agreement.Require(computed == Directory.GetFiles(frames).Length && reused == computed, $"{computed} frames were computed, and then {reused} reused");
        return new Turn(engine, first, second, oneFrame, peerSeconds);
    }

    private sealed record Turn(string Engine, MeasuredRun First, MeasuredRun Second, MeasuredRun OneFrame, double PeerSeconds);
}
