using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>A campaign on a store that takes 20 ms a call, against the same on a local one: on the CPU, and on a feigned GPU.</summary>
internal static class LatencyRows
{
    private static readonly TimeSpan CallTime = TimeSpan.FromMilliseconds(20), BatchTime = TimeSpan.FromMilliseconds(2);

    public static async Task<IEnumerable<Line>> MeasureAsync(Contest contest)
    {
        var (frames, lines) = (await contest.Inputs.FramesAsync(contest.Sizes.Frames), new List<Line>());
        foreach (var device in new[] { "cpu", FeignedGpu.Name })
        {
            var turns = await contest.TurnsAsync($"A slow store, {device}", async _ =>
                (Slow: await contest.OursAsync("latency", "slow", device, frames, contest.NewPath()), Local: await contest.OursAsync("latency", "local", device, frames, contest.NewPath())));
            if (turns is [({ Values: [var calls, var batches] }, _), ..])
            {
                var where = device == "cpu" ? "the CPU" : $"a feigned GPU that takes {BatchTime.TotalMilliseconds} ms a batch and finds no layers";
                lines.Add(Line.Ratio(
                    $"{contest.Sizes.Frames:N0} frames with {CallTime.TotalMilliseconds} ms a storage call, on {where}; a local store", turns.Select(turn => (turn.Slow.Seconds, turn.Local.Seconds)), 0.85,
                    $"{calls / contest.Sizes.Frames:F1} calls a frame{(batches > 0 ? $", {contest.Sizes.Frames / batches:F1} frames a batch" : "")}"));
            }
        }

        return lines;
    }

    /// <returns>With the number of slow calls, and of the feigned GPU's batches.</returns>
    public static async Task<Answer> OursAsync(bool slow, string device, string frames, string scratch)
    {
        var (calls, clock) = (0, Stopwatch.StartNew());
        IStore store = new FolderStore(Path.Combine(scratch, "store"));
        store = !slow ? store : new SlowStore(store, () =>
        {
            Interlocked.Increment(ref calls);
            return Task.Delay(CallTime);
        });
        using var gpu = new FeignedGpu(BatchTime, NoLayers);
        var devices = device == FeignedGpu.Name ? new DeviceSource(() => [device], (_, _) => gpu) : DeviceSource.OfThisMachine;
        await using (var silo = await EmbeddedSilo.StartAsync(store, TraceAloneCommand.For(store), devices, CancellationToken.None))
        {
            var client = new IcePipelineClient(silo.Grains);
            var submitted = await client.SubmitAsync(new CampaignRequest(frames, Path.Combine(scratch, "out")) { Engine = device == FeignedGpu.Name ? Engine.Torch : null });
            var last = await client.FollowAsync(submitted.Campaign).LastAsync();
            Agreement.Require(last.Error is null && last.Frames.Computed == Directory.GetFiles(frames).Length, $"the campaign left frames undone ({last.Error})");
        }

        var seconds = clock.Elapsed.TotalSeconds;
        Directory.Delete(scratch, recursive: true);
        return new Answer(seconds, [calls, gpu.BatchSizes.Count]);
    }

    private static Raster NoLayers(Raster picture)
    {
        var logOdds = new Raster(picture.Rows, picture.Columns);
        Array.Fill(logOdds.Values, -10);
        return logOdds;
    }
}
