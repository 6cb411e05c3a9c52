using IcePipeline.Campaigns.Telemetry;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;

namespace IcePipeline.Silo.Telemetry;

/// <param name="exported">The metrics, if they go to a collector.</param>
internal sealed class TelemetryLifetime(CollectorConnection line, MeterProvider? exported) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        Instruments.StartAtZero();

        // The collector gets the zeros, and the line learns whether it answers, a minute before the first export is due.
        if (exported is not null)
        {
            new Thread(() => exported.ForceFlush()) { Name = "first export", IsBackground = true }.Start();
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        line.HangUpSoon();
        return Task.CompletedTask;
    }
}
