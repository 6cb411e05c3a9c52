using IcePipeline.Plans;
using IcePipeline.Telemetry;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IcePipeline.Silo.Hosting;

/// <summary>Exports spans and metrics by OTLP, each only if the standard OTEL_* variables ask for it.</summary>
internal static class TelemetryExport
{
    public static bool IsAskedFor(string signal, Func<string, string?> variable) =>
        !string.Equals(variable("OTEL_SDK_DISABLED"), "true", StringComparison.OrdinalIgnoreCase)
        && (variable($"OTEL_{signal}_EXPORTER") is { Length: > 0 } exporters
            ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase)
            : !string.IsNullOrEmpty(variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")) || !string.IsNullOrEmpty(variable("OTEL_EXPORTER_OTLP_ENDPOINT")));

    public static void AddTelemetryExport(this IServiceCollection services, ConfigurationManager configuration)
    {
        var (traces, metrics) = (IsAskedFor("TRACES", Environment.GetEnvironmentVariable), IsAskedFor("METRICS", Environment.GetEnvironmentVariable));
        if (!traces && !metrics)
        {
            return;
        }

        // The SDK reads its variables from the host's configuration. A dead collector may delay the exit only briefly.
        configuration.AddInMemoryCollection([new("OTEL_EXPORTER_OTLP_TIMEOUT", "2000")]);
        configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name))));

        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("icepipe", serviceVersion: ProgramVersion.Text).AddEnvironmentVariableDetector());
        if (traces)
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Instruments.Name).AddOtlpExporter(options => UseOwnEndpoint(options, "TRACES")));
        }

        if (metrics)
        {
            telemetry.WithMetrics(meters => meters.AddMeter(Instruments.Name).AddOtlpExporter(options => UseOwnEndpoint(options, "METRICS")));
        }
    }

    // AddOtlpExporter reads only the variables that all signals share.
    private static void UseOwnEndpoint(OpenTelemetry.Exporter.OtlpExporterOptions options, string signal)
    {
        if (Uri.TryCreate(Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"), UriKind.Absolute, out var endpoint))
        {
            options.Endpoint = endpoint;
        }
    }
}
