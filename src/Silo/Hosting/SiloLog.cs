using IcePipeline.Client.Commands;
using IcePipeline.Storage;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Silo.Hosting;

/// <summary>A silo's log, on standard error. Libraries write to it too, so every line is searched for secrets.</summary>
internal sealed class SiloLog(string category = "") : ILoggerProvider, ILogger
{
    /// <summary>At the level of $ICEPIPE_LOG. Without that, a silo of a cluster tells its own warnings and Orleans' errors, and an embedded one nothing.</summary>
    public static void AddTo(ILoggingBuilder logging, bool inCluster)
    {
        if (Enum.TryParse<LogLevel>(Options.Variable("ICEPIPE_LOG"), ignoreCase: true, out var level))
        {
            logging.SetMinimumLevel(level).AddProvider(new SiloLog());
        }
        else if (inCluster)
        {
            logging.SetMinimumLevel(LogLevel.Error).AddFilter("IcePipeline", LogLevel.Information).AddProvider(new SiloLog());
        }
    }

    public ILogger CreateLogger(string categoryName) => new SiloLog(categoryName);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Console.Error.WriteLine(Wording.Printable(Secrets.Hide($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ} {logLevel} {category}: {formatter(state, exception)} {exception}".TrimEnd())));

    public void Dispose()
    {
    }
}
