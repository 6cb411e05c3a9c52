using System.Numerics.Tensors;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Storage;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>A CUDA device or the CPU, with its loaded models. Torch's scopes belong to a thread, so it has one of its own.</summary>
/// <param name="load">Stands in for <see cref="Detectors.Load"/>.</param>
internal sealed class Device(string name, IStore store, Func<Model, string, IDetector>? load = null) : IDisposable
{
    private const int MaxModels = 3;

    // Prepared frames beyond those that the work threads have in hand. On a GPU they make up the next batch.
    private const int WaitingForCpu = 2, WaitingForGpu = 16;

    // A frame needs several times its file's size, so a large one takes several places.
    private const long BytesPerPlace = 32 << 20;

    private readonly WorkThreads thread = new($"device {name}", 1);
    private readonly BusyClock busy = Instruments.DeviceClock(name);

    private readonly MemoryBudget frames = new(PipelineServices.ThreadCount + (name == Devices.Cpu ? WaitingForCpu : WaitingForGpu));
    private readonly WaitingPictures waiting = new();

    // Touched only on the device's thread; the one used last comes last.
    private readonly List<(string Digest, Engine Engine, IDetector Detector)> loaded = [];

    public string Name => name;

    public bool IsGpu => name != Devices.Cpu;

    /// <summary>Waits until there is memory to parse and trace a file for this device.</summary>
    public Task<IDisposable> TakeRoomAsync(long fileBytes, CancellationToken cancellation) => frames.TakeAsync(1 + fileBytes / BytesPerPlace, cancellation);

    /// <summary>Loads the plan's model and, on a GPU, runs it on a blank picture of the smallest tile size.</summary>
    /// <exception cref="DeviceFailedException">The GPU cannot do even that.</exception>
    public Task SelfTestAsync(Plan plan, CancellationToken cancellation) => thread.RunAsync(
        () =>
        {
            var (detector, side) = (GetDetector(plan.ModelDigest, plan.Engine ?? Engine.Torch), FrameOutcome.SmallerTiles[^1]);
            try
            {
                return IsGpu ? detector.Maps(new Raster(side, side), side) : [];
            }
            catch (Exception fault)
            {
                throw Failure(fault);
            }
        },
        cancellation);

    /// <summary>Always in the usual tiles, so that the same picture gives the same bits.</summary>
    public Task<Raster[]> DetectAsync(string modelDigest, Raster picture, CancellationToken cancellation) =>
        thread.RunAsync(() => Detect(modelDigest, picture, null), cancellation);

    /// <summary>Falls back to smaller tiles if the device runs out of memory. Their side is then returned, since they round differently.</summary>
    /// <param name="startTimer">Called when the work begins, after any wait for a thread.</param>
    public async Task<(Raster[] Maps, int? TileSide)> DetectAsync(Plan plan, Raster picture, WorkThreads threads, Func<IDisposable>? startTimer, CancellationToken cancellation)
    {
        if (plan.Engine != Engine.Simd)
        {
            using var entry = waiting.Add(plan.ModelDigest, picture);
            return await thread.RunAsync(() => DetectInBatch(entry) is { } logOdds ? ([logOdds], null) : DetectWithTileFallback(plan.ModelDigest, picture), startTimer, cancellation);
        }

        // The SIMD engine gives each frame one core, so frames are inferred side by side on the threads that read them.
        var detector = await thread.RunAsync(() => GetDetector(plan.ModelDigest, Engine.Simd), cancellation);
        return (await threads.RunAsync(() => Infer(detector, picture, null), startTimer, cancellation), null);
    }

    /// <summary>Runs other Torch work on the device's thread, and always waits for its end.</summary>
    public Task<T> RunAsync<T>(Func<T> compute) => thread.RunAsync(() => busy.Time(compute), CancellationToken.None);

    public void Dispose()
    {
        _ = thread.RunAsync(() => Unload(keep: 0), CancellationToken.None);
        thread.Dispose();
        frames.Dispose();
    }

    private static bool IsFinite(Raster map) => TensorPrimitives.IsFiniteAll<float>(map.Values);

