using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Grains.Frame;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Grains;

public sealed class DeviceMemoryTests : IDisposable
{
    private readonly Bench bench = new Bench().WithFrames(1);

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData(1000, 768)]
    [InlineData(400, 384)]
    public async Task A_device_out_of_memory_falls_back_to_smaller_tiles_whose_results_are_kept_apart(int largestThatFits, int used)
    {
        var (outcome, plan) = await TraceAsync(largestThatFits);

        Assert.Equal((Fate.Computed, used), (outcome.Fate, outcome.TileSide));
        var store = new FolderStore(bench.Store);
        Assert.False(await new FrameResults(store, plan, outcome.Digest!).IsInferredAsync(default));
        var traced = await new FrameResults(store, plan, outcome.ResultId()).ReadTracedAsync(default);
        Assert.Equal(3, traced.Layers.Count);
        Assert.Contains(traced.Outline.Warnings, warning => warning.Contains("out of memory", StringComparison.Ordinal));

        // A later run reuses them, and says so in its transect.
        await store.PutAsync(FrameReceipt.Key(plan.InferenceDigest(outcome.Digest!)), new FrameReceipt(Recording: outcome.Recording, TileSide: outcome.TileSide));
        var report = Bench.Report(await Icepipe.RunAsync(bench.Run()));
        Assert.Equal((1, 3), (report.Frames.Reused, report.Transects[0].Layers));
        Assert.Contains(report.Transects[0].Warnings, warning => warning.Contains("out of memory", StringComparison.Ordinal));
    }

    [Fact]
    public Task A_frame_that_fits_in_no_tiles_is_not_blamed_until_it_has_been_tried_alone() => Assert.ThrowsAnyAsync<OutOfMemoryException>(() => TraceAsync(largestThatFits: 0));

    [Fact]
    public void Torchs_own_complaint_is_recognised() =>
        Assert.True(Devices.IsOutOfMemory(Record.Exception(() => TorchSharp.torch.empty(1L << 58))!.Message));

    private async Task<(FrameOutcome, Plan)> TraceAsync(int largestThatFits)
    {
        var (store, planned) = (new FolderStore(bench.Store), Planner.Make(bench.Request, bench.Store));
        await new ModelRegistry(store).AddAsync(planned.Model);
        using var threads = new WorkThreads("test", 1);
        using var device = new Device("small", store, (_, _) => new SmallDevice(largestThatFits));
        var file = new SourceFile(new LocalTree(bench.Input), Path.GetFileName(Directory.GetFiles(bench.Input)[0]));
        file.Load();
        return (await new FrameSteps(store, threads, device, planned.Plan).TraceAsync(file, [], null, default), planned.Plan);
    }

    private sealed class SmallDevice(int largestThatFits) : IEdgeDetector
    {
        public Raster Detect(Raster picture) => throw new InsufficientMemoryException();

        public Raster Detect(Raster picture, int tileSide) => tileSide <= largestThatFits ? new RidgeFilter().Detect(picture) : Detect(picture);

        public void Dispose()
        {
        }
    }
}
