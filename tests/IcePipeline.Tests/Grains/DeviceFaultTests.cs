using System.Runtime.InteropServices;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Grains.Frame;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Grains;

/// <summary>The GPU here is feigned: a detector that is handed the device's name.</summary>
public sealed class DeviceFaultTests : IDisposable
{
    private const string Gpu = "cuda:0";

    private readonly Bench bench = new Bench().WithFrames(1);
    private readonly WorkThreads threads = new("test", 1);

    public void Dispose()
    {
        threads.Dispose();
        bench.Dispose();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_GPU_that_fails_or_gives_NaN_is_named_and_no_frame_is_quarantined_or_stored(bool throws)
    {
        using var device = Feign((name, picture) => name != Gpu ? new RidgeFilter().Detect(picture)
            : throws ? throw new SEHException("CUDA error: unspecified launch failure")
            : new Raster(picture.Rows, picture.Columns, [.. picture.Values.Select(_ => float.NaN)]));

        var fault = await Assert.ThrowsAsync<DeviceFailedException>(() => TraceAsync(device));

        Assert.Contains(Gpu, fault.Message);
        Assert.Equal(0, bench.Entries("inferred"));
    }

    [Fact]
    public async Task A_frame_on_which_the_CPU_fails_too_is_quarantined()
    {
        using var device = Feign((_, _) => throw new SEHException("bad shape"));

        var outcome = await TraceAsync(device);

        Assert.Equal(Fate.Quarantined, outcome.Fate);
        Assert.Contains("bad shape", outcome.Cause);
    }

    [Fact]
    public async Task A_GPU_with_no_room_for_the_smallest_tile_fails_its_self_test_before_a_frame_is_tried_alone()
    {
        using var device = Feign((_, _) => throw new InsufficientMemoryException("CUDA out of memory"));
        var plan = await PlanAsync();

        await Assert.ThrowsAsync<DeviceFailedException>(() => device.SelfTestAsync(plan, default));
    }

    [Fact]
    public void A_CUDA_build_that_finds_no_card_refuses_unless_the_CPU_is_asked_for()
    {
        Assert.Contains("finds no CUDA device", Assert.Throws<UnusableInputException>(() => Devices.List("cuda-12.8", null, () => 0)).Message);
        Assert.Equal(["cpu"], Devices.List("cuda-12.8", "-1", () => 0));
        Assert.Equal(["cuda:0", "cuda:1"], Devices.List("cuda-12.8", null, () => 2));
        Assert.Equal(["cpu"], Devices.List("cpu", null, () => throw new InvalidOperationException("A CPU build has no need to load libtorch.")));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(21, true)]
    public async Task The_hang_timer_counts_time_on_the_device_and_not_time_in_its_queue(int minutesOnDevice, bool hangs)
    {
        var (time, process) = (new FakeTimeProvider(), new FatalErrors());
        var watchdog = new FrameWatchdog(new FrameTimeout(TimeSpan.FromMinutes(20)), process, time);
        using var device = Feign((_, picture) =>
        {
            time.Advance(TimeSpan.FromMinutes(minutesOnDevice));
            return new RidgeFilter().Detect(picture);
        });
        TaskCompletionSource reading = new(), othersDone = new();
        var others = device.RunAsync(() => othersDone.Task.Wait(Wait.Limit));

        var tracing = TraceAsync(device, () =>
        {
            reading.TrySetResult();
            return watchdog.StartStepTimer("frame.mat");
        });
        await reading.Task.WaitAsync(Wait.Limit);

        // There is one thread for reading, so once it is free the frame waits for the device.
        await threads.RunAsync(() => 0, default);
        time.Advance(TimeSpan.FromHours(5));
        othersDone.SetResult();
        await Task.WhenAll(others, tracing);

        Assert.Equal(hangs, process.Count > 0);
    }

    private Device Feign(Func<string, Raster, Raster> detect) => new(Gpu, new FolderStore(bench.Store), (_, name) => new FeignedDetector(picture => detect(name, picture)));

    private async Task<Plan> PlanAsync()
    {
        var planned = Planner.Make(bench.Request, bench.Store);
        await new ModelRegistry(new FolderStore(bench.Store)).AddAsync(planned.Model);
        return planned.Plan;
    }

    private async Task<FrameOutcome> TraceAsync(Device device, Func<IDisposable>? startTimer = null)
    {
        var file = new SourceFile(new LocalTree(bench.Input), Path.GetFileName(Directory.GetFiles(bench.Input)[0]));
        file.Load();
        return await new FrameSteps(new FolderStore(bench.Store), threads, device, await PlanAsync(), startTimer).TraceAsync(file, [], null, default);
    }

    private sealed class FeignedDetector(Func<Raster, Raster> detect) : IEdgeDetector
    {
        public Raster Detect(Raster picture) => detect(picture);

        public Raster Detect(Raster picture, int tileSide) => detect(picture);

        public void Dispose()
        {
        }
    }

    private sealed class FatalErrors : IFatalErrorHandler
    {
        public int Count { get; private set; }

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => Count++;
    }
}
