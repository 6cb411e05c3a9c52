using IcePipeline.Contracts;
using IcePipeline.Outputs.Charts;
using SkiaSharp;

namespace IcePipeline.Outputs.Report;

/// <summary>The transects of report.html: the first few with their pictures, and a table.</summary>
internal static class ReportTransects
{
    private const int MaxPictures = 8;
    private const int MaxRows = 2000;

    private static readonly string[] MainFiles = [TransectFiles.Picture, TransectFiles.Table, TransectFiles.Document];

    private static readonly (string Name, string Subject)[] Charts =
    [
        (TransectFiles.DepthFigure, "Layers by depth and year"), (TransectFiles.TrackFigure, "Accumulation along the track"), (TransectFiles.YearFigure, "Accumulation by year"),
        (TransectFiles.ProfileFigure, "Surface and bed"),
    ];

    public static void Write(Html html, IReadOnlyList<TransectSummary> transects)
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
            html.Line($"""<p class="faint">The first {MaxPictures} are shown here. Every transect has its pictures in its folder.</p>""");
        }

        foreach (var transect in transects.Take(MaxPictures))
        {
            WriteCard(html, transect);
        }

        html.Line($"</section>");
    }

    private static void WriteTable(Html html, IReadOnlyList<TransectSummary> transects)
    {
        string[] findings = transects[0].Ice is null ? ["Dated to", "m w.e. a year", "Missed or doubled"] : ["Bed seen (%)", "Mean thickness (m)", "Mean thickness (bins)"];
        html.Line($"""
            <div class="card scroll"><table class="numbers"><thead><tr><th>Transect</th><th>Length (km)</th><th>Frames</th><th>Layers</th>
            <th>Confidence</th><th>{findings[0]}</th><th>{findings[1]}</th><th>{findings[2]}</th><th>Warnings</th><th>Files</th></tr></thead><tbody>
            """);
        foreach (var transect in transects.Take(MaxRows))
        {
            var snow = transect.Accumulation;
            html.Line($"""<tr><td>{transect.Id}<span class="tag">{(transect.Simulated ? "simulated" : "")}</span></td><td>{transect.LengthKm:N1}</td><td>{transect.Frames:N0}</td>""");
            html.Line($"<td>{transect.Layers:N0}</td><td>{transect.MeanConfidence:F2}</td>");
            if (transect.Ice is { } ice)
            {
                html.Line($"<td>{100 * ice.BedSeenShare:F0}</td><td>{ice.ThicknessM?.Mean:N0}</td><td>{ice.ThicknessBins?.Mean:N0}</td>");
            }
            else
            {
                html.Line($"<td>{snow?.OldestYear}</td><td>{snow?.Mean.MWePerYear:F3}</td><td>{snow?.LayersAfterMissed.Count + snow?.LayersDoubled.Count}</td>");
            }

            html.Line($"<td>{transect.Warnings.Count}</td><td>");
            WriteLinks(html, transect, MainFiles);
            html.Line($"</td></tr>");
        }

        html.Line($"</tbody></table></div>");
        if (transects.Count > MaxRows)
        {
            html.Line($"""<p class="faint">{transects.Count - MaxRows:N0} more are listed in <a href="report.json">report.json</a>.</p>""");
        }
    }

    private static void WriteCard(Html html, TransectSummary transect)
    {
        var found = transect.Ice is { } ice ? ice.InWords()
            : transect.MeanConfidence is { } confidence
            ? FormattableString.Invariant($"{transect.LayersInWords()}; the picks have a mean confidence of {confidence:F2}")
            : "No layers were found below the surface";
        html.Line($"""<article class="card"><div class="caption"><h3>{transect.Id}<span class="tag">{(transect.Simulated ? "simulated" : "")}</span></h3><p class="faint">{found}</p><nav>""");
        WriteLinks(html, transect, MainFiles.Union(transect.Files.Except(Charts.SelectMany(chart => Chart.FileNames(chart.Name)))));
        html.Line($"</nav></div>");
        WriteSnow(html, transect);
        if (transect.Ice?.ClassShares is { } shares)
        {
            var classes = shares.Select(share => FormattableString.Invariant($"{share.Key.Replace('_', ' ')} {100 * share.Value:F1}%"));
            html.Line($"""<dl class="facts"><dt>Classes</dt><dd>{string.Join(", ", classes)} of the pixels.</dd></dl>""");
        }

        if (html.Read(ResultFolder.PathOf(transect.Id, TransectFiles.Picture)) is { } png && AsJpeg(png) is { } jpeg)
        {
            html.Line($"""<div class="wide"><img alt="The echogram of {transect.Id} with its picks" src="data:image/jpeg;base64,{Convert.ToBase64String(jpeg)}"></div>""");
        }

        foreach (var (name, subject) in Charts.Where(chart => transect.Files.Contains($"{chart.Name}.png")))
        {
            html.Figure(ResultFolder.PathOf(transect.Id, name), $"{subject} in {transect.Id}", wide: true);
        }

        foreach (var warning in transect.Warnings)
        {
            html.Line($"""<p class="warning">{warning}</p>""");
        }

        html.Line($"</article>");
    }

    private static void WriteSnow(Html html, TransectSummary transect)
    {
        if (transect.Accumulation is not { Mean: var mean } snow)
        {
            return;
        }

        static string Layers(IReadOnlyList<int> numbers) => $"layer{(numbers.Count > 1 ? "s" : "")} {string.Join(", ", numbers)}";
        html.Line($"""
            <dl class="facts">
            <dt>Accumulation</dt><dd><b>{mean.MWePerYear:F3} m w.e. a year</b>, {ReportOverview.Interval(mean)} at 95%.
            Standard errors: picks {mean.PickError:F4}, density {mean.DensityError:F4}, dating {mean.DatingError:F4}.</dd>
            <dt>Dating</dt><dd>{transect.LayersInWords()}, back to {snow.OldestYear}, counted from the flight on {snow.FlightDate:yyyy-MM-dd}.</dd>
            <dt>Likely missed</dt><dd>{(snow.LayersAfterMissed.Count == 0 ? "None." : $"A year left no layer above {Layers(snow.LayersAfterMissed)}.")}</dd>
            <dt>Crusts</dt><dd>{(snow.LayersDoubled.Count == 0 ? "None." : $"Taken to lie within a year, and not counted: {Layers(snow.LayersDoubled)}.")}</dd>
            <dt>Density</dt><dd>{string.Join("; ", transect.Density)}.</dd>
            </dl>
            """);
    }

    private static void WriteLinks(Html html, TransectSummary transect, IEnumerable<string> files)
    {
        foreach (var file in files)
        {
            html.Line($"""<a href="{Html.Link(ResultFolder.PathOf(transect.Id, file))}">{file}</a>""");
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
