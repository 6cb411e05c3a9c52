using IcePipeline.Storage;
using OpenTelemetry;
using OpenTelemetry.Logs;

namespace IcePipeline.Silo.Telemetry;

/// <summary>Libraries write to the log too, so all the text of a record is searched for secrets before it is exported.</summary>
internal sealed class SecretRedactor : BaseProcessor<LogRecord>
{
    public static object? Hide(object? value) => value is null or bool or int or long or double ? value : Secrets.Hide(FormattableString.Invariant($"{value}"));

    public override void OnEnd(LogRecord data)
    {
        KeyValuePair<string, object?>[] fault = data.Exception is { } thrown
            ? [new("exception.type", thrown.GetType().FullName), new("exception.message", thrown.Message), new("exception.stacktrace", thrown.ToString())]
            : [];
        data.Attributes = [.. (data.Attributes ?? []).Concat(fault).Select(field => KeyValuePair.Create(field.Key, Hide(field.Value)))];
        (data.Body, data.FormattedMessage, data.Exception) = ((string?)Hide(data.Body), (string?)Hide(data.FormattedMessage), null);
    }
}
