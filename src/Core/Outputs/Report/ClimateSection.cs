using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Dataset;

namespace IcePipeline.Outputs.Report;

/// <summary>The comparison with a climate model in words, and as a section of report.html.</summary>
internal static class ClimateSection
{
    /// <summary>Such as "MAR.nc is 20% wetter than the radar (±6%), over 14 cells".</summary>
    public static string Verdict(ClimateModelCheck check)
    {
        var doubt = 100 * 1.96 * check.BiasError * Math.Abs(check.ModelMean) / (check.RadarMean * check.RadarMean);
        return FormattableString.Invariant(
            $"{Path.GetFileName(check.File)} is {Math.Abs(check.ModelExcessPercent):F0}% {(check.ModelExcessPercent < 0 ? "drier" : "wetter")} than the radar (±{doubt:F0}%), over {Words.Count((int)check.Cells, "cell")}");
    }

    /// <summary>What the reader must know to judge the figures.</summary>
    public static IEnumerable<string> Cautions(ClimateModelCheck check)
    {
        if (check.CellsLeaningOnClimate > 0)
        {
            var without = check.WithoutLeaning is { } rest
                ? FormattableString.Invariant($"Without those bins the bias is {rest.Bias:+0.000;-0.000;0.000} and the RMSE {rest.Rmse:F3}, over {Words.Count((int)rest.Pairs, "cell")}.")
                : "No bin is without it.";
            yield return $"In {Words.Count(check.CellsLeaningOnClimate, "cell")} the dating leant on a climate prior, which is no independent test of a model. {without}";
        }

        if (check.Resolution is ModelResolution.Mean or ModelResolution.Yearly)
        {
            yield return check.Resolution == ModelResolution.Mean
                ? "The model is a long-term mean, so its years are not the radar's. Some of the difference is weather."
                : "The model is yearly. Unless its years begin on the layers' day, they are shared out by days, as if snow fell evenly.";
        }
    }

    public static void Write(Html html, ClimateModelCheck? check)
    {
        if (check is null)
        {
            return;
        }

        html.Line($"""
            <section id="climate-model"><h2>Against a climate model<span class="tag">{(check.Simulated ? "simulated" : "")}</span></h2>
            <p>{Verdict(check)}. The interval is the radar's own, at 95%.</p>
            <p class="faint">The variable {check.Variable} of <code>{check.File}</code>. Differences are radar less model, in m w.e. a year.</p>
            <div class="card scroll"><table class="numbers"><thead><tr><th>Compared</th><th>Pairs</th><th>Bias</th><th>RMSE</th><th>Correlation</th></tr></thead><tbody>
            """);
        WriteRow(html, "Each cell's mean", new ModelAgreement(check.Cells, check.Bias, check.Rmse, check.Correlation));
        WriteRow(html, "The same, without bins that leant on the climate", check.CellsLeaningOnClimate > 0 ? check.WithoutLeaning : null);
        WriteRow(html, "Single years in each cell", check.SingleYears);
        html.Line($"</tbody></table></div>");
        foreach (var caution in Cautions(check))
        {
            html.Line($"""<p class="warning">{caution}</p>""");
        }

        html.Line($"""<div class="gallery large">""");
        foreach (var (name, description) in new[] { (DatasetFiles.ClimateScatter, "Radar against model in each cell"), (DatasetFiles.ClimateDifference, "A map of radar less model") })
        {
            html.Line($"""<div class="card">""");
            html.Figure(name, description);
            html.Line($"</div>");
        }

        html.Line($"</div></section>");
    }

    private static void WriteRow(Html html, string subject, ModelAgreement? agreement)
    {
        if (agreement is not null)
        {
            html.Line($"<tr><td>{subject}</td><td>{agreement.Pairs:N0}</td><td>{agreement.Bias:+0.000;−0.000;0.000}</td><td>{agreement.Rmse:F3}</td><td>{agreement.Correlation:F2}</td></tr>");
        }
    }
}
