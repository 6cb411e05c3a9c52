using System.Globalization;
using System.Net;

namespace IcePipeline.Outputs.Report;

/// <summary>Writes markup in which every interpolated value is encoded, so that no name from a user can become markup.</summary>
internal sealed class Html(TextWriter writer, Func<string, byte[]?> read) : IFormatProvider, ICustomFormatter
{
    public void Line(FormattableString markup) => writer.Write(markup.ToString(this) + "\n");

    /// <summary>Puts a figure's PNG into the page itself, with links to its files. Nothing is written if the result has no such figure.</summary>
    /// <param name="name">Its path in the result, without an extension.</param>
    /// <param name="wide">On a narrow screen it then scrolls sideways, since shrinking it would leave its labels unreadable.</param>
    public void Figure(string name, string description, bool wide = false)
    {
        if (Read($"{name}.png") is { } png)
        {
            Line($"""
                <figure><div class="{(wide ? "wide" : "")}"><img alt="{description}" src="data:image/png;base64,{Convert.ToBase64String(png)}"></div>
                <figcaption><a href="{Link(name)}.png">PNG</a> <a href="{Link(name)}.svg">SVG</a></figcaption></figure>
                """);
        }
    }

    /// <summary>A file of the result that the page describes; null if there is none.</summary>
    public byte[]? Read(string path) => read(path);

    /// <summary>The address of a file of the result, as seen from the page.</summary>
    public static string Link(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    object? IFormatProvider.GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider) =>
        WebUtility.HtmlEncode(arg is IFormattable value ? value.ToString(format, CultureInfo.InvariantCulture) : arg?.ToString()) ?? "";
}
