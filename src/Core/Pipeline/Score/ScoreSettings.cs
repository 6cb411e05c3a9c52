namespace IcePipeline.Pipeline.Score;

/// <summary>The boundary benchmark's settings (Martin, Fowlkes and Malik, 2004).</summary>
/// <param name="MaxDistance">How far a pixel may lie from its match, as a share of the picture's diagonal.</param>
internal sealed record ScoreSettings(int Thresholds = 99, double MaxDistance = 0.0075)
{
    public const double StrictPixels = 2;

    public double Threshold(int index) => (index + 1.0) / (Thresholds + 1);

    public int IndexNearest(double threshold) => Math.Clamp((int)Math.Round(threshold * (Thresholds + 1)) - 1, 0, Thresholds - 1);

    public double TolerancePixels(int rows, int columns) => MaxDistance * double.Hypot(rows, columns);

    public IEnumerable<string> Faults()
    {
        if (Thresholds is < 1 or > 1000)
        {
            yield return $"--thresholds is {Thresholds}; it must be from 1 to 1000.";
        }

        if (MaxDistance is not (>= 0 and <= 0.1))
        {
            yield return $"--max-distance is {MaxDistance}; it is a share of the picture's diagonal, from 0 to 0.1, not a number of pixels.";
        }
    }
}
