using System.Runtime.CompilerServices;
using IcePipeline.Grains.GpuWorker;

namespace IcePipeline.Tests.Support;

internal static class TorchThreads
{
    /// <summary>Tests share the cores as a silo's work does, and may load Torch before any silo starts.</summary>
    [ModuleInitializer]
    public static void SleepWhileWaiting() => SharedCores.LetTorchSleepWhileWaiting();
}
