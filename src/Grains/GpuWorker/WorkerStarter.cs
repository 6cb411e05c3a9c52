using IcePipeline.Networks;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Starts this silo's own workers, since placement does not spread grains by load, and stops them before the silo goes.</summary>
internal sealed class WorkerStarter(IGrainFactory grains, ILocalSiloDetails silo) : IHostedService
{
    // Finding the devices loads libtorch, which can go on while the silo starts.
    private readonly Task<IReadOnlyList<string>> devices = Task.Factory.StartNew(FindDevices, TaskCreationOptions.LongRunning);
    private readonly List<IGpuWorkerGrain> workers = [];

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        foreach (var device in await devices)
        {
            workers.Add(grains.GetGrain<IGpuWorkerGrain>($"{silo.SiloAddress}/{device}"));
            await workers[^1].StartAsync(device);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.WhenAll(workers.Select(worker => worker.StopAsync()));

    private static IReadOnlyList<string> FindDevices()
    {
        SharedCores.LetTorchSleepWhileWaiting();
        return Devices.List();
    }
}
