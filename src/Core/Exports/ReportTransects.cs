using IcePipeline.Contracts;
using SkiaSharp;

namespace IcePipeline.Exports;

/// <summary>The transects of report.html: the first few with their pictures, and a table.</summary>
internal static class ReportTransects
{
    private const int MaxPictures = 12;
    private const int MaxRows = 2000;

    public static void Write(Html html, IReadOnlyList<TransectSummary> transects, Func<TransectSummary, byte[]?> picture)
    {
        html.Line($"""<section id="transects"><h2>Transects</h2>""");
        if (transects.Count == 0)
        {
            html.Line($"""<p class="card empty">No frame could be used, so there are no transects.</p>""");
        }

        if (transects.Count > 1)
        {
            WriteTable(html, transects);
        }

        if (transects.Count > MaxPictures)
        {
            html.Line($"""<p class="faint">The first {MaxPictures} are shown here. Every transect has its picture in its folder.</p>""");
        }

        foreach (var transect in transects.Take(MaxPictures))
        {
            WriteCard(html, transect, picture(transect));
        }

        html.Line($"</section>");
    }

    private static void WriteTable(Html html, IReadOnlyList<TransectSummary> transects)
    {
        html.Line($"""
            <div class="card scroll"><table class="numbers"><thead><tr><th>Transect</th><th>Length (km)</th><th>Frames</th><th>Layers</th>
            <th>Mean confidence</th><th>Warnings</th><th>Files</th></tr></thead><tbody>
            """);
        foreach (var transect in transects.Take(MaxRows))
        {
            html.Line($"""<tr><td>{transect.Id}<span class="tag">{(transect.Simulated ? "simulated" : "")}</span></td><td>{transect.LengthKm:N1}</td><td>{transect.Frames:N0}</td>""");
            html.Line($"<td>{transect.Layers:N0}</td><td>{transect.MeanConfidence:F2}</td><td>{transect.Warnings.Count}</td><td>");
            WriteLinks(html, transect);
            html.Line($"</td></tr>");
        }

        html.Line($"</tbody></table></div>");
        if (transects.Count > MaxRows)
        {
            html.Line($"""<p class="faint">{transects.Count - MaxRows:N0} more are listed in <a href="report.json">report.json</a>.</p>""");
        }
    }

    private static void WriteCard(Html html, TransectSummary transect, byte[]? png)
    {
        var found = transect.MeanConfidence is { } confidence
            ? FormattableString.Invariant($"{Words.Count(transect.Layers, "layer")}, with a mean confidence of {confidence:F2}")
            : "No layers were found below the surface";
        html.Line($"""<article class="card"><div class="caption"><h3>{transect.Id}<span class="tag">{(transect.Simulated ? "simulated" : "")}</span></h3><p class="faint">{found}</p><nav>""");
        WriteLinks(html, transect);
        html.Line($"</nav></div>");
        if (png is not null && AsJpeg(png) is { } jpeg)
        {
            html.Line($"""<img alt="The echogram of {transect.Id} with its layers" src="data:image/jpeg;base64,{Convert.ToBase64String(jpeg)}">""");
        }

        foreach (var warning in transect.Warnings)
        {
            html.Line($"""<p class="warning">{warning}</p>""");
        }

        html.Line($"</article>");
    }

    private static void WriteLinks(Html html, TransectSummary transect)
    {
        foreach (var file in new[] { TransectFiles.Picture, TransectFiles.Table, TransectFiles.Document })
        {
            html.Line($"""<a href="{TransectFiles.Folder}/{Uri.EscapeDataString(transect.Id)}/{file}">{file}</a>""");
        }
    }

    /// <summary>A third of the size. Colour is kept at full resolution, or the thin lines would fade.</summary>
    private static byte[]? AsJpeg(byte[] png)
    {
        using var data = SKData.CreateCopy(png);
        using var codec = SKCodec.Create(data);
        using var bitmap = codec is null ? null : SKBitmap.Decode(codec);
        using var pixels = bitmap?.PeekPixels();
        using var jpeg = pixels?.Encode(new SKJpegEncoderOptions(80, SKJpegEncoderDownsample.Downsample444, SKJpegEncoderAlphaOption.Ignore));
        return jpeg?.ToArray();
    }
}
