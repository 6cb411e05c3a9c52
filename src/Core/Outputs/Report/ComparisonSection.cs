using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Outputs.Report;

/// <summary>The comparison's section of report.html.</summary>
internal static class ComparisonSection
{
    /// <summary>What changed in the accumulation and the years. It comes first, since picks that hardly move may still be counted differently.</summary>
    public static IEnumerable<string> SnowInWords(ResultComparison comparison)
    {
        if (comparison.Accumulation is { } rates)
        {
            yield return FormattableString.Invariant(
                $"In the same frames and years, accumulation went from {rates.OldMean:F3} to {rates.NewMean:F3} m w.e. a year ({100 * (rates.NewMean / rates.OldMean - 1):+0.0;-0.0;0.0}%).");
        }

        if (comparison.Years is { } years)
        {
            yield return FormattableString.Invariant(
                $"Of the picks dated in both, {years.Changed:N0} changed their year and {years.Same:N0} kept it; {years.Gained:N0} are newly dated, and {years.Lost:N0} no longer.");
        }
    }

    public static void Write(Html html, ResultComparison? comparison)
    {
        if (comparison is null)
        {
            return;
        }

        var (frames, layers, picks) = (comparison.Frames, comparison.Layers, comparison.Picks);
        html.Line($"""
            <section id="comparison"><h2>Compared with the earlier result</h2>
            <p class="faint"><code>{comparison.With}</code>, by the model {comparison.OldModel.Name}. Picks are paired by position, within {comparison.ToleranceBins} bins. A change is not in itself an improvement.</p>
            """);
        foreach (var sentence in SnowInWords(comparison))
        {
            html.Line($"<p>{sentence}</p>");
        }

        html.Line($"""
            <dl class="figures">
            <div><dt>Frames in both</dt><dd>{frames.Kept:N0}<small>{frames.Gained:N0} only here, {frames.Lost:N0} only there</small></dd></div>
            <div><dt>Layers kept</dt><dd>{layers.Kept:N0}<small>{picks.Kept:N0} picks paired</small></dd></div>
            <div><dt>Layers gained</dt><dd>{layers.Gained:N0}<small>{picks.Gained:N0} picks gained</small></dd></div>
            <div><dt>Layers lost</dt><dd>{layers.Lost:N0}<small>{picks.Lost:N0} picks lost</small></dd></div>
            <div><dt>Mean shift, bins</dt><dd>{Figure(comparison.MeanShiftBins)}<small>of the paired picks</small></dd></div>
            </dl>
            """);
        if (comparison.OldScores is not null || comparison.NewScores is not null)
        {
            html.Line($"""<h2>Scores, then and now</h2><div class="card scroll"><table class="numbers"><thead><tr><th>Result</th><th>Scored on</th><th>ODS</th><th>Within 2 px</th><th>OIS</th><th>AP</th><th>MAE, px</th></tr></thead><tbody>""");
            WriteScores(html, "Earlier", comparison.OldScores);
            WriteScores(html, "This", comparison.NewScores);
            html.Line($"</tbody></table></div>");
        }

        if (comparison.MovedMost.Count > 0)
        {
            html.Line($"""<h2>The frames that moved most</h2><div class="card scroll"><table class="numbers"><thead><tr><th>Frame</th><th>Segment</th><th>Change, bins a trace</th><th>Mean shift, bins</th><th>Picks paired</th><th>Gained</th><th>Lost</th></tr></thead><tbody>""");
            foreach (var frame in comparison.MovedMost)
            {
                html.Line($"<tr><td>{frame.Frame}</td><td>{frame.Segment}</td><td>{frame.ChangeBinsPerTrace:F2}</td><td>{Figure(frame.MeanShiftBins)}</td><td>{frame.Picks.Kept:N0}</td><td>{frame.Picks.Gained:N0}</td><td>{frame.Picks.Lost:N0}</td></tr>");
            }

            html.Line($"</tbody></table></div>");
        }

        html.Line($"</section>");
    }

    private static void WriteScores(Html html, string result, HeadlineScores? scores)
    {
        var basis = scores is null ? "nothing" : Words.Count(scores.Frames, scores.Simulated ? "simulated frame" : "frame");
        html.Line($"<tr><td>{result}</td><td>{basis}</td><td>{scores?.Ods:F3}</td><td>{scores?.StrictOds:F3}</td><td>{scores?.Ois:F3}</td><td>{scores?.Ap:F3}</td><td>{scores?.MaePx:F2}</td></tr>");
    }

    private static string Figure(double? bins) => bins is null ? "none" : FormattableString.Invariant($"{bins:F2}");
}
