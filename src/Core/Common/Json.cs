using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace IcePipeline.Common;

/// <summary>The one spelling of JSON in output and in the store: snake_case keys and names, and the same bytes on every platform.</summary>
internal static class Json
{
    public static JsonSerializerOptions Compact { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },

        // Names stay readable. A page that embeds this JSON must encode it itself.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NewLine = "\n",
    };

    /// <summary>For documents that people read too.</summary>
    public static JsonSerializerOptions Options { get; } = new(Compact) { WriteIndented = true };

    /// <summary>The same as <see cref="Text"/>, for a document too large to hold as text.</summary>
    public static void Write<T>(Stream stream, T value)
    {
        JsonSerializer.Serialize(stream, value, Options);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>A value of an enumeration as JSON and the tables spell it.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>An indented document, ending in a new line.</summary>
    public static string Text<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";
}
