using IcePipeline.Contracts;

namespace IcePipeline.Outputs.Report;

/// <summary>The top of report.html: the map, the answer, how far to trust it, and the files to take away.</summary>
internal static class ReportLead
{
    public static void Write(Html html, CampaignReport report, IReadOnlyList<string> files)
    {
        var answer = Answer.Of(report);
        html.Line($"""
            <section class="lead"><div class="card answer"><h2>{answer.Subject}</h2><p class="value">{answer.Value} <small>{answer.Unit}</small></p><p class="faint">{answer.Detail}</p>
            <h2>How far to trust it</h2><ul class="trust">
            """);
        foreach (var note in TrustNote.Of(report))
        {
            html.Line($"""<li class="{(note.IsCaution ? "caution" : "")}"><b>{note.Title}</b> {note.Text}</li>""");
        }

        html.Line($"""</ul></div><div class="card maps">""");
        foreach (var map in ReportFigures.Maps.Where(map => files.Contains($"{map}.png")))
        {
            html.Figure(map, "A map of the tracks");
        }

        html.Line($"""</div></section><nav class="files" aria-label="Files">""");
        foreach (var file in files.Where(file => Path.GetExtension(file) is not (".png" or ".svg")))
        {
            html.Line($"""<a href="{Html.Link(file)}">{file}</a>""");
        }

        html.Line($"</nav>");
    }
}
