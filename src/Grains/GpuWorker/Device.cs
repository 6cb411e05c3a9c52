using IcePipeline.Contracts;
using IcePipeline.Imaging;
using IcePipeline.Layers;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Telemetry;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>A CUDA device or the CPU, with its loaded models. Torch's scopes belong to a thread, so it has one of its own.</summary>
/// <param name="load">Stands in for <see cref="Detectors.Load"/>.</param>
internal sealed class Device(string name, IStore store, Func<Model, string, IDetector>? load = null) : IDisposable
{
    private const int MaxModels = 3;

    private readonly WorkThreads thread = new($"device {name}", 1, busy => Instruments.CountDeviceTime(name, busy));

    // Touched only on the device's thread; the one used last comes last.
    private readonly List<(string Digest, Engine Engine, IDetector Detector)> loaded = [];

    public string Name => name;

    /// <exception cref="RunFailedException">The model cannot be loaded, which is no frame's fault.</exception>
    public Task LoadAsync(string modelDigest, CancellationToken cancellation) => thread.RunAsync(() => Detector(modelDigest), cancellation);

    /// <summary>Always in the usual tiles, so that the same picture gives the same bits.</summary>
    public Task<Grid[]> DetectAsync(string modelDigest, Grid picture, CancellationToken cancellation) => thread.RunAsync(() => Detect(modelDigest, picture, null), cancellation);

    /// <summary>In smaller tiles if the device has no room for the usual ones. Their side is then returned, since they round differently.</summary>
    public Task<(Grid[] Maps, int? TileSide)> DetectSomehowAsync(string modelDigest, Grid picture, CancellationToken cancellation) => thread.RunAsync(
        () =>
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
        },
        cancellation);

    /// <summary>The SIMD engine gives each frame one core, so frames are inferred side by side on the threads that read them.</summary>
    public async Task<(Grid[] Maps, int? TileSide)> DetectAsync(Plan plan, Grid picture, WorkThreads threads, CancellationToken cancellation)
    {
        if (plan.Engine != Engine.Simd)
        {
            return await DetectSomehowAsync(plan.ModelDigest, picture, cancellation);
        }

        var detector = await thread.RunAsync(() => Detector(plan.ModelDigest, Engine.Simd), cancellation);
        return (await threads.RunAsync(() => Instruments.TimeStage("infer", () => detector.Maps(picture)), cancellation), null);
    }

    /// <summary>Runs other Torch work on the device's thread, and always waits for its end.</summary>
    public Task<T> RunAsync<T>(Func<T> compute) => thread.RunAsync(compute, CancellationToken.None);

    public void Dispose()
    {
        _ = thread.RunAsync(() => Unload(keep: 0), CancellationToken.None);
        thread.Dispose();
    }

    private Grid[] Detect(string modelDigest, Grid picture, int? tileSide)
    {
        var detector = Detector(modelDigest);
        try
        {
            return Instruments.TimeStage("infer", () => detector.Maps(picture, tileSide));
        }
        catch (OutOfMemoryException) when (loaded.Count > 1)
        {
            Unload(keep: 1);
            return Detect(modelDigest, picture, tileSide);
        }
    }

    private IDetector Detector(string digest, Engine engine = Engine.Torch)
    {
        var detector = loaded.Find(model => (model.Digest, model.Engine) == (digest, engine)).Detector ?? Load(digest, engine);
        loaded.RemoveAll(model => (model.Digest, model.Engine) == (digest, engine));
        loaded.Add((digest, engine, detector));
        return detector;
    }

    private IDetector Load(string digest, Engine engine)
    {
        Unload(keep: MaxModels - 1);
        try
        {
            var entry = store.ReadAsync(ModelRegistry.Key(digest)).GetAwaiter().GetResult() ?? throw store.Lost(ModelRegistry.Key(digest));
            var model = Model.FromBytes(entry.Bytes, digest);
            return load?.Invoke(model, name) ?? Detectors.Load(model, name, engine);
        }
        catch (Exception fault) when (fault is not OutageException)
        {
            throw new RunFailedException($"The model could not be loaded on {name}: {fault.Message}");
        }
    }

    private int Unload(int keep)
    {
        for (; loaded.Count > keep; loaded.RemoveAt(0))
        {
            loaded[0].Detector.Dispose();
        }

        return loaded.Count;
    }
}
