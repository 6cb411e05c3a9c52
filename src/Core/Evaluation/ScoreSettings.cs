namespace IcePipeline.Evaluation;

/// <summary>The boundary benchmark's settings (Martin, Fowlkes and Malik, 2004).</summary>
/// <param name="MaxDistance">How far a pixel may lie from its match, as a share of the picture's diagonal.</param>
internal sealed record ScoreSettings(int Thresholds = 99, double MaxDistance = 0.0075)
{
    public const double StrictPixels = 2;

    public double Threshold(int index) => (index + 1.0) / (Thresholds + 1);

    public double TolerancePixels(int rows, int columns) => MaxDistance * double.Hypot(rows, columns);
}
