using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Silo.Telemetry;

/// <summary>A silo's log, as lines of text or of JSON. Libraries write to it too, so every line is searched for secrets.</summary>
internal sealed class SiloLog(TextWriter output, bool json, string category = "") : ILoggerProvider, ILogger
{
    /// <summary>At the level of $ICEPIPE_LOG, or else the program's own news and the libraries' errors. An embedded silo prints only if asked.</summary>
    /// <returns>Whether it is printed, on standard error.</returns>
    public static bool AddTo(ILoggingBuilder logging, bool inCluster, bool exported)
    {
        var json = string.Equals(Options.Variable("ICEPIPE_LOG_FORMAT"), "json", StringComparison.OrdinalIgnoreCase);
        var levelled = Enum.TryParse<LogLevel>(Options.Variable("ICEPIPE_LOG"), ignoreCase: true, out var level);
        var printed = levelled || json || inCluster;
        if (printed || exported)
        {
            logging.SetMinimumLevel(levelled ? level : LogLevel.Error).AddFilter("IcePipeline", levelled ? level : LogLevel.Information);
        }

        if (printed)
        {
            logging.AddProvider(new SiloLog(Console.Error, json));
        }

        return printed;
    }

    public ILogger CreateLogger(string categoryName) => new SiloLog(output, json, categoryName);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        var span = Activity.Current;
        var line = new Line(
            $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ}", logLevel, category, Secrets.Hide(formatter(state, exception)), span?.TraceId.ToString(), span?.SpanId.ToString(), (string?)SecretHider.Hide(exception));
        output.WriteLine(json ? JsonSerializer.Serialize(line with { Fields = Fields(state) }, Json.Compact) : line.Text());
    }

    public void Dispose()
    {
    }

    private static Dictionary<string, object?> Fields(object? state) => (state as IEnumerable<KeyValuePair<string, object?>> ?? [])
        .Where(field => field.Key != "{OriginalFormat}")
        .DistinctBy(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Key))
        .ToDictionary(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Key), field => SecretHider.Hide(field.Value is double number && !double.IsFinite(number) ? $"{number}" : field.Value));

    private sealed record Line(string Time, LogLevel Level, string Category, string Message, string? TraceId, string? SpanId, string? Exception)
    {
        public Dictionary<string, object?> Fields { get; init; } = [];

        public string Text() => Wording.Printable($"{Time} {Level} {Category}: {Message}{(TraceId is null ? "" : $" trace_id={TraceId}")} {Exception}".TrimEnd());
    }
}
