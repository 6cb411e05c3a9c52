using System.Diagnostics;
using System.Text.Json;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Formats the console logger's lines as text or JSON. Libraries write to the log too, so every line is searched for secrets.</summary>
internal sealed class SiloLogFormatter(bool json) : ConsoleFormatter(FormatterName)
{
    private const string FormatterName = "icepipe";

    /// <summary>At the level of $ICEPIPE_LOG, or else the program's own messages and the libraries' errors. An embedded silo prints only if asked.</summary>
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
            logging.AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (FormatterName, LogLevel.Trace));
            logging.Services.AddSingleton<ConsoleFormatter>(new SiloLogFormatter(json));
        }

        return printed;
    }

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var span = Activity.Current;
        var line = new Line(
            $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ}",
            logEntry.LogLevel,
            logEntry.Category,
            Secrets.Hide(logEntry.Formatter(logEntry.State, logEntry.Exception)),
            span?.TraceId.ToString(),
            span?.SpanId.ToString(),
            (string?)SecretRedactor.Hide(logEntry.Exception));
        textWriter.WriteLine(json ? JsonSerializer.Serialize(line with { Fields = Fields(logEntry.State) }, Json.Compact) : line.Text());
    }

    private static Dictionary<string, object?> Fields(object? state) => (state as IEnumerable<KeyValuePair<string, object?>> ?? [])
        .Where(field => field.Key != "{OriginalFormat}")
        .DistinctBy(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Key))
        .ToDictionary(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Key), field => SecretRedactor.Hide(field.Value is double number && !double.IsFinite(number) ? $"{number}" : field.Value));

    private sealed record Line(string Time, LogLevel Level, string Category, string Message, string? TraceId, string? SpanId, string? Exception)
    {
        public Dictionary<string, object?> Fields { get; init; } = [];

        public string Text() => PrintableText.Line($"{Time} {Level} {Category}: {Message}{(TraceId is null ? "" : $" trace_id={TraceId}")} {Exception}".TrimEnd());
    }
}
