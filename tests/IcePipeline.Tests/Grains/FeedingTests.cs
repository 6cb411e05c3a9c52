using IcePipeline.Benchmarks.Rig;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Models;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Grains;

/// <summary>How work reaches a device. The GPU is feigned.</summary>
public sealed class FeedingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Pictures_that_wait_for_a_GPU_go_in_one_batch_and_one_that_spoils_it_fails_alone(bool spoilt)
    {
        using var bench = new Bench().WithFrames(1);
        var (store, planned) = (new FolderStore(bench.Store), Planner.Make(bench.Request, bench.Store));
        await new ModelRegistry(store).AddAsync(planned.Model);
        using var gpu = new FeignedGpu(TimeSpan.Zero, picture => spoilt && picture.Rows == 3 ? throw new ArgumentException("bad shape") : picture);
        using var device = new Device(FeignedGpu.Name, store, (_, _) => gpu);
        using var threads = new WorkThreads("test", 1);
        var free = new TaskCompletionSource();
        var busy = device.RunAsync(() => free.Task.Wait(Wait.Limit));

        var detecting = Enumerable.Range(1, 5).Select(rows => device.DetectAsync(planned.Plan, new Raster(rows, 1), threads, null, default)).ToList();
        free.SetResult();
        await Task.WhenAll([busy, .. detecting]).ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);

        Assert.Equal([1, 2, spoilt ? 0 : 3, 4, 5], detecting.Select(task => task.IsCompletedSuccessfully ? task.Result.Maps[0].Rows : 0));
        Assert.Equal(5, gpu.BatchSizes.First());
        Assert.Equal(spoilt, gpu.BatchSizes.Count > 1);
    }

    [Fact]
    public async Task Calls_to_a_slow_store_overlap_and_every_frame_reaches_the_GPU_once()
    {
        const int frames = 24;
        using var bench = new Bench().WithFrames(frames);
        var (waiting, overlapped) = (0, false);
        var store = new SlowStore(new FolderStore(bench.Store), async () =>
        {
            if (Interlocked.Increment(ref waiting) >= 8)
            {
                overlapped = true;
            }

            await Task.Delay(20);
            Interlocked.Decrement(ref waiting);
        });
        using var gpu = new FeignedGpu(TimeSpan.FromMilliseconds(2), picture => new RidgeFilter().Detect(picture));
        await using var silo = await EmbeddedSilo.StartAsync(store, TraceAloneCommand.For(store), new DeviceSource(() => [FeignedGpu.Name], (_, _) => gpu), default);
        var client = new IcePipelineClient(silo.Grains);

        var campaign = (await client.SubmitAsync(bench.Request)).Campaign;
        var last = await client.FollowAsync(campaign).LastAsync().AsTask().WaitAsync(Wait.Limit);

        Assert.Equal(new FrameCounts(frames, frames, 0, 0), last.Frames);
        Assert.Equal(frames, gpu.BatchSizes.Sum());
        Assert.Equal(3, Assert.Single((await client.FetchReportAsync(campaign)).Transects).Layers);
        Assert.True(overlapped);
    }
}
