using IcePipeline.Contracts;
using IcePipeline.Imaging;
using IcePipeline.Layers;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Storage;
using IcePipeline.Telemetry;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>A CUDA device or the CPU, with its loaded models. Torch's scopes belong to a thread, so it has one of its own.</summary>
internal sealed class Device(string name, IStore store) : IDisposable
{
    private const int MaxModels = 3;

    private readonly WorkThreads thread = new($"device {name}", 1);

    // Touched only on the device's thread; the one used last comes last.
    private readonly List<(string Digest, IEdgeDetector Detector)> loaded = [];

    public string Name => name;

    /// <exception cref="RunFailedException">The model cannot be loaded, which is no frame's fault.</exception>
    public Task LoadAsync(string modelDigest, CancellationToken cancellation) => thread.RunAsync(() => Detector(modelDigest), cancellation);

    public Task<Grid> DetectAsync(string modelDigest, Grid picture, CancellationToken cancellation) => thread.RunAsync(
        () =>
        {
            var detector = Detector(modelDigest);
            return Instruments.TimeStage("infer", () => detector.Detect(picture));
        },
        cancellation);

    /// <summary>Runs other Torch work on the device's thread, and always waits for its end.</summary>
    public Task<T> RunAsync<T>(Func<T> compute) => thread.RunAsync(compute, CancellationToken.None);

    public void Dispose()
    {
        _ = thread.RunAsync(() => Unload(keep: 0), CancellationToken.None);
        thread.Dispose();
    }

    private IEdgeDetector Detector(string digest)
    {
        var detector = loaded.Find(model => model.Digest == digest).Detector ?? Load(digest);
        loaded.RemoveAll(model => model.Digest == digest);
        loaded.Add((digest, detector));
        return detector;
    }

    private IEdgeDetector Load(string digest)
    {
        Unload(keep: MaxModels - 1);
        try
        {
            var entry = store.ReadAsync(ModelRegistry.Key(digest)).GetAwaiter().GetResult() ?? throw store.Lost(ModelRegistry.Key(digest));
            return Detectors.Load(Model.FromBytes(entry.Bytes, digest), name);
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
