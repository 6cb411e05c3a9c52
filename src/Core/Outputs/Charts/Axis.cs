namespace IcePipeline.Outputs.Charts;

/// <summary>An axis of a chart, from its value at the left or top to that at the right or bottom.</summary>
/// <param name="WholeTicks">It counts something, such as years or traces, so ticks are whole numbers.</param>
internal sealed record Axis(string Title, double From, double To, int Pixels, bool WholeTicks = false)
{
    /// <summary>An upright axis of accumulation from zero, or from the least value if that is lower.</summary>
    public static Axis OfRates(IReadOnlyCollection<double> values, int pixels) =>
        new("Accumulation (m w.e. a year)", 1.1 * Math.Max(0.01, values.Max()), Math.Min(0, values.Min()), pixels);

    public double PixelAt(double value) => (value - From) / (To - From) * Pixels;

    public double ValueAt(double pixel) => From + pixel / Pixels * (To - From);
}
