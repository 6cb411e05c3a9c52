using System.Text.Json.Serialization;

namespace IcePipeline.Contracts;

/// <summary>How predictions compare with labels. docs/scoring.md defines each figure.</summary>
public sealed record Scores
{
    public int FormatVersion { get; init; } = 1;

    public required double Ods { get; init; }

    public required double Ois { get; init; }

    /// <summary>The mean of each labelled frame's best F, as the Skip-WaveNet paper words OIS.</summary>
    public required double OisMean { get; init; }

    public required double Ap { get; init; }

    /// <summary>ODS at a tolerance of two pixels.</summary>
    public required double StrictOds { get; init; }

    /// <summary>Null when no layer is paired. It means little without <see cref="Layers"/>.</summary>
    public required double? MaePx { get; init; }

    public required LayerPairs Layers { get; init; }

    /// <summary>The task's own measures, such as <c>thickness_mae_px</c>, if it has any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Measures { get; init; }

    /// <summary>Where layers were picked and MAE was measured.</summary>
    public required double Threshold { get; init; }

    /// <summary>True if the threshold was chosen on the very frames that are scored, which flatters MAE and the layer counts.</summary>
    public required bool ThresholdTuned { get; init; }

    /// <summary>F at the threshold that the model came with; null for another tool's predictions.</summary>
    public double? FAtModelThreshold { get; init; }

    /// <summary>True if any scored frame is simulated. Such scores say nothing of real echograms.</summary>
    public required bool Simulated { get; init; }

    public required int Frames { get; init; }

    public required ScoreIntervals Intervals { get; init; }

    public IReadOnlyList<GroupScores> BySeason { get; init; } = [];

    public IReadOnlyList<GroupScores> BySegment { get; init; } = [];

    public IReadOnlyList<DepthScores> ByDepth { get; init; } = [];

    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    /// <summary>Those with the most wrong and missed pixels, the worst first.</summary>
    public IReadOnlyList<ScoredFrame> WorstFrames { get; init; } = [];

    /// <summary>Frames that have no usable labels, and so are in no figure.</summary>
    public IReadOnlyList<ReportedFile> Unscored { get; init; } = [];
}

/// <summary>Labelled layers that were found and missed, and predicted layers that match no label.</summary>
public sealed record LayerPairs(int Paired, int Missed, int Spurious);

/// <summary>A 95% interval, from resampling the frames.</summary>
public sealed record Interval(double Low, double High);

public sealed record ScoreIntervals(Interval Ods, Interval Ois, Interval Ap, Interval StrictOds, Interval? MaePx);

/// <summary>The scores of one season or segment, as if it were the whole dataset; layers are still picked at the whole's threshold.</summary>
public sealed record GroupScores(string Name, int Frames, double Ods, double Ois, double Ap, double StrictOds, double? MaePx, LayerPairs Layers, ScoreIntervals Intervals)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Measures { get; init; }
}

/// <summary>One band of depth under the uppermost label, at the dataset's threshold.</summary>
/// <param name="ToPx">Null for the deepest band.</param>
public sealed record DepthScores(int FromPx, int? ToPx, long LabelledPixels, double Recall, double Precision, double F, Interval FInterval);

public sealed record CurvePoint(double Threshold, double Recall, double Precision);

/// <summary>One frame at the dataset's threshold.</summary>
public sealed record ScoredFrame(string File, double F, double? MaePx, LayerPairs Layers);
