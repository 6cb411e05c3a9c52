using System.Runtime.InteropServices;
using IcePipeline.Common;
using static TorchSharp.torch;

namespace IcePipeline.Networks;

internal static class Devices
{
    public const string Cpu = "cpu";

    /// <summary>The CPU, or in a CUDA build each card. A CPU build does not load libtorch for this.</summary>
    /// <exception cref="UnusableInputException">A CUDA build finds no card.</exception>
    public static IReadOnlyList<string> List() => List(
        AppContext.GetData("IcePipeline.TorchBackend") as string ?? Cpu,
        Environment.GetEnvironmentVariable("CUDA_VISIBLE_DEVICES"),
        () => cuda.is_available() ? cuda.device_count() : 0);

    /// <param name="visibleDevices">CUDA's own variable. Hiding every card with it is how a user asks for the CPU.</param>
    public static IReadOnlyList<string> List(string backend, string? visibleDevices, Func<int> countCards)
    {
        if (backend == Cpu || visibleDevices is "" or "-1")
        {
            return [Cpu];
        }

        return countCards() is > 0 and var cards
            ? [.. Enumerable.Range(0, cards).Select(index => $"cuda:{index}")]
            : throw new UnusableInputException(
                $"This icepipe was built for {backend}, but finds no CUDA device. Check the driver with nvidia-smi, or set CUDA_VISIBLE_DEVICES=-1 to use the CPU.");
    }

    /// <exception cref="InsufficientMemoryException">Torch found no room.</exception>
    public static T ReportingOutOfMemory<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (ExternalException fault) when (IsOutOfMemory(fault.Message))
        {
            throw new InsufficientMemoryException(fault.Message, fault);
        }
    }

    /// <summary>TorchSharp has one kind of exception. These are the words of libtorch's CUDA and CPU allocators, and of cuDNN and cuBLAS.</summary>
    public static bool IsOutOfMemory(string message) =>
        Array.Exists(["out of memory", "can't allocate memory", "not enough memory", "_ALLOC_FAILED"], words => message.Contains(words, StringComparison.OrdinalIgnoreCase));
}
