using System.Text;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.About;
using IcePipeline.Outputs.Pictures;

namespace IcePipeline.Outputs.Report;

/// <summary>report.html: one file with no script that needs nothing else, and stays a few megabytes however large the campaign.</summary>
internal static class ReportPage
{
    private const int MaxListedFiles = 500;

    /// <param name="read">The bytes of one of the result's files, or null. Pictures are asked for only where they are shown.</param>
    /// <param name="files">Those of the campaign as a whole, to link to.</param>
    public static void Write(Stream stream, CampaignReport report, RunAccount account, Func<string, byte[]?> read, IReadOnlyList<string> files, ScorePictures? scorePictures = null) =>
        WritePage(stream, $"{account.Subject} in {NameOfInputs(report)}", read, html =>
        {
            ReportLead.Write(html, report, files);
            WriteSummary(html, report);
            WriteFiles(html, "quarantined", "Quarantined frames", "These could not be used. The rest of the campaign does not depend on them.", report.Quarantined);
            ComparisonSection.Write(html, report.Comparison);
            if (report.Scores is not null && scorePictures is not null)
            {
                WriteScores(html, report.Scores, scorePictures);
            }

            ReportOverview.Write(html, report);
            ClimateSection.Write(html, report.ClimateModel);
            ReportTransects.Write(html, report.Transects);
            CheckSections.WriteCorrections(html, report.Corrections);
            CheckSections.WriteStakes(html, report.Stakes);
            CheckSections.WriteCrossovers(html, report.Crossovers);
            WriteFiles(html, "skipped", "Skipped files", "These are not frames, and are not counted as submitted.", report.Skipped);
            ProvenanceSections.Write(html, report, account);
        });

    /// <summary>A page of scores alone, for another tool's predictions.</summary>
    public static void Write(Stream stream, string predictions, Scores scores, ScorePictures pictures) =>
        WritePage(stream, $"Scores of {predictions}", _ => null, html => WriteScores(html, scores, pictures));

    private static string NameOfInputs(CampaignReport report) =>
        ShortName(report.Input ?? report.Campaign) + (report.MoreInputs is [_, ..] more ? $" and {Words.Count(more.Count, "other input")}" : "");

    // A folder's own name, such as CSARP_qlook, often says little without its parent's.
    private static string ShortName(string location) => string.Join('/', location.Split('/', '\\').Where(part => part.Length > 0).TakeLast(2));

    private static void WritePage(Stream stream, string title, Func<string, byte[]?> read, Action<Html> writeBody)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        var html = new Html(writer, read);
        html.Line($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>IcePipeline: {title}</title><style>
            """);
        writer.Write(Encoding.UTF8.GetString(Assets.Read("report.css")));
        html.Line($"""
            </style></head><body>
            <header><div><p class="brand">IcePipeline</p><h1>{title}</h1></div></header><main>
            """);
        writeBody(html);
        html.Line($"</main></body></html>");
    }

    private static void WriteScores(Html html, Scores scores, ScorePictures pictures)
    {
        ReportScores.Write(html, scores, pictures);
        WriteFiles(html, "unscored", "Not scored", "These are in none of the scores.", scores.Unscored);
    }

    private static void WriteSummary(Html html, CampaignReport report)
    {
        foreach (var warning in report.Warnings.Take(MaxListedFiles))
        {
            html.Line($"""<p class="notice">{warning}</p>""");
        }

        var (frames, transects) = (report.Frames, report.Transects);
        var (fewest, most) = transects.Count == 0 ? (0, 0) : (transects.Min(transect => transect.Layers), transects.Max(transect => transect.Layers));
        var length = transects.Any(transect => transect.LengthKm is not null)
            ? FormattableString.Invariant($"{transects.Sum(transect => transect.LengthKm):N1} km along the ground")
            : "no navigation";
        html.Line($"""
            <dl class="figures">
            <div><dt>Transects</dt><dd>{transects.Count:N0}<small>{length}</small></dd></div>
            <div><dt>{(transects.Any(transect => transect.Ice is not null) ? "Boundaries" : "Layers")}</dt><dd>{(fewest == most ? "" : fewest + "–")}{most}<small>below the surface, in a transect</small></dd></div>
            <div><dt>Picks</dt><dd>{transects.Sum(transect => transect.Picks):N0}<small>{transects.Sum(transect => transect.BridgedPicks):N0} bridged across short gaps</small></dd></div>
            <div><dt>Frames</dt><dd>{frames.Submitted:N0}<small>{frames.Computed:N0} computed, {frames.Reused:N0} reused</small></dd></div>
            <div class="{(frames.Quarantined > 0 ? "bad" : "")}"><dt>Quarantined</dt><dd>{frames.Quarantined:N0}<small>{(frames.Quarantined > 0 ? "listed below, with causes" : "every frame was used")}</small></dd></div>
            </dl>
            """);
    }

    private static void WriteFiles(Html html, string id, string title, string meaning, IReadOnlyList<ReportedFile> files)
    {
        if (files.Count == 0)
        {
            return;
        }

        html.Line($"""<section id="{id}"><h2>{title}</h2><p class="faint">{meaning}</p><div class="card scroll"><table><thead><tr><th>File</th><th>Cause</th></tr></thead><tbody>""");
        foreach (var file in files.Take(MaxListedFiles))
        {
            html.Line($"<tr><td><code>{file.File}</code></td><td>{file.Cause}</td></tr>");
        }

        html.Line($"</tbody></table></div>");
        if (files.Count > MaxListedFiles)
        {
            html.Line($"""<p class="faint">{files.Count - MaxListedFiles:N0} more are listed in <a href="report.json">report.json</a>.</p>""");
        }

        html.Line($"</section>");
    }
}
