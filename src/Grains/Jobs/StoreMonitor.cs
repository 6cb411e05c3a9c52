using IcePipeline.Storage;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Grains.Jobs;

/// <summary>Probes the store, so that statuses and health checks can say that it is away without waiting for it themselves.</summary>
internal sealed class StoreMonitor(IStore store, SiloRole role, TimeProvider time) : BackgroundService
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(20);

    private volatile string? error;
    private long answeredAt = time.GetTimestamp();

    /// <summary>Null while the store answers. A network file system that is gone may hang rather than fail.</summary>
    public string? Problem => error ?? (time.GetElapsedTime(Volatile.Read(ref answeredAt)) > Timeout ? $"The store {store.Location} does not answer." : null);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            Task probe = Task.Run(() => store.ContainsAsync("cluster/served", stoppingToken), stoppingToken);
            await probe.WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            error = probe.Exception?.InnerException is { } fault ? Faults.Describe(fault) : null;
            Volatile.Write(ref answeredAt, time.GetTimestamp());
            await Task.Delay(role.RenewalInterval, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
