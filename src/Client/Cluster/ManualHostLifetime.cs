using Microsoft.Extensions.Hosting;

namespace IcePipeline.Client.Cluster;

/// <summary>Leaves Ctrl-C and SIGTERM to whoever made the host, who has things to do before it goes.</summary>
internal sealed class ManualHostLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