    private static Raster[] RequireFinite(Raster[] maps) => Array.TrueForAll(maps, IsFinite) ? maps : throw new ArithmeticException("The network's output is not finite.");

    /// <summary>Null if the picture must be run alone: the detector takes no batches, or its batch failed and the cause is still to be found.</summary>
    private Raster? DetectInBatch(WaitingPictures.Entry entry)
    {
        if (GetDetector(entry.ModelDigest, Engine.Torch) is IBatchDetector detector && waiting.TakeBatchOf(entry) is [_, _, ..] batch)
        {
            try
            {
                var maps = busy.Time(() => Instruments.TimeStage("infer", () => detector.Detect(batch.ConvertAll(member => member.Picture))));
                foreach (var (member, map) in batch.Zip(maps))
                {
                    member.LogOdds = IsFinite(map) ? map : null;
                }
            }
            catch (Exception)
            {
                return null;
            }
        }

        return entry.LogOdds;
    }

    private (Raster[] Maps, int? TileSide) DetectWithTileFallback(string modelDigest, Raster picture)
    {
        for (var fallbacks = 0; ; fallbacks++)
        {
            try
            {
                int? side = fallbacks > 0 ? FrameOutcome.SmallerTiles[fallbacks - 1] : null;
                return (Detect(modelDigest, picture, side), side);
            }
            catch (OutOfMemoryException) when (fallbacks < FrameOutcome.SmallerTiles.Count)
            {
                // Try the next size.
            }
        }
    }

    private Raster[] Detect(string modelDigest, Raster picture, int? tileSide)
    {
        var detector = GetDetector(modelDigest, Engine.Torch);
        try
        {
            var maps = Infer(detector, picture, tileSide);
            return IsGpu ? RequireFinite(maps) : maps;
        }
        catch (OutOfMemoryException) when (loaded.Count > 1)
        {
            Unload(keep: 1);
            return Detect(modelDigest, picture, tileSide);
        }
        catch (Exception fault) when (IsGpu && fault is not OutOfMemoryException)
        {
            // The picture is to blame only if the CPU fails on it too. The CPU's maps round differently, and are not used.
            using var onCpu = Load(modelDigest, Devices.Cpu, Engine.Torch);
            RequireFinite(onCpu.Maps(picture, tileSide));
            throw Failure(fault);
        }
    }

    private Raster[] Infer(IDetector detector, Raster picture, int? tileSide) => busy.Time(() => Instruments.TimeStage("infer", () => detector.Maps(picture, tileSide)));

    private IDetector GetDetector(string digest, Engine engine)
    {
        var detector = loaded.Find(model => (model.Digest, model.Engine) == (digest, engine)).Detector;
        if (detector is null)
        {
            Unload(keep: MaxModels - 1);
            detector = Load(digest, name, engine);
        }

        loaded.RemoveAll(model => (model.Digest, model.Engine) == (digest, engine));
        loaded.Add((digest, engine, detector));
        return detector;
    }

    private IDetector Load(string digest, string device, Engine engine)
    {
        try
        {
            var entry = store.ReadAsync(ModelRegistry.Key(digest)).GetAwaiter().GetResult() ?? throw store.Lost(ModelRegistry.Key(digest));
            var model = Model.FromBytes(entry.Bytes, digest);
            return load?.Invoke(model, device) ?? Detectors.Load(model, device, engine);
        }
        catch (Exception fault) when (fault is not OutageException)
        {
            throw device != Devices.Cpu && !Faults.IsOfSurroundings(fault)
                ? Failure(fault)
                : new RunFailedException($"The model could not be loaded on {device}: {fault.Message}");
        }
    }

    private DeviceFailedException Failure(Exception fault) =>
        new($"The device {name} on {Environment.MachineName} is failing ({fault.Message.Split('\n')[0].Trim()}). Check it with nvidia-smi, and restart icepipe there.");

    private int Unload(int keep)
    {
        for (; loaded.Count > keep; loaded.RemoveAt(0))
        {
            loaded[0].Detector.Dispose();
        }

        return loaded.Count;
    }
}
