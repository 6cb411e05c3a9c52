using System.Globalization;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Telemetry;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Exports spans, metrics and logs by OTLP, each only if the standard OTEL_* variables ask for it. A serving silo also keeps its metrics for those who ask.</summary>
internal static class TelemetryExport
{
    private const string RuntimeMeter = "System.Runtime";

    // The SDK's defaults are 10 s and 5 s. These find a dead collector early in even a short run.
    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["OTEL_EXPORTER_OTLP_TIMEOUT"] = "2000",
        ["OTEL_BSP_SCHEDULE_DELAY"] = "1000",
        ["OTEL_BLRP_SCHEDULE_DELAY"] = "1000",
    };

    public static bool IsAskedFor(string signal, Func<string, string?> variable) =>
        !IsDisabled(variable)
        && (variable($"OTEL_{signal}_EXPORTER") is { Length: > 0 } exporters
            ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase)
            : !string.IsNullOrEmpty(variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT")) || !string.IsNullOrEmpty(variable("OTEL_EXPORTER_OTLP_ENDPOINT")));

    /// <summary>Call it before adding Orleans, so that telemetry starts before the silo and stops after it.</summary>
    /// <param name="siloName">Null for an embedded silo.</param>
    public static void AddTelemetry(this HostApplicationBuilder builder, string? siloName)
    {
        var (traces, metrics, logs, serving) = (IsAskedFor("TRACES"), IsAskedFor("METRICS"), IsAskedFor("LOGS"), siloName is not null);
        var printed = SiloLogFormatter.AddTo(builder.Logging, serving, exported: logs);
        if (!traces && (printed || logs))
        {
            builder.Services.AddHostedService<TraceIds>();
        }

        if (!traces && !metrics && !logs && !serving)
        {
            return;
        }

        // The SDK reads its variables from the host's configuration.
        builder.Configuration.AddInMemoryCollection(Defaults);
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name))));

        var line = new CollectorConnection();
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource
            .AddService("icepipe", serviceVersion: ProgramVersion.Text, serviceInstanceId: serving ? $"{Environment.MachineName}/{siloName}" : null)
            .AddEnvironmentVariableDetector());
        builder.Services.AddHostedService(services => new TelemetryLifetime(line, metrics ? services.GetRequiredService<MeterProvider>() : null));
        if (traces)
        {
            telemetry.WithTracing(tracing => tracing.AddSource(Instruments.Name).AddOtlpExporter("traces", options => Configure(options, "TRACES", line)));
        }

        if (logs)
        {
            telemetry.WithLogging(
                logging => logging.AddProcessor(new SecretRedactor()).AddOtlpExporter("logs", options => Configure(options, "LOGS", line)),
                options => options.IncludeFormattedMessage = true);
        }

        if (metrics || serving)
        {
            builder.Services.AddHostedService<DeviceMemory>();
            telemetry.WithMetrics(meters => meters.AddMeter(Instruments.Name, RuntimeMeter).AddView(instrument => IsWanted(instrument.Meter.Name, instrument.Name) ? null : MetricStreamConfiguration.Drop));
        }

        if (metrics)
        {
            telemetry.WithMetrics(meters => meters.AddOtlpExporter("metrics", options => Configure(options, "METRICS", line)));
        }

        if (serving)
        {
            var history = new MetricHistory();
            builder.Services.AddSingleton(history).AddHostedService<SiloGauges>();
            telemetry.WithMetrics(meters => meters
                .AddPrometheusExporter(options => options.ScopeInfoEnabled = false)
                .AddReader(new PeriodicExportingMetricReader(new HistoryExporter(history, TimeProvider.System), (int)MetricHistory.Interval.TotalMilliseconds)));
        }
    }

    public static bool IsDisabled(Func<string, string?> variable) => string.Equals(variable("OTEL_SDK_DISABLED"), "true", StringComparison.OrdinalIgnoreCase);

    private static bool IsAskedFor(string signal) => IsAskedFor(signal, Environment.GetEnvironmentVariable);

    private static bool IsWanted(string meter, string metric) => meter != RuntimeMeter || metric is "dotnet.process.cpu.time" or "dotnet.process.memory.working_set";

    // AddOtlpExporter reads only the variables that all signals share.
    private static void Configure(OtlpExporterOptions options, string signal, CollectorConnection line)
    {
        if (Own("PROTOCOL") is "grpc" or "http/protobuf")
        {
            options.Protocol = Own("PROTOCOL") == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        }

        if (Uri.TryCreate(Own("ENDPOINT"), UriKind.Absolute, out var endpoint))
        {
            options.Endpoint = endpoint;
        }

        options.Headers = Own("HEADERS") ?? options.Headers;
        options.TimeoutMilliseconds = int.TryParse(Own("TIMEOUT"), CultureInfo.InvariantCulture, out var timeout) && timeout > 0 ? timeout : options.TimeoutMilliseconds;
        var usual = options.HttpClientFactory;
        options.HttpClientFactory = () => line.Through(usual(), options.Endpoint);

        string? Own(string setting) => Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}_{setting}") is { Length: > 0 } value ? value : null;
    }
}
