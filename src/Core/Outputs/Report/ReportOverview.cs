using IcePipeline.Contracts;
using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Outputs.Report;

/// <summary>The map and the table by season of report.html.</summary>
internal static class ReportOverview
{
    private const int MaxSeasons = 200, MaxDensities = 10;

    public static void Write(Html html, CampaignReport report, Func<TransectSummary, string, byte[]?> read)
    {
        if (report.Seasons.Count == 0)
        {
            return;
        }

        html.Line($"""
            <section id="seasons"><h2>Seasons</h2><div class="card scroll"><table class="numbers"><thead><tr><th>Season</th><th>Segments</th><th>Transects</th><th>Length (km)</th>
            <th>Dated transects</th><th>Oldest layer</th><th>Accumulation (m w.e. a year)</th><th>95% interval</th></tr></thead><tbody>
            """);
        foreach (var season in report.Seasons.Take(MaxSeasons))
        {
            html.Line($"""
                <tr><td>{season.Season}<span class="tag">{(season.Simulated ? "simulated" : "")}</span></td><td>{season.Segments:N0}</td><td>{season.Transects:N0}</td><td>{season.LengthKm:N1}</td>
                <td>{season.DatedTransects:N0}</td><td>{season.OldestYear}</td><td>{season.Accumulation?.MWePerYear:F3}</td><td>{Interval(season.Accumulation)}</td></tr>
                """);
        }

        html.Line($"</tbody></table></div>");
        var densities = report.Transects.SelectMany(transect => transect.Density).Distinct().ToList();
        if (densities.Count > 0)
        {
            html.Line($"""<p class="faint"><b>Density:</b> {string.Join("; ", densities.Take(MaxDensities))}{(densities.Count > MaxDensities ? "; and others" : "")}. Every depth and rate rests on it; <code>--density</code> gives another.</p>""");
        }

        WriteMaps(html, report, read);
        html.Line($"</section>");
    }

    public static string Interval(ReportedRate? rate) => rate is null ? "" : FormattableString.Invariant($"{rate.Low95:F3} to {rate.High95:F3}");

    private static void WriteMaps(Html html, CampaignReport report, Func<TransectSummary, string, byte[]?> read)
    {
        var tracks = report.Transects.Where(transect => transect.LengthKm is not null)
            .Select(transect => (transect, Lines: read(transect, TransectFiles.Document) is { } bytes ? TransectDocument.ReadTrack(bytes) : [])).Where(track => track.Lines.Length > 0);
        foreach (var hemisphere in tracks.GroupBy(track => track.Lines[0][0][1] >= 0 ? PolarProjection.North : PolarProjection.South))
        {
            html.Line($"""<div class="card">""");
            html.Picture("A map of the tracks", stream => CampaignMap.Write(stream, hemisphere.Key, [.. hemisphere], transect => SurveyBin.Read(read(transect, TransectFiles.Rates)), report));
            html.Line($"</div>");
        }
    }
}
