using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>A study's table, for people and for spreadsheets.</summary>
internal static class StudyTable
{
    /// <summary>The usual measures, and then the task's own.</summary>
    public static string[] Headings(Scores scores) => ["ODS", "OIS", "AP", "strict ODS", "MAE px", "missed", "spurious", .. OwnMeasures(scores)];

    /// <summary>Under <see cref="Headings"/>.</summary>
    public static string[] Cells(Scores scores) =>
    [
        .. Measures(scores).Select(measure => measure.Value is null ? "none" : $"{measure.Value:F3} ({measure.Interval?.Low:F3}-{measure.Interval?.High:F3})"),
        $"{scores.Layers.Missed} of {scores.Layers.Paired + scores.Layers.Missed}",
        $"{scores.Layers.Spurious}",
        .. OwnMeasures(scores).Select(name => Words.Measure(scores.Measures, name)),
    ];

    public static IEnumerable<string> BySeason(Scores scores)
    {
        var own = OwnMeasures(scores);
        string Line(string name, int frames, double ods, double? maePx, IReadOnlyDictionary<string, double>? measures) =>
            Row([name.Replace('|', '/'), $"{frames}", $"{ods:F3}", maePx is null ? "none" : $"{maePx:F2}", .. own.Select(measure => Words.Measure(measures, measure))]);

        return
        [
            Row([scores.Simulated ? "simulated test season" : "test season", "frames", "ODS", "MAE px", .. own]),
            Row(Enumerable.Repeat("---", 4 + own.Length)),
            .. scores.BySeason.Select(season => Line(season.Name, season.Frames, season.Ods, season.MaePx, season.Measures)),
            Line("all", scores.Frames, scores.Ods, scores.MaePx, scores.Measures),
        ];
    }

    public static IEnumerable<string> Markdown(Study study)
    {
        var (recipe, data, headings) = (study.Rows[^1].Recipe with { Schedule = default }, study.Data, Headings(study.Rows[0].Scores));
        return
        [
            study.Simulated
                ? $"Scores on {Words.Count(data.Test.Frames, "test frame")} of **simulated** data. They say nothing of real echograms, and do not reproduce the paper's."
                : $"Scores on {Words.Count(data.Test.Frames, "test frame")}.",
            "",
            Row(["network", .. headings]),
            Row(Enumerable.Repeat("---", headings.Length + 1)),
            .. study.Rows.Select(row => Row([row.Network, .. Cells(row.Scores)])),
            "",
            $"Every network: {recipe.Network.Trunk()}; {Words.Count(recipe.Epochs, "epoch")} of {Words.Count(recipe.StepsPerEpoch, "step")}, each of {Words.Count(recipe.Batch, "crop")} of {recipe.CropRows} x {recipe.CropColumns}; " +
            $"{recipe.DescribeOptimiser()}; seed {recipe.Seed}. Trained on {study.TrainedOn}.",
            "Brackets hold 95% intervals from resampling the test frames; they leave out how much another seed would change. " +
            $"MAE, missed and spurious layers are at each model's own threshold, {(data.Validation.Frames > 0 ? $"set on {Words.Count(data.Validation.Frames, "validation frame")}" : "0.5")}.",
            .. study.Notes.Count > 0 ? ["", "```text", .. study.Notes.Select(note => note.Replace('`', '\'').ReplaceLineEndings(" ")), "```"] : Array.Empty<string>(),
        ];
    }

    public static IEnumerable<string> CsvLines(Study study) =>
    [
        string.Join(',', ["network", "simulated", "test_frames", .. Measures(study.Rows[0].Scores).Select(measure => $"{measure.Key},{measure.Key}_low,{measure.Key}_high"), "paired", "missed", "spurious", "threshold", "model", .. OwnMeasures(study.Rows[0].Scores)]),
        .. study.Rows.Select(row =>
            $"{row.Network},{(study.Simulated ? "true" : "false")},{row.Scores.Frames}," +
            string.Concat(Measures(row.Scores).Select(measure => $"{measure.Value:F4},{measure.Interval?.Low:F4},{measure.Interval?.High:F4},")) +
            $"{row.Scores.Layers.Paired},{row.Scores.Layers.Missed},{row.Scores.Layers.Spurious},{row.Scores.Threshold},{row.Model}" +
            string.Concat(OwnMeasures(row.Scores).Select(name => $",{row.Scores.Measures![name]:F4}"))),
    ];

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";

    private static string[] OwnMeasures(Scores scores) => [.. scores.Measures?.Keys ?? []];

    private static (string Key, double? Value, Interval? Interval)[] Measures(Scores scores) =>
    [
        ("ods", scores.Ods, scores.Intervals.Ods),
        ("ois", scores.Ois, scores.Intervals.Ois),
        ("ap", scores.Ap, scores.Intervals.Ap),
        ("strict_ods", scores.StrictOds, scores.Intervals.StrictOds),
        ("mae_px", scores.MaePx, scores.Intervals.MaePx),
    ];
}
