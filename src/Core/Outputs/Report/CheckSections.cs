using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Outputs.Report;

/// <summary>The checks' sections of report.html.</summary>
internal static class CheckSections
{
    private const int MaxRows = 300;

    public static void WriteStakes(Html html, StakeCheck? check)
    {
        if (check is null)
        {
            return;
        }

        html.Line($"""
            <section id="stakes"><h2>Against stakes and cores<span class="tag">{(check.Simulated ? "simulated" : "")}</span></h2>
            <p class="faint"><code>{check.File}</code> has {Words.Count(check.Records, "record")}, and {Words.Count(check.Sites, "site")} within {check.RadiusKm} km of dated layers.
            Differences are radar less field, in m w.e. a year.</p><dl class="figures">
            """);
        WriteAgreement(html, "single years", check.Yearly);
        WriteAgreement(html, "longer periods", check.MultiYear);
        html.Line($"""</dl><div class="gallery large">""");
        foreach (var (figure, pairs) in ReportFigures.Sites(check))
        {
            html.Line($"""<div class="card">""");
            html.Figure(figure, $"Radar and field accumulation at {pairs[0].Site}");
            html.Line($"</div>");
        }

        html.Line($"</div>");
        if (check.Pairs.Count > 0)
        {
            BeginTable(html, "Site", "From", "To", "Field", "Radar", "95% interval", "Difference", "Transect", "km away");
            foreach (var pair in check.Pairs.Take(MaxRows))
            {
                html.Line($"""
                    <tr><td>{pair.Site}</td><td>{pair.Start:yyyy-MM-dd}</td><td>{pair.End:yyyy-MM-dd}</td><td>{pair.FieldMWePerYear:F3}</td><td>{pair.Radar.MWePerYear:F3}</td>
                    <td>{pair.Radar.Low95:F3} to {pair.Radar.High95:F3}</td><td>{pair.Radar.MWePerYear - pair.FieldMWePerYear:+0.000;−0.000;0.000}</td><td>{pair.Transect}</td><td>{pair.DistanceKm:F1}</td></tr>
                    """);
            }

            EndTable(html, check.Pairs.Count);
        }

        foreach (var note in check.Notes)
        {
            html.Line($"""<p class="warning">{note}</p>""");
        }

        html.Line($"</section>");
    }

    public static void WriteCrossovers(Html html, CrossoverCheck? check)
    {
        if (check is null)
        {
            return;
        }

        html.Line($"""
            <section id="crossovers"><h2>Where flights meet<span class="tag">{(check.Simulated ? "simulated" : "")}</span></h2>
            <p class="faint">The same years in bins within {check.RadiusKm} km of each other. Differences are the later flight less the earlier, in m w.e. a year.
            Both use the same densities, so an error in those hardly shows here.
            {(check.Joined > 0 ? $"Left out: {Words.Count(check.Joined, "meeting")} where one flight took years from the other." : "")}</p><dl class="figures">
            <div><dt>Crossovers</dt><dd>{check.Crossovers:N0}<small>and {Words.Count(check.Repeats, "repeated line")}</small></dd></div>
            """);
        WriteAgreement(html, "same year and place", check.Overall);
        html.Line($"</dl>");
        BeginTable(html, "Earlier season", "Later season", "Pairs", "Bias", "RMSE");
        foreach (var (earlier, later, agreement) in check.BySeasons.Take(MaxRows))
        {
            html.Line($"<tr><td>{earlier}</td><td>{later}</td><td>{agreement.Pairs:N0}</td><td>{agreement.Bias:+0.000;−0.000;0.000}</td><td>{agreement.Rmse:F3}</td></tr>");
        }

        EndTable(html, check.BySeasons.Count);
        BeginTable(html, "Earlier transect", "Later transect", "Kind", "Place", "Bins", "Years", "Bias", "RMSE", "Likely miscount");
        foreach (var meeting in check.Meetings.Take(MaxRows))
        {
            html.Line($"""
                <tr><td>{meeting.Earlier}</td><td>{meeting.Later}</td><td>{(meeting.Repeat ? "repeat" : "crossover")}</td><td>{meeting.Latitude:F3}, {meeting.Longitude:F3}</td><td>{meeting.Bins:N0}</td><td>{meeting.Years}</td>
                <td>{meeting.Agreement.Bias:+0.000;−0.000;0.000}</td><td>{meeting.Agreement.Rmse:F3}</td><td>{(meeting.YearOffset == 0 ? "" : "by " + Words.Count(Math.Abs(meeting.YearOffset), "year"))}</td></tr>
                """);
        }

        EndTable(html, check.Meetings.Count);
        html.Line($"</section>");
    }

    public static void WriteCorrections(Html html, CorrectionReport? corrections)
    {
        if (corrections is null)
        {
            return;
        }

        html.Line($"""
            <section id="corrections"><h2>Corrections</h2>
            <p class="faint">{corrections.Applied:N0} applied and {corrections.Unused:N0} hit nothing, in version <code>{corrections.Version}</code>.</p>
            """);
        html.Line($"""<div class="card scroll"><table class="words"><thead><tr><th>Id</th><th>Action</th><th>Place</th><th>Hit</th><th>Overruled</th><th>From</th></tr></thead><tbody>""");
        foreach (var outcome in corrections.Outcomes.Take(MaxRows))
        {
            var places = outcome.Hits.Select(hit => FormattableString.Invariant($"{hit.Segment}{(hit.Layer is null ? "" : ", layer ")}{hit.Layer}{hit.Km:', at '0.0' km'}"));
            html.Line($"""
                <tr><td><code>{outcome.Id}</code></td><td>{outcome.Action} {outcome.Year}</td><td>{outcome.Where}</td><td>{(outcome.Miss is { } miss ? $"Nothing: {miss}" : string.Join("; ", places))}</td>
                <td>{string.Join("; ", outcome.Hits.Select(hit => hit.Overruled).OfType<string>())}</td><td>{outcome.Source}</td></tr>
                """);
        }

        EndTable(html, corrections.Outcomes.Count);
        html.Line($"</section>");
    }

    private static void WriteAgreement(Html html, string subject, Agreement? agreement)
    {
        if (agreement is not null)
        {
            html.Line($"""
                <div><dt>Bias, {subject}</dt><dd>{agreement.Bias:+0.000;−0.000;0.000}<small>m w.e. a year</small></dd></div>
                <div><dt>RMSE, {subject}</dt><dd>{agreement.Rmse:F3}<small>of {Words.Count(agreement.Pairs, "pair")}</small></dd></div>
                """);
        }
    }

    private static void BeginTable(Html html, params string[] columns)
    {
        html.Line($"""<div class="card scroll"><table class="numbers"><thead><tr>""");
        Array.ForEach(columns, column => html.Line($"<th>{column}</th>"));
        html.Line($"</tr></thead><tbody>");
    }

    private static void EndTable(Html html, int rows) =>
        html.Line($"""</tbody></table><p class="faint">{(rows > MaxRows ? $"{rows - MaxRows} more are in report.json." : "")}</p></div>""");
}
