using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;

namespace IcePipeline.Silo.Telemetry;

internal static class MetricsEndpoint
{
    /// <summary>Serves the silo's metrics to Prometheus, unless $OTEL_SDK_DISABLED leaves it none.</summary>
    public static void Map(WebApplication web, IServiceProvider silo)
    {
        if (!TelemetryExport.IsDisabled(Environment.GetEnvironmentVariable))
        {
            web.MapPrometheusScrapingEndpoint("/metrics", silo.GetRequiredService<MeterProvider>(), configureBranchedPipeline: null, optionsName: null);
        }
    }
}
