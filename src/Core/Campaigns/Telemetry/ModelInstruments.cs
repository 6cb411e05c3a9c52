using System.Diagnostics.Metrics;
using IcePipeline.Contracts;
using IcePipeline.Models;

namespace IcePipeline.Campaigns.Telemetry;

/// <summary>Metrics of how models learn and score. A model is named by the start of its digest, since names move.</summary>
internal static class ModelInstruments
{
    private static readonly Counter<long> Steps = Instruments.Meter.CreateCounter<long>("icepipe.training.steps", "{step}", "Steps of training.");

    private static readonly RecentGauge Loss = Gauge("icepipe.training.loss", "{loss}", "The loss of a network's latest step.", TimeSpan.FromMinutes(10));

    private static readonly RecentGauge Score = Gauge("icepipe.model.score", "{score}", "A model's latest scores against labels.", TimeSpan.FromDays(1));

    private static readonly RecentGauge LayerError = Gauge("icepipe.model.layer_error", "{pixel}", "A model's latest mean absolute error of paired layers.", TimeSpan.FromDays(1));

    private static readonly RecentGauge ScoreChange =
        Gauge("icepipe.model.score_change", "{score}", "A model's ODS less that of the other model whose result it was compared with.", TimeSpan.FromDays(1));

    public static void CountStep(string network, double loss)
    {
        KeyValuePair<string, object?> label = new("icepipe.network", network);
        Steps.Add(1, label);
        Loss.Record(loss, label);
    }

    public static void RecordScores(string modelDigest, Scores scores)
    {
        var labels = Labels(modelDigest, scores.Simulated);
        foreach (var (measure, value) in new[] { ("ods", scores.Ods), ("strict_ods", scores.StrictOds), ("ois", scores.Ois), ("ap", scores.Ap) })
        {
            Score.Record(value, [.. labels, new("icepipe.measure", measure)]);
        }

        if (scores.MaePx is { } error)
        {
            LayerError.Record(error, labels);
        }
    }

    public static void RecordScores(CampaignReport report)
    {
        if (report.Scores is not { } scores)
        {
            return;
        }

        RecordScores(report.Model.Digest, scores);
        if (report.Comparison is { OldScores: { } old, OldModel.Digest: var before } && before != report.Model.Digest)
        {
            ScoreChange.Record(scores.Ods - old.Ods, [.. Labels(report.Model.Digest, scores.Simulated), new("icepipe.previous_model", ModelRegistry.Short(before))]);
        }
    }

    private static KeyValuePair<string, object?>[] Labels(string digest, bool simulated) => [new("icepipe.model", ModelRegistry.Short(digest)), new("icepipe.simulated", simulated)];

    private static RecentGauge Gauge(string name, string unit, string description, TimeSpan lifetime) => new(Instruments.Meter, name, unit, description, lifetime, TimeProvider.System);
}
