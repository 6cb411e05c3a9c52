using IcePipeline.Client;
using IcePipeline.Grains.Jobs;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Silo.Api;

/// <summary>The silo that the web server stands beside. Results are read from the store, and so can be seen while it is not yet, or no longer, in its cluster.</summary>
internal sealed class SiloLink(IServiceProvider services, CancellationToken stopping)
{
    public IServiceProvider Services => services;

    public string State => stopping.IsCancellationRequested ? "draining"
        : services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted.IsCancellationRequested ? "ready" : "joining";

    /// <summary>Why the silo cannot work, if its store is away.</summary>
    public string? WaitingFor => State == "ready" ? services.GetRequiredService<StoreMonitor>().Problem : null;

    public IGrainFactory Grains => State == "ready"
        ? services.GetRequiredService<IGrainFactory>()
        : throw new ProblemException(StatusCodes.Status503ServiceUnavailable, $"The silo is {State}.");

    public IcePipelineClient Client => new(Grains);
}
