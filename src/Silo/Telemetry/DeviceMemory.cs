using System.Diagnostics.Metrics;
using System.Runtime.InteropServices;
using IcePipeline.Campaigns.Telemetry;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Silo.Telemetry;

/// <summary>
/// The memory in use on each device: this process's for the CPU, and all processes' for a CUDA device. TorchSharp does not tell
/// the latter, so NVIDIA's driver is asked. That part is untested.
/// </summary>
internal sealed class DeviceMemory : IHostedService, IDisposable
{
    private readonly Meter meter = new(Instruments.Name);
    private readonly Lazy<nint[]> cards = new(FindCards);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        meter.CreateObservableUpDownCounter("icepipe.device.memory.usage", Observe, "By", "Memory in use on a device.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => meter.Dispose();

    private static Measurement<long> Usage(string device, long bytes) => new(bytes, new KeyValuePair<string, object?>("icepipe.device", device));

    // CUDA and NVML number devices differently, and agree on their bus ids.
    private static nint[] FindCards()
    {
        try
        {
            return OperatingSystem.IsLinux() && StartCuda(0) == 0 && StartNvml() == 0 && CountDevices(out var count) == 0 ? [.. Enumerable.Range(0, count).Select(CardOf)] : [];
        }
        catch (Exception fault) when (fault is DllNotFoundException or EntryPointNotFoundException)
        {
            return [];
        }
    }

    private static nint CardOf(int ordinal)
    {
        var busId = new byte[32];
        return GetDevice(out var device, ordinal) == 0 && GetBusId(busId, busId.Length, device) == 0 && GetCard(busId, out var card) == 0 ? card : 0;
    }

    private IEnumerable<Measurement<long>> Observe()
    {
        yield return Usage("cpu", Environment.WorkingSet);
        foreach (var (ordinal, card) in cards.Value.Index())
        {
            var totalFreeUsed = new long[3];
            if (card != 0 && GetMemory(card, totalFreeUsed) == 0)
            {
                yield return Usage($"cuda:{ordinal}", totalFreeUsed[2]);
            }
        }
    }

    [DllImport("libcuda.so.1", EntryPoint = "cuInit")]
    private static extern int StartCuda(uint flags);

    [DllImport("libcuda.so.1", EntryPoint = "cuDeviceGetCount")]
    private static extern int CountDevices(out int count);

    [DllImport("libcuda.so.1", EntryPoint = "cuDeviceGet")]
    private static extern int GetDevice(out int device, int ordinal);

    [DllImport("libcuda.so.1", EntryPoint = "cuDeviceGetPCIBusId")]
    private static extern int GetBusId([Out] byte[] busId, int length, int device);

    [DllImport("libnvidia-ml.so.1", EntryPoint = "nvmlInit_v2")]
    private static extern int StartNvml();

    [DllImport("libnvidia-ml.so.1", EntryPoint = "nvmlDeviceGetHandleByPciBusId_v2")]
    private static extern int GetCard(byte[] busId, out nint card);

    [DllImport("libnvidia-ml.so.1", EntryPoint = "nvmlDeviceGetMemoryInfo")]
    private static extern int GetMemory(nint card, [Out] long[] memory);
}
