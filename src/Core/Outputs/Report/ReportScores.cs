using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Pictures;

namespace IcePipeline.Outputs.Report;

/// <summary>The scores' section of a page.</summary>
internal static class ReportScores
{
    private const int MaxGroups = 500;

    public static void Write(Html html, Scores scores, ScorePictures pictures)
    {
        var (intervals, layers) = (scores.Intervals, scores.Layers);
        html.Line($"""<section id="scores"><h2>Scores on {Words.Count(scores.Frames, scores.Simulated ? "simulated frame" : "frame")}</h2>""");
        if (scores.Simulated)
        {
            html.Line($"""<p class="notice"><b>Scored on simulated data.</b> These figures do not show how real echograms are traced, and cannot be compared with a paper's.</p>""");
        }

        html.Line($"""
            <p class="faint">Ranges are 95% intervals from resampling the frames. Layers were picked at a threshold of {scores.Threshold:F2}, {(scores.ThresholdTuned ? "tuned on these same frames" : "as given")}.</p>
            <dl class="figures">
            <div><dt>ODS</dt><dd>{scores.Ods:F3}<small>{Range(intervals.Ods)}</small></dd></div>
            <div><dt>ODS within 2 px</dt><dd>{scores.StrictOds:F3}<small>{Range(intervals.StrictOds)}</small></dd></div>
            <div><dt>OIS</dt><dd>{scores.Ois:F3}<small>{Range(intervals.Ois)}</small></dd></div>
            <div><dt>AP</dt><dd>{scores.Ap:F3}<small>{Range(intervals.Ap)}</small></dd></div>
            <div><dt>MAE, px</dt><dd>{Pixels(scores.MaePx)}<small>{Range(intervals.MaePx)}</small><small>{layers.Paired:N0} layers paired, {layers.Missed:N0} missed, {layers.Spurious:N0} spurious</small></dd></div>
            """);
        foreach (var (name, value) in scores.Measures ?? Enumerable.Empty<KeyValuePair<string, double>>())
        {
            html.Line($"<div><dt>{name.Replace('_', ' ')}</dt><dd>{value:F3}</dd></div>");
        }

        html.Line($"""</dl><h2>Precision and recall</h2><div class="card">""");
        WritePicture(html, "Precision against recall", pictures.Curve);
        html.Line($"</div>");
        WriteGroups(html, "Season", scores.BySeason);
        WriteGroups(html, "Segment", scores.BySegment);
        html.Line($"""<h2>By depth</h2><div class="card scroll"><table class="numbers"><thead><tr><th>Pixels under the top label</th><th>Labelled pixels</th><th>Recall</th><th>Precision</th><th>F</th></tr></thead><tbody>""");
        foreach (var band in scores.ByDepth)
        {
            html.Line($"<tr><td>{band.FromPx}{(band.ToPx is { } to ? $" to {to}" : " and more")}</td><td>{band.LabelledPixels:N0}</td><td>{band.Recall:F3}</td><td>{band.Precision:F3}</td><td>{band.F:F3} ({Range(band.FInterval)})</td></tr>");
        }

        html.Line($"""</tbody></table></div><h2>The worst frames</h2><p class="faint">Those with the most wrong and missed pixels.</p><div class="gallery">""");
        foreach (var (frame, picture) in scores.WorstFrames.Zip(pictures.WorstFrames))
        {
            html.Line($"""<article class="card"><div class="caption"><h3>{frame.File}</h3><p class="faint">F {frame.F:F3}, {frame.Layers.Missed} missed, {frame.Layers.Spurious} spurious</p></div>""");
            WritePicture(html, $"The layers and labels of {frame.File}", picture);
            html.Line($"</article>");
        }

        html.Line($"</div></section>");
    }

    private static void WriteGroups(Html html, string kind, IReadOnlyList<GroupScores> groups)
    {
        html.Line($"""
            <h2>By {kind.ToLowerInvariant()}</h2><div class="card scroll"><table class="numbers"><thead>
            <tr><th>{kind}</th><th>Frames</th><th>ODS</th><th>Within 2 px</th><th>OIS</th><th>AP</th><th>MAE, px</th><th>Paired</th><th>Missed</th><th>Spurious</th>
            """);
        var measures = groups.SelectMany(group => group.Measures?.Keys ?? []).Distinct().ToList();
        measures.ForEach(name => html.Line($"<th>{name.Replace('_', ' ')}</th>"));
        html.Line($"</tr></thead><tbody>");
        foreach (var group in groups.Take(MaxGroups))
        {
            html.Line($"""
                <tr><td>{group.Name}</td><td>{group.Frames:N0}</td><td>{group.Ods:F3} ({Range(group.Intervals.Ods)})</td><td>{group.StrictOds:F3}</td><td>{group.Ois:F3}</td><td>{group.Ap:F3}</td>
                <td>{Pixels(group.MaePx)}</td><td>{group.Layers.Paired:N0}</td><td>{group.Layers.Missed:N0}</td><td>{group.Layers.Spurious:N0}</td>
                """);
            measures.ForEach(name => html.Line($"<td>{Words.Measure(group.Measures, name)}</td>"));
            html.Line($"</tr>");
        }

        html.Line($"""</tbody></table></div><p class="faint">{(groups.Count > MaxGroups ? $"{groups.Count - MaxGroups} more are in the JSON report." : "")}</p>""");
    }

    private static void WritePicture(Html html, string description, byte[] png) =>
        html.Line($"""<img alt="{description}" src="data:image/png;base64,{Convert.ToBase64String(png)}">""");

    private static string Range(Interval? interval) => interval is null ? "" : FormattableString.Invariant($"{interval.Low:F3} to {interval.High:F3}");

    private static string Pixels(double? error) => error is null ? "none" : FormattableString.Invariant($"{error:F2}");
}
