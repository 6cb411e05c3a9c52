using System.Globalization;
using System.Net;

namespace IcePipeline.Outputs.Report;

/// <summary>Writes markup in which every interpolated value is encoded, so that no name from a user can become markup.</summary>
internal sealed class Html(TextWriter writer) : IFormatProvider, ICustomFormatter
{
    public void Line(FormattableString markup) => writer.Write(markup.ToString(this) + "\n");

    /// <summary>Puts a PNG into the page itself.</summary>
    public void Picture(string description, Action<Stream> writePng)
    {
        using var png = new MemoryStream();
        writePng(png);
        Line($"""<img alt="{description}" src="data:image/png;base64,{Convert.ToBase64String(png.ToArray())}">""");
    }

    object? IFormatProvider.GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider) =>
        WebUtility.HtmlEncode(arg is IFormattable value ? value.ToString(format, CultureInfo.InvariantCulture) : arg?.ToString()) ?? "";
}
