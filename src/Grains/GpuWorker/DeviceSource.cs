using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Finds a silo's devices. A benchmark gives a silo feigned ones.</summary>
/// <param name="Load">Stands in for <see cref="Detectors.Load"/>.</param>
internal sealed record DeviceSource(Func<IReadOnlyList<string>> List, Func<Model, string, IDetector>? Load = null)
{
    public static DeviceSource OfThisMachine { get; } = new(() =>
    {
        SharedCores.LetTorchSleepWhileWaiting();
        return Devices.List();
    });
}
