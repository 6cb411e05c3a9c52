using IcePipeline.Contracts;

namespace IcePipeline.Outputs.Report;

/// <summary>The table by season of report.html.</summary>
internal static class ReportOverview
{
    private const int MaxSeasons = 200, MaxDensities = 10;

    public static void Write(Html html, CampaignReport report)
    {
        if (report.Seasons.Count == 0 || report.Transects.Any(transect => transect.Ice is not null))
        {
            return;
        }

        html.Line($"""
            <section id="seasons"><h2>Seasons</h2><div class="card scroll"><table class="numbers"><thead><tr><th>Season</th><th>Segments</th><th>Transects</th><th>Length (km)</th>
            <th>Dated transects</th><th>Oldest layer</th></tr></thead><tbody>
            """);
        foreach (var season in report.Seasons.Take(MaxSeasons))
        {
            html.Line($"""
                <tr><td>{season.Season}<span class="tag">{(season.Simulated ? "simulated" : "")}</span></td><td>{season.Segments:N0}</td><td>{season.Transects:N0}</td><td>{season.LengthKm:N1}</td>
                <td>{season.DatedTransects:N0}</td><td>{season.OldestYear}</td></tr>
                """);
        }

        html.Line($"</tbody></table></div>");
        WriteLikeForLike(html, report);
        var densities = report.Transects.SelectMany(transect => transect.Density).Distinct().ToList();
        if (densities.Count > 0)
        {
            html.Line($"""<p class="faint"><b>Density:</b> {string.Join("; ", densities.Take(MaxDensities))}{(densities.Count > MaxDensities ? "; and others" : "")}. Every depth and rate rests on it; <code>--density</code> gives another.</p>""");
        }

        html.Line($"</section>");
    }

    public static string Interval(ReportedRate? rate) => rate is null ? "" : FormattableString.Invariant($"{rate.Low95:F3} to {rate.High95:F3}");

    /// <summary>Seasons fly other lines and date other years, so their own means are never set side by side.</summary>
    private static void WriteLikeForLike(Html html, CampaignReport report)
    {
        if (report.Seasons.Where(season => season.Accumulation is not null).ToList() is [var only])
        {
            html.Line($"<p>The dated tracks of {only.Season} have a mean of {only.Accumulation!.MWePerYear:F3} m w.e. a year ({Interval(only.Accumulation)}).</p>");
        }
        else if (report.SeasonComparisons.Count > 0)
        {
            html.Line($"""
                <p class="faint">Seasons are compared over only the cells and years that both have dated, in m w.e. a year. That is the same snow, so a difference is an error and no trend.</p>
                <div class="card scroll"><table class="numbers"><thead><tr><th>Earlier season</th><th>Later season</th><th>Shared cells</th><th>Shared years</th>
                <th>Earlier</th><th>Later</th><th>Difference</th></tr></thead><tbody>
                """);
            foreach (var pair in report.SeasonComparisons.Take(MaxSeasons))
            {
                html.Line($"""
                    <tr><td>{pair.Earlier}</td><td>{pair.Later}</td><td>{pair.Cells:N0}</td><td>{pair.Years.First} to {pair.Years.Last}</td>
                    <td>{pair.EarlierMean:F3}</td><td>{pair.LaterMean:F3}</td><td>{100 * (pair.LaterMean / pair.EarlierMean - 1):+0.0;−0.0;0.0}%</td></tr>
                    """);
            }

            html.Line($"</tbody></table></div>");
        }
        else if (report.Seasons.Any(season => season.Accumulation is not null))
        {
            html.Line($"""<p class="faint">No two seasons have dated the same year in the same place, so their accumulation cannot be compared.</p>""");
        }
    }
}
