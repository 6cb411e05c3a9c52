using static TorchSharp.torch;

namespace IcePipeline.Networks;

internal static class Devices
{
    /// <summary>Each CUDA device, or else the CPU.</summary>
    public static IReadOnlyList<string> List() => cuda.is_available() ? [.. Enumerable.Range(0, cuda.device_count()).Select(index => $"cuda:{index}")] : ["cpu"];
}
