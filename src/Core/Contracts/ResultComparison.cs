namespace IcePipeline.Contracts;

/// <summary>How a result differs from an earlier one, below the surface and over the traces that both have. docs/operations.md defines each figure.</summary>
public sealed record ResultComparison
{
    /// <summary>The earlier result's folder.</summary>
    public required string With { get; init; }

    public required ReportedModel OldModel { get; init; }

    /// <summary>Null if that result was not scored.</summary>
    public required HeadlineScores? OldScores { get; init; }

    public required HeadlineScores? NewScores { get; init; }

    /// <summary>Null if neither result has a dated pick in the frames of both.</summary>
    public YearChanges? Years { get; init; }

    /// <summary>Null if no frame has the same year dated in both.</summary>
    public AccumulationChange? Accumulation { get; init; }

    /// <summary>How far apart two picks of a trace may be, and still be the same pick.</summary>
    public required double ToleranceBins { get; init; }

    /// <summary>A frame whose bytes changed counts as one lost and one gained.</summary>
    public required Turnover Frames { get; init; }

    /// <summary>Counted once a segment. A layer is gained or lost if less than half of its picks are paired.</summary>
    public required Turnover Layers { get; init; }

    public required Turnover Picks { get; init; }

    /// <summary>The mean distance between paired picks; null if there are none.</summary>
    public required double? MeanShiftBins { get; init; }

    /// <summary>The most changed first. Frames that did not change are left out.</summary>
    public required IReadOnlyList<MovedFrame> MovedMost { get; init; }
}

/// <summary>How many of the new result's are in the old one too, how many are not, and how many only the old one has.</summary>
public sealed record Turnover(long Kept, long Gained, long Lost);

/// <summary>What became of the years, in picks.</summary>
/// <param name="Changed">Paired picks that are dated in both results, to different years.</param>
/// <param name="Gained">Dated only in the new result.</param>
/// <param name="Lost">Dated only in the old one.</param>
public sealed record YearChanges(long Same, long Changed, long Gained, long Lost);

/// <summary>Accumulation over only the frames and years that both results have dated, in metres of water a year.</summary>
/// <param name="Pairs">One for each year in each frame.</param>
public sealed record AccumulationChange(long Pairs, double OldMean, double NewMean, double RmsChange);

public sealed record HeadlineScores(double Ods, double StrictOds, double Ois, double Ap, double? MaePx, int Frames, bool Simulated);

/// <param name="ChangeBinsPerTrace">The picks' shifts, with the tolerance for each one gained or lost, summed and divided by the traces.</param>
public sealed record MovedFrame(string Segment, string Frame, double ChangeBinsPerTrace, double? MeanShiftBins, Turnover Picks);
