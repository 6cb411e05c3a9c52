using System.Diagnostics;
using IcePipeline.Campaigns.Telemetry;
using Microsoft.Extensions.Hosting;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Gives spans their ids though none is exported, so that the log lines of a campaign share a trace id on every silo.</summary>
internal sealed class TraceIds : IHostedService, IDisposable
{
    private readonly ActivityListener listener = new()
    {
        ShouldListenTo = source => source.Name == Instruments.Name,
        Sample = (ref _) => ActivitySamplingResult.PropagationData,
        SampleUsingParentId = (ref _) => ActivitySamplingResult.PropagationData,
    };

    public Task StartAsync(CancellationToken cancellationToken)
    {
        ActivitySource.AddActivityListener(listener);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => listener.Dispose();
}
