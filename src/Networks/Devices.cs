using static TorchSharp.torch;

namespace IcePipeline.Networks;

internal static class Devices
{
    /// <summary>Each CUDA device, or else the CPU.</summary>
    public static IReadOnlyList<string> List() => cuda.is_available() ? [.. Enumerable.Range(0, cuda.device_count()).Select(index => $"cuda:{index}")] : ["cpu"];

    /// <summary>TorchSharp has one kind of exception. These are the words of libtorch's CUDA and CPU allocators, and of cuDNN and cuBLAS.</summary>
    public static bool IsOutOfMemory(string message) =>
        Array.Exists(["out of memory", "can't allocate memory", "not enough memory", "_ALLOC_FAILED"], words => message.Contains(words, StringComparison.OrdinalIgnoreCase));
}
