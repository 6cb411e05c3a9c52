using Microsoft.Extensions.Hosting;

namespace IcePipeline.Grains.GpuWorker;

/// <summary>Starts this silo's own workers, since placement does not spread grains by load, and stops them before the silo goes.</summary>
internal sealed class WorkerStarter(IGrainFactory grains, ILocalSiloDetails silo, DeviceSource source, TimeProvider time) : BackgroundService
{
    // In a CUDA build, finding the devices loads libtorch, which can go on while the silo starts.
    private readonly Task<IReadOnlyList<string>> devices = Task.Factory.StartNew(source.List, TaskCreationOptions.LongRunning);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await devices;
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (ExecuteTask is not null)
        {
            await Task.WhenAll((await devices).Select(device => Worker(device).StopAsync())).WaitAsync(cancellationToken);
        }
    }

    // Again and again, since Orleans ends a grain when the silo that held its directory entry dies.
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await Task.WhenAll((await devices).Select(device => Worker(device).StartAsync(device))).WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(TimeSpan.FromSeconds(1), time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private IGpuWorkerGrain Worker(string device) => grains.GetGrain<IGpuWorkerGrain>($"{silo.SiloAddress}/{device}");
}
