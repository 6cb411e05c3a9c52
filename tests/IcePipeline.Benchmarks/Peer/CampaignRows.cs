using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>A real 'icepipe run' with an empty store against the plain peer, and the same run again. All include start-up.</summary>
internal static class CampaignRows
{
    public static async Task<IEnumerable<Line>> CampaignAsync(Contest contest)
    {
        var sizes = contest.Sizes;
        var (frames, sample, model) = (await contest.Inputs.FramesAsync(sizes.Frames), await contest.Inputs.FramesAsync(sizes.FullFrames), await EdgeRows.FullWidthModelAsync(contest));
        var turns = await contest.TurnsAsync("Campaign", async turn =>
        {
            // Its process did one frame before the timed ones, and the rest are taken to go as those did.
            var peer = await contest.PeerAsync("edges.py", "plain", model, sample, 1, 1, contest.NewPath());
            var peerSeconds = peer.ProcessSeconds + (sizes.Frames - sizes.FullFrames - 1) * peer.Seconds / sizes.FullFrames;
            var runs = new List<Turn>();
            foreach (var engine in sizes.Engines.Where(engine => engine != "torch" || turn < sizes.TorchCampaigns))
            {
                runs.Add(await RunTwiceAsync(contest, frames, engine, peerSeconds));
            }

            return runs;
        });
        var byEngine = turns.SelectMany(runs => runs).GroupBy(run => run.Engine).ToArray();
        return
        [
            .. byEngine.Select(runs => Line.Ratio(
                $"{sizes.Frames:N0} frames to transects, {runs.Key}; plain peer at full width to edge maps", runs.Select(run => (run.First.Seconds, run.PeerSeconds)), 30,
                $"with start-up; the peer's time is scaled from the first {sizes.FullFrames} frames; our peak {runs.Max(run => run.First.PeakMegabytes):F0} MB")),
            .. byEngine.Select(runs => Line.Ratio(
                $"rerunning that campaign, {runs.Key}; its first run", runs.Select(run => (run.Second.Seconds, run.First.Seconds)), 20, "with start-up")),
        ];
    }

    /// <summary>The command line of a campaign whose result and store are in the folder.</summary>
    public static string[] Run(string frames, string folder, string engine) =>
        ["run", frames, "--out", Path.Combine(folder, "out"), "--store", Path.Combine(folder, "store"), "--engine", engine, "--json"];

    public static FrameCounts Counts(string report) => JsonSerializer.Deserialize<CampaignReport>(report, Json.Options)!.Frames;

    private static async Task<Turn> RunTwiceAsync(Contest contest, string frames, string engine, double peerSeconds)
    {
        var folder = contest.NewPath();
        Task<MeasuredRun> RunAsync() => contest.Sizes.Program is { } program
            ? MeasuredRun.OfAsync(new ProcessStartInfo(program, Run(frames, folder, engine)), contest.Cancellation)
            : MeasuredRun.OfAsync(Run(frames, folder, engine), contest.Cancellation);

        var (first, second) = (await RunAsync(), await RunAsync());
        Directory.Delete(folder, recursive: true);
        var (computed, reused) = (Counts(first.Output).Computed, Counts(second.Output).Reused);
        Agreement.Require(computed == contest.Sizes.Frames && reused == computed, $"{computed} frames were computed, and then {reused} reused");
        return new Turn(engine, first, second, peerSeconds);
    }

    private sealed record Turn(string Engine, MeasuredRun First, MeasuredRun Second, double PeerSeconds);
}
